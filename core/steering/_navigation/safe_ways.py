"""Finds the ways on which an agent is at each point well before a threat can be."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.heap import heap_offer, heap_take
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import (
    Vec,
    length,
    length2,
    unit,
)
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.danger import (
    CLOSED,
    OPEN,
    lead_at,
    lead_at_node,
)
from cython.cimports.steering._navigation.link_ends import gate_cost
from cython.cimports.steering._navigation.route import (
    ROUTE_POINTS,
    Trip,
    start_route,
)
from cython.cimports.steering._navigation.safe_ways import RUN_NODES, Run, Stop
from cython.cimports.steering._navigation.search import add_corner
from cython.cimports.steering._navigation.sight import find_neighbors
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._storage.agent import pace

from steering._kernel import kernel

NODE_WORK: Final[int] = 4  # in expansions of a node of an ordinary search


@kernel
def stop_at_node(graph: CornerGraph, run: pointer[Run], index: cython.int) -> Stop:
    if index < 0:
        return run.start
    lead = lead_at_node(graph, run.danger, index)
    return Stop(graph.nodes[index].at, lead, run.danger.stages[index].run, index)


@kernel
def run_to(run: pointer[Run], start: Stop, point: Vec) -> float:
    """Return the length of the way by a stop. What a turn at the start loses counts too."""
    agent, leg = run.agent, point - start.at.point
    if start.run > 0:
        return start.run + length(leg)
    change2 = length2(unit(leg) * pace(agent) - agent.velocity) - pace(agent) ** 2
    return length(leg) + max(0.0, change2) * agent.mass / (2 * agent.max_force + TINY)


@kernel
def is_safe(graph: CornerGraph, run: pointer[Run], start: Stop, end: Stop) -> bint:
    """Test a straight leg. A lead changes no faster than one walks, so a large one lets it leap."""
    if end.lead - run.share * end.run < run.need:
        return False
    leg, radius = end.at.point - start.at.point, graph.radius
    size, along, lead = length(leg), 0.0, start.lead
    before = end.run - size
    while True:
        spare = lead - run.share * (before + along) - run.need
        along += max(spare / (1 + run.share), radius, 0.15 * along)
        if along >= size:
            return True
        point = start.at.point + leg * (along / size)
        lead = max(end.lead - (size - along), length(point - run.danger.threat.point))
        least = run.need + run.share * (before + along)
        if lead < least:
            lead = lead_at(graph, run.danger, moved_to(graph.walls, start.at, point))
            if lead < least:
                return False


@kernel
def cut_short(graph: CornerGraph, run: pointer[Run], end: Stop) -> Stop:
    """Leave out the last nodes of the way to a stop, while it stays free and safe."""
    while end.node >= 0 and not run.danger.stages[end.node].by_link:
        start = stop_at_node(graph, run, run.danger.stages[end.node].before)
        cut = Stop(end.at, end.lead, run_to(run, start, end.at.point), start.node)
        if not (graph.sees(start.at, end.at, graph.own_radius) and is_safe(graph, run, start, cut)):
            break
        end = cut
    return end


@kernel
def offer_run(
    graph: CornerGraph,
    run: pointer[Run],
    index: cython.int,
    start: Stop,
    by_link: bint,
) -> void:
    stage, end = run.danger.stages + index, stop_at_node(graph, run, index)
    end.run = run_to(run, start, end.at.point)
    if by_link:
        end.run = start.run + graph.nodes[start.node].link_cost
    is_open: bint = stage.run_state == run.base + OPEN
    if stage.run_state == run.base + CLOSED or (is_open and end.run >= stage.run):
        return
    if end.lead - run.share * end.run >= run.need if by_link else is_safe(graph, run, start, end):
        heap_offer(graph.heap, index, end.run, is_open)
        stage.run, stage.before, stage.by_link = end.run, start.node, by_link
        stage.run_state = run.base + OPEN


@kernel
def spread_safely(graph: CornerGraph, run: pointer[Run]) -> void:
    """Find the shortest safe way to each node near the agent. The graph has looked round it."""
    graph.heap.count = run.count = 0
    for cone in range(graph.view.count):
        offer_run(graph, run, graph.view.neighbors[cone], run.start, False)
    while graph.heap.count and run.count < RUN_NODES:
        index = heap_take(graph.heap)
        node, stage = graph.nodes + index, run.danger.stages + index
        here = stop_at_node(graph, run, index)
        if not stage.by_link:
            here.node = stage.before
            here = cut_short(graph, run, here)
            stage.run, stage.before, here.node = here.run, here.node, index
        stage.run_state, run.closed[run.count] = run.base + CLOSED, index
        run.count += 1
        graph.work += NODE_WORK
        find_neighbors(graph.all, graph.walls, index, graph.radius)
        for cone in range(node.neighbor_count):
            offer_run(graph, run, node.neighbors[cone], here, False)
        if node.other_end >= 0 and node.entrance and gate_cost(graph.walls, node.entrance) >= 0:
            offer_run(graph, run, node.other_end, here, True)


@kernel
def write_way(graph: CornerGraph, trip: Trip, run: pointer[Run]) -> void:
    """Store the first corners of the best way, up to a link."""
    route, stages, start = trip.route, run.danger.stages, run.start.at
    count: cython.int = 0
    index: cython.int = run.best.node
    while index >= 0:  # the list of closed nodes is done with
        run.closed[count], index = index, stages[index].before
        count += 1
    start_route(trip, run.best.at)
    while count > 0:
        count -= 1
        node = graph.nodes + run.closed[count]
        after = graph.nodes[run.closed[count - 1]].at if count else run.best.at
        after = run.bend if run.has_bend and not count else after
        by_link: bint = count > 0 and stages[run.closed[count - 1]].by_link
        roomy = moved_to(graph.walls, node.at, node.at.point + node.outward)
        fits = graph.sees(start, roomy, graph.own_radius) and graph.sees(roomy, after, graph.radius)
        start = roomy if fits else node.at
        add_corner(trip, start)
        if by_link or (route.count == ROUTE_POINTS and (count or run.has_bend)):
            route.beyond = max(run.best.run - stages[run.closed[count]].run, 1e-6)
            if by_link:
                trip.floors.entrance = node.entrance
            return
    if run.has_bend:
        add_corner(trip, run.bend)
