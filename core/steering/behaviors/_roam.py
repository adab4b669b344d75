"""Walking to random places."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.scalar import ANY_FLOOR, HALF_TURN
from cython.cimports.steering._math.vector import AXES, ZERO, Vec, any_direction, length
from cython.cimports.steering._steering.context import Context, mark_circle, mark_point, random
from cython.cimports.steering._steering.forces import unless_set, want
from cython.cimports.steering._steering.perception import TargetState, fixed_point
from cython.cimports.steering._steering.state import UNREACHABLE
from cython.cimports.steering._steering.visits import (
    ON_THE_WAY,
    PLANNING,
    REACHED,
    Visit,
    begin_visit,
    is_called_away,
    review_visit,
    stop_at,
    waits,
)
from cython.cimports.steering._steering.way_to import falls_short, free_place, place_in_sight
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import kernel, steers
from steering._navigation.route import ROUTES
from steering.behaviors._base import Behavior
from steering.settings import Number

RANGE: Final[float] = 30.0  # radii
DRAWS: Final[int] = 16  # in one tick, for a place where the body has room
# Tries that may fail before it takes a place in sight, or goes home. After that, only so many more,
# as each costs a search and the agent is likely to be shut in.
TRIES: Final[int] = 8
MORE_TRIES: Final[int] = 2
LEAST_TRIP: Final[float] = 4.0  # radii, if the circle is large enough
# A place is too far if the way is this many times the circle's radius plus its straight distance.
DETOUR: Final[float] = 2.0
STOPS_WITHIN: Final[float] = 0.3  # radii
LEAST_TRY: Final[float] = 1.0  # seconds that a trip takes at least, for one who is shut in


class Roam(Behavior):
    """Walks to random places that it can reach, near where it began, and waits at each.

    It finds its own way, also to other rooms and floors. It pauses while another behaviour, such as
    `navigate` or `escape`, has somewhere to go, and then comes back. If it has no way back, it
    fires `unreachable` once.
    """

    _yields_name = True
    _order = 1  # after those that may call the agent away
    _side_table = ROUTES

    radius = Number(
        0,
        unit="length",
        _auto=f"{RANGE} * agent.radius",
        help="How far the places may be from where the agent began. The way to one may lead a "
        "little farther. 0 means 30 times the agent's radius.",
    )
    wait_time = Number(1, high=3600, unit="s", help="How long to stand at each place.")


Row = cython.struct(
    head=RowHeader,
    radius=cython.double,
    wait_time=cython.double,
    visit=Visit,
    home=Vec,
    place=Vec,
    home_height=cython.double,
    place_height=cython.double,
    draws=cython.longlong,
    has_home=cython.int,
    has_place=cython.int,
    failures=cython.int,
    told=cython.int,  # has fired `unreachable`
)


@kernel
def draw(context: Context, row: pointer[Row]) -> float:
    row.draws += 1
    return random(context, row.draws)


@kernel
def any_point(context: Context, row: pointer[Row], radius: float) -> Vec:
    angle = 2 * HALF_TURN * draw(context, row)
    way = any_direction(angle, draw(context, row))
    return row.home + way * (radius * draw(context, row) ** (1.0 / AXES))


@kernel
def draw_place(context: Context, row: pointer[Row], radius: float) -> TargetState:
    agent, place = context.agent, fixed_point(row.home)
    if row.failures >= TRIES and length(agent.position - row.home) > radius:
        place.elevation = row.home_height
        return place
    if row.failures >= TRIES:
        point = any_point(context, row, radius)
        return place_in_sight(context, point, 0.5 + 0.5 * draw(context, row))
    place.found = False
    for _ in range(DRAWS):
        point = any_point(context, row, radius)
        if length(point - agent.position) >= min(LEAST_TRIP * agent.radius, radius / 2):
            height = row.home_height + radius * (draw(context, row) - 0.5)
            place = free_place(context, point, height)
            if place.found:
                break
    return place


@kernel
def end_trip(context: Context, row: pointer[Row], wait: float) -> void:
    row.has_place = False
    begin_visit(context, cython.address(row.visit), wait)


@kernel
def finish_trip(context: Context, row: pointer[Row], place: TargetState, reached: bint) -> void:
    is_lost: bint = falls_short(context, place) and place.position == row.home
    context.events |= UNREACHABLE if is_lost and not row.told else 0
    wait, row.told = row.wait_time if reached else 0.0, is_lost
    if row.failures >= TRIES:
        wait = max(wait, LEAST_TRY - row.visit.age)
    row.failures = TRIES - MORE_TRIES if row.failures >= TRIES else 0
    end_trip(context, row, wait)


@steers(Roam)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent, visit = context.agent, cython.address(row.visit)
    if not row.has_home:
        row.home, row.home_height, row.has_home = agent.position, agent.elevation, True
    radius = unless_set(row.radius, RANGE * agent.radius)
    mark_circle(context, row.home, radius)
    if is_called_away(context, visit):
        row.has_place = False
        return ZERO
    if waits(context, visit):
        return want(context, ZERO)
    place = fixed_point(row.place)
    place.elevation, context.stays_awake = row.place_height, True
    if not row.has_place:
        place = draw_place(context, row, radius)
        place.elevation = agent.elevation if place.elevation == ANY_FLOOR else place.elevation
        row.place, row.place_height, row.has_place = place.position, place.elevation, place.found
        if not place.found:
            row.failures += 1
            return want(context, ZERO)
    is_new: bint = visit.age == 0
    state = review_visit(context, visit, place, STOPS_WITHIN * agent.radius)
    if state == PLANNING:
        return want(context, ZERO)
    is_far: bint = visit.left > DETOUR * (radius + length(place.position - agent.position))
    if row.failures < TRIES and ((is_new and is_far) or falls_short(context, place)):
        row.failures += 1
        end_trip(context, row, 0)
    elif state == ON_THE_WAY:
        mark_point(context, place.position)
        return want(context, stop_at(context, place))
    else:
        finish_trip(context, row, place, state == REACHED)
    return want(context, ZERO)
