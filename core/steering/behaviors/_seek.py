"""Straight toward a target, and straight away from it."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import CIRCLE, DRIVE, Aim, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, length, length2, scaled, unit
from cython.cimports.steering.behaviors._vehicle import (
    TOUCHING,
    Quarry,
    claim_goal,
    head_for,
    locate,
    mark,
    want,
)

from steering.behaviors._base import Behavior, own_target
from steering.settings import Flag, Number


class Seek(Behavior):
    """Heads for the target at top speed.

    It overshoots and comes back, which suits missiles and moths. To stop there, use `arrive`.
    """

    needs_target = True
    target = own_target("Where to go.")
    stop_at_target = Flag(False, help="Want no speed when one more step would end farther away.")


class Flee(Behavior):
    """Runs straight away from the target at top speed."""

    needs_target = True
    target = own_target("What to run from.")
    panic_distance = Number(0, unit="length", help="Flee only when this near. 0 means always.")


SeekRow = cython.struct(head=Head, target=Aim, stop_at_target=cython.int)
FleeRow = cython.struct(head=Head, target=Aim, panic_distance=cython.double)


def toward(tick: TickRef, quarry: cython.pointer[Quarry], point: Vec) -> Vec:
    """Return top speed toward a point, on the way to a target."""
    agent = tick.agent
    reach = max(
        quarry.touch + TOUCHING * agent.radius, agent.radius, length(agent.velocity) * tick.dt
    )
    claim_goal(tick, quarry.position, length(quarry.position - agent.position), reach)
    return head_for(tick, point - agent.position, agent.max_speed)


def away(tick: TickRef, threat: Vec, point: Vec, panic_distance: float) -> Vec:
    """Return the force that flees from a point while the threat is near."""
    agent = tick.agent
    if panic_distance > 0:
        mark(tick, CIRCLE, agent.position, 0, panic_distance)
        if length2(threat - agent.position) > panic_distance * panic_distance:
            return 0
    tick.roving = True
    direction = unit(agent.position - point)
    return want(tick, scaled(agent.facing if direction == 0 else direction, agent.max_speed))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def seek(tick: TickRef, row: cython.pointer[SeekRow]) -> Vec:
    quarry = cython.declare(Quarry)
    if not locate(tick, cython.address(row.target), cython.address(quarry)):
        return 0
    desired = toward(tick, cython.address(quarry), quarry.position)
    offset = quarry.position - tick.agent.position
    if row.stop_at_target and length2(offset - desired * tick.dt) >= length2(offset):
        desired = 0
    return want(tick, desired)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def flee(tick: TickRef, row: cython.pointer[FleeRow]) -> Vec:
    quarry = cython.declare(Quarry)
    if not locate(tick, cython.address(row.target), cython.address(quarry)):
        return 0
    return away(tick, quarry.position, quarry.position, row.panic_distance)


Seek._bind(
    cython.cast(cython.pointer[SeekRow], sample())[0],
    cython.sizeof(SeekRow),
    address(cython.cast(cython.p_void, seek)),
    DRIVE,
)
Flee._bind(
    cython.cast(cython.pointer[FleeRow], sample())[0],
    cython.sizeof(FleeRow),
    address(cython.cast(cython.p_void, flee)),
    DRIVE,
)
