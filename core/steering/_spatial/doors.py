"""Which doorways a way leads through. Each has a line across it, which such a way must cross."""

from typing import Any, Final

import cython
from cython import bint, cast, declare, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import ZERO, Vec, cross, dot, length, unit, vec
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    EdgeSearch,
    Filter,
    Gate,
    Ground,
    Location,
    QueryFilter,
    select_all,
)
from cython.cimports.steering._spatial.ground import attach_edges
from cython.cimports.steering._spatial.surface import walk
from cython.cimports.steering._spatial.tree import begin_search, next_edge

from steering._kernel import kernel, struct_dtype

GATE = struct_dtype(Gate)
NOT_THROUGH: Final[float] = 2.0  # as a share of a way


@cython.cfunc
def attach_gates(ground: pointer[Ground], gates: Any) -> void:
    """The caller keeps `gates`, a GateIndex, alive."""
    ground.gates, ground.gate_count = cast(pointer[Gate], data_of(gates.rows)), len(gates.rows)
    attach_edges(ground.doors, gates.doorways.lines, gates.doorways.line_branches)
    ground.priced |= bool(gates.rows["cost"].any())


@kernel
def share_through(gate: pointer[Gate], start: Vec, end: Vec, radius: float) -> float:
    """Return the share of a way at which a body crosses a door's line; above 1 if it does not."""
    along = unit(gate.across)
    before, after = cross(along, start - gate.center), cross(along, end - gate.center)
    if (before > 0) == (after > 0):
        return NOT_THROUGH
    share = before / (before - after)
    aside = abs(dot(along, start + (end - start) * share - gate.center))
    return share if aside <= length(gate.across) + radius else NOT_THROUGH


@kernel
def door_gap(gate: pointer[Gate], point: Vec) -> float:
    """Return the distance from a doorway, which is 0 inside it."""
    offset = point - gate.center
    beside = abs(dot(gate.axis, offset)) - gate.half_width
    before = abs(cross(gate.axis, offset)) - gate.half_depth
    return length(vec(max(beside, 0.0), max(before, 0.0)))


@kernel
def begin_doors(
    search: pointer[EdgeSearch], doors: Filter, walls: Filter, start: Vec, move: Vec, pad: float
) -> void:
    select_all(doors, walls.walls.ground.doors, walls.mask)
    begin_search(search, doors, start, move, pad)


@kernel
def is_on_its_floor(walls: Filter, search: pointer[EdgeSearch], start: Location, at: Vec) -> bint:
    """Return whether a body that walks straight to a point is level with the door there."""
    feet = walls.feet if start.polygon == OFF_MESH else walk(walls, start, at).end.height
    return search.edge.top > feet and search.edge.bottom < feet + (walls.head - walls.feet)


@kernel
def first_shut_door(walls: Filter, start: Location, end: Vec, radius: float) -> pointer[Gate]:
    """Return the gate of the first one on a straight way, or null."""
    doors, search, move = declare(QueryFilter[1]), declare(EdgeSearch[1]), end - start.point
    first: pointer[Gate] = cython.NULL
    least = 1.0
    begin_doors(search, doors, walls, start.point, move, radius)
    while next_edge(search):
        gate = walls.walls.ground.gates + search.edge.index
        share = NOT_THROUGH if gate.passable else share_through(gate, start.point, end, radius)
        if share <= least and is_on_its_floor(walls, search, start, start.point + move * share):
            first, least = gate, share
    return first


@kernel
def doorway_at(walls: Filter, point: Vec, margin: float) -> pointer[Gate]:
    """Return the gate of a doorway on the body's floor that is within a margin, or null."""
    doors, search = declare(QueryFilter[1]), declare(EdgeSearch[1])
    begin_doors(search, doors, walls, point, ZERO, margin)
    doors.feet, doors.head = walls.feet, walls.head
    while next_edge(search):
        gate = walls.walls.ground.gates + search.edge.index
        if door_gap(gate, point) <= margin:
            return gate
    return cython.NULL


@kernel
def door_costs(walls: Filter, start: Location, end: Vec) -> float:
    """Return what the shut doors on a straight way add to its cost."""
    doors, search, move = declare(QueryFilter[1]), declare(EdgeSearch[1]), end - start.point
    total = 0.0
    begin_doors(search, doors, walls, start.point, move, 0)
    while next_edge(search):
        gate = walls.walls.ground.gates + search.edge.index
        share = NOT_THROUGH if gate.passable else share_through(gate, start.point, end, 0)
        if share <= 1 and is_on_its_floor(walls, search, start, start.point + move * share):
            total += gate.cost
    return total
