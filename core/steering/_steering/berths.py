"""Chooses the nearest place at a building's wall that is free, and that a route leads to."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import ceil
from cython.cimports.steering._math.scalar import HALF_TURN, TINY2, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    dot,
    length,
    length2,
    pack,
    perp,
    rotation,
    unit,
    unpack,
    vec,
)
from cython.cimports.steering._navigation.route import NO_ROUTE, REVIEW, forget_route
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    POST,
    Location,
    QueryFilter,
    is_on_mesh,
    leave_out_borders,
)
from cython.cimports.steering._spatial.passage import passes
from cython.cimports.steering._spatial.surface import BORDER_GAP, copy_at, nearest_location
from cython.cimports.steering._spatial.walls import SNUG, is_inside, nearest_wall
from cython.cimports.steering._steering.arrival import has_stopped, move_up
from cython.cimports.steering._steering.berths import Berth
from cython.cimports.steering._steering.buildings import SIDE_NUMBERS, nearest_on
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import (
    TargetState,
    fixed_point,
    gap_at,
    look,
    look_past,
    offset_to,
)
from cython.cimports.steering._steering.travel import own_route
from cython.cimports.steering._storage.rows import Asset
from cython.cimports.steering._storage.status import HAS_GOAL, SOLID, STOPPED

from steering._kernel import kernel

OFF_WALL: Final[float] = 1.05  # radii from the wall to the centre of an agent that is at it
APART: Final[float] = 1.15  # summed radii between two places
CROWDED: Final[float] = 0.9  # the same, from which an agent that is nearly there leaves its own
NEAR: Final[float] = 0.18  # radii from its place, the wall or another agent that count as none
STEP: Final[float] = 0.35  # radii between the places that are tried
MOST_STEPS: Final[int] = 200  # along one side
OFF_FLOOR: Final[float] = 2.0  # radii by which a mesh may end short of a place
# Radii. From this near its place an agent minds who else wants it, and it sees those this far.
MINDS_OTHERS: Final[float] = 16.0
SEES_OTHERS: Final[float] = 40.0
# A body that is wider than the agent stops short of the place: within so many radii, for so long.
STOPS_SHORT: Final[float] = 1.5
STOP_TIME: Final[float] = 0.5
MOST_CHANGES: Final[int] = 24  # after which it waits behind the others
SIDES_TRIED: Final[int] = 8  # before a building counts as out of reach
GOLDEN_ANGLE: Final[float] = 2.399963229728653

# A search for the free place that is nearest to `origin`.
Search = cython.struct(
    outline=pointer[Asset],
    center=Vec,
    elevation=cython.double,
    origin=Vec,
    minds_others=cython.bint,
    best=Location,
    distance=cython.double,
)


@kernel
def is_taken(context: Context, point: Vec) -> bint:
    """Return whether another stands at a place, or is going there and is nearer."""
    state, agent = context.state, context.agent
    own = length(point - agent.position)
    # One that was shoved off its place would shove the other off in turn, if they overlap at all.
    least: float = APART if own > agent.radius else 1.0 if has_stopped(agent) else CROWDED
    for index in range(context.near.count if agent.solid else 0):
        other: cython.int = context.near.ranks[index]
        peer, at = state.peers + other, state.grid.positions[other]
        goal = at + unpack(peer.to_goal) if peer.status & HAS_GOAL else at
        if peer.status & STOPPED:
            goal = at
        elif not peer.status & HAS_GOAL or length(goal - at) >= own:
            continue
        room: float = least * (agent.radius + peer.radius)
        if peer.status & SOLID and length2(goal - point) < room * room:
            return True
    return False


@kernel
def is_alone(context: Context) -> bint:
    """Return whether nobody touches the agent on the side to which it wants to go."""
    look_past(context, (1 + NEAR) * context.agent.radius)
    for index in range(context.near.count):
        ahead = dot(offset_to(context, context.near.ranks[index]), unpack(context.agent.preferred))
        if ahead > 0 and gap_at(context, index) < NEAR * context.agent.radius:
            return False
    return True


@kernel
def has_room(context: Context, at: Location) -> bint:
    walls, radius = declare(QueryFilter[1]), context.agent.radius
    copy_at(walls, context.filter, at, radius)
    leave_out_borders(walls, walls)
    walls.last_kind, walls.spared = POST, context.agent.position
    is_free: bint = nearest_wall(walls, at.point, radius).distance >= SNUG * radius
    return is_free and not is_inside(walls, at.point)


@kernel
def try_place(context: Context, search: pointer[Search], offset: Vec) -> void:
    radius, gap = context.agent.radius, declare(cython.double[1])
    at = Location(search.center + offset, search.elevation, OFF_MESH)
    distance = length(at.point - search.origin)
    if distance >= search.distance:
        return
    nearest_on(search.outline, offset, gap)
    if gap[0] < radius:
        return
    if is_on_mesh(context.filter):
        limit, inset = OFF_FLOOR * radius, 2 * BORDER_GAP * radius
        at = nearest_location(context.filter, at.point, at.height, limit, inset)
        nearest_on(search.outline, at.point - search.center, gap)
        if at.polygon == OFF_MESH or gap[0] == 0:
            return
    if not (search.minds_others and is_taken(context, at.point)) and has_room(context, at):
        search.best, search.distance = at, distance


@kernel
def try_side(context: Context, search: pointer[Search], side: cython.p_double) -> void:
    """Try the places along both faces of a side, and round its ends."""
    radius, origin = context.agent.radius, search.origin - search.center
    start, out = vec(side[0], side[1]), side[4] + OFF_WALL * radius
    along = vec(side[2], side[3]) - start
    foot = start + along * clamp(dot(origin - start, along) / (length2(along) + TINY2), 0, 1)
    if length(origin - foot) - out >= search.distance:
        return
    try_place(context, search, foot + unit(origin - foot) * out)
    steps: cython.int = cython.cast(
        cython.int, min(ceil(length(along) / (STEP * radius)), MOST_STEPS)
    )
    for step in range(steps):
        point = start + along * (step / cython.cast(cython.double, steps))
        try_place(context, search, point + perp(unit(along)) * out)
        if side[5] == 0:
            try_place(context, search, point - perp(unit(along)) * out)
    steps = cython.cast(cython.int, min(ceil(2 * HALF_TURN * out / (STEP * radius)), MOST_STEPS))
    for step in range(steps):
        spoke = rotation(2 * HALF_TURN * step / steps) * out
        try_place(context, search, start + spoke)
        if side[5] == 0:
            try_place(context, search, start + along + spoke)


@kernel
def find_place(context: Context, search: pointer[Search], origin: Vec, minds: bint) -> bint:
    search.origin, search.minds_others, search.distance = origin, minds, 1e300
    if minds:
        look(context, SEES_OTHERS * context.agent.radius)
    for index in range(search.outline.rows):
        try_side(context, search, search.outline.data + index * SIDE_NUMBERS)
    return search.distance < 1e300


@kernel
def join_heap(context: Context, search: pointer[Search]) -> bint:
    """With no place left, share the nearest that is taken, so that the agent may stop behind it."""
    state, gap = context.state, declare(cython.double[1])
    nearest: float = 1e300
    for index in range(context.near.count):
        other: cython.int = context.near.ranks[index]
        peer = state.peers + other
        if peer.status & (STOPPED | HAS_GOAL) != STOPPED | HAS_GOAL:
            continue
        goal = state.grid.positions[other] + unpack(peer.to_goal)
        nearest_on(search.outline, goal - search.center, gap)
        if (
            context.near.distances2[index] < nearest
            and gap[0] < (OFF_WALL + OFF_FLOOR) * peer.radius
        ):
            nearest = context.near.distances2[index]
            search.best = Location(goal, search.elevation, OFF_MESH)
    return nearest < 1e300


@kernel
def find_other_side(context: Context, search: pointer[Search], berth: pointer[Berth]) -> bint:
    """No route leads to the place. Try where the route ends, then all round, and then give up."""
    berth.refusals += 1
    origin = own_route(context).end
    if berth.refusals > 1:
        far = length(unpack(berth.spot)) + length(context.agent.position - search.center)
        origin = search.center + rotation(GOLDEN_ANGLE * berth.refusals) * far
    origin = context.agent.position if berth.refusals > SIDES_TRIED else origin
    forget_route(own_route(context))
    return find_place(context, search, origin, False)


@kernel
def find_better(context: Context, search: pointer[Search], berth: pointer[Berth]) -> bint:
    """Look again at the agent's place. Returns whether `search` has found one to change to."""
    agent, gap = context.agent, declare(cython.double[1])
    at = Location(search.center + unpack(berth.spot), berth.height, OFF_MESH)
    distance = length(at.point - agent.position)
    nearest_on(search.outline, unpack(berth.spot), gap)
    if not 0 < gap[0] < (OFF_WALL + OFF_FLOOR + STOPS_SHORT) * agent.radius:
        berth.changes = berth.refusals = 0  # It is another building, or has another shape.
        return find_place(context, search, agent.position, False)
    nearest_on(search.outline, agent.position - search.center, gap)
    if has_stopped(agent) and min(distance, gap[0] - OFF_WALL * agent.radius) < NEAR * agent.radius:
        berth.changes = 0
        return False
    if distance < MINDS_OTHERS * agent.radius and berth.changes < MOST_CHANGES:
        look(context, distance + 3 * agent.radius + context.state.grid.reach)
        if is_taken(context, at.point):
            berth.changes += 1
            if berth.changes < MOST_CHANGES and find_place(context, search, agent.position, True):
                return True
            return join_heap(context, search)
        if has_stopped(agent):  # It has been shoved off the wall, and its place is still free.
            berth.changes += 1
            move_up(context)
    was_halted: bint = berth.halted
    is_short: bint = agent.stalled > STOP_TIME and distance < STOPS_SHORT * agent.radius
    berth.halted = is_short and is_alone(context)
    if was_halted and berth.halted:  # Once is not enough: whoever held it up may just have left.
        search.best = Location(agent.position, agent.elevation, OFF_MESH)
        return True
    # On its way round, it may come to another wall of the building.
    if gap[0] > MINDS_OTHERS * agent.radius or agent.remaining < gap[0] + 2 * agent.radius:
        return False
    if berth.changes >= MOST_CHANGES or not find_place(context, search, agent.position, True):
        return False
    is_nearer: bint = search.distance < agent.remaining - 2 * agent.radius
    return is_nearer and passes(
        context.filter, context.filter.here, search.best, SNUG * agent.radius, 0
    )


@kernel
def at_free_wall(
    context: Context, building: TargetState, outline: pointer[Asset], berth: pointer[Berth]
) -> TargetState:
    """Return the agent's place as a target, or the building itself if it has none."""
    agent, route, search = context.agent, own_route(context), declare(Search[1])
    search.outline, search.center, search.elevation = outline, building.position, building.elevation
    berth.wait -= context.dt
    found: bint = False
    if route.mode != NO_ROUTE and not route.blocked:
        berth.refusals = 0
    if berth.chosen and route.blocked and berth.refusals <= SIDES_TRIED:
        found = find_other_side(context, search, berth)
    elif berth.wait <= 0:
        berth.wait = REVIEW
        if berth.chosen:
            found = find_better(context, search, berth)
        else:
            berth.changes = berth.refusals = 0
            found = find_place(context, search, agent.position, False)
    if found:
        berth.spot, berth.chosen = pack(search.best.point - building.position), True
        berth.height = search.best.height if is_on_mesh(context.filter) else 0
    if not berth.chosen:
        return building
    place = fixed_point(building.position + unpack(berth.spot))
    place.velocity, place.carries = building.velocity, building.carries
    place.elevation = berth.height if is_on_mesh(context.filter) else place.elevation
    return place
