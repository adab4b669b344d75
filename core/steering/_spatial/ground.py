"""Points the kernels at the arrays of the ground, and the searches that building it needs."""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import ZERO, any_above, cross, dot, length, lower, upper
from cython.cimports.steering._spatial.boxes import Branch
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    EdgeRef,
    EdgeSearch,
    Ground,
    Link,
    Polygon,
    QueryFilter,
    Walls,
    select_all,
)
from cython.cimports.steering._spatial.surface import height_at, nearest_location
from cython.cimports.steering._spatial.tree import begin_search, next_edge

from steering._kernel import kernel, struct_dtype

POLYGON = struct_dtype(Polygon)
LINK = struct_dtype(Link)
NO_POLYGON = OFF_MESH
# Share of their size by which two polygons may overlap, or differ in height and be on one floor.
ROUNDED: Final[float] = 1e-3


@cython.cfunc
def attach_edges(walls: pointer[Walls], edges: Any, branches: Any) -> void:
    walls.edges = cast(EdgeRef, data_of(edges))
    walls.branches = cast(pointer[Branch], data_of(branches))
    walls.branch_count, walls.fence_count = len(branches), 0


@cython.cfunc
def attach_mesh(ground: pointer[Ground], joined: Any) -> void:
    """The caller keeps `joined`, a JoinedMesh, alive."""
    ground.polygons = cast(pointer[Polygon], data_of(joined.polygons))
    ground.sides = cast(EdgeRef, data_of(joined.sides))
    ground.links = cast(pointer[Link], data_of(joined.links))
    attach_edges(ground.boxes, joined.boxes, joined.branches)
    ground.polygon_count, ground.still_count = len(joined.polygons), len(joined.boxes)
    ground.side_count, ground.link_count = len(joined.sides), len(joined.links)


def near_pairs(
    edges: np.ndarray, branches: np.ndarray, pads: np.ndarray, least: cython.int
) -> np.ndarray:
    """Return the `index` of each two edges that face each other, and may lie within their pads.

    The higher of the two is no less than `least`.
    """
    walls, every, search = declare(Walls[1]), declare(QueryFilter[1]), declare(EdgeSearch[1])
    attach_edges(walls, edges, branches)
    select_all(every, walls, -1)
    pairs, pad = [], cast(cython.p_double, data_of(pads))
    for place in range(len(edges)):
        edge = walls.edges + place
        begin_search(search, every, edge.a, edge.b - edge.a, pad[edge.index])
        while next_edge(search):
            low: cython.longlong = min(edge.index, search.edge.index)
            high: cython.int = max(edge.index, search.edge.index)
            if high >= least and dot(edge.direction, search.edge.direction) < -0.9:
                pairs.append(low << 32 | high)
    both = np.sort(np.array(pairs, np.int64))
    return np.column_stack(np.divmod(both[np.diff(both, prepend=-1) != 0], 2**32))


@kernel
def lies_beside(ground: pointer[Ground], one: cython.int, other: cython.int, slack: float) -> bint:
    """Return whether a side of one polygon has all of another beyond it."""
    first, second = ground.polygons + one, ground.polygons + other
    for index in range(first.first, first.first + first.count):
        side = ground.sides + index
        deepest = -1e300
        for corner in range(second.first, second.first + second.count):
            deepest = max(deepest, cross(side.direction, ground.sides[corner].a - side.a))
        if deepest <= slack:
            return True
    return False


def first_overlap(joined: Any) -> tuple[int, int] | None:
    """Return two polygons that cover the same ground on the same floor."""
    ground, every, search = declare(Ground[1]), declare(QueryFilter[1]), declare(EdgeSearch[1])
    attach_mesh(ground, joined)
    select_all(every, ground.boxes, -1)
    for place in range(ground.still_count):
        box = ground.boxes.edges + place
        begin_search(search, every, box.a, ZERO, 0)
        search.high = box.b
        while next_edge(search):
            other = search.edge
            low, high = upper(box.a, other.a), lower(box.b, other.b)
            if other.index <= box.index or any_above(low, high):
                continue
            slack = ROUNDED * min(length(box.b - box.a), length(other.b - other.a))
            if lies_beside(ground, box.index, other.index, slack):
                continue
            middle = (low + high) * 0.5
            rise = height_at(ground, box.index, middle) - height_at(ground, other.index, middle)
            if abs(rise) <= slack and not lies_beside(ground, other.index, box.index, slack):
                return box.index, other.index
    return None


def snap_links(joined: Any, links: np.ndarray) -> None:
    """Move the ends of some links to the nearest points of their meshes."""
    ground, walls, own = declare(Ground[1]), declare(Walls[1]), declare(QueryFilter[1])
    attach_mesh(ground, joined)
    ground.polygon_count = ground.still_count
    walls.ground, walls.branch_count, walls.fence_count = ground, 0, 0
    select_all(own, walls, 0)
    own.feet, own.head, own.navigation_layers = 0, 0, -1
    first = cast(pointer[Link], data_of(links))
    for index in range(len(links)):
        link = first + index
        own.navigation_map = link.navigation_map
        gap = ROUNDED * length(link.ends[1].point - link.ends[0].point) + ROUNDED * ROUNDED
        for end in range(2):
            given = link.ends[end]
            link.ends[end] = nearest_location(own, given.point, given.height, 1e300, gap)
