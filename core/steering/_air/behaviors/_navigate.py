"""Following a route through the air. Given points are level, so a flyer leaves them out."""

import cython
from cython import bint, pointer
from cython.cimports.steering._math.vector import ZERO, Vec
from cython.cimports.steering._navigation.route import forget_route
from cython.cimports.steering._steering.approach import FAST
from cython.cimports.steering._steering.attack_range import with_range
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import locate
from cython.cimports.steering._steering.state import UNREACHABLE
from cython.cimports.steering._steering.travel import own_route, travel
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering.behaviors._navigate import Navigate

Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    via=cython.int,
    stop_distance=cython.float,
    told=cython.int,  # has fired `unreachable`
)


@steers(Navigate)
def steer(context: Context, row: pointer[Row]) -> Vec:
    target = locate(context, row.target)
    if not target.found:
        forget_route(own_route(context))
        row.told = False
        return ZERO
    desired = travel(context, with_range(context, target, row.stop_distance), FAST, 0)
    leads: bint = context.intent.leader == context.place
    fails: bint = context.intent.stands_in if leads else own_route(context).blocked != 0
    context.events |= UNREACHABLE if fails and not row.told else 0
    row.told = fails
    return want(context, desired)
