"""The body: turns an intent into a velocity, and a solved move into a new pose.

It is a point mass. If it is WHEELED, it moves only along its facing.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import exp
from cython.cimports.steering._locomotion.impulses import add_knock, keep_knock
from cython.cimports.steering._math.scalar import ROUND_DOWN, TINY
from cython.cimports.steering._math.turning import turned
from cython.cimports.steering._math.vector import (
    Vec,
    capped,
    dot,
    length,
    length2,
    lower,
    manhattan,
    pack,
    scaled,
    splat,
    unit,
    unpack,
    upper,
)
from cython.cimports.steering._navigation.footing import footing_of, is_astray, select_for
from cython.cimports.steering._spatial.edges import Filter, QueryFilter
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import leave_out_borders
from cython.cimports.steering._spatial.walls import push_out, slide, step_out, stop_at_wall
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import select_walls
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import (
    IMMOVABLE,
    NOT_PLACED,
    SCRIPTED,
    STEERED,
    TRAPPED,
    TURNED,
    WHEELED,
    AgentRef,
    Footing,
    rolls,
)

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

EDGE_OF_WORLD: Final[float] = MAX_COORDINATE
# Shares of top speed:
STILL: Final[float] = 0.005  # below this, an agent that wants no speed stops dead
TURNS_FROM: Final[float] = 0.05  # below this the facing holds, so that arriving does not spin
# Radii a second. Both shares are of no more than this, as a top speed may be set to "no limit".
BRISK: Final[float] = 50.0
DENTED: Final[float] = 1 - 1e-3  # radii from a wall within which the body is pushed out of it


@kernel
def pace(agent: AgentRef) -> float:
    return min(agent.max_speed, BRISK * agent.radius)


@kernel
def next_velocity(context: Context) -> Vec:
    """Return the velocity that the intent leads to, if nothing is in the way."""
    agent, intent = context.agent, cython.address(context.intent)
    acceleration = scaled(intent.force + unpack(agent.push), 1 / agent.mass)
    if intent.drag > 0:
        kept = exp(-intent.drag * context.dt)
        velocity = scaled(agent.velocity, kept) + scaled(acceleration, (1 - kept) / intent.drag)
    else:
        velocity = agent.velocity + scaled(acceleration, context.dt)
    if agent.status & WHEELED:
        velocity = scaled(agent.facing, dot(velocity, agent.facing))
    still = (STILL * pace(agent)) ** 2
    content: bint = intent.desired == 0 or (not intent.driven and length2(intent.desired) < still)
    if length2(velocity) < still and content and unpack(agent.push) == 0 and agent.coast == 0:
        velocity = 0
    velocity = capped(velocity, agent.max_speed)
    return add_knock(agent, velocity, context.dt) if agent.knocked else velocity


@kernel
def meet_walls(walls: Filter, agent: AgentRef, start: Vec, move: Vec) -> Vec:
    """Return what is left of a move that slides along walls, or on wheels stops at them."""
    if rolls(agent):
        return stop_at_wall(walls, start, move, agent.radius)
    return slide(walls, start, move, agent.radius)


@kernel
def against_walls(state: StateRef, agent: AgentRef, move: Vec) -> Vec:
    """Return the move that the walls allow, or demand."""
    walls = declare(QueryFilter[1])
    select_walls(walls, state, agent)
    if is_astray(walls, agent):  # ground only
        shapes = declare(QueryFilter[1])
        leave_out_borders(shapes, walls)
        move = capped(walls.here.point - agent.position, agent.max_speed * state.dt)
        return slide(shapes, agent.position, move, agent.radius)
    if agent.status & TRAPPED:
        return step_out(walls, agent.position, agent.radius, agent.max_speed * state.dt)
    if agent.wall_gap < agent.radius * DENTED:
        freed = push_out(walls, agent.position, agent.radius)
        move = freed + meet_walls(walls, agent, agent.position + freed, move)
        return slide(walls, agent.position, move, agent.radius)
    return meet_walls(walls, agent, agent.position, move)


@kernel  # ground only
def over_ground(state: StateRef, agent: AgentRef, footing: pointer[Footing], move: Vec) -> Vec:
    """Take the footing along with a move. Returns the move as far as the borders allow."""
    if not footing.region:
        footing.at.point = agent.position + move
        return move
    if move == 0 or footing.at.point != agent.position:
        return move
    walls = declare(QueryFilter[1])
    select_for(walls, state.walls, agent, footing)
    end = agent.position + move
    footing.at = moved_to(walls, footing.at, end)
    footing.region = state.ground.polygons[footing.at.polygon].region
    # On a slope, other obstacles come to be at the agent's height.
    if footing.at.point != end or (walls.branch_count and footing.at.height != agent.elevation):
        agent.wall_gap = 0
    if footing.at.point != end:
        move = footing.at.point - agent.position
        footing.at.point = agent.position + move
    return move


@kernel
def turn(agent: AgentRef, velocity: Vec) -> void:
    """Face along the mean of the last three velocities, unless a behaviour chooses the facing."""
    total = velocity + unpack(agent.trail[0]) + unpack(agent.trail[1])
    agent.trail[1] = agent.trail[0]
    agent.trail[0] = pack(velocity)
    if agent.status & TURNED:
        if agent.turn != 0:
            agent.facing = unit(turned(agent.facing, agent.turn))
    elif length2(total) > (3 * TURNS_FROM * pace(agent)) ** 2 + TINY:
        agent.facing = unit(total)


@kernel
def turn_on_wheels(agent: AgentRef, velocity: Vec, dt: float) -> void:
    """A car turns by the distance that it has really gone. The velocity turns with the body."""
    speed = dot(velocity, agent.facing)
    angle = agent.turn if agent.status & TURNED else agent.turn * abs(speed) * dt
    if angle != 0:
        agent.facing = unit(turned(agent.facing, angle))
    if not agent.knocked:
        agent.velocity = velocity = scaled(agent.facing, speed)
    agent.trail[0] = agent.trail[1] = pack(velocity)


@kernel
def carry_out(state: StateRef, agent: AgentRef, move: Vec) -> bint:
    """Move the agent as far as the walls allow. Returns whether anything about it has changed."""
    facing = agent.facing
    if agent.control == STEERED:
        distance = manhattan(move)
        if agent.wall_gap < agent.radius + distance:
            move = against_walls(state, agent, move)
            distance = length(move)
        agent.wall_gap = max(0.0, agent.wall_gap - distance) * ROUND_DOWN
        footing = footing_of(state.tables, state.walls, agent)  # ground only
        move = over_ground(state, agent, footing, move) if footing else move  # ground only
        velocity = scaled(move, 1 / state.dt)
        if agent.knocked:
            knock = keep_knock(agent, velocity)
            own = capped(velocity - knock, agent.max_speed)
            velocity = own + knock
        else:
            own = velocity = capped(velocity, agent.max_speed)
    else:
        agent.wall_gap = -1
        own = velocity = agent.velocity
        if agent.control == IMMOVABLE or (agent.control == SCRIPTED and agent.placed != NOT_PLACED):
            move = 0
    agent.position = lower(
        upper(agent.position + move, splat(-EDGE_OF_WORLD)), splat(EDGE_OF_WORLD)
    )
    moved: bint = velocity != 0 or agent.velocity != 0 or move != 0
    agent.velocity = velocity
    if agent.status & WHEELED and agent.control == STEERED:
        turn_on_wheels(agent, own, state.dt)
    else:
        turn(agent, own)
    if unpack(agent.push) != 0:  # other cores keep their copies of a line that is only read
        agent.push = pack(0)
    agent.placed = NOT_PLACED
    return moved or agent.facing != facing
