"""Sums over the neighbours of a flock's members, in floats and without a branch.

Consecutive ranks stand close together, so one pass over the cells round them serves a whole block,
with a lane for each agent. Each lane adds in a fixed order, whatever the width of the vectors.
"""

import cython
from cython.cimports.steering._engine.contacts import parting
from cython.cimports.steering._engine.machine import Wide
from cython.cimports.steering._engine.state import LANES, AgentRef, StateRef, Tally, TickRef
from cython.cimports.steering._engine.vec import Slim, Vec, scaled, slim, vec
from cython.cimports.steering.behaviors._tally import Ask, Question, is_tallied
from cython.cimports.steering.space._neighbors import Spans, look, spans_in

SAME_SPOT = cython.declare(cython.float, 1e-12)  # as a share of the squared radius
# Radii from the first agent within which others share its pass. Floats are exact enough that far.
TOGETHER = cython.declare(cython.double, 8.0)
# Candidates for each agent, and one more, beyond which it is cheaper for each to search alone.
# It also keeps them within `Candidates`.
WORTHWHILE = cython.declare(cython.int, 32)

# The agents that ask. Positions are offsets from the first of them.
Askers = cython.struct(
    x=cython.float[LANES],
    y=cython.float[LANES],
    limit=cython.float[LANES],  # the square of the radius
    facing_x=cython.float[LANES],
    facing_y=cython.float[LANES],
    view=cython.float[LANES],  # the square of the cosine, with its sign
    mask=cython.int[LANES],
    elevation=cython.double[LANES],
    height=cython.double[LANES],
    narrow=cython.bint,  # whether any of them has a blind angle
)
# Those whom they may see. The longest list of neighbours fits, and a vector more.
Candidates = cython.struct(
    offsets=Slim[600],
    velocities=Slim[600],
    layers=cython.int[600],
    elevations=cython.double[600],
    count=cython.int,
)


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def seat(
    askers: cython.pointer[Askers],
    lane: cython.int,
    offset: Vec,
    agent: AgentRef,
    question: Question,
) -> cython.void:
    askers.x[lane], askers.y[lane] = offset.real, offset.imag
    askers.limit[lane] = question.radius * question.radius
    askers.mask[lane] = agent.mask
    askers.elevation[lane], askers.height[lane] = agent.elevation, agent.height
    if question.view >= -1:
        askers.facing_x[lane], askers.facing_y[lane] = agent.facing.real, agent.facing.imag
        askers.view[lane] = question.view * abs(question.view)
        askers.narrow = True


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def vacate(askers: cython.pointer[Askers]) -> cython.void:
    askers.narrow = False
    for lane in range(LANES):
        askers.x[lane] = askers.y[lane] = askers.facing_x[lane] = askers.facing_y[lane] = 0
        askers.view[lane] = askers.mask[lane] = askers.elevation[lane] = askers.height[lane] = 0
        askers.limit[lane] = 1


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add(
    tally: cython.pointer[Tally],
    askers: cython.pointer[Askers],
    lane: cython.Py_ssize_t,
    near: cython.pointer[Candidates],
    index: cython.Py_ssize_t,
    narrow: cython.bint,
    mixed: cython.bint,
) -> cython.void:
    """Add one candidate to one lane, if that sees it."""
    zero: cython.float = 0
    one: cython.float = 1
    x: cython.float = near.offsets[index].x - askers.x[lane]
    y: cython.float = near.offsets[index].y - askers.y[lane]
    velocity_x, velocity_y = near.velocities[index].x, near.velocities[index].y
    distance2: cython.float = x * x + y * y
    seen: cython.bint = distance2 <= askers.limit[lane]
    if narrow:
        ahead: cython.float = x * askers.facing_x[lane] + y * askers.facing_y[lane]
        seen &= ahead * abs(ahead) >= askers.view[lane] * distance2
    least: cython.float = SAME_SPOT * askers.limit[lane]
    on_the_spot: cython.bint = distance2 <= least
    if mixed:
        noticed: cython.bint = askers.mask[lane] & near.layers[index] != 0
        noticed &= abs(askers.elevation[lane] - near.elevations[index]) <= askers.height[lane]
        seen &= noticed
        on_the_spot &= noticed
    # The push fades to nothing at the edge of the range, so it starts without a jolt.
    push: cython.float = one / (distance2 + least) - one / askers.limit[lane]
    x, y = x if seen else zero, y if seen else zero
    tally.count[lane] += one if seen else zero
    tally.on_the_spot[lane] += one if on_the_spot else zero
    tally.away_x[lane] -= x * push
    tally.away_y[lane] -= y * push
    tally.offset_x[lane] += x
    tally.offset_y[lane] += y
    tally.velocity_x[lane] += velocity_x if seen else zero
    tally.velocity_y[lane] += velocity_y if seen else zero


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def clear(tally: cython.pointer[Tally]) -> cython.void:
    for lane in range(LANES):
        tally.count[lane] = tally.on_the_spot[lane] = tally.away_x[lane] = tally.away_y[lane] = 0
        tally.offset_x[lane] = tally.offset_y[lane] = 0
        tally.velocity_x[lane] = tally.velocity_y[lane] = 0


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def gather(
    state: StateRef, spans: cython.pointer[Spans], origin: Vec, near: cython.pointer[Candidates]
) -> cython.void:
    """Copy spans as plain numbers, and up to a vector beyond each, which the next overwrites."""
    origins = cython.declare(cython.double[LANES])
    lane: cython.Py_ssize_t
    for lane in range(LANES // 2):
        origins[2 * lane], origins[2 * lane + 1] = origin.real, origin.imag
    near.count = 0
    for span in range(spans.count):
        count: cython.int = spans.end[span] - spans.first[span]
        spots = cython.cast(cython.p_double, state.spots + spans.first[span])
        velocities = cython.cast(cython.p_double, state.velocities + spans.first[span])
        offsets = cython.cast(cython.p_float, cython.address(near.offsets[near.count]))
        copies = cython.cast(cython.p_float, cython.address(near.velocities[near.count]))
        first: cython.Py_ssize_t = 0
        while first <= 2 * count:
            for lane in range(LANES):
                offsets[first + lane] = spots[first + lane] - origins[lane]
                copies[first + lane] = velocities[first + lane]
            first += LANES
        near.count += count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def gather_layers(
    state: StateRef, spans: cython.pointer[Spans], near: cython.pointer[Candidates]
) -> cython.void:
    index: cython.Py_ssize_t = 0
    for span in range(spans.count):
        for rank in range(spans.first[span], spans.end[span]):
            agent = state.agents + state.order[rank]
            near.layers[index], near.elevations[index] = agent.layer, agent.elevation
            index += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_to_all(tick: TickRef, askers: cython.pointer[Askers], spans: cython.pointer[Spans]) -> Wide:
    """Add every candidate to every lane."""
    candidates = cython.declare(Candidates)
    near = cython.address(candidates)
    gather(tick.state, spans, tick.agent.position, near)
    tally = cython.declare(Tally)
    clear(cython.address(tally))
    index: cython.Py_ssize_t
    lane: cython.Py_ssize_t
    # Each loop is compiled with only the tests that it needs.
    if tick.state.mixed:
        gather_layers(tick.state, spans, near)
        for index in range(near.count):
            for lane in range(LANES):
                add(cython.address(tally), askers, lane, near, index, True, True)
    elif askers.narrow:
        for index in range(near.count):
            for lane in range(LANES):
                add(cython.address(tally), askers, lane, near, index, True, False)
    else:
        for index in range(near.count):
            for lane in range(LANES):
                add(cython.address(tally), askers, lane, near, index, False, False)
    tick.tallies[tick.place] = tally


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def tally_together(tick: TickRef, ask: Ask, first: Question) -> cython.void:
    """Fill the lanes of the agent and of the next ranks beside it, unless they are crowded."""
    state, origin = tick.state, tick.agent.position
    askers = cython.declare(Askers)
    vacate(cython.address(askers))
    block: cython.int = tick.rank & -LANES
    low = high = vec(0, 0)
    widest = 0.0
    ready: cython.int = 0
    count: cython.int = 0
    for rank in range(tick.rank, min(block + LANES, state.count)):
        offset = state.spots[rank] - origin
        distance = max(abs(offset.real), abs(offset.imag))
        if distance > TOGETHER * first.radius:
            break
        agent = cython.address(state.agents[state.order[rank]])
        if agent.link_count <= tick.place or not agent.mask & agent.layer:
            continue
        question = ask(state, agent, tick.place)
        if distance < TOGETHER * question.radius and question.radius < TOGETHER * first.radius:
            seat(cython.address(askers), rank - block, offset, agent, question)
            low = vec(min(offset.real, low.real), min(offset.imag, low.imag))
            high = vec(max(offset.real, high.real), max(offset.imag, high.imag))
            widest = max(question.radius, widest)
            ready |= 1 << (rank - block)
            count += 1
    spans = cython.declare(Spans)
    margin = vec(widest, widest)
    spans_in(state, origin + low - margin, origin + high + margin, cython.address(spans))
    if spans.total <= WORTHWHILE * (count + 1):
        add_to_all(tick, cython.address(askers), cython.address(spans))
        tick.tallied[tick.place] = ready


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def total(lanes: cython.p_float) -> cython.float:
    four = cython.declare(cython.float[4])
    for lane in range(4):
        four[lane] = (lanes[lane] + lanes[lane + 8]) + (lanes[lane + 4] + lanes[lane + 12])
    return (four[0] + four[2]) + (four[1] + four[3])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_to_one(tick: TickRef, question: Question, near: cython.pointer[Candidates]) -> Wide:
    """Deal the candidates out to all lanes, and leave the lanes' totals in the agent's own."""
    askers = cython.declare(Askers)
    vacate(cython.address(askers))
    lane: cython.Py_ssize_t
    for lane in range(LANES):
        seat(cython.address(askers), lane, 0, tick.agent, question)
        near.offsets[near.count + lane] = Slim(2 * question.radius, 0)
        near.velocities[near.count + lane] = Slim(0, 0)
    tally = cython.declare(Tally)
    clear(cython.address(tally))
    first: cython.Py_ssize_t = 0
    while first < near.count:
        for lane in range(LANES):
            add(
                cython.address(tally), cython.address(askers), lane, near, first + lane, True, False
            )
        first += LANES
    sums = cython.cast(cython.p_float, cython.address(tally))
    own = cython.cast(cython.p_float, tick.tallies + tick.place) + tick.rank % LANES
    for part in range(cython.sizeof(Tally) // cython.sizeof(tally.count)):
        own[part * LANES] = total(sums + part * LANES)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def tally_alone(tick: TickRef, question: Question) -> cython.void:
    """Fill the agent's lane from its own list of neighbours, which narrows in a crowd."""
    state, origin = tick.state, tick.agent.position
    look(tick, question.radius)
    near = cython.declare(Candidates)
    near.count = tick.near_count + 1
    index: cython.Py_ssize_t
    for index in range(tick.near_count):
        near.offsets[index] = slim(state.spots[tick.near[index]] - origin)
        near.velocities[index] = slim(state.velocities[tick.near[index]])
    near.offsets[tick.near_count] = slim(0)
    near.velocities[tick.near_count] = slim(tick.agent.velocity)
    add_to_one(tick, question, cython.address(near))
    tally, lane = cython.address(tick.tallies[tick.place]), tick.rank % LANES
    for index in range(tick.near_count if tally.on_the_spot[lane] > 1 else 0):
        if tick.near_distance2[index] <= SAME_SPOT * question.radius**2:
            away = scaled(parting(state, tick.rank, tick.near[index]), 1e3 / question.radius)
            tally.away_x[lane] += away.real
            tally.away_y[lane] += away.imag


def take_tally(tick: TickRef, ask: Ask) -> cython.void:
    """Fill the agent's lane of the tally for the behaviour that is running."""
    question = ask(tick.state, tick.agent, tick.place)
    # A shared pass counts on each agent noticing itself.
    if not tick.tallied[tick.place] >> tick.rank % LANES & 1 and tick.agent.mask & tick.agent.layer:
        tally_together(tick, ask, question)
    if not is_tallied(tick):
        tally_alone(tick, question)
