"""Random platformer levels, in pixels with y down."""

from dataclasses import dataclass, field

import numpy as np

from tests.core.leaps.side_judge import Limits, reachable_spots

TILE = 32
EMPTY, FULL, RISING, FALLING, ONE_WAY = range(5)
OUTLINES = {
    FULL: [(0, 0), (1, 0), (1, 1), (0, 1)],
    RISING: [(0, 1), (1, 0), (1, 1)],
    FALLING: [(0, 0), (1, 1), (0, 1)],
    ONE_WAY: [(0, 0), (1, 0), (1, 0.25), (0, 0.25)],
}
REACHABLE_SHARE = 0.75


@dataclass
class Platforms:
    """`start` and `goal` are where feet are. With `cells`, the shapes are those of its tiles."""

    size: tuple[int, int]
    solids: list = field(default_factory=list)
    one_ways: list = field(default_factory=list)
    cells: np.ndarray | None = None
    limits: Limits | None = None
    shape: str = "box"
    origin_at_feet: bool = False
    start: tuple[float, float] = (0, 0)
    goal: tuple[float, float] = (0, 0)
    is_reachable: bool = True


def tiled(cells):
    cells[:, [0, -1]] = cells[[0, -1]] = FULL
    level = Platforms((TILE * cells.shape[1], TILE * cells.shape[0]), cells=cells)
    for (row, column), kind in np.ndenumerate(cells):
        if kind:
            shapes = level.one_ways if kind == ONE_WAY else level.solids
            shapes.append(TILE * (np.array(OUTLINES[kind], float) + (column, row)))
    return level


def scatter_platforms(cells, rng, count, kinds):
    rows, columns = cells.shape
    for _ in range(count):
        row, column, width = (
            rng.integers(3, rows - 3),
            rng.integers(1, columns - 3),
            rng.integers(1, 7),
        )
        if not cells[row - 1 : row + 2, column : column + width].any():
            cells[row, column : column + width] = rng.choice(kinds)


def hills(rng):
    """Rolling ground with slopes, steps and pits, and platforms above it."""
    cells, top, column = np.zeros((20, 50), int), 14, 1
    while column < 49:
        what, width = rng.integers(5), rng.integers(1, 5)
        if what < 2:
            for _ in range(min(width, 49 - column)):
                rises = top > 9 and (what == 0 or top > 16)
                cells[top + (not rises) :, column] = FULL
                cells[top - rises, column] = RISING if rises else FALLING
                top, column = top + (-1 if rises else 1), column + 1
        elif what == 2:
            column += width
        elif what == 3:
            top = int(np.clip(top + rng.integers(-3, 4), 9, 17))
        width = rng.integers(2, 5)
        cells[top:, column : column + width] = FULL
        column += width
    scatter_platforms(cells, rng, 45, [FULL, ONE_WAY])
    return tiled(cells)


def caves(rng):
    """Tunnels with low ceilings, and shafts with ledges."""
    cells, at = np.full((22, 40), FULL), np.array([11, 20])
    for turn in range(34):
        is_shaft, length = turn % 2, rng.integers(2, 5) if turn % 2 else rng.integers(3, 11)
        after = np.clip(
            at + rng.choice([-1, 1]) * length * np.array([is_shaft, 1 - is_shaft]), 4, (20, 36)
        )
        (top, left), (bottom, right) = np.minimum(at, after), np.maximum(at, after)
        cells[top - rng.integers(1, 4) : bottom + 1, left : right + rng.integers(2, 4)] = EMPTY
        at = after
    scatter_platforms(cells, rng, 60, [FULL, ONE_WAY])
    return tiled(cells)


def towers(rng):
    """Storeys with a few holes, so that the way up often begins by leading away."""
    cells, row = np.zeros((30, 24), int), 29
    while (row := row - rng.integers(3, 5)) > 2:
        cells[row] = FULL
        for _ in range(rng.integers(1, 3)):
            column = rng.integers(1, 20)
            cells[row, column : column + rng.integers(2, 5)] = rng.choice([EMPTY, EMPTY, ONE_WAY])
            if rng.random() < 0.7:
                step = column + rng.integers(-1, 3)
                cells[row + 2, step : step + rng.integers(1, 3)] = rng.choice([FULL, ONE_WAY])
    return tiled(cells)


def rectangle(center, size, angle=0.0):
    corners = (np.array(OUTLINES[FULL]) - 0.5) * size @ [1, 1j] * np.exp(1j * angle)
    return np.column_stack([corners.real, corners.imag]) + center


def planks(rng):
    """Bodies that follow no grid. Some are tilted, and some overlap."""
    level = Platforms((1400, 700))
    level.solids = [rectangle((700, 690), (1400, 20))]
    level.solids += [rectangle((x, 350), (20, 700)) for x in (10, 1390)]
    for _ in range(30):
        center = rng.uniform((60, 160), (1340, 680))
        size = rng.uniform((40, 10), (200, 40))
        kind = rng.integers(4)
        angle = rng.uniform(-0.6, 0.6) if kind == 0 else 0.0
        (level.one_ways if kind == 1 else level.solids).append(rectangle(center, size, angle))
    return level


FAMILIES = {each.__name__: each for each in (hills, caves, towers, planks)}


def make(family, seed, shapes=("box", "capsule", "circle")):
    """Return a level whose goal is either within reach with a margin, or clearly out of reach."""
    rng = np.random.default_rng([seed, list(FAMILIES).index(family)])
    is_reachable = rng.random() < REACHABLE_SHARE
    while True:
        level = FAMILIES[family](rng)
        level.shape = str(rng.choice(shapes))
        width = int(rng.integers(8, 14))
        tall = 2 * width + (0 if level.shape == "circle" else int(rng.integers(2, 24)))
        jump_height = rng.uniform(70, 150)
        drop = rng.uniform(1, 3) * jump_height
        speed, gravity = rng.uniform(150, 320), rng.choice([980.0, 1400.0, 2100.0])
        level.limits = Limits(width, tall, speed, jump_height, drop, float(gravity))
        level.origin_at_feet, level.is_reachable = rng.random() < 0.5, is_reachable
        level.start, sure, hopeless = reachable_spots(level, rng)
        spots = sure if is_reachable else hopeless
        spots = spots[np.hypot(*(spots - level.start).T) > 6 * TILE]
        if len(spots):
            level.goal = tuple(rng.choice(spots).tolist())
            return level
