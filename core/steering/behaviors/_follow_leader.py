"""Trailing a leader."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.turning import aside, side_of, size_of
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    cross,
    dot,
    length,
    length2,
    unit,
    vec,
)
from cython.cimports.steering._steering.approach import NORMAL
from cython.cimports.steering._steering.beside_leader import beside_leader
from cython.cimports.steering._steering.context import Context, mark_point
from cython.cimports.steering._steering.forces import unless_set, want
from cython.cimports.steering._steering.lead import Lead, follow_lead
from cython.cimports.steering._steering.perception import gap_at, locate, look_past, offset_to
from cython.cimports.steering._steering.travel import goes_straight, travel
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import kernel, steers
from steering._navigation.route import ROUTES
from steering.behaviors._base import Behavior, own_target
from steering.settings import Number

# Seconds of the leader's way that followers keep clear.
WARNING: Final[float] = 1.5
ELBOW_ROOM: Final[float] = 1.5  # radii of gap that followers keep, so that they do not jostle
LEASH: Final[float] = 0.75  # of the two radii; a leader who stands may shift so far unheeded
# Share of top speed; a follower that wants less stays put.
CONTENT: Final[float] = 0.04


class FollowLeader(Behavior):
    """Stays behind a leader, keeps apart from other followers, and gets out of the leader's way.

    A follower that is cut off by walls finds its own way. It stays where it is while the leader
    only turns, is pushed, or takes a step or two.
    """

    needs_target = True
    _side_table = ROUTES

    target = own_target("The leader.")
    distance = Number(
        0,
        unit="length",
        _auto="2 * (agent.radius + agent.target_radius)",
        help="How far behind to stay. 0 means twice the two radii together.",
    )


Row = cython.struct(head=RowHeader, target=TargetRef, distance=cython.double, lead=Lead)


@kernel
def elbow_room(context: Context) -> Vec:
    agent = context.agent
    room = ELBOW_ROOM * agent.radius
    farthest = look_past(context, agent.radius + room)
    away = ZERO
    for index in range(context.near.count):
        if context.near.distances2[index] > farthest:
            continue
        other = context.near.ranks[index]
        gap = gap_at(context, index)
        away += unit(-offset_to(context, other)) * clamp(1 - gap / room, 0, 1)
    return away * agent.max_speed


@steers(FollowLeader)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    leader = locate(context, row.target)
    if not leader.found:
        return ZERO
    radii = agent.radius + leader.radius
    distance = unless_set(row.distance, 2 * radii)
    follow_lead(context, cython.address(row.lead), row.target, leader, agent.radius)
    if not (row.lead.under_way or leader.is_point):
        leader.position -= capped(leader.position - row.lead.spot, LEASH * radii)
        leader.velocity = ZERO
    behind = beside_leader(context, leader, row.lead.heading, vec(-distance, 0))
    mark_point(context, behind.position)
    desired = travel(context, behind, NORMAL, agent.radius)
    context.intent.roving |= leader.velocity != ZERO
    if leader.velocity != ZERO and goes_straight(context):
        offset = agent.position - leader.position
        ahead, right = dot(offset, leader.facing), cross(leader.facing, offset)
        if ahead < 0:
            desired += leader.velocity * min(1.0, -ahead / distance)
        elif ahead < distance + WARNING * length(leader.velocity):
            out = aside(leader.facing, side_of(right, leader.facing, 0)) * agent.max_speed
            desired += (out - desired) * clamp(2.5 - size_of(right) / radii, 0, 1)
    desired = capped(desired, agent.max_speed)
    # Followers who kept apart on their way through a door would keep each other out of it.
    if not (context.wall_count and context.intent.remaining > 2 * distance):
        desired = capped(desired + elbow_room(context), agent.max_speed)
    if leader.velocity == ZERO and length2(desired) < (CONTENT * agent.max_speed) ** 2:
        desired = ZERO
    return want(context, desired)
