"""Finds each leaper's next leap. The way to its take-off is a walk like any other."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

import zlib
from typing import Any, Final

import cython
from cython import bint, cast, declare, p_char, pointer, sizeof
from cython.cimports.libc.math import floor, frexp, ldexp, tan
from cython.cimports.libc.string import memcmp, memset
from cython.cimports.steering._math.scalar import ANY_FLOOR, clamp
from cython.cimports.steering._math.vector import length, to_python, y_of
from cython.cimports.steering._navigation.ballistics import Ability, span_between
from cython.cimports.steering._navigation.brinks import Brinks
from cython.cimports.steering._navigation.leap_graph import LeapGraph, Whereabouts
from cython.cimports.steering._navigation.leap_planner import foothold_of, is_flat
from cython.cimports.steering._navigation.leap_search import LeapSearch
from cython.cimports.steering._navigation.ledges import Ledges
from cython.cimports.steering._spatial.edges import Filter
from cython.cimports.steering._storage.agent import AgentRef
from cython.cimports.steering._storage.leapers import (
    FROM_SIDE,
    LEAPS,
    MOVED_BY_CORE,
    NO_PLAN,
    OVER_LINK,
    SHUNNED,
    WALKS,
    Foothold,
    Leap,
    Leaper,
)

from steering._kernel import kernel
from steering._navigation.leap_budget import FIRST_ON_MESH, FIRST_STOPS, Size
from steering._spatial.level import Level
from steering._spatial.terrain import Masks, Terrain

# Steps between 0 and a power of two. Sizes are rounded to the nearest, and the rest down.
SIZE_STEPS: Final[int] = 128
POWER_STEPS: Final[int] = 64
USUAL_SLOPE: Final[float] = 0.7954  # radians; what a character in Godot takes for a floor
STEEPEST: Final[float] = 1.3
SLOWEST: Final[float] = 1e-3  # radii a second; keeps the times of leaps finite
MOST_GRAPHS = 64  # The oldest is dropped, and made again when it is needed.
MOST_SEARCHES = 16  # for each graph
BESIDE_FLOOR: Final[float] = 2.0  # half widths within which a target is on a floor
# Seconds. A target in the air is taken to be jumping until it has been still for so long, and
# counts as being where it took off for at most so long.
HOVERS: Final[float] = 0.5
LONGEST_JUMP: Final[float] = 1.5


@kernel
def stepped(value: float, steps: cython.int, rounding: float) -> float:
    exponent = declare(cython.int[1])
    mantissa = frexp(value, exponent)
    return ldexp(floor(mantissa * steps + rounding) / steps, exponent[0])


@kernel
def find_ability(
    ability: pointer[Ability], agent: AgentRef, leaper: pointer[Leaper], walls: Filter
) -> cython.void:
    physique = cython.address(leaper.physique)
    has_size: bint = physique.tall > 0 and leaper.view == FROM_SIDE
    tall = 2 * agent.radius if is_flat(leaper) else max(agent.height, 1e-3 * agent.radius)
    memset(ability, 0, sizeof(Ability))
    ability.width = stepped(physique.width if has_size else agent.radius, SIZE_STEPS, 0.5)
    ability.tall = stepped(physique.tall if has_size else tall, SIZE_STEPS, 0.5)
    ability.speed = stepped(max(agent.max_speed, SLOWEST * agent.radius), POWER_STEPS, 0)
    ability.jump_height, ability.max_drop = leaper.jump_height, leaper.max_drop
    ability.gravity, ability.view, ability.upright = leaper.gravity, leaper.view, physique.upright
    ability.platforms = physique.platforms if physique.gravity > 0 else agent.mask
    if leaper.view == FROM_SIDE:
        ability.steepest = tan(clamp(physique.slope or USUAL_SLOPE, 0, STEEPEST))
        ability.mask = agent.mask * (physique.mover == MOVED_BY_CORE)
        ability.navigation_layers = physique.navigation_layers if physique.gravity > 0 else -1
        if physique.upright:  # not quite at a round number, where the edges of tiles lie
            ability.depth = (
                floor(y_of(agent.position) / ability.width + 0.5) + 0.01
            ) * ability.width
    else:
        ability.mask, ability.navigation_map = agent.mask, walls.navigation_map
        ability.navigation_layers = walls.navigation_layers


@kernel
def is_off_ground(graph: LeapGraph, leaper: pointer[Leaper], goal: pointer[Whereabouts]) -> bint:
    aside = length(leaper.asked.point - goal.at.point)
    above = 0.0 if leaper.asked.height == ANY_FLOOR else leaper.asked.height - goal.at.height
    is_beside: bint = aside > max(BESIDE_FLOOR * graph.ability.width, leaper.range)
    return is_beside or above > max(graph.ability.tall, leaper.reach, leaper.range)


def may_be_jumping(leaper: pointer[Leaper]) -> bint:
    """Return whether the target has been on the ground a moment ago."""
    return 0 < leaper.goal_age < LONGEST_JUMP


class LeapPlanner:
    def __init__(self) -> None:
        self.graphs, self.earlier = {}, {}

    def prepare(self, level: Level, regions: Any) -> None:
        """Use the level as it is now."""
        terrain, versions = Terrain(level, self.terrain), (regions.version, regions.link_version)
        if self.terrain is None or terrain.parts != self.terrain.parts:
            self.terrain = terrain
        elif versions == self.versions:
            return
        self.regions, self.versions, self.last, self.located_in = regions, versions, None, None
        self.earlier, self.graphs = self.graphs or self.earlier, {}

    def graph_for(self, agent: AgentRef, leaper: pointer[Leaper], walls: Filter) -> LeapGraph:
        ability = declare(Ability[1])
        find_ability(ability, agent, leaper, walls)
        if self.last is None or memcmp(ability, self.last.ability, sizeof(Ability)):
            key: bytes = cast(p_char, ability)[: sizeof(Ability)]
            if key not in self.graphs:
                if len(self.graphs) == MOST_GRAPHS:
                    del self.graphs[next(iter(self.graphs))]
                self.graphs[key] = self.new_graph(ability, walls, self.earlier.pop(key, None))
                cast(LeapGraph, self.graphs[key]).name = f"{zlib.crc32(key):x}"
            self.last = self.graphs[key]
        return self.last

    def new_graph(self, ability: pointer[Ability], walls: Filter, earlier: Any) -> LeapGraph:
        if ability.view != FROM_SIDE:
            brinks: Brinks = Brinks()
            brinks.build(ability, walls, self.terrain, cast(Brinks, earlier))
            return brinks
        masks = Masks(ability.mask, ability.platforms)
        edges = self.terrain.profile(masks, ability.depth if ability.upright else None)
        layers: cython.int = ability.navigation_layers
        links = [
            (number, link)
            for number, link in sorted(self.regions.links.items())
            if link.enabled and link.navigation_layers & layers
        ]
        ledges: Ledges = Ledges()
        ledges.build(ability, edges, links, cast(Ledges, earlier))
        return ledges

    def search_for(
        self, graph: LeapGraph, leaper: pointer[Leaper], goal: pointer[Whereabouts]
    ) -> LeapSearch:
        nearest: cython.int = goal.first
        for stop in range(goal.first, goal.end):
            best = span_between(goal.at, graph.stops[nearest].at)
            nearest = stop if span_between(goal.at, graph.stops[stop].at) < best else nearest
        shunned = [
            (to_python(leaper.shunned[index].point), leaper.shunned[index].height)
            for index in range(min(leaper.shun_count, SHUNNED))
        ]
        key = (nearest, *shunned)
        search: LeapSearch = graph.trees.get(key)
        if search is None:
            if len(graph.trees) == MOST_SEARCHES:
                del graph.trees[next(iter(graph.trees))]
            search = graph.trees[key] = LeapSearch()
            search.begin(graph, nearest, shunned)
            at = graph.stops[nearest].at  # A change of the level gives the stop another index.
            search.name = f"{graph.name} {to_python(at.point)} {at.height} {shunned}"
        return search

    def start_of(
        self, graph: LeapGraph, agent: AgentRef, leaper: pointer[Leaper], walls: Filter
    ) -> Whereabouts:
        if leaper.view == FROM_SIDE:
            return graph.locate(walls, foothold_of(agent, leaper))
        return cast(Brinks, graph).place_of(walls.here)

    def ground_of(self, graph: LeapGraph, walls: Filter, target: Foothold) -> Whereabouts:
        is_known: bint = graph is self.located_in and target.height != ANY_FLOOR
        if not (is_known and span_between(target, self.located) == 0):
            self.located_in, self.located = graph, target
            self.location = graph.locate(walls, target)
        return self.location

    def serve(self, agent: AgentRef, leaper: pointer[Leaper], walls: Filter, budget: Any) -> bint:
        """Plan for one agent. Returns false if the budget does not reach. None is no limit."""
        graph: LeapGraph = self.graph_for(agent, leaper, walls)
        start, goal = declare(Whereabouts[1]), declare(Whereabouts[1])
        start[0] = self.start_of(graph, agent, leaper, walls)
        leaper.asked = leaper.asked if leaper.asks_again and budget is not None else leaper.wanted
        target = leaper.asked
        if leaper.view == FROM_SIDE and target.height == ANY_FLOOR:
            target.height = start.at.height
        goal[0] = self.ground_of(graph, walls, target)
        is_off: bint = is_off_ground(graph, leaper, goal)
        is_aloft: bint = is_off and leaper.still < HOVERS
        if is_aloft and may_be_jumping(leaper):
            goal[0] = graph.locate(walls, leaper.goal)
        has_ground: bint = start.first != start.end and goal.first != goal.end
        search: LeapSearch = None
        if has_ground and not graph.walks_straight(walls, start, goal):
            search = self.search_for(graph, leaper, goal)
            leaper.asks_again = budget is not None and not is_paid(graph, search, start, budget)
            if leaper.asks_again:
                return False
        before, take_off = leaper.plan, leaper.leap.start.point
        leaper.aloft, leaper.goal_age = is_aloft, leaper.goal_age if is_aloft else 1e-6
        leaper.goal = leaper.end = goal.at
        leaper.low, leaper.high, leaper.age = goal.low, goal.high, 0
        leaper.plan, leaper.pending, leaper.asks_again = WALKS, False, False
        leaper.blocked = has_ground and is_off and not is_aloft and leaper.view == FROM_SIDE
        if not has_ground:
            leaper.low, leaper.high = -1e20, 1e20
            leaper.end = Foothold(target.point, start.at.height)
        elif search is not None:
            follow_way(graph, search, leaper, walls, search.entry_for(graph, start))
        is_same: bint = leaper.plan == WALKS or leaper.leap.start.point == take_off
        leaper.is_news |= before != leaper.plan or not is_same
        return True

    def can_reach(self, agent: AgentRef, asking: pointer[Leaper], walls: Filter) -> bint:
        """Return whether there is a way to what a copy of the agent's leaper wants."""
        graph: LeapGraph = self.graph_for(agent, asking, walls)
        goal = declare(Whereabouts[1])
        asking.still, asking.range, asking.shun_count = HOVERS, 0, 0
        self.serve(agent, asking, walls, None)
        goal.at = asking.goal
        is_on_foot: bint = asking.view != FROM_SIDE and asking.plan != LEAPS  # and that has failed
        return not (asking.blocked or is_on_foot or is_off_ground(graph, asking, goal))

    def leaps_ahead(self, agent: AgentRef, leaper: pointer[Leaper], walls: Filter) -> list:
        """Return the bytes of each leap that is left on an agent's way."""
        if leaper.plan == NO_PLAN or leaper.plan == WALKS:
            return []
        graph: LeapGraph = self.graph_for(agent, leaper, walls)
        leap, goal, start = declare(Leap[1]), declare(Whereabouts[1]), declare(Whereabouts[1])
        leap[0], goal[0] = leaper.leap, graph.locate(walls, leaper.goal)
        leaps = [cast(p_char, leap)[: sizeof(Leap)]]
        leap.end.height += leap.above
        start[0] = graph.locate(walls, leap.end)
        if start.first == start.end or goal.first == goal.end or start.floor == goal.floor:
            return leaps
        search: LeapSearch = self.search_for(graph, leaper, goal)
        stop: cython.int = search.ways[search.entry_for(graph, start)].take_off
        while stop >= 0 and is_taken(graph, search, stop, leap):
            leaps.append(cast(p_char, leap)[: sizeof(Leap)])
            stop = search.ways[search.ways[stop].prospect.onward].take_off
        return leaps


@cython.cfunc
def is_paid(graph: LeapGraph, search: LeapSearch, start: pointer[Whereabouts], budget: Any) -> bint:
    """Go on with a search as far as the budget allows. Returns whether that is far enough."""
    size = Size(graph.count, FIRST_STOPS if graph.ability.view == FROM_SIDE else FIRST_ON_MESH)
    limit: cython.longlong = budget.limit(graph.name, size, search.name)
    work = search.work_for(graph, start, limit)
    budget.pay(graph.name, size, search.name, min(work, limit))
    return work <= limit


@cython.cfunc
def is_taken(graph: LeapGraph, search: LeapSearch, stop: cython.int, leap: pointer[Leap]) -> bint:
    """Fill in the leap from a stop. For a goal out of reach, none is taken that has no way back."""
    way = search.ways + stop
    graph.leap_of(way.prospect.hop, way.prospect.onward, leap)
    is_deep: bint = leap.start.height - leap.end.height > graph.ability.jump_height
    return way.root == search.goal or not is_deep or leap.kind == OVER_LINK


@cython.cfunc
def follow_way(
    graph: LeapGraph, search: LeapSearch, leaper: pointer[Leaper], walls: Filter, entry: cython.int
) -> cython.void:
    way = search.ways + entry
    end: cython.int = way.root
    if way.take_off >= 0:
        leaper.plan, leaper.beyond = LEAPS, search.ways[way.take_off].length
        if not is_taken(graph, search, way.take_off, cython.address(leaper.leap)):
            leaper.plan, end = WALKS, way.take_off
    if way.root != search.goal:
        place = graph.locate(walls, graph.stops[end].at)
        leaper.end, leaper.low, leaper.high = place.at, place.low, place.high
        leaper.blocked = span_between(place.at, leaper.goal) > leaper.range
