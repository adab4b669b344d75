"""Plans routes to one goal. In turn it tries a way round the jam that the agent is in, one round
the immovable agents, one through them, and one to the nearest point that can be reached.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
from cython import bint, declare, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.checks import ensure
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import ZERO, Vec, capped, length, length2, pack, unpack
from cython.cimports.steering._navigation.corner_graph import CornerGraph, Effort, location_of
from cython.cimports.steering._navigation.queues import Queuer
from cython.cimports.steering._navigation.route import (
    MAX_SETBACKS,
    NO_ROUTE,
    ROUTE_POINTS,
    ROUTED,
    WARY,
    RouteRef,
    Trip,
    barrier_of,
    corner_at,
    corner_of,
    planned_goal,
    route_length,
    start_route,
    wanted_of,
)
from cython.cimports.steering._navigation.search import LEAST_WORK, NOWHERE
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    Location,
    QueryFilter,
    leave_out_borders,
)
from cython.cimports.steering._spatial.gaps import gap_through
from cython.cimports.steering._spatial.passage import is_cheapest, moved_to, saves_cost, way_cost
from cython.cimports.steering._spatial.surface import copy_at
from cython.cimports.steering._spatial.walls import (
    SNUG,
    is_inside,
    nearest_wall,
    push_out,
    slide,
    sweep,
)
from cython.cimports.steering._storage.agent import pace

from steering._kernel import kernel

STAND_BACK: Final[float] = 0.5  # radii from a shut gap at which an agent waits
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


@kernel
def sees(graph: CornerGraph, start: Location, end: Location) -> bint:
    return graph.sees(start, end, graph.radius)


@kernel
def is_same(a: Location, b: Location) -> bint:
    return a.point == b.point and a.polygon == b.polygon


@kernel
def aim_at(graph: CornerGraph, goal: Vec) -> void:
    """Make the graph ready for searches toward a goal."""
    graph.end_walls[0] = graph.walls[0]
    graph.end_walls.spared = goal
    graph.source.point = NOWHERE
    graph.barrier_half = ZERO
    graph.work = graph.pulling = graph.guides = graph.gave_up = 0
    graph.effort = Effort(0, 0, 0)


@kernel
def add_corner(trip: Trip, at: Location) -> void:
    route = trip.route
    ensure(route.count < ROUTE_POINTS)
    route.points[route.count] = pack(at.point - route.end)
    if trip.floors:
        trip.floors.heights[route.count] = at.height
    route.count += 1


@kernel
def write_corners(graph: CornerGraph, trip: Trip, index: cython.int) -> void:
    """Store the first corners of a way, up to a link. Those that can be seen past are left out."""
    route, start = trip.route, trip.walls.here
    while index >= 0 and route.count < ROUTE_POINTS:
        node = graph.nodes + index
        if node.by_link:
            add_corner(trip, node.at)
            route.beyond, trip.floors.entrance = max(node.length, TINY), node.entrance
            return
        index = node.parent
        after = location_of(graph, index)
        if sees(graph, start, after) and saves_cost(graph.walls, start, node.at.point, after.point):
            continue
        roomy = moved_to(graph.walls, node.at, node.at.point + node.outward)
        start = roomy if sees(graph, start, roomy) and sees(graph, roomy, after) else node.at
        add_corner(trip, start)
        route.beyond = node.length if index >= 0 and route.count == ROUTE_POINTS else 0


@kernel
def connect(graph: CornerGraph, trip: Trip, end: Location) -> bint:
    """Plan a way to `end`. Agents with the same end carry on one search."""
    start = trip.walls.here
    start_route(trip, end)
    in_sight: bint = sees(graph, start, end)
    if in_sight and is_cheapest(graph.walls, start, end.point):
        return True
    graph.look_round(start)
    if not is_same(graph.source, end):
        graph.start_search(end, graph.radius, start.point, False)
    entry = graph.entry_for(start)
    if not in_sight or graph.best < (1 - 1e-6) * way_cost(graph.walls, start, end.point):
        write_corners(graph, trip, entry)
    return in_sight or entry >= 0


@kernel
def reach(graph: CornerGraph, trip: Trip, goal: Location) -> bint:
    """Plan a way to where a body is at the goal, or touches the walls beside it."""
    walls, shapes = declare(QueryFilter[1]), declare(QueryFilter[1])
    copy_at(walls, graph.end_walls, goal, graph.radius)
    leave_out_borders(shapes, walls)
    end = moved_to(walls, goal, goal.point + push_out(shapes, goal.point, graph.radius))
    has_room: bint = (
        nearest_wall(shapes, end.point, graph.radius).distance > 0.99 * graph.radius
        and length(end.point - goal.point) < 1.5 * graph.radius
        and (is_same(graph.source, end) or not is_inside(shapes, end.point))
    )
    return has_room and connect(graph, trip, end)


@kernel
def apart2(a: Location, b: Location) -> float:
    """Return the squared distance between two locations, with their heights if on a mesh."""
    rise = a.height - b.height if a.polygon != OFF_MESH else 0.0
    return length2(a.point - b.point) + rise * rise


@cython.cfunc
def creep(graph: CornerGraph, at: Location, goal: Vec) -> Location:
    walls = declare(QueryFilter[1])
    for _ in range(CREEP_STEPS):
        copy_at(walls, graph.walls, at, graph.radius)
        move = slide(walls, at.point, goal - at.point, 1.001 * graph.radius)
        at = moved_to(walls, at, at.point + move)
    graph.work += 4 * CREEP_STEPS
    return at


@cython.cfunc
def nearest_reachable(graph: CornerGraph, start: Location, goal: Location) -> Location:
    """Slide toward the goal from the reachable nodes that are nearest to it."""
    graph.start_search(start, graph.own_radius, goal.point, True)
    reached = []
    while graph.goes_on():
        index = graph.expand()
        reached.append((apart2(graph.nodes[index].at, goal), len(reached), index))
    graph.source.point = NOWHERE
    reached.sort()
    best = start
    for attempt in range(-1, min(CREEP_STARTS, len(reached))):
        at = start if attempt < 0 else graph.nodes[cython.cast(cython.int, reached[attempt][2])].at
        at = creep(graph, at, goal.point)
        if sqrt(apart2(at, goal)) < sqrt(apart2(best, goal)) - 1e-3 * graph.radius:
            best = at
    return best


@cython.cfunc
def first_obstruction(graph: CornerGraph, route: RouteRef, at: Location) -> Location:
    """Return how far along a route a body gets."""
    walls = declare(QueryFilter[1])
    for index in range(route.next, route.count + (route.beyond == 0)):
        copy_at(walls, graph.walls, at, graph.radius)
        leg = corner_at(route, index) - at.point
        hit = sweep(walls, at.point, leg, graph.radius)
        if hit.edge:
            back = hit.normal * (STAND_BACK * graph.radius)
            return moved_to(walls, at, at.point + leg * hit.share + back)
        at = moved_to(walls, at, at.point + leg)
    return at


@kernel
def bar_narrowest_gap(graph: CornerGraph, route: RouteRef, at: Location) -> bint:
    """Put the route's barrier across the narrowest place just ahead, if there is a narrow one."""
    narrowest = WIDEST_GAP * graph.radius
    index: cython.int = route.next
    found: bint = False
    for _ in range(JAM_RANGE + route.count - route.next):
        way = corner_at(route, index) - at.point
        index += index < route.count and length(way) <= graph.radius
        at = moved_to(graph.walls, at, at.point + capped(way, graph.radius))
        gap = gap_through(graph.end_walls, at, graph.radius, narrowest)
        graph.work += 4
        # Of a corridor's equal widths the first is taken.
        if gap.width < 0.95 * narrowest:
            narrowest = gap.width
            route.barrier = pack(gap.middle - route.end)
            route.barrier_half = pack(gap.across * (0.5 * narrowest))
            found = True
    return found


@kernel
def avoid_jam(graph: CornerGraph, trip: Trip, goal: Location) -> bint:
    """Plan a way that does not cross the route's barrier, if one is worth taking."""
    agent, route, start = trip.agent, trip.route, trip.walls.here
    longest = 1e300
    if route.jammed and route.mode != NO_ROUTE and bar_narrowest_gap(graph, route, start):
        longest = route_length(route, start.point) + agent.delay**2 / FAIR_WAIT * agent.max_speed
    if unpack(route.barrier_half) == ZERO:
        return False
    graph.barrier, graph.barrier_half = barrier_of(route), unpack(route.barrier_half)
    graph.source.point = NOWHERE
    reached: bint = reach(graph, trip, goal) and route_length(route, start.point) < longest
    graph.source.point, graph.barrier_half = NOWHERE, ZERO
    if not reached:
        route.barrier_half = pack(ZERO)
    return reached


@kernel
def reckon_with_queues(graph: CornerGraph, trip: Trip, begins: bint) -> void:
    """Begin or end a search that counts an agent's waits at links. Nobody else can share it."""
    if not trip.floors:
        return
    trip.floors.minds_queues &= trip.route.mode != NO_ROUTE
    if trip.floors.minds_queues:
        speed = pace(trip.agent) if begins else 0.0
        graph.queuer[0] = Queuer(trip.walls.here.point, speed, trip.floors.entrance)
        graph.source.point = NOWHERE


class GroupSearch:
    """Agents with one goal share what has been searched."""

    def begin(self, graph: CornerGraph, goal: Location) -> void:
        self.graph = self.plain = graph
        self.goal = goal
        aim_at(graph, goal.point)

    def allow_posts(self, plain: CornerGraph) -> void:
        """Give `fall_back` a graph without the posts."""
        if self.plain is not plain:
            self.plain = plain
            aim_at(plain, self.goal.point)
            plain.effort = self.graph.effort

    def gave_up(self) -> bint:
        return self.graph.gave_up or self.plain.gave_up

    def work(self) -> cython.longlong:
        return self.graph.work + (self.plain.work if self.plain is not self.graph else 0)

    def own_work(self) -> cython.longlong:
        """Return it without what all share. That would be lost if the group were cut short."""
        return self.work() - self.graph.pulling

    def plan(self, trip: Trip) -> bint:
        """Plan a way to the goal itself. If that fails, `fall_back` must follow."""
        route = trip.route
        self.before[0] = route[0]
        self.graph.own_radius = SNUG * trip.agent.radius
        self.graph.work += LEAST_WORK // 3
        reckon_with_queues(self.graph, trip, True)
        reached = avoid_jam(self.graph, trip, self.goal) or reach(self.graph, trip, self.goal)
        reckon_with_queues(self.graph, trip, False)
        route.mode, route.version = ROUTED, trip.walls.walls.version
        route.age = 0
        route.pending = route.jammed = route.blocked = route.through_posts = False
        if reached:
            self.count_setback(trip)
        return reached

    def plan_alone(self, trip: Trip, guides: cython.int) -> bint:
        """Begin and plan. If that fails, the route is left as it was."""
        self.goal = wanted_of(trip)
        aim_at(self.graph, self.goal.point)
        self.graph.guides = guides
        if not self.plan(trip):
            trip.route[0] = self.before[0]
            return False
        trip.route.short_of = pack(self.goal.point - trip.route.end)
        return True

    def fall_back(self, trip: Trip) -> void:
        """Lead up to the agents that are in the way, or else as near as the walls allow."""
        plain, route, start = self.plain, trip.route, trip.walls.here
        plain.own_radius = SNUG * trip.agent.radius
        route.through_posts = plain is not self.graph
        if route.through_posts and reach(plain, trip, self.goal):
            return
        route.blocked = True
        self.count_setback(trip)
        keeps_to_its_way: bint = route.setbacks >= WARY
        if keeps_to_its_way and connect(plain, trip, first_obstruction(plain, self.before, start)):
            return
        if not (self.has_substitute and connect(plain, trip, self.substitute)):
            self.substitute, self.has_substitute = nearest_reachable(plain, start, self.goal), True
            if not connect(plain, trip, self.substitute):
                start_route(trip, start)
        end = corner_of(trip, route.count)
        route.blocked = sqrt(apart2(self.goal, end)) > 1.05 * plain.radius

    def count_setback(self, trip: Trip) -> void:
        """Note if a change to the walls has cut the way that the agent was on."""
        agent, route = trip.agent, trip.route
        before: RouteRef = self.before
        if before.mode == NO_ROUTE or before.blocked or before.version == route.version:
            return
        allowed = (1 + SETBACK) * route_length(before, agent.position)
        allowed += SETBACK_RADII * agent.radius
        allowed += length(self.goal.point - planned_goal(before))
        if route.blocked or route_length(route, agent.position) > allowed:
            route.setbacks = min(route.setbacks + 1, MAX_SETBACKS)
