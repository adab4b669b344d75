"""Behaviours that predict where a moving target will be."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length
from cython.cimports.steering._steering.approach import FAST, arrival, arrival_speed
from cython.cimports.steering._steering.attack_range import with_range
from cython.cimports.steering._steering.context import Context, mark_point
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import TargetState, fixed_point, locate
from cython.cimports.steering._storage.agent import NO_TARGET, TargetRef
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering.behaviors._seek import away, toward

from steering._kernel import kernel, steers
from steering.behaviors._base import Behavior, own_stop_distance, own_target
from steering.settings import Choice, Number, Target

# The headings' dot product below which two agents face each other, so that no lead is needed.
HEAD_ON: Final[float] = -0.95


class Pursue(Behavior):
    """Chases a moving target by heading for where it will be."""

    needs_target = True
    _goal_settings = ("stop_distance",)

    target = own_target("What to catch.")
    approach = Choice(
        ("seek", "arrive"), help="Run into the target at top speed, or slow down to meet it."
    )
    stop_distance = own_stop_distance()


class Evade(Behavior):
    """Flees from where a moving threat will be."""

    needs_target = True
    target = own_target("What to escape from.")
    panic_distance = Number(
        0, unit="length", help="Evade only while the target is nearer than this. 0 means always."
    )


class Interpose(Behavior):
    """Gets between two moving things, as a bodyguard or a goalkeeper does."""

    needs_target = True
    target = own_target("The first of the two things.")
    other = Target(help="The second of the two things. Without it, the behaviour does nothing.")
    ratio = Number(0.5, high=1, help="Where to stand: 0 is at the target, 1 at the other.")


AT_TOP_SPEED: Final[int] = Pursue.approach.choices.index("seek")

PursueRow = cython.struct(
    head=RowHeader, target=TargetRef, approach=cython.int, stop_distance=cython.float
)
EvadeRow = cython.struct(head=RowHeader, target=TargetRef, panic_distance=cython.double)
InterposeRow = cython.struct(head=RowHeader, target=TargetRef, other=TargetRef, ratio=cython.double)


@kernel
def predicted(context: Context, target: TargetState) -> Vec:
    closing_speed = context.agent.max_speed + length(target.velocity)
    time = length(target.position - context.agent.position) / (closing_speed + TINY)
    point = target.position + target.velocity * time
    mark_point(context, point)
    return point


@kernel
def must_brake(context: Context, target: TargetState) -> bint:
    """Return whether it is so near that it has to slow down, if the target came toward it."""
    agent = context.agent
    gap = length(target.position - agent.position) - target.touch
    return arrival_speed(context, gap - FAST * length(target.velocity), FAST) < agent.max_speed


@steers(Pursue)
def pursue(context: Context, row: pointer[PursueRow]) -> Vec:
    agent = context.agent
    target = locate(context, row.target)
    if not target.found:
        return ZERO
    target = with_range(context, target, row.stop_distance)
    if target.range > 0 and must_brake(context, target):
        return want(context, arrival(context, target, FAST, 0))
    ahead: bint = dot(target.position - agent.position, agent.facing) > 0
    head_on: bint = ahead and dot(agent.facing, target.facing) < HEAD_ON
    point = target.position if head_on else predicted(context, target)
    if row.approach == AT_TOP_SPEED:
        return want(context, toward(context, target, point))
    if target.velocity == ZERO:
        return want(context, arrival(context, target, FAST, 0))
    direction = toward(context, target, point) * (1 / (agent.max_speed + TINY))
    speed = arrival_speed(context, length(target.position - agent.position) - target.touch, FAST)
    speed += max(0.0, dot(target.carries, direction))
    return want(context, direction * min(speed, agent.max_speed))


@steers(Evade)
def evade(context: Context, row: pointer[EvadeRow]) -> Vec:
    target = locate(context, row.target)
    if not target.found:
        return ZERO
    return away(context, target, predicted(context, target), row.panic_distance)


@steers(Interpose)
def interpose(context: Context, row: pointer[InterposeRow]) -> Vec:
    first, second = locate(context, row.target), locate(context, row.other)
    if row.other.generation == NO_TARGET or not (first.found and second.found):
        return ZERO
    point = first.position + (second.position - first.position) * row.ratio
    velocity = first.velocity + (second.velocity - first.velocity) * row.ratio
    point += velocity * (length(point - context.agent.position) / (context.agent.max_speed + 1e-9))
    mark_point(context, point)
    return want(context, arrival(context, fixed_point(point), FAST, 0))
