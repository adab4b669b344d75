"""Taking a velocity from elsewhere."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import DRIVE, Aim, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, capped
from cython.cimports.steering.behaviors._vehicle import Quarry, locate, want

from steering.behaviors._base import Behavior
from steering.settings import Choice, Target, Vector


class MatchVelocity(Behavior):
    """Takes on a given velocity, or that of the target.

    With it, game code can steer an agent and still have it avoid others and walls.
    """

    source = Choice(("velocity", "target"), help="Where the velocity comes from.")
    velocity = Vector(
        unit="speed", shown_when=("source", ("velocity",)), help="The velocity to take on."
    )
    target = Target(
        shown_when=("source", ("target",)),
        help="Whose velocity to take on. If unset, the agent's target.",
    )


Row = cython.struct(head=Head, target=Aim, velocity=Vec, source=cython.int)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    quarry = cython.declare(Quarry)
    quarry.velocity = row.velocity
    if row.source == 1 and not locate(tick, cython.address(row.target), cython.address(quarry)):
        return 0
    tick.roving |= quarry.velocity != 0
    return want(tick, capped(quarry.velocity, tick.agent.max_speed))


MatchVelocity._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
