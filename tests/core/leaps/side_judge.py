"""Finds where a platformer's body can get to, by trying every move on a fine grid of positions.

It shares nothing with the planner. The body may steer freely in the air. A row of the grid is the
bits of one number.
"""

from typing import NamedTuple

import numpy as np
import shapely

CELL = 2  # pixels
MARGIN = 0.15  # by which the body is weaker and larger for a sure way, and the reverse for none
APEXES = np.linspace(0, 1, 21)  # shares of the jump's height


class Limits(NamedTuple):
    width: float  # half of it
    tall: float
    speed: float
    jump_height: float
    max_drop: float
    gravity: float

    def scaled(self, gain):
        sizes = self.width / gain, self.tall / gain
        return Limits(
            *sizes, self.speed * gain, self.jump_height * gain, self.max_drop * gain, self.gravity
        )


def raster(shapes, size):
    grid = np.zeros((size[1] // CELL + 1, size[0] // CELL), bool)
    for corners in shapes:
        left, top = np.maximum(corners.min(axis=0) // CELL, 0).astype(int)
        right, bottom = (corners.max(axis=0) // CELL + 1).astype(int)
        part = grid[top:bottom, left:right]
        rows, columns = np.indices(part.shape)
        x, y = (columns + left + 0.5) * CELL, (rows + top + 0.4) * CELL
        part |= shapely.contains_xy(shapely.Polygon(corners), x, y)
    return grid


def any_within(grid, up, down, aside):
    """Return whether a box round each cell has one that is set."""
    sums = np.pad(grid, ((up + 1, down), (aside + 1, aside))).cumsum(0).cumsum(1)
    tall, wide = up + down + 1, 2 * aside + 1
    return sums[tall:, wide:] - sums[:-tall, wide:] - sums[tall:, :-wide] + sums[:-tall, :-wide] > 0


def as_bits(grid):
    return [int.from_bytes(np.packbits(row, bitorder="little").tobytes(), "little") for row in grid]


class Search:
    """A position is the cell just above the middle of the feet."""

    def __init__(self, solid, one_way, limits, is_strict):
        self.limits, self.shape = limits, solid.shape
        self.apexes = APEXES[::4] if is_strict else APEXES
        aside, up = round(limits.width / CELL), round(limits.tall / CELL)
        tops = one_way & ~np.roll(one_way, 1, axis=0)
        floor = np.roll(solid | tops, -1, axis=0)
        free = ~any_within(solid, up - 1, 0, aside)
        self.rests = free & any_within(floor, 0, 0, aside)
        # A strict body lands and jumps only with its middle over the floor.
        firm = self.rests & any_within(floor, 0, aside + 1, 0) if is_strict else self.rests
        self.roomy = firm & any_within(floor, 0, 0, 0) & ~any_within(~self.rests, 0, 0, aside)
        self.free, self.rest, self.firm = map(as_bits, (free, self.rests, firm))

    def walk(self, reached, new):
        """Add positions, and all that a walk leads to. Returns those that are new."""
        added = {}
        while new:
            row, bits = new.popitem()
            if bits := bits & self.rest[row] & ~reached[row]:
                reached[row] |= bits
                added[row] = added.get(row, 0) | bits
                for other in range(max(row - 1, 0), min(row + 2, len(reached))):
                    new[other] = new.get(other, 0) | bits << 1 | bits >> 1
        return added

    def fly(self, row, bits, apex, landed):
        limits, rise = self.limits, int(apex * self.limits.jump_height / CELL)
        top, lowest = row - rise, min(row + int(limits.max_drop / CELL), len(self.free) - 1)
        if top < 0:
            return
        bits = bits & self.firm[row] if rise else (bits << 1 | bits >> 1) & ~self.rest[row]
        run, before = 0.0, -np.sqrt(2 * rise * CELL / limits.gravity)
        for step in range(-rise, lowest - top + 1):
            at, time = (
                top + abs(step),
                np.sign(step + 0.5) * np.sqrt(2 * abs(step + 0.5) * CELL / limits.gravity),
            )
            run, before, bits = (
                run + (time - before) * limits.speed / CELL,
                time,
                bits & self.free[at],
            )
            while run >= 1:
                run, bits = run - 1, (bits | bits << 1 | bits >> 1) & self.free[at]
            if step >= 0:
                landed[at] = landed.get(at, 0) | bits & self.firm[at]
                bits &= ~self.rest[at]
            if not bits:
                return

    def reach(self, row, column):
        reached = [0] * len(self.free)
        new = self.walk(reached, {row: 1 << column})
        while new:
            landed = {}
            for at, bits in new.items():
                for apex in self.apexes:
                    self.fly(at, bits, apex, landed)
            new = self.walk(reached, landed)
        rows = [np.frombuffer(bits.to_bytes(self.shape[1], "little"), np.uint8) for bits in reached]
        return np.unpackbits(rows, axis=1, bitorder="little")[:, : self.shape[1]] > 0


def reachable_spots(level, rng):
    """Choose a start. Returns it, where feet surely get to from there, and where they cannot."""
    solid, one_way = raster(level.solids, level.size), raster(level.one_ways, level.size)
    strict = Search(solid, one_way, level.limits.scaled(1 - MARGIN), True)
    lenient = Search(solid, one_way, level.limits.scaled(1 + MARGIN), False)
    spots = np.argwhere(strict.roomy)
    start = rng.choice(spots).tolist()
    sure = strict.reach(*start)[strict.roomy]
    hopeless = ~any_within(lenient.reach(*start), 12, 12, 12)[strict.roomy]
    feet = (spots[:, ::-1] + (0.5, 1)) * CELL
    return ((start[1] + 0.5) * CELL, (start[0] + 1) * CELL), feet[sure], feet[hopeless]
