"""Before a tick: finds what the host's physics and game code have done to each body."""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, pointer
from cython.cimports.libc.math import cos, isfinite
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.machine import numbers_of
from cython.cimports.steering._math.vector import (
    IN_AIR,
    Vec,
    capped,
    dot,
    length,
    length2,
    level,
    vec,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._simulation.host_body import (
    APPLY_FORCE,
    CARRY,
    DYNAMIC,
    FOLLOWED,
    KINEMATIC,
    MAX_HITS,
    NO_BODY,
    NO_ORDER,
    SET_VELOCITY,
    SEVERAL_CHASED,
    SLIDE,
    HostBody,
    HostPose,
    HostRef,
    Rider,
    can_fall,
    fastest,
    from_host,
    posed_position,
    posed_velocity,
    rides_here,
    to_host,
    without_fall,
)

from steering._kernel import kernel, struct_dtype
from steering.limits import MAX_COORDINATE

HOST_BODY = struct_dtype(HostBody)
KINDS = {"NONE": NO_BODY, "FOLLOWED": FOLLOWED, "CHARACTER": KINEMATIC, "RIGID": DYNAMIC}
ORDERS = {
    "NONE": NO_ORDER,
    "SET_VELOCITY": SET_VELOCITY,
    "SLIDE": SLIDE,
    "APPLY_FORCE": APPLY_FORCE,
    "CARRY": CARRY,
}
SEVERAL = SEVERAL_CHASED
# A chaser counts once it is within this many times the distance at which it could touch.
NEAR_TARGET = 1.5
CHASES_FROM: Final[float] = NEAR_TARGET
FLOOR_LEEWAY: Final[float] = 0.01  # radians by which a host lets a floor be too steep
FARTHEST_BODY: Final[float] = MAX_COORDINATE


@kernel
def after_collisions(rider: Rider) -> Vec:
    """Only walls take speed away. If slopes did, the loss would compound all through a climb."""
    body = rider.body
    velocity = posed_velocity(rider)
    has_floors: bint = body.hit_count != 0 and can_fall(rider)
    flattest: float = cos(body.floor_angle + FLOOR_LEEWAY) if has_floors else 2
    index: cython.int
    for index in range(min(cython.cast(cython.int, body.hit_count), MAX_HITS)):
        normal: cython.p_double = body.normals + 3 * index
        wall = from_host(rider, normal)
        if body.side_view:
            wall = vec(normal[0], 0)
        if abs(normal[1]) < flattest and length2(wall) > 0:
            velocity -= wall * (min(dot(velocity, wall), 0.0) / length2(wall))
    return velocity


@kernel
def after_forces(rider: Rider) -> Vec:
    body = rider.body
    push = from_host(rider, body.push)
    told = capped(without_fall(rider, from_host(rider, body.velocity)) - push, fastest(rider))
    to_host(rider, body.last_push, push)
    to_host(rider, body.told, told)
    return told


@cython.cfunc
def forget_fellows(bodies: HostRef, count: cython.int) -> None:
    """The game's own moves meet fellows where they stood a tick ago. That takes no speed away."""
    fellows = None
    hit: cython.int
    for index in range(count):
        body = bodies + index
        if not (rides_here(body) and body.order == SET_VELOCITY and body.fits and body.hit_count):
            continue
        if fellows is None:
            fellows = set()
            for row in range(count):
                if bodies[row].kind == KINEMATIC and bodies[row].fits and not bodies[row].held:
                    fellows.add(bodies[row].name)
        for hit in range(min(cython.cast(cython.int, body.hit_count), MAX_HITS)):
            if body.colliders[hit] in fellows:
                memset(body.normals + 3 * hit, 0, 3 * cython.sizeof(cython.double))


@kernel
def has_strayed(body: HostRef) -> bint:
    size: float = 0
    axis: cython.int
    for axis in range(3):
        if body.own_position[axis] != body.offset[axis]:
            return True
        size += abs(body.position[axis])
    return not size <= FARTHEST_BODY


@kernel
def is_near_its_target(rider: Rider, bodies: HostRef, count: cython.int) -> bint:
    body = rider.body
    if body.kind == FOLLOWED or not 0 <= body.chased < count:
        return body.kind != FOLLOWED and body.chased == SEVERAL_CHASED
    target = bodies + cython.cast(cython.int, body.chased)
    distance = length(level(posed_position(rider)) - vec(target.spot[0], target.spot[1]))
    return target.extent > 0 and distance <= CHASES_FROM * (target.extent + body.extent)


@cython.cfunc
def report_motion(rider: Rider, index: cython.int, is_moved: bint, seen: Any) -> None:
    body, pose = rider.body, rider.pose
    known = velocity = posed_velocity(rider)
    if not body.held and body.kind == KINEMATIC:
        velocity = after_collisions(rider)
    elif not body.held and body.kind == DYNAMIC:
        velocity = after_forces(rider)
    learnt: cython.float[3] = [x_of(velocity), y_of(velocity), z_of(velocity)]
    is_slowed: bint = learnt[0] != x_of(known) or learnt[1] != y_of(known)
    is_slowed |= learnt[2] != z_of(known)
    # The core carries riders too. Placing undoes that, as the body's next move will do it.
    if body.kind == KINEMATIC and not body.crossing:
        is_moved |= body.carried[0] != 0 or body.carried[1] != 0 or body.carried[2] != 0
    if is_slowed and isfinite(length(velocity)) and not body.has_own_velocity:
        pose.velocity[0], pose.velocity[1], pose.climb = learnt[0], learnt[1], learnt[2]
        seen.slowed.append(index)
        seen.motions.extend((pose.position[0], pose.position[1], learnt[0], learnt[1], learnt[2]))
    elif is_moved:
        seen.placed.append(index)
        seen.places.extend((pose.position[0], pose.position[1]))


@cython.cfunc
def report(rider: Rider, index: cython.int, seen: Any) -> None:
    body, pose = rider.body, rider.pose
    if has_strayed(body):
        seen.strayed.append(index)
        return
    spot = from_host(rider, body.position)
    miss = spot - posed_position(rider)
    if body.crossing and length(miss) < body.radius:
        return
    # A walker's fall is not the core's doing, however fast it is.
    stray: float = abs(x_of(miss)) if body.side_view else length(miss)
    if body.reach > 0 and stray > body.reach + 2 * body.radius:
        seen.jumped.append(index)
        return
    is_moved: bint = length(miss) > 1e-6 * length(spot) + 1e-4 * body.radius
    elevation: float = body.position[1] - body.feet
    if is_moved if IN_AIR else rider.spatial and elevation != body.elevation:
        pose.elevation = body.elevation = elevation
        seen.lifted.append(index)
        seen.elevations.append(elevation)
    if is_moved:
        pose.position[0], pose.position[1] = x_of(spot), y_of(spot)
    report_motion(rider, index, is_moved, seen)


def observe_bodies(rows: np.ndarray, poses: np.ndarray, spatial: bint, seen: Any) -> None:
    """Add this space's bodies to the lists of `seen`, and bring their poses up to date."""
    bodies = cython.cast(HostRef, numbers_of(rows, "float64"))
    first = cython.cast(pointer[HostPose], numbers_of(poses, "float32"))
    count: cython.int = min(
        rows.nbytes // cython.sizeof(HostBody), poses.nbytes // cython.sizeof(HostPose)
    )
    forget_fellows(bodies, count)
    for index in range(count):
        if not rides_here(bodies + index):
            continue
        rider = Rider(bodies + index, first + index, spatial)
        report(rider, index, seen)
        rider.body.order, rider.body.hit_count = NO_ORDER, 0
        if is_near_its_target(rider, bodies, count):
            seen.chasing.append(index)
