"""The solver of `avoid_agents`: the velocity nearest to a desired one that avoids collisions.

Each neighbour rules out a half-plane of velocities, or in the air a half-space, as in ORCA (van den
Berg, Guy, Lin and Manocha, 2011). Here they are springs, not walls, so a crowd that has no free
velocity squeezes on and leaves the rest to contacts.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.machine import lowest_bit
from cython.cimports.steering._math.scalar import TINY2
from cython.cimports.steering._math.turning import toward_side
from cython.cimports.steering._math.vector import (
    ZERO,
    OneVec,
    Vec,
    choose,
    dot,
    from_doubles,
    length2,
    to_doubles,
    vec,
)
from cython.cimports.steering._math.wide import Wide
from cython.cimports.steering._steering.half_planes import (
    PLANE_LANES,
    HalfPlanes,
    obstruction,
    set_neighbor,
)

from steering._kernel import kernel

SWEEPS: Final[int] = 6  # the next tick starts near the answer anyway, so more are not worth it
CLOSE_ENOUGH: Final[float] = 0.01  # share of the speed that ends the sweeps


@kernel
def draw_lanes(planes: pointer[HalfPlanes], own: Vec) -> Wide:
    """The obstacle is a cone with a round tip. Both cases are computed, so that this vectorises."""
    heading, speed, horizon = planes.heading, planes.speed, planes.horizon
    for lane in range((planes.count + 3) & ~3):
        offset = from_doubles(planes.offsets[0] + lane, PLANE_LANES)
        velocity = from_doubles(planes.velocities[0] + lane, PLANE_LANES)
        planes.blocks[lane] = obstruction(
            offset, velocity, planes.radii[lane], heading, speed, horizon
        )
        distance2 = length2(offset) + TINY2
        # The margin only keeps agents from closing in. It never pushes standing ones apart.
        radii2 = min(planes.radii[lane] ** 2, 0.998 * distance2)
        radii = sqrt(radii2)
        from_tip = own - velocity - offset * planes.per_horizon[lane]
        closing = dot(from_tip, offset)
        at_tip: bint = -closing * abs(closing) > radii2 * length2(from_tip)
        root = sqrt(length2(from_tip) if at_tip else distance2 - radii2)
        leg = toward_side(offset, from_tip, root) - offset * radii
        normal = choose(at_tip, from_tip, leg) * (1 / (root if at_tip else distance2))
        change = radii * planes.per_horizon[lane] - dot(from_tip, normal)
        to_doubles(planes.normals[0] + lane, PLANE_LANES, normal)
        planes.least[lane] = dot(own, normal) + planes.share[lane] * change
        planes.firmness[lane], planes.pulls[lane] = 1 / (1 + planes.give[lane]), 0


@kernel
def draw_half_planes(planes: pointer[HalfPlanes], own: Vec) -> void:
    """Find the least change to each relative velocity that avoids a collision in the horizon."""
    for lane in range(planes.count, planes.count + 3):
        set_neighbor(planes, lane, vec(1, 0), ZERO)
        planes.radii[lane], planes.per_horizon[lane], planes.share[lane] = 1, 1, 0
        planes.give[lane] = 0
    draw_lanes(planes, own)


@kernel
def relax_springs(planes: pointer[HalfPlanes], result: pointer[Vec]) -> Wide:
    """A set of planes is a bit for each lane. Most sets have under three, and many are empty."""
    velocity = result[0]
    one: cython.ulonglong = 1
    in_use: cython.ulonglong = (one << planes.count) - 1
    pulling: cython.ulonglong = 0
    lane: cython.Py_ssize_t
    lanes: cython.Py_ssize_t = (planes.count + 3) & ~3
    for _ in range(SWEEPS):
        active: cython.ulonglong = pulling
        for lane in range(lanes):
            normal = from_doubles(planes.normals[0] + lane, PLANE_LANES)
            is_broken: cython.ulonglong = planes.least[lane] > dot(velocity, normal)
            active |= is_broken << lane
        active &= in_use
        moved, pulling = 0.0, 0
        while active:
            lane = lowest_bit(active)
            active &= active - 1
            normal, before = from_doubles(planes.normals[0] + lane, PLANE_LANES), planes.pulls[lane]
            shortfall = planes.least[lane] - dot(velocity, normal)
            pull: float = (shortfall + before) * planes.firmness[lane]
            pull = 0.5 * (pull + abs(pull))  # `max` would become a branch that is hard to predict
            velocity += normal * (pull - before)
            moved += (pull - before) ** 2
            planes.pulls[lane] = pull
            pulling |= cython.cast(cython.ulonglong, pull > 0) << lane
        if moved <= CLOSE_ENOUGH**2 * length2(velocity):
            break
    result[0] = velocity


@kernel
def nearest_allowed(planes: pointer[HalfPlanes], velocity: Vec) -> Vec:
    """Minimise the change plus the springs' energy, by Hildreth's method."""
    result = declare(OneVec)
    result[0] = velocity
    relax_springs(planes, result)
    return result[0]
