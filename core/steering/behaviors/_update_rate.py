"""Deciding less often. _simulation/cadence.py does the work."""

from typing import Any

import numpy as np
from cython import pointer
from cython.cimports.steering._math.vector import ZERO, Vec
from cython.cimports.steering._simulation.cadence import CadenceRow
from cython.cimports.steering._steering.context import Context

from steering._kernel import steers
from steering._simulation.cadence import MAX_INTERVAL
from steering._simulation.mind import TIMING
from steering.behaviors._base import Behavior
from steering.limits import MAX_DT
from steering.settings import Number


class UpdateRate(Behavior):
    """Saves time by letting a far or unimportant agent decide less often. It adds no force.

    The agent still moves on every tick, and stays out of walls and other agents. The decisions of a
    crowd are spread over the ticks. It answers a new target, a change to its behaviours, a force,
    an impulse or a teleport at once, and decides more often just before its goal.
    """

    _yields_name = True
    _phase, _times_decisions = TIMING, True

    interval = Number(
        0.1,
        high=MAX_INTERVAL,
        unit="s",
        help="The time between decisions. With a longer time, the agent sees others later, and "
        "bumps into more of them. With 0, it decides on every tick.",
    )

    @classmethod
    def _prompt(cls, table: Any, rows: np.ndarray) -> None:
        table.array["left"][rows] = table.array["longest"][rows] = 0

    @classmethod
    def _is_sound(cls, rows: np.ndarray) -> bool:
        limits = {"to_beat": 1, "elapsed": 2 * (MAX_INTERVAL + MAX_DT), "most_force": np.inf}
        return all(
            ((rows[name] >= 0) & (rows[name] <= most)).all() for name, most in limits.items()
        )


@steers(UpdateRate)
def steer(context: Context, row: pointer[CadenceRow]) -> Vec:
    return ZERO
