"""Makes the nodes of a graph: anew, or from those of an earlier state of the walls.

A repair keeps each node, and each list of neighbours, that the change cannot have affected. So it
gives the same graph as a new start, in another order. Both return the nodes and their tree.
"""

from typing import Any

import cython
import numpy as np
from cython import bint, cast, declare, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import ZERO, Vec, length2, lower, splat, upper
from cython.cimports.steering._navigation.link_ends import spare_nodes
from cython.cimports.steering._navigation.nodes import is_near_change, place_nodes
from cython.cimports.steering._navigation.sight import (
    CONES,
    FEW_CONES,
    GraphNode,
    bearing,
    cone_at,
    first_corner,
    last_corner,
)
from cython.cimports.steering._spatial.edges import (
    Filter,
    QueryFilter,
    Walls,
    is_on_mesh,
    select_all,
)
from cython.cimports.steering._spatial.ground import attach_edges

from steering._kernel import kernel
from steering._math.memory import joined
from steering._spatial.forests import tree_over
from steering._spatial.shapes import make_edges
from steering._spatial.tree_building import BRANCH, build_tree


@kernel
def may_have_seen(node: pointer[GraphNode], low: Vec, high: Vec, exact: bint) -> bint:
    """Return whether a box reaches into what the node's neighbours depend on."""
    low, high = low - node.at.point, high - node.at.point
    distance2 = length2(upper(upper(low, -high), ZERO))
    if distance2 == 0:
        return True
    cone = cone_at(bearing(first_corner(low, high)), exact)
    last = cone_at(bearing(last_corner(low, high)), exact)
    while cast(float, node.reaches[cone >> exact]) ** 2 < distance2:
        if cone == last:
            return False
        cone = (cone + 1) % (CONES if exact else FEW_CONES)
    return True


@kernel
def is_outdated(node: pointer[GraphNode], changes: pointer[Walls], pad: float, exact: bint) -> bint:
    at: cython.int = 0
    while at < changes.branch_count:
        box = changes.branches + at
        if not may_have_seen(node, box.low - splat(pad), box.high + splat(pad), exact):
            at = box.skip
            continue
        for index in range(box.first, box.first + box.count):
            edge = changes.edges + index
            margin = splat(pad + edge.thickness)
            low, high = lower(edge.a, edge.b) - margin, upper(edge.a, edge.b) + margin
            if may_have_seen(node, low, high, exact):
                return True
        at += 1
    return False


@kernel
def renumber(node: pointer[GraphNode], places: cython.p_int, old_count: cython.int) -> void:
    node.search = 0
    if node.other_end >= 0:
        node.other_end = places[node.other_end]
    for index in range(node.neighbor_count):
        old = node.neighbors[index]  # may be the end of a link that has gone
        node.neighbors[index] = places[old] if old < old_count else -1
        if node.neighbors[index] < 0:
            node.neighbor_count = -1


@cython.cfunc
def arranged(old: Any, added: Any, chosen: Any, walls: Filter) -> tuple:
    """Put some nodes in the order of a `NodeSet`. `chosen` counts through both arrays."""
    on_mesh: bint = is_on_mesh(walls)
    name = "polygon" if on_mesh else "point"
    keys = np.concatenate([old["at"][name], added["at"][name]])[chosen]
    if on_mesh:
        is_end = np.concatenate([old["other_end"], added["other_end"]])[chosen] >= 0
        keys[is_end] = np.iinfo(keys.dtype).max
        order, branches = np.argsort(keys, kind="stable"), np.zeros(0, BRANCH)
    else:
        order, branches = tree_over(keys, keys)
    sources, places = chosen[order].astype(np.intc), np.full(len(old) + len(added), -1, np.intc)
    places[sources] = np.arange(len(sources))
    nodes = np.empty(len(sources) + spare_nodes(walls), old.dtype)[: len(sources)]
    into = cast(pointer[GraphNode], data_of(nodes))
    first, second = cast(pointer[GraphNode], data_of(old)), cast(pointer[GraphNode], data_of(added))
    source, place = cast(cython.p_int, data_of(sources)), cast(cython.p_int, data_of(places))
    split: cython.int = len(old)
    for index in range(len(sources)):
        into[index] = (
            first[source[index]] if source[index] < split else second[source[index] - split]
        )
        renumber(into + index, place, split)
    return nodes, branches


@cython.cfunc
def new_nodes(walls: Filter, radius: float, corners: Any, areas: Any) -> tuple:
    nodes = place_nodes(walls, radius, corners, areas, cython.NULL)
    return arranged(nodes, nodes[:0], np.arange(len(nodes)), walls)


@cython.cfunc
def as_walls(walls: pointer[Walls], edges: Any) -> Any:
    """Returns the tree, which the caller keeps alive."""
    edges["layer"], edges["bottom"], edges["top"] = 1, -1, 1
    branches = build_tree(edges)
    attach_edges(walls, edges, branches)
    return branches


@cython.cfunc
def repaired_nodes(
    walls: Filter, radius: float, corners: Any, areas: Any, old: Any, exact: bint, changes: tuple
) -> tuple:
    """`changes` has the two ends and the thickness of each edge that has come or gone."""
    changed, near = declare(Walls[1]), declare(QueryFilter[1])
    edges = make_edges(changes[0], changes[1], 0)
    edges["thickness"] = changes[2]
    _tree = as_walls(changed, edges)
    select_all(near, changed, 1)
    added = place_nodes(walls, radius, corners, areas, near)
    kept = np.ones(len(old) + len(added), bool)
    flags, first = cast(cython.p_char, data_of(kept)), cast(pointer[GraphNode], data_of(old))
    for index in range(len(old)):
        flags[index] = not is_near_change(near, first[index].origin, first[index].span)
    nodes, branches = arranged(old, added, np.flatnonzero(kept), walls)
    points = np.ascontiguousarray(added["at"]["point"])
    edges = joined(edges, make_edges(points, points, 0))
    _tree = as_walls(changed, edges)
    first = cast(pointer[GraphNode], data_of(nodes))
    for index in range(len(nodes)):
        if first[index].neighbor_count >= 0 and is_outdated(
            first + index, changed, 1.01 * radius, exact
        ):
            first[index].neighbor_count = -1
    return nodes, branches
