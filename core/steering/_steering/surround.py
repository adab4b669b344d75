"""Finding a free place round a target, or round the agent that stands on the goal."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import acos
from cython.cimports.steering._math.scalar import HALF_TURN, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    angle_from,
    length,
    length2,
    rotated,
    rotation,
    unit,
)
from cython.cimports.steering._spatial.neighbors import NEAR_ROOM
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._steering.arrival import has_stopped
from cython.cimports.steering._steering.context import Context, walks_in_file
from cython.cimports.steering._steering.perception import look
from cython.cimports.steering._storage.status import SLOWED, SOLID, STOPPED

from steering._kernel import kernel

RANGE: Final[float] = 40.0  # radii; of a very large ring it sees only this much
TIGHT: Final[float] = 0.9  # share of the summed radii; neighbours move up for a place so tight
LANE: Final[float] = 2.3  # radii outside the ring, where it passes those who are on it
STEP: Final[float] = 0.6  # radians that it aims ahead while it circles
PATIENCE: Final[float] = 2.0  # seconds lost on the way to a place, after which it stops trying

# The parts of the ring that are taken, as angles from the agent's own bearing.
Ring = cython.struct(
    center=Vec,
    radius=cython.double,
    bearing=Vec,
    count=cython.int,
    middles=cython.double[NEAR_ROOM],  # one for each neighbour at most
    halves=cython.double[NEAR_ROOM],
)


@kernel
def center_on_occupant(context: Context, ring: pointer[Ring]) -> bint:
    """Put the ring round the agent that has stopped on its centre, if one has."""
    state = context.state
    for index in range(context.near.count):
        other = context.near.ranks[index]
        position, radius = state.grid.positions[other], state.peers[other].radius
        if (
            state.peers[other].status & STOPPED
            and length2(position - ring.center) < radius * radius
        ):
            ring.center, ring.radius = position, radius + context.agent.radius
            return True
    return False


@kernel
def list_arcs(context: Context, ring: pointer[Ring], distance: float) -> void:
    """List the parts of the ring that those nearer to its centre stand on."""
    state = context.state
    ring.count = 0
    for index in range(context.near.count):
        other = context.near.ranks[index]
        offset = state.grid.positions[other] - ring.center
        far, apart = length(offset), TIGHT * (context.agent.radius + state.peers[other].radius)
        on_ring: bint = far > 0 and abs(far - ring.radius) < 0.75 * apart and far < distance
        if on_ring and state.peers[other].status & SOLID:
            cosine = (ring.radius**2 + far * far - apart * apart) / (2 * ring.radius * far)
            ring.middles[ring.count] = angle_from(ring.bearing, offset)
            ring.halves[ring.count] = acos(clamp(cosine, -1, 1))
            ring.count += 1


@kernel
def first_free(ring: pointer[Ring], side: float) -> float:
    """Return the angle to the first free place on one side. It is over a half turn if none is."""
    angle = 0.0
    moved: bint = True
    while moved and angle <= HALF_TURN:
        moved = False
        for arc in range(ring.count):
            middle = side * ring.middles[arc]
            middle += 2 * HALF_TURN if middle < angle - HALF_TURN else 0.0
            if middle - ring.halves[arc] <= angle < middle + ring.halves[arc]:
                angle, moved = middle + ring.halves[arc] + 1e-3, True
    return angle


@kernel
def point_on(ring: pointer[Ring], angle: float, radius: float) -> Vec:
    return ring.center + rotated(ring.bearing, rotation(angle)) * radius


@kernel
def is_open(context: Context, ring: pointer[Ring], angle: float) -> bint:
    """Return whether the agent can see that a place is free, and no wall is there or in between."""
    agent = context.agent
    if abs(angle) > HALF_TURN:
        return False
    place = point_on(ring, angle, ring.radius)
    if length(place - agent.position) + 2 * agent.radius > context.near.searched:
        return False
    outside = point_on(ring, clamp(angle, -STEP, STEP), ring.radius + LANE * agent.radius)
    if not is_clear(context.filter, ring.center, place - ring.center, TIGHT * agent.radius):
        return False
    return is_clear(context.filter, agent.position, outside - agent.position, 0)


@kernel
def way_to_ring(context: Context, goal: Vec, touch: float) -> Vec:
    agent = context.agent
    straight = goal - agent.position
    tired: bint = context.state.peers[context.rank].status & SLOWED and agent.delay > PATIENCE
    if (has_stopped(agent) and touch == 0) or agent.goal != goal or tired:
        return straight
    span = touch if touch > 0 else 2 * agent.radius
    look(context, min(length(straight) + span + 2 * agent.radius, RANGE * agent.radius))
    ring = declare(Ring[1])
    ring.center, ring.radius = goal, touch
    if touch == 0 and not center_on_occupant(context, ring):
        return straight
    distance = length(agent.position - ring.center)
    if distance < ring.radius + TIGHT * agent.radius:
        return straight
    ring.bearing = unit(agent.position - ring.center)
    list_arcs(context, ring, distance)
    near, far = first_free(ring, 1), -first_free(ring, -1)
    if near == 0 or walks_in_file(context):
        return straight
    if near > -far:
        near, far = far, near
    if not is_open(context, ring, near):
        near = far
        if not is_open(context, ring, near):
            return straight
    context.intent.has_room = True
    if has_stopped(agent):
        return straight
    step = STEP * min(1.0, 4 * agent.radius / ring.radius)
    lane = LANE * agent.radius * min(1.0, abs(near) / step)
    return point_on(ring, clamp(near, -step, step), ring.radius + lane) - agent.position
