"""The body: turns an intent into a velocity, and a solved move into a new pose.

Every agent is a point mass. The kernel of another kind of body, such as car.py, first changes the
intent to one that it can follow, and states its `freedom`. From `propose_move` on, only the `Body`
says what it can do.
"""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.libc.math import exp
from cython.cimports.steering._locomotion.facing import turn, turn_on_wheels
from cython.cimports.steering._locomotion.impulses import add_knock, keep_knock
from cython.cimports.steering._locomotion.shuffling import time_shuffle
from cython.cimports.steering._math.scalar import ROUND_DOWN
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length,
    length2,
    lower,
    manhattan,
    pack,
    splat,
    unpack,
    upper,
)
from cython.cimports.steering._navigation.footing import carry_footing, is_astray, walk_back
from cython.cimports.steering._spatial.edges import Filter, QueryFilter
from cython.cimports.steering._spatial.exits import step_to_exit
from cython.cimports.steering._spatial.walls import push_out, slide, stop_at_wall
from cython.cimports.steering._steering.context import ACTIVE, Context
from cython.cimports.steering._steering.perception import select_walls
from cython.cimports.steering._steering.state import ALONG_FACING, ANY_WAY, Body, StateRef
from cython.cimports.steering._storage.agent import (
    IMMOVABLE,
    NOT_PLACED,
    SCRIPTED,
    STEERED,
    AgentRef,
    pace,
)

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

EDGE_OF_WORLD: Final[float] = MAX_COORDINATE
STILL: Final[float] = 0.005  # share of top speed below which an agent that wants none stops dead
DENTED: Final[float] = 1 - 1e-3  # radii from a wall within which the body is pushed out of it


@kernel
def next_velocity(context: Context) -> Vec:
    """Return the velocity that the intent leads to, if nothing is in the way."""
    agent, intent = context.agent, cython.address(context.intent)
    acceleration = (intent.force + unpack(agent.push)) * (1 / agent.mass)
    if intent.drag > 0:
        kept = exp(-intent.drag * context.dt)
        velocity = agent.velocity * kept + acceleration * ((1 - kept) / intent.drag)
    else:
        velocity = agent.velocity + acceleration * context.dt
    if context.freedom == ALONG_FACING:
        velocity = agent.facing * dot(velocity, agent.facing)
    still = (STILL * pace(agent)) ** 2
    has_settled: bint = intent.stance != ACTIVE and intent.carried == ZERO
    content: bint = intent.desired == ZERO or (
        (has_settled or not intent.driven) and length2(intent.desired) < still
    )
    if length2(velocity) < still and content and unpack(agent.push) == ZERO and agent.coast == 0:
        velocity = ZERO
    velocity = capped(velocity, agent.max_speed)
    return add_knock(agent, velocity, context.dt) if agent.knocked else velocity


@kernel
def propose_move(context: Context, body: pointer[Body]) -> Vec:
    """Fill in the body, and return the move that it makes if nothing is in the way."""
    move = next_velocity(context) * context.dt
    body.move[0] = body.move[1] = pack(move)
    body.freedom = ANY_WAY if context.agent.knocked else context.freedom
    body.wheeled, body.trapped = context.freedom == ALONG_FACING, context.trapped
    body.turns, body.turn = context.intent.turns, context.intent.turn
    body.turn_rate = context.intent.turn_rate
    return move


@kernel
def meet_walls(walls: Filter, agent: AgentRef, body: pointer[Body], start: Vec, move: Vec) -> Vec:
    """Return what is left of a move that slides along walls, or on wheels stops at them."""
    if body.freedom == ALONG_FACING:
        return stop_at_wall(walls, start, move, agent.radius)
    return slide(walls, start, move, agent.radius)


@kernel
def against_walls(state: StateRef, agent: AgentRef, body: pointer[Body], move: Vec) -> Vec:
    """Return the move that the walls allow, or demand."""
    walls = declare(QueryFilter[1])
    select_walls(walls, state, agent)
    if is_astray(walls, agent):
        return walk_back(walls, agent, state.dt)
    if body.trapped:
        return step_to_exit(walls, agent.position, agent.radius, agent.max_speed * state.dt)
    if agent.wall_gap < agent.radius * DENTED:
        freed = push_out(walls, agent.position, agent.radius)
        move = freed + meet_walls(walls, agent, body, agent.position + freed, move)
        return slide(walls, agent.position, move, agent.radius)
    return meet_walls(walls, agent, body, agent.position, move)


@kernel
def carry_out(state: StateRef, agent: AgentRef, body: pointer[Body], move: Vec) -> bint:
    """Move the agent as far as the walls allow. Returns whether anything about it has changed."""
    facing = agent.facing
    if agent.control == STEERED:
        distance = manhattan(move)
        if agent.wall_gap < agent.radius + distance:
            move = against_walls(state, agent, body, move)
            distance = length(move)
        agent.wall_gap = max(0.0, agent.wall_gap - distance) * ROUND_DOWN
        move = carry_footing(state.tables, state.walls, agent, move)
        if body.trapped:
            agent.wall_gap = -1  # so that it looks again
        velocity = move * (1 / state.dt)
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
            move = ZERO
    agent.position = lower(
        upper(agent.position + move, splat(-EDGE_OF_WORLD)), splat(EDGE_OF_WORLD)
    )
    moved: bint = velocity != ZERO or agent.velocity != ZERO or move != ZERO
    time_shuffle(agent, body, velocity, state.dt)
    agent.velocity = velocity
    if body.wheeled:
        turn_on_wheels(agent, body, own, state.dt)
    else:
        turn(agent, body, own, state.dt)
    if unpack(agent.push) != ZERO:  # other cores keep their copies of a line that is only read
        agent.push = pack(ZERO)
    agent.placed = NOT_PLACED
    return moved or agent.facing != facing
