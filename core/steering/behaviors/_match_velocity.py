"""Taking a velocity from elsewhere."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.steering._math.vector import ZERO, Flat, Vec, capped, raised
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import locate
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering.behaviors._base import Behavior
from steering.limits import MAX_COORDINATE
from steering.settings import Choice, Number, Target, Vector


class MatchVelocity(Behavior):
    """Moves at a given velocity, or at the velocity of the target.

    With it, game code can steer an agent and still have it avoid others and walls.
    """

    source = Choice(("velocity", "target"), help="Where the velocity comes from.")
    velocity = Vector(
        unit="speed", shown_when=("source", ("velocity",)), help="The velocity to move at."
    )
    climb = Number(
        0,
        low=-MAX_COORDINATE,
        unit="speed",
        shown_when=("source", ("velocity",)),
        help="For a flyer, the upward part of the velocity.",
    )
    target = Target(
        shown_when=("source", ("target",)),
        help="The agent whose velocity to copy. If unset, the agent's target.",
    )


FROM_TARGET: Final[int] = MatchVelocity.source.choices.index("target")

Row = cython.struct(
    head=RowHeader, target=TargetRef, velocity=Flat, source=cython.int, climb=cython.float
)


@steers(MatchVelocity)
def steer(context: Context, row: pointer[Row]) -> Vec:
    velocity = raised(row.velocity, row.climb)
    if row.source == FROM_TARGET:
        target = locate(context, row.target)
        if not target.found:
            return ZERO
        velocity = target.velocity
    context.intent.roving |= velocity != ZERO
    return want(context, capped(velocity, context.agent.max_speed))
