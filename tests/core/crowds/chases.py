"""A coward is chased round an empty room by someone whom it outruns by 40% or more.

caught   the two touch
scrapes  the coward is at a wall for a noticeable share of the time
"""

import numpy as np
import shapely

from steering import behaviors as b
from tests.core.helpers import box, size

from .runs import family

CHASE = 300  # body widths that the coward could run
CAUGHT = 1.17  # body widths between the two
SCRAPING = 0.02


def make_room(rng):
    """Return an oblong, a round room, a polygon or an L, at least ten bodies wide."""
    kind, width = rng.integers(4), rng.choice([rng.uniform(10, 14), rng.uniform(14, 35)])
    if kind == 0:
        return box((0, 0), width * rng.uniform(1, 2.5), width)
    if kind == 3:
        x, y = width * rng.uniform(1.4, 2.2, 2)
        return np.array([(0, 0), (x, 0), (x, width), (width, width), (width, y), (0, y)])
    count = 32 if kind == 1 else rng.integers(3, 8)
    angles = (np.arange(count) + rng.uniform(-0.15, 0.15, count)) * 2 * np.pi / count
    corners = np.column_stack([rng.uniform(1, 1.5) * np.cos(angles), np.sin(angles)])
    return corners * 0.6 * width / shapely.Polygon(corners).exterior.distance(shapely.Point(0, 0))


def starts_in(rng, room):
    """Return two places that are apart, of which the coward's is not already cornered."""
    inner = shapely.Polygon(room).buffer(-3)
    while True:
        spots = rng.uniform(room.min(axis=0), room.max(axis=0), (2, 2))
        if inner.contains(shapely.MultiPoint(spots)) and size(spots[0] - spots[1]) > 4:
            return spots


@family
def coward(rng, stage):
    room = make_room(rng)
    stage.build(room)
    first, second = starts_in(rng, room)
    panic = rng.choice([0, 0, rng.uniform(8, 14)]) * stage.width
    flight = [b.Flee, b.Evade][rng.integers(2)](panic_distance=panic)
    prey = stage.spawn([first], [flight, rng.choice(["containment", "fuzzy_containment"])])
    lead = rng.choice([1.4, rng.uniform(1.4, 2)])
    hunter = stage.spawn([second], [rng.choice(["navigate", "seek", "pursue"])], speeds=1 / lead)
    prey.target, hunter.target = hunter, prey

    def is_caught():
        return size(prey.position - hunter.position)[0] < CAUGHT * stage.width

    stage.play(CHASE / stage.pace, is_caught)
    stage.check(not is_caught(), "caught")
    track = shapely.points([points[0] for _, points, _ in stage.frames])
    gaps = shapely.distance(shapely.Polygon(room).exterior, track)
    stage.check((gaps < 0.53).mean() < SCRAPING or is_caught(), "scrapes")
