"""Finds a vehicle its place at the edge of those who have stopped round its goal.

Walkers slide round each other into a round heap. Vehicles would stop in a long file.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import acos, copysign, sqrt
from cython.cimports.steering._math.scalar import HALF_TURN
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    across,
    angle_from,
    cross,
    dot,
    length,
    rotated,
    rotation,
    unit,
)
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._steering.arrival import has_stopped
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.parking import PARKING_POINTS, Parked, Parking
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._steering.precedence import is_goal, same_goal
from cython.cimports.steering._storage.status import SLOWED, SOLID, STOPPED

from steering._kernel import kernel

# Radii:
SIGHT: Final[float] = 24.0  # of a larger heap it sees only this much
GAP: Final[float] = 0.12  # that it leaves to those who have parked
LANE: Final[float] = 0.7  # outside the heap, where it drives round; so it does not count as held up
THERE: Final[float] = 0.35  # outside the edge that count as on it
CONTENT: Final[float] = 0.25  # by which another place must be nearer to the goal than the one ahead
DETOUR: Final[float] = 0.5  # more of that, for each radian round the heap
SETTING_OUT: Final[float] = 0.8  # and for going round at all; it counts in full from one STRIDE
SIDES: Final[int] = 24  # directions that it tries in each half of the circle
PATIENCE: Final[float] = 5.0  # seconds lost on the way to a place, after which any will do
HELD: Final[float] = 1.0  # seconds without progress, after which it minds those whom it touches
PEELING: Final[float] = 0.25  # the tangent of the angle at which it leaves one whom it touches
STRIDE: Final[float] = 0.7  # radians between the points of its way round


@kernel
def list_parked(context: Context, goal: Vec, parked: pointer[Parked]) -> void:
    agent = context.agent
    look_past(context, SIGHT * agent.radius)
    parked.count = 0
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer, offset = context.state.peers + other, offset_to(context, other) - goal
        if is_goal(context, other):  # it is after a body, and surround.py finds its place
            parked.count = 0
            return
        stands: bint = peer.status & (STOPPED | SOLID) == STOPPED | SOLID
        if stands and same_goal(context, other) and length(offset) < length(goal):
            parked.offsets[parked.count] = offset
            parked.radii[parked.count] = (1 + GAP) * agent.radius + peer.radius
            parked.count += 1


@kernel
def edge_toward(parked: pointer[Parked], direction: Vec) -> float:
    """Return how far from the goal a vehicle is stopped that comes in from a direction."""
    edge = 0.0
    for index in range(parked.count):
        room = parked.radii[index] ** 2 - cross(direction, parked.offsets[index]) ** 2
        if room > 0:
            edge = max(edge, dot(direction, parked.offsets[index]) + sqrt(room))
    return edge


@kernel
def lead_round(goal: Vec, angle: float, lane: float, parking: pointer[Parking]) -> void:
    """Add the corners of a way round the goal, from where it first touches the lane's circle."""
    gone = max(acos(min(1.0, lane / length(goal))), STRIDE)
    while gone < abs(angle) - STRIDE / 2 and parking.count < PARKING_POINTS - 1:
        direction = rotated(unit(-goal), rotation(copysign(gone, angle)))
        parking.points[parking.count] = goal + direction * lane
        parking.count += 1
        gone += STRIDE


@kernel
def find_parking(context: Context, parking: pointer[Parking]) -> void:
    agent, intent = context.agent, cython.address(context.intent)
    goal, radius = agent.goal - agent.position, agent.radius
    parking.count, parking.is_there = 0, False
    is_in_sight: bint = intent.has_goal and intent.remaining < min(
        length(goal) + radius, SIGHT * radius
    )
    if (
        not (is_in_sight and agent.solid)
        or intent.range > 0
        or intent.carried != ZERO
        or has_stopped(agent)
    ):
        return
    parked = declare(Parked[1])
    list_parked(context, goal, parked)
    bearing = unit(-goal)
    ahead = edge_toward(parked, bearing)
    if ahead == 0:
        return
    place, least, angle, lane = bearing * ahead, ahead - CONTENT * radius, 0.0, 0.0
    # The directions are fixed in the world, so that its choice holds while it drives.
    spacing = HALF_TURN / SIDES
    first = (2 * HALF_TURN - angle_from(rotation(0), bearing)) % spacing
    for side in range(2):
        widest = ahead
        for index in range(SIDES):
            turn = first + spacing * (index if side else -1 - index)
            direction = rotated(bearing, rotation(turn))
            edge = edge_toward(parked, direction)
            widest = max(widest, edge)
            reach = edge + LANE * radius
            near_wall: bint = agent.wall_gap < length(goal) + reach + radius
            if near_wall and not is_clear(context.filter, agent.goal, direction * reach, radius):
                break
            cost = edge + radius * (DETOUR * abs(turn) + SETTING_OUT * min(1.0, abs(turn) / STRIDE))
            if cost < least:
                least = cost
                place, angle, lane = direction * edge, turn, widest + LANE * radius
    lead_round(goal, angle, lane, parking)
    parking.points[parking.count] = goal + place
    parking.count += 1
    parking.is_there = angle == 0 and length(goal) < ahead + THERE * radius


@kernel
def clear_of_touched(context: Context, way: Vec) -> Vec:
    """Turn a way off a parked one whom the vehicle touches. It could not slide along that one."""
    for index in range(context.near.count):
        other = context.near.ranks[index]
        toward = unit(offset_to(context, other))
        touches: bint = gap_at(context, index) < LANE * context.agent.radius / 2
        if touches and context.state.peers[other].status & STOPPED and dot(way, toward) > 0:
            way = unit(unit(across(way, toward)) - toward * PEELING) * length(way)
    return way


@kernel
def way_to_parking(context: Context) -> Vec:
    """Return the offset to head for, and note whether that leads round others to a free place."""
    agent = context.agent
    parking = declare(Parking[1])
    find_parking(context, parking)
    tired: bint = context.state.peers[context.rank].status & SLOWED and agent.delay > PATIENCE
    if parking.count == 0 or parking.is_there or tired:
        return agent.goal - agent.position
    context.intent.has_room = True
    is_held: bint = agent.stalled > HELD
    return clear_of_touched(context, parking.points[0]) if is_held else parking.points[0]
