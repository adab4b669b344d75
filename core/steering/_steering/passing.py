"""How a walker without a route gets past a wall: it follows it."""

from typing import Final

from cython import bint, pointer
from cython.cimports.steering._math.vector import Vec, cross, dot, perp, unit
from cython.cimports.steering._spatial.walls import WallHit, no_hit, sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.detour import (
    DEAD_AHEAD,
    WALL_CLEARANCE,
    keep_clear,
    within_aim,
)
from cython.cimports.steering._steering.perception import probe
from cython.cimports.steering._steering.way_round import MEMORY
from cython.cimports.steering._storage.agent import Detour

from steering._kernel import kernel

CORNERS: Final[int] = 4  # walls that one tick's detour may turn along


@kernel
def along_wall(context: Context, heading: Vec, reach: float, hit: WallHit, side: float) -> Vec:
    """Return the direction to a point beyond the hit, back on the wall's line but clear of it."""
    radius = context.agent.radius
    depth = reach * (1 - hit.share) * -dot(heading, hit.normal)
    beyond = perp(hit.normal) * (-side * max(2 * radius, min(depth, reach)))
    return unit(
        heading * (reach * hit.share) + beyond + hit.normal * ((WALL_CLEARANCE - 1) * radius)
    )


@kernel
def pass_wall(
    context: Context, heading: Vec, reach: float, moves: bint, detour: pointer[Detour]
) -> Vec:
    agent, ahead = context.agent, within_aim(context, reach)
    hit = probe(context, heading * ahead, agent.radius) if ahead > 0 else no_hit()
    if not hit.edge or not moves:
        detour.memory -= context.dt
        detour.side = detour.side if detour.memory > 0 else 0
        return keep_clear(context, heading, ahead) if moves else heading
    if detour.side == 0:
        detour.side = -1 if cross(heading, hit.normal) < -DEAD_AHEAD else 1
    detour.memory = MEMORY
    for _ in range(CORNERS):
        heading = along_wall(context, heading, ahead, hit, detour.side)
        ahead = min(reach, ahead * hit.share + 3 * agent.radius)
        hit = sweep(context.filter, agent.position, heading * ahead, agent.radius)
        if not hit.edge:
            break
    return keep_clear(context, heading, ahead)
