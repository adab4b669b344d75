"""Boats, which are cars that cannot reverse, meet in a channel that is too narrow to turn in.

aground  a boat has not passed all those that came toward it, in three times the time that it needs
adrift   all have passed, but one does not come to its berth
"""

import numpy as np

from steering.behaviors import Car
from tests.core.helpers import size
from tests.core.levels.families import RTS_UNIT

from .runs import family

SPARE_SECONDS = 10
TRIPS = 3
PIECES = [0.5, 1, 2]  # body widths of bank between two corners


def middle_line(rng, half, tightest):
    """Return points along a river that is straight or has up to three bends, and its headings."""
    piece = rng.choice(PIECES)
    along = np.arange(-half, half + piece, piece)
    curvature = np.zeros(len(along))
    for middle in rng.uniform(-half / 2, half / 2, rng.integers(4)):
        radius, angle = tightest * rng.uniform(1, 2.5), rng.uniform(0.2, 1.0)
        curvature[np.abs(along - middle) < radius * angle / 2] = rng.choice([-1, 1]) / radius
    headings = np.exp(1j * piece * curvature.cumsum())
    return along, piece * headings.cumsum(), headings


def pairs(points):
    return np.column_stack([points.real, points.imag])


@family
def rivers(rng, stage):
    width, turning_radius = rng.uniform(3, 7), rng.uniform(1.5, 4)
    counts, spacing, apart = rng.integers(1, 6, 2), rng.uniform(2.2, 4), rng.uniform(7, 14)
    trip = 2 * apart + spacing * counts.max() + 3 * turning_radius
    along, middle, headings = middle_line(rng, trip + 4, 2 * turning_radius + width / 2)
    banks = [middle + side * 0.5j * width * headings for side in (1, -1)]
    stage.build(pairs(np.r_[banks[0], banks[1][::-1]]))

    def afloat(marks, sides):
        heading = np.interp(marks, along, headings)
        return pairs(np.interp(marks, along, middle) + 1j * sides * heading), heading

    ways = np.repeat([1, -1], counts)
    marks = -ways * (apart + spacing * np.concatenate([np.arange(count) for count in counts]))
    sides = rng.uniform(-1, 1, len(ways)) * rng.uniform(0.3, width / 2 - 0.9)
    (starts, heading), (berths, _) = afloat(marks, sides), afloat(marks + ways * trip, sides)
    hull = Car(turning_radius=turning_radius * stage.width, can_reverse=False)
    facing = pairs(heading * ways) @ stage.rotation
    boats = stage.spawn(starts, [*RTS_UNIT, hull], berths, facing=facing)

    def have_passed():
        reached = along[size(stage.at(boats)[:, None] - pairs(middle)).argmin(axis=1)]
        return reached[ways > 0].min() > reached[ways < 0].max() + 2 * max(PIECES)

    needed = trip / stage.pace
    deadline = SPARE_SECONDS + TRIPS * needed
    taken = stage.play(deadline, until=lambda: boats.arrived.all())
    stage.check(have_passed(), "aground")
    stage.check(not have_passed() or size(stage.at(boats) - berths).max() < 1, "adrift")
    return taken / needed
