"""Following a route round the walls. The navigation layer finds it."""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, pointer
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length
from cython.cimports.steering._navigation.route import forget_route, is_on_last_leg
from cython.cimports.steering._steering.approach import FAST
from cython.cimports.steering._steering.attack_range import with_range
from cython.cimports.steering._steering.berths import Berth, at_free_wall
from cython.cimports.steering._steering.buildings import outline_of
from cython.cimports.steering._steering.context import Context, asset, mark_line
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.leaping import fails_by_leaps, may_leap
from cython.cimports.steering._steering.perception import fixed_point, locate
from cython.cimports.steering._steering.state import UNREACHABLE
from cython.cimports.steering._steering.travel import (
    is_at_range,
    keep_route,
    own_route,
    own_trip,
    travel,
    walk_route,
)
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader, pair
from cython.cimports.steering._storage.status import JOSTLED, SLOWED

from steering._kernel import kernel, steers
from steering._math.vectors import as_vectors
from steering._navigation.route import ROUTES
from steering.behaviors._base import Behavior, own_stop_distance, own_target
from steering.limits import MAX_POINTS
from steering.settings import Points

# Given points beyond this many are left out of the remaining distance, which bounds its cost.
VIA_HORIZON: Final[int] = 32
# Radii from a given point within which an agent in a crowd has passed it. They cannot all touch it.
CROWD_PASSES: Final[float] = 5.0


class Navigate(Behavior):
    """Finds its own way to the target, round obstacles and immovable agents, and over meshes.

    It takes the way that costs least, through gaps that its body fits. On a navigation mesh it also
    takes links. It plans again when it is pushed off its route, when the target moves and when
    obstacles change. After a long jam it tries another door. If there is no way, it fires
    `unreachable` once and stops at the nearest point. Agents with the same target share one search.

    A flyer finds its way through the air, and does not use `via`.
    """

    needs_target = True
    _side_table = ROUTES
    _restarts = ("via",)
    _goal_settings = ("stop_distance",)

    target = own_target("Where to go.")
    via = Points(
        unit="length",
        help="Points to pass in order on the way. If you add points at the end, the agent does not "
        "go back to those that it has passed.",
    )
    stop_distance = own_stop_distance()

    @classmethod
    def _restart(cls, store: Any, table: Any, rows: np.ndarray, value: Any) -> None:
        """Points that are added at the end leave the passed ones passed."""
        new, before = store.assets.tables[int(value)], table.array["via"][rows]
        for index in np.unique(before).tolist():
            old = store.assets.tables[index]
            if not (len(old) and np.array_equal(new[: len(old)], old)):
                table.forget(rows[before == index])

    @classmethod
    def _try_again(cls, table: Any, rows: np.ndarray) -> None:
        failed = rows[table.array["told"][rows] != 0]
        table.array["told"][failed] = table.side[failed] = 0
        if not table.flies:
            table.array["berth"][rows] = 0

    @classmethod
    def _points_ahead(cls, store: Any, row: np.void) -> list[complex]:
        if "via_next" not in (row.dtype.names or ()):  # a flyer's
            return []
        return list(as_vectors(store.assets.tables[row["via"]][row["via_next"] :]))

    @classmethod
    def _is_sound(cls, rows: np.ndarray) -> bool:
        passed = rows["via_next"] if "via_next" in (rows.dtype.names or ()) else np.zeros(0)
        return bool(((passed >= 0) & (passed <= MAX_POINTS)).all())


Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    via=cython.int,
    via_next=cython.int,
    told=cython.int,  # has fired `unreachable`
    stop_distance=cython.float,
    berth=Berth,
)


@kernel
def after_via(context: Context, row: pointer[Row], goal: Vec) -> Vec:
    table = asset(context, row.via)
    return pair(table, row.via_next + 1) if row.via_next + 1 < table.rows else goal


@kernel
def has_passed(context: Context, point: Vec, after: Vec) -> bint:
    agent, route, floors = context.agent, own_route(context), own_trip(context).floors
    near = agent.radius + length(agent.velocity) * context.dt
    near += context.handling.turning_radius / 2 if context.handling else 0.0
    offset = point - agent.position
    # A route from a mesh may touch the very corner of a wall, which a body cannot.
    if length(offset) <= (1.5 * near if dot(offset, after - point) < 0 else near):
        return True
    if (floors.asked if floors else route.wanted) != point or not is_on_last_leg(route):
        return False
    in_crowd: bint = context.state.peers[context.rank].status & (SLOWED | JOSTLED)
    return length(route.end - agent.position) <= (CROWD_PASSES * agent.radius if in_crowd else near)


@kernel
def passes_via(context: Context, row: pointer[Row], goal: Vec) -> bint:
    """Skip the given points that have been passed. Returns whether any is left."""
    table = asset(context, row.via)
    while row.via_next < table.rows:
        if not has_passed(context, pair(table, row.via_next), after_via(context, row, goal)):
            return True
        row.via_next += 1
        forget_route(own_route(context))
    return False


@kernel
def follow_via(context: Context, row: pointer[Row], goal: Vec) -> Vec:
    table = asset(context, row.via)
    point = fixed_point(pair(table, row.via_next))
    start, beyond = point.position, 0.0
    for index in range(row.via_next + 1, min(table.rows, row.via_next + VIA_HORIZON)):
        mark_line(context, start, pair(table, index))
        beyond += length(pair(table, index) - start)
        start = pair(table, index)
    beyond += length(goal - start)
    point.touch = context.agent.radius
    keep_route(context, point)
    return walk_route(context, fixed_point(goal), after_via(context, row, goal), beyond)


@steers(Navigate)
def steer(context: Context, row: pointer[Row]) -> Vec:
    route = own_route(context)
    target = locate(context, row.target)
    if not target.found:
        forget_route(route)
        row.told = False
        return ZERO
    outline = outline_of(context, row.target, target)
    target.touch = 0 if outline else target.touch
    target = with_range(context, target, row.stop_distance)
    if not outline:
        row.berth.chosen, row.berth.wait = False, 0
    elif not is_at_range(context, target):
        target = at_free_wall(context, target, outline, cython.address(row.berth))
    if passes_via(context, row, target.position) and not is_at_range(context, target):
        return want(context, follow_via(context, row, target.position))
    desired = travel(context, target, FAST, 0)
    stops_short: bint = context.intent.stands_in and context.intent.leader == context.place
    fails: bint = stops_short or (route.blocked and target.range == 0)
    fails = fails_by_leaps(context, fails) if may_leap(context) else fails
    context.events |= UNREACHABLE if fails and not row.told else 0
    row.told = fails
    return want(context, desired)
