"""Moves an agent that is on a link with a platform. lifts.py says when it gets on and off.

It goes to the link's start, on to its seat, and with that until it may leave for the link's end.
"""

from cython import bint, pointer
from cython.cimports.steering._math.vector import ZERO, Vec, pack
from cython.cimports.steering._navigation.footing import footing_at
from cython.cimports.steering._spatial.doors import gate_with
from cython.cimports.steering._spatial.edges import OFF_MESH, Gate, Location
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.jams import clear_the_way
from cython.cimports.steering._steering.links import cross_link, step_on_link
from cython.cimports.steering._storage.footings import (
    ALIGHTING,
    BOARDING,
    ENTERING,
    RIDES,
    SEATED,
    Footing,
    GateCall,
)

from steering._kernel import kernel


@kernel
def is_at(footing: pointer[Footing], place: Location) -> bint:
    return place.point == footing.at.point and place.height == footing.at.height


@kernel
def carry(footing: pointer[Footing], gate: pointer[Gate]) -> Vec:
    """Take the agent along with the platform's last move, which is returned."""
    call: pointer[GateCall] = footing.call
    move = gate.center - call.platform.point
    if call.stage >= BOARDING:
        footing.at.point += move
        footing.at.height += gate.elevation - call.platform.height
    call.seat.point += move
    call.seat.height += gate.elevation - call.platform.height
    call.platform = Location(gate.center, gate.elevation, OFF_MESH)
    return move if call.stage >= BOARDING else ZERO


@kernel
def ride(context: Context) -> Vec:
    """Return the move. Its velocity is only that of its own legs."""
    agent, footing = context.agent, footing_at(context.state.tables, context.slot)
    call: pointer[GateCall] = footing.call
    gate = gate_with(context.state.walls.ground, call.gate)
    call.news, call.tick = RIDES, context.state.ticks
    if not gate or not gate.carries or call.stage == ALIGHTING:
        call.stage, footing.started = ALIGHTING, True
        return cross_link(context)
    carried = carry(footing, gate)
    if call.stage == SEATED:
        step_on_link(context, footing.at)
        clear_the_way(agent, False)
        agent.claim = agent.preferred = pack(ZERO)
        return carried
    aim = footing.start if call.stage == ENTERING else call.seat
    move = step_on_link(context, aim)
    call.stage += is_at(footing, aim)
    return carried + move
