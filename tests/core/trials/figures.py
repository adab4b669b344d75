"""Measures trajectories from outside, with no help from the code that made them.

overlap         deepest overlap of two agents, as a share of their summed radii
wall_depth      deepest dent into a wall, in radii
wall_crossings  centres that went through a wall
overspeed       longest step, over max_speed x dt
jitter          reversals of direction per agent and second
arrived_by      when the last agent first came within two radii of its target
at_rest_by      from when everyone stays under 2% of top speed
spread          farthest final distance from the target, over the root of the summed squared radii
passed, flow    share that crossed the gate; agents per unit of width and second, middle 80%
roaming         smallest extent of any agent's travel in 5 s, in radii
wall_time       share of the time spent touching a wall

Overlap and jitter are not counted in the first `grace` seconds.
"""

from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

ALWAYS = {"overlap": 0.1, "wall_depth": 0.1, "wall_crossings": 0, "overspeed": 1.5, "jitter": 0.5}
AT_LEAST = {"flow", "roaming", "passed"}


def judge(scene, positions, limits):
    """Return the figures that have a limit as one line, and the names of those that miss it."""
    figures, words, missed = measure(scene, positions, limits), [], []
    for key, limit in (ALWAYS | limits).items():
        if key not in ("gate", "grace"):
            holds = figures[key] >= limit if key in AT_LEAST else figures[key] <= limit
            shown = "" if key in ALWAYS else f"/{limit:.3g}"
            words.append(f"{key} {figures[key]:.3g}{shown if holds else f' (MISS {limit:.3g})'}")
            missed += [] if holds else [key]
    return ", ".join(words), missed


def measure(scene, positions, limits):
    """Return the figures of a run, whose positions have the shape (ticks + 1, agents, 2)."""
    assert np.isfinite(positions).all()
    dt, track = scene["world"]["dt"], _complex(positions)
    radius = _per_agent(scene, lambda group: group["radius"])
    steps = np.diff(track, axis=0)
    pace = abs(steps) / (_per_agent(scene, lambda group: group["max_speed"]) * dt)
    grace = round(limits.get("grace", 0) / dt)
    reverses = ((steps[1:] * steps[:-1].conj()).real < 0) & (np.minimum(pace[1:], pace[:-1]) > 0.05)
    restless = np.flatnonzero((pace >= 0.02).any(axis=1)).max(initial=-1) + 1
    figures = {
        "overlap": _overlap(track[grace:], radius),
        "overspeed": pace.max(),
        "jitter": reverses[grace:].mean() / dt,
        "at_rest_by": restless * dt if restless < len(pace) else np.inf,
        **_walls(track, radius, _edges(scene)),
    }
    goal = _per_agent(scene, lambda g: _complex(g.get("targets", g.get("target", [np.nan] * 2))))
    if (bound := ~np.isnan(goal)).any():
        away = abs(track[:, bound] - goal[bound])
        near = away <= 2 * radius[bound]
        figures["arrived_by"] = near.argmax(0).max() * dt if near.any(0).all() else np.inf
        figures["spread"] = away[-1].max() / np.linalg.norm(radius[bound])
    if "gate" in limits:
        figures |= _gate(track, *_complex(limits["gate"]), dt)
    if "roaming" in limits:
        window = round(5 / dt)
        starts = range(0, len(track) - window, window // 5)
        boxes = [np.ptp(positions[start : start + window], axis=0) for start in starts]
        figures["roaming"] = (abs(_complex(boxes)) / radius).min()
    return figures


def _complex(pairs):
    return np.array(pairs, float, order="C").view(complex)[..., 0]


def _tree(points):
    return cKDTree(points.reshape(-1, 1).view(float), balanced_tree=False, compact_nodes=False)


def _per_agent(scene, value_of):
    groups = scene["agents"]
    return np.concatenate([np.broadcast_to(value_of(g), len(g["positions"])) for g in groups])


def _edges(scene):
    edges = []
    for obstacle in scene.get("obstacles", []):
        line = _complex(obstacle.get("polyline") or obstacle["polygon"] + obstacle["polygon"][:1])
        edges += pairwise(line)
    if grid := scene.get("grid"):
        free = np.pad([[tile == "." for tile in row] for row in grid["rows"]], 1)
        sides = {1j: free[1:-1, 1:] != free[1:-1, :-1], 1: free[1:, 1:-1] != free[:-1, 1:-1]}
        for along, present in sides.items():
            y, x = np.nonzero(present)
            corners = complex(*grid["origin"]) + grid["cell"] * (x + 1j * y)
            edges += zip(corners, corners + grid["cell"] * along, strict=True)
    return edges


def _crosses(start, end, a, b):
    def left_of(point, origin, tip):
        return (np.conj(tip - origin) * (point - origin)).imag

    changes_side = (left_of(start, a, b) > 0) != (left_of(end, a, b) > 0)
    return changes_side & (left_of(a, start, end) * left_of(b, start, end) <= 0)


def _overlap(track, radius):
    worst = 0.0
    moved = np.append(True, (track[1:] != track[:-1]).any(axis=1))
    for frame in track[moved]:
        i, j = _tree(frame).query_pairs(2 * radius.max(), output_type="ndarray").T
        worst = (1 - abs(frame[i] - frame[j]) / (radius[i] + radius[j])).max(initial=worst)
    return worst


def _walls(track, radius, edges):
    start, end, radii = track[:-1].ravel(), track[1:].ravel(), np.tile(radius, len(track) - 1)
    reach = 1.05 * radius.max() + abs(end - start).max()
    tree = _tree(end) if len(edges) > 20 else None
    depth, crossings, touching = 0.0, 0, np.zeros(len(end), bool)
    for a, b in edges:
        middle, near = (a + b) / 2, slice(None)
        if tree:
            near = tree.query_ball_point((middle.real, middle.imag), abs(b - a) / 2 + reach)
        local = (end[near] - a) / (b - a)
        gap = abs(local - local.real.clip(0, 1)) * abs(b - a) / radii[near]
        depth = (1 - gap).max(initial=depth)
        touching[near] |= gap < 1.05
        close = gap * radii[near] < reach
        crossings += _crosses(start[near][close], end[near][close], a, b).sum()
    return {"wall_depth": depth, "wall_crossings": crossings, "wall_time": touching.mean()}


def _gate(track, a, b, dt):
    through = _crosses(track[:-1], track[1:], a, b)
    times = np.sort(through.argmax(0)[through.sum(0) % 2 == 1]) * dt
    middle = times[len(times) // 10 : len(times) - len(times) // 10]
    span = np.ptp(middle) if len(middle) > 2 else 0
    flow = (len(middle) - 1) / span / abs(b - a) if span else 0
    return {"passed": len(times) / track.shape[1], "flow": flow}
