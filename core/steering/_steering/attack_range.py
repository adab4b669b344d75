"""Stopping at a distance from a target, with no wall in between."""

from typing import Final

from cython import bint, declare
from cython.cimports.steering._math.vector import AXES, Vec, capped, perp, scaled, unit
from cython.cimports.steering._spatial.edges import Filter, Location, QueryFilter
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import copy_at, is_on_mesh, leave_out_borders, walk
from cython.cimports.steering._spatial.walls import is_clear, is_inside, sweep
from cython.cimports.steering._steering.context import Context, mark_circle
from cython.cimports.steering._steering.perception import TargetState, floor_of
from cython.cimports.steering._steering.progress import has_stopped

from steering._kernel import kernel

SHORT: Final[float] = 0.05  # radii before a point at which a look ends, as it may lie on a wall
# Radii to each side from which an agent must see the target before it stops. Once it has, its
# centre is enough, so that a nudge does not send it off again.
SHOULDER: Final[float] = 0.5


@kernel  # ground only
def is_in_sight(context: Context, eye: Location, target: TargetState) -> bint:
    """A border hides as a wall does, since a mesh does not say what lies beyond it."""
    walls, shapes = declare(QueryFilter[1]), declare(QueryFilter[1])
    copy_at(walls, context.filter, eye, context.agent.radius)
    if is_on_mesh(walls):
        spot = floor_of(context, target)
        way = walk(walls, eye, spot.point)
        above = 0.0 if target.is_point else abs(target.elevation - spot.height)
        if way.border or max(above, abs(way.end.height - spot.height)) > context.agent.height:
            return False
    leave_out_borders(shapes, walls)
    return sees_past(context, shapes, eye.point, target.position)


@kernel
def sees_past(context: Context, walls: Filter, eye: Vec, point: Vec) -> bint:
    """A point inside an obstacle, such as a building, is not hidden by that obstacle's side."""
    line = point - eye
    line -= capped(line, SHORT * context.agent.radius)
    hit = sweep(walls, eye, line, 0)
    if not hit.edge:
        return True
    beyond = scaled(line, 1 - hit.share)
    beyond -= capped(beyond, SHORT * context.agent.radius)
    return is_clear(walls, eye + line, -beyond, 0) and is_inside(walls, point)


@kernel
def sees_from(context: Context, step: Vec, target: TargetState) -> bint:
    """Return whether the agent would see a target after a step to the side."""
    if AXES == 2:  # ground only
        here = context.filter.here
        eye = moved_to(context.filter, here, here.point + step) if step != 0 else here
        return is_in_sight(context, eye, target)
    return sees_past(context, context.filter, context.agent.position + step, target.position)


@kernel
def with_range(context: Context, target: TargetState, distance: float) -> TargetState:
    """Return the target as one to stop `distance` from. With 0 it stays as it is."""
    agent = context.agent
    if distance == 0:
        return target
    mark_circle(context, target.position, distance)
    if has_stopped(agent):
        target.hidden = not sees_from(context, 0, target)
    else:
        side = scaled(perp(unit(target.position - agent.position)), SHOULDER * agent.radius)
        target.hidden = not (sees_from(context, side, target) and sees_from(context, -side, target))
    target.range = distance
    target.touch = target.touch if target.hidden else max(target.touch, distance)
    return target
