"""Finds the velocity nearest to a wanted one within half-planes, exactly.

The way out of a wedge between a body and a wall is a thin sliver of velocities, which the springs
of `avoid_agents` do not find. This is Seidel's incremental linear program.
"""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import Vec, capped, dot, perp, scaled
from cython.cimports.steering._simulation.velocity_limits import Limits

from steering._kernel import kernel

HALVINGS: Final[int] = 5  # of the demand of a half-plane that cannot be met, before it is dropped


@kernel
def nearest_on_line(
    limits: pointer[Limits], line: cython.int, wanted: Vec, top_speed: float, found: pointer[Vec]
) -> bint:
    """Search the edge of one half-plane, within those before it. Returns whether there is room."""
    least, normal = limits.leasts[line], limits.normals[line]
    if abs(least) > top_speed:
        return False
    foot, along = scaled(normal, least), perp(normal)
    high = sqrt(top_speed * top_speed - least * least)
    low = -high
    for index in range(line):
        slope = dot(along, limits.normals[index])
        shortfall = limits.leasts[index] - dot(foot, limits.normals[index])
        if slope > 1e-9:
            low = max(low, shortfall / slope)
        elif slope < -1e-9:
            high = min(high, shortfall / slope)
        elif shortfall > 0:
            return False
    if low > high:
        return False
    found[0] = foot + scaled(along, clamp(dot(wanted, along), low, high))
    return True


@kernel
def nearest_within(limits: pointer[Limits], wanted: Vec, top_speed: float) -> Vec:
    """A half-plane that conflicts with those before it is eased, in `limits`, until it fits."""
    velocity = declare(Vec[1])
    velocity[0] = wanted = capped(wanted, top_speed)
    for line in range(limits.count):
        present = dot(velocity[0], limits.normals[line])
        if present >= limits.leasts[line]:
            continue
        for _ in range(HALVINGS):
            if nearest_on_line(limits, line, wanted, top_speed, velocity):
                break
            limits.leasts[line] = 0.5 * (limits.leasts[line] + present)
        else:
            limits.leasts[line] = present
    return velocity[0]
