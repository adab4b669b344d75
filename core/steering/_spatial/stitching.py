"""Copies regions into one mesh in one pass, and makes each seam a side of both its polygons."""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, p_int, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._spatial.edges import OFF_MESH, EdgeRef, Polygon

from steering._kernel import kernel, struct_dtype

# Share of a side's length by which another that was meant to meet it may miss it.
SLACK: Final[float] = 2e-4
ROUNDED = SLACK  # for Python code

# Two sides, and the shares of each between which they run along each other.
Seam = cython.struct(
    start=cython.double[2],
    end=cython.double[2],
    region=cython.int[2],
    side=cython.int[2],
    equal=cython.int,
)
SEAM = struct_dtype(Seam)

# A cut is one half of a seam: twice the seam's index, plus 0 or 1. Each side lists its cuts.
# Sides are counted through all regions, as they are before any is cut.
Sewing = cython.struct(
    seams=pointer[Seam],
    sides=p_int,  # by cut; -1 if the seam is left out
    later=p_int,  # by cut: the next of its side, or -1
    rows=p_int,  # by cut: the side that it has become, or -1
    owners=p_int,  # by cut: that side's polygon
    cuts=p_int,  # by side: its first, or -1
    moved=p_int,  # by side: the first that it has become
    into=EdgeRef,
)


@kernel
def comes_before(sewing: pointer[Sewing], one: cython.int, other: cython.int) -> bint:
    first, second = sewing.seams + (one >> 1), sewing.seams + (other >> 1)
    if first.start[one & 1] != second.start[other & 1]:
        return first.start[one & 1] < second.start[other & 1]
    if first.end[one & 1] != second.end[other & 1]:
        return first.end[one & 1] < second.end[other & 1]
    return sewing.sides[one ^ 1] < sewing.sides[other ^ 1]


@kernel
def prefer_equal_sides(sewing: pointer[Sewing], count: cython.int, twins: p_int) -> void:
    """Leave out the other seams of a side that has its equal. `twins` is -1 for each side."""
    sides = sewing.sides
    for cut in range(count):
        if sides[cut] >= 0 and sewing.seams[cut >> 1].equal:
            twin = twins[sides[cut]]
            twins[sides[cut]] = sides[cut ^ 1] if twin < 0 else min(twin, sides[cut ^ 1])
    for cut in range(count):
        twin = twins[sides[cut]] if sides[cut] >= 0 else -1
        if twin >= 0 and twins[twin] == sides[cut] and twin != sides[cut ^ 1]:
            sides[cut] = sides[cut ^ 1] = -1


@kernel
def list_cut(sewing: pointer[Sewing], cut: cython.int) -> void:
    place: p_int = sewing.cuts + sewing.sides[cut]
    while place[0] >= 0 and comes_before(sewing, place[0], cut):
        place = sewing.later + place[0]
    sewing.later[cut] = place[0]
    place[0] = cut


@kernel
def put_piece(into: EdgeRef, row: cython.int, whole: EdgeRef, start: float, end: float) -> void:
    if not into or not whole:
        return
    piece = into + row
    piece[0] = whole[0]
    if start > 0 or end < 1:
        piece.a = whole.a * (1 - start) + whole.b * start
        piece.b = whole.a * (1 - end) + whole.b * end
        piece.bottom = whole.bottom + start * (whole.top - whole.bottom)
        piece.top = whole.bottom + end * (whole.top - whole.bottom)
        piece.length = whole.length * (end - start)


@kernel
def cut_side(
    sewing: pointer[Sewing], side: cython.int, whole: EdgeRef, polygon: cython.int
) -> cython.int:
    """Cover a side with its seams, and with borders between them. Returns the row after those.

    While `into` is null, they are only counted.
    """
    row: cython.int = sewing.moved[side]
    cut: cython.int = sewing.cuts[side]
    done = 0.0
    while cut >= 0:
        start, end = sewing.seams[cut >> 1].start[cut & 1], sewing.seams[cut >> 1].end[cut & 1]
        if start > done + SLACK:
            put_piece(sewing.into, row, whole, done, start)
            row, done = row + 1, start
        if end > done:
            put_piece(sewing.into, row, whole, done, end)
            sewing.rows[cut], sewing.owners[cut] = row, polygon
            row, done = row + 1, end
        cut = sewing.later[cut]
    if done < 1:
        put_piece(sewing.into, row, whole, done, 1)
        row += 1
    return row


@cython.cfunc
def copy_region(
    sewing: pointer[Sewing],
    mesh: Any,
    polygons: pointer[Polygon],
    first: cython.int,
    base: cython.int,
) -> void:
    """`first` and `base` are the numbers of its first polygon and side."""
    own, sides = cast(pointer[Polygon], data_of(mesh.polygons)), cast(EdgeRef, data_of(mesh.sides))
    index: cython.int
    for index in range(len(mesh.polygons)):
        shape, copy = own + index, polygons + first + index
        copy[0] = shape[0]
        copy.first = sewing.moved[base + shape.first]
        copy.count = sewing.moved[base + shape.first + shape.count] - copy.first
        for side in range(shape.first, shape.first + shape.count):
            if sides[side].index == OFF_MESH:
                cut_side(sewing, base + side, sides + side, first + index)
                continue
            inner = sewing.into + sewing.moved[base + side]
            inner[0] = sides[side]
            inner.index, inner.layer = first + inner.index, sewing.moved[base + inner.layer]


def stitched(meshes: list, seams: np.ndarray, sides: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the polygons and the sides of all meshes. `sides` is that of `Sewing`."""
    cut_count: cython.int = 2 * len(seams)
    side_count: cython.int = sum([len(each.sides) for each in meshes])
    by_cut, by_side = (
        np.full((3, cut_count), -1, np.intc),
        np.full((2, side_count + 1), -1, np.intc),
    )
    sewing = declare(Sewing[1])
    sewing.seams, sewing.sides = cast(pointer[Seam], data_of(seams)), cast(p_int, data_of(sides))
    sewing.later, sewing.cuts = cast(p_int, data_of(by_cut)), cast(p_int, data_of(by_side))
    sewing.rows, sewing.owners = sewing.later + cut_count, sewing.later + 2 * cut_count
    sewing.moved = sewing.cuts + side_count + 1
    sewing.into = cython.NULL
    prefer_equal_sides(sewing, cut_count, sewing.moved)
    # Taken from the last, each cut finds its place at the head of its list.
    backward = np.argsort(-seams["start"].ravel()).astype(np.intc)
    cuts = cast(p_int, data_of(backward))
    for place in range(cut_count):
        if sewing.sides[cuts[place]] >= 0:
            list_cut(sewing, cuts[place])
    sewing.moved[0] = 0
    for side in range(side_count):
        sewing.moved[side + 1] = cut_side(sewing, side, cython.NULL, 0)
    all_sides = np.empty(sewing.moved[side_count], meshes[0].sides.dtype)
    polygons = np.empty(sum([len(each.polygons) for each in meshes]), meshes[0].polygons.dtype)
    sewing.into, shapes = (
        cast(EdgeRef, data_of(all_sides)),
        cast(pointer[Polygon], data_of(polygons)),
    )
    first = base = 0
    for mesh in meshes:
        copy_region(sewing, mesh, shapes, first, base)
        first, base = first + len(mesh.polygons), base + len(mesh.sides)
    for cut in range(cut_count):
        if sewing.rows[cut] >= 0 and sewing.rows[cut ^ 1] >= 0:
            joined = sewing.into + sewing.rows[cut]
            joined.index, joined.layer = sewing.owners[cut ^ 1], sewing.rows[cut ^ 1]
    return polygons, all_sides
