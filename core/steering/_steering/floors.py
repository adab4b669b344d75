"""What the floors of a mesh mean for targets: where they stand, and whether they can be seen."""

from cython import bint, declare
from cython.cimports.steering._math.scalar import ANY_FLOOR
from cython.cimports.steering._math.vector import ZERO, Vec, length
from cython.cimports.steering._spatial.edges import (
    Filter,
    Location,
    QueryFilter,
    is_on_mesh,
    leave_out_borders,
)
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import (
    BORDER_GAP,
    copy_at,
    nearest_location,
    stand_at,
    walk,
)
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.line_of_sight import sees_past
from cython.cimports.steering._steering.perception import TargetState, fixed_point

from steering._kernel import kernel


@kernel
def floor_of(context: Context, target: TargetState) -> Location:
    """Return the location that is nearest to a target, for an agent on a mesh."""
    gap = 2 * BORDER_GAP * context.agent.radius
    return nearest_location(context.filter, target.position, target.elevation, 1e300, gap)


@kernel
def is_on_other_floor(context: Context, target: TargetState) -> bint:
    """Return whether a target is higher or lower than any slope could explain."""
    agent = context.agent
    if not is_on_mesh(context.filter) or target.elevation == ANY_FLOOR:
        return False
    allowed = agent.height + length(target.position - agent.position)
    if abs(target.elevation - agent.elevation) <= allowed:
        return False
    if target.elevation > agent.elevation or not target.is_point:
        return True
    # A point under the ground stands for the floor that is nearest to it.
    return abs(floor_of(context, target).height - agent.elevation) > allowed


@kernel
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
def sees_from(context: Context, step: Vec, target: TargetState) -> bint:
    """Return whether the agent would see a target after a step to the side."""
    here = context.filter.here
    eye = moved_to(context.filter, here, here.point + step) if step != ZERO else here
    return is_in_sight(context, eye, target)


@kernel
def stand_in_for(context: Context, target: TargetState, walls: Filter) -> Vec:
    """Select the walls that would stop the agent in a target's place, and return that place."""
    walls[0] = context.filter[0]
    if not is_on_mesh(walls):
        return target.position
    floor = floor_of(context, target)
    stand_at(walls, floor, context.agent.radius)
    return floor.point


@kernel
def point_on_floor(walls: Filter, point: Vec) -> TargetState:
    """Return where a straight way from `walls.here` to a point ends. Only borders stop it."""
    place = fixed_point(point)
    if is_on_mesh(walls):
        floor = moved_to(walls, walls.here, point)
        place.position, place.elevation = floor.point, floor.height
    return place
