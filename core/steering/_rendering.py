"""Hands a world's poses to a game engine, straight into the buffers that it draws from."""

import numpy as np

from steering._simulation import poses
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
