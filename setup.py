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

PACKAGES = {"steering": "core", "steering_bridge": "bridge", "steering_cli": "cli"}
NATIVE = Path("bridge/native")


class BuildWithGodotFiles(build_py):
    """Puts the addon and the gallery inside `steering_cli`, where the installer finds them."""

    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        data = Path(self.build_lib, "steering_cli", "data")
        shutil.rmtree(data, ignore_errors=True)
        ignore = shutil.ignore_patterns("addons", ".godot", "__pycache__")
        for source, name in (("addons/steering", "addon"), ("godot_project", "gallery")):
            if Path(source).is_dir():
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
        [(NATIVE / source).as_posix() for source in sources],
        depends=sorted(header.as_posix() for header in NATIVE.glob("*.h")),
        libraries=["dl", "m"] if sys.platform == "linux" else [],
        extra_compile_args=flags,
    )


setup(
    packages=[name for folder in PACKAGES.values() for name in find_packages(folder)],
    package_dir={name: f"{folder}/{name}" for name, folder in PACKAGES.items()},
    package_data={"": ["py.typed", "*.json", "*.npy", "*.npz", "*.toml", "*.txt"]},
    include_package_data=False,
    ext_modules=[
        *extensions(),
        bridge_library("_loader", "loader.c"),
        bridge_library("_binding", "binding.c", "transform_sync.c", "variants.c"),
    ],
    cmdclass={"build_py": BuildWithGodotFiles, "build_ext": BuildInParallel},
)
