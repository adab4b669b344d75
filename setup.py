"""Builds the core's kernels and the bridge, and packs the addon and the gallery beside them."""

import os
import shutil
import sys
from pathlib import Path
from typing import Any

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

sys.path.insert(0, str(Path(__file__).parent))

from tools.kernels import extensions

BRIDGE = "addons/steering/bridge"


class BuildWithGodotFiles(build_py):
    """Puts the addon and the gallery inside the package, where the installer finds them."""

    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        data = Path(self.build_lib, "steering_bridge", "data")
        shutil.rmtree(data, ignore_errors=True)
        for source, name, left_out in (
            ("addons/steering", "addon", ("steering_bridge", "native")),
            ("godot_project", "gallery", ("addons", ".godot")),
        ):
            if Path(source).is_dir():
                ignore = shutil.ignore_patterns("__pycache__", *left_out)
                shutil.copytree(source, data / name, ignore=ignore)


class BuildInParallel(build_ext):
    """Compiles on every core, and knows that the bridge's libraries are not Python modules."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def get_export_symbols(self, ext: Any) -> list[str]:
        is_module = not ext.name.startswith("steering_bridge.")
        return list(super().get_export_symbols(ext)) if is_module else []


def bridge_library(name: str, *sources: str) -> Extension:
    """Describe one of the two libraries that the installer copies into the runtime."""
    flags = ["/std:c11"] if sys.platform == "win32" else ["-g0", "-Wextra", "-fvisibility=hidden"]
    return Extension(
        f"steering_bridge.{name}",
        [f"{BRIDGE}/native/{source}" for source in sources],
        depends=[f"{BRIDGE}/native/{name}.h" for name in ("godot", "stage", "variants")],
        libraries=["dl", "m"] if sys.platform == "linux" else [],
        extra_compile_args=flags,
    )


setup(
    packages=find_packages("core") + find_packages(BRIDGE),
    package_dir={"steering": "core/steering", "steering_bridge": f"{BRIDGE}/steering_bridge"},
    package_data={"": ["py.typed", "*.json", "*.npy", "*.npz", "*.toml", "*.txt"]},
    include_package_data=False,
    ext_modules=[
        *extensions(),
        bridge_library("_loader", "loader.c"),
        bridge_library("_binding", "binding.c", "stage.c", "variants.c"),
    ],
    cmdclass={"build_py": BuildWithGodotFiles, "build_ext": BuildInParallel},
)
