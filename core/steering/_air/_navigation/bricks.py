"""Reduces the lattice of a brick to a few nodes that are connected in the same way.

Each open patch of a face has a portal, and each part of the free air a hub. Where a portal does not
see the other nodes of its part, more lie along the way to the hub.
"""

from typing import Final

import cython
from cython import bint, cast, p_int, pointer, void
from cython.cimports.steering._math.vector import Vec, length2
from cython.cimports.steering._navigation.airspace import is_free
from cython.cimports.steering._navigation.bricks import NO_FACE, Node
from cython.cimports.steering._navigation.lattice import (
    FACES,
    POINTS,
    ROW,
    SIDE,
    SPACING,
    Lattice,
    stride_on,
)
from cython.cimports.steering._navigation.pool import Polyline, Pool

from steering._kernel import kernel

FITS: Final[float] = 0.999  # radii; a way that was free for the whole radius is so in reverse too
NEARBY: Final[float] = 2.0  # steps of the lattice within which a point looks for one of its points


@kernel
def is_on_face(node: pointer[Node]) -> bint:
    return node.face != NO_FACE


@cython.cfunc
def add_node(nodes: Pool, point: Vec, part: cython.int) -> pointer[Node]:
    node = cast(pointer[Node], nodes.add())
    node.point, node.face, node.part = point, NO_FACE, part
    return node


@cython.cfunc
def add_portals(lattice: Lattice, nodes: Pool) -> void:
    for face in range(FACES):
        axis: cython.int = face >> 1
        lattice.forget_floods()
        for place in range(ROW * ROW):
            index: cython.int = (face & 1) * SIDE * stride_on(axis)
            index += place % ROW * stride_on((axis + 1) % 3)
            index += place // ROW * stride_on((axis + 2) % 3)
            if lattice.parts[index] < 0 and lattice.rooms[index] >= 1:
                lattice.flood(index, axis)
                index = lattice.middle_of_flood()
                portal = add_node(nodes, lattice.points[index], -1)
                portal.face, portal.index = face, index


@cython.cfunc
def add_hubs(lattice: Lattice, nodes: Pool) -> void:
    """Afterwards each point's flood begins at its hub."""
    lattice.forget_floods()
    for index in range(POINTS):
        if lattice.parts[index] < 0 and lattice.rooms[index] >= 1:
            lattice.flood(index, -1)
            hub: cython.int = lattice.middle_of_flood()
            for at in range(lattice.reached):
                lattice.parts[lattice.queue[at]] = -1
            lattice.flood(hub, -1)
            add_node(nodes, lattice.points[hub], hub)


@cython.cfunc
def sees_part(
    lattice: Lattice, point: Vec, part: cython.int, nodes: pointer[Node], count: cython.int
) -> bint:
    """Return whether a point sees a node of one part, or with -1 any."""
    for at in range(count - 1, -1, -1):
        is_wanted: bint = part < 0 or nodes[at].part == part
        if is_wanted and is_free(lattice.space, point, nodes[at].point, 1):
            return True
    return False


@cython.cfunc
def last_in_sight(lattice: Lattice, way: Polyline, start: cython.int) -> cython.int:
    points = way.points()
    end: cython.int = start + 1
    while end + 1 < way.count and is_free(lattice.space, points[start], points[end + 1], 1):
        end += 1
    return end


@cython.cfunc
def connect_portal(lattice: Lattice, nodes: Pool, first: cython.int, portal: cython.int) -> void:
    """A node has its `part` only once it is connected with the hub."""
    index: cython.int = cast(pointer[Node], nodes.items)[portal].index
    part: cython.int = lattice.parts[index]
    known: cython.int = nodes.count - first
    way: Polyline = None
    point = lattice.points[index]
    at: cython.int = 0
    while not sees_part(lattice, point, part, cast(pointer[Node], nodes.items) + first, known):
        if way is None:
            way = Polyline()
            lattice.trace(index, way)
        if at + 2 >= way.count:
            break
        at = last_in_sight(lattice, way, at)
        point = way.points()[at]
        add_node(nodes, point, part)
    cast(pointer[Node], nodes.items)[portal].part = part


@cython.cfunc
def add_links(lattice: Lattice, own: pointer[Node], count: cython.int, links: Pool) -> void:
    """A link is the place of another node in the brick."""
    for at in range(count):
        node = own + at
        node.first_link = links.count
        for other in range(count):
            is_linked: bint = False
            if other < at:
                theirs = cast(p_int, links.items) + own[other].first_link
                for link in range(own[other].link_count):
                    is_linked |= theirs[link] == at
            elif other > at and own[other].part == node.part:
                is_linked = is_free(lattice.space, node.point, own[other].point, FITS)
            if is_linked:
                cast(p_int, links.add())[0] = other
        node.link_count = links.count - node.first_link


@cython.cfunc
def add_nodes(lattice: Lattice, cube: cython.int, nodes: Pool, links: Pool) -> void:
    """Add the nodes of the brick whose lattice has just been laid."""
    first: cython.int = nodes.count
    add_portals(lattice, nodes)
    add_hubs(lattice, nodes)
    for at in range(first, nodes.count):
        if is_on_face(cast(pointer[Node], nodes.items) + at):
            connect_portal(lattice, nodes, first, at)
    own = cast(pointer[Node], nodes.items) + first
    for at in range(nodes.count - first):
        own[at].cube = cube
    add_links(lattice, own, nodes.count - first, links)


@cython.cfunc
def lead_to_nodes(lattice: Lattice, way: Polyline, nodes: pointer[Node], count: cython.int) -> bint:
    """Lengthen a way that ends in a nook of the brick, until it sees a node. Returns whether."""
    start, onward = way.last(), Polyline()
    reach = NEARBY * SPACING * lattice.space.radius
    lattice.forget_floods()
    for index in range(POINTS):
        is_near: bint = length2(lattice.points[index] - start) < reach * reach
        if not is_near or lattice.parts[index] >= 0 or lattice.rooms[index] < 1:
            continue
        lattice.scratch.count = 0
        if not lattice.bends(start, lattice.points[index], 2, lattice.scratch):
            continue
        bends = Polyline()
        for at in range(lattice.scratch.count):
            bends.append(lattice.scratch.points()[at])
        lattice.flood(index, -1)
        for at in range(lattice.reached):
            if sees_part(lattice, lattice.points[lattice.queue[at]], -1, nodes, count):
                lattice.trace(lattice.queue[at], onward)
                for bend in range(bends.count):
                    way.append(bends.points()[bend])
                for back in range(onward.count - 1, -1, -1):
                    way.append(onward.points()[back])
                return True
    return False
