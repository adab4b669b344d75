"""Random 3D levels of boxes with gaps and ledges, in metres, and the search that judges them.

The search tries straight jumps between many points on the boxes' tops. It shares nothing with the
planner.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from tests.core.leaps.platforms import REACHABLE_SHARE, rectangle
from tests.core.leaps.side_judge import MARGIN, Limits

SPACING = 0.25  # of the points along the rim of a top
PAIRS = 400  # of points that are tried between two tops
MOMENTS = np.linspace(0, 1, 25)[1:-1]


@dataclass
class Box:
    center: tuple[float, float]
    size: tuple[float, float]
    angle: float
    bottom: float
    top: float

    @property
    def outline(self):
        return shapely.Polygon(rectangle(self.center, self.size, self.angle))


@dataclass
class Islands:
    """`start` and `goal` are (x, y, elevation)."""

    boxes: list
    limits: Limits
    shape: str = "capsule"
    uses_regions: bool = False
    start: tuple = ()
    goal: tuple = ()
    is_reachable: bool = True


def chasm(rng):
    """Pillars of different heights, with nothing between them."""
    return [
        Box(tuple(6 * np.array(cell) + rng.uniform(-0.6, 0.6, 2)), tuple(rng.uniform(2.2, 4.2, 2)),
            rng.uniform(-0.5, 0.5), -6, rng.uniform(0, 2.5))
        for cell in np.ndindex(4, 4)
        if rng.random() < 0.85
    ]  # fmt: skip


def yard(rng):
    """Crates, walls and floating slabs over a floor."""
    boxes = [Box((0, 0), (26, 26), 0, -1, 0)]
    for _ in range(22):
        center, kind = tuple(rng.uniform(-11, 11, 2)), rng.integers(5)
        size = (rng.uniform(4, 9), 0.3) if kind == 0 else tuple(rng.uniform(2, 4.5, 2))
        top = 5 if kind == 0 else rng.uniform(2.6, 4.2) if kind == 1 else rng.uniform(0.5, 3.2)
        boxes.append(Box(center, size, rng.uniform(0, np.pi), top - 0.3 if kind == 1 else 0, top))
    return boxes


def terraces(rng):
    """Ledges side by side, and holes."""
    return [
        Box(tuple(4.0 * np.array(cell)), (4, 4), 0, -6, 0.5 * rng.integers(0, 8))
        for cell in np.ndindex(5, 5)
        if rng.random() < 0.8
    ]


FAMILIES = {each.__name__: each for each in (chasm, yard, terraces)}


def floors_of(boxes, limits, inset):
    """Return each patch of a top on which the body stands `inset` from the rim, with its height."""
    floors = []
    for box in boxes:
        in_way = [o for o in boxes if o.top > box.top and o.bottom < box.top + limits.tall]
        walls = shapely.union_all([each.outline.buffer(limits.width, 2) for each in in_way])
        patches = shapely.get_parts(box.outline.buffer(-inset, 2).difference(walls))
        floors += [(patch, box.top) for patch in patches if patch.area > 0]
    return floors


def points_on(patch):
    rim = shapely.get_coordinates(shapely.segmentize(patch.boundary, SPACING))
    left, low, right, high = patch.bounds
    grid = np.mgrid[left:right:0.5, low:high:0.5].reshape(2, -1).T
    return np.vstack([rim, grid[shapely.contains_xy(patch, *grid.T)]])


def air_time(limits, rise):
    falls = limits.jump_height - rise
    is_possible = falls >= 0 and -rise <= limits.max_drop
    return (
        np.sqrt(2 / limits.gravity) * (limits.jump_height**0.5 + falls**0.5) if is_possible else -1
    )


def has_clear_jump(boxes, limits, starts, ends, height, rise, rng):
    """Return whether a full jump at a steady speed joins two of the points and hits nothing."""
    time = air_time(limits, rise)
    pairs = np.argwhere(np.linalg.norm(starts[:, None] - ends, axis=2) <= limits.speed * time)
    first, second = rng.permutation(pairs)[:PAIRS].T
    ways = starts[first, None] + (ends[second] - starts[first])[:, None] * MOMENTS[:, None]
    climb, times = np.sqrt(2 * limits.gravity * limits.jump_height), time * MOMENTS
    feet = height + climb * times - 0.5 * limits.gravity * times**2
    hits = np.zeros(len(ways), bool)
    for box in boxes:
        level = (feet < box.top) & (feet + limits.tall > box.bottom)
        local = (ways[:, level] - box.center) @ [1, 1j] * np.exp(-1j * box.angle)
        beyond = [
            np.maximum(abs(part) - size / 2, 0)
            for part, size in zip((local.real, local.imag), box.size, strict=True)
        ]
        hits |= (np.hypot(*beyond) < limits.width).any(axis=1)
    return not hits.all()


def is_on(floor, spot):
    return floor[1] == spot[2] and floor[0].intersects(shapely.Point(spot[:2]))


def reached_floors(boxes, limits, start, is_strict, rng):
    """A lenient body hangs over edges, and nothing is in the way of its jumps."""
    floors = floors_of(boxes, limits, 1.5 * limits.width if is_strict else -limits.width)
    floors = [each for each in floors if each[0].area > 0.3 or not is_strict]
    points = [points_on(patch) if is_strict else None for patch, _ in floors]
    reached = [index for index, floor in enumerate(floors) if is_on(floor, start)]
    for index in reached:
        patch, top = floors[index]
        for other, (beyond, height) in enumerate(floors):
            is_near = patch.distance(beyond) <= limits.speed * air_time(limits, height - top)
            if is_near and other not in reached:
                ends = points[index], points[other]
                if not is_strict or has_clear_jump(boxes, limits, *ends, top, height - top, rng):
                    reached.append(other)
    return [floors[index] for index in reached]


def make(family, seed):
    """Return a level whose goal is either within reach with a margin, or clearly out of reach."""
    rng = np.random.default_rng([seed, 10 + list(FAMILIES).index(family)])
    is_reachable = rng.random() < REACHABLE_SHARE
    while True:
        boxes, jump_height = FAMILIES[family](rng), rng.uniform(0.8, 2.2)
        sizes, gravity = (rng.uniform(0.3, 0.5), rng.uniform(1.2, 1.9)), rng.choice([9.8, 20.0])
        drop = rng.uniform(1, 3) * jump_height
        limits = Limits(*sizes, rng.uniform(4, 7), jump_height, drop, float(gravity))
        weak, strong = limits.scaled(1 - MARGIN), limits.scaled(1 + MARGIN)
        spots = [
            (*patch.point_on_surface().coords[0], top)
            for patch, top in floors_of(boxes, limits.scaled(0.6), 2 * limits.width)
        ]
        start = spots[rng.integers(len(spots))]
        reached = reached_floors(boxes, weak if is_reachable else strong, start, is_reachable, rng)
        far = [spot for spot in spots if np.hypot(spot[0] - start[0], spot[1] - start[1]) > 6]
        goals = [spot for spot in far if is_reachable == any(is_on(each, spot) for each in reached)]
        if goals:
            goal, shape = goals[rng.integers(len(goals))], str(rng.choice(["capsule", "cylinder"]))
            return Islands(boxes, limits, shape, rng.random() < 0.3, start, goal, is_reachable)
