"""An upgrade that fails at any step leaves the old addon whole. Its parts are small stand-ins."""

import errno
import itertools
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from steering_cli import addon, doctor, folders, layout, manifest, parts, runtime, swap
from steering_cli import command as cli
from steering_cli.layout import InstallError

PLATFORMS = ("linux-x86_64", "windows-x86_64")
SCRIPTS = {
    "old": {"bridge/bridge.gd": "old", "plugin.cfg": "same", "gone.gd": "", "gone.gd.uid": ""},
    "new": {"bridge/bridge.gd": "new", "plugin.cfg": "same", "nodes/added.gd": "new"},
}
HELD = PermissionError(errno.EACCES, "Access is denied")
FULL = OSError(errno.ENOSPC, "No space left on device")


def offer(patch, home, version):
    """Make `steering install` install one of the two versions."""

    def build(folder, source):
        folder.mkdir()
        (folder / "library").write_text(f"{version} {source.platform}")

    for name, text in SCRIPTS[version].items():
        (home / version / name).parent.mkdir(parents=True, exist_ok=True)
        (home / version / name).write_text(text)
    patch.setattr(layout, "addon_source", lambda: home / version)
    patch.setattr(layout, "version", lambda: version)
    patch.setattr(parts, "gather", lambda *_: [SimpleNamespace(platform=p) for p in PLATFORMS])
    patch.setattr(runtime, "build", build)


def before_each_step(patch, call):
    """Call a function with the number of each rename or deletion, just before it."""
    count = itertools.count()
    for name in ("rename", "replace", "unlink"):
        real = getattr(Path, name)

        def step(path, *arguments, real=real, **options):
            if not options.get("missing_ok"):
                call(next(count))
            return real(path, *arguments, **options)

        patch.setattr(Path, name, step)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in manifest.files_in(folder)}


def fail(error):
    raise error


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """A clock for the installer, on which waiting takes no time."""
    clock = SimpleNamespace(time=time.time, waited=0)
    clock.sleep = lambda seconds: setattr(clock, "waited", clock.waited + seconds)
    monkeypatch.setattr(folders, "time", clock)
    return clock


@pytest.fixture
def game(tmp_path, monkeypatch):
    """A project with the old version, what it holds before and after, and the steps between."""
    path = tmp_path / "game"
    path.mkdir()
    (path / "project.godot").touch()
    offer(monkeypatch, tmp_path, "old")
    (addon.install(path) / "notes.txt").write_text("mine")
    shutil.copytree(path, tmp_path / "saved")
    old, steps = contents(path), []
    offer(monkeypatch, tmp_path, "new")
    with monkeypatch.context() as patch:
        before_each_step(patch, steps.append)
        addon.install(path)
    new = contents(path)
    assert len(steps) > 10

    def reset():
        shutil.rmtree(path)
        shutil.copytree(tmp_path / "saved", path)

    def upgrade(call=lambda _: None):
        with monkeypatch.context() as patch:
            before_each_step(patch, call)
            return cli.main(["install", str(path)])

    reset()
    return SimpleNamespace(path=path, old=old, new=new, steps=steps, reset=reset, upgrade=upgrade)


def held_for(seconds, clock):
    """Refuse each step until the installer has waited so long for it."""

    def hold(_):
        if clock.waited < seconds:
            raise HELD
        clock.waited = 0

    return hold


def test_an_upgrade_leaves_the_new_files_and_the_users_own(game):
    assert {name.relative_to(layout.ADDON).as_posix() for name in game.new if name.parent.name} == {
        *SCRIPTS["new"],
        *(f"python/{platform}/library" for platform in PLATFORMS),
        *("notes.txt", ".gitignore", addon.RECORD, "python/.gdignore"),
    }
    assert [name for name, content in game.new.items() if b"old" in content] == []


def test_a_scanner_that_holds_every_file_only_delays_it(game, clock):
    (game.path / "project.godot").write_text("")
    assert game.upgrade(held_for(5, clock)) == 0
    assert contents(game.path) == game.new


@pytest.mark.parametrize(
    ("error", "status", "said"),
    [(HELD, 2, "in use; close Godot"), (FULL, 2, "No space left"), (KeyboardInterrupt, 130, "")],
    ids=["held for good", "disk full", "Ctrl-C"],
)
def test_a_failure_at_any_step_changes_nothing(game, capsys, error, status, said):
    tries = len(folders._PAUSES) + 1 if error is HELD else 1
    for first in game.steps:
        failing = range(first, first + tries)
        assert game.upgrade(lambda step, at=failing: step in at and fail(error)) == status
        assert contents(game.path) == game.old
        assert list(game.path.rglob(".steering*")) == []
        complaint = capsys.readouterr().err
        assert said in complaint
        assert complaint.count(str(game.path)) == complaint.count("\n") == bool(said)


def test_a_second_runtime_that_cannot_be_built_changes_nothing(game, monkeypatch):
    build = runtime.build
    monkeypatch.setattr(
        runtime,
        "build",
        lambda to, source: build(to, source) if source.platform == PLATFORMS[0] else fail(FULL),
    )
    assert game.upgrade() == 2
    assert contents(game.path) == game.old


def assert_next_install_recovers(game, monkeypatch):
    """Even one that fails at once brings the old version back."""
    with monkeypatch.context() as patch:
        patch.setattr(parts, "gather", lambda *_: fail(InstallError("no network")))
        assert game.upgrade() == 2
    assert contents(game.path) == game.old
    assert game.upgrade() == 0
    assert contents(game.path) == game.new


@pytest.mark.parametrize("error", [HELD, KeyboardInterrupt], ids=["held", "Ctrl-C twice"])
def test_what_cannot_be_put_back_is_kept_for_the_next_install(game, monkeypatch, capsys, error):
    for first in game.steps[2:]:
        game.reset()
        capsys.readouterr()
        assert game.upgrade(lambda step, first=first: step >= first and fail(error)) != 0
        if error is HELD:
            assert "could not be undone" in capsys.readouterr().err
        (fault,) = doctor.examine(game.path)
        assert "an upgrade was interrupted; run `steering install" in fault
        assert_next_install_recovers(game, monkeypatch)


def test_an_interrupted_undo_can_be_repeated(game, monkeypatch):
    for first in game.steps[:-1]:
        game.reset()
        game.upgrade(lambda step: step >= game.steps[-1] and fail(KeyboardInterrupt))
        game.upgrade(lambda step, first=first: step >= first and fail(KeyboardInterrupt))
        assert_next_install_recovers(game, monkeypatch)


KILLED = """
import os, pathlib, runpy, sys, pytest
tests, game, patch = runpy.run_path(sys.argv[1]), pathlib.Path(sys.argv[2]), pytest.MonkeyPatch()
tests["offer"](patch, game.parent, "new")
tests["before_each_step"](patch, lambda step: step == int(sys.argv[3]) and os._exit(9))
tests["addon"].install(game)
"""


@pytest.mark.parametrize(("step", "missing"), [(2, "python/linux-x86_64"), (6, "bridge/bridge.gd")])
def test_the_only_copy_survives_a_kill_between_two_renames(game, monkeypatch, step, missing):
    command = [sys.executable, "-c", KILLED, __file__, game.path, str(step)]
    assert subprocess.run(command).returncode == 9
    assert not (game.path / layout.ADDON / missing).exists()
    assert_next_install_recovers(game, monkeypatch)


def test_what_a_killed_build_left_is_removed_once_it_is_old(game):
    runtimes = game.path / layout.ADDON / layout.RUNTIMES
    abandoned, running, other = (
        runtimes / name for name in (folders.scratch_name(), folders.scratch_name(), ".mine")
    )
    for folder in (abandoned, running, other):
        folder.mkdir()
    for folder in (abandoned, other):
        os.utime(folder, (1e9, 1e9))
    assert game.upgrade() == 0
    assert [folder.exists() for folder in (abandoned, running, other)] == [False, True, True]


@pytest.mark.parametrize(
    "rows",
    [7, [["a"]], [["../../project.godot", ".steering01234567.tmp", False]], [["a", "..", True]]],
)
def test_a_damaged_journal_is_named_and_not_followed(game, capsys, rows):
    journal = game.path / layout.ADDON / swap.JOURNAL
    journal.write_text(json.dumps(rows))
    assert game.upgrade() == 2
    assert f"{journal}: damaged; delete it" in capsys.readouterr().err
    journal.unlink()
    assert contents(game.path) == game.old


def test_a_scanner_only_delays_the_zip(game, tmp_path, monkeypatch, clock):
    before_each_step(monkeypatch, held_for(5, clock))
    addon.package(tmp_path / "addon.zip")
    assert (tmp_path / "addon.zip").is_file()


def test_a_scanner_only_delays_the_cache_and_a_lasting_hold_leaves_none(
    tmp_path, monkeypatch, clock
):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    before_each_step(monkeypatch, held_for(15, clock))
    with pytest.raises(PermissionError):
        folders.cached("wheel", lambda to: (to / "file").touch())
    assert list(layout.cache().iterdir()) == []
    assert (folders.cached("wheel", lambda to: (to / "file").touch()) / "file").is_file()
