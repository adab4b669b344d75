"""Finds the nearest node that can be seen from a point, in each cone round it."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.vector import ZERO, cross, length2
from cython.cimports.steering._navigation.open_sight import look_in_rings
from cython.cimports.steering._navigation.sight import (
    CONES,
    FAR,
    FEW_CONES,
    JOURNAL,
    SECTORS,
    GraphNode,
    Look,
    NodeSet,
    View,
    Window,
    bearing,
    cone_at,
    is_nearest,
)
from cython.cimports.steering._navigation.windows import (
    Windows,
    begin_windows,
    end_windows,
    put_window,
    take_window,
)
from cython.cimports.steering._spatial.edges import OFF_MESH, EdgeRef, Filter, Location
from cython.cimports.steering._spatial.geometry import closest_on
from cython.cimports.steering._spatial.passage import passes
from cython.cimports.steering._spatial.surface import may_enter

from steering._kernel import inline_kernel, kernel

ON_SIDE: Final[float] = 1e-9  # share of a side's length within which a point lies on it
# Repeated windows for each polygon, after which a look ends. They show nothing new, since a line of
# sight passes a convex polygon once. Only polygons that overlap or have dents can cause so many.
MOST_REPEATS: Final[int] = 16
MOST_VISITS: Final[int] = 1 << 30  # that are reported as work, which is an int


@kernel
def may_show_nearer(look: pointer[Look], window: Window, distance2: float) -> bint:
    cone, last = cone_at(bearing(window.first), True), cone_at(bearing(window.last), True)
    while look.best[cone] <= distance2:
        if cone == last:
            return False
        cone = (cone + 1) % CONES
    return True


@kernel
def look_through(
    look: pointer[Look], windows: pointer[Windows], window: Window, side: EdgeRef
) -> void:
    eye = look.eye.point
    beyond = Window(side.a - eye, side.b - eye, side.index)
    distance2 = length2(closest_on(side, eye) - eye)
    if window.first == ZERO and distance2 <= (ON_SIDE * side.length) ** 2:
        put_window(look, windows, Window(ZERO, ZERO, side.index))
        return
    if cross(beyond.first, beyond.last) <= 0:
        return
    if window.first != ZERO:
        if cross(window.first, beyond.last) <= 0 or cross(beyond.first, window.last) <= 0:
            return
        beyond.first = window.first if cross(beyond.first, window.first) > 0 else beyond.first
        beyond.last = window.last if cross(window.last, beyond.last) > 0 else beyond.last
    if cross(beyond.first, beyond.last) > 0 and may_show_nearer(look, beyond, distance2):
        put_window(look, windows, beyond)


@inline_kernel
def look_at_node(look: pointer[Look], window: Window, index: cython.int) -> void:
    offset = look.nodes.points[index] - look.eye.point
    if cross(window.first, offset) < 0 or cross(offset, window.last) < 0:
        return
    cone, distance2 = cone_at(bearing(offset), True), length2(offset)
    nearer: bint = is_nearest(look, cone, index, distance2)
    if nearer and passes(look.walls, look.eye, look.nodes.nodes[index].at, look.radius, 0):
        look.best[cone], look.nearest[cone] = distance2, index


@kernel
def look_at_nodes(look: pointer[Look], window: Window) -> void:
    nodes = look.nodes
    for index in range(nodes.firsts[window.polygon], nodes.firsts[window.polygon + 1]):
        look_at_node(look, window, index)
    end: cython.int = nodes.ends[window.polygon]
    while end:
        look_at_node(look, window, end - 1)
        end = nodes.nodes[end - 1].next_end


@kernel
def look_over_mesh(look: pointer[Look]) -> void:
    """Spread from polygon to polygon through ever narrower windows, as far as can be seen."""
    ground = look.walls.walls.ground
    windows, farthest2 = declare(Windows[1]), 0.0
    begin_windows(windows, look.nodes)
    put_window(look, windows, Window(ZERO, ZERO, look.eye.polygon))
    # Each window of a polygon begins at another corner of the mesh, so any more are repeats too.
    most = cython.cast(cython.longlong, ground.polygon_count) * ground.side_count
    while windows.taken < min(windows.put, most):
        if windows.repeats > MOST_REPEATS * ground.polygon_count:
            break
        window = take_window(windows)
        look_at_nodes(look, window)
        shape = ground.polygons + window.polygon
        for index in range(shape.first, shape.first + shape.count):
            farthest2 = max(farthest2, length2(ground.sides[index].a - look.eye.point))
            if may_enter(look.walls, ground.sides[index].index):
                look_through(look, windows, window, ground.sides + index)
    look.visits = min(windows.taken, MOST_VISITS)
    end_windows(windows)
    for cone in range(CONES):
        look.reaches[cone] = sqrt(farthest2)


@kernel
def look_round(look: pointer[Look], enough: cython.int, found: cython.p_int) -> cython.int:
    """List the nearest visible node of each cone, or of at least `enough`. Returns how many."""
    look.visits = 0
    for cone in range(CONES):
        look.best[cone] = look.reaches[cone] = FAR
    if look.eye.polygon == OFF_MESH:
        look_in_rings(look, enough)
    elif look.nodes.count:
        look_over_mesh(look)
    count: cython.int = 0
    for cone in range(CONES):
        if look.best[cone] < FAR:
            found[count] = look.nearest[cone]
            count += 1
    return count


@kernel
def look_from(
    nodes: pointer[NodeSet],
    walls: Filter,
    eye: Location,
    radius: float,
    enough: cython.int,
    view: pointer[View],
) -> void:
    look = declare(Look[1])
    look.nodes, look.walls, look.eye, look.radius = nodes, walls, eye, radius
    view.count = look_round(look, enough, view.neighbors)
    view.visits = look.visits


@kernel
def has_missed_links(
    nodes: pointer[NodeSet], walls: Filter, node: pointer[GraphNode], radius: float
) -> bint:
    """Return whether links that have come or gone since a node looked round may matter to it."""
    if nodes.journal.count - node.entries_read > JOURNAL:
        return True
    entry: cython.longlong
    for entry in range(node.entries_read, nodes.journal.count):
        index: cython.int = nodes.first_end + nodes.journal.places[entry % JOURNAL]
        for place in range(node.neighbor_count):
            if node.neighbors[place] == index:
                return True
        if index < nodes.count:
            offset = nodes.points[index] - node.at.point
            reach: float = node.reaches[cone_at(bearing(offset), True) >> 1]
            is_near: bint = length2(offset) <= reach * reach
            if is_near and passes(walls, node.at, nodes.nodes[index].at, radius, 0):
                return True
    return False


@kernel
def find_neighbors(
    nodes: pointer[NodeSet], walls: Filter, index: cython.int, radius: float
) -> void:
    """Give a node its neighbours, unless it has them."""
    look, node = declare(Look[1]), nodes.nodes + index
    is_current: bint = node.neighbor_count >= 0 and not has_missed_links(nodes, walls, node, radius)
    node.entries_read = nodes.journal.count
    if is_current:
        return
    look.nodes, look.walls, look.eye, look.radius = nodes, walls, node.at, radius
    node.neighbor_count = look_round(look, CONES, node.neighbors)
    for sector in range(SECTORS):
        node.reaches[sector] = 0
    for cone in range(CONES if nodes.exact else FEW_CONES):
        reach = sqrt(look.best[cone]) if look.best[cone] < FAR else min(look.reaches[cone], 1e30)
        node.reaches[cone >> nodes.exact] = max(node.reaches[cone >> nodes.exact], 1.001 * reach)
