"""Has an agent walk up to the gate on its route, ask, and wait. gatekeeping.py hears it.

One that has waited for the gate's patience turns *wary*. Its routes then take each gate that has
refused anybody for a wall, until that opens or the agent gets another target.
"""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    cross,
    dot,
    length,
    perp,
    unit,
)
from cython.cimports.steering._navigation.footing import footing_at
from cython.cimports.steering._navigation.route import (
    LINK,
    NO_ROUTE,
    ROUTED,
    RouteRef,
    Trip,
    corner_at,
    leg_from,
    route_length,
)
from cython.cimports.steering._spatial.doors import (
    door_gap,
    doorway_at,
    first_shut_door,
    gate_on,
    gate_with,
    holds_back,
    share_through,
)
from cython.cimports.steering._spatial.edges import Gate, bars
from cython.cimports.steering._spatial.ground import link_with
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.walls import SNUG, is_clear
from cython.cimports.steering._steering.approach import FAST, arrival_speed, stopping_distance
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._storage.agent import pace
from cython.cimports.steering._storage.footings import (
    ASKS,
    COMES,
    GIVES_UP,
    IS_NEXT,
    WAITS,
    GateCall,
)

from steering._kernel import kernel

# In radii:
LANDING: Final[float] = 3.5  # from a link's end to those who wait, so that others can get off
CLEAR: Final[float] = 1.25  # from its centre to a swinging door, or to a doorway that it has passed
NEAR_ENOUGH: Final[float] = 0.5  # from the place to wait
COMING: Final[float] = 8.0  # from there, within which a platform waits for it
FOLLOWING: Final[float] = 0.5  # of gap to one who waits ahead; twice that, once it stands

AHEAD: Final[float] = 0.5  # the cosine of the widest angle at which another is that
BACKING_TIME: Final[float] = 1.5  # seconds for which it tries to get out of a door's swing
BUSY_RATE: Final[float] = 0.1  # at which patience runs out while the door or the platform moves
# Seconds for which it does not ask at a door that moves. Many a game would not hear that.
LONGEST_MOVE: Final[float] = 5.0
NEW_VISIT: Final[float] = 2.0  # seconds without the gate on its route, after which it asks anew
NOT_ON_ROUTE: Final[float] = 1e300


@kernel
def last_corner(route: RouteRef) -> cython.int:
    """Return the index of the last that is known. Unless the route is long, that is its end."""
    return route.count - (route.beyond > 0)


@kernel
def ends_in_doorway(trip: Trip, gate: pointer[Gate]) -> bint:
    route = trip.route
    is_goal: bint = route.beyond == 0 and not route.blocked
    return is_goal and door_gap(gate, route.end) < NEAR_ENOUGH * trip.agent.radius


@kernel
def next_shut_door(trip: Trip, touch: float) -> pointer[Gate]:
    """The way ends at a distance of `touch` from the route's end."""
    route, at, radius = trip.route, trip.walls.here, trip.agent.radius
    for index in range(route.next, last_corner(route) + 1):
        end = corner_at(route, index)
        if index == route.count:
            end -= capped(end - at.point, touch)
        gate = first_shut_door(trip.walls, at, end, SNUG * radius)
        if gate:
            return gate
        at = moved_to(trip.walls, at, end)
    gate = doorway_at(trip.walls, route.end, NEAR_ENOUGH * radius)
    if gate and touch == 0 and not gate.passable and ends_in_doorway(trip, gate):
        return gate
    return cython.NULL


@kernel
def look_for_gate(context: Context, trip: Trip, due: bint, touch: float) -> void:
    """Tell the route which gates the agent may use, and find the next shut door on it."""
    route, ground = trip.route, context.state.walls.ground
    keys: cython.int = footing_at(context.state.tables, context.slot).layers ^ 1
    gate = gate_with(ground, route.door)
    due = due or route.age < 1.5 * context.dt or (gate != cython.NULL and gate.passable)
    if not (due or route.mode == NO_ROUTE):
        return
    # One who was pushed into a doorway that it may not use must get out again.
    around = doorway_at(trip.walls, trip.agent.position, 0)
    if around and bars(around, keys, route.wary):
        keys, route.wary = keys | around.navigation_layers, False
    route.pending = route.pending or (keys != route.keys and route.mode == ROUTED)
    route.keys, route.door = keys, 0
    if route.mode != NO_ROUTE:
        gate = next_shut_door(trip, touch)
        route.door = gate.id if gate else 0


@kernel
def way_to_door(trip: Trip, gate: pointer[Gate]) -> float:
    route, start, total = trip.route, trip.agent.position, 0.0
    for index in range(route.next, last_corner(route) + 1):
        end = corner_at(route, index)
        share = share_through(gate, start, end, SNUG * trip.agent.radius)
        total += length(end - start) * min(share, 1.0)
        if share <= 1:
            return total
        start = end
    return total if ends_in_doorway(trip, gate) else NOT_ON_ROUTE


@kernel
def is_behind_another(context: Context, call: pointer[GateCall], way: Vec, left: float) -> bint:
    """Return whether one who is nearer to the same gate waits just ahead."""
    agent, state = context.agent, context.state
    room = FOLLOWING * agent.radius * (2.0 if call.waited_for else 1.0)
    room += stopping_distance(context, length(agent.velocity))
    look_past(context, agent.radius + room)
    for index in range(context.near.count if agent.solid else 0):
        other = context.near.ranks[index]
        theirs = footing_at(state.tables, state.grid.slots[other]).call
        if theirs.waited_for == call.gate and theirs.waited_at < left:
            is_ahead: bint = dot(unit(offset_to(context, other)), way) > AHEAD
            if is_ahead and gap_at(context, index) < room:
                return True
    return False


@kernel
def begin_call(context: Context, gate: pointer[Gate]) -> pointer[GateCall]:
    state = context.state
    call: pointer[GateCall] = footing_at(state.tables, context.slot).call
    absence = (state.ticks - call.tick) * state.dt - context.dt
    is_new: bint = call.gate != gate.id or absence > NEW_VISIT
    if is_new or call.openings != gate.openings:
        call.time = 0
        call.has_asked = call.has_asked and gate.carries and not is_new
    call.gate, call.openings, call.tick = gate.id, gate.openings, state.ticks
    return call


@kernel
def count_wait(context: Context, trip: Trip, gate: pointer[Gate], call: pointer[GateCall]) -> void:
    is_busy: bint = gate.is_open or (gate.moves and call.time < BUSY_RATE * LONGEST_MOVE)
    asks: bint = not call.has_asked and (gate.carries or not is_busy)
    call.news |= WAITS | (ASKS if asks else 0)
    call.has_asked, context.stays_awake = call.has_asked or asks, True
    context.intent.roving = True  # so it makes room for those who can go on
    call.time += context.dt * (BUSY_RATE if gate.moves or gate.is_busy else 1.0)
    if call.time > gate.patience:
        call.news |= GIVES_UP
        call.has_asked, call.time, trip.route.wary = False, 0, True


@kernel
def step_back(context: Context, way: Vec, distance: float) -> Vec:
    """Return the velocity away from a gate, as far as there is room."""
    agent = context.agent
    step = way * min(distance, agent.radius)
    if not is_clear(context.filter, agent.position, step, SNUG * agent.radius):
        return ZERO
    return way * min(pace(agent), arrival_speed(context, distance, FAST))


@kernel
def walk_up(
    context: Context, trip: Trip, gate: pointer[Gate], desired: Vec, left: float, back: Vec
) -> Vec:
    """The place to wait is `left` ahead. If it is too near, the agent leaves along `back`."""
    agent = context.agent
    if bars(gate, trip.route.keys, trip.route.wary):
        trip.route.pending = trip.route.pending or True
        context.request, context.stays_awake = 1 + context.place, True
        return ZERO
    call = begin_call(context, gate)
    call.left = left
    call.news = COMES if left < COMING * agent.radius else 0
    near = NEAR_ENOUGH * agent.radius * (2.0 if call.waited_for else 1.0)
    if left > near and not is_behind_another(context, call, unit(desired), left):
        return capped(desired, arrival_speed(context, left, FAST))
    count_wait(context, trip, gate, call)
    if left < 0 and call.time < BACKING_TIME and back != ZERO:
        return step_back(context, back, NEAR_ENOUGH * agent.radius - left)
    return ZERO


@kernel
def heed_door(context: Context, trip: Trip, gate: pointer[Gate], desired: Vec) -> Vec:
    agent, way = context.agent, way_to_door(trip, gate)
    if way == NOT_ON_ROUTE:
        return desired
    width, clear = 2 * gate.half_width, CLEAR * agent.radius
    wait = (gate.wait_distance if gate.wait_distance > 0 else width) + clear
    gap = door_gap(gate, agent.position)
    left = max(gap, way - width - gate.half_depth) - wait
    back = perp(gate.axis) * (1 if cross(gate.axis, agent.position - gate.center) > 0 else -1)
    if left < 2 * agent.radius:
        # The door behind it may have to shut, before this one opens.
        behind = doorway_at(trip.walls, agent.position, clear)
        if behind and behind != gate and gap > clear + agent.radius:
            left = max(left, 2 * agent.radius)
        behind = doorway_at(trip.walls, agent.position + back * agent.radius, clear)
        if (behind and behind != gate) or dot(back, desired) > 0:
            back = ZERO
    return walk_up(context, trip, gate, desired, left, back)


@kernel
def heed_link(context: Context, trip: Trip, gate: pointer[Gate], desired: Vec) -> Vec:
    agent, route = context.agent, trip.route
    wait = gate.wait_distance if gate.wait_distance > 0 else LANDING * agent.radius
    left = route_length(route, agent.position) - route.beyond - wait
    entrance = corner_at(route, route.count - 1)
    back = unit(agent.position - entrance)
    if gate.carries and length(agent.position - gate.center) < length(entrance - gate.center):
        left, back = 0, unit(agent.position - gate.center)
        left -= length(entrance - gate.center)
    desired = walk_up(context, trip, gate, desired, left, back)
    call: pointer[GateCall] = footing_at(context.state.tables, context.slot).call
    call.entrance = trip.floors.entrance
    is_in_sight: bint = leg_from(trip, route.next).kind == LINK
    waits: bint = call.news & (WAITS | GIVES_UP) == WAITS
    if waits and is_in_sight and left < 2 * agent.radius and not agent.knocked:
        call.news |= IS_NEXT
    return desired


@kernel
def heed_gate(context: Context, trip: Trip, desired: Vec) -> Vec:
    """Change a velocity along the route, so that the agent stops before a gate that is shut."""
    route, ground = trip.route, context.state.walls.ground
    gate = gate_with(ground, route.door)
    if gate and not gate.passable:
        return heed_door(context, trip, gate, desired)
    if trip.floors and route.mode == ROUTED:
        gate = gate_on(ground, link_with(ground, trip.floors.entrance >> 1))
        if holds_back(gate):
            return heed_link(context, trip, gate, desired)
    return desired
