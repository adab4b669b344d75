"""How long a level takes, over a bound that nobody could beat: its longest walk at top speed."""

import numpy as np

from tests.core.helpers import size

from .judge import allowed_distance
from .level import Role
from .simulation import EXIT_RANGE, build


def slowness(level, recording):
    """Return the time until the last walker has arrived, over the bound. None without any."""
    world, taken, bound = build(level)[0], 0, 0
    for group, own in level.columns():
        if group.role is not Role.WALKER or group.destination is None:
            continue
        near = (EXIT_RANGE if group.leaves else allowed_distance(group)) * level.body_width
        away = size(recording.positions[:, own] - group.destination) > near
        away |= ~recording.arrived[:, own] & recording.arrived[-1, own]
        taken = max(taken, np.flatnonzero(away.any(axis=1)).max(initial=0) * level.dt)
        goals = np.broadcast_to(group.destination, group.positions.shape)
        speeds = level.speed * np.ones(len(group)) * group.speeds
        walks = zip(group.positions, goals, level.radii[own], speeds, strict=True)
        for start, goal, radius, speed in walks:
            corners = world.find_route(start, goal, radius=radius)
            way = np.vstack([start, goal if corners is None else corners])
            bound = max(bound, (size(np.diff(way, axis=0)).sum() - near) / speed)
    return taken / bound if bound > 0 else None
