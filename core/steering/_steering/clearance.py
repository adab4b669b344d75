"""How far from the walls an agent passes, on a heading that is already free of them."""

from typing import Final

from cython import bint, declare, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import RADIANS, TINY, clamp
from cython.cimports.steering._math.turning import (
    NO_TURN,
    agreement,
    limited,
    most_positive,
    side_of,
    signed_size,
    size_of,
)
from cython.cimports.steering._math.vector import (
    ZERO,
    Turn,
    Vec,
    across,
    angle_from,
    capped,
    cross,
    dot,
    length,
    unit,
)
from cython.cimports.steering._spatial.edges import EdgeRef, EdgeSearch, thickness_of
from cython.cimports.steering._spatial.geometry import closest_on
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import nearest_wall
from cython.cimports.steering._steering.approach import braking_speed
from cython.cimports.steering._steering.containment_row import Probes, look_up
from cython.cimports.steering._steering.context import Context, mark_line, mark_point
from cython.cimports.steering._steering.forces import redirect
from cython.cimports.steering._steering.outline import Course

from steering._kernel import kernel

PLAIN_TURN: Final[float] = 45.0  # degrees; what the default rules say of a wall alongside
# Degrees from the free heading. Below a right angle, the agent always gains on its goal.
WIDEST_TURN: Final[float] = 65.0
# Share of the range over which a wall's effect fades in, so that there is no jolt.
FADING: Final[float] = 0.25
MARGIN: Final[float] = 0.15  # radii of gap at which an agent stops closing on a wall
# Seconds of travel, beyond the braking distance, within which a wall can call for braking.
LAG: Final[float] = 0.25
SAME: Final[float] = 1e-6  # radii by which two distances to one wall may differ in rounding


@kernel
def gap_to(context: Context, edge: EdgeRef, point: Vec) -> float:
    return (
        length(closest_on(edge, point) - point)
        - thickness_of(context.filter, edge)
        - context.agent.radius
    )


@kernel
def aim_of(context: Context, course: pointer[Course]) -> Vec:
    return context.agent.position + course.direction * course.distance


@kernel
def turn_from_walls(context: Context, probes: pointer[Probes], course: pointer[Course]) -> Turn:
    """Return the radians by which the near walls turn the agent off its free heading.

    For each wall the rules turn the agent out from the wall's line, and its drive pulls it in:
    not at all when touching, and by a right angle at the end of the range. The agent passes at
    the distance where the two are equal. Walls on both sides cancel, as in a door.
    """
    agent = context.agent
    if agent.wall_gap > agent.radius + probes.feel:
        return NO_TURN
    first = nearest_wall(context.filter, agent.position, agent.radius + probes.feel)
    search = declare(EdgeSearch[1])
    left: Turn = NO_TURN
    right: Turn = NO_TURN
    begin_search(search, context.filter, agent.position, ZERO, agent.radius + probes.feel)
    while next_edge(search):
        edge = search.edge
        feel = probes.feel
        if course.has_aim:
            # On the last stretch, a wall cannot keep the agent farther off than its aim is.
            beside_aim = clamp(gap_to(context, edge, aim_of(context, course)), 0, feel)
            feel = beside_aim + course.detour * (feel - beside_aim)
        gap = max(0.0, gap_to(context, edge, agent.position))
        if gap >= feel:
            continue
        offset = closest_on(edge, agent.position) - agent.position
        bearing: Turn = angle_from(course.heading, offset) / RADIANS
        distance = gap / feel
        degrees = -signed_size(bearing)
        out: float = look_up(probes.rules, distance, degrees) if probes.rules else PLAIN_TURN
        turn: float = 90 + out - 90 * sqrt(distance) - abs(degrees)
        if turn <= 0:
            continue
        thickness = thickness_of(context.filter, edge)
        surface = offset - unit(offset) * thickness
        same_side: bint = agreement(bearing, cross(first.normal, course.heading)) > 0
        if same_side and length(surface) > first.distance + SAME * agent.radius:
            # What lies behind the nearest wall's line, such as its next edge, is not felt.
            turn *= clamp((first.distance + dot(surface, first.normal)) / agent.radius, 0, 1)
        if turn > 0:
            mark_line(context, agent.position, agent.position + surface)
            mark_point(context, agent.position + surface)
        # A wall that is dead ahead, beyond the next corner, has no side to turn from.
        aside = size_of(cross(course.heading, offset)) / (agent.radius + max(0.0, thickness))
        turn *= min(aside, 1.0) * min((1 - distance) / FADING, 1.0)
        toward: Turn = side_of(bearing, course.heading, 0) * turn
        right, left = most_positive(right, -toward), most_positive(left, toward)
    return limited(right - left, WIDEST_TURN) * RADIANS


@kernel
def stop_short(context: Context, course: pointer[Course], desired: Vec) -> Vec:
    """Like `redirect`, but never closing on a wall faster than the agent can brake."""
    agent = context.agent
    speed = max(length(agent.velocity), length(desired))
    reach = agent.radius * (1 + MARGIN) + speed * (
        LAG + speed * agent.mass / (agent.max_force + TINY)
    )
    urgent = ZERO
    excess: float = 0.0
    if agent.wall_gap < reach:
        search = declare(EdgeSearch[1])
        begin_search(search, context.filter, agent.position, ZERO, reach)
        while next_edge(search):
            edge = search.edge
            margin = MARGIN * agent.radius
            if course.has_aim and not course.blocked and context.intent.onward == ZERO:
                beside_aim = gap_to(context, edge, agent.position + context.intent.aim)
                margin = clamp(0.5 * beside_aim, 0, margin)
            normal = unit(agent.position - closest_on(edge, agent.position))
            allowed = braking_speed(context, gap_to(context, edge, agent.position) - margin, 0)
            desired += normal * max(0.0, -dot(desired, normal) - allowed)
            if -dot(agent.velocity, normal) - allowed > excess:
                urgent, excess = normal, -dot(agent.velocity, normal) - allowed
    if desired == context.intent.desired and excess == 0:
        return ZERO
    change = redirect(context, desired)
    force = context.intent.force + change
    braking = min(excess * agent.mass / context.dt, agent.max_force)
    if excess == 0 or dot(force, urgent) >= braking:
        return change
    # Braking has the first claim on the force.
    along = across(force, urgent)
    spare = sqrt(agent.max_force**2 - braking**2)
    return urgent * braking + capped(along, spare) - context.intent.force
