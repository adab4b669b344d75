"""There are no routes in the air, so `navigate` only goes round what is in its way."""

import cython
from cython import pointer
from cython.cimports.steering._math.vector import Vec
from cython.cimports.steering._simulation.context import Context
from cython.cimports.steering._simulation.perception import locate
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering.behaviors._approach import FAST
from cython.cimports.steering.behaviors._attack_range import with_range
from cython.cimports.steering.behaviors._forces import want
from cython.cimports.steering.behaviors._travel import travel

from steering._kernel import steers
from steering.behaviors._navigate import Navigate

Row = cython.struct(head=RowHeader, target=TargetRef, via=cython.int, stop_distance=cython.float)


@steers(Navigate)
def steer(context: Context, row: pointer[Row]) -> Vec:
    target = locate(context, row.target)
    if not target.found:
        return 0
    return want(context, travel(context, with_range(context, target, row.stop_distance), FAST, 0))
