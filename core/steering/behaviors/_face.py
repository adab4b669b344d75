"""Turning without moving."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.steering._math.scalar import RADIANS
from cython.cimports.steering._math.turning import NO_TURN, limited, size_of
from cython.cimports.steering._math.vector import ZERO, Turn, Vec, angle_from
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import locate
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering.behaviors._base import Behavior, own_target
from steering.settings import Number

ALIGNED: Final[float] = 1e-6  # radians; without it, rounding would keep the agent awake


class Face(Behavior):
    """Turns toward the target, whichever way the agent moves. It adds no force.

    It also turns an immovable agent, such as a turret.
    """

    needs_target = True
    _only_turns = True

    target = own_target("What to look at.")
    turn_rate = Number(360, unit="deg/s", help="The fastest that the agent turns.")


Row = cython.struct(head=RowHeader, target=TargetRef, turn_rate=cython.double)


@steers(Face)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    target = locate(context, row.target)
    if target.found:
        offset = target.position - agent.position
        angle: Turn = angle_from(agent.facing, offset) if offset != ZERO else NO_TURN
        most = row.turn_rate * RADIANS * context.dt
        context.intent.turn = limited(angle, most) if size_of(angle) > ALIGNED else NO_TURN
        context.intent.turns = True
    return ZERO
