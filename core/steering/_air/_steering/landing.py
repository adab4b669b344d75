"""A flyer's way to a goal that lies on a surface: where its body can rest, and how it comes in."""

from typing import Final

from cython import bint, declare, pointer
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    across,
    cross,
    dot,
    length,
    unit,
    upward,
    vec,
    z_of,
)
from cython.cimports.steering._spatial.boxes import WallGap
from cython.cimports.steering._spatial.edges import TRIANGLE, EdgeRef, EdgeSearch
from cython.cimports.steering._spatial.geometry import away_from, is_closed
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import (
    SNUG,
    is_clear,
    is_inside,
    nearest_wall,
    stop_at_wall,
    sweep,
)
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import TargetState

from steering._kernel import kernel

# Radii from a surface:
NEAR: Final[float] = 1.5  # within which a probe could take it for a wall in the way to a goal
DEEPEST: Final[float] = 2.0  # behind it, within which a goal counts as on it
RESTING: Final[float] = 1.01  # at which a body rests; a host's physics needs a margin
HAIR: Final[float] = 0.02  # more than a game's floats are off by
# Times its depth that a surface counts if it faces away. So a floor beats its own underside.
FACING_AWAY: Final[float] = 4.0
PUSHES: Final[int] = 24  # that find room for the body; a sharp valley needs many
LONGEST_GAP: Final[int] = 6  # radii; from farther off, nobody would say that it has arrived
GLIDE: Final[float] = 0.5  # of the way that is left along the surface, the aim is over the goal
HIGHEST: Final[float] = 3.0  # radii; that clears the bumps of rough ground
LAST_STRETCH: Final[float] = 4.0  # radii from a goal within which it looks on every tick


@kernel
def is_in_sight(context: Context, point: Vec) -> bint:
    position = context.agent.position
    return is_clear(context.filter, position, point - position, 0)


@kernel
def is_behind(context: Context, edge: EdgeRef, point: Vec, gap: WallGap) -> bint:
    """Return whether a point is meant to be on the other side of a surface that has no inside."""
    hair = HAIR * context.agent.radius
    is_under_floor: bint = z_of(gap.normal) < -0.5
    is_at_back: bint = (
        edge.shape == TRIANGLE and dot(cross(edge.b - edge.a, edge.c - edge.a), gap.normal) < 0
    )
    if not (gap.distance < hair or is_under_floor or is_at_back):
        return False
    foot = point - gap.normal * gap.distance
    if is_in_sight(context, foot + gap.normal * hair):
        return False
    return is_at_back or is_in_sight(context, foot - gap.normal * hair)


@kernel
def onto_free_side(context: Context, point: Vec) -> Vec:
    """Return a point just outside the surface that a point is on or behind, or else that point."""
    agent, search = context.agent, declare(EdgeSearch[1])
    hair, deepest = HAIR * agent.radius, DEEPEST * agent.radius
    is_buried: bint = is_inside(context.filter, point)
    best, least = point, 1e300
    begin_search(search, context.filter, point, ZERO, deepest)
    while next_edge(search):
        gap = away_from(search.edge, point)
        depth = abs(gap.distance)
        if depth >= min(least, deepest):
            continue
        foot = point - gap.normal * gap.distance
        if is_closed(search.edge) and (is_buried or depth < hair):
            for side in range(2):
                out = gap.normal * (hair if side else -hair)
                cost = (depth + hair) * (1 if dot(out, agent.position - foot) > 0 else FACING_AWAY)
                if cost < least and not is_inside(context.filter, foot + out):
                    best, least = foot + out, cost
        elif not is_buried:
            best, least = foot + gap.normal * max(depth, hair), depth
            if not is_closed(search.edge) and is_behind(context, search.edge, point, gap):
                best = foot - gap.normal * hair
    return best


@kernel
def with_room(context: Context, point: Vec) -> Vec:
    """Return the nearest point at which the body touches no surface, as far as there is one."""
    resting, start = RESTING * context.agent.radius, point
    for _ in range(PUSHES):
        wall = nearest_wall(context.filter, point, resting)
        if wall.distance >= 0.999 * resting:
            return point
        push = wall.normal * (resting - wall.distance)
        if not is_clear(context.filter, point, push, 0):
            break
        point += push
    fits: bint = nearest_wall(context.filter, point, resting).distance > SNUG * context.agent.radius
    return point if fits else at_mouth(context, start)


@kernel
def at_mouth(context: Context, point: Vec) -> Vec:
    """Return where the body rests on the opening of a narrow gap that a point is in, or else it."""
    walls, resting = context.filter, RESTING * context.agent.radius
    for step in range(1, LONGEST_GAP + 1):
        for way in range(6):
            sign = step * resting * (-1 if way & 1 else 1)
            move = upward(sign) if way < 2 else vec(sign, 0) if way < 4 else vec(0, sign)
            if not is_clear(walls, point, move, 0):
                continue
            if nearest_wall(walls, point + move, resting).distance >= resting:
                return point + move + stop_at_wall(walls, point + move, -move, resting)
    return point


@kernel
def away_from_surfaces(context: Context, spot: Vec) -> Vec:
    """Return the direction in which a body takes off from a spot, or 0 if it is in the open."""
    search, total = declare(EdgeSearch[1]), ZERO
    near = NEAR * context.agent.radius
    begin_search(search, context.filter, spot, ZERO, near)
    while next_edge(search):
        gap = away_from(search.edge, spot)
        total += gap.normal * max(0.0, near - gap.distance)
    return unit(total)


@kernel
def resting_place(context: Context, point: Vec) -> Vec:
    """Return where the body rests at a point. One in the open, or deep in a solid, stays."""
    deepest = DEEPEST * context.agent.radius
    if nearest_wall(context.filter, point, deepest).distance >= deepest:
        return point
    spot = onto_free_side(context, point)
    return point if spot == point and is_inside(context.filter, point) else with_room(context, spot)


@kernel
def land(context: Context, goal: pointer[TargetState]) -> Vec:
    """Move a goal on a surface to where the body rests. Returns the way from it to what to aim at.

    A goal with a body or a range stays where it is, as the flyer stops short of it anyway.
    """
    agent, point = context.agent, goal.position
    distance, deepest = length(point - agent.position), DEEPEST * agent.radius
    # A goal on a surface is always moved a little, so one that was left as it is lies in the open.
    is_known: bint = point == agent.goal and goal.touch == 0 and not context.state.walls_changed
    if (is_known and distance > LAST_STRETCH * agent.radius) or agent.wall_gap > distance + deepest:
        return ZERO
    if nearest_wall(context.filter, point, deepest).distance >= deepest:
        return ZERO
    spot = onto_free_side(context, point)
    if spot == point and is_inside(context.filter, point):
        return ZERO
    spot = with_room(context, spot)
    up = away_from_surfaces(context, spot)
    if up == ZERO:
        return ZERO
    if goal.touch == 0:
        goal.position = spot + up * (1e-3 * HAIR * agent.radius)
    lift = up * min(GLIDE * length(across(spot - agent.position, up)), HIGHEST * agent.radius)
    headroom = sweep(context.filter, spot, lift * 2, agent.radius).share
    return spot + lift * min(headroom, 1.0) - goal.position
