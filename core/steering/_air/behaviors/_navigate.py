"""There are no routes in the air, so `navigate` only goes round what is in its way."""

import cython
from cython import pointer
from cython.cimports.steering._math.vector import ZERO, Vec
from cython.cimports.steering._steering.approach import FAST
from cython.cimports.steering._steering.attack_range import with_range
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import locate
from cython.cimports.steering._steering.travel import travel
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering.behaviors._navigate import Navigate

Row = cython.struct(head=RowHeader, target=TargetRef, via=cython.int, stop_distance=cython.float)


@steers(Navigate)
def steer(context: Context, row: pointer[Row]) -> Vec:
    target = locate(context, row.target)
    if not target.found:
        return ZERO
    return want(context, travel(context, with_range(context, target, row.stop_distance), FAST, 0))
