"""A flyer's way to a place that it visits: straight, and round each obstacle as it comes."""

import cython
from cython import bint
from cython.cimports.steering._math.vector import Vec, length, unit
from cython.cimports.steering._spatial.walls import is_clear, stop_at_wall
from cython.cimports.steering._steering.approach import (
    FAST,
    arrival_speed,
    braking_speed,
    corner_speed,
)
from cython.cimports.steering._steering.arrival import claim_goal
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.detour import round_walls
from cython.cimports.steering._steering.forces import head_for
from cython.cimports.steering._steering.landing import land
from cython.cimports.steering._steering.perception import TargetState, fixed_point

from steering._kernel import kernel


@kernel
def way_left(context: Context, place: TargetState) -> float:
    land(context, cython.address(place))
    return length(place.position - context.agent.position)


@kernel
def falls_short(context: Context, place: TargetState) -> bint:
    return False


@kernel
def go_on(context: Context, place: TargetState, after: Vec, beyond: float) -> Vec:
    agent = context.agent
    lift = land(context, cython.address(place))
    offset = place.position - agent.position
    distance = length(offset)
    claim_goal(context, place, distance + beyond, 0)
    turn = corner_speed(context, offset, after - place.position, agent.radius)
    speed = min(
        arrival_speed(context, distance + beyond, FAST), braking_speed(context, distance, turn)
    )
    desired = round_walls(context, head_for(context, offset + lift, speed), 0, agent.detour)
    if agent.detour.memory > 0:
        context.intent.aim = unit(desired) * distance
    return desired


@kernel
def free_place(context: Context, point: Vec, height: float) -> TargetState:
    """Without routes, only a place in sight is known to be within reach."""
    agent, place = context.agent, fixed_point(point)
    place.found = is_clear(context.filter, agent.position, point - agent.position, agent.radius)
    return place


@kernel
def place_in_sight(context: Context, point: Vec, share: float) -> TargetState:
    agent = context.agent
    move = stop_at_wall(context.filter, agent.position, point - agent.position, agent.radius)
    return fixed_point(agent.position + move * share)
