"""Builds the core's kernels and the bridge, and packs the addon and the gallery beside them."""

import os
import shutil
import sys
from pathlib import Path

from setuptools import find_packages, setup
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


setup(
    packages=find_packages("core") + find_packages(BRIDGE),
    package_dir={"steering": "core/steering", "steering_bridge": f"{BRIDGE}/steering_bridge"},
    package_data={"": ["py.typed", "*.json", "*.npy", "*.npz", "*.toml", "*.txt"]},
    include_package_data=False,
    ext_modules=extensions(),
    cmdclass={"build_py": BuildWithGodotFiles},
    options={"build_ext": {"parallel": os.cpu_count() or 1}},
)
