"""Moves the polygons of the regions that are under way, which are joined to no others."""

import cmath
from typing import Any

import cython
from cython import cast, pointer
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import from_python, rotated, vec
from cython.cimports.steering._spatial.edges import EdgeRef, Polygon

from steering._math.memory import joined


@cython.cclass
class Islands:
    """They are a mesh's last polygons, and must still be at the origin."""

    arrays: tuple
    spans: dict  # by region: its first polygon, and how many it has
    polygons: pointer[Polygon]
    sides: EdgeRef
    # The same, at the origin:
    own_polygons: pointer[Polygon]
    own_sides: EdgeRef

    def __init__(self, mesh: Any, counts: dict) -> None:
        polygons = mesh.polygons[len(mesh.boxes) :]
        sides = mesh.sides[polygons["first"][0] if counts else len(mesh.sides) :]
        self.arrays = polygons, sides, joined(polygons), joined(sides)
        self.polygons = cast(pointer[Polygon], data_of(polygons))
        self.sides = cast(EdgeRef, data_of(sides))
        self.own_polygons = cast(pointer[Polygon], data_of(self.arrays[2]))
        self.own_sides = cast(EdgeRef, data_of(self.arrays[3]))
        self.spans, first = {}, 0
        for number, count in counts.items():
            self.spans[number], first = (first, count), first + count

    def put(self, number: int, x: float, y: float, elevation: float, angle: float) -> None:
        first: cython.int = self.spans[number][0]
        count: cython.int = self.spans[number][1]
        turn, shift = from_python(cmath.rect(1, angle)), vec(x, y)
        for index in range(first, first + count):
            shape, own = self.polygons + index, self.own_polygons + index
            shape.center, shape.slope = rotated(own.center, turn) + shift, rotated(own.slope, turn)
            shape.height = own.height + elevation
            shape.lowest, shape.highest = own.lowest + elevation, own.highest + elevation
            start: cython.int = own.first - self.own_polygons.first
            for place in range(start, start + own.count):
                side, given = self.sides + place, self.own_sides + place
                side.a, side.b = rotated(given.a, turn) + shift, rotated(given.b, turn) + shift
                side.bottom, side.top = given.bottom + elevation, given.top + elevation
                side.direction = rotated(given.direction, turn)
