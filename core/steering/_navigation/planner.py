"""Answers the agents' requests for routes, within a budget for each tick.

The budget counts steps of the search, not time, and graphs depend on nothing but the walls. So
what is cached never changes a result, and a restored world plans exactly as the saved one did.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from collections import Counter
from typing import Any, Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.vector import capped, length, pack, to_python
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.footing import find_footing, select_for
from cython.cimports.steering._navigation.graphs import Graphs
from cython.cimports.steering._navigation.lanes import serve_in_lanes
from cython.cimports.steering._navigation.preparation import Preparation
from cython.cimports.steering._navigation.refuge import EscapeSearch
from cython.cimports.steering._navigation.requests import Requests, requested
from cython.cimports.steering._navigation.route import (
    NO_ROUTE,
    ROUTED,
    Floors,
    Route,
    Trip,
    corner_of,
    find_floor,
    forget_route,
    leads_away,
    minds_posts,
    new_trip,
    route_at,
    stands_for,
    wanted_of,
)
from cython.cimports.steering._navigation.search import LEAST_WORK, GroupSearch
from cython.cimports.steering._spatial.edges import Location, QueryFilter, Walls, is_on_mesh
from cython.cimports.steering._spatial.ground import link_with
from cython.cimports.steering._spatial.surface import nearest_location
from cython.cimports.steering._spatial.walls import is_inside
from cython.cimports.steering._storage.agent import Agent, AgentRef
from cython.cimports.steering._storage.footings import Footing

from steering._kernel import kernel
from steering._navigation.lanes import MAX_WAVE
from steering._navigation.layout import Layout

# The work of one tick, in expansions of a node: about half a millisecond, and more in a big world.
BASE_BUDGET: Final[int] = 5000
AGENT_BUDGET: Final[int] = 2
# What the agents' part is raised to, for those that stand still because they have no route at all.
# A big world has as much anyway, and more would make its ticks uneven.
STANDING_BUDGET: Final[int] = 25000


@kernel
def has_no_route(requests: pointer[Requests], slot: cython.int) -> bint:
    tables = requests.tables
    return route_at(tables, tables.agents + slot, requests.places[slot] - 1).mode == NO_ROUTE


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
    return to_python(at.point), at.height


class Planner:
    """Plans for one state of the walls. It repairs the graphs of an `earlier` planner."""

    def __init__(self, layout: Layout, earlier: Any = None) -> None:
        graphs: Graphs = cython.cast(Planner, earlier).graphs if earlier else None
        self.graphs = Graphs(layout, graphs.earlier | graphs.current if graphs else {})

    def plan(
        self,
        requests: pointer[Requests],
        cursor: cython.int,
        ticks: cython.int,
        is_changing: bint,
        readiness: dict,
    ) -> cython.int:
        """Serve requests from slot `cursor` on, with some ticks' budget. Returns the new cursor."""
        preparation: Preparation = Preparation(
            readiness, requests.walls.version, requests.tables.count
        )
        preparation.run, preparation.threads = requests.run, requests.threads
        preparation.is_urgent, preparation.is_fleeting = is_changing, is_changing and ticks == 1
        agents_part: cython.longlong = AGENT_BUDGET * requests.tables.count
        if agents_part < STANDING_BUDGET:
            self.serve_round(requests, cursor, STANDING_BUDGET - agents_part, True, preparation)
        budget: cython.longlong = BASE_BUDGET + agents_part
        return self.serve_round(requests, cursor, budget * ticks, False, preparation)

    def serve_round(
        self,
        requests: pointer[Requests],
        cursor: cython.int,
        budget: cython.longlong,
        standing: bint,
        preparation: Preparation,
    ) -> cython.int:
        """Serve all kinds of request, or only those of agents that are `standing`."""
        tables, walls = requests.tables, declare(QueryFilter[1])
        room = budget // LEAST_WORK
        groups: dict[tuple[Any, ...], list[int]] = {}
        step: cython.int = 0
        while step < tables.slot_count and room:
            slot: cython.int = (cursor + step) % tables.slot_count
            if requests.places[slot] and (not standing or has_no_route(requests, slot)):
                groups.setdefault(self.group_key(requested(requests, slot, walls)), []).append(slot)
                room -= 1
            step += 1
        unseen, left = cursor + step, tables.slot_count - step
        crowds, waiting = Counter([key[0] for key in groups]), Counter()
        for key, slots in groups.items():
            waiting[key[0]] += len(slots)
        for key, slots in groups.items():
            if not requests.places[slots[0]]:
                cursor = slots[0] + 1
                continue
            if budget <= 0:
                return slots[0]
            trip = requested(requests, slots[0], walls)
            graph = self.graphs.graph_for(trip, self.minds_posts(trip.agent))
            budget -= preparation.advance(graph, key[0], crowds[key[0]], waiting[key[0]], budget)
            if budget <= 0 or not preparation.is_ready(key[0]):
                continue
            guides: cython.int = preparation.guides_for(graph, key[0])
            if guides and len(slots) == 1 and not leads_away(trip):
                loners = [
                    own[0] for at, own in groups.items() if len(own) == 1 and at[:2] == key[:2]
                ]
                loners = [each for each in loners if requests.places[each]]
                budget -= self.plan_unshared_goals(requests, graph, guides, loners, budget)
                cursor = slots[0] + 1
                continue
            search = self.begin_search(trip, wanted_of(trip))
            graph.guides = guides
            if not leads_away(trip):
                graph.effort = preparation.effort_for(graph, key[0], len(slots))
            served: cython.int = 0
            while served < len(slots) and (not served or search.own_work() < budget):
                if not self.serve(search, requested(requests, slots[served], walls)):
                    break
                requests.places[slots[served]] = 0
                served += 1
            if search.gave_up():
                preparation.begin(key[0])
                budget, cursor = budget - search.work(), slots[served] + 1
                continue
            if served == len(slots) and search.work() > budget:
                self.serve_more(search, key, requests, unseen, left, budget)
            budget -= search.work()
            if served < len(slots):
                return slots[served]
            cursor = slots[served - 1] + 1
        return cursor

    def plan_unshared_goals(
        self,
        requests: pointer[Requests],
        graph: CornerGraph,
        guides: cython.int,
        slots: list,
        budget: cython.longlong,
    ) -> cython.longlong:
        """Serve agents who share no goal, in waves that fit the budget. Returns the work."""
        most, walls = declare(cython.longlong[1]), declare(QueryFilter[1])
        work: cython.longlong = 0
        most[0] = 0
        while slots and work < budget:
            size = min(max((budget - work) // most[0] if most[0] else 0, 2), MAX_WAVE)
            wave, slots = slots[:size], slots[size:]
            work += serve_in_lanes(requests, graph, guides, wave, most)
            for slot in wave:
                if requests.places[slot]:
                    trip = requested(requests, slot, walls)
                    search = self.begin_search(trip, wanted_of(trip))
                    self.serve(search, trip)
                    requests.places[slot] = 0
                    work += search.work()
                    most[0] = max(most[0], 2 * search.work())
        return work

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
            if search.own_work() >= budget or search.gave_up():
                return
            place = requests.places[slot]
            if (
                place
                and route_at(tables, tables.agents + slot, place - 1).wanted == search.goal.point
            ):
                trip = requested(requests, slot, walls)
                if self.group_key(trip) == key and self.serve(search, trip):
                    requests.places[slot] = 0

    def plan_one(self, trip: Trip) -> void:
        """Serve one request, whatever the budget."""
        self.serve(self.begin_search(trip, wanted_of(trip)), trip)

    def find_route(
        self,
        agent: AgentRef,
        footing: pointer[Footing],
        goal: Location,
        walls: pointer[Walls],
        within: float,
    ) -> Any:
        """Return the corners and the end of a way round walls and posts, or None.

        The agent and its footing are copies. The goal has yet to be found on the mesh. A way may
        end `within` a distance of it. If that is negative, the body must fit there.
        """
        own, route, floors = declare(QueryFilter[1]), declare(Route[1]), declare(Floors[1])
        memset(route, 0, cython.sizeof(Route))
        memset(floors, 0, cython.sizeof(Floors))
        route.minds_passing, route.keys = True, footing.layers ^ 1
        if walls.ground.version:
            find_footing(walls, agent, footing)
        select_for(own, walls, agent, footing if walls.ground.version else cython.NULL)
        if is_inside(own, agent.position):
            return None
        trip = new_trip(agent, own, route, cython.NULL)
        asked = goal
        if is_on_mesh(own):
            trip.floors = floors
            goal = find_floor(trip, goal.point, goal.height)
            beside = asked.point + capped(goal.point - asked.point, max(within, 0.0))
            if not stands_for(goal, beside, asked.height, agent):
                return None
        search = self.begin_search(trip, goal)
        if not search.plan(trip):
            if within < 0:
                return None
            search.fall_back(trip)
        end = corner_of(trip, route.count)
        is_level: bint = not trip.floors or abs(end.height - goal.height) <= agent.height
        if route.blocked and not (is_level and length(end.point - asked.point) < within):
            return None
        return [*self.all_corners(trip), as_spot(end)]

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
        search: GroupSearch = EscapeSearch() if leads_away(trip) else GroupSearch()
        search.begin(self.graphs.graph_for(trip, self.minds_posts(trip.agent)), goal)
        return search

    def serve(self, search: GroupSearch, trip: Trip) -> bint:
        """Returns false if the search has given up. The route is then as it was."""
        floors = declare(Floors[1])
        if trip.floors:
            floors[0] = trip.floors[0]
        if not search.plan(trip) and not search.gave_up():
            if self.minds_posts(trip.agent):
                search.allow_posts(self.graphs.graph_for(trip, False))
            search.fall_back(trip)
        trip.route.short_of = pack(search.goal.point - trip.route.end)
        if search.gave_up():
            trip.route[0] = search.before[0]
            if trip.floors:
                trip.floors[0] = floors[0]
        return not search.gave_up()

    def minds_posts(self, agent: AgentRef) -> bint:
        return self.graphs.has_posts and minds_posts(agent)

    def group_key(self, trip: Trip) -> tuple:
        goal = wanted_of(trip)
        return self.graphs.key_of(trip), leads_away(trip), to_python(goal.point), goal.polygon
