"""What a navigation mesh hides, where it is all that is known of a level."""

from typing import Final

from cython import bint, declare
from cython.cimports.steering._math.vector import Vec, cross
from cython.cimports.steering._spatial.edges import (
    EdgeSearch,
    Filter,
    Location,
    QueryFilter,
    select_all,
)
from cython.cimports.steering._spatial.surface import height_at, is_own, walk
from cython.cimports.steering._spatial.tree import begin_search, next_edge

from steering._kernel import kernel

GRAZE: Final[float] = 1e-6  # of a look; one that ends this near a floor has not gone through it


@kernel
def crosses_floor(walls: Filter, eye: Vec, start: float, point: Vec, end: float) -> bint:
    """Return whether a line between two heights goes through a polygon, such as a hill's."""
    ground, line = walls.walls.ground, point - eye
    boxes, search = declare(QueryFilter[1]), declare(EdgeSearch[1])
    select_all(boxes, ground.boxes, -1)
    begin_search(search, boxes, eye, line, 0)
    while next_edge(search):
        polygon = search.edge.index
        shape = ground.polygons + polygon
        if shape.highest < min(start, end) or shape.lowest > max(start, end):
            continue
        first: float = GRAZE
        last: float = 1 - GRAZE
        for index in range(shape.first, shape.first + shape.count):
            side = ground.sides + index
            depth, rate = cross(side.direction, eye - side.a), cross(side.direction, line)
            if rate > 0:
                first = max(first, -depth / rate)
            elif rate < 0:
                last = min(last, -depth / rate)
            elif depth < 0:
                last = -1
        if first <= last and is_own(walls, polygon):
            before = start + (end - start) * first - height_at(ground, polygon, eye + line * first)
            after = start + (end - start) * last - height_at(ground, polygon, eye + line * last)
            if (before < 0) != (after < 0):
                return True
    return False


@kernel
def crosses_border(walls: Filter, eye: Location, point: Location, height: float) -> bint:
    """Return whether the straight way leaves the mesh, or ends over `height` from the floor."""
    way = walk(walls, eye, point.point)
    if way.border:
        return True
    return abs(way.end.height - point.height) > height
