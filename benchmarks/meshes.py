"""One crowd that follows routes on a mesh, run by us and by each peer.

All stand still, get their orders at once, and walk for ten seconds. Planning is part of the time.
Where they end is judged too, because standing still or walking through each other is cheap.
"""

import functools
import statistics
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from benchmarks import frames, markdown, timing, workloads
from benchmarks.peers import detour
from benchmarks.result_cache import ResultCache
from benchmarks.workloads import DT, Crowd, Points

TICKS = 600
MOST_ROUNDS = 2
AT_GOAL = 4.0  # metres; those who share a goal fill about three
OVERLAP = 0.8  # of the distance at which a body touches another, or a box

Walk = dict[str, Any]  # each tick's `ms`, the agents' `ends`, and the number of `polygons`


def print_table(cache: ResultCache, rounds: int) -> None:
    """Measure and print the smallest size."""
    count = cache.sizes[0]
    crowd = workloads.mesh(count)
    behaviors = {kind: crowd.behaviors[kind] for kind in ("navigate", "avoid_agents")}
    crowd = replace(crowd, behaviors=behaviors, velocities=0 * crowd.velocities)
    runs: dict[str, Callable[[], Walk]] = {
        "the core, one thread": functools.partial(_in_core, crowd)
    }
    if "detour" in cache.peers and (reason := detour.obstacle()):
        print(f"\nDetourCrowd is skipped: {reason}.")
    elif "detour" in cache.peers:
        name = f"DetourCrowd (recast-navigation {detour.VERSION}, WebAssembly), one thread"
        runs[name] = functools.partial(detour.walk, _description(crowd))
    for nodes in ["SteeringAgent3D", *["NavigationAgent3D"] * ("navigation" in cache.peers)]:
        description = _description(crowd) | {"nodes": nodes}
        runs[f"{nodes}, a whole frame"] = functools.partial(frames.play, "meshes.gd", description)
    walks = [[run() for run in runs.values()] for _ in range(min(rounds, MOST_ROUNDS))]
    best = (min(each, key=lambda walk: sum(walk["ms"])) for each in zip(*walks, strict=True))
    columns = [
        "Run by",
        "Polygons",
        "Mean ms",
        "Slowest ms",
        "Made progress",
        "Overlap",
        "In a box",
    ]
    title = f"{count:,} agents on a mesh, for {TICKS * DT:g} s from their orders"
    markdown.table(title, columns, map(functools.partial(_row, crowd), runs, best))


def _row(crowd: Crowd, name: str, walk: Walk) -> list[str]:
    times = statistics.fmean(walk["ms"]), max(walk["ms"])
    counts = judge(crowd, np.array(walk["ends"]))
    return [
        name,
        f"{walk['polygons']:,}",
        *map(markdown.number, times),
        *map("{:,}".format, counts),
    ]


def judge(crowd: Crowd, ends: Points) -> tuple[int, int, int]:
    """Count the agents that made progress, those in another's body, and those in a box.

    Progress is to be at the goal, or nearer to it by half of what top speed allows.
    """
    radius, reach = crowd.properties["radius"], crowd.properties["max_speed"] * TICKS * DT
    assert crowd.targets is not None
    before, after = (np.linalg.norm(at - crowd.targets, axis=1) for at in (crowd.positions, ends))
    progress = (after < AT_GOAL) | (after < before - reach / 2)
    overlap = cKDTree(ends).query(ends, 2)[0][:, 1] < OVERLAP * 2 * radius
    boxes = np.array(workloads.level(len(ends)).boxes)
    outside = np.maximum(boxes.min(axis=1) - ends[:, None], ends[:, None] - boxes.max(axis=1))
    in_box = np.linalg.norm(outside.clip(0), axis=2).min(axis=1) < OVERLAP * radius
    return int(progress.sum()), int(overlap.sum()), int(in_box.sum())


def _in_core(crowd: Crowd) -> Walk:
    assert crowd.ground is not None
    world, agents = replace(crowd, targets=None).start(threads=1)
    for _ in range(timing.WARM_UP):
        world.step(DT)

    def tick() -> None:
        if world.ticks == timing.WARM_UP:
            agents.target = crowd.targets
        world.step(DT)

    times = timing.each_tick(tick, TICKS, np.inf)
    return {"ms": times, "ends": agents.position, "polygons": len(crowd.ground.polygons)}


def _description(crowd: Crowd) -> dict[str, Any]:
    assert crowd.ground is not None and crowd.targets is not None
    return {
        "dt": DT,
        "warm_up": timing.WARM_UP,
        "ticks": TICKS,
        "vertices": crowd.ground.vertices.tolist(),
        "polygons": crowd.ground.polygons,
        "positions": crowd.positions.tolist(),
        "targets": crowd.targets.tolist(),
        "properties": crowd.properties,
        "avoidance": crowd.behaviors["avoid_agents"],
    }
