"""Getting out of sight."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import ZERO, Vec, cross, dot, length, perp, unit
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    OPEN_WALL,
    EdgeRef,
    EdgeSearch,
    Filter,
    QueryFilter,
    is_on_mesh,
)
from cython.cimports.steering._spatial.surface import copy_at, nearest_location
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import is_clear, is_inside, nearest_wall
from cython.cimports.steering._steering.approach import FAST, arrival
from cython.cimports.steering._steering.context import Context, mark_circle, mark_point
from cython.cimports.steering._steering.detour import round_walls
from cython.cimports.steering._steering.floors import floor_of
from cython.cimports.steering._steering.forces import unless_set, want
from cython.cimports.steering._steering.perception import TargetState, fixed_point, locate
from cython.cimports.steering._storage.agent import Detour, TargetRef
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering.behaviors._pursue import predicted
from cython.cimports.steering.behaviors._seek import away

from steering._kernel import kernel, steers
from steering.behaviors._base import Behavior, own_target
from steering.settings import Number

RETHINK: Final[float] = 0.2  # seconds between searches for cover, which are slow


class Hide(Behavior):
    """Hides from a threat behind the nearest obstacle. If there is none, it evades."""

    _flies = False
    _air_warning = "does nothing in the air; use evade"
    needs_target = True
    target = own_target("What to hide from.")
    distance = Number(
        0,
        unit="length",
        _auto="agent.radius",
        help="The gap to leave between the agent and the obstacle. 0 means the agent's radius.",
    )
    radius = Number(
        0,
        unit="length",
        _auto="60 * agent.radius",
        help="How far to look for an obstacle. 0 means 60 times the agent's radius.",
    )


Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    distance=cython.double,
    radius=cython.double,
    spot=Vec,
    detour=Detour,
    wait=cython.double,
    covered=cython.int,
)


@kernel
def spot_behind(edge: EdgeRef, threat: Vec, position: Vec, standoff: float) -> Vec:
    if edge.length == 0:
        return edge.a + unit(edge.a - threat) * (edge.thickness + standoff)
    inset = min(0.5 * edge.length, 2 * standoff)
    foot = edge.a + edge.direction * clamp(
        dot(position - edge.a, edge.direction), inset, edge.length - inset
    )
    behind = (
        perp(edge.direction)
        if cross(edge.direction, threat - edge.a) < 0
        else -perp(edge.direction)
    )
    return foot + unit(behind + unit(foot - threat)) * (1.2 * standoff)


@kernel
def hides(context: Context, seen_from: Filter, threat: Vec, spot: Vec) -> bint:
    """Return whether the agent fits on a spot from which neither shoulder shows."""
    radius, walls = context.agent.radius, declare(QueryFilter[1])
    # A hole in a mesh is wider than the wall in it.
    shoulder = perp(unit(spot - threat)) * (0.7 * radius + context.filter.inset)
    if is_clear(seen_from, threat, spot + shoulder - threat, 0) or is_clear(
        seen_from, threat, spot - shoulder - threat, 0
    ):
        return False
    at = context.filter.here
    if is_on_mesh(context.filter):
        at = nearest_location(context.filter, spot, at.height, 0, 0)
        if at.polygon == OFF_MESH:
            return False
    copy_at(walls, context.filter, at, radius)
    return nearest_wall(walls, spot, radius).distance >= radius and not is_inside(walls, spot)


@kernel
def find_cover(context: Context, row: pointer[Row], target: TargetState, radius: float) -> void:
    agent, threat, seen_from = context.agent, target.position, declare(QueryFilter[1])
    eye = floor_of(context, target) if is_on_mesh(context.filter) else context.filter.here
    copy_at(seen_from, context.filter, eye, agent.radius)
    standoff = agent.radius + unless_set(row.distance, agent.radius)
    search = declare(EdgeSearch[1])
    begin_search(search, context.filter, agent.position, ZERO, radius)
    row.covered = False
    while next_edge(search):
        edge = search.edge
        if (
            edge.kind != OPEN_WALL
            and edge.length > 0
            and cross(edge.direction, threat - edge.a) > 0
        ):
            continue
        spot = spot_behind(edge, threat, agent.position, standoff)
        if length(spot - agent.position) < radius and hides(context, seen_from, threat, spot):
            radius = length(spot - agent.position)
            row.spot = spot
            row.covered = True


@steers(Hide)
def steer(context: Context, row: pointer[Row]) -> Vec:
    radius = unless_set(row.radius, 60 * context.agent.radius)
    mark_circle(context, context.agent.position, radius)
    threat = locate(context, row.target)
    if not threat.found:
        return ZERO
    row.wait -= context.dt
    if row.wait <= 0 or context.state.walls_changed:
        row.wait = RETHINK
        find_cover(context, row, threat, radius)
    if not row.covered:
        return away(context, threat, predicted(context, threat), 0)
    mark_point(context, row.spot)
    desired = arrival(context, fixed_point(row.spot), FAST, 0)
    return want(context, round_walls(context, desired, 0, cython.address(row.detour)))
