"""Behaviours that predict where a moving target will be."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    AIM_NONE,
    DRIVE,
    POINT,
    Aim,
    Head,
    TickRef,
    address,
)
from cython.cimports.steering._engine.vec import Vec, dot, length, scaled
from cython.cimports.steering.behaviors._seek import away, toward
from cython.cimports.steering.behaviors._vehicle import (
    FAST,
    Quarry,
    arrival,
    arrival_speed,
    locate,
    mark,
    want,
)

from steering.behaviors._base import Behavior, own_target
from steering.settings import Choice, Number, Target

# The headings' dot product below which two agents face each other.
HEAD_ON = cython.declare(cython.double, -0.95)


class Pursue(Behavior):
    """Cuts off a moving target by heading for where it will be."""

    needs_target = True
    target = own_target("What to catch.")
    approach = Choice(
        ("seek", "arrive"), help="Run into the target at top speed, or slow down to meet it."
    )


class Evade(Behavior):
    """Flees from where a moving threat will be."""

    needs_target = True
    target = own_target("What to escape from.")
    panic_distance = Number(0, unit="length", help="Evade only when this near. 0 means always.")


class Interpose(Behavior):
    """Gets between two moving things, as a bodyguard or a goalkeeper does."""

    needs_target = True
    target = own_target("One of the two.")
    other = Target(help="The other of the two. Without it, the behaviour asks for nothing.")
    ratio = Number(0.5, high=1, help="Where to stand: 0 is at the target, 1 at the other.")


PursueRow = cython.struct(head=Head, target=Aim, approach=cython.int)
EvadeRow = cython.struct(head=Head, target=Aim, panic_distance=cython.double)
InterposeRow = cython.struct(head=Head, target=Aim, other=Aim, ratio=cython.double)


def predicted(tick: TickRef, quarry: cython.pointer[Quarry]) -> Vec:
    closing_speed = tick.agent.max_speed + length(quarry.velocity)
    time = length(quarry.position - tick.agent.position) / (closing_speed + 1e-100)
    point = quarry.position + scaled(quarry.velocity, time)
    mark(tick, POINT, point, 0, 0)
    return point


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def pursue(tick: TickRef, row: cython.pointer[PursueRow]) -> Vec:
    agent = tick.agent
    quarry = cython.declare(Quarry)
    if not locate(tick, cython.address(row.target), cython.address(quarry)):
        return 0
    ahead: cython.bint = dot(quarry.position - agent.position, agent.facing) > 0
    head_on: cython.bint = ahead and dot(agent.facing, quarry.facing) < HEAD_ON
    point = quarry.position if head_on else predicted(tick, cython.address(quarry))
    if row.approach == 0:
        return want(tick, toward(tick, cython.address(quarry), point))
    if quarry.velocity == 0:
        return want(tick, arrival(tick, point, quarry.touch, FAST, 0))
    speed = arrival_speed(tick, length(point - agent.position) - quarry.touch, FAST)
    return want(
        tick,
        scaled(toward(tick, cython.address(quarry), point), speed / (agent.max_speed + 1e-100)),
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def evade(tick: TickRef, row: cython.pointer[EvadeRow]) -> Vec:
    quarry = cython.declare(Quarry)
    if not locate(tick, cython.address(row.target), cython.address(quarry)):
        return 0
    return away(tick, quarry.position, predicted(tick, cython.address(quarry)), row.panic_distance)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def interpose(tick: TickRef, row: cython.pointer[InterposeRow]) -> Vec:
    first = cython.declare(Quarry)
    second = cython.declare(Quarry)
    if row.other.generation == AIM_NONE or not locate(
        tick, cython.address(row.other), cython.address(second)
    ):
        return 0
    if not locate(tick, cython.address(row.target), cython.address(first)):
        return 0
    point = first.position + scaled(second.position - first.position, row.ratio)
    velocity = first.velocity + scaled(second.velocity - first.velocity, row.ratio)
    point += scaled(velocity, length(point - tick.agent.position) / (tick.agent.max_speed + 1e-9))
    mark(tick, POINT, point, 0, 0)
    return want(tick, arrival(tick, point, 0, FAST, 0))


Pursue._bind(
    cython.cast(cython.pointer[PursueRow], sample())[0],
    cython.sizeof(PursueRow),
    address(cython.cast(cython.p_void, pursue)),
    DRIVE,
)
Evade._bind(
    cython.cast(cython.pointer[EvadeRow], sample())[0],
    cython.sizeof(EvadeRow),
    address(cython.cast(cython.p_void, evade)),
    DRIVE,
)
Interpose._bind(
    cython.cast(cython.pointer[InterposeRow], sample())[0],
    cython.sizeof(InterposeRow),
    address(cython.cast(cython.p_void, interpose)),
    DRIVE,
)
