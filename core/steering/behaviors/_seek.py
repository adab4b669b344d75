"""Straight toward a target, and straight away from it."""

import cython
from cython import pointer
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    Vec,
    length,
    length2,
    pack,
    unit,
    unpack,
)
from cython.cimports.steering._steering.approach import TOUCHING
from cython.cimports.steering._steering.arrival import claim_goal
from cython.cimports.steering._steering.context import Context, mark_circle
from cython.cimports.steering._steering.forces import head_for, want
from cython.cimports.steering._steering.landing import land
from cython.cimports.steering._steering.perception import TargetState, locate
from cython.cimports.steering._steering.surround import way_round_rivals
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import kernel, steers
from steering.behaviors._base import Behavior, own_target
from steering.settings import Flag, Number


class Seek(Behavior):
    """Heads for the target at top speed.

    It overshoots and comes back, which suits missiles and moths. To stop there, use `arrive`.
    """

    needs_target = True
    target = own_target("Where to go.")
    stop_at_target = Flag(False, help="Brake when one more step would end farther from the target.")


class Flee(Behavior):
    """Runs straight away from the target at top speed."""

    needs_target = True
    target = own_target("What to run from.")
    panic_distance = Number(
        0, unit="length", help="Flee only while the target is nearer than this. 0 means always."
    )


SeekRow = cython.struct(head=RowHeader, target=TargetRef, stop_at_target=cython.int)
FleeRow = cython.struct(head=RowHeader, target=TargetRef, panic_distance=cython.double)


@kernel
def toward(context: Context, target: TargetState, point: Vec) -> Vec:
    """Return top speed toward a point, on the way to a target."""
    agent = context.agent
    if IN_AIR:
        before = target.position
        lift = land(context, cython.address(target))
        point += lift + (target.position - before)
    reach = max(
        target.touch + TOUCHING * agent.radius, agent.radius, length(agent.velocity) * context.dt
    )
    if not claim_goal(context, target, length(target.position - agent.position), reach):
        way = way_round_rivals(context, target)
        point = agent.position + way if context.intent.has_room else point
    return head_for(context, point - agent.position, agent.max_speed)


@kernel
def away(context: Context, threat: TargetState, point: Vec, panic_distance: float) -> Vec:
    """Return the force that flees from a point while the threat is near."""
    agent = context.agent
    if panic_distance > 0:
        mark_circle(context, agent.position, panic_distance)
        distance2 = length2(threat.position - agent.position) + threat.overhead * threat.overhead
        if distance2 > panic_distance * panic_distance:
            return ZERO
    offset = threat.position - agent.position
    if not context.intent.flees or length2(offset) < length2(unpack(context.intent.threat)):
        context.intent.threat, context.intent.threat_speed = pack(offset), length(threat.velocity)
    context.intent.roving = context.intent.flees = True
    direction = unit(agent.position - point)
    return want(context, (agent.facing if direction == ZERO else direction) * agent.max_speed)


@steers(Seek)
def seek(context: Context, row: pointer[SeekRow]) -> Vec:
    target = locate(context, row.target)
    if not target.found:
        return ZERO
    desired = toward(context, target, target.position)
    offset = target.position - context.agent.position
    if row.stop_at_target and length2(offset - desired * context.dt) >= length2(offset):
        desired = ZERO
    return want(context, desired)


@steers(Flee)
def flee(context: Context, row: pointer[FleeRow]) -> Vec:
    target = locate(context, row.target)
    if not target.found:
        return ZERO
    return away(context, target, target.position, row.panic_distance)
