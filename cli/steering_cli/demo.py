"""Sets up the gallery and plays it."""

import shutil
import subprocess

from steering_cli import addon, engine, layout
from steering_cli.layout import InstallError

_HEADLESS = ["--headless", "--fixed-fps", "60", "--script", "res://headless_demo.gd"]


def play() -> int:
    """Open the gallery or, with no display, play a demo headless. Returns Godot's exit status."""
    godot = engine.find()
    if godot is None:
        raise InstallError(
            f"Godot {engine.OLDEST} or newer was not found: put it on the PATH as `godot`, "
            "or set GODOT to its path"
        )
    gallery = layout.gallery_source()
    if layout.checkout() is None:
        copy = layout.cache() / f"gallery-{layout.version()}"
        # The modes of a read-only installation must not come along.
        shutil.copytree(gallery, copy, copy_function=shutil.copyfile, dirs_exist_ok=True)
        gallery = copy
    print(f"Setting up the gallery in {gallery}", flush=True)
    addon.install(gallery)
    imported = engine.run_headless(godot, gallery, "--import")
    if imported.returncode:
        raise InstallError(f"{gallery}: Godot could not import the gallery:\n{imported.stdout}")
    options = [] if engine.has_display() else _HEADLESS
    return subprocess.run([str(godot), "--path", str(gallery), *options], check=False).returncode
