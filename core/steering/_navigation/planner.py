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
from cython.cimports.steering._math.vector import pack
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.footing import find_footing, footing_of, select_for
from cython.cimports.steering._navigation.nodes import place_nodes
from cython.cimports.steering._navigation.planner import Requests
from cython.cimports.steering._navigation.route import (
    ROUTED,
    Floors,
    Route,
    Trip,
    corner_of,
    find_floor,
    forget_route,
    new_trip,
    route_at,
    stands_for,
    trip_at,
    wanted_of,
)
from cython.cimports.steering._navigation.search import LEAST_WORK, NOWHERE, GroupSearch
from cython.cimports.steering._spatial.edges import POST, Filter, Location, QueryFilter, Walls
from cython.cimports.steering._spatial.ground import link_with
from cython.cimports.steering._spatial.surface import BORDER_GAP, is_on_mesh, nearest_location
from cython.cimports.steering._spatial.walls import is_inside
from cython.cimports.steering._storage.agent import Agent, AgentRef, Footing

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
def requested(requests: pointer[Requests], slot: cython.int, walls: Filter) -> Trip:
    """`walls` is filled in."""
    tables, agent = requests.tables, requests.tables.agents + slot
    select_for(walls, requests.walls, agent, footing_of(tables, requests.walls, agent))
    return trip_at(tables, agent, requests.places[slot] - 1, walls)


@kernel
def go_to_last_corner(trip: Trip) -> bint:
    """Move a copy of an agent there, and over the link that begins there if that still exists."""
    at = corner_of(trip, trip.route.count - 1)
    if trip.floors and trip.floors.entrance:
        link = link_with(trip.walls.walls.ground, trip.floors.entrance >> 1)
        if not link:
            return False
        at = link.ends[1 - (trip.floors.entrance & 1)]
    elif trip.floors:
        at = nearest_location(trip.walls, at.point, at.height, 1e300, 0)
    trip.agent.position, trip.walls.here = at.point, at
    return True


@cython.cfunc
def as_spot(at: Location) -> tuple:
    return at.point, at.height


class Planner:
    """Holds the graphs of one state of the walls: one for each size, mask, and floor or mesh."""

    def __init__(self, level: Any, post_corners: np.ndarray, edges: np.ndarray) -> None:
        self.corners, self.baked_corners = level.corners()
        self.post_corners = post_corners
        self.areas = level.areas().edges
        edges = joined(edges, self.areas)
        self.layers = int(np.bitwise_or.reduce(edges["layer"]))
        self.bottoms = np.unique(edges["bottom"]).tolist()
        self.tops = np.unique(edges["top"]).tolist()
        self.graphs = {}

    def plan(
        self, requests: pointer[Requests], cursor: cython.int, ticks: cython.int
    ) -> cython.int:
        """Serve requests from slot `cursor` on, with some ticks' budget. Returns the new cursor."""
        tables, walls = requests.tables, declare(QueryFilter[1])
        budget: cython.longlong = BASE_BUDGET + AGENT_BUDGET * tables.count
        budget *= ticks
        room = budget // LEAST_WORK
        groups: dict[tuple[Any, ...], list[int]] = {}
        step: cython.int = 0
        while step < tables.slot_count and room:
            slot: cython.int = (cursor + step) % tables.slot_count
            if requests.places[slot]:
                groups.setdefault(self.group_key(requested(requests, slot, walls)), []).append(slot)
                room -= 1
            step += 1
        unseen, left = cursor + step, tables.slot_count - step
        for key, slots in groups.items():
            if budget <= 0:
                return slots[0]
            trip = requested(requests, slots[0], walls)
            search = self.begin_search(trip, wanted_of(trip))
            served: cython.int = 0
            while served < len(slots) and (not served or search.own_work() < budget):
                self.serve(search, requested(requests, slots[served], walls))
                served += 1
            if served == len(slots) and search.work() > budget:
                self.serve_more(search, key, requests, unseen, left, budget)
            budget -= search.work()
            if served < len(slots):
                return slots[served]
            cursor = slots[served - 1] + 1
        return cursor

    def serve_more(
        self,
        search: GroupSearch,
        key: tuple,
        requests: pointer[Requests],
        first: cython.int,
        count: cython.int,
        budget: cython.longlong,
    ) -> void:
        """Let more agents use a search that has cost so much that it is the tick's last."""
        tables, walls = requests.tables, declare(QueryFilter[1])
        for step in range(count):
            slot = (first + step) % tables.slot_count
            if search.own_work() >= budget:
                return
            place = requests.places[slot]
            if (
                place
                and route_at(tables, tables.agents + slot, place - 1).wanted == search.goal.point
            ):
                trip = requested(requests, slot, walls)
                if self.group_key(trip) == key:
                    self.serve(search, trip)

    def plan_one(self, trip: Trip) -> void:
        """Serve one request, whatever the budget."""
        self.serve(self.begin_search(trip, wanted_of(trip)), trip)

    def find_route(
        self, agent: AgentRef, footing: pointer[Footing], goal: Location, walls: pointer[Walls]
    ) -> Any:
        """Return the corners and the end of a way round walls and posts, or None.

        The agent and its footing are copies. The goal has yet to be found on the mesh.
        """
        own, route, floors = declare(QueryFilter[1]), declare(Route[1]), declare(Floors[1])
        memset(route, 0, cython.sizeof(Route))
        memset(floors, 0, cython.sizeof(Floors))
        if walls.ground.version:
            find_footing(walls, agent, footing)
        select_for(own, walls, agent, footing if walls.ground.version else cython.NULL)
        if is_inside(own, agent.position):
            return None
        trip = new_trip(agent, own, route, cython.NULL)
        if is_on_mesh(own):
            trip.floors = floors
            if not stands_for(
                find_floor(trip, goal.point, goal.height), goal.point, goal.height, agent
            ):
                return None
            goal = floors.wanted
        search = self.begin_search(trip, goal)
        if not search.plan(trip):
            search.fall_back(trip)
        end = as_spot(corner_of(trip, route.count))
        return None if route.blocked else [*self.all_corners(trip), end]

    def all_corners(self, trip: Trip) -> list:
        """Return the point and the height of each corner that is left of a route.

        That includes those that it has no room for, and both ends of each link.
        """
        route, floors = declare(Route[1]), declare(Floors[1])
        walker, walls = declare(Agent[1]), declare(QueryFilter[1])
        route[0], walker[0], walls[0] = trip.route[0], trip.agent[0], trip.walls[0]
        walker.solid &= not route.through_posts
        rest = new_trip(walker, walls, route, cython.NULL)
        end = corner_of(trip, route.count)
        if trip.floors:
            floors[0], rest.floors = trip.floors[0], floors
            end = nearest_location(walls, end.point, end.height, 1e300, 0)
        corners: list[Any] = []
        search: GroupSearch = None
        while route.mode == ROUTED:
            for index in range(route.next, route.count):
                corners.append(as_spot(corner_of(rest, index)))
            beyond = route.beyond
            if beyond == 0 or not go_to_last_corner(rest):
                break
            if rest.floors and floors.entrance:
                corners.append(as_spot(walls.here))
            search = search or self.begin_search(rest, end)
            forget_route(route)
            if not search.plan(rest) or route.beyond >= beyond:
                break
        return corners

    def begin_search(self, trip: Trip, goal: Location) -> GroupSearch:
        search: GroupSearch = GroupSearch()
        search.begin(self.graph_for(trip, self.minds_posts(trip.agent)), goal)
        return search

    def serve(self, search: GroupSearch, trip: Trip) -> void:
        if not search.plan(trip):
            if self.minds_posts(trip.agent):
                search.allow_posts(self.graph_for(trip, False))
            search.fall_back(trip)
        trip.route.short_of = pack(search.goal.point - trip.route.end)

    def minds_posts(self, agent: AgentRef) -> bint:
        return agent.solid and len(self.post_corners) > 0

    def group_key(self, trip: Trip) -> tuple:
        return self.graph_key(trip), wanted_of(trip).point, wanted_of(trip).polygon

    def graph_key(self, trip: Trip) -> tuple:
        """Return what is equal for agents that meet the same walls in the same way."""
        agent, walls = trip.agent, trip.walls
        floor: tuple[float, ...]
        if trip.floors:
            floor = walls.navigation_map, walls.navigation_layers, size_class(agent.height)
        else:
            floor = bisect_left(self.bottoms, walls.head), bisect_right(self.tops, walls.feet)
        return size_class(agent.radius), agent.mask & self.layers, floor, agent.solid

    def graph_for(self, trip: Trip, posts: bint) -> CornerGraph:
        key = (self.graph_key(trip)[:3], posts)
        if key in self.graphs:
            return self.graphs[key]
        if len(self.graphs) >= MAX_GRAPHS:
            del self.graphs[next(iter(self.graphs))]
        graph: CornerGraph = CornerGraph()
        graph.walls[0], graph.radius = trip.walls[0], key[0][0]
        if trip.floors:  # nothing may be left of the agent that happened to ask first
            graph.walls.feet, graph.walls.head = 0, size_class(trip.agent.height)
            graph.walls.inset = (1 - BORDER_GAP) * graph.radius
        corners = self.corners if trip.floors else joined(self.corners, self.baked_corners)
        if posts:
            graph.walls.last_kind, graph.walls.spared = POST, NOWHERE
            corners = joined(corners, self.post_corners)
        graph.take_nodes(place_nodes(graph.walls, graph.radius, corners, self.areas))
        self.graphs[key] = graph
        return graph
