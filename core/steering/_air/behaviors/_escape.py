"""There are no routes in the air, so `escape` flies straight away, round what is in its way."""

import cython
from cython import pointer
from cython.cimports.steering._math.vector import ZERO, Vec, unit
from cython.cimports.steering._steering.alarm import is_alarmed
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.detour import round_walls
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import locate
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering.behaviors._escape import Escape

Row = cython.struct(
    head=RowHeader, target=TargetRef, panic_distance=cython.double, alarmed=cython.int
)


@steers(Escape)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent, threat = context.agent, locate(context, row.target)
    row.alarmed = is_alarmed(context, threat, row.panic_distance, row.alarmed)
    if not row.alarmed:
        return ZERO
    context.intent.roving = True
    way = unit(agent.position - threat.position)
    desired = (agent.facing if way == ZERO else way) * agent.max_speed
    return want(context, round_walls(context, desired, 0, agent.detour))
