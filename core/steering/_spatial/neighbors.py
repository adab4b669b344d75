"""Searches in the neighbour grid. They read one span of the sorted arrays per row of cells."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import cbrt, sqrt
from cython.cimports.libc.string import memcpy
from cython.cimports.steering._math.machine import fetch
from cython.cimports.steering._math.scalar import cell_of
from cython.cimports.steering._math.vector import IN_AIR, Vec, length2, x_of, y_of
from cython.cimports.steering._math.wide import Wide, vector_bits
from cython.cimports.steering._spatial.cells import TIERS, bucket_of, rows_are_apart, tier_of
from cython.cimports.steering._spatial.grid import Grid
from cython.cimports.steering._spatial.neighbors import (
    MAX_NEAR,
    MOST_SIFTED,
    NEAR_ROOM,
    SORTED_AT_ONCE,
    Nearest,
    NeighborList,
    Spans,
    spans_round,
)

from steering._kernel import inline_kernel, kernel

AHEAD: Final[int] = 24  # ranks beyond a span whose memory is asked for in advance
SORTED_EXTRA: Final[int] = 14  # more than are wanted, which is cheap to sort
CROWDED: Final[int] = 256 * TIERS  # candidates beyond which a search narrows
NARROWING: Final[float] = 0.75  # of the range; this about halves the candidates
# Cells of range from which many candidates may be far-off agents that only share a bucket.
WIDE: Final[float] = 6.0 / TIERS


@kernel
def spans_in(grid: pointer[Grid], low: Vec, high: Vec, spans: pointer[Spans]) -> void:
    """List ranges of ranks that hold, once each, everyone within a box."""
    per_cell, starts, buckets = grid.per_cell, grid.starts, grid.bucket_count
    if not rows_are_apart(high - low, per_cell, buckets):
        spans.count, spans.total, spans.first[0], spans.end[0] = 1, grid.count, 0, grid.count
        return
    left = cell_of(x_of(low), per_cell)
    columns = cell_of(x_of(high), per_cell) - left + 1
    count: cython.Py_ssize_t = 0
    total: cython.int = 0
    for tier in range(tier_of(low, per_cell), tier_of(high, per_cell) + 1):
        for row in range(cell_of(y_of(low), per_cell), cell_of(y_of(high), per_cell) + 1):
            bucket = bucket_of(buckets, left, row, tier)
            beyond = bucket + columns
            if beyond > buckets:
                spans.first[count], spans.end[count] = 0, starts[beyond - buckets]
                total += spans.end[count]
                count += 1
                beyond = buckets
            first, end = starts[bucket], starts[beyond]
            spans.first[count], spans.end[count] = first, end
            total += end - first
            count += 1
    spans.count, spans.total = count, total


@kernel
def is_crowded(grid: pointer[Grid], center: Vec, spans: pointer[Spans], distance: float) -> bint:
    if spans.total <= CROWDED:
        return False
    if distance < WIDE * grid.cell or spans.total > MOST_SIFTED:
        return True
    positions = grid.positions
    count: cython.int = 0
    for span in range(spans.count):
        for rank in range(spans.first[span], spans.end[span]):
            count += length2(positions[rank] - center) <= distance * distance
    return count > CROWDED


@kernel
def collect(
    grid: pointer[Grid], own: cython.Py_ssize_t, step: cython.int, near: pointer[NeighborList]
) -> void:
    """List who is within the searched range, of every `step`th candidate."""
    positions = grid.positions
    center = positions[own]
    limit = near.searched * near.searched
    rank: cython.Py_ssize_t = 0 if step == 1 else own % step
    count: cython.Py_ssize_t = 0
    for span in range(near.spans.count):
        rank += near.spans.first[span]
        end: cython.Py_ssize_t = near.spans.end[span]
        fetch(positions + end + AHEAD, 1)  # the next ranks will read on from here
        while rank < end:
            distance2 = length2(positions[rank] - center)
            near.ranks[count] = rank
            near.distances2[count] = distance2
            count += (distance2 <= limit) & (rank != own)
            rank += step
        rank -= end
    near.count = count


@kernel
def add_giants(grid: pointer[Grid], center: Vec, near: pointer[NeighborList]) -> void:
    distance = near.searched
    for index in range(grid.giant_count):
        rank = grid.giants[index]
        distance2 = length2(grid.positions[rank] - center)
        if distance * distance < distance2 <= (distance + grid.giant_reach[index]) ** 2:
            near.ranks[near.count] = rank
            near.distances2[near.count] = distance2
            near.count += 1


@kernel
def find_neighbors(
    grid: pointer[Grid],
    rank: cython.int,
    distance: float,
    least: float,
    near: pointer[NeighborList],
) -> cython.int:
    """List the others within `distance`. In a dense crowd the search narrows, down to `least`.

    If they are still too many, it lists every nth candidate. Returns that n, or else 1.
    """
    center = grid.positions[rank]
    spans_round(grid, center, distance, near.spans)
    step: cython.int = 1
    while is_crowded(grid, center, near.spans, distance):
        if distance <= max(least, 0.25 * grid.cell):
            step = (near.spans.total - 1) // MAX_NEAR + 1
            break
        distance = max(least, NARROWING * distance)
        spans_round(grid, center, distance, near.spans)
    near.searched = distance
    collect(grid, rank, step, near)
    add_giants(grid, center, near)
    return step


@kernel
def count_nearer(distances2: cython.p_float, count: cython.int, places: cython.p_int) -> Wide:
    """Give each distance its place in order, without a branch that could be mispredicted."""
    nearer = declare(cython.int[SORTED_AT_ONCE])
    lane: cython.Py_ssize_t
    other: cython.Py_ssize_t
    first: cython.Py_ssize_t = 0
    while first < count:
        for lane in range(SORTED_AT_ONCE):
            nearer[lane] = 0
        for other in range(count):
            for lane in range(SORTED_AT_ONCE):
                nearer[lane] += distances2[other] < distances2[first + lane]
        for lane in range(SORTED_AT_ONCE):
            places[first + lane] = nearer[lane]
        first += SORTED_AT_ONCE


@kernel
def drop_spare_ties(
    distances2: cython.p_double,
    per_area: float,
    indices: cython.p_int,
    count: cython.int,
    spare: cython.int,
) -> void:
    """Take out the last few of those who are farthest, as floats tell it."""
    farthest: cython.float = 0
    share: cython.float
    for place in range(count):
        share = min(distances2[indices[place]] * per_area, 1e30)
        farthest = max(share, farthest)
    for place in range(count - 1, -1, -1):
        share = min(distances2[indices[place]] * per_area, 1e30)
        if spare and share == farthest:
            count, spare = count - 1, spare - 1
            indices[place] = indices[count]


@inline_kernel
def keep_nearest(
    distances2: cython.p_double,
    distance: float,
    indices: cython.p_int,
    count: cython.Py_ssize_t,
    most: cython.int,
) -> cython.Py_ssize_t:
    """Move the `most` nearest of some indices to the front. Returns how many those are."""
    places = declare(cython.int[NEAR_ROOM])
    shares = declare(cython.float[NEAR_ROOM])
    place: cython.Py_ssize_t
    per_area = 1 / (distance * distance)
    for place in range(count):
        shares[place] = min(distances2[indices[place]] * per_area, 1e30)
    for place in range(SORTED_AT_ONCE):
        shares[count + place] = 0
    count_nearer(shares, count, places)
    kept: cython.Py_ssize_t = 0
    for place in range(count):
        indices[kept] = indices[place]
        kept += places[place] < most
    # Equal distances share a place, so more than `most` can qualify.
    if kept > most:
        drop_spare_ties(distances2, per_area, indices, kept, kept - most)
    return min(kept, most)


@kernel
def pick_nearest(
    near: pointer[NeighborList],
    distance: float,
    limit2: float,
    most: cython.int,
    nearest: pointer[Nearest],
) -> void:
    """Choose the `most` nearest within the squared `limit2`, mainly within `distance`."""
    indices = declare(cython.int[NEAR_ROOM])
    places = declare(cython.int[NEAR_ROOM])
    distances2: cython.p_double = near.distances2
    count: cython.Py_ssize_t = 0
    kept: cython.Py_ssize_t
    index: cython.Py_ssize_t
    place: cython.Py_ssize_t
    for index in range(near.count):
        indices[count] = index
        count += distances2[index] <= limit2
    # The count grows with the area, which tells how far to narrow before sorting.
    limit2 = distance * distance
    while count > most + SORTED_EXTRA:
        share: float = (most + 0.5 * SORTED_EXTRA) / count
        share = cbrt(share * share) if IN_AIR else share  # there it grows with the volume
        limit2 *= share
        kept = 0
        for place in range(count):
            places[kept] = indices[place]
            kept += distances2[indices[place]] <= limit2
        if kept < most:
            break
        count = kept if limit2 > 1e-12 * distance * distance else most
        memcpy(indices, places, count * cython.sizeof(cython.int))
    kept = keep_nearest(distances2, distance, indices, count, most) if count > most else count
    farthest2 = 0.0
    for place in range(kept):
        nearest.ranks[place] = near.ranks[indices[place]]
        farthest2 = max(distances2[indices[place]], farthest2)
    nearest.count, nearest.farthest = kept, sqrt(farthest2)


def chosen_vector_bits() -> int:
    """Return the width of the vectors that kernels use on this processor."""
    return vector_bits()


def slots_within(grid: pointer[Grid], center: Vec, distance: float) -> list:
    """Return the slots of all bodies within `distance`, however many they are."""
    spans = declare(Spans[1])
    spans_round(grid, center, distance * (1 + 1e-9), spans)
    slots = []
    for span in range(spans.count):
        for rank in range(spans.first[span], spans.end[span]):
            if length2(grid.positions[rank] - center) <= distance * distance:
                slots.append(grid.slots[rank])
    return slots
