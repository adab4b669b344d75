"""Finds the stretches of floor in a side view, from how a body stands in evenly spaced columns.

A stretch is a list of samples from left to right. A sample is a column, the depth at which the
body stands there, which is minus its height, and the slope.
"""

from typing import Any

import cython
import numpy as np
from cython import pointer
from cython.cimports.libc.math import ceil, floor
from cython.cimports.steering._math.vector import x_of, y_of
from cython.cimports.steering._navigation.ballistics import Ability
from cython.cimports.steering._navigation.profile import NO_REST, SEAM, is_floor, rest_at
from cython.cimports.steering._spatial.edges import Filter

from steering._math.vectors import xs, ys


@cython.cfunc
def samples_in(
    profile: Filter, edges: Any, ability: pointer[Ability], spacing: float, box: list
) -> list:
    """Return those within a box of left, bottom, right and top."""
    left: float = box[0]
    bottom: float = box[1]
    right: float = box[2]
    top: float = box[3]
    seam, found = SEAM * ability.width, []
    sink = ability.steepest * ability.width + seam
    lows = np.minimum(ys(edges["a"]), ys(edges["b"]))
    highs = np.maximum(ys(edges["a"]), ys(edges["b"]))
    is_near = (xs(edges["b"]) >= left) & (xs(edges["a"]) <= right)
    index: cython.int
    column: cython.longlong
    for index in np.flatnonzero(is_near & (highs + sink >= bottom) & (lows - seam <= top)).tolist():
        edge = profile.walls.edges + index
        first = cython.cast(cython.longlong, ceil(max(x_of(edge.a), left) / spacing))
        last = cython.cast(cython.longlong, floor(min(x_of(edge.b), right) / spacing))
        for column in range(first, last + 1 if is_floor(ability, edge.direction) else first):
            along = (column * spacing - x_of(edge.a)) / x_of(edge.direction)
            low = y_of(edge.a) + along * y_of(edge.direction)
            rest = rest_at(profile, ability, column * spacing, low - seam, low + sink)
            if rest.height != NO_REST and bottom <= rest.height <= top:
                found.append((column, -rest.height, rest.slope))
    return found


def find_stretches(
    profile: Filter, edges: Any, ability: pointer[Ability], spacing: float, kept: list, boxes: Any
) -> list:
    """Join the samples within some boxes, and those of `kept` that lie outside them."""
    known = np.array(kept, float).reshape(-1, 3)
    x, height = known[:, 0] * spacing, -known[:, 1]
    found, is_outside = [], np.ones(len(kept), bool)
    for box in boxes.tolist():
        found += samples_in(profile, edges, ability, spacing, box)
        is_outside &= (x < box[0]) | (height < box[1]) | (x > box[2]) | (height > box[3])
    found += [kept[index] for index in np.flatnonzero(is_outside).tolist()]
    found.sort()
    return joined_samples(found, spacing, SEAM * ability.width)


@cython.cfunc
def joined_samples(samples: list, spacing: float, seam: float) -> list:
    """Two in a row are on one stretch if their slopes explain the step between them."""
    stretches: list[Any] = []
    before: list[Any] = []  # the stretches that reach the column before, and this one
    here: list[Any] = []
    at: cython.longlong = 0
    column: cython.longlong
    above: float = 0.0
    depth: float
    slope: float
    for sample in samples:
        column, depth, slope = sample
        if column != at:
            before, here, at = here if column == at + 1 else [], [], column
        if here and depth - above <= seam:
            continue
        for place in range(len(before)):
            stretch = before[place]
            _, latest, steep = stretch[len(stretch) - 1]
            if abs(latest - depth) <= max(slope, steep) * spacing + seam:
                del before[place]
                break
        else:
            stretch = []
            stretches.append(stretch)
        stretch.append(sample)
        here.append(stretch)
        above = depth
    return stretches
