"""What the behaviours' kernels share: targets, speeds that can be braked, goals and probes."""

import cython
from cython.cimports.libc.math import acos, sqrt
from cython.cimports.steering._engine.state import (
    AIM_NONE,
    AIM_POINT,
    ARRIVED,
    JOSTLED,
    LINE,
    MAX_MARKS,
    POINT,
    Aim,
    Mark,
    TickRef,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    cross,
    dot,
    full,
    length,
    length2,
    scaled,
    unit,
)
from cython.cimports.steering.behaviors._vehicle import TOUCHING, Quarry, head_for, mark, unless_set
from cython.cimports.steering.space._walls import Hit, cast

# Seconds; roaming leaves most of max_force to more urgent behaviours.
SOFT_RESPONSE = cython.declare(cython.double, 0.5)
BRAKING = cython.declare(cython.double, 0.85)  # share of max_force that braking counts on
# Seconds; an agent with a slower response is meant to be sluggish.
LONGEST_LAG = cython.declare(cython.double, 0.1)
RING = cython.declare(cython.double, 2.5)  # radii
RING_TIME = cython.declare(cython.double, 0.5)  # seconds without progress
TOLERANCE = cython.declare(cython.double, 0.05)  # radii


def locate(tick: TickRef, aim: cython.pointer[Aim], quarry: cython.pointer[Quarry]) -> cython.bint:
    """Find a behaviour's target, which is the agent's unless it has its own."""
    agent = tick.agent
    if aim.generation == AIM_NONE:
        aim = cython.address(agent.target)
    if aim.generation == AIM_POINT:
        quarry[0] = Quarry(aim.point, 0, 1, 0, 0)
        return True
    if aim.generation == AIM_NONE or tick.state.agents[aim.slot].generation != aim.generation:
        return False
    other = cython.address(tick.state.agents[aim.slot])
    meets: cython.bint = agent.solid and other.solid and (agent.mask & other.layer) != 0
    touch = agent.radius + other.radius if meets else 0.0
    # The other may have moved already in this tick, so what it published counts.
    state, rank = tick.state, tick.state.ranks[aim.slot]
    facing = unit(full(state.bodies[rank].facing))
    quarry[0] = Quarry(state.spots[rank], state.velocities[rank], facing, other.radius, touch)
    tick.watchful = True
    return True


def want_softly(tick: TickRef, velocity: Vec) -> Vec:
    tick.driven = True
    return scaled(velocity - tick.agent.velocity, min(tick.gain, tick.agent.mass / SOFT_RESPONSE))


def redirect(tick: TickRef, velocity: Vec) -> Vec:
    """Return the change to the total force that makes it ask for another velocity."""
    tick.desired = velocity
    return (
        capped(scaled(velocity - tick.agent.velocity, tick.gain), tick.agent.max_force) - tick.force
    )


def braking_speed(tick: TickRef, distance: float, end_speed: float) -> float:
    """Return the highest speed that can be brought down to `end_speed` within `distance`."""
    braking = BRAKING * tick.agent.max_force / tick.agent.mass
    lost = braking * (min(tick.agent.response, LONGEST_LAG) + tick.dt)
    room = end_speed * end_speed + 2 * braking * max(distance, 0.0)
    return max(end_speed, room / (sqrt(lost * lost + room) + lost + 1e-300))


def arrival_speed(tick: TickRef, distance: float, time: float) -> float:
    speed = min(tick.agent.max_speed, max(distance, 0.0) / max(time, tick.dt))
    return min(speed, braking_speed(tick, distance, 0))


def corner_speed(tick: TickRef, before: Vec, after: Vec, room: float) -> float:
    """Return the speed at which a turn from one leg to the next swings out no more than `room`."""
    first, second = length(before), length(after)
    if first * second == 0:
        return tick.agent.max_speed
    cosine = clamp(dot(before, after) / (first * second), -1, 1)
    sine = abs(cross(before, after)) / (first * second) if cosine > 0 else 1.0
    bend = max(min(first, second), 2 * room) / (acos(cosine) + 1e-9)  # the radius of a fine curve
    return sqrt(
        BRAKING
        * tick.agent.max_force
        / tick.agent.mass
        * min(2 * room / (sine * sine + 1e-18), bend)
    )


def arrive_now(tick: TickRef) -> cython.void:
    if not tick.agent.arrived:
        tick.agent.arrived = 2 if tick.falls_short else 1
        tick.events |= 0 if tick.falls_short else ARRIVED


def claim_goal(tick: TickRef, goal: Vec, distance: float, reach: float) -> cython.bint:
    """Make this the agent's goal, unless an earlier behaviour has given it one.

    Returns whether it is within reach. An agent that has arrived stays so, however it is pushed,
    until the goal itself moves off.
    """
    agent = tick.agent
    if not tick.has_goal:
        tick.has_goal = True
        tick.remaining = distance
        if distance > reach + agent.radius and length2(goal - agent.goal) > agent.radius**2:
            agent.arrived = 0
        if distance <= reach or not agent.arrived:
            agent.goal = goal
        # Rivals that ring a goal keep each other off it. They are as near as they will get.
        ringed: cython.bint = agent.stalled > RING_TIME and distance < reach + RING * agent.radius
        if distance <= reach or (ringed and tick.state.peers[tick.rank].status & JOSTLED):
            arrive_now(tick)
    return distance <= reach


def arrival(tick: TickRef, goal: Vec, touch: float, time: float, tolerance: float) -> Vec:
    """Return the velocity that ends in a stop at the goal, or `touch` short of it."""
    offset = goal - tick.agent.position
    distance = length(offset)
    tolerance = unless_set(tolerance, (TOUCHING if touch > 0 else TOLERANCE) * tick.agent.radius)
    if claim_goal(tick, goal, distance, touch + tolerance):
        return head_for(tick, offset, 0)
    return head_for(tick, offset, arrival_speed(tick, distance - touch, time))


def probe(tick: TickRef, move: Vec, radius: float, hit: cython.pointer[Hit]) -> cython.bint:
    """Find the first wall along a move from the agent."""
    start = tick.agent.position
    mark(tick, LINE, start, start + move, 0)
    room = tick.agent.wall_gap - radius
    if (room > 0 and length2(move) < room * room) or not cast(
        cython.address(tick.sieve), start, move, radius, hit
    ):
        return False
    mark(tick, POINT, start + move * hit.share - hit.normal * radius, 0, 0)
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def mix(bits: cython.ulonglong) -> cython.ulonglong:
    """The SplitMix64 scrambler."""
    bits += cython.cast(cython.ulonglong, 0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> 30)) * cython.cast(cython.ulonglong, 0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> 27)) * cython.cast(cython.ulonglong, 0x94D049BB133111EB)
    return bits ^ (bits >> 31)


def random(tick: TickRef, draw: cython.longlong) -> float:
    """Return the number at place `draw` of the agent's own stream, from 0 to 1."""
    stream = mix(mix(mix(tick.state.seed) + tick.slot) + tick.agent.generation)
    return (mix(mix(stream + tick.place) + draw) >> 11) / 9007199254740992.0


def add_mark(tick: TickRef, kind: cython.int, a: Vec, b: Vec, radius: float) -> cython.void:
    if tick.mark_count < MAX_MARKS:
        tick.marks[tick.mark_count] = Mark(a, b, radius, kind, tick.place)
        tick.mark_count += 1
