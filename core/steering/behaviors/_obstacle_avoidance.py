"""Going round what lies straight ahead."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import AVOID_WALLS, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, cross, dot, length, perp, scaled, unit
from cython.cimports.steering.behaviors._obstacle_avoidance import Detour
from cython.cimports.steering.behaviors._vehicle import DEAD_AHEAD, probe, redirect, unless_set
from cython.cimports.steering.space._walls import Hit, cast

from steering.behaviors._base import Behavior
from steering.settings import Number

# Seconds of travel that the probe covers, beyond the braking distance.
WARNING = cython.declare(cython.double, 0.6)
# Radii from the agent's centre to a wall that it goes round.
CLEARANCE = cython.declare(cython.double, 1.5)
MEMORY = cython.declare(cython.double, 0.3)  # seconds
CORNERS = cython.declare(cython.int, 4)  # walls that one tick's detour may turn along


class ObstacleAvoidance(Behavior):
    """Goes round obstacles that lie in the way of the other behaviours.

    One probe, as wide as the body, looks the way that the agent wants to go. On a hit, the agent
    picks a side, keeps it, and follows the wall until the way is free. In mazes, use `navigate`.
    """

    distance = Number(
        0, unit="length", help="Length of the probe. 0 derives it from the top speed and force."
    )


Row = cython.struct(head=Head, distance=cython.double, detour=Detour)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def along_wall(
    tick: TickRef, heading: Vec, reach: float, hit: cython.pointer[Hit], side: float
) -> Vec:
    """Return the direction to a point beyond the hit, back on the wall's line but clear of it."""
    radius = tick.agent.radius
    depth = reach * (1 - hit.share) * -dot(heading, hit.normal)
    beyond = scaled(perp(hit.normal), -side * max(2 * radius, min(depth, reach)))
    return unit(heading * (reach * hit.share) + beyond + hit.normal * ((CLEARANCE - 1) * radius))


def round_walls(
    tick: TickRef, desired: Vec, distance: float, detour: cython.pointer[Detour]
) -> Vec:
    """Return `desired`, turned so that it leads round the walls in its way."""
    agent = tick.agent
    hit = cython.declare(Hit)
    speed = length(desired)
    heading = scaled(desired, 1 / speed) if speed > 0 else agent.facing
    braking = 0.5 * agent.max_speed * agent.mass / (agent.max_force + 1e-9)
    reach = unless_set(distance, 2 * agent.radius + agent.max_speed * (WARNING + min(braking, 2.0)))
    ahead = min(reach, length(tick.aim) - agent.radius) if tick.has_aim else reach
    if (
        ahead <= 0
        or not probe(tick, heading * ahead, agent.radius, cython.address(hit))
        or speed == 0
    ):
        detour.memory -= tick.dt
        detour.side = detour.side if detour.memory > 0 else 0
        return keep_clear(tick, heading, ahead) * speed if speed > 0 else desired
    if detour.side == 0:
        detour.side = -1 if cross(heading, hit.normal) < -DEAD_AHEAD else 1
    detour.memory = MEMORY
    for _ in range(CORNERS):
        heading = along_wall(tick, heading, ahead, cython.address(hit), detour.side)
        ahead = min(reach, ahead * hit.share + 3 * agent.radius)
        if not cast(
            cython.address(tick.sieve),
            agent.position,
            heading * ahead,
            agent.radius,
            cython.address(hit),
        ):
            break
    return keep_clear(tick, heading, ahead) * speed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def keep_clear(tick: TickRef, heading: Vec, ahead: float) -> Vec:
    """Return a free heading, eased away from a wall that it would only just miss."""
    agent = tick.agent
    hit = cython.declare(Hit)
    wide = CLEARANCE * agent.radius
    ahead -= wide - agent.radius
    if ahead <= 0 or agent.wall_gap > ahead + wide:
        return heading
    if not cast(
        cython.address(tick.sieve), agent.position, heading * ahead, wide, cython.address(hit)
    ):
        return heading
    shift = min(wide - agent.radius, wide * -dot(heading, hit.normal))
    eased = unit(heading * (ahead * hit.share + 2 * agent.radius) + hit.normal * shift)
    return (
        heading
        if cast(
            cython.address(tick.sieve),
            agent.position,
            eased * ahead,
            agent.radius,
            cython.address(hit),
        )
        else eased
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    if tick.way_clear:
        return 0
    desired = round_walls(tick, tick.desired, row.distance, cython.address(row.detour))
    return (
        redirect(tick, desired)
        if length(desired - tick.desired) > 1e-9 * tick.agent.max_speed
        else 0
    )


ObstacleAvoidance._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    AVOID_WALLS,
)
