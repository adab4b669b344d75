"""Keeping off walls, whatever drives the agent."""

from typing import Final

import cython
from cython import declare, pointer
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.turning import NO_TURN, aside, turned
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    Vec,
    across,
    capped,
    dot,
    length,
    pack,
    unit,
    unpack,
    vec,
)
from cython.cimports.steering._spatial.walls import push_out
from cython.cimports.steering._steering.clearance import stop_short, turn_from_walls
from cython.cimports.steering._steering.containment_row import ContainmentRow, Probes
from cython.cimports.steering._steering.context import CLEAR_AIM, NO_AIM, Context, asset
from cython.cimports.steering._steering.forces import unless_set
from cython.cimports.steering._steering.getaway import way_past_threat
from cython.cimports.steering._steering.outline import WIDE, Course
from cython.cimports.steering._steering.roaming import show_probes, turn_roamer
from cython.cimports.steering._steering.way_round import find_way, past_obstacle
from cython.cimports.steering._storage.agent import Detour
from cython.cimports.steering._storage.rows import Asset

from steering._kernel import kernel, steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import ControllerSetting, Number

# Seconds of travel that the front probe covers, beyond a turn's radius.
WARNING: Final[float] = 0.55
SLOWEST_TURN: Final[float] = 4.0  # seconds; keeps the probe finite for an agent with no force
# Times `side_y`, the gap within which walls turn an agent that has somewhere to go. It leaves
# room for the clearances of cautious and bold rules to differ by more than a body's width.
FEEL: Final[float] = 2.5


class _Probing(Behavior, abstract=True):
    _phase, _order = CORRECTING, 2  # before obstacle_avoidance, which then finds its way free

    front_distance = Number(
        0,
        unit="length",
        _auto=f"2 * agent.radius + agent.max_speed"
        f" * ({WARNING} + min(agent.ramp_time, {SLOWEST_TURN}))",
        help="Length of the front probe. 0 means automatic, from the top speed and force.",
    )
    side_x = Number(
        0,
        unit="length",
        _auto="0.5 * front_distance",
        help="How far ahead the side probes end. 0 means half the front probe.",
    )
    side_y = Number(
        0,
        unit="length",
        _auto="3 * agent.radius",
        help="How far to each side they end. It also scales the clearance on the way to a target. "
        "0 means three times the radius.",
    )


class Containment(_Probing):
    """Keeps an agent off walls, whatever else drives it.

    A roaming agent feels the walls with one probe ahead and one to each side, and turns away.
    A flyer also has one above and one below.
    An agent with a target goes round convex obstacles, and can still arrive beside a wall.
    One that flees or evades runs along the walls, and turns in time to get past its chaser.
    In mazes, use `navigate` or `escape`.

    It acts after the other behaviours, in either mind. A weight below 1 lets them win in part.
    A weight above 1 makes a roaming agent turn harder.
    """


class FuzzyContainment(_Probing):
    """Keeps an agent off walls as `containment` does, but fuzzy rules decide how far it turns.

    The rules get the distance and the angle of a wall. For a roaming agent they give the direction
    of a force of constant length. In a corner it brakes and keeps turning one way. For an agent
    that has a target or flees, they decide how widely it goes round obstacles.
    """

    controller = ControllerSetting(help="The fuzzy sets and rules. If unset, the default ones.")


@kernel
def probes_of(context: Context, row: pointer[ContainmentRow], rules: pointer[Asset]) -> Probes:
    agent = context.agent
    turning = min(agent.max_speed * agent.mass / max(agent.max_force, 1e-9), SLOWEST_TURN)
    front = unless_set(row.front_distance, 2 * agent.radius + agent.max_speed * (WARNING + turning))
    # As floats, like the settings, so that typing in an automatic value changes nothing.
    side_x: cython.float = unless_set(row.side_x, 0.5 * front)
    side_y: cython.float = unless_set(row.side_y, 3 * agent.radius)
    feel = min(FEEL * side_y, unless_set(row.front_distance, FEEL * side_y))
    return Probes(front, vec(side_x, side_y), feel, rules)


@kernel
def course_of(context: Context, row: pointer[ContainmentRow], front: float) -> Course:
    agent, intent = context.agent, context.intent
    if intent.way == NO_AIM:
        return Course(unit(intent.desired), front, False, False, 0, ZERO)
    aim = intent.aim
    if intent.onward != ZERO:
        # A detour slows the agent, which draws its aim back. It must not lose sight of the wall.
        onward = capped(intent.onward, 2 * front if row.memory > 0 else front)
        aim = past_obstacle(context, agent.position + aim, onward) - agent.position
    elif intent.has_goal and 0 < intent.remaining < length(aim):
        aim = unit(aim) * intent.remaining  # a pursuer's aim may lie beyond a wall
    if agent.wall_gap < length(aim) + 2 * agent.radius and length(aim) < front + agent.radius:
        # The wall that an aim lies against is not in the way to it.
        aim += push_out(context.filter, agent.position + aim, 1.01 * WIDE * agent.radius)
    return Course(unit(aim), length(aim), True, False, 0, ZERO)


@kernel
def go_round(context: Context, row: pointer[ContainmentRow], probes: pointer[Probes]) -> Vec:
    """Bend the part of the desired velocity that leads along the course round the walls."""
    front = max(probes.front, probes.feel + context.agent.radius)
    course = declare(Course[1])
    course[0] = course_of(context, row, front)
    desired = context.intent.desired
    calm = 1.0
    if context.intent.flees and not course.has_aim:
        way = way_past_threat(context, cython.address(row.getaway), front)
        if way != ZERO:
            course.direction, course.distance = unit(way), min(front, length(way))
            desired = course.direction * length(desired)
            # With its chaser near, it needs the room along the wall more than a clearance.
            calm = clamp(length(unpack(context.intent.threat)) / probes.feel - 1, 0, 1)
    forward = dot(desired, course.direction)
    if forward > 0:
        detour = declare(Detour[1])
        detour[0] = Detour(row.side, row.memory, row.obstacle)
        find_way(context, detour, course, front)
        row.side, row.memory, row.obstacle = detour.side, detour.memory, detour.obstacle
        turn = turn_from_walls(context, probes, course) * calm
        if course.blocked or turn != NO_TURN:
            sideways = across(desired, course.direction)
            outward = course.heading if IN_AIR else aside(course.direction, row.side)
            if course.blocked and dot(sideways, outward) < 0:
                sideways = ZERO
            bent = turned(course.heading, turn) * forward + sideways
            desired = unit(bent) * length(desired)
    return stop_short(context, course, desired)


@kernel
def keep_off_walls(context: Context, row: pointer[ContainmentRow], rules: pointer[Asset]) -> Vec:
    agent = context.agent
    row.memory = max(0.0, row.memory - context.dt)
    probes = declare(Probes[1])
    if context.intent.way == CLEAR_AIM or not (context.intent.driven or agent.coast > 0):
        if context.marks:
            probes[0] = probes_of(context, row, rules)
            show_probes(context, probes)
        return ZERO
    probes[0] = probes_of(context, row, rules)
    if context.intent.way == NO_AIM and not context.intent.roving:
        return turn_roamer(context, row, probes)
    row.leaving = pack(ZERO)
    return go_round(context, row, probes)


@steers(Containment)
def contain(context: Context, row: pointer[ContainmentRow]) -> Vec:
    return keep_off_walls(context, row, cython.NULL)


@steers(FuzzyContainment)
def contain_fuzzily(context: Context, row: pointer[ContainmentRow]) -> Vec:
    surface = asset(context, row.controller)
    return keep_off_walls(context, row, surface) if surface.rows >= 2 else ZERO
