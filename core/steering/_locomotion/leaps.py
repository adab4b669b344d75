"""Takes a body along its leap. Meanwhile it has the control CROSSING, and others make way.

| From | When | To |
|---|---|---|
| GROUNDED | it is at its take-off, and has room to land | RUNNING_UP |
| RUNNING_UP | it is at the brink | IN_FLIGHT |
| GROUNDED | it has no body and no floor, or a blow throws it off | IN_FLIGHT |
| IN_FLIGHT | something has taken it off its arc, or the game has taken it over | MISSED |
| IN_FLIGHT, MISSED | it is on the ground | GROUNDED |
"""

from typing import Final

import cython
from cython import bint, declare, pointer, sizeof, void
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.string import memset
from cython.cimports.steering._locomotion.leaps import Stride
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length,
    pack,
    unit,
    vec,
    x_of,
)
from cython.cimports.steering._navigation.ballistics import (
    EVENLY,
    along_leap,
    flight_time,
    shape_leap,
)
from cython.cimports.steering._navigation.footing import footing_of
from cython.cimports.steering._navigation.leap_graph import LeapGraph
from cython.cimports.steering._navigation.leap_planner import foothold_of, is_flat, pose_at
from cython.cimports.steering._steering.jams import forget_jam
from cython.cimports.steering._steering.state import LANDED, LINK_REACHED, STUCK, TOOK_OFF
from cython.cimports.steering._storage.agent import CROSSING, NO_KNOCK, STEERED
from cython.cimports.steering._storage.leapers import (
    FALL,
    FROM_SIDE,
    GROUNDED,
    IN_FLIGHT,
    LEAPS,
    MISSED,
    MOVED_AS_CHARACTER,
    MOVED_BY_CORE,
    NO_PLAN,
    OVER_LINK,
    RUNNING_UP,
    SHUNNED,
    Foothold,
    Leap,
)

# A body has left its arc when it is so many radii beside it, or this share of its height off it.
BESIDE_ARC: Final[float] = 1.0
OFF_ARC: Final[float] = 0.4
SLOW_RUN_UP: Final[float] = 0.3  # seconds that a run-up may take longer than it should
TRIES: Final[int] = 2  # of one leap, before the agent looks for another
MOST_MISSES: Final[int] = 6  # after which it reports `stuck`
BOTTOMLESS: Final[float] = 1e5  # radii that an agent falls where there is no floor
THROWN_TRIES: Final[int] = 3  # each with half the distance
SLIDING_TRIES: Final[int] = 12  # on each side, each farther away


def raise_event(stride: pointer[Stride], event: cython.int) -> void:
    stride.state.events[stride.slot] |= event
    stride.state.totals.events += 1


def begin_leap(stride: pointer[Stride], phase: cython.int) -> void:
    agent, leaper = stride.agent, stride.leaper
    is_in_air: bint = leaper.phase == MISSED
    if leaper.leap.brink == foothold_of(agent, leaper).point:
        phase = IN_FLIGHT
    agent.control, leaper.phase = CROSSING, phase
    agent.knocked, agent.knock = NO_KNOCK, pack(ZERO)
    leaper.clock = leaper.waited = leaper.crowded_out = agent.calm = 0
    if phase == IN_FLIGHT:
        leaper.lift = foothold_of(agent, leaper).height - leaper.leap.start.height
        if leaper.view != FROM_SIDE and leaper.physique.mover == MOVED_AS_CHARACTER:
            leaper.lift = 0  # its elevation is that of the mesh, and its feet are on the floor
        if not is_in_air:
            raise_event(stride, LINK_REACHED if leaper.leap.kind == OVER_LINK else TOOK_OFF)


@cython.cfunc
def shape_fall(stride: pointer[Stride], graph: LeapGraph, push: Vec) -> void:
    leap, found = cython.address(stride.leaper.leap), declare(Foothold[1])
    over = Foothold(leap.brink + push, leap.start.height)
    bottom = Foothold(over.point, over.height - BOTTOMLESS * stride.agent.radius)
    leap.end = found[0] if graph.floor_below(stride.walls, over, found) else bottom
    shape_leap(graph.ability, leap, 0, EVENLY)
    leap.duration = max(leap.duration, stride.state.dt)
    leap.arrives = min(leap.duration, flight_time(leap.gravity, 0, -4 * graph.ability.tall))


@cython.cfunc
def fall_beside_slope(stride: pointer[Stride], graph: LeapGraph) -> void:
    """In side view, pass a slope that is too steep to stand on. Failing that, fall straight."""
    for step in range(2, 2 * SLIDING_TRIES):
        aside: float = (step // 2) * sqrt(step // 2) * graph.ability.width * (1 - 2 * (step % 2))
        shape_fall(stride, graph, vec(aside, 0))
        if graph.is_clear(cython.address(stride.leaper.leap)):
            return
    shape_fall(stride, graph, ZERO)


def begin_fall(stride: pointer[Stride], graph: LeapGraph, brink: Vec, push: Vec) -> void:
    """Let the agent fall from a brink. A blow throws it as far as `push`, if there is room."""
    agent, leaper, leap = stride.agent, stride.leaper, cython.address(stride.leaper.leap)
    memset(leap, 0, sizeof(Leap))
    leap.start, leap.brink, leap.kind = foothold_of(agent, leaper), brink, FALL
    for attempt in range(THROWN_TRIES + 1):
        push = push * (0.0 if attempt == THROWN_TRIES else 0.5 if attempt else 1.0)
        shape_fall(stride, graph, push)
        if push == ZERO or graph.is_clear(leap):
            break
    if push == ZERO and leaper.view == FROM_SIDE and not graph.is_clear(leap):
        fall_beside_slope(stride, graph)
    leaper.plan = NO_PLAN
    begin_leap(stride, RUNNING_UP)


@cython.cfunc
def end_leap(stride: pointer[Stride], phase: cython.int) -> void:
    agent, leaper = stride.agent, stride.leaper
    leaper.to_end[0] = leaper.to_end[1] = 1e20
    leaper.asks_again = leaper.goal_age > 0 and phase == GROUNDED
    leaper.phase, leaper.plan, leaper.pending = phase, NO_PLAN, phase == GROUNDED
    agent.control, agent.wall_gap, agent.calm = STEERED, -1, 0
    agent.velocity = capped(agent.velocity, agent.max_speed)
    if leaper.view == FROM_SIDE:
        agent.velocity = vec(x_of(agent.velocity), 0)
    forget_jam(agent)
    footing = footing_of(stride.state.tables, stride.state.walls, agent)
    if footing:
        footing.version = 0


@cython.cfunc
def miss(stride: pointer[Stride]) -> void:
    leaper = stride.leaper
    if leaper.leap.kind != FALL:
        leaper.misses += 1
        if leaper.misses % TRIES == 0:
            leaper.shunned[leaper.shun_count % SHUNNED] = leaper.leap.start
            leaper.shun_count += 1
        if leaper.misses == MOST_MISSES:
            raise_event(stride, STUCK)
    end_leap(stride, MISSED if leaper.phase == IN_FLIGHT else GROUNDED)


@cython.cfunc
def on_arc(stride: pointer[Stride], time: float) -> Foothold:
    """Return where the feet are. What they were above the arc at the brink fades."""
    leaper, leap = stride.leaper, cython.address(stride.leaper.leap)
    at, share = along_leap(leap, time), min(1.0, time / leap.duration)
    above = 0.0 if leaper.physique.mover == MOVED_AS_CHARACTER else leap.above
    return Foothold(at.point, at.height + leaper.lift + (above - leaper.lift) * share)


def aim_along_leap(stride: pointer[Stride]) -> void:
    """Before a tick, set the velocity with which the agent keeps to its leap, if it still can."""
    agent, leaper, dt = stride.agent, stride.leaper, stride.state.dt
    leap, feet = cython.address(leaper.leap), foothold_of(agent, leaper)
    if leaper.phase == RUNNING_UP:
        way = leap.brink - feet.point
        allowed = (length(leap.brink - leap.start.point) + 3 * agent.radius) / agent.max_speed
        if length(way) > 8 * agent.radius or not leaper.clock < allowed + SLOW_RUN_UP:
            miss(stride)
            return
        speed: float = max(agent.max_speed, length(agent.velocity) * (leap.kind == FALL))
        to_start = length(leap.start.point - feet.point)
        if leaper.physique.mover != MOVED_AS_CHARACTER and leaper.view == FROM_SIDE:
            feet.height += (leap.start.height - feet.height) * min(
                1.0, speed * dt / (to_start + TINY)
            )
        feet.point += capped(way, speed * dt)
        agent.elevation = pose_at(agent, leaper, feet).height
    else:
        expected = on_arc(stride, leaper.clock)
        tall = 2 * agent.radius if is_flat(leaper) else agent.height
        leeway: float = OFF_ARC * max(tall, leaper.physique.tall) + abs(leap.climb) * dt
        leeway += leap.gravity * dt * (leaper.clock + dt)
        is_beside: bint = length(expected.point - feet.point) > BESIDE_ARC * agent.radius + (
            0 if leaper.physique.mover == MOVED_BY_CORE else agent.max_speed * dt
        )
        if leaper.clock > 0 and (is_beside or abs(expected.height - feet.height) > leeway):
            miss(stride)
            return
        feet = on_arc(stride, leaper.clock + dt)
    pose = pose_at(agent, leaper, feet)
    agent.control, agent.calm, leaper.moved_in = CROSSING, 0, leaper.phase
    agent.velocity = (pose.point - agent.position) * (1 / dt)
    leaper.clock += dt


def finish_move(stride: pointer[Stride]) -> void:
    """After a tick in which the agent has moved along its leap."""
    agent, leaper, leap = stride.agent, stride.leaper, cython.address(stride.leaper.leap)
    if leaper.view == FROM_SIDE:
        way = x_of(leap.end.point - leap.brink) if leaper.phase == IN_FLIGHT else 0.0
        way = way or x_of(agent.velocity) or leaper.side
        agent.facing = vec(1 if way >= 0 else -1, 0)
    if leaper.phase == RUNNING_UP:
        if length(leap.brink - foothold_of(agent, leaper).point) < 0.01 * agent.radius:
            begin_leap(stride, IN_FLIGHT)
        return
    agent.elevation = pose_at(agent, leaper, on_arc(stride, leaper.clock)).height
    if leaper.clock < leap.duration:
        return
    if leap.arrives >= leap.duration > leap.sets_off:
        agent.velocity = (leap.end.point - leap.brink) * (1 / (leap.arrives - leap.sets_off))
    end_leap(stride, GROUNDED)
    leaper.on_floor = 2  # the host's next report is from before the landing
    if leap.kind != OVER_LINK:
        raise_event(stride, LANDED)


def note_landing(stride: pointer[Stride]) -> void:
    """The agent is on the ground again, though not by its arc."""
    leaper = stride.leaper
    if leaper.phase == MISSED and leaper.leap.kind != OVER_LINK:
        raise_event(stride, LANDED)
    leaper.phase, leaper.pending = GROUNDED, leaper.goal_age > 0 or leaper.plan != NO_PLAN
    stride.agent.calm = 0


def steady_landing(stride: pointer[Stride]) -> void:
    """With its next plan, an agent that has just landed keeps only the speed that it can use."""
    agent, leaper = stride.agent, stride.leaper
    aim = leaper.leap.start if leaper.plan == LEAPS else leaper.end
    way = aim.point - foothold_of(agent, leaper).point
    agent.velocity = agent.velocity * max(0.0, dot(unit(agent.velocity), unit(way)))
    if leaper.plan != LEAPS:
        room = max(0.0, length(way) - leaper.range)
        agent.velocity = capped(agent.velocity, sqrt(room * agent.max_force / agent.mass))
