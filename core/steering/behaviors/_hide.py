"""Getting out of sight."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    CIRCLE,
    DRIVE,
    OPEN_WALL,
    POINT,
    Aim,
    EdgeRef,
    Head,
    TickRef,
    address,
)
from cython.cimports.steering._engine.vec import Vec, clamp, cross, dot, length, perp, scaled, unit
from cython.cimports.steering.behaviors._obstacle_avoidance import Detour, round_walls
from cython.cimports.steering.behaviors._pursue import predicted
from cython.cimports.steering.behaviors._seek import away
from cython.cimports.steering.behaviors._vehicle import (
    FAST,
    Quarry,
    arrival,
    locate,
    mark,
    unless_set,
    want,
)
from cython.cimports.steering.space._tree import Search, advance, begin
from cython.cimports.steering.space._walls import clear, inside, nearest

from steering.behaviors._base import Behavior, own_target
from steering.settings import Number

RETHINK = cython.declare(cython.double, 0.2)  # seconds


class Hide(Behavior):
    """Goes behind the nearest cover from a threat, and evades if there is none."""

    needs_target = True
    target = own_target("What to hide from.")
    distance = Number(
        0, unit="length", help="Gap to leave to the cover. 0 means the agent's radius."
    )
    radius = Number(
        0, unit="length", help="How far to look for cover. 0 means 60 times the agent's radius."
    )


Row = cython.struct(
    head=Head,
    target=Aim,
    distance=cython.double,
    radius=cython.double,
    spot=Vec,
    detour=Detour,
    wait=cython.double,
    covered=cython.int,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def spot_behind(edge: EdgeRef, threat: Vec, position: Vec, standoff: float) -> Vec:
    if edge.length == 0:
        return edge.a + scaled(unit(edge.a - threat), edge.thickness + standoff)
    inset = min(0.5 * edge.length, 2 * standoff)
    foot = edge.a + edge.direction * clamp(
        dot(position - edge.a, edge.direction), inset, edge.length - inset
    )
    behind = (
        perp(edge.direction)
        if cross(edge.direction, threat - edge.a) < 0
        else -perp(edge.direction)
    )
    return foot + scaled(unit(behind + unit(foot - threat)), 1.2 * standoff)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def hides(tick: TickRef, threat: Vec, spot: Vec) -> cython.bint:
    """Return whether the agent fits on a spot from which neither shoulder shows."""
    sieve = cython.address(tick.sieve)
    radius = tick.agent.radius
    normal = cython.declare(Vec)
    shoulder = scaled(perp(unit(spot - threat)), 0.7 * radius)
    if clear(sieve, threat, spot + shoulder - threat, 0) or clear(
        sieve, threat, spot - shoulder - threat, 0
    ):
        return False
    return nearest(sieve, spot, radius, cython.address(normal)) >= radius and not inside(
        sieve, spot
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def find_cover(tick: TickRef, row: cython.pointer[Row], threat: Vec, radius: float) -> cython.void:
    agent = tick.agent
    standoff = agent.radius + unless_set(row.distance, agent.radius)
    search = cython.declare(Search)
    begin(cython.address(search), cython.address(tick.sieve), agent.position, 0, radius)
    row.covered = False
    while advance(cython.address(search)):
        edge = search.edge
        if (
            edge.kind != OPEN_WALL
            and edge.length > 0
            and cross(edge.direction, threat - edge.a) > 0
        ):
            continue
        spot = spot_behind(edge, threat, agent.position, standoff)
        if length(spot - agent.position) < radius and hides(tick, threat, spot):
            radius = length(spot - agent.position)
            row.spot = spot
            row.covered = True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    threat = cython.declare(Quarry)
    radius = unless_set(row.radius, 60 * tick.agent.radius)
    mark(tick, CIRCLE, tick.agent.position, 0, radius)
    if not locate(tick, cython.address(row.target), cython.address(threat)):
        return 0
    row.wait -= tick.dt
    if row.wait <= 0 or tick.state.walls_changed:
        row.wait = RETHINK
        find_cover(tick, row, threat.position, radius)
    if not row.covered:
        return away(tick, threat.position, predicted(tick, cython.address(threat)), 0)
    mark(tick, POINT, row.spot, 0, 0)
    desired = arrival(tick, row.spot, 0, FAST, 0)
    return want(tick, round_walls(tick, desired, 0, cython.address(row.detour)))


Hide._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
