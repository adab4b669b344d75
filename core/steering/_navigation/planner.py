"""Answers the agents' requests for routes, within a budget for each tick.

The budget counts steps of the search, not time, and graphs depend on nothing but the walls. So
what is cached never changes a result, and a restored world plans exactly as the saved one did.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated"

from bisect import bisect_left, bisect_right
from typing import Any, Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import ceil, frexp, ldexp
from cython.cimports.steering._math.vector import Vec, length, length2, pack
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.planner import Requests
from cython.cimports.steering._navigation.route import ROUTE_POINTS, ROUTED, RouteRef
from cython.cimports.steering._spatial.walls import (
    is_clear,
    is_inside,
    nearest_wall,
    push_out,
    slide,
)
from cython.cimports.steering._storage.agent import AgentRef, filter_for

from steering._kernel import kernel

# The work of one tick, in expansions of a node: about half a millisecond, and more in a big world.
BASE_BUDGET: Final[int] = 5000
AGENT_BUDGET: Final[int] = 2
LEAST_WORK: Final[int] = 60  # that any request costs
# Steps between 0 and a power of two: bodies within 6% share a graph.
SIZES: Final[int] = 32
MAX_GRAPHS: Final[int] = 64  # bounds the memory when bodies have very many sizes
# Radii by which corners are given extra room, if there is any.
COMFORT: Final[float] = 0.5
# The way to an unreachable goal ends in slides toward it: from so many nodes, so many times each.
CREEP_STARTS: Final[int] = 8
CREEP_STEPS: Final[int] = 16
NOWHERE: Final[float] = 1e300  # as the source of a search, so that the next route starts anew


@kernel
def size_class(radius: float) -> float:
    exponent = declare(cython.int[1])
    mantissa = frexp(radius, exponent)
    return ldexp(ceil(mantissa * SIZES - 1e-9) / SIZES, exponent[0]) * 0.999


@cython.cfunc
def sees(graph: CornerGraph, start: Vec, end: Vec) -> bint:
    graph.work += 2
    return is_clear(graph.walls, start, end - start, graph.radius)


@cython.cfunc
def has_room(graph: CornerGraph, goal: Vec, end: Vec) -> bint:
    """Return whether a body can stand at `end`, and is then as near to the goal as walls allow."""
    return (
        nearest_wall(graph.walls, end, graph.radius).distance > 0.99 * graph.radius
        and length(end - goal) < 1.5 * graph.radius
        and not is_inside(graph.walls, end)
    )


@cython.cfunc
def nearest_reachable(graph: CornerGraph, start: Vec, goal: Vec) -> Vec:
    """Slide toward the goal from the reachable nodes that are nearest to it."""
    graph.start_search(start, goal)
    reached = []
    while graph.heap.count:
        index = graph.expand()
        reached.append((length2(graph.points[index] - goal), index))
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
    route.end = end
    route.count = route.next = 0
    route.beyond = 0
    if sees(graph, start, end):
        return True
    if graph.source != end:
        graph.start_search(end, start)
    entry = graph.entry_for(start)
    write_corners(graph, route, start, entry)
    return entry >= 0


@cython.cfunc
def plan_group(
    graph: CornerGraph, goal: Vec, requests: pointer[Requests], slots: list, budget: cython.longlong
) -> cython.int:
    """Plan for agents with one goal until the budget is spent. Returns how many were served."""
    end = goal + push_out(graph.walls, goal, graph.radius)
    fits = has_room(graph, goal, end)
    has_substitute: bint = False
    substitute = goal
    graph.source = NOWHERE
    graph.work = 0
    served: cython.int = 0
    slot: cython.int
    for slot in slots:
        if served and graph.work >= budget:
            break
        route, start = requests.routes[slot], requests.tables.agents[slot].position
        graph.work += LEAST_WORK // 3
        reached: bint = fits and connect(graph, route, start, end)
        if not (reached or (has_substitute and connect(graph, route, start, substitute))):
            substitute = nearest_reachable(graph, start, goal)
            has_substitute = True
            graph.source = NOWHERE
            if not connect(graph, route, start, substitute):
                route.end = start
        route.blocked = not reached and length(route.end - goal) > 1.05 * graph.radius
        route.goal = goal
        route.mode = ROUTED
        route.pending = False
        route.age = 0
        route.version = requests.walls.version
        served += 1
    return served


class Planner:
    """Holds the graphs of one state of the walls: one for each size, mask and floor."""

    def __init__(self, corners: np.ndarray, edges: np.ndarray) -> None:
        self.corners = corners
        self.layers = int(np.bitwise_or.reduce(edges["layer"]))
        self.bottoms = np.unique(edges["bottom"]).tolist()
        self.tops = np.unique(edges["top"]).tolist()
        self.graphs = {}

    def plan(
        self, requests: pointer[Requests], cursor: cython.int, ticks: cython.int
    ) -> cython.int:
        """Serve requests from slot `cursor` on, with some ticks' budget. Returns the new cursor."""
        tables = requests.tables
        budget: cython.longlong = BASE_BUDGET + AGENT_BUDGET * tables.count
        budget *= ticks
        room = budget // LEAST_WORK
        groups: dict[tuple[Any, ...], list[int]] = {}
        for step in range(tables.slot_count):
            slot = (cursor + step) % tables.slot_count
            if requests.routes[slot] and room:
                key = self.graph_key(tables.agents + slot), requests.routes[slot].wanted
                groups.setdefault(key, []).append(slot)
                room -= 1
        for (graph_key, goal), slots in groups.items():
            if budget <= 0:
                return slots[0]
            graph = self.graph_for(graph_key, requests, slots[0])
            served = plan_group(graph, goal, requests, slots, budget)
            budget -= graph.work
            if served < len(slots):
                return slots[served]
            cursor = slots[served - 1] + 1
        return cursor

    def graph_key(self, agent: AgentRef) -> tuple:
        """Return what is equal for agents that meet the same walls in the same way."""
        floor = (
            bisect_left(self.bottoms, agent.elevation + agent.height),
            bisect_right(self.tops, agent.elevation),
        )
        return size_class(agent.radius), agent.mask & self.layers, floor

    def graph_for(self, key: tuple, requests: pointer[Requests], slot: cython.int) -> CornerGraph:
        if key in self.graphs:
            return self.graphs[key]
        if len(self.graphs) >= MAX_GRAPHS:
            del self.graphs[next(iter(self.graphs))]
        graph: CornerGraph = CornerGraph()
        graph.walls[0] = filter_for(requests.walls, requests.tables.agents + slot)
        graph.radius = key[0]
        corners = self.corners
        concerned = (corners["layer"] & graph.walls.mask != 0) & (corners["top"] > graph.walls.feet)
        graph.place_nodes(corners[concerned & (corners["bottom"] < graph.walls.head)])
        self.graphs[key] = graph
        return graph
