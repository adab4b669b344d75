"""Measures doors and corridors."""

from cython import declare
from cython.cimports.steering._math.vector import ZERO
from cython.cimports.steering._spatial.edges import SIDE, Filter, Location, QueryFilter
from cython.cimports.steering._spatial.gaps import Gap
from cython.cimports.steering._spatial.surface import copy_at
from cython.cimports.steering._spatial.walls import nearest_wall, sweep

from steering._kernel import kernel


@kernel
def gap_through(walls: Filter, at: Location, radius: float, limit: float) -> Gap:
    """Measure from the nearest wall to the one opposite. If that is too far, the width is huge."""
    there = declare(QueryFilter[1])
    copy_at(there, walls, at, radius)
    wall = nearest_wall(there, at.point, limit)
    opposite = sweep(there, at.point, wall.normal * limit, 0.5 * radius)
    if not opposite.edge:
        return Gap(at.point, ZERO, 1e300)
    beyond = opposite.share * limit + (1.0 if opposite.edge.kind == SIDE else 0.5) * radius
    middle = at.point + wall.normal * (0.5 * (beyond - wall.distance))
    return Gap(middle, wall.normal, wall.distance + beyond)
