"""The settings of flight. Its kernel runs only in the air, and so lies in `_air`."""

import numpy as np

from steering._simulation.mind import DRIVING
from steering._storage.kinds import Kernel
from steering._storage.layout import ROW_HEADER
from steering.behaviors._base import Behavior
from steering.settings import Number


class Flight(Behavior):
    """Makes a flyer, which moves freely in three dimensions: a bird, a fish, a drone or a plane.

    The other behaviours say where to go. A flyer is a ball. It points along its way, leans into
    turns, and levels out when it hovers. There is no gravity. In 2D it does nothing.
    """

    _phase = DRIVING
    _yields_name = True
    _lifts = True
    _module = __name__

    max_climb = Number(
        90,
        low=1,
        high=90,
        unit="deg",
        help="The steepest angle at which it goes up. It circles to reach a steeper target.",
    )
    max_dive = Number(90, low=1, high=90, unit="deg", help="The same for going down.")
    min_speed = Number(
        0,
        unit="speed",
        help="It never flies slower than this, as a plane does. It then turns in curves, passes "
        "through its target and comes round again. With 0, it can hover.",
    )
    max_bank = Number(45, high=90, unit="deg", help="How far it leans into a sharp turn.")

    _kernel = Kernel(
        np.dtype(
            [("head", ROW_HEADER)]
            + [(name, "f8") for name in ("max_climb", "max_dive", "min_speed", "max_bank")],
            align=True,
        ),
        0,
    )
