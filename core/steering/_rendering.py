"""Hands a world's poses to a game engine, straight into the buffers that it draws from.

It also tells the engine's debug overlay why agents wait.
"""

import numpy as np

from steering._simulation import explain, poses
from steering._simulation.explain import Activity
from steering.agents import Agents
from steering.world import World


def write_poses(world: World, ids: np.ndarray, buffer: np.ndarray, moved: np.ndarray) -> int:
    """See `poses.write_poses`."""
    return poses.write_poses(world._state.agents, ids, buffer, moved)


def write_instances(
    world: World,
    ids: np.ndarray,
    colors: np.ndarray,
    view: np.ndarray,
    spatial: bool,
    turn: bool,
    buffer: np.ndarray,
) -> np.ndarray:
    """See `poses.write_instances`. It uses the world's threads."""
    agents, threads = world._state.agents, world._workers
    return poses.write_instances(agents, ids, colors, view, spatial, turn, buffer, threads)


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
