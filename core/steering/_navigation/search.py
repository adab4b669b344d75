"""Plans routes to one goal. In turn it tries a way round the jam that the agent is in, one round
the immovable agents, one through them, and one to the nearest point that can be reached.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
from cython import bint, declare, void
from cython.cimports.steering._math.vector import Vec, capped, length, length2, pack, unpack
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.route import (
    NO_ROUTE,
    ROUTE_POINTS,
    ROUTED,
    SNUG,
    WARY,
    Route,
    RouteRef,
    barrier_of,
    corner_at,
    crosses_barrier,
    planned_goal,
    route_length,
    start_route,
)
from cython.cimports.steering._navigation.search import LEAST_WORK, NOWHERE
from cython.cimports.steering._spatial.walls import (
    is_clear,
    is_inside,
    nearest_wall,
    push_out,
    slide,
    sweep,
)
from cython.cimports.steering._storage.agent import AgentRef

COMFORT: Final[float] = 0.5  # radii by which corners are given extra room, if there is any
# The way to an unreachable goal ends in slides toward it: from so many nodes, so many times each.
CREEP_STARTS: Final[int] = 8
CREEP_STEPS: Final[int] = 16
# The gap that causes a jam is looked for this many radii ahead, and is at most this many wide.
JAM_RANGE: Final[int] = 16
WIDEST_GAP: Final[float] = 8.0
# Seconds. After waiting so long an agent takes a detour that costs as long again. What it accepts
# grows with the square of its wait: a queue that moves is worth staying in, and a dead one is not.
FAIR_WAIT: Final[float] = 5.0
# A route that grows by this share, and by this many radii, has been cut.
SETBACK: Final[float] = 0.2
SETBACK_RADII: Final[float] = 4.0


@cython.cfunc
def sees(graph: CornerGraph, start: Vec, end: Vec) -> bint:
    graph.work += 2
    if crosses_barrier(graph.barrier, graph.barrier_half, start, end):
        return False
    return is_clear(graph.end_walls, start, end - start, graph.radius)


@cython.cfunc
def aim_at(graph: CornerGraph, goal: Vec) -> void:
    """Make the graph ready for searches toward a goal."""
    graph.end_walls[0] = graph.walls[0]
    graph.end_walls.spared = goal
    graph.source = NOWHERE
    graph.barrier_half = graph.work = 0


@cython.cfunc
def write_corners(graph: CornerGraph, route: RouteRef, start: Vec, index: cython.int) -> void:
    """Store the first corners of a way, leaving out those that can be seen past."""
    while index >= 0 and route.count < ROUTE_POINTS:
        node = graph.nodes + index
        index = node.parent
        after = graph.points[index] if index >= 0 else route.end
        if sees(graph, start, after):
            continue
        roomy = node.point + node.outward * (COMFORT * graph.radius)
        start = roomy if sees(graph, start, roomy) and sees(graph, roomy, after) else node.point
        route.points[route.count] = pack(start - route.end)
        route.count += 1
        route.beyond = node.cost if index >= 0 and route.count == ROUTE_POINTS else 0


@cython.cfunc
def connect(graph: CornerGraph, route: RouteRef, start: Vec, end: Vec) -> bint:
    """Plan a way to `end`. Agents with the same end carry on one search."""
    start_route(route, end)
    if sees(graph, start, end):
        return True
    if graph.source != end:
        graph.start_search(end, graph.radius, start)
    entry = graph.entry_for(start)
    write_corners(graph, route, start, entry)
    return entry >= 0


@cython.cfunc
def reach(graph: CornerGraph, route: RouteRef, start: Vec, goal: Vec) -> bint:
    """Plan a way to where a body is at the goal, or touches the walls beside it."""
    end = goal + push_out(graph.end_walls, goal, graph.radius)
    has_room: bint = (
        nearest_wall(graph.end_walls, end, graph.radius).distance > 0.99 * graph.radius
        and length(end - goal) < 1.5 * graph.radius
        and (graph.source == end or not is_inside(graph.end_walls, end))
    )
    return has_room and connect(graph, route, start, end)


@cython.cfunc
def nearest_reachable(graph: CornerGraph, start: Vec, goal: Vec) -> Vec:
    """Slide toward the goal from the reachable nodes that are nearest to it."""
    graph.start_search(start, graph.own_radius, goal)
    reached = []
    while graph.heap.count:
        index = graph.expand()
        reached.append((length2(graph.points[index] - goal), index))
    graph.source = NOWHERE
    reached.sort()
    best = start
    for attempt in range(-1, min(CREEP_STARTS, len(reached))):
        point = start if attempt < 0 else graph.points[cython.cast(cython.int, reached[attempt][1])]
        for _ in range(CREEP_STEPS):
            point += slide(graph.walls, point, goal - point, 1.001 * graph.radius)
        graph.work += 4 * CREEP_STEPS
        if length(point - goal) < length(best - goal) - 1e-3 * graph.radius:
            best = point
    return best


@cython.cfunc
def first_obstruction(graph: CornerGraph, route: RouteRef, start: Vec) -> Vec:
    """Return how far along a route a body gets."""
    for index in range(route.next, route.count + (route.beyond == 0)):
        leg = corner_at(route, index) - start
        hit = sweep(graph.walls, start, leg, graph.radius)
        if hit.edge:
            return start + leg * hit.share + hit.normal * (COMFORT * graph.radius)
        start += leg
    return start


@cython.cfunc
def bar_narrowest_gap(graph: CornerGraph, route: RouteRef, start: Vec) -> bint:
    """Put the route's barrier across the narrowest place just ahead, if there is a narrow one."""
    narrowest = WIDEST_GAP * graph.radius
    index: cython.int = route.next
    found: bint = False
    for _ in range(JAM_RANGE):
        if index < route.count and length(corner_at(route, index) - start) < graph.radius:
            index += 1
        step = capped(corner_at(route, index) - start, graph.radius)
        start += step
        wall = nearest_wall(graph.end_walls, start, narrowest)
        across = sweep(graph.end_walls, start, wall.normal * narrowest, 0.5 * graph.radius)
        beyond = across.share * narrowest + 0.5 * graph.radius
        graph.work += 4
        # Of a corridor's equal widths the first is taken.
        if across.edge and wall.distance + beyond < 0.95 * narrowest:
            narrowest = wall.distance + beyond
            middle = start + wall.normal * (0.5 * (beyond - wall.distance))
            route.barrier = pack(middle - route.end)
            route.barrier_half = pack(wall.normal * (0.5 * narrowest))
            found = True
    return found


class GroupSearch:
    """Agents with one goal share what has been searched."""

    def begin(self, graph: CornerGraph, goal: Vec) -> void:
        self.graph = self.plain = graph
        self.goal = goal
        aim_at(graph, goal)

    def allow_posts(self, plain: CornerGraph) -> void:
        """Give `fall_back` a graph without the posts."""
        if self.plain is not plain:
            self.plain = plain
            aim_at(plain, self.goal)

    def work(self) -> cython.longlong:
        return self.graph.work + (self.plain.work if self.plain is not self.graph else 0)

    def plan(self, route: RouteRef, agent: AgentRef, version: cython.int) -> bint:
        """Plan a way to the goal itself. If that fails, `fall_back` must follow."""
        self.before = route[0]
        self.graph.own_radius = SNUG * agent.radius
        self.graph.work += LEAST_WORK // 3
        reached = self.avoid_jam(route, agent) or reach(
            self.graph, route, agent.position, self.goal
        )
        route.mode, route.version = ROUTED, version
        route.age = 0
        route.pending = route.jammed = route.blocked = route.through_posts = False
        if reached:
            self.count_setback(route, agent)
        return reached

    def avoid_jam(self, route: RouteRef, agent: AgentRef) -> bint:
        """Plan a way that does not cross the route's barrier, if one is worth taking."""
        graph, start = self.graph, agent.position
        longest = 1e300
        if route.jammed and route.mode != NO_ROUTE and bar_narrowest_gap(graph, route, start):
            longest = route_length(route, start) + agent.delay**2 / FAIR_WAIT * agent.max_speed
        if unpack(route.barrier_half) == 0:
            return False
        graph.barrier, graph.barrier_half = barrier_of(route), unpack(route.barrier_half)
        graph.source = NOWHERE
        reached: bint = (
            reach(graph, route, start, self.goal) and route_length(route, start) < longest
        )
        graph.source, graph.barrier_half = NOWHERE, 0
        if not reached:
            route.barrier_half = pack(0)
        return reached

    def fall_back(self, route: RouteRef, agent: AgentRef) -> void:
        """Lead up to the agents that are in the way, or else as near as the walls allow."""
        plain, start = self.plain, agent.position
        plain.own_radius = SNUG * agent.radius
        route.through_posts = plain is not self.graph
        if route.through_posts and reach(plain, route, start, self.goal):
            return
        route.blocked = True
        self.count_setback(route, agent)
        if route.setbacks >= WARY:
            before = declare(Route[1])
            before[0] = self.before
            if connect(plain, route, start, first_obstruction(plain, before, start)):
                return
        if not (self.has_substitute and connect(plain, route, start, self.substitute)):
            self.substitute, self.has_substitute = nearest_reachable(plain, start, self.goal), True
            if not connect(plain, route, start, self.substitute):
                start_route(route, start)
        route.blocked = length(route.end - self.goal) > 1.05 * plain.radius

    def count_setback(self, route: RouteRef, agent: AgentRef) -> void:
        """Note if a change to the walls has cut the way that the agent was on."""
        before = declare(Route[1])
        before[0] = self.before
        if before.mode == NO_ROUTE or before.blocked or before.version == route.version:
            return
        allowed = (1 + SETBACK) * route_length(
            before, agent.position
        ) + SETBACK_RADII * agent.radius
        allowed += length(self.goal - planned_goal(before))
        if route.blocked or route_length(route, agent.position) > allowed:
            route.setbacks = min(route.setbacks + 1, WARY)
