"""Hands a world's poses to a game engine, straight into the buffers that it draws from.

It also tells the engine's debug overlay why agents wait, and where their meshes end.
"""

from types import ModuleType
from typing import Any

import numpy as np

from steering import _checks
from steering._math.spaces import in_air
from steering._math.vectors import xs, ys
from steering._simulation import explain, gaits, placing, poses
from steering._simulation.explain import Activity
from steering._spatial.ground import NO_POLYGON
from steering._storage import behavior_lists
from steering.agents import Agents
from steering.behaviors import SideView
from steering.world import World


def _spaces(world: World, module: ModuleType) -> list[tuple[Any, np.ndarray, np.ndarray | None]]:
    """Return the build of a compiled module, the rows and who is at home, for each space."""
    store = world._state
    if not store.air:
        return [(module, store.agents, None)]
    ground = module, store.agents, ~store.air.flying
    return [ground, (in_air(module.__name__), store.air.agents, store.air.flying)]


def write_poses(world: World, ids: np.ndarray, buffer: np.ndarray, moved: np.ndarray) -> int:
    """See `poses.write_poses`."""
    count = 0
    for build, agents, at_home in _spaces(world, poses):
        count = build.write_poses(agents, at_home, ids, buffer, moved, count)
    return count


def write_instances(
    world: World,
    ids: np.ndarray,
    colors: np.ndarray,
    custom: np.ndarray | None,
    view: np.ndarray,
    spatial: bool,
    turn: bool,
    buffer: np.ndarray,
) -> np.ndarray:
    """See `poses.write_instances`. It uses the world's threads.

    Returns the two level corners of the positions' bounds, and the least and greatest height.
    """
    bounds = [
        build.write_instances(
            *rows, ids, colors, custom, view, spatial, turn, buffer, world._workers
        )
        for build, *rows in _spaces(world, poses)
    ]
    least, most = np.min(bounds, axis=0)[0], np.max(bounds, axis=0)[1]
    if least[0] > most[0]:
        return np.array([view[2], view[2], (0, 0)], np.float32)
    return np.array([least[:2], most[:2], (least[2], most[2])], np.float32)


def follow_gaits(
    world: World,
    ids: np.ndarray,
    shown: np.ndarray,
    averages: np.ndarray,
    dt: float,
    stride_length: float,
    only_x: bool,
) -> None:
    """See `gaits.follow_gaits`. It uses the world's threads."""
    dt = _checks.number("dt", dt, 0, 1e9)
    stride_length = _checks.number("stride_length", stride_length, 1e-9, 1e300)
    for build, *rows in _spaces(world, gaits):
        build.follow_gaits(*rows, ids, shown, averages, dt, stride_length, only_x, world._workers)


def floors(
    world: World, spots: np.ndarray, navigation_map: int, reach: float, height: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """See `placing.find_floors`."""
    checked = np.ascontiguousarray(_checks.spots("points", spots), np.float64)
    sizes = _checks.number("reach", reach, 0, 1e300), _checks.number("height", height)
    rises, gaps, level = placing.find_floors(
        world._state.regions.joined(), checked, navigation_map, *sizes
    )
    return rises, gaps, level.astype(np.int32)


def link_ends(world: World) -> dict[int, list[list[float]]]:
    """Return where each connected link meets the mesh, by its id."""
    links = world._state.regions.joined().links
    points, heights = links["ends"]["point"], links["ends"]["height"]
    ends = np.stack([xs(points), ys(points), heights], axis=2)
    return dict(zip(links["id"].tolist(), ends.tolist(), strict=True))


def borders_near(agents: Agents, distance: float) -> np.ndarray:
    """Return both ends, with elevations, of each border of their meshes near some agents."""
    agents = agents[agents.on_mesh]
    if not len(agents):
        return np.zeros((0, 3))
    mesh = agents._store.regions.joined()
    maps = np.repeat(mesh.polygons["navigation_map"], mesh.polygons["count"])
    chosen = np.flatnonzero(
        (mesh.sides["index"] == NO_POLYGON) & np.isin(maps, agents.navigation_map)
    )
    points = np.stack([mesh.sides[end][chosen] for end in ("a", "b")], axis=1)
    heights = np.stack([mesh.sides[end][chosen] for end in ("bottom", "top")], axis=1)
    ends = np.stack([xs(points), ys(points), heights], axis=2)
    spots = np.column_stack([agents.position, agents.elevation])
    near = (ends.max(axis=1) >= spots.min(axis=0) - distance) & (
        ends.min(axis=1) <= spots.max(axis=0) + distance
    )
    return np.asarray(ends[near.all(axis=1)].reshape(-1, 3))


def activities(agents: Agents) -> list[tuple[Activity, Agents | None]]:
    """Return what each agent is doing, and the one that it waits for."""
    store = agents._store
    return [
        (
            activity,
            None if slot == explain.NOBODY else Agents(store, store.ids_of(np.array([slot]))),
        )
        for activity, slot in explain.activities(store, agents._live())
    ]


def bar_ways(agents: Agents, sides: np.ndarray) -> None:
    """Tell side-view walkers of a wall or a ledge that only the game engine knows of."""
    for slot, side in zip(agents._live().tolist(), sides.tolist(), strict=True):
        for table, row in behavior_lists.rows_of(agents._store, slot):
            if issubclass(table.kind, SideView) and not table.flies:
                table.array["barred"][row] = 1 if side > 0 else -1
