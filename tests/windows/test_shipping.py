"""A game that was exported from Linux with a stock Windows preset, and the zip for designers."""

import json
import os
import re
import shutil
import struct
import subprocess
import zipfile
from fnmatch import fnmatch

import pytest

from steering_cli import command, doctor, layout, manifest, packages, parts
from tests.export import games
from tests.export.games import OWN_SCENE
from tests.harness import process
from tests.harness.project import SETTINGS, Project
from tests.windows.test_python import MOVE
from tools import wine

# What every Windows 10 has. The Visual C++ libraries are not among them.
SYSTEM_LIBRARIES = """
    api-ms-win-* advapi32 bcrypt iphlpapi kernel32 ntdll ole32 oleaut32 propsys rpcrt4 ucrtbase
    user32 version ws2_32
""".split()  # noqa: SIM905
# Wine itself fails if a shell closes its streams, so a Windows program hands these to the game.
HANDLES = {"absent": 0, "closed": 0x7FF0}
WITH_HANDLES = """
import subprocess, sys
handles = dict.fromkeys(("hStdInput", "hStdOutput", "hStdError"), int(sys.argv[1]))
given = subprocess.STARTUPINFO(dwFlags=subprocess.STARTF_USESTDHANDLES, **handles)
subprocess.check_call(sys.argv[2:], startupinfo=given, creationflags=subprocess.DETACHED_PROCESS)
"""


@pytest.fixture(scope="module")
def exported(gallery, windows_godot, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported") / "My games (100%) Игры 遊戲"
    games.write_preset(gallery, "Windows Desktop", windows_godot.template())
    games.export(gallery, folder / "game.exe")
    return folder


@pytest.fixture(scope="module")
def play(windows_environment, tmp_path_factory):
    def run(folder, scenes, env=None, **options):
        start = ["wine", folder / "game.exe", "--headless", *games.arguments(scenes)]
        elsewhere = tmp_path_factory.getbasetemp()
        return process.run(start, env=windows_environment | (env or {}), cwd=elsewhere, **options)

    return run


@pytest.fixture(scope="module")
def scenes(exported):
    """An engine that was built without CSG cannot load the demos that have some."""
    has_csg = b"is_root_shape" in (exported / "game.exe").read_bytes()
    return [scene for scene in games.SCENES if has_csg or not re.search("plaza|drones", scene)]


@pytest.fixture(scope="module")
def played(exported, play, scenes):
    return play(exported, scenes, timeout=600)


def test_every_demo_moves(played, scenes):
    moved = {name: scene["moved"] for name, scene in played.result["scenes"].items()}
    assert moved == dict.fromkeys(scenes, True)


def test_every_python_file_comes_from_the_games_folder(exported, played):
    places = json.loads(re.findall(r"^MODULES (.*)", played.text, re.MULTILINE)[0])
    runtime = wine.path_of(exported / layout.GAME_PART)
    assert any("numpy" in place for place in places)
    outside = {place for place in places if not place.replace("/", "\\").startswith(runtime)}
    assert outside <= {"res://own/gust.py"}


def test_a_run_repeats_and_the_players_own_python_has_no_say(exported, play, tmp_path):
    for name in ("numpy", "encodings", "steering"):
        (tmp_path / f"{name}.py").write_text(f"raise SystemExit('the wrong {name}')")
    for name in ("python3.dll", f"python{layout.PYTHON_TAG[2:]}.dll", "libffi-8.dll"):
        (tmp_path / name).write_text("the wrong library")
    wrong = dict.fromkeys(["PYTHONHOME", "PYTHONPATH", "WINEPATH"], wine.path_of(tmp_path))
    usual, misled = (play(exported, [OWN_SCENE], env).result["scenes"] for env in ({}, wrong))
    assert usual[OWN_SCENE]["moved"]
    assert misled == usual


def test_the_runtime_is_at_most_65_megabytes(exported):
    size = sum(path.stat().st_size for path in manifest.files_in(exported / layout.GAME_PART))
    print(f"{size / 1e6:.1f} MB")
    assert 30e6 < size <= 65e6


def test_its_libraries_need_nothing_but_windows_and_each_other(windows_runtime):
    binaries = list(filter(packages.is_binary, manifest.files_in(windows_runtime)))
    listing = subprocess.check_output(["objdump", "-p", *binaries], text=True)
    needed = {name.lower() for name in re.findall(r"DLL Name: (\S+)", listing)}
    assert "kernel32.dll" in needed
    outside = needed - {path.name.lower() for path in binaries}
    known = [f"{name}.dll" for name in SYSTEM_LIBRARIES]
    assert [name for name in outside if not any(fnmatch(name, own) for own in known)] == []


def test_all_that_is_bundled_has_its_licence(exported):
    folder = exported / layout.GAME_PART / "licenses"
    texts = {path.stem: path.read_text("utf-8") for path in folder.iterdir()}
    assert "Python Software Foundation" in texts["CPython"]
    assert "libffi" in texts["CPython"]
    assert "OpenBLAS" in texts["numpy"]
    assert "MIT" in texts["godot-steering"]


@pytest.mark.parametrize("streams", ["> out.txt 2>&1 < game.pck", "> /dev/full", *HANDLES])
@pytest.mark.parametrize("program", ["console", "window"])
def test_it_starts_whatever_its_streams_are(
    exported, windows_environment, windows_python, tmp_path, program, streams
):
    folder = shutil.copytree(exported, tmp_path / "game", copy_function=os.link)
    content = bytearray((folder / "game.exe").read_bytes())
    subsystem = int.from_bytes(content[0x3C:0x40], "little") + 0x5C
    content[subsystem] = {"window": 2, "console": 3}[program]
    (folder / "game.exe").unlink()
    (folder / "game.exe").write_bytes(content)
    options = ["--headless", "--log-file", wine.path_of(tmp_path / "log"), *games.arguments()[:4]]
    if streams in HANDLES:
        game = wine.path_of(folder / "game.exe")
        windows_python("-c", WITH_HANDLES, HANDLES[streams], game, *options, OWN_SCENE)
    else:
        start = ["sh", "-c", f'exec wine game.exe "$@" {streams}', "sh", *options, OWN_SCENE]
        process.run(start, env=windows_environment, cwd=folder)
    log = process.Output((tmp_path / "log").read_text("utf-8"))
    assert log.complaints == []
    assert log.result["scenes"][OWN_SCENE]["moved"]


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        (".", "removed"),
        ("manifest.json", "cut short"),
        ("stdlib.zip", "cut short"),
        ("steering_loader.dll", "removed"),
        ("steering_loader.dll", "cut short"),
        ("python3??.dll", "cut short"),
        ("python3??.dll", "scrambled"),
        ("packages/numpy/_core/_multiarray_umath*", "scrambled"),
        ("packages/steering/_simulation/threads*", "scrambled"),
    ],
)
def test_a_damaged_runtime_gives_one_readable_error(exported, play, tmp_path, pattern, damage):
    folder = shutil.copytree(exported, tmp_path / exported.name, copy_function=os.link)
    if pattern == ".":
        shutil.rmtree(path := folder / layout.GAME_PART)
    else:
        (path,) = (folder / layout.GAME_PART).glob(pattern)
        content, half = path.read_bytes(), path.stat().st_size // 2
        path.unlink()
        if damage != "removed":
            path.write_bytes(content[:half] + content[half:][::-1] * (damage == "scrambled"))
    error = rf"runtime is (missing|damaged).*{re.escape(path.name)}.*Install the game again"
    output = play(folder, [OWN_SCENE], expect=error)
    assert len(output.complaints) == 1
    assert not output.result["scenes"][OWN_SCENE]["moved"]


def test_a_signed_library_is_not_taken_for_a_damaged_one(exported, play, tmp_path):
    folder = shutil.copytree(exported, tmp_path / "game", copy_function=os.link)
    path = folder / layout.GAME_PART / "steering_binding.dll"
    content = bytearray(path.read_bytes())
    header = int.from_bytes(content[0x3C:0x40], "little")
    struct.pack_into("<I", content, header + 0x58, 12345)
    struct.pack_into("<II", content, header + 0xA8, len(content), 16)
    path.unlink()
    path.write_bytes(content + b"a certificate...")
    assert play(folder, [OWN_SCENE]).result["scenes"][OWN_SCENE]["moved"]


def test_one_zip_serves_linux_and_windows(godot, windows_godot, for_windows, tmp_path):
    assert command.main(["package", "--out", str(tmp_path), *for_windows]) == 0
    (archive,) = tmp_path.iterdir()
    project = Project(tmp_path / "game", godot, tmp_path)
    project.write("project.godot", SETTINGS)
    with zipfile.ZipFile(archive) as packed:
        packed.extractall(project.path)
    (fault,) = doctor.examine(project.path)
    assert "not enabled" in fault
    assert (project.runtime.with_name(parts.WINDOWS) / "editor/packages/skfuzzy").is_dir()
    project.import_files()
    for opened in (project, windows_godot.open(project)):
        assert opened.run_script(MOVE).result == pytest.approx(80, abs=8)
