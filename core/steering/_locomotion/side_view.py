"""The locomotion of a platformer's walker, which can move only along X."""

from typing import Final

from cython import bint, pointer
from cython.cimports.libc.math import copysign
from cython.cimports.steering._locomotion.side_view import SideViewRow
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import Vec, length, pack, unpack, vec, x_of, y_of
from cython.cimports.steering._spatial.edges import is_on_mesh
from cython.cimports.steering._spatial.walls import sweep
from cython.cimports.steering._steering.approach import FAST, arrival_speed
from cython.cimports.steering._steering.arrival import claim_goal_from_here, set_off
from cython.cimports.steering._steering.context import NO_AIM, Context
from cython.cimports.steering._steering.forces import redirect, unless_set
from cython.cimports.steering._steering.leaping import is_led_by_leaps
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to, probe
from cython.cimports.steering._steering.state import ALONG_X
from cython.cimports.steering._storage.status import SOLID

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

NEAR: Final[float] = 0.1  # radii that count as no distance: to a goal, a wall or another walker
AHEAD: Final[float] = 0.7  # cosine of the angle within which a contact is in the way, not a floor
TURNS_FROM: Final[float] = 0.5  # radii a second; below this the facing holds, as when it arrives
FEELER: Final[float] = 0.01  # radii; the thickness of what feels for the floor
TALLEST: Final[float] = MAX_COORDINATE  # an obstacle that ends below this is a wall of a 3D level


@kernel
def is_at_ledge(context: Context, row: pointer[SideViewRow], way: float) -> bint:
    """Return whether the agent stands on an obstacle that ends before it could stop. Down is +Y."""
    agent = context.agent
    if not row.turn_at_ledges:
        return False
    down = vec(0, agent.radius + unless_set(row.max_drop, agent.radius))
    floor = probe(context, down, FEELER * agent.radius)
    if not floor.edge or floor.edge.top < TALLEST:
        return False
    speed = max(0.0, way * x_of(agent.velocity))
    rolls = speed * (
        agent.response + context.dt + speed * agent.mass / (2 * agent.max_force + TINY)
    )
    ahead = vec(way * (agent.radius + rolls), 0)
    if probe(context, ahead, FEELER * agent.radius).edge:
        return False
    return not sweep(context.filter, agent.position + ahead, down, FEELER * agent.radius).edge


@kernel
def is_blocked(context: Context, way: float) -> bint:
    """Return whether the agent touches a wall or a solid agent on that side."""
    agent = context.agent
    margin = NEAR * agent.radius
    for index in range(context.wall_count):
        wall = context.walls[index]
        if wall.gap < margin and way * x_of(unpack(wall.normal)) < -AHEAD:
            return True
    if not agent.solid:
        return False
    look_past(context, agent.radius + margin)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        offset = offset_to(context, other)
        touches: bint = (
            context.state.peers[other].status & SOLID and gap_at(context, index) < margin
        )
        if touches and way * x_of(offset) > AHEAD * length(offset):
            return True
    return False


@kernel
def patrol(context: Context, row: pointer[SideViewRow]) -> float:
    agent = context.agent
    way = copysign(1.0, x_of(agent.facing))
    context.intent.driven = True
    set_off(context)
    if row.barred == way or is_blocked(context, way) or is_at_ledge(context, row, way):
        way = -way
        if is_blocked(context, way) or is_at_ledge(context, row, way):
            return 0
    agent.facing = vec(way, 0)
    return way * min(row.patrol_speed, agent.max_speed)


@kernel
def along_floor(context: Context, row: pointer[SideViewRow]) -> float:
    """Return the speed along X. What the behaviours would spend on going up or down is added."""
    agent, intent = context.agent, context.intent
    offset = agent.goal - agent.position
    is_in_line: bint = abs(x_of(offset)) <= NEAR * agent.radius and y_of(offset) != 0
    if is_in_line and intent.way != NO_AIM and abs(x_of(intent.aim)) > NEAR * agent.radius:
        is_in_line = not (
            is_on_mesh(context.filter) or is_led_by_leaps(context)
        )  # to another floor
    if intent.has_goal and is_in_line:
        if abs(y_of(offset)) <= unless_set(row.reach, 2 * agent.radius):
            claim_goal_from_here(context)
        return x_of(intent.carried)
    speed, preferred = x_of(intent.desired), unpack(context.intent.preferred)
    most = agent.max_speed if intent.roving else 0.0
    if intent.way != NO_AIM:
        most = arrival_speed(context, abs(x_of(intent.aim)), FAST)
    if abs(x_of(preferred)) < TINY:
        return speed
    stretched = abs(speed) * length(preferred) / abs(x_of(preferred))
    return copysign(max(abs(speed), min(stretched, most)), speed)


@kernel
def walk_along_x(context: Context, row: pointer[SideViewRow]) -> Vec:
    agent = context.agent
    if row.head.weight >= 1:  # with less, the other behaviours win in part
        context.freedom = ALONG_X
    patrols: bint = row.patrol_speed > 0 and not context.intent.driven
    speed = patrol(context, row) if patrols else along_floor(context, row)
    row.barred = 0
    if not context.intent.turns:
        way = speed if abs(speed) > TURNS_FROM * agent.radius else x_of(agent.facing)
        agent.facing, context.intent.turn = vec(copysign(1.0, way), 0), 0
        context.intent.turns = True
    context.intent.preferred = pack(vec(speed, 0))
    if speed != 0 and is_at_ledge(context, row, copysign(1.0, speed)):
        speed = 0
    return redirect(context, vec(speed, 0))
