"""Finds how far a threat has to go to the places round it, and the loops that it can be led round.

The threat is taken to use the same gaps and links as the one who escapes, and to mind no costs.
"""

from typing import Final

import cython
from cython import bint, cast, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.heap import heap_offer, heap_take
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.vector import cross, dot, length, length2
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.danger import (
    CLOSED,
    MOST_LOOPS,
    OPEN,
    THREAT_NODES,
    Danger,
    Loop,
)
from cython.cimports.steering._navigation.sight import CONES, FAR, View, find_neighbors, look_from
from cython.cimports.steering._spatial.edges import Location
from cython.cimports.steering._spatial.passage import moved_to

from steering._kernel import kernel

# In expansions of a node: a look for nodes, and all that is done at a node besides lines of sight.
LOOK_WORK: Final[int] = 50
NODE_WORK: Final[int] = 6
ENOUGH: Final[int] = 5  # nodes round a place, from which its distance is found
HAIRPIN: Final[float] = 0.5  # cosine; no way round a corner turns more sharply at one node
STRAIGHT_ON: Final[float] = 0.95  # cosine of the widest turn that is none
STEPS_BACK: Final[int] = 7  # nodes; a half turn round the end of a wall has no more
SAME_LOOP: Final[float] = 3.0  # radii between two far sides that are one


@kernel
def place_of(graph: CornerGraph, danger: pointer[Danger], index: cython.int) -> Location:
    return graph.nodes[index].at if index >= 0 else danger.threat


@kernel
def lead_by(graph: CornerGraph, danger: pointer[Danger], index: cython.int, at: Location) -> float:
    """Return the length of the threat's way to a place that a node, or the threat, sees."""
    lead = danger.stages[index].lead if index >= 0 else 0.0
    return lead + length(at.point - place_of(graph, danger, index).point)


@kernel
def offer_lead(
    graph: CornerGraph, danger: pointer[Danger], index: cython.int, source: cython.int, lead: float
) -> void:
    stage = danger.stages + index
    if stage.state == 0 or (stage.state == OPEN and lead < stage.lead):
        heap_offer(graph.heap, index, lead, stage.state == OPEN)
        stage.lead, stage.source, stage.state = lead, source, OPEN


@kernel
def close_nearest(graph: CornerGraph, danger: pointer[Danger]) -> void:
    """Pull the way to the nearest open node straight, as Theta* does, and go on from it."""
    index = heap_take(graph.heap)
    node, stage = graph.nodes + index, danger.stages + index
    while stage.source >= 0:
        earlier = danger.stages[stage.source].source
        lead = lead_by(graph, danger, earlier, node.at)
        if lead > stage.lead * (1 + 1e-9):
            break
        if not graph.sees(place_of(graph, danger, earlier), node.at, danger.radius):
            break
        stage.lead, stage.source = lead, earlier
    stage.state, danger.closed[danger.count] = CLOSED, index
    danger.count += 1
    graph.work += NODE_WORK
    find_neighbors(graph.all, graph.walls, index, graph.radius)
    for cone in range(node.neighbor_count):
        other = node.neighbors[cone]
        offer_lead(
            graph, danger, other, index, lead_by(graph, danger, index, graph.nodes[other].at)
        )
    if node.other_end >= 0 and node.entrance:
        offer_lead(graph, danger, node.other_end, index, stage.lead + node.link_cost)


@kernel
def goes_on(graph: CornerGraph, danger: pointer[Danger], index: cython.int, to: cython.int) -> bint:
    """Return whether the threat's way to a node goes on to another, straight or round it."""
    node = graph.nodes + index
    back = place_of(graph, danger, danger.stages[index].source).point - node.at.point
    onward = graph.nodes[to].at.point - node.at.point
    turn, both = cross(back, onward), sqrt(length2(back) * length2(onward))
    if turn * cross(node.outward, back) <= 0 or turn * cross(onward, node.outward) <= 0:
        return dot(back, onward) < -STRAIGHT_ON * both
    return dot(back, onward) < HAIRPIN * both


@kernel
def girth_of(graph: CornerGraph, danger: pointer[Danger], a: cython.int, b: cython.int) -> float:
    """Follow two ways back to their first corners after they part, and close the loop there."""
    stages = danger.stages
    girth = stages[a].lead + stages[b].lead + length(graph.all.points[a] - graph.all.points[b])
    while stages[a].source != stages[b].source:
        first, second = stages[a].source, stages[b].source
        if second < 0 or (first >= 0 and stages[first].lead > stages[second].lead):
            a = first
        else:
            b = second
    girth += length(graph.all.points[a] - graph.all.points[b])
    return girth - stages[a].lead - stages[b].lead


@kernel
def note_loop(graph: CornerGraph, danger: pointer[Danger], a: cython.int, b: cython.int) -> void:
    """Keep the loop on which the threat's ways to two nodes meet, unless it is known."""
    first, second = graph.nodes + a, graph.nodes + b
    side, lead = second.at.point - first.at.point, danger.stages[a].lead
    share = clamp(0.5 + 0.5 * (danger.stages[b].lead - lead) / (length(side) + TINY), 0, 1)
    point = first.at.point + side * share
    loop: pointer[Loop] = danger.loops
    lead = min(lead + share * length(side), danger.stages[b].lead + (1 - share) * length(side))
    for index in range(danger.loop_count):
        known = danger.loops + index
        if length(known.at.point - point) + abs(known.lead - lead) < SAME_LOOP * graph.radius:
            return
        loop = known if known.girth < loop.girth else loop
    girth = girth_of(graph, danger, a, b)
    is_full: bint = danger.loop_count == MOST_LOOPS
    if (is_full and girth <= loop.girth) or not graph.sees(first.at, second.at, graph.radius):
        return
    if not is_full:
        loop = danger.loops + danger.loop_count
        danger.loop_count += 1
    at = moved_to(graph.walls, first.at, point)
    roomy = moved_to(graph.walls, at, at.point + (first.outward + second.outward) * 0.5)
    loop.at = roomy if graph.sees(at, roomy, graph.radius) else at
    loop.lead, loop.girth, loop.ends[0], loop.ends[1] = lead, girth, a, b


@kernel
def find_meeting(graph: CornerGraph, danger: pointer[Danger], a: cython.int, b: cython.int) -> void:
    """Two shortest ways that meet head on have an obstacle between them.

    A node's neighbour is the nearest in its cone, which may lie past the bend. So this goes back.
    """
    stages = danger.stages
    for _ in range(STEPS_BACK):
        if a < 0 or b < 0 or a == b or stages[a].source == b or stages[b].source == a:
            return
        a_bends, b_bends = goes_on(graph, danger, a, b), goes_on(graph, danger, b, a)
        if a_bends and b_bends:
            note_loop(graph, danger, a, b)
            return
        if b_bends or (not a_bends and stages[a].lead > stages[b].lead):
            a = stages[a].source
        else:
            b = stages[b].source


@kernel
def find_loops(graph: CornerGraph, danger: pointer[Danger]) -> void:
    for place in range(danger.count):
        node = graph.nodes + danger.closed[place]
        for cone in range(node.neighbor_count):
            if danger.stages[node.neighbors[cone]].state == CLOSED:
                find_meeting(graph, danger, danger.closed[place], node.neighbors[cone])


@kernel
def spread_danger(graph: CornerGraph, danger: pointer[Danger]) -> void:
    """Search outward from the threat. The stages must be zero."""
    view = declare(View[1])
    danger.count = danger.loop_count = graph.heap.count = 0
    danger.frontier = 0
    if not danger.walks:
        return
    look_from(graph.all, graph.end_walls, danger.threat, danger.radius, CONES, view)
    graph.work += LOOK_WORK + view.visits // 4
    for cone in range(view.count):
        index = view.neighbors[cone]
        offer_lead(graph, danger, index, -1, lead_by(graph, danger, -1, graph.nodes[index].at))
    while graph.heap.count and danger.count < THREAT_NODES:
        close_nearest(graph, danger)
    danger.frontier = graph.heap.keys[0] if graph.heap.count else 0.0
    find_loops(graph, danger)


@kernel
def lead_at_node(graph: CornerGraph, danger: pointer[Danger], index: cython.int) -> float:
    """Where the threat has no way, or none was found, the straight distance counts."""
    if danger.stages[index].state == CLOSED:
        return danger.stages[index].lead
    return max(danger.frontier, lead_by(graph, danger, -1, graph.nodes[index].at))


@kernel
def lead_at(graph: CornerGraph, danger: pointer[Danger], at: Location) -> float:
    """The same for any place where the body fits."""
    straight, view = lead_by(graph, danger, -1, at), declare(View[1])
    if not danger.walks or graph.sees(danger.threat, at, danger.radius):
        return straight
    enough = cast(cython.int, CONES) if graph.all.exact else ENOUGH
    look_from(graph.all, graph.end_walls, at, graph.own_radius, enough, view)
    graph.work += LOOK_WORK + view.visits // 4
    best: float = FAR
    for cone in range(view.count):
        index = view.neighbors[cone]
        if danger.stages[index].state != CLOSED:
            continue
        best = min(best, lead_by(graph, danger, index, at))
        index = danger.stages[index].source
        lead = lead_by(graph, danger, index, at)
        if index >= 0 and lead < best and graph.sees(graph.nodes[index].at, at, danger.radius):
            best = lead
    beyond = max(danger.frontier, straight)
    return beyond if best == FAR or (danger.frontier > 0 and best > beyond) else best
