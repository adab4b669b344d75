"""Keeps track of the polygon that an agent is on, as it moves, is moved, or the mesh changes."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.vector import ZERO, Vec, capped, length
from cython.cimports.steering._navigation.footing import (
    footing_at,
    select_for,
    select_map,
    set_filter,
)
from cython.cimports.steering._navigation.route import floors_of, forget_route, route_at
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    Filter,
    Location,
    QueryFilter,
    Walls,
    leave_out_borders,
)
from cython.cimports.steering._spatial.exits import ROUGH, exit_to_mesh, is_wedged
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import BORDER_GAP, nearest_location, walk
from cython.cimports.steering._spatial.walls import is_inside, slide, step_out
from cython.cimports.steering._storage.agent import CROSSING, IMMOVABLE, SCRIPTED, STEERED, AgentRef
from cython.cimports.steering._storage.footings import Footing
from cython.cimports.steering._storage.leapers import is_in_leap
from cython.cimports.steering._storage.rows import Tables, kind_at

from steering._kernel import kernel

# Radii beside a mesh within which an agent is put on it at once, and within which it walks back on.
SNAP: Final[float] = 0.1
NEAR: Final[float] = 4.0
SAME_FLOOR: Final[float] = 0.5  # share of its height by which an agent may be off its floor


@kernel
def look_for_floor(
    walls: Filter, agent: AgentRef, footing: pointer[Footing], known: bint
) -> Location:
    """`known` says that the footing is that of the last tick."""
    walked: bint = known and length(agent.position - footing.at.point) < NEAR * agent.radius
    if walked and footing.region:
        way = walk(walls, footing.at, agent.position)
        if not way.border and abs(way.end.height - agent.elevation) < SAME_FLOOR * agent.height:
            return way.end
    gap = 2 * BORDER_GAP * agent.radius
    found = nearest_location(walls, agent.position, agent.elevation, NEAR * agent.radius, gap)
    # One who walks in under a bridge is not lifted onto it, as one who is put there is.
    if walked and not footing.region and abs(found.height - agent.elevation) > agent.height:
        found.polygon = OFF_MESH
    return found


@kernel
def has_lost_floor(agent: AgentRef, footing: pointer[Footing], found: Location) -> bint:
    """Return whether a change of the mesh has put a hole or a higher floor where the agent is."""
    if not (footing.version and footing.region and agent.control == STEERED):
        return False
    if length(agent.position - footing.at.point) > footing.to_exit + agent.radius:
        return False
    if abs(agent.elevation - footing.at.height) > SAME_FLOOR * agent.height:
        return False
    is_beside: bint = length(found.point - agent.position) > agent.radius
    rise = found.height - footing.at.height
    return found.polygon == OFF_MESH or is_beside or rise > ROUGH * agent.radius


@kernel
def keeps_to_exit(agent: AgentRef, footing: pointer[Footing]) -> bint:
    left = length(agent.position - footing.at.point)
    is_level: bint = abs(agent.elevation - footing.at.height) < SAME_FLOOR * agent.height
    goes_on: bint = is_level and SNAP * agent.radius < left < footing.to_exit + agent.radius
    footing.to_exit = left if goes_on else 0.0
    return goes_on


@kernel
def find_footing(walls: pointer[Walls], agent: AgentRef, footing: pointer[Footing]) -> bint:
    """Bring the footing up to date, and the agent onto its floor. Returns whether it looked."""
    ground = walls.ground
    known: bint = footing.version == ground.version
    known = known and (not footing.region or 0 <= footing.at.polygon < ground.polygon_count)
    if known and footing.at.point == agent.position and footing.at.height == agent.elevation:
        return False
    if known and footing.to_exit > 0 and keeps_to_exit(agent, footing):
        return True
    own = declare(QueryFilter[1])
    set_filter(own, walls, agent)
    select_map(own, footing)
    found = look_for_floor(own, agent, footing, known) if own.navigation_map >= 0 else own.here
    is_evicted: bint = not known and has_lost_floor(agent, footing, found)
    if is_evicted:
        found = exit_to_mesh(own, found, agent.radius)
    footing.to_exit = length(found.point - agent.position) if is_evicted else 0.0
    footing.version = ground.version
    if found.polygon == OFF_MESH:
        footing.at, footing.region = own.here, 0
        return True
    footing.at, footing.region = found, ground.polygons[found.polygon].region
    if agent.control != SCRIPTED:
        agent.elevation = found.height
    if agent.control == STEERED and length(found.point - agent.position) < SNAP * agent.radius:
        agent.position = found.point
    return True


@kernel
def forget_routes(tables: pointer[Tables], agent: AgentRef) -> void:
    for place in range(agent.behavior_count):
        if kind_at(tables, agent, place).side_rows:
            forget_route(route_at(tables, agent, place))
            floors_of(tables, agent, place).version = 0


@kernel
def keep_footing(tables: pointer[Tables], walls: pointer[Walls], slot: cython.int) -> void:
    """Make an agent's footing ready for it to think, in a world with a mesh."""
    agent, footing = tables.agents + slot, footing_at(tables, slot)
    if is_in_leap(tables, slot):
        footing.at.point, footing.region = agent.position, 0
        return
    if agent.control == CROSSING or (agent.control == IMMOVABLE and footing.entered):
        agent.position, agent.elevation = footing.at.point, footing.at.height
        return
    is_new: bint = footing.version == 0
    was_on: bint = footing.region != 0
    leap = footing.to_exit + 2 * NEAR * agent.radius
    is_new |= length(agent.position - footing.at.point) > leap  # teleported
    if not find_footing(walls, agent, footing):
        return
    if was_on or footing.region:
        agent.wall_gap = -1
    if was_on != (footing.region != 0) or (is_new and was_on):
        forget_routes(tables, agent)
        agent.calm = 0


@kernel
def over_ground(
    level: pointer[Walls], agent: AgentRef, footing: pointer[Footing], move: Vec
) -> Vec:
    if not footing.region:
        footing.at.point = agent.position + move
        return move
    if move == ZERO or footing.at.point != agent.position:
        return move
    footing.to_exit = 0
    walls = declare(QueryFilter[1])
    select_for(walls, level, agent, footing)
    end = agent.position + move
    footing.at = moved_to(walls, footing.at, end)
    footing.region = level.ground.polygons[footing.at.polygon].region
    # On a slope, other obstacles come to be at the agent's height.
    if footing.at.point != end or (walls.branch_count and footing.at.height != agent.elevation):
        agent.wall_gap = 0
    if footing.at.point != end:
        move = footing.at.point - agent.position
        footing.at.point = agent.position + move
    return move


@kernel
def walk_back(walls: Filter, agent: AgentRef, dt: float) -> Vec:
    """Return the move of an agent that is astray."""
    shapes = declare(QueryFilter[1])
    leave_out_borders(shapes, walls)
    move = capped(walls.here.point - agent.position, agent.max_speed * dt)
    if is_inside(shapes, agent.position) or is_wedged(shapes, agent.position, agent.radius):
        return step_out(shapes, agent.position, move, agent.radius)
    return slide(shapes, agent.position, move, agent.radius)
