"""Python starts beside the game's frames, whatever the game's standard streams are."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from steering_cli import layout
from tests.long import long

HERE = Path(__file__).with_name("start")
# Godot's log would take the number of a closed stream before any script runs.
NO_LOG = "[debug]\nfile_logging/enable_file_logging.pc=false\n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and devices")


def make_game(make_project, settings=""):
    game = make_project()
    game.copy(HERE)
    game.write("override.cfg", settings)
    game.environment.pop("OPENBLAS_NUM_THREADS", None)
    return game


def seen_in(game):
    path = game.path / "seen.json"
    seen = json.loads(path.read_text())
    path.unlink()
    return seen


def play(game, *arguments, **options):
    text = game.run_script("res://game.gd", *arguments, **options).text
    return {**seen_in(game), "text": text}


@pytest.fixture(scope="module")
def game(make_project):
    return make_game(make_project, NO_LOG)


@pytest.fixture(scope="module")
def after_menu(game):
    return play(game, "wait_in_a_menu")


def test_frames_go_on_while_python_starts_and_it_runs_before_any_agent_exists(after_menu):
    assert after_menu["starting"] and after_menu["running_in_menu"]
    assert after_menu["children"] == 0
    assert min(after_menu["position"]) > 0


def test_the_main_thread_keeps_its_python_state_between_calls(after_menu):
    assert "\ncall 5 " in after_menu["text"]


def test_python_prints_whole_lines_and_reads_no_input(after_menu):
    assert "\ncall 1 é\\x00 ''\naside\n" in after_menu["text"]


def test_calls_from_every_thread_wait_for_the_start_and_the_run_is_the_same(game, after_menu):
    seen = play(game, "spawn_during_the_start")
    assert seen["starting"] and seen["all_answered"]
    assert seen["position"] == after_menu["position"]


def test_a_project_can_leave_the_start_to_the_first_agent(make_project, after_menu):
    game = make_game(make_project, "[steering]\nruntime/start_early=false\n")
    seen = play(game, "wait_in_a_menu")
    assert not seen["starting"] and not seen["running_in_menu"]
    assert seen["position"] == after_menu["position"]
    (log,) = Path(game.environment["XDG_DATA_HOME"]).rglob("godot.log")
    assert "call 1" in log.read_text("utf-8")


@pytest.mark.parametrize("name", ["stdlib.zip", pytest.param("steering_loader.so", marks=on_linux)])
def test_damage_is_reported_once_and_only_when_an_agent_needs_python(make_project, name):
    game = make_game(make_project)
    runtimes = game.runtime.parent
    shared = runtimes.resolve()
    runtimes.unlink()
    ignore = shutil.ignore_patterns(layout.EDITOR_PART)
    shutil.copytree(shared, runtimes, ignore=ignore, copy_function=os.symlink)
    path = game.runtime / layout.GAME_PART / name
    beginning = path.read_bytes()[:2000]
    path.unlink()
    path.write_bytes(beginning)
    seen = play(game, "wait_in_a_menu", expect=f"damaged.*{name}")
    assert [part.count("ERROR") for part in seen["text"].split("SPAWNING")] == [0, 1]


def test_quitting_during_the_start_is_clean(game):
    step = int(os.environ.get("STEERING_QUIT_STEP", 150))
    for milliseconds in range(0, 500, step):
        assert play(game, "linger", milliseconds)["text"].strip().count("\n") == 0


@on_linux
def test_ctrl_c_ends_the_game(game):
    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    game.run_script("res://game.gd", "interrupt", status=-signal.SIGINT, preexec_fn=listen)


@on_linux
@pytest.mark.parametrize(
    "streams",
    [
        "closed file file",
        "directory closed full",
        long("file full closed"),
        long("closed closed file"),
        long("closed broken closed"),
        long("directory closed closed"),
        "closed closed closed",
        "directory file broken",
    ],
)
def test_agents_move_and_saves_stay_clean_with_any_streams(game, after_menu, streams, tmp_path):
    kinds = streams.split()

    def descriptor(number):
        if kinds[number] == "broken":
            reader, writer = os.pipe()
            os.close(reader)
            return writer
        if kinds[number] == "file":
            return os.open(tmp_path / str(number), os.O_RDWR | os.O_CREAT)
        if kinds[number] == "directory":
            return os.open(tmp_path, os.O_RDONLY)
        return os.open("/dev/full", os.O_WRONLY)

    closing = " ".join(f"{number}>&-" for number, kind in enumerate(kinds) if kind == "closed")
    arguments = ["--no-header", "--fixed-fps", "60", "--script", "game.gd", "--", "save_and_spawn"]
    command = ["sh", "-c", f'exec "$@" {closing}', "sh", *game.command(*arguments)]
    with contextlib.ExitStack() as stack:
        given = {name: descriptor(n) for n, name in enumerate(("stdin", "stdout", "stderr"))}
        for opened in given.values():
            stack.callback(os.close, opened)
        subprocess.run(command, env=game.environment, timeout=120, check=True, **given)
    assert seen_in(game)["position"] == after_menu["position"]
    assert [path.read_bytes() for path in game.path.glob("*.save")] == [b""] * 3
    for number, line in {1: "call 1", 2: "aside"}.items():
        if kinds[number] == "file":
            assert line in (tmp_path / str(number)).read_text("utf-8")
