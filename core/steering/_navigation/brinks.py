"""The ground of a mesh, for leaps.

Stops lie along its borders, on the floors below those, and on the sides between polygons. A walk
from stop to stop only estimates the way, and the corner graph finds the true one to each take-off.
A mesh does not say whether a border is a ledge or a wall, so the air's surfaces are asked.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import ceil, hypot
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import HALF_TURN, TINY, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    dot,
    length,
    perp,
    rotated,
    rotation,
    unit,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._navigation.ballistics import (
    Ability,
    along_leap,
    flight_time,
    next_bend,
    span_between,
)
from cython.cimports.steering._navigation.leap_graph import (
    AT_EDGE,
    LANDS,
    TAKES_OFF,
    LeapGraph,
    LeapStop,
    Whereabouts,
)
from cython.cimports.steering._spatial.casts import Caster
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    EdgeRef,
    EdgeSearch,
    Filter,
    Location,
    QueryFilter,
    select_all,
)
from cython.cimports.steering._spatial.surface import (
    is_own,
    may_enter,
    moved_in,
    nearest_location,
    next_floor,
    walk,
)
from cython.cimports.steering._spatial.tree import begin_search
from cython.cimports.steering._storage.leapers import Foothold, Leap

from steering._math.spaces import in_air

# In radii of the body:
BORDER_SPACING: Final[float] = 2.5
PORTAL_SPACING: Final[float] = 8.0
GAP: Final[float] = 0.02  # from a stop to its side
NEAR_SHADOW: Final[float] = 3.2  # from a ledge's stop to where the shortest drop ends
FARTHEST_EDGE: Final[float] = 2.5  # from a border to the true edge of its floor
EDGE_STEP: Final[float] = 0.125
SNUG: Final[float] = 0.9  # of the spheres that stand for the body; a mesh's size is rounded
SOLE: Final[float] = 0.03  # above the feet, where its rim is tested
RIM_POINTS: Final[int] = 6
MOST_PORTAL_STOPS: Final[float] = 4.0
MOST_BORDER_STOPS = 100_000  # In a level with more border than that, they are farther apart.
MOST_SPHERES: Final[float] = 5.0
FAR_SHADOW: Final[float] = 0.4  # share of the farthest drop
# Cosines of the widest angle to the border's normal: toward another border, and toward a floor.
FACES: Final[float] = 0.2
LOOKS_DOWN_AT: Final[float] = 0.85
FLOOR: Final[float] = 0.6  # the least upward part of a floor's normal
SUNK: Final[float] = 0.6  # share of the body's height by which a mesh may miss the true floor
MISS: Final[float] = 1.5  # as a share of a cast


class Brinks(LeapGraph):
    def build(self, ability: pointer[Ability], walls: Filter, terrain: Any, earlier: Any) -> void:
        ground = walls.walls.ground
        self.ability[0], self.stretch = ability[0], 2.6 * ability.width
        self.surfaces, self.polygon_count = terrain.surfaces(), ground.still_count
        lister: cython.size_t
        caster: cython.size_t
        lister, caster = in_air("steering._spatial.casting").casters()
        self.lister = cython.cast(Caster, cython.cast(cython.p_void, lister))
        self.caster = cython.cast(Caster, cython.cast(cython.p_void, caster))
        self.sphere.near_count = -1
        index: cython.int
        for index, surfaces in enumerate(self.surfaces):
            self.sphere.trees[index] = data_of(surfaces.trees)
            self.sphere.tree_counts[index] = len(surfaces.trees)
        self.sphere.masks[0], self.sphere.masks[1] = ability.mask, ability.platforms
        total: float = 0.0
        for index in range(ground.side_count):
            total += ground.sides[index].length * (ground.sides[index].index == OFF_MESH)
        self.spacing = max(BORDER_SPACING * ability.width, total / MOST_BORDER_STOPS)
        polygon: cython.int
        for polygon in range(ground.still_count):
            shape = ground.polygons + polygon
            for place in range(shape.count if is_own(walls, polygon) else 0):
                self.add_side(walls, polygon, ground.sides + shape.first + place)
        self.join_stops(self.add_link_ends(walls))
        self.sort_by_x()
        if earlier is not None:
            self.keep_arcs(earlier, terrain.boxes_of_changes(earlier.surfaces))

    def add_side(self, walls: Filter, polygon: cython.int, side: EdgeRef) -> void:
        width, ground = self.ability.width, walls.walls.ground
        is_portal: bint = may_enter(walls, side.index)
        parts = ceil(side.length / self.spacing)
        if is_portal:
            parts = min(ceil(side.length / (PORTAL_SPACING * width)), MOST_PORTAL_STOPS)
        # A long border also has stops at its ends, which are the nearest to much.
        has_ends: bint = not is_portal and side.length > width
        for index in range(cython.cast(cython.int, parts) + has_ends):
            point = side.a + (side.b - side.a) * ((index + 0.5 * (not has_ends)) / parts)
            at = moved_in(ground, Location(point, 0, polygon), GAP * width)
            role: cython.int = 0 if is_portal else TAKES_OFF | LANDS | AT_EDGE
            stop = self.add_stop(Foothold(at.point, at.height), polygon, role)
            stop.first[1] = side.index if is_portal else OFF_MESH
            if not is_portal:
                stop.outward = -perp(side.direction)
                self.add_shadows(walls, stop.at, stop.outward)

    def add_shadows(self, walls: Filter, ledge: Foothold, outward: Vec) -> void:
        """Add stops on the floors below a ledge, to drop to and to jump up from."""
        ability, boxes = cython.address(self.ability[0]), declare(QueryFilter[1])
        search, found = declare(EdgeSearch[1]), declare(Location[1])
        select_all(boxes, walls.walls.ground.boxes, -1)
        run = ability.speed * flight_time(
            ability.gravity, 0, -max(ability.jump_height, ability.tall)
        )
        for far in range(2):
            point = ledge.point + outward * (NEAR_SHADOW * ability.width + far * FAR_SHADOW * run)
            begin_search(search, boxes, point, ZERO, 0)
            while next_floor(search, walls, found):
                depth = ledge.height - found.height
                if 0.1 * ability.width < depth <= 1.01 * max(ability.max_drop, ability.jump_height):
                    at = Foothold(point, found.height)
                    self.add_stop(at, found.polygon, TAKES_OFF | LANDS).first[1] = OFF_MESH

    def add_link_ends(self, walls: Filter) -> list:
        """Return the source, the landing, the cost and the id of each way over a link."""
        ground, links = walls.walls.ground, []
        for index in range(ground.link_count):
            link = ground.links + index
            is_usable: bint = link.navigation_layers & walls.navigation_layers != 0
            if is_usable and is_own(walls, link.ends[0].polygon):
                for end in range(2):
                    at = link.ends[end]
                    self.add_stop(Foothold(at.point, at.height), at.polygon, 0).first[1] = OFF_MESH
                links.append((self.count - 2, self.count - 1, link.cost, link.id))
                if link.both_ways:
                    links.append((self.count - 1, self.count - 2, link.cost, link.id))
        return links

    def join_stops(self, links: list) -> void:
        """Sort the stops by polygon. Until now, `first[1]` was the polygon beyond each."""
        floors = self.stop_array["floor"][: self.count]
        order = np.argsort(floors, kind="stable")
        self.starts = np.searchsorted(floors[order], np.arange(self.polygon_count + 1))
        self.starts = self.starts.astype(np.intc)
        self.first_of = cython.cast(cython.p_int, data_of(self.starts))
        self.reorder(order)
        for index in range(self.count):
            stop = self.stops + index
            beyond: cython.int = stop.first[1]
            stop.first[0], stop.end[0] = self.first_of[stop.floor], self.first_of[stop.floor + 1]
            stop.first[1] = 0
            if 0 <= beyond < self.polygon_count:
                stop.first[1], stop.end[1] = self.first_of[beyond], self.first_of[beyond + 1]
        places = np.argsort(order)
        for source, landing, cost, number in links:
            self.add_link(places[source], places[landing], cost + TINY, number)

    def place_of(self, at: Location) -> Whereabouts:
        spot = Foothold(at.point, at.height)
        if not 0 <= at.polygon < self.polygon_count:
            return Whereabouts(spot, 0, 0, OFF_MESH, 0, 0)
        first, end = self.first_of[at.polygon], self.first_of[at.polygon + 1]
        return Whereabouts(spot, first, end, at.polygon, 0, 0)

    def locate(self, walls: Filter, spot: Foothold) -> Whereabouts:
        gap = GAP * self.ability.width
        return self.place_of(nearest_location(walls, spot.point, spot.height, 1e300, gap))

    def walks_straight(
        self, walls: Filter, start: pointer[Whereabouts], end: pointer[Whereabouts]
    ) -> bint:
        way = walk(walls, Location(start.at.point, start.at.height, start.floor), end.at.point)
        return not way.border and abs(way.end.height - end.at.height) < 0.25 * self.ability.tall

    def floor_below(self, walls: Filter, spot: Foothold, found: pointer[Foothold]) -> bint:
        boxes, search, at = declare(QueryFilter[1]), declare(EdgeSearch[1]), declare(Location[1])
        select_all(boxes, walls.walls.ground.boxes, -1)
        begin_search(search, boxes, spot.point, ZERO, 0)
        found.point, found.height = spot.point, -1e300
        while next_floor(search, walls, at):
            if found.height < at.height <= spot.height + self.ability.width:
                found.height = at.height
        share = self.cast(spot.point, spot.height, ZERO, -1e6 * self.ability.tall, 0)
        solid = spot.height - share * 1e6 * self.ability.tall
        if share < MISS and solid > found.height + SUNK * self.ability.tall:
            found[0] = self.locate(walls, Foothold(spot.point, solid)).at  # it is beside the mesh
        return found.height > -1e300

    def stand_near(self, walls: Filter, leap: pointer[Leap], aside: Vec) -> bint:
        point = leap.end.point + aside
        if walls:
            at = nearest_location(walls, leap.end.point, leap.end.height + leap.above, 1e300, 0)
            way = walk(walls, at, point)
            leap.end = Foothold(point, way.end.height - leap.above)
            return not way.border
        reach = self.ability.width
        share = self.cast(point, leap.end.height + reach, ZERO, -2 * reach, 0)
        if share < MISS:
            leap.end = Foothold(point, leap.end.height + reach * (1 - 2 * share))
        return share < MISS

    def aim(self, point: Vec, height: float, move: Vec, rise: float, radius: float) -> void:
        sphere = cython.address(self.sphere[0])
        sphere.start[0], sphere.start[1], sphere.start[2] = x_of(point), y_of(point), height
        sphere.move[0], sphere.move[1], sphere.move[2] = x_of(move), y_of(move), rise
        sphere.radius = radius

    def cast(self, point: Vec, height: float, move: Vec, rise: float, radius: float) -> float:
        self.aim(point, height, move, rise, radius)
        self.caster(self.sphere)
        return self.sphere.share

    def measure(self, stop: pointer[LeapStop]) -> void:
        if stop.is_measured:
            return
        width, tall, point = self.ability.width, self.ability.tall, stop.at.point
        top = stop.at.height + 0.5 * SUNK * tall
        share = self.cast(point, top, ZERO, -1.5 * SUNK * tall, 0)
        stop.above = SUNK * tall * (1.5 * share - 0.5) if share < MISS else 0.0
        stop.is_measured = stop.is_open = True
        if not stop.role & AT_EDGE:
            return
        height, out = stop.at.height - stop.above, stop.outward * (FARTHEST_EDGE * width)
        if self.cast(point, height + 0.5 * min(width, tall), out, 0, 0) < MISS:
            stop.is_open = False  # unless the wall is low enough, or has a window
            for step in range(1, 5):
                level = height + self.ability.jump_height * step / 4 + 0.5 * tall
                stop.is_open |= self.cast(point, level, out, 0, 0) > MISS
            return
        stop.to_edge = width  # where nothing is known of the collision
        if share < MISS:
            stop.to_edge = EDGE_STEP * width
            while stop.to_edge < FARTHEST_EDGE * width:
                ahead = point + stop.outward * (stop.to_edge + EDGE_STEP * width)
                share = self.cast(ahead, height + 0.5 * width, ZERO, -width, 0)
                if share > MISS or abs(self.sphere.upward) < FLOOR:
                    break
                height += width * (0.5 - share)
                stop.to_edge += EDGE_STEP * width

    def may_pair(self, source: pointer[LeapStop], landing: pointer[LeapStop]) -> bint:
        way = landing.at.point - source.at.point
        distance = length(way)
        leaves, enters = dot(source.outward, way), -dot(landing.outward, way)
        if source.role & landing.role & AT_EDGE:
            return min(leaves, enters) > FACES * distance
        is_drop: bint = landing.at.height < source.at.height
        return (leaves if is_drop else enters) > LOOKS_DOWN_AT * distance

    def passes(self, start: Foothold, end: Foothold, is_by_floor: bint) -> bint:
        """Return whether the body can go straight. One `is_by_floor` may graze a floor."""
        half, middle = 0.5 * self.ability.tall, (start.point + end.point) * 0.5
        bulk = hypot(half, self.ability.width) + 0.5 * span_between(start, end)
        self.aim(middle, 0.5 * (start.height + end.height) + half, ZERO, 0, bulk)
        self.lister(self.sphere)
        is_free: bint = not self.sphere.near_count or self.parts_pass(start, end, is_by_floor)
        self.sphere.near_count = -1
        return is_free

    def parts_pass(self, start: Foothold, end: Foothold, is_by_floor: bint) -> bint:
        """The body is a stack of spheres, and the rim of its sole, which a flat one has."""
        width, tall = self.ability.width, self.ability.tall
        move, rise = end.point - start.point, end.height - start.height
        low = min(width, 0.5 * tall)
        height: float
        spheres = clamp(ceil((tall - 2 * low) / width), 0, MOST_SPHERES - 1)
        for index in range(cython.cast(cython.int, spheres) + 1):
            height = start.height + low + (tall - 2 * low) * index / max(spheres, 1.0)
            height += 2 * (1 - SNUG) * low * (index == spheres and rise > 0)  # clear of ceilings
            hits: bint = self.cast(start.point, height, move, rise, SNUG * low) < MISS
            if hits and (index > 0 or not is_by_floor or self.sphere.upward < FLOOR):
                return False
        toe = (unit(move) if move != ZERO else vec(1, 0)) * (SNUG * width)
        for _ in range(RIM_POINTS):
            if self.cast(start.point + toe, start.height + SOLE * width, move, rise, 0) < MISS:
                is_floor: bint = self.sphere.upward > FLOOR and not is_by_floor
                if is_floor or abs(self.sphere.upward) <= FLOOR:
                    return False
            toe = rotated(toe, rotation(2 * HALF_TURN / RIM_POINTS))
        return True

    def is_clear(self, leap: pointer[Leap]) -> bint:
        before, time = Foothold(leap.brink, leap.start.height), 0.0
        if leap.brink != leap.start.point and not self.passes(leap.start, before, True):
            return False
        while time < leap.duration:
            time = next_bend(leap, time)
            at = along_leap(leap, time)
            is_near: bint = at.height - leap.end.height < 0.5 * self.ability.width
            is_near &= length(at.point - leap.end.point) < self.ability.width
            if not self.passes(before, at, is_near):
                return False
            before = at
        return True
