"""Sums over the neighbours of a flock's members, in floats and without a branch.

Consecutive ranks stand close together, so one pass over the cells round them serves a whole block,
with a lane for each agent. Each lane adds in a fixed order, whatever the width of the vectors.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.machine import fetch
from cython.cimports.steering._math.vector import (
    AXES,
    IN_AIR,
    ZERO,
    Vec,
    axis_of,
    chebyshev,
    lower,
    pack,
    splat,
    to_floats,
    upper,
    vec,
    vec3,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._math.wide import Inlined, Wide
from cython.cimports.steering._spatial.cells import LANES, TIERS
from cython.cimports.steering._spatial.neighbors import NEAR_ROOM, Spans, spans_in
from cython.cimports.steering._steering.context import Context, NeighborSums
from cython.cimports.steering._steering.neighbor_sums import (
    Ask,
    Askers,
    Candidates,
    Neighborhood,
    is_summed,
)
from cython.cimports.steering._steering.perception import look
from cython.cimports.steering._steering.precedence import parting
from cython.cimports.steering._steering.state import StateRef, agent_at
from cython.cimports.steering._storage.agent import AgentRef

from steering._kernel import inline_kernel, kernel

SAME_SPOT = declare(cython.float, 1e-12)  # as a share of the squared radius
# Radii from the first agent within which others share its pass. Floats are exact enough that far.
TOGETHER: Final[float] = 8.0
# Candidates for each agent, and one more, beyond which it is cheaper for each to search alone.
# It also keeps them within `Candidates`.
WORTHWHILE: Final[int] = 512 * TIERS // LANES


@inline_kernel
def seat(
    askers: pointer[Askers],
    lane: cython.int,
    offset: Vec,
    agent: AgentRef,
    neighborhood: Neighborhood,
) -> void:
    to_floats(askers.position[0] + lane, LANES, offset)
    askers.limit[lane] = neighborhood.radius * neighborhood.radius
    askers.mask[lane] = agent.mask
    askers.elevation[lane], askers.height[lane] = agent.elevation, agent.height
    if neighborhood.view >= -1:
        to_floats(askers.facing[0] + lane, LANES, agent.facing)
        askers.view[lane] = neighborhood.view * abs(neighborhood.view)
        askers.narrow = True


@inline_kernel
def vacate(askers: pointer[Askers]) -> void:
    askers.narrow = False
    for lane in range(LANES):
        for axis in range(AXES):
            askers.position[axis][lane] = askers.facing[axis][lane] = 0
        askers.view[lane] = askers.mask[lane] = askers.elevation[lane] = askers.height[lane] = 0
        askers.limit[lane] = 1


@inline_kernel
def add(
    sums: pointer[NeighborSums],
    askers: pointer[Askers],
    lane: cython.Py_ssize_t,
    near: pointer[Candidates],
    index: cython.Py_ssize_t,
    narrow: bint,
    mixed: bint,
) -> Inlined:
    """Add one candidate to one lane, if that sees it."""
    zero: cython.float = 0
    one: cython.float = 1
    position = cython.cast(cython.p_float, near.offsets + index)
    offset, velocity = declare(cython.float[AXES]), declare(cython.float[AXES])
    for axis in range(AXES):
        offset[axis] = position[axis] - askers.position[axis][lane]
        velocity[axis] = cython.cast(cython.p_float, near.velocities + index)[axis]
    distance2: cython.float = offset[0] * offset[0]
    ahead: cython.float = offset[0] * askers.facing[0][lane]
    for axis in range(1, AXES):
        distance2 += offset[axis] * offset[axis]
        ahead += offset[axis] * askers.facing[axis][lane]
    seen: bint = distance2 <= askers.limit[lane]
    if narrow:
        seen &= ahead * abs(ahead) >= askers.view[lane] * distance2
    least: cython.float = SAME_SPOT * askers.limit[lane]
    on_the_spot: bint = distance2 <= least
    if mixed:
        noticed: bint = askers.mask[lane] & near.layers[index] != 0
        if not IN_AIR:
            noticed &= abs(askers.elevation[lane] - near.elevations[index]) <= askers.height[lane]
        seen &= noticed
        on_the_spot &= noticed
    # The push fades to nothing at the edge of the range, so it starts without a jolt.
    push: cython.float = one / (distance2 + least) - one / askers.limit[lane]
    sums.count[lane] += one if seen else zero
    sums.on_the_spot[lane] += one if on_the_spot else zero
    for axis in range(AXES):
        offset[axis] = offset[axis] if seen else zero
        velocity[axis] = velocity[axis] if seen else zero
    # In one loop with the above, the compiler would make every sum twice and choose afterwards.
    for axis in range(AXES):
        sums.away[axis][lane] -= offset[axis] * push
        sums.offset[axis][lane] += offset[axis]
        sums.velocity[axis][lane] += velocity[axis]


@inline_kernel
def set_to_zero(sums: pointer[NeighborSums]) -> void:
    for lane in range(LANES):
        sums.count[lane] = sums.on_the_spot[lane] = 0
        for axis in range(AXES):
            sums.away[axis][lane] = sums.offset[axis][lane] = sums.velocity[axis][lane] = 0


@inline_kernel
def gather(
    state: StateRef, spans: pointer[Spans], origin: Vec, near: pointer[Candidates]
) -> Inlined:
    """On the ground, copy spans as plain numbers. Each overwrites what the last has overrun."""
    origins = declare(cython.double[LANES])
    lane: cython.Py_ssize_t
    for lane in range(LANES // 2):
        origins[2 * lane], origins[2 * lane + 1] = x_of(origin), y_of(origin)
    near.count = 0
    for span in range(spans.count):
        count: cython.int = spans.end[span] - spans.first[span]
        positions = cython.cast(cython.p_double, state.grid.positions + spans.first[span])
        velocities = cython.cast(cython.p_float, state.velocities + spans.first[span])
        offsets = cython.cast(cython.p_float, near.offsets + near.count)
        copies = cython.cast(cython.p_float, near.velocities + near.count)
        first: cython.Py_ssize_t = 0
        while first <= 2 * count:
            for lane in range(LANES):
                offsets[first + lane] = positions[first + lane] - origins[lane]
                copies[first + lane] = velocities[first + lane]
            first += LANES
        near.count += count


@kernel
def gather_layers(state: StateRef, spans: pointer[Spans], near: pointer[Candidates]) -> void:
    index: cython.Py_ssize_t = 0
    for span in range(spans.count):
        for rank in range(spans.first[span], spans.end[span]):
            agent = agent_at(state, rank)
            near.layers[index], near.elevations[index] = agent.layer, agent.elevation
            index += 1


@inline_kernel
def gather_seen(
    context: Context, askers: pointer[Askers], spans: pointer[Spans], near: pointer[Candidates]
) -> Inlined:
    """Most of a box of cells is in nobody's sphere, so it pays to measure before summing."""
    state, origin = context.state, context.agent.position
    x, y = declare(cython.float[NEAR_ROOM]), declare(cython.float[NEAR_ROOM])
    z, ranks = declare(cython.float[NEAR_ROOM]), declare(cython.int[NEAR_ROOM])
    seen = declare(cython.int[NEAR_ROOM])
    count: cython.Py_ssize_t = 0
    index: cython.Py_ssize_t
    for span in range(spans.count):
        first: cython.int = spans.first[span]
        positions = cython.cast(cython.p_double, state.grid.positions + first)
        fetch(state.velocities + first + LANES, 3)  # the next block reads on from here
        fetch(state.grid.positions + spans.end[span] + LANES, 3)
        for index in range((spans.end[span] - first + LANES - 1) & -LANES):
            x[count + index] = positions[3 * index] - x_of(origin)
            y[count + index] = positions[3 * index + 1] - y_of(origin)
            z[count + index] = positions[3 * index + 2] - z_of(origin)
            ranks[count + index] = first + cython.cast(cython.int, index)
        count += spans.end[span] - first
    for index in range(count):
        beyond: cython.float = 1
        for lane in range(LANES):
            dx: cython.float = x[index] - askers.position[0][lane]
            dy: cython.float = y[index] - askers.position[1][lane]
            dz: cython.float = z[index] - askers.position[2][lane]
            excess: cython.float = dx * dx + dy * dy + dz * dz - askers.limit[lane]
            beyond = min(excess, beyond)
        seen[index] = beyond <= 0
    kept: cython.Py_ssize_t = 0
    for index in range(count):
        within: cython.int = seen[index]
        seen[kept] = index
        kept += within
    for index in range(kept):
        near.offsets[index] = pack(vec3(x[seen[index]], y[seen[index]], z[seen[index]]))
        near.velocities[index] = state.velocities[ranks[seen[index]]]
    for index in range(kept if state.mixed else 0):
        near.layers[index] = agent_at(state, ranks[seen[index]]).layer
    near.count = kept


@inline_kernel
def add_in_pairs(
    sums: pointer[NeighborSums],
    askers: pointer[Askers],
    near: pointer[Candidates],
    narrow: bint,
    mixed: bint,
) -> Inlined:
    """Two candidates in one pass halve the loads and stores of the sums."""
    index: cython.Py_ssize_t
    lane: cython.Py_ssize_t
    for index in range(0, near.count - 1, 2):
        for lane in range(LANES):
            add(sums, askers, lane, near, index, narrow, mixed)
            add(sums, askers, lane, near, index + 1, narrow, mixed)
    if near.count & 1:
        for lane in range(LANES):
            add(sums, askers, lane, near, near.count - 1, narrow, mixed)


@kernel
def add_to_all(context: Context, askers: pointer[Askers], spans: pointer[Spans]) -> Wide:
    """Add every candidate to every lane."""
    near = declare(Candidates[1])
    if IN_AIR:
        gather_seen(context, askers, spans, near)
    else:
        gather(context.state, spans, context.agent.position, near)
    sums = declare(NeighborSums[1])
    set_to_zero(sums)
    # Each loop is compiled with only the tests that it needs.
    if context.state.mixed:
        if not IN_AIR:
            gather_layers(context.state, spans, near)
        add_in_pairs(sums, askers, near, True, True)
    elif askers.narrow:
        add_in_pairs(sums, askers, near, True, False)
    else:
        add_in_pairs(sums, askers, near, False, False)
    context.sums[context.place] = sums[0]


@kernel
def sum_together(context: Context, ask: Ask, first: Neighborhood) -> void:
    """Fill the lanes of the agent and of the next ranks beside it, unless they are crowded."""
    state, origin = context.state, context.agent.position
    askers = declare(Askers[1])
    vacate(askers)
    block: cython.int = context.rank & -LANES
    low = high = ZERO
    widest = 0.0
    ready: cython.int = 0
    count: cython.int = 0
    for rank in range(context.rank, min(block + LANES, state.grid.count)):
        offset = state.grid.positions[rank] - origin
        distance = chebyshev(offset)
        if distance > TOGETHER * first.radius:
            break
        row = max(first.radius, state.grid.cell)
        if IN_AIR and max(abs(y_of(offset)), abs(z_of(offset))) > row:
            break  # it is in another row
        agent = agent_at(state, rank)
        if agent.behavior_count <= context.place or not agent.mask & agent.layer:
            continue
        neighborhood = ask(state, agent, context.place)
        if (
            distance < TOGETHER * neighborhood.radius
            and neighborhood.radius < TOGETHER * first.radius
        ):
            seat(askers, rank - block, offset, agent, neighborhood)
            low, high = lower(offset, low), upper(offset, high)
            widest = max(neighborhood.radius, widest)
            ready |= 1 << (rank - block)
            count += 1
    spans = declare(Spans[1])
    margin = splat(widest)
    spans_in(state.grid, origin + low - margin, origin + high + margin, spans)
    if spans.total <= WORTHWHILE * (count + 1):
        add_to_all(context, askers, spans)
        context.summed[context.place] = ready


@inline_kernel
def total(lanes: cython.p_float) -> cython.float:
    four = declare(cython.float[4])
    for lane in range(4):
        if LANES == 8:
            four[lane] = lanes[lane] + lanes[lane + 4]
        else:
            four[lane] = (lanes[lane] + lanes[lane + 8]) + (lanes[lane + 4] + lanes[lane + 12])
    return (four[0] + four[2]) + (four[1] + four[3])


@kernel
def add_to_one(context: Context, neighborhood: Neighborhood, near: pointer[Candidates]) -> Wide:
    """Deal the candidates out to all lanes, and leave the lanes' totals in the agent's own."""
    askers = declare(Askers[1])
    vacate(askers)
    lane: cython.Py_ssize_t
    for lane in range(LANES):
        seat(askers, lane, ZERO, context.agent, neighborhood)
        near.offsets[near.count + lane] = pack(vec(2 * neighborhood.radius, 0))
        near.velocities[near.count + lane] = pack(ZERO)
    sums = declare(NeighborSums[1])
    set_to_zero(sums)
    first: cython.Py_ssize_t = 0
    while first < near.count:
        for lane in range(LANES):
            add(sums, askers, lane, near, first + lane, True, False)
        first += LANES
    parts = cython.cast(cython.p_float, sums)
    own = cython.cast(cython.p_float, context.sums + context.place) + context.rank % LANES
    for part in range(cython.sizeof(NeighborSums) // cython.sizeof(sums.count)):
        own[part * LANES] = total(parts + part * LANES)


@kernel
def sum_alone(context: Context, neighborhood: Neighborhood) -> void:
    """Fill the agent's lane from its own list of neighbours, which narrows in a crowd."""
    state, origin = context.state, context.agent.position
    look(context, neighborhood.radius)
    near = declare(Candidates[1])
    near.count = context.near.count + 1
    index: cython.Py_ssize_t
    for index in range(context.near.count):
        near.offsets[index] = pack(state.grid.positions[context.near.ranks[index]] - origin)
        near.velocities[index] = state.velocities[context.near.ranks[index]]
    near.offsets[context.near.count] = pack(ZERO)
    near.velocities[context.near.count] = pack(context.agent.velocity)
    add_to_one(context, neighborhood, near)
    sums, lane = context.sums + context.place, context.rank % LANES
    for index in range(context.near.count if sums.on_the_spot[lane] > 1 else 0):
        if context.near.distances2[index] <= SAME_SPOT * neighborhood.radius**2:
            away = parting(state, context.rank, context.near.ranks[index]) * (
                1e3 / neighborhood.radius
            )
            for axis in range(AXES):
                sums.away[axis][lane] += axis_of(away, axis)


@kernel
def sum_neighbors(context: Context, ask: Ask) -> void:
    """Fill the agent's lane of the sums for the behaviour that is running."""
    neighborhood = ask(context.state, context.agent, context.place)
    # A shared pass counts on each agent noticing itself.
    if (
        not context.summed[context.place] >> context.rank % LANES & 1
        and context.agent.mask & context.agent.layer
    ):
        sum_together(context, ask, neighborhood)
    if not is_summed(context):
        sum_alone(context, neighborhood)
