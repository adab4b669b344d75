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
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.vector import Vec, pack
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.planner import Requests
from cython.cimports.steering._navigation.route import (
    ROUTED,
    Route,
    RouteRef,
    corner_at,
    forget_route,
    route_at,
)
from cython.cimports.steering._navigation.search import LEAST_WORK, NOWHERE, GroupSearch
from cython.cimports.steering._spatial.edges import POST, Walls
from cython.cimports.steering._spatial.walls import is_inside
from cython.cimports.steering._storage.agent import Agent, AgentRef, set_filter

from steering._kernel import kernel
from steering._math.memory import joined

# The work of one tick, in expansions of a node: about half a millisecond, and more in a big world.
BASE_BUDGET: Final[int] = 5000
AGENT_BUDGET: Final[int] = 2
# Steps between 0 and a power of two: bodies within 6% share a graph.
SIZES: Final[int] = 32
MAX_GRAPHS: Final[int] = 64  # bounds the memory when bodies have very many sizes


@kernel
def size_class(radius: float) -> float:
    exponent = declare(cython.int[1])
    mantissa = frexp(radius, exponent)
    return ldexp(ceil(mantissa * SIZES - 1e-9) / SIZES, exponent[0]) * 0.999


@kernel
def requested(requests: pointer[Requests], slot: cython.int) -> RouteRef:
    return route_at(requests.tables, requests.tables.agents + slot, requests.places[slot] - 1)


class Planner:
    """Holds the graphs of one state of the walls: one for each size, mask and floor."""

    def __init__(self, corners: np.ndarray, post_corners: np.ndarray, edges: np.ndarray) -> None:
        self.corners = corners
        self.post_corners = post_corners
        self.layers = int(np.bitwise_or.reduce(edges["layer"]))
        self.bottoms = np.unique(edges["bottom"]).tolist()
        self.tops = np.unique(edges["top"]).tolist()
        self.graphs = {}

    def plan(
        self, requests: pointer[Requests], cursor: cython.int, ticks: cython.int
    ) -> cython.int:
        """Serve requests from slot `cursor` on, with some ticks' budget. Returns the new cursor."""
        tables = requests.tables
        slot: cython.int
        budget: cython.longlong = BASE_BUDGET + AGENT_BUDGET * tables.count
        budget *= ticks
        room = budget // LEAST_WORK
        groups: dict[tuple[Any, ...], list[int]] = {}
        for step in range(tables.slot_count):
            slot = (cursor + step) % tables.slot_count
            if requests.places[slot] and room:
                key = self.graph_key(tables.agents + slot), requested(requests, slot).wanted
                groups.setdefault(key, []).append(slot)
                room -= 1
        for (_, goal), slots in groups.items():
            if budget <= 0:
                return slots[0]
            first = tables.agents + cython.cast(cython.int, slots[0])
            search = self.begin_search(first, requests.walls, goal)
            served: cython.int = 0
            while served < len(slots) and (not served or search.work() < budget):
                slot = slots[served]
                self.serve(search, requested(requests, slot), tables.agents + slot, requests.walls)
                served += 1
            budget -= search.work()
            if served < len(slots):
                return slots[served]
            cursor = slots[served - 1] + 1
        return cursor

    def plan_one(self, route: RouteRef, agent: AgentRef, walls: pointer[Walls]) -> void:
        """Serve one request, whatever the budget."""
        self.serve(self.begin_search(agent, walls, route.wanted), route, agent, walls)

    def find_route(self, agent: AgentRef, goal: Vec, walls: pointer[Walls]) -> Any:
        """Return the corners and the end of a way round walls and posts, or None."""
        route = declare(Route[1])
        memset(route, 0, cython.sizeof(Route))
        search = self.begin_search(agent, walls, goal)
        if is_inside(search.graph.walls, agent.position):
            return None
        if not search.plan(route, agent, 0):
            search.fall_back(route, agent)
        return None if route.blocked else [*self.all_corners(route, agent, walls), route.end]

    def all_corners(self, route: RouteRef, agent: AgentRef, walls: pointer[Walls]) -> list:
        """Return the corners that are left of a route, with those that it has no room for."""
        rest, walker = declare(Route[1]), declare(Agent[1])
        rest[0], walker[0] = route[0], agent[0]
        walker.solid &= not route.through_posts
        corners: list[complex] = []
        search: GroupSearch = None
        while rest.mode == ROUTED:
            for index in range(rest.next, rest.count):
                corners.append(corner_at(rest, index))
            beyond = rest.beyond
            if beyond == 0:
                break
            walker.position = corner_at(rest, rest.count - 1)
            search = search or self.begin_search(walker, walls, route.end)
            forget_route(rest)
            if not search.plan(rest, walker, 0) or rest.beyond >= beyond:
                break
        return corners

    def begin_search(self, agent: AgentRef, walls: pointer[Walls], goal: Vec) -> GroupSearch:
        search: GroupSearch = GroupSearch()
        search.begin(self.graph_for(agent, walls, self.minds_posts(agent)), goal)
        return search

    def serve(
        self, search: GroupSearch, route: RouteRef, agent: AgentRef, walls: pointer[Walls]
    ) -> void:
        if not search.plan(route, agent, walls.version):
            if self.minds_posts(agent):
                search.allow_posts(self.graph_for(agent, walls, False))
            search.fall_back(route, agent)
        route.short_of = pack(search.goal - route.end)

    def minds_posts(self, agent: AgentRef) -> bint:
        return agent.solid and len(self.post_corners) > 0

    def graph_key(self, agent: AgentRef) -> tuple:
        """Return what is equal for agents that meet the same walls in the same way."""
        floor = (
            bisect_left(self.bottoms, agent.elevation + agent.height),
            bisect_right(self.tops, agent.elevation),
        )
        return size_class(agent.radius), agent.mask & self.layers, floor, agent.solid

    def graph_for(self, agent: AgentRef, walls: pointer[Walls], posts: bint) -> CornerGraph:
        key = (self.graph_key(agent)[:3], posts)
        if key in self.graphs:
            return self.graphs[key]
        if len(self.graphs) >= MAX_GRAPHS:
            del self.graphs[next(iter(self.graphs))]
        graph: CornerGraph = CornerGraph()
        set_filter(graph.walls, walls, agent)
        graph.radius = key[0][0]
        corners = self.corners
        if posts:
            graph.walls.last_kind, graph.walls.spared = POST, NOWHERE
            corners = joined(corners, self.post_corners)
        concerned = (corners["layer"] & graph.walls.mask != 0) & (corners["top"] > graph.walls.feet)
        graph.place_nodes(corners[concerned & (corners["bottom"] < graph.walls.head)])
        self.graphs[key] = graph
        return graph
