"""Answers the agents' requests for routes, within a budget for each tick.

The budget counts steps of the search, not time, and roadmaps depend on nothing but the walls. So
what is cached never changes a result, and a restored world plans exactly as the saved one did.
"""

from bisect import bisect_left, bisect_right
from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import ceil, frexp, ldexp
from cython.cimports.steering._engine.engine import Engine
from cython.cimports.steering._engine.state import AgentRef, data_of
from cython.cimports.steering._engine.vec import Vec, length, length2, slim
from cython.cimports.steering.space._planner import ROUTE_POINTS, ROUTED, Route
from cython.cimports.steering.space._roadmap import Roadmap
from cython.cimports.steering.space._walls import clear, inside, nearest, push_out, sieve_of, slide

BASE_BUDGET = cython.declare(cython.int, 5000)  # expansions of a node
AGENT_BUDGET = cython.declare(cython.int, 2)
LEAST_WORK = cython.declare(cython.int, 60)  # that any request costs
# Steps between 0 and a power of two: bodies within 6% share a roadmap.
SIZES = cython.declare(cython.int, 32)
MAX_ROADMAPS = cython.declare(cython.int, 64)
# Radii by which corners are given extra room, if there is any.
COMFORT = cython.declare(cython.double, 0.5)
CREEP_STARTS = cython.declare(cython.int, 8)
CREEP_STEPS = cython.declare(cython.int, 16)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def size_class(radius: float) -> float:
    exponent = cython.declare(cython.int)
    mantissa = frexp(radius, cython.address(exponent))
    return ldexp(ceil(mantissa * SIZES - 1e-9) / SIZES, exponent) * 0.999


@cython.cfunc
def sees(roadmap: Roadmap, start: Vec, end: Vec) -> cython.bint:
    roadmap.work += 2
    return clear(cython.address(roadmap.sieve), start, end - start, roadmap.radius)


@cython.cfunc
def standing_room(roadmap: Roadmap, goal: Vec, end: cython.pointer[Vec]) -> cython.bint:
    """Find where a body stands that is at the goal, or touches the walls beside it."""
    sieve = cython.address(roadmap.sieve)
    normal = cython.declare(Vec)
    end[0] = goal + push_out(sieve, goal, roadmap.radius)
    fits: cython.bint = (
        nearest(sieve, end[0], roadmap.radius, cython.address(normal)) > 0.99 * roadmap.radius
    )
    return fits and length(end[0] - goal) < 1.5 * roadmap.radius and not inside(sieve, end[0])


@cython.cfunc
def nearest_reachable(roadmap: Roadmap, start: Vec, goal: Vec) -> Vec:
    """Slide toward the goal from the reachable nodes that are nearest to it."""
    roadmap.start_search(start, goal)
    reached = []
    while roadmap.heap.count:
        index = roadmap.expand()
        reached.append((length2(roadmap.points[index] - goal), index))
    reached.sort()
    best = start
    for attempt in range(-1, min(CREEP_STARTS, len(reached))):
        point = (
            start if attempt < 0 else roadmap.points[cython.cast(cython.int, reached[attempt][1])]
        )
        for _ in range(CREEP_STEPS):
            point += slide(
                cython.address(roadmap.sieve), point, goal - point, 1.001 * roadmap.radius
            )
        roadmap.work += 4 * CREEP_STEPS
        if length(point - goal) < length(best - goal) - 1e-3 * roadmap.radius:
            best = point
    return best


@cython.cfunc
def write_corners(
    roadmap: Roadmap, route: cython.pointer[Route], start: Vec, index: cython.int
) -> cython.void:
    """Store the first corners of a way, leaving out those that can be seen past."""
    while index >= 0 and route.count < ROUTE_POINTS:
        node = cython.address(roadmap.nodes[index])
        index = node.parent
        after = roadmap.points[index] if index >= 0 else route.end
        if sees(roadmap, start, after):
            continue
        roomy = node.point + node.outward * (COMFORT * roadmap.radius)
        start = roomy if sees(roadmap, start, roomy) and sees(roadmap, roomy, after) else node.point
        route.points[route.count] = slim(start - route.end)
        route.count += 1
        route.beyond = node.cost if index >= 0 and route.count == ROUTE_POINTS else 0


@cython.cfunc
def connect(roadmap: Roadmap, route: cython.pointer[Route], start: Vec, end: Vec) -> cython.bint:
    """Plan a way to `end`. Agents with the same end carry on one search."""
    route.end = end
    route.count = route.next = 0
    route.beyond = 0
    if sees(roadmap, start, end):
        return True
    if roadmap.source != end:
        roadmap.start_search(end, start)
    entry = roadmap.entry_for(start)
    write_corners(roadmap, route, start, entry)
    return entry >= 0


@cython.cfunc
def plan_group(
    roadmap: Roadmap, goal: Vec, engine: Engine, requests: list, budget: cython.longlong
) -> cython.int:
    """Plan for agents with one goal until the budget is spent. Returns how many were served."""
    end = cython.declare(Vec)
    has_room: cython.bint = standing_room(roadmap, goal, cython.address(end))
    has_substitute: cython.bint = False
    substitute = goal
    roadmap.source = 1e300
    roadmap.work = 0
    served: cython.int = 0
    for slot, address in requests:
        if served and roadmap.work >= budget:
            break
        route = cython.cast(cython.pointer[Route], cython.cast(cython.size_t, address))
        start = engine.state.agents[cython.cast(cython.int, slot)].position
        roadmap.work += LEAST_WORK // 3
        reached: cython.bint = has_room and connect(roadmap, route, start, end)
        if not (reached or (has_substitute and connect(roadmap, route, start, substitute))):
            substitute = nearest_reachable(roadmap, start, goal)
            has_substitute = True
            roadmap.source = 1e300
            if not connect(roadmap, route, start, substitute):
                route.end = start
        route.blocked = not reached and length(route.end - goal) > 1.05 * roadmap.radius
        route.goal = goal
        route.mode = ROUTED
        route.pending = False
        route.age = 0
        route.version = engine.state.walls.version
        served += 1
    return served


class Planner:
    """Holds the roadmaps of one state of the walls."""

    def __init__(self, corners: np.ndarray, edges: np.ndarray) -> None:
        self._corners = corners
        self._layers = int(np.bitwise_or.reduce(edges["layer"]))
        self._bottoms = np.unique(edges["bottom"]).tolist()
        self._tops = np.unique(edges["top"]).tolist()
        self._roadmaps: dict[tuple[Any, ...], Any] = {}

    def plan(self, engine: Engine, rows: np.ndarray, cursor: cython.int, ticks: cython.int) -> int:
        """Serve requests from slot `cursor` on, with some ticks' budget. Returns the new cursor."""
        state = cython.address(engine.state)
        budget: cython.longlong = (
            BASE_BUDGET + AGENT_BUDGET * cython.cast(cython.longlong, state.count)
        ) * ticks
        fields: Any = rows.dtype.fields
        first = cython.cast(cython.size_t, data_of(rows)) + cython.cast(
            cython.size_t, fields["route"][1]
        )
        size: cython.size_t = rows.itemsize
        room = budget // LEAST_WORK
        groups: dict[tuple[Any, ...], list[tuple[int, int]]] = {}
        for step in range(state.slot_count):
            slot = (cursor + step) % state.slot_count
            if state.requests[slot] and room:
                address = first + (state.requests[slot] - 1) * size
                agent = cython.address(state.agents[slot])
                floor = (
                    bisect_left(self._bottoms, agent.elevation + agent.height),
                    bisect_right(self._tops, agent.elevation),
                )
                kind = size_class(agent.radius), agent.mask & self._layers, floor
                groups.setdefault(
                    (kind, cython.cast(cython.pointer[Route], address).wanted), []
                ).append((slot, address))
                room -= 1
        roadmap: Roadmap
        for (kind, goal), requests in groups.items():
            if budget <= 0:
                return int(requests[0][0])
            roadmap = self._roadmaps.get(kind) or self._add_roadmap(engine, kind, requests[0][0])
            served = plan_group(roadmap, goal, engine, requests, budget)
            budget -= roadmap.work
            if served < len(requests):
                return int(requests[served][0])
            cursor = requests[served - 1][0] + 1
        return cursor

    def _add_roadmap(self, engine: Engine, kind: tuple[Any, ...], slot: cython.int) -> Any:
        if len(self._roadmaps) >= MAX_ROADMAPS:
            del self._roadmaps[next(iter(self._roadmaps))]
        roadmap: Roadmap = Roadmap()
        agent: AgentRef = cython.address(engine.state.agents[slot])
        roadmap.sieve = sieve_of(cython.address(engine.state), agent)
        roadmap.radius = kind[0]
        corners = self._corners
        concerned = (corners["layer"] & agent.mask != 0) & (corners["top"] > roadmap.sieve.feet)
        roadmap.place_nodes(corners[concerned & (corners["bottom"] < roadmap.sieve.head)])
        self._roadmaps[kind] = roadmap
        return roadmap
