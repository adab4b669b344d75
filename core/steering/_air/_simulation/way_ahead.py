"""What preview.py needs to know of a flyer, which has no routes or links."""

from typing import Any

import cython
from cython import void
from cython.cimports.steering._math.vector import to_python, z_of
from cython.cimports.steering._simulation.mind import decide
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.state import StateRef

from steering._storage import behavior_lists


@cython.cfunc
def borrow_ground(state: StateRef, slot: cython.int) -> list:
    return []


@cython.cfunc
def think_ahead(store: Any, context: Context) -> void:
    decide(context)


@cython.cfunc
def rest_of_link(store: Any, slot: cython.int) -> tuple:
    return [], 0.0


@cython.cfunc
def corners_ahead(store: Any, context: Context) -> list:
    goal = context.agent.goal
    table, row = behavior_lists.rows_of(store, context.slot)[context.intent.leader]
    points = table.kind._points_ahead(store, table.array[row])
    heights = table.kind._heights_ahead(store, table.array[row]) or [z_of(goal)] * len(points)
    corners, end = list(zip(points, heights, strict=True)), (to_python(goal), z_of(goal))
    return corners if corners and corners[len(corners) - 1] == end else [*corners, end]
