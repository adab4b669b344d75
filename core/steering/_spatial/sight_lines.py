"""Whether the walls of one space leave a look open. The ground calls the air's build by address."""

from typing import Final

import cython
from cython import bint, cast, declare, pointer
from cython.cimports.steering._math.vector import OneVec, Vec, from_doubles
from cython.cimports.steering._spatial.edges import (
    SOLID_SIDE,
    EdgeSearch,
    Filter,
    QueryFilter,
    Walls,
    select_all,
)
from cython.cimports.steering._spatial.geometry import away_from, meets_edge
from cython.cimports.steering._spatial.sight_lines import SightLine
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import is_inside, sweep

from steering._kernel import kernel

HAIR: Final[float] = 1e-4  # of a look, by which it ends early: its point may lie on a surface


@kernel
def is_blocked(walls: Filter, eye: Vec, point: Vec) -> bint:
    """A round shape does not hide a point within it."""
    search, normal = declare(EdgeSearch[1]), declare(OneVec)
    line = (point - eye) * (1 - HAIR)
    begin_search(search, walls, eye, line, 0)
    while next_edge(search):
        edge = search.edge
        if meets_edge(edge, eye, line, 0, normal) <= 1:
            is_round: bint = edge.kind == SOLID_SIDE and edge.thickness > 0
            if not is_round or away_from(edge, point).distance >= 0:
                return True
    return False


@kernel
def out_of_housing(walls: Filter, point: Vec, toward: Vec) -> Vec:
    """Return where a line leaves the solid shape that it starts in, or else its start."""
    line = toward - point
    hit = sweep(walls, point, line, 0)
    if not hit.edge or hit.edge.kind != SOLID_SIDE or hit.edge.thickness > 0:
        return point
    if not is_inside(walls, point + line * max(0.0, hit.share - HAIR)):
        return point
    return point + line * min(1.0, hit.share + HAIR)


@kernel
def is_line_open(walls: cython.p_void, line: pointer[SightLine]) -> bint:
    chosen = declare(QueryFilter[1])
    select_all(chosen, cast(pointer[Walls], walls), line.mask)
    eye, point = from_doubles(line.eye, 1), from_doubles(line.point, 1)
    if not is_blocked(chosen, eye, point):
        return True
    if not line.may_be_housed:
        return False
    start = out_of_housing(chosen, eye, point)
    end = out_of_housing(chosen, point, start)
    return (start != eye or end != point) and not is_blocked(chosen, start, end)


def line_test() -> int:
    """Return the address of `is_line_open`."""
    return cast(cython.size_t, cast(cython.p_void, is_line_open))
