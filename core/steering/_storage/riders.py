"""Takes agents along with the regions that they stand on."""

import cmath
from typing import Final

import cython
import numpy as np
from cython import cast, pointer
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import (
    Vec,
    from_python,
    lower,
    rotated,
    splat,
    upper,
    vec,
)
from cython.cimports.steering._storage.agent import SCRIPTED, AgentRef
from cython.cimports.steering._storage.footings import Footing

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

FARTHEST: Final[float] = MAX_COORDINATE


@kernel
def carried(point: Vec, before: Vec, turn: Vec, after: Vec) -> Vec:
    return lower(upper(rotated(point - before, turn) + after, splat(-FARTHEST)), splat(FARTHEST))


def carry_riders(
    agents: np.ndarray, footings: np.ndarray, taken: np.ndarray, moves: dict
) -> np.ndarray:
    """`moves` has each region's pose before and after. Returns the slots of those on them."""
    first, places = cast(AgentRef, data_of(agents)), cast(pointer[Footing], data_of(footings))
    is_taken = cast(cython.p_uchar, data_of(taken))
    lowest: cython.int = min(moves)
    highest: cython.int = max(moves)
    riders = []
    for slot in range(len(taken)):
        agent, footing = first + slot, places + slot
        if not (lowest <= footing.region <= highest and footing.region in moves):
            continue
        if not is_taken[slot] or agent.control >= SCRIPTED or footing.entered:
            continue
        old, new = moves[footing.region]
        before, after = vec(old[0], old[1]), vec(new[0], new[1])
        turn = from_python(cmath.rect(1, new[3] - old[3]))
        agent.position = carried(agent.position, before, turn, after)
        agent.anchor = carried(agent.anchor, before, turn, after)
        footing.at.point = carried(footing.at.point, before, turn, after)
        agent.elevation = clamp(agent.elevation + new[2] - old[2], -FARTHEST, FARTHEST)
        footing.at.height = clamp(footing.at.height + new[2] - old[2], -FARTHEST, FARTHEST)
        agent.facing = rotated(agent.facing, turn)
        agent.wall_gap = -1
        riders.append(slot)
    return np.array(riders, np.intp)
