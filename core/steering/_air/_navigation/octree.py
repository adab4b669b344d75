"""The graph of the air for one size of body: a sparse octree that exists only where it is asked.

A cube that is far from all surfaces is one node, however large. The others are split down to
bricks. After a change of the level, each cube is checked when it is next needed, and only a brick
whose own pieces have changed is made again.

The nodes depend on nothing but the surfaces. A search is charged for a brick unless that is `paid`,
whether or not it is in memory. So what has been asked before makes no difference to a replay.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
from cython import bint, cast, declare, p_char, p_int, pointer, sizeof, ulonglong, void
from cython.cimports.libc.math import ldexp
from cython.cimports.libc.string import memcpy
from cython.cimports.steering._math.scalar import cell_of, scramble
from cython.cimports.steering._math.vector import (
    ZERO,
    OneVec,
    Vec,
    any_above,
    axis_of,
    lower,
    manhattan,
    splat,
    upper,
    vec3,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._navigation.airspace import (
    CLEARANCE,
    find_room,
    is_free,
    open_airspace,
)
from cython.cimports.steering._navigation.bricks import NO_FACE, Node, add_nodes, lead_to_nodes
from cython.cimports.steering._navigation.lattice import (
    FACES,
    SIDE,
    SPACING,
    SURROUNDINGS,
    Lattice,
    stride_on,
)
from cython.cimports.steering._navigation.octree import Cube
from cython.cimports.steering._navigation.pool import Polyline, Pool
from cython.cimports.steering._spatial.boxes import Branch
from cython.cimports.steering._spatial.edges import (
    DOME,
    Edge,
    EdgeRef,
    EdgeSearch,
    Walls,
    third_corner,
)
from cython.cimports.steering._spatial.geometry import away_from
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import SNUG, is_inside

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

ENDLESS: Final[float] = MAX_COORDINATE
TOP_LEVEL: Final[int] = 50  # the smallest body's cube there holds all coordinates
HALF_DIAGONAL: Final[float] = 0.8661  # sides
UNTOUCHED: Final[float] = 1.25  # radii round an empty brick. No point of a face beside it is pushed


@kernel
def reaches_box(edge: EdgeRef, center: Vec, half: float, margin: float) -> bint:
    """Return false if a piece is sure to be farther than a margin from a cube."""
    gap = away_from(edge, center)
    if edge.shape == DOME:
        return gap.distance < 2 * HALF_DIAGONAL * half + margin
    reach = splat(half + margin + edge.thickness)
    low = lower(lower(edge.a, edge.b), third_corner(edge)) - reach
    high = upper(upper(edge.a, edge.b), third_corner(edge)) + reach
    if any_above(low, center) or any_above(center, high):
        return False
    return gap.distance < half * manhattan(gap.normal) + margin


@kernel
def hash_of(edge: EdgeRef) -> ulonglong:
    words = declare(ulonglong[10])
    memcpy(words, edge, sizeof(words))  # its corners and its thickness
    bits: ulonglong = edge.shape
    for at in range(10):
        bits = scramble(bits + words[at])
    return bits


@kernel
def key_of(level: cython.int, corner: cython.p_longlong) -> ulonglong:
    return scramble(scramble(scramble(scramble(level) + corner[0]) + corner[1]) + corner[2])


@kernel
def include(bounds: pointer[Branch], point: Vec, pad: float) -> void:
    """An endless wall counts only sideways."""
    low, high = point - splat(pad), point + splat(pad)
    if abs(z_of(point)) > ENDLESS:
        low = vec3(x_of(low), y_of(low), z_of(bounds.low))
        high = vec3(x_of(high), y_of(high), z_of(bounds.high))
    bounds.low, bounds.high = lower(bounds.low, low), upper(bounds.high, high)


@kernel
def find_bounds(walls: pointer[Walls], bounds: pointer[Branch]) -> void:
    bounds.low, bounds.high = splat(1e300), splat(-1e300)
    for index in range(walls.tree_count):
        tree = walls.trees + index
        at: cython.int = 0
        while at < tree.branch_count:
            box = tree.branches + at
            ends: bint = z_of(box.low) >= -ENDLESS and z_of(box.high) <= ENDLESS
            if ends:
                include(bounds, box.low, 0)
                include(bounds, box.high, 0)
            for piece in range(box.first, box.first + box.count * (not ends)):
                include(bounds, tree.edges[piece].a, tree.edges[piece].thickness)
                include(bounds, tree.edges[piece].b, tree.edges[piece].thickness)
                include(bounds, third_corner(tree.edges + piece), 0)
            at = box.skip if ends else at + 1


class Octree:
    def __init__(self, radius: float) -> None:
        self.space.radius, self.brick = radius, SIDE * SPACING * radius
        self.places, self.lattice = {}, Lattice()
        self.cubes, self.nodes = Pool(sizeof(Cube)), Pool(sizeof(Node))
        self.links, self.found = Pool(sizeof(cython.int)), Pool(sizeof(cython.int))
        self.pieces = Pool(sizeof(Edge))

    def attach(self, walls: pointer[Walls], mask: cython.int, surfaces: Any) -> void:
        """Use some walls. Nodes that were found among others hold only if `stamp` stays."""
        if surfaces is not self.surfaces:
            open_airspace(self.space, walls, mask)
            if self.surfaces is None or surfaces.version != self.surfaces.version:
                self.stamp += 1
                find_bounds(self.space.walls, self.bounds)
            self.surfaces = surfaces

    def cube(self, index: cython.int) -> pointer[Cube]:
        return cast(pointer[Cube], self.cubes.items) + index

    def node(self, index: cython.int) -> pointer[Node]:
        return cast(pointer[Node], self.nodes.items) + index

    def center_of(self, cube: pointer[Cube]) -> Vec:
        corner = vec3(cube.corner[0], cube.corner[1], cube.corner[2])
        return (corner + splat(0.5)) * ldexp(self.brick, cube.level)

    def overlaps(self, index: cython.int, box: pointer[Branch]) -> bint:
        cube = self.cube(index)
        center, half = self.center_of(cube), splat(ldexp(self.brick, cube.level - 1))
        return not (any_above(center - half, box.high) or any_above(box.low, center + half))

    def has_surfaces(self, cube: pointer[Cube]) -> bint:
        """A larger cube is empty if a ball round it is. So then are all the cubes in it."""
        search = declare(EdgeSearch[1])
        center, side = self.center_of(cube), ldexp(self.brick, cube.level)
        margin = UNTOUCHED * self.space.radius
        reach = HALF_DIAGONAL * side + margin
        begin_search(search, self.space.filter, center, ZERO, reach)
        while next_edge(search):
            is_near: bint = away_from(search.edge, center).distance < reach
            if is_near and (cube.level or reaches_box(search.edge, center, side / 2, margin)):
                return True
        return False

    def cube_at(self, level: cython.int, corner: cython.p_longlong) -> cython.int:
        key = key_of(level, corner)
        index: cython.int = self.places.setdefault(key, self.cubes.count)
        if index == self.cubes.count:
            new = cast(pointer[Cube], self.cubes.add())
            new.level = level
            memcpy(new.corner, corner, sizeof(new.corner))
        cube = self.cube(index)
        if cube.checked != self.stamp:
            cube.checked, cube.is_empty = self.stamp, not self.has_surfaces(cube)
        return index

    def largest_round(self, index: cython.int) -> cython.int:
        """Return the largest empty cube that an empty one is in."""
        corner = declare(cython.longlong[3])
        while self.cube(index).level < TOP_LEVEL:
            for axis in range(3):
                corner[axis] = self.cube(index).corner[axis] >> 1
            parent: cython.int = self.cube_at(self.cube(index).level + 1, corner)
            if not self.cube(parent).is_empty:
                break
            index = parent
        return index

    def leaf_at(self, point: Vec) -> cython.int:
        corner = declare(cython.longlong[3])
        for axis in range(3):
            corner[axis] = cell_of(axis_of(point, axis), 1 / self.brick)
        index: cython.int = self.cube_at(0, corner)
        return self.largest_round(index) if self.cube(index).is_empty else index

    def gather(self, index: cython.int) -> ulonglong:
        """Copy the pieces round a brick. Returns its `contents`."""
        search, center = declare(EdgeSearch[1]), self.center_of(self.cube(index))
        margin = SURROUNDINGS * self.space.radius
        contents: ulonglong = key_of(0, self.cube(index).corner)
        contents += scramble(cast(ulonglong, self.space.radius * 1e9))
        self.pieces.count = 0
        begin_search(search, self.space.filter, center, ZERO, HALF_DIAGONAL * self.brick + margin)
        while next_edge(search):
            is_near: bint = away_from(search.edge, center).distance < search.pad
            if is_near and reaches_box(search.edge, center, self.brick / 2, margin):
                piece = cast(EdgeRef, self.pieces.add())
                piece[0] = search.edge[0]
                piece.layer, piece.obstacle, piece.kind = 1, 0, 0
                contents += hash_of(piece)
        return contents >> 1  # a snapshot has no unsigned numbers

    def lay_lattice(self, index: cython.int) -> void:
        """Use the pieces that were gathered last."""
        size: cython.Py_ssize_t = self.pieces.count * sizeof(Edge)
        pieces = bytearray(cast(p_char, self.pieces.grow_to(0))[:size])
        self.lattice.lay(pieces, self.cube(index).corner, self.space.radius)

    def survey(self, index: cython.int) -> void:
        """Bring the nodes of a brick up to date, and pay for them."""
        cube = self.cube(index)
        if cube.surveyed != self.stamp:
            contents = self.gather(index)
            if contents != cube.contents:
                self.lay_lattice(index)
                first: cython.int = self.nodes.count
                add_nodes(self.lattice, index, self.nodes, self.links)
                cube.first_node, cube.node_count = first, self.nodes.count - first
                cube.contents, cube.work = contents, min(self.lattice.space.work, 2**30)
            cube.surveyed = self.stamp
        if self.paid is not None and cube.contents not in self.paid:
            self.paid.add(cube.contents)
            self.space.work += cube.work
            self.has_paid = True

    def note(self, node: cython.int) -> void:
        cast(p_int, self.found.add())[0] = node

    def find_nodes(self, index: cython.int, face: cython.int, portal: cython.int) -> void:
        """Find those of a leaf. In a brick, only those on a face and at a place, unless -1."""
        cube = self.cube(index)
        if cube.is_empty:
            if not cube.center:
                node = cast(pointer[Node], self.nodes.add())
                node.point, node.cube, node.face = self.center_of(cube), index, NO_FACE
                cube.center = self.nodes.count
            self.note(cube.center - 1)
            return
        self.survey(index)
        for at in range(cube.first_node, cube.first_node + cube.node_count):
            if face in (NO_FACE, self.node(at).face) and portal in (-1, self.node(at).index):
                self.note(at)

    def find_on_face(self, index: cython.int, face: cython.int, box: pointer[Branch]) -> void:
        """Find the nodes of the leaves that lie along one face of a cube, inside it."""
        if self.has_paid or not self.overlaps(index, box):
            return
        if self.cube(index).is_empty or self.cube(index).level == 0:
            self.find_nodes(index, face, -1)
            return
        corner = declare(cython.longlong[3])
        for child in range(8):
            if child >> (face >> 1) & 1 == face & 1:
                for axis in range(3):
                    corner[axis] = 2 * self.cube(index).corner[axis] + (child >> axis & 1)
                self.find_on_face(self.cube_at(self.cube(index).level - 1, corner), face, box)

    def find_beyond(
        self, index: cython.int, face: cython.int, portal: cython.int, box: pointer[Branch]
    ) -> void:
        """Find the nodes beyond a face of a leaf: all, or those that one portal leads to."""
        corner = declare(cython.longlong[3])
        memcpy(corner, self.cube(index).corner, sizeof(corner))
        corner[face >> 1] += 1 if face & 1 else -1
        beyond: cython.int = self.cube_at(self.cube(index).level, corner)
        if self.cube(beyond).is_empty:
            self.find_on_face(self.largest_round(beyond), face ^ 1, box)
        elif portal < 0:
            self.find_on_face(beyond, face ^ 1, box)
        elif self.overlaps(beyond, box):
            across: cython.int = SIDE * stride_on(face >> 1)
            self.find_nodes(beyond, face ^ 1, portal - across if face & 1 else portal + across)

    def find_neighbors(self, index: cython.int, box: pointer[Branch]) -> bint:
        """Find the nodes that one has a straight way to, in cubes that reach into a box.

        Returns false, and has to be asked again, once it has paid for a brick.
        """
        node = self.node(index)[0]
        self.found.count, self.has_paid = 0, False
        if self.cube(node.cube).is_empty:
            for face in range(FACES):
                self.find_beyond(node.cube, face, -1, box)
        elif node.face != NO_FACE:
            self.find_beyond(node.cube, node.face, node.index, box)
        for link in range(node.first_link, node.first_link + node.link_count):
            self.note(self.cube(node.cube).first_node + cast(p_int, self.links.items)[link])
        return not self.has_paid

    def is_buried(self, index: cython.int) -> bint:
        """A brick knows only surfaces, and no surface closes the space under a height map."""
        node = self.node(index)
        if node.checked != self.stamp:
            node.checked, node.is_buried = self.stamp, is_inside(self.space.filter, node.point)
        return node.is_buried

    def find_in_sight(self, point: Vec, radii: float) -> bint:
        """Find the nodes of a point's leaf that it has a straight way to. Returns whether any."""
        self.found.count = 0
        self.find_nodes(self.leaf_at(point), NO_FACE, -1)
        nodes = cast(p_int, self.found.items)
        count: cython.int = 0
        for at in range(self.found.count):
            if is_free(self.space, point, self.node(nodes[at]).point, radii):
                nodes[count] = nodes[at]
                count += 1
        self.found.count = count
        return count > 0

    def find_entries(self, way: Polyline, body: float, may_squeeze: bint) -> void:
        """Lengthen a way until its end sees nodes, and find those.

        `body` is the true radius. One that `may_squeeze` can leave a gap that routes do not enter.
        """
        start, roomy = way.last(), declare(OneVec)
        snug = SNUG * body / self.space.radius
        roomy[0] = start
        room = find_room(self.space, roomy, ZERO, 2 * CLEARANCE)
        if room >= 1 and roomy[0] != start and is_free(self.space, start, roomy[0], snug):
            way.append(roomy[0])
        elif room < 1 and not may_squeeze:
            self.found.count = 0
            return
        if self.find_in_sight(way.last(), 1):
            return
        leaf: cython.int = self.leaf_at(way.last())
        cube = self.cube(leaf)[0]
        if not cube.is_empty:
            self.gather(leaf)
            self.lay_lattice(leaf)
            found: bint = lead_to_nodes(
                self.lattice, way, self.node(cube.first_node), cube.node_count
            )
            self.space.work += self.lattice.space.work
            self.found.count = 0
            for at in range(cube.first_node, cube.first_node + cube.node_count * found):
                if is_free(self.space, way.last(), self.node(at).point, 1):
                    self.note(at)
        if not self.found.count and may_squeeze:
            self.find_in_sight(way.last(), snug)
