"""Going from point to point of a path, by routes."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.vector import IN_AIR, ZERO, Vec, length, length2, upward
from cython.cimports.steering._spatial.edges import is_on_mesh
from cython.cimports.steering._steering.context import Context, asset, mark_point
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import TargetState, fixed_point
from cython.cimports.steering._steering.state import UNREACHABLE, WAYPOINT_REACHED
from cython.cimports.steering._steering.visits import (
    GIVEN_UP,
    REACHED,
    Visit,
    begin_visit,
    is_called_away,
    pass_through,
    review_visit,
    stop_at,
    waits,
)
from cython.cimports.steering._steering.way_to import falls_short
from cython.cimports.steering._storage.rows import Asset, RowHeader, pair

from steering._kernel import kernel, steers
from steering._navigation.route import ROUTES
from steering.behaviors._base import Behavior
from steering.settings import Number, PathSetting

# Radii from a point within which the agent is on it: if it stops there, and if it goes on.
STOPS_WITHIN: Final[float] = 0.2
PASSES_WITHIN: Final[float] = 0.8
# Seconds that each point out of reach takes at least, or one who is shut in would race through all.
LEAST_TRY: Final[float] = 1.0
NEW_PATH: Final[float] = 4.0  # radii; if the point ahead jumps farther, the path is another one
OFF_POST: Final[float] = 6.0  # radii from a path's only point, from which the agent goes back


class Patrol(Behavior):
    """Goes from point to point of a path, and finds its own way between them.

    It starts at the nearest point. It goes round a closed path, and back and forth on an open one.
    Each point fires `waypoint_reached`. If walls keep the agent from a point, it goes as near as it
    can, and also fires `unreachable`.

    The patrol pauses while another behaviour, such as `navigate`, has a target. Afterwards it goes
    on to the point that was next, from wherever the agent is.
    """

    _yields_name = True
    _order = 1  # after those that may call the agent away
    _side_table = ROUTES

    path = PathSetting(help="The points to visit. The curve between them is not used.")
    wait_time = Number(
        0, high=3600, unit="s", help="How long to stand at each point. With 0, it does not stop."
    )


Row = cython.struct(
    head=RowHeader,
    wait_time=cython.double,
    visit=Visit,
    ahead=Vec,  # where the point ahead was in the last tick
    path=cython.int,
    count=cython.int,  # of the path's points, or 0 before the start
    next=cython.int,  # counts on along the way back of an open path
    on_post=cython.int,  # has reached the path's only point
)


@kernel
def index_at(table: pointer[Asset], step: cython.uint) -> cython.uint:
    count: cython.uint = table.rows - 1
    if table.data[0] != 0 or count < 2:
        return step % count
    step %= 2 * count - 2
    return min(step, 2 * count - 2 - step)


@kernel
def place_at(context: Context, table: pointer[Asset], step: cython.uint) -> TargetState:
    """Read the table of a `Path`. On a mesh, a point's elevation says which floor it is on."""
    line: cython.int = 1 + index_at(table, step)
    has_height: bint = table.columns > 4
    height = table.data[line * table.columns + 3] if has_height else context.agent.elevation
    place = fixed_point(pair(table, line) + upward(height))
    if has_height and not IN_AIR and is_on_mesh(context.filter):
        place.elevation = height
    return place


@kernel
def join_at_nearest(context: Context, row: pointer[Row], table: pointer[Asset]) -> void:
    agent, least = context.agent, 1e300
    row.count, row.on_post = table.rows - 1, False
    for step in range(row.count):
        place = place_at(context, table, step)
        distance2 = length2(place.position - agent.position)
        if table.columns > 4 and not IN_AIR and is_on_mesh(context.filter):
            distance2 += (place.elevation - agent.elevation) ** 2
        if distance2 < least:
            least, row.next = distance2, step
    begin_visit(context, cython.address(row.visit), 0)


@kernel
def keep_to_path(context: Context, row: pointer[Row], table: pointer[Asset]) -> void:
    """A path that is moved bit by bit stays the same patrol."""
    jump = length(place_at(context, table, row.next).position - row.ahead)
    if row.count != table.rows - 1 or jump > NEW_PATH * context.agent.radius:
        join_at_nearest(context, row, table)
    if not row.on_post:
        row.ahead = place_at(context, table, row.next).position


@kernel
def leave_point(context: Context, row: pointer[Row], table: pointer[Asset], reached: bint) -> void:
    wait = row.wait_time if reached else 0.0
    if reached:
        context.events |= WAYPOINT_REACHED
        context.waypoint = index_at(table, row.next)
    if not reached or falls_short(context, place_at(context, table, row.next)):
        context.events |= UNREACHABLE
        wait = max(wait, LEAST_TRY - row.visit.age)
    elif row.count == 1:
        row.on_post = True
    lap: cython.uint = row.count if table.data[0] != 0 else max(1, 2 * row.count - 2)
    row.next = (row.next + 1) % lap
    row.ahead = place_at(context, table, row.next).position
    begin_visit(context, cython.address(row.visit), wait)


@steers(Patrol)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent, table, visit = context.agent, asset(context, row.path), cython.address(row.visit)
    if table.rows < 2 or is_called_away(context, visit):
        row.on_post = False
        return ZERO
    keep_to_path(context, row, table)
    row.on_post &= length(row.ahead - agent.position) < OFF_POST * agent.radius + table.data[1] / 2
    if row.on_post or waits(context, visit):
        return want(context, ZERO)
    stops: bint = row.wait_time > 0 or row.count == 1
    reach = max((STOPS_WITHIN if stops else PASSES_WITHIN) * agent.radius, table.data[1] / 2)
    place = place_at(context, table, row.next)
    state = review_visit(context, visit, place, reach)
    if state in (REACHED, GIVEN_UP):
        leave_point(context, row, table, state == REACHED)
        if row.on_post or visit.wait > 0:
            return want(context, ZERO)
        place = place_at(context, table, row.next)
        review_visit(context, visit, place, reach)
    mark_point(context, place.position)
    if stops:
        return want(context, stop_at(context, place))
    after = place_at(context, table, row.next + 1).position
    return want(context, pass_through(context, place, after))
