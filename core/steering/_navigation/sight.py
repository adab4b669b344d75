"""Finds the nearest node that can be seen from a point, in each cone round it."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import TINY2
from cython.cimports.steering._math.vector import Vec, cross, length2, manhattan, x_of, y_of
from cython.cimports.steering._navigation.sight import (
    ALL_BLOCKERS,
    BLOCKERS,
    CONES,
    FEW_CONES,
    MAX_WINDOWS,
    NodeSet,
    Window,
)
from cython.cimports.steering._spatial.edges import OFF_MESH, EdgeRef, Filter, Location
from cython.cimports.steering._spatial.passage import passes
from cython.cimports.steering._spatial.surface import may_enter
from cython.cimports.steering._spatial.walls import closest_on, meets_edge, sweep

from steering._kernel import kernel

FAR: Final[float] = 1e300
TAN_30: Final[float] = 0.5773502691896257
# Neighbours are looked for in ever wider rings, unless there are so few that one look is cheaper.
FIRST_RING: Final[float] = 1.5  # mean distances between nodes
RING_GROWTH: Final[float] = 1.7
FEW_NODES: Final[int] = 64
ON_SIDE: Final[float] = 1e-9  # share of a side's length within which a point lies on it
# Windows for each polygon after which a look ends. Only polygons that overlap can need so many.
MOST_VISITS: Final[int] = 16

Look = cython.struct(
    nodes=pointer[NodeSet],
    walls=Filter,
    eye=Location,
    radius=cython.double,
    best=cython.double[CONES],  # squared distances
    nearest=cython.int[CONES],
    taken=cython.int,  # windows
    put=cython.int,
)


@kernel
def cone_of(offset: Vec) -> cython.int:
    x, y = abs(x_of(offset)), abs(y_of(offset))
    return (y > TAN_30 * x) + (x < TAN_30 * y) + 3 * (x_of(offset) < 0) + 6 * (y_of(offset) < 0)


@kernel
def fine_cone_of(offset: Vec) -> cython.int:
    """These follow each other in a turn from +x toward +y."""
    share = x_of(offset) / (manhattan(offset) + TINY2)
    quarters = 1 - share if y_of(offset) >= 0 else 3 + share
    return min(cython.cast(cython.int, quarters * (CONES // 4)), CONES - 1)


@kernel
def first_from(points: pointer[Vec], count: cython.int, x: float) -> cython.int:
    low: cython.int = 0
    while low < count:
        middle = (low + count) // 2
        if x_of(points[middle]) < x:
            low = middle + 1
        else:
            count = middle
    return low


@kernel
def sees(look: pointer[Look], offset: Vec, blockers: pointer[EdgeRef]) -> bint:
    """Test a line of sight. What blocked the last ones in this cone is tried first."""
    normal = declare(Vec[1])
    eye, radius = look.eye.point, look.radius
    for index in range(BLOCKERS):
        if blockers[index] and meets_edge(blockers[index], eye, offset, radius, normal) <= 1:
            return False
    hit = sweep(look.walls, eye, offset, radius)
    if not hit.edge:
        return True
    for index in range(BLOCKERS - 1, 0, -1):
        blockers[index] = blockers[index - 1]
    blockers[0] = hit.edge
    return False


@kernel
def look_in_rings(look: pointer[Look], enough: cython.int) -> void:
    nodes, x = look.nodes, x_of(look.eye.point)
    blockers = declare(EdgeRef[ALL_BLOCKERS])
    for index in range(ALL_BLOCKERS):
        blockers[index] = cython.NULL
    count: cython.int = 0
    seen: cython.int = 0
    inner2 = 0.0
    outer = FIRST_RING * nodes.spacing if nodes.count > FEW_NODES else sqrt(FAR)
    while count < enough and seen < nodes.count:
        first = first_from(nodes.points, nodes.count, x - outer)
        for index in range(first, first_from(nodes.points, nodes.count, x + outer)):
            offset = nodes.points[index] - look.eye.point
            distance2 = length2(offset)
            if not inner2 <= distance2 < outer * outer:
                continue
            seen += 1
            cone = fine_cone_of(offset) if nodes.exact else cone_of(offset)
            if 0 < distance2 < look.best[cone] and sees(look, offset, blockers + BLOCKERS * cone):
                count += look.best[cone] == FAR
                look.best[cone], look.nearest[cone] = distance2, index
        if outer > 1e10:
            break
        inner2 = outer * outer
        outer *= RING_GROWTH


@kernel
def put_window(look: pointer[Look], window: Window) -> void:
    """Add a window to the ring, or widen one of the same polygon that it touches."""
    ring: pointer[Window] = look.nodes.windows
    place = look.nodes.waiting[window.polygon]
    if window.first == 0:
        for place in range(min(look.put, MAX_WINDOWS)):
            if ring[place].polygon == window.polygon:
                return
    elif look.taken <= place < look.put and ring[place % MAX_WINDOWS].polygon == window.polygon:
        other = ring + place % MAX_WINDOWS
        if other.last == window.first and cross(other.first, window.last) > 0:
            other.last = window.last
            return
        if other.first == window.last and cross(window.first, other.last) > 0:
            other.first = window.first
            return
    if look.put - look.taken < MAX_WINDOWS:
        look.nodes.waiting[window.polygon] = look.put
        ring[look.put % MAX_WINDOWS] = window
        look.put += 1


@kernel
def may_show_nearer(look: pointer[Look], window: Window, distance2: float) -> bint:
    cone, last = fine_cone_of(window.first), fine_cone_of(window.last)
    while look.best[cone] <= distance2:
        if cone == last:
            return False
        cone = (cone + 1) % CONES
    return True


@kernel
def look_through(look: pointer[Look], window: Window, side: EdgeRef) -> void:
    eye = look.eye.point
    beyond = Window(side.a - eye, side.b - eye, side.index)
    distance2 = length2(closest_on(side, eye) - eye)
    if window.first == 0 and distance2 <= (ON_SIDE * side.length) ** 2:
        put_window(look, Window(0, 0, side.index))
        return
    if cross(beyond.first, beyond.last) <= 0:
        return
    if window.first != 0:
        if cross(window.first, beyond.last) <= 0 or cross(beyond.first, window.last) <= 0:
            return
        beyond.first = window.first if cross(beyond.first, window.first) > 0 else beyond.first
        beyond.last = window.last if cross(window.last, beyond.last) > 0 else beyond.last
    if cross(beyond.first, beyond.last) > 0 and may_show_nearer(look, beyond, distance2):
        put_window(look, beyond)


@kernel
def look_at_nodes(look: pointer[Look], window: Window) -> void:
    nodes = look.nodes
    for index in range(nodes.firsts[window.polygon], nodes.firsts[window.polygon + 1]):
        offset = nodes.points[index] - look.eye.point
        if cross(window.first, offset) < 0 or cross(offset, window.last) < 0:
            continue
        cone, distance2 = fine_cone_of(offset), length2(offset)
        nearer: bint = 0 < distance2 < look.best[cone]
        if nearer and passes(look.walls, look.eye, nodes.nodes[index].at, look.radius, 0):
            look.best[cone], look.nearest[cone] = distance2, index


@kernel
def look_over_mesh(look: pointer[Look]) -> void:
    """Spread from polygon to polygon through ever narrower windows, as far as can be seen."""
    ground = look.walls.walls.ground
    look.taken = look.put = 0
    put_window(look, Window(0, 0, look.eye.polygon))
    while look.taken < look.put and look.taken < MOST_VISITS * ground.polygon_count:
        window = look.nodes.windows[look.taken % MAX_WINDOWS]
        look.taken += 1
        look_at_nodes(look, window)
        shape = ground.polygons + window.polygon
        for index in range(shape.first, shape.first + shape.count):
            if may_enter(look.walls, ground.sides[index].index):
                look_through(look, window, ground.sides + index)


@kernel
def visible_from(
    nodes: pointer[NodeSet],
    walls: Filter,
    eye: Location,
    radius: float,
    enough: cython.int,
    found: cython.p_int,
) -> cython.int:
    """List the nearest visible node of each cone, or of at least `enough`. Returns how many."""
    look = declare(Look[1])
    look.nodes, look.walls, look.eye, look.radius = nodes, walls, eye, radius
    for cone in range(CONES):
        look.best[cone] = FAR
    if eye.polygon == OFF_MESH:
        look_in_rings(look, enough if nodes.exact else min(enough, FEW_CONES))
    elif nodes.count:
        look_over_mesh(look)
        nodes.visits = look.taken
    count: cython.int = 0
    for cone in range(CONES):
        if look.best[cone] < FAR:
            found[count] = look.nearest[cone]
            count += 1
    return count
