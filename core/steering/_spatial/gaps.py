"""Measures doors and corridors."""

from typing import Final

from cython import bint, declare
from cython.cimports.steering._math.vector import ZERO, dot, length, unit
from cython.cimports.steering._spatial.edges import (
    EdgeSearch,
    Filter,
    Location,
    QueryFilter,
    thickness_of,
)
from cython.cimports.steering._spatial.gaps import Gap
from cython.cimports.steering._spatial.geometry import closest_on
from cython.cimports.steering._spatial.surface import copy_at
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import nearest_wall

from steering._kernel import kernel

OPPOSITE: Final[float] = 0.7  # the cosine of the widest angle from one wall's normal to the other
SLIT: Final[float] = 1.5  # radii; no body passes a narrower gap


@kernel
def gap_through(walls: Filter, at: Location, radius: float, limit: float) -> Gap:
    """Measure from the nearest wall to the one opposite. The width is `limit` if that is less."""
    there, search = declare(QueryFilter[1]), declare(EdgeSearch[1])
    copy_at(there, walls, at, radius)
    wall = nearest_wall(there, at.point, limit)
    foot, gap = at.point - wall.normal * wall.distance, Gap(at.point, ZERO, limit)
    begin_search(search, there, at.point, ZERO, limit)
    while next_edge(search):
        offset = closest_on(search.edge, foot) - foot
        width = length(offset) - thickness_of(there, search.edge)
        is_beyond: bint = dot(offset, wall.normal) > OPPOSITE * length(offset)
        is_beyond &= dot(closest_on(search.edge, at.point) - at.point, wall.normal) >= 0
        if is_beyond and SLIT * radius < width < gap.width:
            gap = Gap(foot + unit(offset) * (0.5 * width), unit(offset), width)
    return gap
