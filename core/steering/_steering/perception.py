"""What an agent knows of its surroundings: near walls, neighbours, and targets (in the .pxd)."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.machine import fetch
from cython.cimports.steering._math.scalar import ROUND_DOWN
from cython.cimports.steering._math.vector import Vec, length2, pack, unpack
from cython.cimports.steering._navigation.footing import is_astray
from cython.cimports.steering._spatial.boxes import WallGap
from cython.cimports.steering._spatial.exits import can_slip_out
from cython.cimports.steering._spatial.neighbors import NeighborList, find_neighbors
from cython.cimports.steering._spatial.walls import (
    SNUG,
    WallHit,
    is_inside,
    nearest_wall,
    next_wall,
    no_hit,
    sweep,
)
from cython.cimports.steering._steering.context import Context, mark_line, mark_point
from cython.cimports.steering._steering.crowding import replace_sample
from cython.cimports.steering._steering.state import Plane, agent_at
from cython.cimports.steering._storage.agent import notices, stride_of

from steering._kernel import kernel

# A wall is near within this many radii of the centre, plus this many seconds of travel.
WALL_RADII: Final[float] = 1.5
WALL_WARNING: Final[float] = 0.25
# Times that far, walls are looked for; the slack saves looking on every tick.
SURVEY: Final[float] = 4.0
# Times the range of contacts, below which a search in a crowd does not narrow.
LEAST_RANGE: Final[float] = 1.25
AHEAD: Final[int] = 12  # ranks beyond a span whose memory is asked for in advance


@kernel
def survey_walls(context: Context) -> void:
    """Find out whether the agent is in an obstacle or off its mesh, and which walls are near."""
    agent = context.agent
    is_new: bint = context.state.walls_changed or agent.wall_gap < 0
    if is_new:
        agent.wall_gap = 0
        walls = context.filter
        context.trapped = is_inside(walls, agent.position) or is_astray(walls, agent)
    near = WALL_RADII * agent.radius + agent.max_speed * max(WALL_WARNING, context.dt)
    if context.carries_on and not context.handling:  # only contacts ask
        near = agent.radius + stride_of(agent, context.dt)
    if agent.wall_gap >= near or context.trapped:
        return
    wall = nearest_wall(context.filter, agent.position, SURVEY * near)
    distance = max(0.0, wall.distance)
    agent.wall_gap = distance * ROUND_DOWN
    if is_new and distance < SNUG * agent.radius:
        context.trapped = can_slip_out(context.filter, agent.position, agent.radius)
    if distance >= near or context.trapped:
        return
    context.walls[0] = Plane(pack(wall.normal), distance - agent.radius)
    first = WallGap(context.walls[0].gap + agent.radius, unpack(context.walls[0].normal))
    wall = next_wall(context.filter, agent.position, near, first)
    context.walls[1] = Plane(pack(wall.normal), wall.distance - agent.radius)
    context.wall_count = 2 if wall.distance < near else 1


@kernel
def list_neighbors(context: Context, distance: float) -> void:
    """Search as far as anything did in the last tick, so that the behaviours share one pass."""
    state, agent = context.state, context.agent
    near: pointer[NeighborList] = context.near
    context.listed_range = max(distance, context.usual_range)
    least = LEAST_RANGE * (agent.radius + stride_of(agent, context.dt) + state.grid.reach)
    step = find_neighbors(state.grid, context.rank, context.listed_range, least, near)
    if step > 1:
        replace_sample(context, step)
    for span in range(near.spans.count):
        fetch(state.velocities + near.spans.end[span] + 2 * AHEAD, 1)
        fetch(state.peers + near.spans.end[span] + AHEAD, 1)
    if not state.mixed:
        return
    count: cython.int = 0
    for index in range(near.count):
        rank = near.ranks[index]
        near.ranks[count], near.distances2[count] = rank, near.distances2[index]
        count += notices(agent, agent_at(state, rank))
    near.count = count


@kernel
def probe(context: Context, move: Vec, radius: float) -> WallHit:
    """Find the first wall along a move from the agent."""
    start = context.agent.position
    mark_line(context, start, start + move)
    room = context.agent.wall_gap - radius
    if room > 0 and length2(move) < room * room:
        return no_hit()
    hit = sweep(context.filter, start, move, radius)
    if hit.edge:
        mark_point(context, start + move * hit.share - hit.normal * radius)
    return hit
