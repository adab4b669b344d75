"""`steering run` and the files that it writes."""

import csv
import io
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from steering import SteeringError, World, limits
from steering.properties import PROPERTIES
from steering.scene import Scene, _limits, _plot, _tracks, command

MANUAL = (Path(__file__).parents[3] / "docs/scene-files.md").read_text(encoding="utf-8")
ROOM, BALCONY, BIRDS, HENS, WINDY = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
SCRIPT, DRIFT = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
STEERING_RUN = [
    sys.executable,
    "-B",
    "-c",
    "from steering_cli import command; exit(command.main())",
    "run",
]


@pytest.fixture(autouse=True)
def room(in_scratch_folder):
    Path("room.toml").write_text(ROOM)


def files():
    return sorted(path.name for path in Path().iterdir())


def in_new_process(*arguments):
    return subprocess.run([*STEERING_RUN, *arguments], capture_output=True, text=True, timeout=60)


def test_summary_tells_who_arrived_and_nothing_is_written(steering_run, capsys):
    assert steering_run("room.toml") == 0
    printed = capsys.readouterr()
    assert re.fullmatch(
        r"room\.toml: 1 agent, 12 s in 720 ticks\n"
        r"arrived: 1 of 1 with a target, the last at [56]\.\d\d s\n"
        r"events: 1 arrived\ntook: .* ms a tick\n",
        printed.out,
    )
    assert (printed.err, files()) == ("", ["room.toml"])


def test_unrecorded_run_has_no_positions():
    with pytest.raises(SteeringError, match="record: was off"):
        Scene.load("room.toml").run(record=False).save("a.csv")
    assert files() == ["room.toml"]


def test_csv_and_npz_hold_the_same_run(steering_run):
    Path("hens.toml").write_text(HENS + "[world]\nduration = 0.5\ndt = 0.1")
    steering_run("hens.toml", "--out", "run.NPZ")
    steering_run("hens.toml", "--out", "run.csv")
    saved = dict(np.load("run.NPZ"))
    assert saved["positions"].shape == (6, 31, 2)
    assert saved["positions"][0, 0].tolist() == [6, 6]
    assert saved["group_names"][saved["group"]].tolist() == ["guard"] + ["hens"] * 30
    np.testing.assert_allclose(saved["radius"], [0.5] + [0.2] * 30)
    np.testing.assert_allclose(saved["times"], [0, 0.1, 0.2, 0.3, 0.4, 0.5])
    rows = list(csv.DictReader(Path("run.csv").read_text().splitlines()))
    assert list(rows[3 * 31 + 2].values())[:4] == ["3", "0.3", "2", "hens"]
    points = [[float(row["x"]), float(row["y"])] for row in rows]
    np.testing.assert_array_equal(points, saved["positions"].reshape(-1, 2))


def test_names_stay_text_in_a_spreadsheet():
    risky = ["=1+1", "+A1", "-2", "@SUM(A1)", " =1", "007", "1e5", "1/2", "TRUE", "Mar-1", "'a"]
    safe = ["Zoë", 'a, "b"', "marines", "unit 7"]
    agents = [{"name": name, "positions": [[1, 2]]} for name in [*risky, *safe, "a;=1"]]
    Scene({"world": {"duration": 0}, "agents": agents}).run().save("names.csv")
    text = Path("names.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeff")
    names = [row["name"] for row in csv.DictReader(text.splitlines())]
    assert names == [*("'" + name for name in risky), *safe, "a;'=1"]


def test_the_manuals_mesh_leads_to_the_balcony(load):
    run = load(BALCONY).run()
    assert run.events["link_reached"] == run.events["arrived"] == 1
    assert run.elevations[-1] == 3


def test_plot_shows_the_trail_passing_the_obstacle(steering_run):
    steering_run("room.toml", "--plot", "room.png")
    pixels = imread("room.png")[..., :3]
    trail = (abs(pixels - to_rgb(_plot.PALETTE[0])).max(axis=2) < 0.15).any(axis=0)
    wall = (abs(pixels - to_rgb(_plot.WALL)).max(axis=2) < 0.01).sum(axis=0)
    box = np.flatnonzero((wall > 0.3 * len(pixels)) & trail)
    assert len(box) / trail.sum() == pytest.approx(2 / 10.5, abs=0.03)


def test_plot_takes_tiles_paths_and_any_name():
    data = Scene.load(Path(__file__).with_name("fixtures") / "format_1.toml").to_dict()
    data["grid"] = {"rows": ["..@"], "cell": 40}
    data["world"]["duration"] = 0
    data["agents"][0]["name"] = r"_$\nonsense$"
    Scene(data).run().plot("all.svg")
    assert r"_$\nonsense$" in Path("all.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--out", "run.txt"], "run.txt: the name must end in .csv or .npz"),
        (["--plot", "room.toml"], "room.toml: the name must end in .png or .svg or .pdf"),
        (["--out", "gone/run.csv"], "cannot be written: there is no folder gone"),
        (["--out", "folder.csv"], "cannot be written: it is not an ordinary file"),
        (["--out", "a" * 300 + ".csv"], "cannot be written"),
        (["--import", "gone.py"], 'there is no file "gone.py"'),
        (["--import", "gone.away"], 'there is no module "gone.away"'),
    ],
)
def test_bad_option_is_refused_before_the_run(steering_run, monkeypatch, arguments, message):
    Path("folder.csv").mkdir()
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(World, "step", lambda *_: pytest.fail("the run started"))
    with pytest.raises(SteeringError, match=re.escape(message)):
        steering_run("room.toml", *arguments)


def test_plot_without_matplotlib_names_the_cure(steering_run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(SteeringError, match="pip install matplotlib"):
        steering_run("room.toml", "--plot", "room.png")


@pytest.mark.parametrize("mishap", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_failure_while_writing_leaves_the_old_file(steering_run, monkeypatch, mishap):
    def write_half(tracks, file):
        file.write(b"half")
        raise mishap

    Path("run.csv").write_text("old")
    monkeypatch.setitem(_tracks.WRITERS, ".csv", write_half)
    if isinstance(mishap, OSError):
        with pytest.raises(SteeringError, match=r"run\.csv: cannot be written: no space left"):
            steering_run("room.toml", "--out", "run.csv")
    else:
        assert steering_run("room.toml", "--out", "run.csv") == 130
    assert (Path("run.csv").read_text(), files()) == ("old", ["room.toml", "run.csv"])


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and permission bits")
def test_replaced_file_keeps_its_link_and_permissions(steering_run):
    Path("real.csv").touch(0o600)
    Path("link.csv").symlink_to("real.csv")
    steering_run("room.toml", "--out", "link.csv")
    assert Path("link.csv").is_symlink()
    assert Path("real.csv").read_text().startswith("tick,")
    assert Path("real.csv").stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_in_a_real_run_leaves_the_old_file():
    Path("drift.py").write_text(DRIFT.replace("return np", "print(flush=True); return np"))
    Path("windy.toml").write_text(WINDY.replace("duration = 1", "duration = 100_000"))
    Path("run.npz").write_text("old")
    call = [*STEERING_RUN, "windy.toml", "--import", "drift.py", "--out", "run.npz"]
    with subprocess.Popen(
        call,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A shell makes its background jobs ignore the signal, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        said = process.communicate(timeout=60)[1].decode()
    assert (process.returncode, said.split()[-1]) == (130, "interrupted")
    assert files() == ["drift.py", "room.toml", "run.npz", "windy.toml"]
    assert Path("run.npz").read_text() == "old"


def test_long_run_shows_progress(steering_run, monkeypatch):
    monkeypatch.setattr(command, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    steering_run("room.toml")
    assert "/720" in sys.stderr.getvalue()


def test_own_behaviour_is_used_and_checked_only_when_imported():
    Path("drift.py").write_text(DRIFT)
    Path("windy.toml").write_text(WINDY)
    done = in_new_process("windy.toml", "--import", "drift.py", "--out", "run.npz")
    assert done.returncode == 0, done.stderr
    np.testing.assert_allclose(np.load("run.npz")["positions"][-1], [[4, 4]], atol=0.03)
    assert 'unknown type "drift"' in in_new_process("windy.toml").stderr
    Path("windy.toml").write_text(WINDY.replace("push = 2", "push = -2"))
    done = in_new_process("windy.toml", "--import", "drift")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr == "windy.toml: agents[0].behaviors[0].push: must be at least 0, got -2\n"


@pytest.mark.parametrize(("slip", "kind"), [("1 / 0", "ZeroDivisionError"), ("1 1", "SyntaxError")])
def test_error_in_own_behaviour_is_one_line_with_its_place(slip, kind):
    Path("drift.py").write_text(DRIFT.replace("[1, 0]", f"[{slip}]"))
    Path("windy.toml").write_text(WINDY)
    done = in_new_process("windy.toml", "--import", "drift.py")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert f"drift.py, line {len(DRIFT.splitlines())}" in done.stderr
    assert kind in done.stderr


def test_scenes_need_only_numpy():
    blocked = "import sys; sys.modules.update(dict.fromkeys(['scipy', 'tqdm', 'matplotlib']))\n"
    subprocess.run([sys.executable, "-c", blocked + SCRIPT], check=True, timeout=60)
    assert files() == ["fast.npz", "room.toml", "room.xml"]


def test_manual_is_true(load):
    assert load(re.findall(r"```xml\n(.*?)```", MANUAL, re.DOTALL)[0]) == load(ROOM)
    assert all(f"`{name}`" in MANUAL for name in PROPERTIES)
    stated = re.findall(r"\| ([\d,]+)[ \w]* \|\n", MANUAL.split("## Limits")[1].split("\n## ")[0])
    assert [int(figure.replace(",", "")) for figure in stated] == [
        _limits.MAX_FILE_BYTES >> 20,
        _limits.MAX_NESTING,
        _limits.MAX_NAME,
        limits.MAX_AGENTS,
        limits.MAX_BEHAVIORS,
        limits.MAX_EDGES,
        limits.MAX_TRIANGLES,
        limits.MAX_POLYGONS,
        limits.MAX_LINKS,
        limits.MAX_GATES,
        limits.MAX_POINTS,
        limits.MAX_GRID_CELLS,
        limits.MAX_TILE_COSTS,
        limits.MAX_COST_EDGES,
        _limits.MAX_TICKS,
        _limits.MAX_RECORDED,
        limits.MAX_COORDINATE,
    ]
