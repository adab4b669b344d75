"""Knock-back: a part of the velocity that behaviours neither see nor brake, and that fades."""

from typing import Final

from cython import void
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, pack, unit, unpack
from cython.cimports.steering._storage.agent import (
    JUST_KNOCKED,
    KNOCKED,
    NO_KNOCK,
    PLACED_WITH_VELOCITY,
    AgentRef,
)

from steering._kernel import kernel

# Seconds. An impulse carries an agent as far as its speed would in this time, at any tick rate.
FADE: Final[float] = 0.2
SPENT: Final[float] = 0.1  # radii a second, below which the rest would move it too little to see


@kernel
def absorb(agent: AgentRef, lost: Vec) -> void:
    """Take from the knock the velocity that a collision has taken from the agent."""
    knock, direction = unpack(agent.knock), unit(lost)
    agent.knock = pack(knock - direction * clamp(dot(knock, direction), 0, length(lost)))


@kernel
def take_knock_off(agent: AgentRef) -> void:
    """Leave the agent its own velocity, for its behaviours to work with."""
    if agent.placed == PLACED_WITH_VELOCITY and agent.knocked != JUST_KNOCKED:
        absorb(agent, unpack(agent.trail[0]) + unpack(agent.knock) - agent.velocity)
    agent.velocity -= unpack(agent.knock)


@kernel
def add_knock(agent: AgentRef, own: Vec, dt: float) -> Vec:
    """Return the velocity with which the agent tries to move, and keep it for `keep_knock`."""
    agent.knock = pack(unpack(agent.knock) * (FADE / (FADE + dt)))
    agent.velocity = own + unpack(agent.knock)
    return agent.velocity


@kernel
def keep_knock(agent: AgentRef, velocity: Vec) -> Vec:
    """Keep as much of the knock as walls and other agents have let through, and return it."""
    absorb(agent, agent.velocity - velocity)
    agent.knocked = KNOCKED if length(unpack(agent.knock)) > SPENT * agent.radius else NO_KNOCK
    if not agent.knocked:
        agent.knock = pack(ZERO)
    return unpack(agent.knock)


@kernel
def knock_reach(agent: AgentRef) -> float:
    """Return how far what is left of the knock will carry the agent."""
    return FADE * length(unpack(agent.knock))
