"""Turns a body after its move."""

from typing import Final

from cython import pointer, void
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.turning import NO_TURN, limited, turned
from cython.cimports.steering._math.vector import (
    Vec,
    angle_from,
    dot,
    length,
    length2,
    pack,
    unit,
    unpack,
)
from cython.cimports.steering._steering.state import Body
from cython.cimports.steering._storage.agent import AgentRef, pace

from steering._kernel import kernel

# Share of top speed below which the facing holds, so that arriving does not spin.
TURNS_ABOVE: Final[float] = 0.05
# Radii that a walker in a crowd goes to take up most of a new direction. A nudge hardly turns it.
TRAILS_BY: Final[float] = 0.5


@kernel
def turn(agent: AgentRef, body: pointer[Body], velocity: Vec, dt: float) -> void:
    """Turn toward the mean of the last three velocities, unless a behaviour chooses the facing."""
    total = velocity + unpack(agent.trail[0]) + unpack(agent.trail[1])
    agent.trail[1] = agent.trail[0]
    agent.trail[0] = pack(velocity)
    if body.turns:
        if body.turn != NO_TURN:
            agent.facing = unit(turned(agent.facing, body.turn))
        return
    if length2(total) <= (3 * TURNS_ABOVE * pace(agent)) ** 2 + TINY:
        return
    ahead = unit(total)
    share: float = 1
    if body.crowded:
        share = min(1.0, length(total) / 3 * dt / (TRAILS_BY * agent.radius))
    most: float = body.turn_rate * dt
    # The chord stands for a small angle, which saves the trigonometry.
    if length2(ahead - agent.facing) > min(most * most, 0.1):
        angle = limited(angle_from(agent.facing, ahead) * share, most)
        agent.facing = unit(turned(agent.facing, angle))
    elif share < 1:
        agent.facing = unit(agent.facing + (ahead - agent.facing) * share)
    else:
        agent.facing = ahead


@kernel
def turn_on_wheels(agent: AgentRef, body: pointer[Body], velocity: Vec, dt: float) -> void:
    """A car turns by the distance that it has really gone. The velocity turns with the body."""
    speed = dot(velocity, agent.facing)
    angle = body.turn if body.turns else body.turn * abs(speed) * dt
    if angle != NO_TURN:
        agent.facing = unit(turned(agent.facing, angle))
    if not agent.knocked:
        agent.velocity = velocity = agent.facing * speed
    agent.trail[0] = agent.trail[1] = pack(velocity)
