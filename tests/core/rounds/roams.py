"""People who roam through a house.

stays_in  someone has never left the room where they began
strays    someone has stopped beyond the radius
idles     someone has hardly moved in the last third of the time
"""

import numpy as np

from tests.core.helpers import size
from tests.core.levels.level import Group, Layout
from tests.core.levels.shapes import scatter

from .grounds import cells

RADIUS = 15  # body widths, by default
WALK = 900  # body widths that the time is enough for


def layout(rng):
    size = rng.integers(2, 5), rng.integers(2, 4)
    ground = cells(rng, *size, rng.uniform(6, 10), rng.choice([0.3, 1, 3]), (1.4, 3), 0.3)
    center, half = rng.choice(ground.centers), ground.side / 2
    people = scatter(rng, rng.integers(1, 9), center - half + 1, center + half - 1, 1.15)
    room = center + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    return Layout(
        ground.bounds, ground.walls, [Group(people, ("roam", "avoid_agents"), lap=room)], 0
    )


def play(rng, level, world, spawned, step):
    room, width = level.groups[0].lap, level.body_width
    track = np.array([step() for _ in range(round(WALK * width / level.speed / level.dt))])
    sides = room[[1, 3]] - room[0]
    shares = (track - room[0]) @ sides.T / size(sides) ** 2
    second = round(0.5 / level.dt)
    stands = size(track[second:] - track[:-second]) < 1e-3 * width
    found = {
        "stays_in": not ((shares < 0) | (shares > 1)).any(axis=(0, 2)).all(),
        "strays": (size(track[second:] - track[0])[stands] > (RADIUS + 3) * width).any(),
        "idles": size(np.ptp(track[-len(track) // 3 :], axis=0)).min() < 3 * width,
    }
    return {name for name, is_found in found.items() if is_found}
