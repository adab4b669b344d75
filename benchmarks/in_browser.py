"""Time the web runtime in headless Chromium: its start, frames, a bake and the core's tick."""

import argparse
import contextlib
import json
import os
import shutil
import statistics
import tempfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks import frames, markdown, timing
from benchmarks.workloads import DT, WORKLOADS
from steering_bridge.names import WEB_PREFIX
from steering_cli import addon, parts
from steering_cli.web import pyodide
from tests.export import games
from tests.harness.project import SETTINGS, Project
from tests.web import browser
from tools.godot import web_template

_NODES = ("SteeringAgent2D", "SteeringCrowd2D", "NavigationAgent2D")
_TABLES = ("start", "frames", "core", "bake")
_HOUSES = (1, 20)
# It runs here and in Pyodide, beside timing.py.
_TICK = f"""
from steering import World

def tick_of(snapshot):
    def start():
        world = World(threads=1)
        world.restore(snapshot)
        return lambda: world.step({DT})
    return mean_tick(start)
"""
_START_PYODIDE = """async (code) => {
    const { loadPyodide } = await import("./pyodide.mjs");
    const python = await loadPyodide();
    const bytes = async (name) => (await fetch(name)).arrayBuffer();
    for (const name of ["numpy.zip", "core.zip"]) python.unpackArchive(await bytes(name), "zip");
    python.runPython(code);
    const tickOf = python.runPython("lambda snapshot: tick_of(snapshot.to_bytes())");
    window.tickOf = async (name) => tickOf(await bytes(name));
}"""
_FIRST_FRAME = """
extends SceneTree
func _initialize():
    await process_frame
    print("RESULT ", JavaScriptBridge.eval("performance.now()"))
    quit()
"""


def _export(folder: Path, chromium: Any, nodes: int) -> browser.Site:
    project = Project(folder / "project", frames.godot(), folder)
    project.write("project.godot", SETTINGS)
    project.copy(Path(games.__file__).parents[1] / "godot/project")
    project.write("frames.gd", Path(__file__).with_name("frames.gd"))
    project.write("first_frame.gd", _FIRST_FRAME)
    for name in _NODES:
        crowd = frames.describe(name, WORKLOADS["avoid"](nodes), frames.PIXELS_PER_METRE)
        project.write(f"{name}.json", json.dumps(crowd))
    browser.add_launcher(project)
    addon.install(project.path, [parts.WEB])
    games.write_preset(project, "Web", web_template(project.godot))
    games.export(project, folder / "site/index.html", "debug")
    return browser.Site(project.path, folder / "site", chromium)


def _starts(site: browser.Site, rounds: int) -> Iterator[list[str]]:
    # Python's files are missing there, so the engine does not wait.
    bare = site.folder.with_name("bare")
    without = shutil.ignore_patterns(f"{WEB_PREFIX}*")
    shutil.copytree(site.folder, bare, ignore=without, copy_function=os.link)
    sites = (site, replace(site, folder=bare))
    pairs = [[x.run_script("res://first_frame.gd").result for x in sites] for _ in range(rounds)]
    ours, engine = (statistics.median(side) for side in zip(*pairs, strict=True))
    yield [markdown.number(value) for value in (engine, ours, ours - engine)]


def _ticks(site: browser.Site, count: int, rounds: int) -> Iterator[list[str]]:
    folder = shutil.copytree(pyodide.get(), site.folder.with_name("core"))
    (folder / "index.html").touch()
    for name in ("numpy", "core"):
        packed = (site.folder / f"{WEB_PREFIX}{name}.pck").read_bytes()
        (folder / f"{name}.zip").write_bytes(zlib.decompress(packed))
    code = Path(timing.__file__).read_text(encoding="utf-8") + _TICK
    here: dict[str, Any] = {}
    exec(code, here)
    with replace(site, folder=folder).visit() as (tab, address):
        tab.open(address)
        tab.page.evaluate(_START_PYODIDE, code)
        for name, workload in WORKLOADS.items():
            snapshot = workload(count).start()[0].snapshot()
            (folder / name).write_bytes(snapshot)
            pairs = [
                (here["tick_of"](snapshot), tab.page.evaluate("name => tickOf(name)", name))
                for _ in range(rounds)
            ]
            native, web = (min(side) for side in zip(*pairs, strict=True))
            yield [name, markdown.number(native), markdown.number(web), f"{web / native:.2f}×"]


def _frames(site: browser.Site, nodes: int, rounds: int) -> Iterator[list[str]]:
    for name in _NODES:
        runs = [site.run_script("res://frames.gd", f"res://{name}.json") for _ in range(rounds)]
        means = [statistics.fmean(frames.times_of(run.result, name, nodes)) for run in runs]
        yield [name, markdown.number(min(means))]


def _bakes(site: browser.Site) -> Iterator[list[str]]:
    for houses in _HOUSES:
        times = site.run_script("res://levels/village.gd", houses, 1, timeout=600).result
        first, again = times["first"], times["again"]
        figures = (sum(first), statistics.median(first), max(first), max(again))
        yield [str(houses), *map(markdown.number, figures)]


def main() -> None:
    """Print the tables."""
    parser = argparse.ArgumentParser("python -m benchmarks.in_browser", description=__doc__)
    parser.add_argument("--agents", type=int, default=10_000, help="default: %(default)s")
    parser.add_argument("--nodes", type=int, default=1000, help="default: %(default)s")
    parser.add_argument("--rounds", type=int, default=3, help="default: %(default)s")
    parser.add_argument("--only", nargs="+", choices=_TABLES, default=_TABLES, help="these tables")
    options = parser.parse_args()
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        site = _export(folder, stack.enter_context(browser.chromium()), options.nodes)
        tables = {
            "start": (
                "The first frame, in ms after the page is asked for",
                ["Without Python", "With it", "Delay"],
                _starts(site, options.rounds),
            ),
            "frames": (
                f"A frame of {options.nodes:,} avoiding agents, without drawing",
                ["Run by", "ms"],
                _frames(site, options.nodes, options.rounds),
            ),
            "core": (
                f"The core's tick, with {options.agents:,} agents",
                ["Workload", "One native thread, ms", "Chromium, ms", "Ratio"],
                _ticks(site, options.agents, options.rounds),
            ),
            "bake": (
                "Baking houses in hills, in ms",
                ["Houses", "In all", "Median frame", "Longest frame", "Longest after a change"],
                _bakes(site),
            ),
        }
        for name in options.only:
            markdown.table(*tables[name])


if __name__ == "__main__":
    main()
