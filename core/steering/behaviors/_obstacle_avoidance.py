"""Going round what lies straight ahead."""

import cython
from cython import bint, pointer
from cython.cimports.steering._math.vector import ZERO, Vec, length
from cython.cimports.steering._steering.context import CLEAR_AIM, Context
from cython.cimports.steering._steering.detour import WARNING, round_walls
from cython.cimports.steering._steering.forces import redirect
from cython.cimports.steering._storage.agent import Detour
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import Number


class ObstacleAvoidance(Behavior):
    """Goes round obstacles that are in the agent's way.

    One probe, as wide as the body, looks where the agent wants to go. When it hits a wall, the
    agent picks a side and follows the wall until the way is free. In mazes, use `navigate`.
    """

    _phase, _order = CORRECTING, 3  # after those that choose a direction among agents

    distance = Number(
        0,
        unit="length",
        _auto=f"2 * agent.radius + agent.max_speed * ({WARNING} + min(0.5 * agent.ramp_time, 2.0))",
        help="Length of the probe. 0 means automatic, from the top speed and force.",
    )


Row = cython.struct(head=RowHeader, distance=cython.double, detour=Detour)


@steers(ObstacleAvoidance)
def steer(context: Context, row: pointer[Row]) -> Vec:
    if context.intent.way == CLEAR_AIM:
        return ZERO
    desired = round_walls(context, context.intent.desired, row.distance, cython.address(row.detour))
    turned: bint = length(desired - context.intent.desired) > 1e-9 * context.agent.max_speed
    return redirect(context, desired) if turned else ZERO
