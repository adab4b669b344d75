"""The kernel of `flight`. `_locomotion` flies the agent."""

from cython import pointer
from cython.cimports.steering._locomotion.flight import FlightRow, fly
from cython.cimports.steering._math.vector import Vec
from cython.cimports.steering._steering.context import Context

from steering._kernel import steers
from steering.behaviors._flight import Flight


@steers(Flight)
def steer(context: Context, row: pointer[FlightRow]) -> Vec:
    return fly(context, row)
