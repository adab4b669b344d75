"""A Godot project in a temporary folder."""

import os
import shutil
import textwrap
from pathlib import Path

from steering_cli import layout, project_file
from tests.harness import process

SETTINGS = """\
config_version=5

[application]

config/name="Test"

[rendering]

renderer/rendering_method="gl_compatibility"
"""
_DRIVER = "res://addons/test_driver/plugin.cfg"
_DRIVER_SETTINGS = """\
[plugin]
name="Test driver"
description=""
author=""
version=""
script="driver.gd"
"""


class Project:
    """Every way of running it takes the options of `process.run`, and returns an Output.

    `display` is None for a headless run, or the value of the fixture of that name.
    """

    def __init__(self, path, godot, home):
        self.path = Path(path)
        self.godot = godot
        self.environment = {
            **os.environ,
            "GODOT": str(godot),
            "GODOT_SILENCE_ROOT_WARNING": "1",
            "XDG_CONFIG_HOME": str(home / "config"),
            "XDG_DATA_HOME": str(home / "data"),
        }

    @property
    def runtime(self):
        return self.path / layout.ADDON / layout.RUNTIMES / layout.platform_name()

    def remove_runtimes(self):
        """Leave the project as a clone of it would be. The shared runtime is not touched."""
        runtimes = self.runtime.parent
        runtimes.unlink() if runtimes.is_symlink() else shutil.rmtree(runtimes)

    def write(self, name, content):
        """Write a file, from text or from another file, and return its res:// path."""
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            shutil.copyfile(content, path)
        else:
            path.write_text(textwrap.dedent(content).lstrip("\n"), encoding="utf-8")
        return f"res://{name}"

    def copy(self, folder, to="."):
        """Copy a folder in. Call `import_files` if it has a new class_name or needs importing."""
        left_out = shutil.ignore_patterns("addons", ".godot", "__pycache__")
        shutil.copytree(folder, self.path / to, ignore=left_out, dirs_exist_ok=True)

    def command(self, *arguments, display=None):
        screen = ["--audio-driver", "Dummy"] if display else ["--headless"]
        return [self.godot, *screen, "--path", self.path, *arguments]

    def run(self, *arguments, display=None, env=None, **options):
        """Run Godot on the project with these arguments."""
        __tracebackhide__ = True
        environment = {**self.environment, **(display or {}), **(env or {})}
        return process.run(self.command(*arguments, display=display), env=environment, **options)

    def import_files(self, **options):
        return self.run("--import", **options)

    def run_script(self, script, *arguments, fps=60, **options):
        """Run a script that extends SceneTree and calls quit(): a res:// path, a Path or text."""
        __tracebackhide__ = True
        if not str(script).startswith("res://"):
            script = self.write("test_script.gd", script)
        return self.run("--fixed-fps", fps, "--script", script, "--", *arguments, **options)

    def run_in_editor(self, plugin, *arguments, **options):
        """Open the editor with a @tool EditorPlugin (a Path or text) that quits when it is done."""
        __tracebackhide__ = True
        self.write("addons/test_driver/plugin.cfg", _DRIVER_SETTINGS)
        self.write("addons/test_driver/driver.gd", plugin)
        settings = self.path / "project.godot"
        text = project_file.read(settings)
        if _DRIVER not in text:
            text = text.replace(f'"{layout.PLUGIN}"', f'"{layout.PLUGIN}", "{_DRIVER}"')
            settings.write_bytes(project_file.encode(text))
        return self.run("--editor", *arguments, **options)
