"""The gallery, exported and then played as players might."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from steering_cli import glibc, layout, manifest, packages
from tests.export import games
from tests.export.games import GAME_FILE, OWN_SCENE, Game
from tests.long import long

# The C library, and three more that the manylinux policy counts on.
ON_EVERY_LINUX = re.compile(
    r"ld-linux.*|linux-vdso.*|lib(c|m|dl|rt|util|pthread|mvec)\.so\.\d"
    r"|lib(stdc\+\+|gcc_s|expat)\.so[.\d]+"
)
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's tools")


@pytest.fixture(scope="module")
def gallery(make_project):
    project = make_project()
    games.add_gallery(project)
    return project


@pytest.fixture(scope="module")
def game(gallery, tmp_path_factory):
    """A release build with a separate pack. It is also the project's first import."""
    folder = tmp_path_factory.mktemp("exported")
    games.write_preset(gallery)
    games.export(gallery, folder / GAME_FILE, expect=games.STOCK_WARNINGS)
    return Game(folder, gallery.environment)


@pytest.fixture(scope="module")
def in_editor(gallery, game):
    """The trajectories that the editor's own build gives."""
    scenes = gallery.run(*games.arguments()).result["scenes"]
    assert len(scenes) > 3
    assert [name for name, scene in scenes.items() if not scene["moved"]] == []
    return scenes


@pytest.fixture(scope="module")
def played(game):
    return game.play()


@pytest.fixture(params=[[OWN_SCENE], long(games.SCENES)], ids=["one scene", "all scenes"])
def wanted(request, in_editor):
    """Some scenes, with their trajectories."""
    return {scene: in_editor[scene] for scene in request.param}


def copy_of(game, folder):
    """Files are shared with the original: replace them, and never write into them."""
    return replace(game, folder=shutil.copytree(game.folder, folder, copy_function=os.link))


def test_the_game_moves_as_in_the_editor(played, in_editor):
    assert played.result["scenes"] == in_editor


@on_linux
def test_it_runs_with_an_empty_environment_from_another_folder(game, wanted, tmp_path):
    (tmp_path / "numpy.py").write_text("raise SystemExit('the wrong NumPy')")
    assert game.play(wanted, env={}, cwd=tmp_path).result["scenes"] == wanted


def test_the_players_own_python_has_no_say(game, wanted, tmp_path):
    for name in ("numpy", "encodings", "steering", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text(f"raise SystemExit('the wrong {name}')")
    for library in filter(packages.is_binary, game.runtime.rglob("*.so.*")):
        (tmp_path / library.name).write_text("the wrong library")
    wrong = dict.fromkeys(["PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH"], str(tmp_path))
    wrong |= {"PYTHONIOENCODING": "none", "PYTHONMALLOC": "none", "PYTHONVERBOSE": "1"}
    assert game.play(wanted, env=game.environment | wrong).result["scenes"] == wanted


@on_linux
def test_it_runs_through_a_symlink(game, wanted, tmp_path):
    (tmp_path / "play").symlink_to(game.program)
    assert game.play(wanted, command=["./play"], cwd=tmp_path).result["scenes"] == wanted


@on_linux
def test_it_runs_from_a_read_only_folder_with_an_awkward_name(game, wanted, tmp_path):
    folder = shutil.copytree(game.folder, tmp_path / "My games: Игры 遊戲 (100%)")
    moved = replace(game, folder=folder)
    # Root may write anywhere until it gives that power up.
    unprivileged = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    try:
        assert subprocess.run(
            [*unprivileged, "touch", folder / "x"], capture_output=True
        ).returncode
        plain = game.environment | {"LANG": "C", "LC_ALL": "C"}
        output = moved.play(wanted, command=[*unprivileged, moved.program], env=plain)
    finally:
        subprocess.run(["chmod", "-R", "u+w", folder], check=True)
    assert output.result["scenes"] == wanted


def test_every_python_file_comes_from_the_games_folder(game, played):
    places = json.loads(re.findall(r"^MODULES (.*)", played.text, re.MULTILINE)[0])
    assert any("numpy" in place for place in places)
    inside = [place for place in places if Path(place).is_relative_to(game.runtime)]
    assert set(places) - set(inside) <= {"res://own/gust.py"}


@on_linux
def test_every_library_that_python_maps_comes_from_the_games_folder(game, played):
    mapped = [Path(file) for file in played.result["mapped"]]
    assert any(file.name.startswith("libpython") for file in mapped)
    outside = [file for file in mapped if not file.is_relative_to(game.runtime)]
    assert [file for file in outside if not ON_EVERY_LINUX.fullmatch(file.name)] == []


@on_linux
def test_bundled_libraries_need_nothing_of_the_system_but_what_every_linux_has(game):
    binaries = list(filter(packages.is_binary, manifest.files_in(game.runtime)))
    listing = subprocess.check_output(["ldd", *binaries], text=True, env={"PATH": os.defpath})
    needs = set(re.findall(r"^\t(\S+) => (\S+)", listing, re.MULTILINE))
    assert len(needs) > 5
    outside = [name for name, path in needs if not Path(path).is_relative_to(game.runtime)]
    assert [name for name in outside if not ON_EVERY_LINUX.fullmatch(name)] == []


@on_linux
def test_a_runtime_made_on_debian_12_runs_on_ubuntu_22_04(game):
    if platform.libc_ver() != ("glibc", "2.36"):
        pytest.skip("the figure holds for Debian 12's C library")
    assert glibc.oldest(game.runtime) in ("2.34", "2.35")


def test_it_ships_no_more_than_it_needs(game, played):
    shipped = {path.name for path in (game.runtime / "packages").iterdir()}
    assert shipped - {"numpy.libs"} == {"numpy", "steering", "steering_bridge"}
    bridge = {path.stem for path in (game.runtime / "packages/steering_bridge").iterdir()}
    assert bridge == {"__init__", "embedded", "game", "messages", "names"}
    packed = played.result["files"]
    assert [name for name in packed if name.endswith(".py")] == ["res://own/gust.py"]
    ours = {name.split("/")[4] for name in packed if name.startswith("res://addons/steering/")}
    assert ours == {"behaviors", "bridge", "internal", "nodes"}
    assert sum(path.stat().st_size for path in manifest.files_in(game.runtime)) < 80e6


def test_all_that_is_bundled_has_its_licence(game):
    texts = {path.stem: path.read_text("utf-8") for path in (game.runtime / "licenses").iterdir()}
    libraries = [path.name.removeprefix("steering-") for path in game.runtime.glob("libraries/*")]
    assert set(texts) == {"CPython", "numpy", "godot-steering"} | {
        name.split(".")[0] for name in libraries
    }
    assert "Python Software Foundation" in texts["CPython"]
    assert re.search("Expat maintainers.*Permission is hereby", texts["CPython"], re.DOTALL)
    assert "OpenBLAS" in texts["numpy"] or sys.platform == "darwin"
    assert "MIT" in texts["godot-steering"]


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        (".", "removed"),
        ("manifest.json", "cut short"),
        ("steering_loader.*", "removed"),
        ("stdlib.zip", "cut short"),
        ("packages/numpy/__init__.pyc", "removed"),
        pytest.param("libpython*", "cut short", marks=on_linux),
        pytest.param("packages/numpy/_core/_multiarray_umath*", "scrambled", marks=on_linux),
    ],
)
def test_a_damaged_runtime_gives_one_readable_error(game, tmp_path, pattern, damage):
    broken = copy_of(game, tmp_path / "game")
    if pattern == ".":
        shutil.rmtree(path := broken.runtime)
    else:
        (path,) = broken.runtime.glob(pattern)
        content, half = path.read_bytes(), path.stat().st_size // 2
        path.unlink()
        if damage != "removed":
            path.write_bytes(content[:half] + content[half:][::-1] * (damage == "scrambled"))
    error = rf"runtime is (missing|damaged).*{re.escape(path.name)}.*Install the game again"
    output = broken.play(games.SCENES[-2:], expect=error)
    assert len(output.complaints) == 1
    assert not output.result["scenes"][OWN_SCENE]["moved"]


@pytest.mark.long
def test_thirty_starts_and_quits_with_agents_moving_all_end_well(game):
    for start in range(30):
        scene = games.SCENES[start % len(games.SCENES)]
        assert game.play([scene], ticks=10, timeout=30).result["scenes"][scene]["moved"]


@pytest.mark.long
@pytest.mark.skipif(sys.platform == "darwin", reason="a macOS game has one layout")
class TestOtherWaysToExport:
    def test_release_with_an_embedded_pack(self, gallery, game, in_editor, tmp_path):
        games.write_preset(gallery, options={"binary_format/embed_pck": True})
        games.export(gallery, tmp_path / GAME_FILE)
        assert list(tmp_path.glob("*.pck")) == []
        assert replace(game, folder=tmp_path).play().result["scenes"] == in_editor

    def test_debug_with_an_embedded_pack_over_an_older_game(
        self, gallery, game, in_editor, tmp_path
    ):
        older = replace(game, folder=tmp_path)
        shutil.copytree(game.runtime, tmp_path / layout.GAME_PART)
        (older.runtime / "modules/numpy.py").write_text("raise SystemExit('left over')")
        games.write_preset(gallery, options={"binary_format/embed_pck": True})
        games.export(gallery, tmp_path / GAME_FILE, "debug")
        assert list(tmp_path.glob("*.pck")) == []
        assert older.play().result["scenes"] == in_editor

    def test_debug_with_a_separate_pack_of_chosen_resources(
        self, gallery, game, in_editor, tmp_path
    ):
        files = [*gallery.path.rglob("*.gd"), *gallery.path.rglob("*.tscn")]
        names = [path.relative_to(gallery.path).as_posix() for path in files]
        chosen = [f"res://{name}" for name in names if not name.startswith("addons/")]
        preset = {"export_filter": "resources", "export_files": chosen}
        games.write_preset(gallery, **preset)
        cure = r"Add addons/steering/\*\.gd to its filters"
        games.export(gallery, tmp_path / GAME_FILE, "debug", status=1, expect=[cure, "(?i)export"])
        games.write_preset(gallery, **preset, include_filter="addons/steering/*.gd")
        games.export(gallery, tmp_path / GAME_FILE, "debug")
        assert replace(game, folder=tmp_path).play().result["scenes"] == in_editor

    def test_a_pack_alone_leaves_the_games_runtime_be(self, gallery, game, tmp_path):
        patched = copy_of(game, tmp_path / "game")
        games.write_preset(gallery)
        games.export(gallery, patched.folder / "more_levels.zip", "pack")
        assert patched.play([OWN_SCENE]).result["scenes"][OWN_SCENE]["moved"]
