"""`steering install`, `package` and `doctor`, as a designer uses them."""

import json
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from steering_cli import addon, doctor, layout, manifest, runtime
from steering_cli import command as cli
from tests.harness.project import SETTINGS, Project

OTHER_PLUGIN = '\n[editor_plugins]\n\nenabled=PackedStringArray("res://addons/other/plugin.cfg")\n'
START = """
    extends SceneTree
    func _init():
        var bridge := preload("res://addons/steering/bridge/bridge.gd")
        print("RESULT ", JSON.stringify([bridge.available(), bridge.available()]))
        quit()
"""


def steering(*arguments):
    return cli.main([str(argument) for argument in arguments])


@pytest.fixture(scope="module")
def installed(godot, tmp_path_factory):
    """A project with another plugin, installed into and then moved."""
    home = tmp_path_factory.mktemp("installed")
    project = Project(home / "first place", godot, home)
    project.write("project.godot", SETTINGS + OTHER_PLUGIN)
    project.write(
        "addons/other/plugin.cfg",
        '[plugin]\nname="Other"\ndescription=""\nauthor=""\nversion=""\nscript="plugin.gd"\n',
    )
    project.write(
        "addons/other/plugin.gd", '@tool\nextends EditorPlugin\nfunc _ready(): print("other runs")'
    )
    assert steering("install", project.path) == 0
    project.path = project.path.rename(home / "moved 遊戲")
    return project


def test_the_first_import_is_clean_and_other_plugins_stay(installed):
    expected = SETTINGS + OTHER_PLUGIN.replace('")', f'", "{layout.PLUGIN}")')
    assert (installed.path / "project.godot").read_text() == expected
    assert "other runs" in installed.import_files().text


def test_a_moved_project_runs(installed):
    assert installed.run_script(START).result == [True, True]


def test_the_editor_has_only_the_parts_of_scipy_that_baking_loads(installed):
    scipy = installed.runtime / "editor/packages/scipy"
    assert (scipy / "linalg").is_dir()
    assert [name for name in ("stats", "optimize", "io") if (scipy / name).exists()] == []


def test_version_control_takes_the_scripts_and_not_the_runtime(installed, tmp_path):
    git = ["git", "--git-dir", tmp_path / "git", "--work-tree", installed.path]
    subprocess.run([*git, "init", "--quiet"], check=True)
    listing = [*git, "ls-files", "--others", "--exclude-standard"]
    files = subprocess.check_output(listing, cwd=installed.path, text=True).splitlines()
    assert "addons/steering/bridge/bridge.gd" in files
    assert [name for name in files if "/python/" in name or name.endswith((".py", ".c"))] == []


def test_every_script_has_a_lasting_uid():
    scripts = list(layout.addon_source().rglob("*.gd"))
    assert scripts
    assert [path for path in scripts if not path.with_suffix(".gd.uid").is_file()] == []


def test_scripts_and_package_agree_on_the_version():
    for name in ("plugin.cfg", "bridge/names.gd"):
        assert f'"{layout.version()}"' in (layout.addon_source() / name).read_text()


def test_an_upgrade_mends_and_removes_only_its_own_files(installed):
    folder = installed.path / layout.ADDON
    settings = (installed.path / "project.godot").read_bytes()
    record = manifest.read(folder / addon.RECORD)
    record["files"] |= {"old.gd": "", "../../project.godot": ""}
    (folder / addon.RECORD).write_text(json.dumps(record))
    (folder / "old.gd").touch()
    (folder / "notes.txt").write_text("mine")
    (folder / "bridge/bridge.gd").write_text("broken")
    (installed.runtime / layout.GAME_PART / "stdlib.zip").unlink()

    assert steering("install", installed.path / "project.godot") == 0

    assert not (folder / "old.gd").exists()
    assert (folder / "notes.txt").read_text() == "mine"
    assert (installed.path / "project.godot").read_bytes() == settings
    assert doctor.examine(installed.path) == []


def test_an_interrupted_upgrade_keeps_the_old_runtime(installed, monkeypatch):
    def interrupt(folder, parts):
        folder.mkdir()
        raise KeyboardInterrupt

    monkeypatch.setattr(runtime, "build", interrupt)
    assert steering("install", installed.path) == 130
    assert doctor.examine(installed.path) == []
    assert list(installed.runtime.parent.glob("*/")) == [installed.runtime]


def test_a_namesake_plugin_is_not_overwritten(tmp_path, capsys):
    (tmp_path / "project.godot").touch()
    (tmp_path / layout.ADDON).mkdir(parents=True)
    (tmp_path / layout.ADDON / "plugin.cfg").write_text("theirs")
    assert steering("install", tmp_path) == 2
    assert "another plugin" in capsys.readouterr().err
    assert (tmp_path / layout.ADDON / "plugin.cfg").read_text() == "theirs"


def test_a_mistake_is_one_line_and_status_2(tmp_path):
    command = shutil.which(
        "steering", path=sys.prefix + ("/Scripts", "/bin")[sys.platform != "win32"]
    )
    done = subprocess.run([command, "install", tmp_path], capture_output=True, text=True)
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1
    assert str(tmp_path) in done.stderr


def names_glibc(text):
    return bool(re.search(r"needs glibc 2\.\d+ or newer", text))


@pytest.mark.long
def test_the_zip_needs_only_unpacking(godot, tmp_path, capsys):
    assert steering("package", "--out", tmp_path) == 0
    assert names_glibc(capsys.readouterr().out) == (sys.platform == "linux")
    (archive,) = tmp_path.iterdir()
    project = Project(tmp_path / "game", godot, tmp_path)
    project.write("project.godot", SETTINGS)
    with zipfile.ZipFile(archive) as packed:
        packed.extractall(project.path)
    project.import_files()
    assert project.run_script(START, env={"PATH": ""}).result == [True, True]
    (fault,) = doctor.examine(project.path)
    assert "not enabled" in fault


def test_a_clone_without_the_runtime_gets_one_error_with_the_cure(make_project):
    project = make_project()
    project.remove_runtimes()
    output = project.run_script(START, expect="runtime is missing.*steering install")
    assert output.result == [False, False]
    assert len(output.complaints) == 1


def test_the_doctor_starts_a_healthy_runtime(installed, monkeypatch, capsys):
    monkeypatch.setenv("GODOT", str(installed.godot))
    assert steering("doctor", installed.path) == 0
    said = capsys.readouterr().out
    assert "starts in Godot 4" in said
    assert names_glibc(said) == (sys.platform == "linux")


@pytest.mark.parametrize(
    ("name", "content", "diagnosis"),
    [
        ("addons/steering/bridge/bridge.gd", b"extends Node", "bridge.gd: missing or altered"),
        ("addons/steering/.installed.json", b"[]", "list of the addon's files"),
        ("addons/steering/python/.gdignore", None, ".gdignore is missing"),
        ("{runtime}/steering_runtime/stdlib.zip", b"", "stdlib.zip: missing or altered"),
        ("{runtime}/editor/packages/scipy/__init__.pyc", None, "__init__.pyc: missing"),
        ("{runtime}/editor/manifest.json", b'{"version": "0.1", "files": {}}', "version 0.1"),
    ],
)
def test_the_doctor_names_fault_and_cure(installed, name, content, diagnosis, capsys):
    path = installed.path / name.format(runtime=installed.runtime)
    original = path.read_bytes()
    path.unlink()
    if content is not None:
        path.write_bytes(content)
    try:
        assert steering("doctor", installed.path) == 1
    finally:
        path.write_bytes(original)
    (line,) = capsys.readouterr().out.splitlines()
    assert diagnosis in line
    assert "steering install" in line


@pytest.mark.parametrize(
    "name", ["steering_binding.*", "stdlib.zip", "packages/numpy/__init__.pyc"]
)
def test_a_whole_runtime_that_cannot_start_says_why(make_project, name):
    """The checksums hold, as they do for a runtime that was built for a newer system."""
    project = make_project(own_runtime=True)
    game = project.runtime / layout.GAME_PART
    (path,) = game.glob(name)
    path.write_bytes(b"not what it should be" * 9)
    listed = manifest.read(game / manifest.NAME)
    listed["files"][path.relative_to(game).as_posix()] = manifest.checksum(path)
    (game / manifest.NAME).write_text(json.dumps(listed))
    assert doctor.examine(project.path) == []
    assert "the Python runtime did not start (" in doctor.try_to_start(project.path, project.godot)
