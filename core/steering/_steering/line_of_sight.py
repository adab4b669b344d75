"""Whether walls hide a point."""

from typing import Final

from cython import bint
from cython.cimports.steering._math.vector import Vec, capped
from cython.cimports.steering._spatial.edges import Filter
from cython.cimports.steering._spatial.walls import is_clear, is_inside, sweep
from cython.cimports.steering._steering.context import Context

from steering._kernel import kernel

SHORT: Final[float] = 0.05  # radii before a point at which a look ends, as it may lie on a wall


@kernel
def sees_past(context: Context, walls: Filter, eye: Vec, point: Vec) -> bint:
    """A point inside an obstacle, such as a building, is not hidden by that obstacle's side."""
    line = point - eye
    line -= capped(line, SHORT * context.agent.radius)
    hit = sweep(walls, eye, line, 0)
    if not hit.edge:
        return True
    beyond = line * (1 - hit.share)
    beyond -= capped(beyond, SHORT * context.agent.radius)
    return is_clear(walls, eye + line, -beyond, 0) and is_inside(walls, point)
