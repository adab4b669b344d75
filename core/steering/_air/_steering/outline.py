"""Finds an obstacle's outline on one side, by turning a probe until it gets past."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.libc.math import cos, sin
from cython.cimports.steering._math.scalar import HALF_TURN
from cython.cimports.steering._math.turning import aside
from cython.cimports.steering._math.vector import Turn, Vec, dot
from cython.cimports.steering._spatial.walls import WallHit, sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.outline import (
    ENCLOSED,
    NO_WAY,
    PASSING,
    Course,
    Way,
    cost_of,
)

from steering._kernel import kernel

STEPS: Final[int] = 16  # in a half turn
HALVINGS: Final[int] = 4  # of the last step; the heading is then steady to within a degree
BEYOND: Final[float] = 4.0  # radii that must be free behind the surface that the probe last met
FARTHEST: Final[float] = 200.0  # radii along a surface within which it looks for its end

# Where the probe last met the obstacle: the offset of the body there, and the surface's normal.
Touch = cython.struct(offset=Vec, normal=Vec)


@kernel
def heading_at(course: pointer[Course], side: Turn, angle: float) -> Vec:
    return course.direction * cos(angle) + aside(course.direction, side) * sin(angle)


@kernel
def gets_past(context: Context, heading: Vec, reach: float, touch: pointer[Touch]) -> cython.bint:
    """Return whether a heading is free beyond the last touch's plane. If not, note the new one."""
    agent = context.agent
    closing, height = -dot(heading, touch.normal), -dot(touch.offset, touch.normal)
    if closing * reach > height and closing > 0:
        reach = min(
            reach, max(height / closing, dot(touch.offset, heading)) + BEYOND * agent.radius
        )
    move = heading * reach
    hit = sweep(context.filter, agent.position, move, PASSING * agent.radius)
    if hit.edge:
        touch[0] = Touch(move * hit.share, hit.normal)
    return not hit.edge


@kernel
def trace(context: Context, course: pointer[Course], hit: WallHit, side: Turn) -> Way:
    """Turn to one side, from a wall in the way, until nothing is in the way."""
    agent = context.agent
    reach = FARTHEST * agent.radius if course.has_aim else course.distance
    touch = cython.declare(Touch[1])
    touch[0] = Touch(course.direction * course.distance, hit.normal)
    gets_past(context, course.direction, course.distance, touch)
    step = angle = HALF_TURN / STEPS
    while not gets_past(context, heading_at(course, side, angle), reach, touch):
        angle += step
        if angle > ENCLOSED:
            return Way(course.direction, NO_WAY, 0)
    for _ in range(HALVINGS):
        step *= 0.5
        angle -= step * gets_past(context, heading_at(course, side, angle - step), reach, touch)
    heading = heading_at(course, side, angle)
    past = max(dot(touch.offset, heading), 0.0) + 0.75 * BEYOND * agent.radius
    return Way(heading, cost_of(context, course, heading, touch.offset, angle), past)
