"""Keeps a leaper on its floor between leaps, unless it walks off or a blow throws it off."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import copysign
from cython.cimports.steering._locomotion.impulses import knock_reach
from cython.cimports.steering._locomotion.leaps import Stride, begin_fall
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import ZERO, length, pack, unit, unpack, vec, x_of, y_of
from cython.cimports.steering._navigation.brinks import Brinks
from cython.cimports.steering._navigation.leap_graph import AT_EDGE, LeapGraph, LeapStop
from cython.cimports.steering._navigation.leap_planner import (
    foothold_of,
    is_planned,
    may_be_jumping,
    pose_at,
)
from cython.cimports.steering._navigation.ledges import Ledges
from cython.cimports.steering._spatial.surface import walk
from cython.cimports.steering._storage.agent import NO_KNOCK
from cython.cimports.steering._storage.leapers import (
    FROM_SIDE,
    MOVED_AS_CHARACTER,
    MOVED_BY_CORE,
    Foothold,
)
from cython.cimports.steering._storage.status import STOPPED

# In half widths of the body:
OVERHANG: Final[float] = 1.3  # beyond the end of its floor, where a box still stands
CLEARS_EDGE: Final[float] = 1.2  # beyond the true edge, where it falls freely
ON_FLOOR: Final[float] = 0.3  # above or below where it should stand, besides what a slope explains


def fall(stride: pointer[Stride], graph: LeapGraph) -> void:
    """For an agent with no body that is in the air, and in no leap."""
    agent = stride.agent
    push = unit(unpack(agent.knock)) * knock_reach(agent)
    push = vec(x_of(push), 0) if stride.leaper.view == FROM_SIDE else push
    begin_fall(stride, graph, foothold_of(agent, stride.leaper).point, push)


@cython.cfunc
def is_cut_off(stride: pointer[Stride], graph: LeapGraph) -> bint:
    """Return whether a character is on something from which it would step into a pit."""
    leaper, below = stride.leaper, declare(Foothold[1])
    # A target that is never on a known floor may be on the same thing, such as a long train.
    has_company: bint = leaper.aloft and not may_be_jumping(leaper)
    if leaper.stands or not leaper.on_floor or has_company or not graph.count:
        return False
    has_floor: bint = graph.floor_below(stride.walls, leaper.last, below)
    return not has_floor or leaper.last.height - below.height > leaper.max_drop


def keep_to_floor(stride: pointer[Stride], graph: Ledges) -> cython.int:
    """After a tick in side view. Returns the side on which the floor has stopped it, or 0."""
    agent, leaper, width = stride.agent, stride.leaper, graph.ability.width
    is_hosted: bint = leaper.physique.mover != MOVED_BY_CORE
    was, x = leaper.last, x_of(agent.position)
    place = graph.nearest(was, OVERHANG * width + graph.spacing)
    above, leeway = was.height - place.at.height, (ON_FLOOR + graph.ability.steepest) * width
    is_over: bint = length(was.point - place.at.point) <= OVERHANG * width
    sunk = leeway if is_hosted else graph.ability.tall
    leaper.stands = place.first != place.end and is_over and -sunk <= above <= leeway
    leaper.stands &= leaper.physique.mover != MOVED_AS_CHARACTER or leaper.on_floor != 0
    leaper.rides = (leaper.rides or leaper.is_carried) and is_cut_off(stride, graph)
    if not (leaper.stands or is_hosted):
        fall(stride, graph)
    if not leaper.stands or leaper.is_passive:
        return 0
    held = clamp(x, min(place.low, x_of(was.point)), max(place.high, x_of(was.point)))
    way: float = copysign(1.0, x - held) * (x != held)
    end = graph.stops + (graph.stops[place.floor].end[1] - 1 if way > 0 else place.floor)
    is_thrown: bint = agent.knocked and way * x_of(unpack(agent.knock)) > 0
    roams: bint = not (agent.progress & STOPPED or is_planned(agent, leaper))
    walks_off: bint = roams and way * x_of(unpack(agent.preferred)) > 0 and not leaper.shuns_ledges
    if way and end.to_edge > 0 and (leaper.can_be_knocked_off if is_thrown else walks_off):
        if not is_hosted:
            brink = end.at.point + vec(way * (end.to_edge + CLEARS_EDGE * width), 0)
            agent.position = pose_at(agent, leaper, end.at).point
            begin_fall(stride, graph, brink, vec(way * knock_reach(agent) * is_thrown, 0))
        return 0
    if way:
        agent.velocity, agent.knock, agent.knocked = ZERO, pack(ZERO), NO_KNOCK
    leaper.to_end[0], leaper.to_end[1] = max(held - place.low, 0.0), max(place.high - held, 0.0)
    agent.position = vec(held, y_of(agent.position))
    if not is_hosted:
        pose = pose_at(agent, leaper, graph.on_floor_of(place.first, held).at)
        agent.position, agent.elevation = pose.point, pose.height
    return cython.cast(cython.int, way)


def is_knocked_over_border(stride: pointer[Stride]) -> bint:
    """Before a tick on a mesh: whether a blow is about to take the agent to a border."""
    agent = stride.agent
    if not (agent.knocked and stride.leaper.can_be_knocked_off):
        return False
    step = unpack(agent.knock) * stride.state.dt + unit(unpack(agent.knock)) * (0.1 * agent.radius)
    return walk(stride.walls, stride.walls.here, agent.position + step).border != cython.NULL


def throw_off_mesh(stride: pointer[Stride], graph: LeapGraph) -> void:
    """Begin the fall, if the border is a ledge and the blow is strong enough."""
    agent, stop = stride.agent, declare(LeapStop[1])
    stop.at = foothold_of(agent, stride.leaper)
    stop.outward, stop.role = unit(unpack(agent.knock)), AT_EDGE
    stop.is_measured = stop.to_edge = 0
    graph.measure(stop)
    reach, run = knock_reach(agent), stop.to_edge + CLEARS_EDGE * agent.radius
    feet = Foothold(stop.at.point, stop.at.height - stop.above)
    brink = Foothold(feet.point + stop.outward * run, feet.height)
    if 0 < stop.to_edge < reach and cython.cast(Brinks, graph).passes(feet, brink, True):
        begin_fall(stride, graph, brink.point, stop.outward * max(reach - run, 0.0))
