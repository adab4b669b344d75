"""Crowds cross a chasm by links. These levels are always on a mesh.

jam      someone is not across and arrived by the deadline
slow     the crowd takes much longer than the links together need
overlap  two agents overlap
"""

import numpy as np
import shapely

from tests.core.helpers import box
from tests.core.meshes import triangulated

from .runs import family

UNIT = ("navigate", "avoid_agents", "settle")
BANK = 40  # body widths from the chasm to the rim, and twice that along it
HEADWAY = 2.2  # body widths that an agent walks while a lone link passes one
SLOW = 1.5  # times the lower bound


def build_chasm(rng, stage):
    """Add two banks, and return half the width between them."""
    half = rng.uniform(1, 4)
    stage.bounds = box((0, 0), 2 * BANK, BANK)
    stage.shapes.append(box((0, 0), 2 * half, BANK))
    for side in (-1, 1):
        bank = box((side * (BANK + half) / 2, 0), BANK - half, BANK)
        stage.world.add_navigation_mesh(triangulated(shapely.Polygon(stage.placed(bank))))
    return half


def block(rng, count, center):
    columns = int(np.ceil(np.sqrt(count)))
    spots = 1.3 * np.column_stack(np.divmod(np.arange(count), columns))
    return spots - spots.mean(axis=0) + center + rng.uniform(-0.1, 0.1, spots.shape)


def soonest_across(spots, links):
    """Return a way that the last agent walks at least, if each link passes one in a HEADWAY."""
    walks = np.linalg.norm(spots[:, None] - links[:, 0], axis=-1).min(axis=0)
    spans = np.linalg.norm(links[:, 1] - links[:, 0], axis=-1)
    turns = walks + spans + HEADWAY * np.arange(len(spots))[:, None]
    return np.sort(turns, axis=None)[len(spots) - 1]


def are_across(stage, crowd, side):
    return (side * stage.at(crowd)[:, 0] > 0).all() and not crowd.link.any()


@family
def several_links(rng, stage):
    """A crowd has two to four links side by side. Returns its time over what those can pass."""
    half, count = build_chasm(rng, stage), rng.integers(2, 5)
    rows = np.cumsum(rng.uniform(2.5, 8, count))
    links = np.array([[(-half - 0.3, y), (half + 0.3, y)] for y in rows - rows.mean()])
    for ends in links:
        stage.world.add_link(*stage.placed(ends), both_ways=bool(rng.integers(2)))
    spots = block(rng, rng.integers(20, 60), rng.uniform((-25, -8), (-11, 8)))
    crowd = stage.spawn(spots, UNIT, rng.uniform((18, -10), (30, 10)))
    least = soonest_across(spots, links) / stage.pace
    taken = stage.play(5 * least, lambda: are_across(stage, crowd, 1))
    stage.check(taken < SLOW * least + 1, "slow")
    stage.play(10 + 2 * BANK / stage.pace, lambda: crowd.arrived.all())
    stage.check(are_across(stage, crowd, 1) and crowd.arrived.all(), "jam")
    return taken / least


@family
def meeting_links(rng, stage):
    """Two groups each have a link of their own. The links' ends nearly meet, or they cross."""
    half, near = build_chasm(rng, stage), rng.uniform(-0.9, 0.9, 2)
    far = rng.choice([-1, 1]) * rng.uniform(2, 6)
    other = [near, (near[0], far), (far, near[1]), (far, -far)][rng.integers(4)]
    groups, sides = [], (1, rng.choice([-1, 1]))
    for layer, rows, side in zip((1, 2), ((0, 0), other), sides, strict=True):
        ends = np.column_stack([(-half - 0.3, half + 0.3), rows])[::side]
        stage.world.add_link(*stage.placed(ends), both_ways=False, navigation_layers=2 * layer)
        y = 5 * (3 - 2 * layer)
        spots = block(rng, rng.integers(3, 13), (-side * rng.uniform(9, 12), y))
        groups.append(stage.spawn(spots, UNIT, (side * 22, y)))
        groups[-1].navigation_layers = 1 + 2 * layer
    everyone = stage.world.agents()
    way = 3 * BANK + len(everyone) * (2 * HEADWAY + 2 * half)
    stage.play(10 + way / stage.pace, lambda: everyone.arrived.all())
    across = all(are_across(stage, *each) for each in zip(groups, sides, strict=True))
    stage.check(across and everyone.arrived.all(), "jam")
