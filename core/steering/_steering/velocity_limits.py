"""Finds the velocity nearest to a wanted one within half-planes, exactly.

The way out of a wedge between a body and a wall is a thin sliver of velocities, which the springs
of `avoid_agents` do not find. This is Seidel's incremental linear program.
"""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import (
    IN_AIR,
    OneVec,
    Vec,
    across,
    capped,
    crease_of,
    dot,
    length2,
    perp,
)
from cython.cimports.steering._steering.velocity_limits import Limits

from steering._kernel import kernel

HALVINGS: Final[int] = 5  # of the demand of a half-plane that cannot be met, before it is dropped


@kernel
def nearest_on_line(
    limits: pointer[Limits],
    count: cython.int,
    foot: Vec,
    along: Vec,
    spare2: float,
    found: pointer[Vec],
) -> bint:
    """Move `found` to the nearest point of a line within the first limits, if there is one.

    `foot` is the line's slowest point, and `spare2` the square of the speed that is left there.
    """
    if spare2 < 0:
        return False
    high = sqrt(spare2)
    low = -high
    for index in range(count):
        slope = dot(along, limits.normals[index])
        shortfall = limits.min_speeds[index] - dot(foot, limits.normals[index])
        if slope > 1e-9:
            low = max(low, shortfall / slope)
        elif slope < -1e-9:
            high = min(high, shortfall / slope)
        elif shortfall > 0:
            return False
    if low > high:
        return False
    found[0] = foot + along * clamp(dot(found[0], along), low, high)
    return True


@kernel
def nearest_on_plane(
    limits: pointer[Limits], plane: cython.int, spare2: float, found: pointer[Vec]
) -> bint:
    """The same search, one dimension up: where a limit is broken, the answer lies on its line."""
    if spare2 < 0:
        return False
    normal, wanted = limits.normals[plane], found[0]
    foot = normal * limits.min_speeds[plane]
    found[0] = foot + capped(across(wanted, normal), sqrt(spare2))
    for index in range(plane):
        if dot(found[0], limits.normals[index]) >= limits.min_speeds[index]:
            continue
        inward = across(limits.normals[index], normal)
        if length2(inward) < 1e-12:
            return False
        shortfall = limits.min_speeds[index] - dot(foot, limits.normals[index])
        step = inward * (shortfall / length2(inward))
        along, found[0] = crease_of(normal, inward), wanted
        if not nearest_on_line(limits, index, foot + step, along, spare2 - length2(step), found):
            return False
    return True


@kernel
def nearest_on_border(
    limits: pointer[Limits], index: cython.int, wanted: Vec, top_speed: float, found: pointer[Vec]
) -> bint:
    """Search the border of one limit, within those before it. Returns whether there is room."""
    least = limits.min_speeds[index]
    spare2 = top_speed * top_speed - least * least
    point = declare(OneVec)
    point[0] = wanted
    if IN_AIR:
        fits = nearest_on_plane(limits, index, spare2, point)
    else:
        normal = limits.normals[index]
        fits = nearest_on_line(limits, index, normal * least, perp(normal), spare2, point)
    found[0] = point[0] if fits else found[0]
    return fits


@kernel
def nearest_within(limits: pointer[Limits], wanted: Vec, top_speed: float) -> Vec:
    """A half-plane that conflicts with those before it is eased, in `limits`, until it fits."""
    velocity = declare(OneVec)
    velocity[0] = wanted = capped(wanted, top_speed)
    for line in range(limits.count):
        present = dot(velocity[0], limits.normals[line])
        if present >= limits.min_speeds[line]:
            continue
        for _ in range(HALVINGS):
            if nearest_on_border(limits, line, wanted, top_speed, velocity):
                break
            limits.min_speeds[line] = 0.5 * (limits.min_speeds[line] + present)
        else:
            limits.min_speeds[line] = present
    return velocity[0]
