"""Searches in the neighbour grid. They read one span of the sorted arrays per row of cells."""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.string import memcpy
from cython.cimports.steering._engine.crowd import notices
from cython.cimports.steering._engine.machine import Wide, fetch
from cython.cimports.steering._engine.state import (
    AWAKE,
    MAX_NEAR,
    StateRef,
    TickRef,
)
from cython.cimports.steering._engine.vec import Vec, length2, vec
from cython.cimports.steering.space._grid import bucket_of, cell_of, stride_of
from cython.cimports.steering.space._neighbors import SORTED_AT_ONCE, Spans

AHEAD = cython.declare(cython.int, 12)  # ranks beyond a span whose memory is asked for in advance
MAX_ROWS = cython.declare(cython.int, 62)  # a wider search reads everyone
SORTED_EXTRA = cython.declare(cython.int, 14)  # more than are wanted, which is cheap to sort
CROWDED = cython.declare(cython.int, 256)  # candidates beyond which a search narrows
# Cells of range from which many candidates may be far-off agents that only share a bucket.
WIDE = cython.declare(cython.double, 6.0)
MOST_SIFTED = cython.declare(cython.int, 4096)  # candidates that such a search will go through


def spans_in(state: StateRef, low: Vec, high: Vec, spans: cython.pointer[Spans]) -> cython.void:
    """List ranges of ranks that hold, once each, everyone within a box."""
    per_cell, starts, buckets = state.per_cell, state.starts, state.bucket_count
    width, height = (high.real - low.real) * per_cell + 2, (high.imag - low.imag) * per_cell + 2
    if height > MAX_ROWS or 3 * height * (width + 1) > buckets:
        spans.count, spans.total, spans.first[0], spans.end[0] = 1, state.count, 0, state.count
        return
    left = cell_of(low.real, per_cell)
    columns = cell_of(high.real, per_cell) - left + 1
    count: cython.Py_ssize_t = 0
    total: cython.int = 0
    for row in range(cell_of(low.imag, per_cell), cell_of(high.imag, per_cell) + 1):
        bucket = bucket_of(buckets, left, row)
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


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def find_spans(
    state: StateRef, center: Vec, distance: float, spans: cython.pointer[Spans]
) -> cython.void:
    spans_in(state, center - vec(distance, distance), center + vec(distance, distance), spans)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def is_crowded(tick: TickRef, spans: cython.pointer[Spans], distance: float) -> cython.bint:
    if spans.total <= CROWDED:
        return False
    if distance < WIDE * tick.state.cell or spans.total > MOST_SIFTED:
        return True
    spots = tick.state.spots
    count: cython.int = 0
    for span in range(spans.count):
        for rank in range(spans.first[span], spans.end[span]):
            count += length2(spots[rank] - spots[tick.rank]) <= distance * distance
    return count > CROWDED


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def collect(
    tick: TickRef, spans: cython.pointer[Spans], distance: float, step: cython.int
) -> cython.void:
    """List who is within `distance`, of every `step`th candidate."""
    spots = tick.state.spots
    center = spots[tick.rank]
    limit = distance * distance
    own: cython.Py_ssize_t = tick.rank
    rank: cython.Py_ssize_t = 0 if step == 1 else own % step
    count: cython.Py_ssize_t = 0
    for span in range(spans.count):
        rank += spans.first[span]
        end: cython.Py_ssize_t = spans.end[span]
        # The next ranks will read on from here.
        fetch(spots + end + 2 * AHEAD, 1)
        fetch(tick.state.velocities + end + 2 * AHEAD, 1)
        fetch(tick.state.peers + end + AHEAD, 1)
        while rank < end:
            distance2 = length2(spots[rank] - center)
            tick.near[count] = rank
            tick.near_distance2[count] = distance2
            count += (distance2 <= limit) & (rank != own)
            rank += step
        rank -= end
    tick.near_count = count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_giants(tick: TickRef, distance: float) -> cython.void:
    state = tick.state
    for index in range(state.giant_count):
        rank = state.giants[index]
        distance2 = length2(state.spots[rank] - state.spots[tick.rank])
        if distance * distance < distance2 <= (distance + state.giant_reach[index]) ** 2:
            tick.near[tick.near_count] = rank
            tick.near_distance2[tick.near_count] = distance2
            tick.near_count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def keep_noticed(tick: TickRef) -> cython.void:
    count: cython.int = 0
    for index in range(tick.near_count):
        rank = tick.near[index]
        tick.near[count] = rank
        tick.near_distance2[count] = tick.near_distance2[index]
        count += notices(tick.agent, cython.address(tick.state.agents[tick.state.peers[rank].slot]))
    tick.near_count = count


def look(tick: TickRef, distance: float) -> float:
    """Make `tick.near` hold the agents within `distance`. It may hold farther ones too.

    Returns the squared distance beyond which a caller that allows for `state.reach` may skip them.

    The first call of a tick searches as far as any call did in the last, so behaviours share one
    pass. In a dense crowd the search narrows, though never below the range of contacts.
    """
    tick.sight = max(tick.sight, distance)
    state = tick.state
    limit = distance * distance if state.giant_count == 0 else 1e300
    if distance <= tick.near_range:
        return limit
    tick.near_range = distance = max(distance, tick.agent.sight)
    spans = cython.declare(Spans)
    find_spans(state, state.spots[tick.rank], distance, cython.address(spans))
    step: cython.int = 1
    while is_crowded(tick, cython.address(spans), distance):
        least = 1.25 * (tick.agent.radius + stride_of(tick.agent, tick.dt) + state.reach)
        if distance <= max(least, 0.25 * state.cell):
            # Only a pile of overlapping bodies is so dense that a sample of it has to do.
            step = (spans.total - 1) // MAX_NEAR + 1
            break
        distance = max(least, 0.75 * distance)
        find_spans(state, state.spots[tick.rank], distance, cython.address(spans))
    tick.searched = distance
    collect(tick, cython.address(spans), distance, step)
    add_giants(tick, distance)
    if state.mixed:
        keep_noticed(tick)
    return limit


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def count_nearer(distances2: cython.p_float, count: cython.int, places: cython.p_int) -> Wide:
    """Give each distance its place in order, without a branch that could be mispredicted."""
    nearer = cython.declare(cython.int[SORTED_AT_ONCE])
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


def pick_nearest(
    tick: TickRef,
    distance: float,
    most: cython.int,
    chosen: cython.p_int,
    farthest: cython.p_double,
) -> cython.int:
    """List up to `most` of the nearest within `distance` by rank."""
    indices = cython.declare(cython.int[600])
    places = cython.declare(cython.int[600])
    shares = cython.declare(cython.float[600])
    limit = look(tick, distance)
    distances2 = tick.near_distance2
    count: cython.Py_ssize_t = 0
    kept: cython.Py_ssize_t
    index: cython.Py_ssize_t
    place: cython.Py_ssize_t
    for index in range(tick.near_count):
        indices[count] = index
        count += distances2[index] <= limit
    # The count grows with the area, which tells how far to narrow before sorting.
    limit = distance * distance
    while count > most + SORTED_EXTRA:
        limit *= (most + 0.5 * SORTED_EXTRA) / count
        kept = 0
        for place in range(count):
            places[kept] = indices[place]
            kept += distances2[indices[place]] <= limit
        if kept < most:
            break
        count = kept if limit > 1e-12 * distance * distance else most
        memcpy(indices, places, count * cython.sizeof(cython.int))
    per_area = 1 / (distance * distance)
    for place in range(count):
        shares[place] = min(distances2[indices[place]] * per_area, 1e30)
    for place in range(SORTED_AT_ONCE):
        shares[count + place] = 0
    count_nearer(shares, count, places)
    kept = 0
    for place in range(count):
        indices[kept] = indices[place]
        kept += places[place] < most
    # Equal distances share a place, so more than `most` can qualify.
    kept = min(kept, most)
    farthest2 = 0.0
    for place in range(kept):
        chosen[place] = tick.near[indices[place]]
        farthest2 = max(distances2[indices[place]], farthest2)
    farthest[0] = sqrt(farthest2)
    return kept


def anyone_awake_near(state: StateRef, rank: cython.int, distance: float) -> cython.bint:
    """Return whether someone within `distance` may be awake. It errs toward yes."""
    if not state.awake_count:
        return False
    spans = cython.declare(Spans)
    find_spans(state, state.spots[rank], distance, cython.address(spans))
    for span in range(spans.count):
        if state.awake_before[spans.end[span]] > state.awake_before[spans.first[span]]:
            return True
    for index in range(state.giant_count):
        giant = state.giants[index]
        reach = distance + state.giant_reach[index]
        if (
            state.peers[giant].status & AWAKE
            and length2(state.spots[giant] - state.spots[rank]) <= reach * reach
        ):
            return True
    return False


def slots_within(state: StateRef, center: Vec, distance: float) -> list:
    """Return the slots of all agents within `distance`, however many they are."""
    spans = cython.declare(Spans)
    find_spans(state, center, distance * (1 + 1e-9), cython.address(spans))
    slots = []
    for span in range(spans.count):
        for rank in range(spans.first[span], spans.end[span]):
            if length2(state.spots[rank] - center) <= distance * distance:
                slots.append(state.peers[rank].slot)
    return slots
