"""Links that are switched, lifts, chunks that stream in, and levels of very many bodies."""

import functools
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks import frames
from benchmarks.games import Games, Row
from benchmarks.result_cache import SIZES
from benchmarks.workloads import DT
from steering import NavigationMesh, World
from steering.behaviors import Navigate

_SWITCHES = 8
_PREPARING = 200  # ticks with orders, in which the graph is made
_TICKS_BETWEEN = 20  # so that planning does not pause for changes


def pillared(side: int) -> NavigationMesh:
    """Return squares of 2 m, of which about a tenth are holes."""
    x, y = np.mgrid[0:side, 0:side].reshape(2, -1)
    is_hole = (x % 2 == 1) & (y % 2 == 1) & (np.random.default_rng(1).random(side**2) < 0.4)
    first = (x * (side + 1) + y)[~is_hole]
    quads = np.column_stack([first, first + side + 1, first + side + 2, first + 1])
    return NavigationMesh(np.mgrid[0 : side + 1, 0 : side + 1].reshape(2, -1).T * 2.0, quads)


def link_switch(mesh: NavigationMesh, walkers: int) -> float:
    """Return the CPU milliseconds of a switch and its tick, in which some walkers get orders."""
    world, random = World(threads=1), np.random.default_rng(2)
    world.add_navigation_mesh(mesh)
    link = world.add_link((1, 1), (41, 41))
    starts, goals = 4.0 * random.integers(0, 12, (2, max(walkers, 1), 2)) + 1
    agents = world.spawn(starts, behaviors=[Navigate()] if walkers else [])
    times = []
    for tick in range(_PREPARING if walkers else 0):
        agents.target = goals if tick % 2 else starts + 4
        world.step(DT)
    for switch in range(-2, _SWITCHES):
        for _ in range(_TICKS_BETWEEN):
            world.step(DT)
        began = time.process_time()
        link.enabled = not link.enabled
        if walkers:
            agents.target = goals if switch % 2 else starts
        for _ in range(3):
            world.step(DT)
        times.append(1000 * (time.process_time() - began))
    return float(np.mean(times[-_SWITCHES:]))


def play(scene: str, *, real_time: bool = False, **settings: Any) -> dict[str, Any]:
    result = frames.play("living_scenes.gd", {"scene": scene, **settings}, real_time=real_time)
    if not result["holds"]:
        raise RuntimeError(f"the agents did not get along in the scene {scene} with {settings}")
    return result


def in_turns(rounds: int, *measures: Callable[[], Any]) -> list[np.ndarray]:
    results = [[measure() for measure in measures] for _ in range(rounds)]
    return [np.array(each) for each in zip(*results, strict=True)]


def links(rounds: int, share: float) -> Iterator[Row]:
    meshes = [pillared(max(round(side * share**0.5), 26)) for side in (106, 334)]
    counts = [f"{len(mesh._sizes):,} polygons" for mesh in meshes]
    for walkers, words in ((0, "nobody plans"), (20, "20 agents plan")):
        runs = (functools.partial(link_switch, mesh, walkers) for mesh in meshes)
        small, large = in_turns(rounds, *runs)
        for count, times in zip(counts, (small, large), strict=True):
            yield Row(f"a link is switched, {words}: three ticks on {count}", times, " ms")
        yield Row(f"a link is switched, {words}: large over small", large / small, "×", 1.5)


def lifts(rounds: int, share: float) -> Iterator[Row]:
    count = max(round(100 * share), 1)

    def tick(regions: bool, moves: bool) -> float:
        return float(np.median(play("lifts", count=count, regions=regions, moves=moves)["ms"]))

    for regions, kind in ((False, "lifts"), (True, "regions")):
        runs = (functools.partial(tick, regions, moves) for moves in (False, True))
        still, moving = in_turns(rounds, *runs)
        yield Row(f"{count} {kind} stand still: a tick", still, " ms")
        yield Row(f"{count} {kind} move: a tick", moving, " ms", 2)


def chunks(rounds: int, share: float) -> Iterator[Row]:
    def slowest(rocks: int, trimesh: bool) -> float:
        return float(max(play("chunks", real_time=True, rocks=rocks, trimesh=trimesh)["ms"]))

    rocks = max(round(20 * share), 1)
    kinds = {"height maps": (0, False), f"height maps with {rocks} rocks each": (rocks, False)}
    kinds |= {"trimeshes": (0, True)} if share == 1 else {}
    runs = in_turns(rounds, *(functools.partial(slowest, *kind) for kind in kinds.values()))
    for kind, times in zip(kinds, runs, strict=True):
        yield Row(f"three {kind} stream in, in real time: the slowest tick", times, " ms", 16)


def bodies(rounds: int, share: float) -> Iterator[Row]:
    count = max(round(20_000 * share), 100)

    def ticks(spatial: bool) -> tuple[float, float, float]:
        result = play("bodies", real_time=True, count=count, spatial=spatial)
        return float(np.median(result["ms"])), max(result["ms"]), max(result["after"])

    runs = in_turns(rounds, *(functools.partial(ticks, spatial) for spatial in (False, True)))
    for space, results in zip(("2D", "3D"), runs, strict=True):
        calm, slowest, after = results.T
        what = f"{count:,} static bodies, {space}"
        yield Row(f"{what}: a calm tick", calm, " ms")
        yield Row(f"{what}: the slowest after the first over a calm one", slowest / calm, "×", 10)
        yield Row(f"{what}: the slowest tick after one is freed", after, " ms")


# Each takes the number of rounds, and the share of the usual size.
PARTS = {"links": links, "godot-lifts": lifts, "godot-chunks": chunks, "godot-bodies": bodies}


def print_table(games: Games, parts: list[str]) -> None:
    """Measure and print these parts."""
    share = min(games.cache.usual / SIZES[-2], 1)
    rows = (row for part in parts if part in PARTS for row in PARTS[part](games.rounds, share))
    games.print_rows("Scenes that change", rows)
