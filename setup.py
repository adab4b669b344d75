"""Builds the core's kernels and the bridge, and packs the addon and the gallery beside them."""

import os
import shutil
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.modified import newer_group

sys.path.insert(0, str(Path(__file__).parent / "cli"))

from steering_cli.compiling import bridge, kernels, zig

PACKAGES = {"steering": "core", "steering_bridge": "bridge", "steering_cli": "cli"}
DATA = {"addon": "addons/steering", "gallery": "godot_project", "native": "bridge/native"}
WITH_ZIG = zig.is_needed()


class BuildWithGodotFiles(build_py):
    """Puts the addon, the gallery and the bridge's C inside `steering_cli`, for the installer."""

    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        data = Path(self.build_lib, "steering_cli", "data")
        shutil.rmtree(data, ignore_errors=True)
        ignore = shutil.ignore_patterns("addons", ".godot", "__pycache__")
        for name, source in DATA.items():
            if Path(source).is_dir():
                shutil.copytree(source, data / name, ignore=ignore)


class BuildInParallel(build_ext):
    """Compiles on every core, with Zig where the system has no compiler that will do."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or os.cpu_count()

    def copy_extensions_to_source(self) -> None:
        """A library left from a module that is gone would be imported, and shipped in games."""
        for stale in Path("core").rglob(f"*{sysconfig.get_config_var('EXT_SUFFIX')}"):
            stale.unlink()
        super().copy_extensions_to_source()

    def build_extension(self, ext: Extension) -> None:
        output = self.get_ext_fullpath(ext.name)
        if not WITH_ZIG:
            super().build_extension(ext)
        elif self.force or newer_group([*ext.sources, *ext.depends], output):
            zig.build(ext, zig.own_target(), Path(output))


setup(
    packages=[name for folder in PACKAGES.values() for name in find_packages(folder)],
    package_dir={name: f"{folder}/{name}" for name, folder in PACKAGES.items()},
    package_data={
        "": ["py.typed", "*.json", "*.npy", "*.npz", "*.toml", "*.txt", "*.pxd", "*.h"],
        "steering_cli.web": ["*.js", "*.mjs"],
    },
    include_package_data=False,
    ext_modules=[
        *kernels.extensions(Path("core/steering")),
        *bridge.extensions(Path(DATA["native"]), sys.platform),
    ],
    setup_requires=[zig.REQUIREMENT] if WITH_ZIG else [],
    cmdclass={"build_py": BuildWithGodotFiles, "build_ext": BuildInParallel},
)
