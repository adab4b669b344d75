"""Plans routes away from a threat.

A way is safe if the agent is at each point of it well before the threat can be. Of the places at
the end of a safe way, it prefers open country, then the far side of a loop, and last the place to
which the threat has farthest to go. On a loop the far side moves on as the threat comes, so a
faster agent keeps its lead for ever.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
import numpy as np
from cython import bint, cast, declare, pointer, sizeof, void
from cython.cimports.steering._math.heap import heap_offer, heap_take
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import HALF_TURN, TINY, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    OneVec,
    Vec,
    across,
    length,
    length2,
    rotated,
    rotation,
    unit,
)
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.danger import (
    CLOSED,
    OPEN,
    Danger,
    Stage,
    lead_at,
    lead_at_node,
    spread_danger,
)
from cython.cimports.steering._navigation.refuge import RUN_NODES, FugitiveRow, Threat
from cython.cimports.steering._navigation.route import (
    NO_ROUTE,
    ROUTE_POINTS,
    ROUTED,
    Trip,
    start_route,
)
from cython.cimports.steering._navigation.search import LEAST_WORK, GroupSearch, add_corner
from cython.cimports.steering._navigation.sight import find_neighbors
from cython.cimports.steering._spatial.edges import Location, QueryFilter, leave_out_borders
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import copy_at
from cython.cimports.steering._spatial.walls import SNUG, is_clear, nearest_wall, sweep
from cython.cimports.steering._storage.agent import AgentRef, pace

from steering._kernel import kernel

# The threat's speed as a share of the agent's. One that stands may set off. And against a faster
# one, a way is as safe as any if it is nearer to the agent than to the threat.
SLOWEST_THREAT: Final[float] = 0.5
FASTEST_THREAT: Final[float] = 0.95
CAUTION: Final[float] = 1.1  # times that share, while there is a choice; bends cost time
# The lead to keep, beyond touching: radii, and seconds of the threat's run. The least, in radii.
ROOM: Final[float] = 2.0
ROOM_TIME: Final[float] = 0.25
LEAST_ROOM: Final[float] = 0.5
KEEPS: Final[float] = 0.7  # share of its present lead that an agent keeps, if that is less
# Times the lead to keep: the girth from which a loop is of any use, and from which it is safe.
SMALL_LOOP: Final[float] = 2.0
GOOD_LOOP: Final[float] = 8.0
# How far a probe goes: seconds at top speed, and radii at least. Then, times that, what must be
# free for open country, and what a good loop is worth.
PROBE_TIME: Final[float] = 20.0
PROBE_RADII: Final[float] = 100.0
OPEN_COUNTRY: Final[float] = 20.0
LOOP_WORTH: Final[float] = 4.0
PROBES: Final[int] = 12  # round the agent
NODE_PROBES: Final[int] = 5  # round each node that it can get to, if no good loop is in reach
OFF_WALL: Final[float] = 0.4  # radii from a wall at which a probe ends
EFFORT: Final[float] = 0.1  # lead that each length of way must gain
LOYALTY: Final[float] = 0.15  # share of its lead by which the last refuge is preferred
# An agent at rest stays, for a refuge within so many radii and this share of its lead.
CONTENT_RADII: Final[float] = 2.0
CONTENT: Final[float] = 0.1

# A place on a safe way. It comes after a node, or for -1 after the start.
Stop = cython.struct(at=Location, lead=cython.double, run=cython.double, node=cython.int)
# One agent's search. The best way so far leads to `best`, by `bend` if it `has_bend`.
Run = cython.struct(
    agent=AgentRef,
    danger=pointer[Danger],
    base=cython.int,  # of the stages' `run_state`
    start=Stop,
    share=cython.double,
    need=cython.double,
    room=cython.double,
    reach=cython.double,
    loop_worth=cython.double,
    last=Vec,
    has_last=bint,
    count=cython.int,
    closed=cython.int[200],  # RUN_NODES
    score=cython.double,
    best=Stop,
    bend=Location,
    has_bend=bint,
)


@kernel
def stop_at_node(graph: CornerGraph, run: pointer[Run], index: cython.int) -> Stop:  # type: ignore[valid-type]
    if index < 0:
        return run.start
    lead = lead_at_node(graph, run.danger, index)
    return Stop(graph.nodes[index].at, lead, run.danger.stages[index].run, index)


@kernel
def run_to(run: pointer[Run], start: Stop, point: Vec) -> float:  # type: ignore[valid-type]
    """Return the length of the way by a stop. What a turn at the start loses counts too."""
    agent, leg = run.agent, point - start.at.point
    if start.run > 0:
        return start.run + length(leg)
    change2 = length2(unit(leg) * pace(agent) - agent.velocity) - pace(agent) ** 2
    return length(leg) + max(0.0, change2) * agent.mass / (2 * agent.max_force + TINY)


@kernel
def is_safe(graph: CornerGraph, run: pointer[Run], start: Stop, end: Stop) -> bint:  # type: ignore[valid-type]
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
def cut_short(graph: CornerGraph, run: pointer[Run], end: Stop) -> Stop:  # type: ignore[valid-type]
    """Leave out the last nodes of the way to a stop, while it stays free and safe."""
    while end.node >= 0 and not run.danger.stages[end.node].by_link:
        start = stop_at_node(graph, run, run.danger.stages[end.node].before)
        cut = Stop(end.at, end.lead, run_to(run, start, end.at.point), start.node)
        if not (graph.sees(start.at, end.at, graph.own_radius) and is_safe(graph, run, start, cut)):
            break
        end = cut
    return end


@kernel
def score_of(run: pointer[Run], end: Stop, worth: float) -> float:  # type: ignore[valid-type]
    is_last: bint = run.has_last and length(end.at.point - run.last) < run.room + LOYALTY * end.run
    return worth + end.lead * (1 + LOYALTY * is_last) - EFFORT * end.run


@kernel
def consider(run: pointer[Run], end: Stop, worth: float) -> void:  # type: ignore[valid-type]
    score = score_of(run, end, worth)
    if score > run.score:
        run.score, run.best, run.has_bend = score, end, False


@kernel
def offer_run(
    graph: CornerGraph,
    run: pointer[Run],
    index: cython.int,
    start: Stop,  # type: ignore[valid-type]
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
        graph.work += 1
        find_neighbors(graph.all, graph.walls, index, graph.radius)
        for cone in range(node.neighbor_count):
            offer_run(graph, run, node.neighbors[cone], here, False)
        if node.other_end >= 0 and node.entrance:
            offer_run(graph, run, node.other_end, here, True)


@kernel
def try_leg(graph: CornerGraph, run: pointer[Run], start: Stop, end: Stop, worth: float) -> void:  # type: ignore[valid-type]
    """Consider a place that a stop sees."""
    end.run, end.node = run_to(run, start, end.at.point), start.node
    if score_of(run, end, worth) > run.score and is_safe(graph, run, start, end):
        consider(run, cut_short(graph, run, end), worth)


@kernel
def try_loops(graph: CornerGraph, run: pointer[Run]) -> void:
    for index in range(run.danger.loop_count):
        loop = run.danger.loops + index
        size = clamp((loop.girth / run.room - SMALL_LOOP) / (GOOD_LOOP - SMALL_LOOP), 0, 1)
        worth = run.loop_worth * size * size
        end = Stop(loop.at, loop.lead, 0, -1)
        if graph.sees(run.start.at, loop.at, graph.own_radius):
            try_leg(graph, run, run.start, end, worth)
        for side in range(2):
            if run.danger.stages[loop.ends[side]].run_state == run.base + CLOSED:
                try_leg(graph, run, stop_at_node(graph, run, loop.ends[side]), end, worth)


@kernel
def probe_end(graph: CornerGraph, start: Location, move: Vec, normal: pointer[Vec]) -> Location:
    """Return where a body stops, a little off the wall. The normal is zero if it meets none."""
    walls = declare(QueryFilter[1])
    copy_at(walls, graph.end_walls, start, graph.radius)
    hit = sweep(walls, start.point, move, graph.own_radius)
    graph.work += 3
    normal[0] = hit.normal
    share = max(0.0, hit.share - OFF_WALL * graph.radius / length(move)) if hit.edge else 1.0
    return moved_to(walls, start, start.point + move * share)


@kernel
def probe_from(graph: CornerGraph, run: pointer[Run], start: Stop, way: Vec) -> void:  # type: ignore[valid-type]
    """The graph has no nodes where a street ends. Go straight, and then along the wall."""
    normal, walls = declare(OneVec), declare(QueryFilter[1])
    bend = probe_end(graph, start.at, way * run.reach, normal)
    along, worth, end = unit(across(way, normal[0])), 0.0, bend
    if normal[0] == ZERO:
        copy_at(walls, graph.end_walls, bend, graph.radius)
        is_open = is_clear(walls, bend.point, way * (OPEN_COUNTRY * run.reach), graph.own_radius)
        worth = 2 * LOOP_WORTH * run.reach * is_open
    elif along != ZERO:
        end = probe_end(graph, bend, along * run.reach, normal)
    first, second = length(bend.point - start.at.point), length(end.point - bend.point)
    if worth + (start.lead + first + second) * (1 + LOYALTY) <= run.score:
        return
    middle = Stop(
        bend, lead_at(graph, run.danger, bend), run_to(run, start, bend.point), start.node
    )
    try_leg(graph, run, start, middle, worth)
    if second == 0 or (middle.lead + second) * (1 + LOYALTY) <= run.score:
        return
    last = Stop(end, lead_at(graph, run.danger, end), middle.run + second, start.node)
    if graph.sees(start.at, end, graph.own_radius):
        try_leg(graph, run, start, last, 0)
    is_better: bint = score_of(run, last, 0) > run.score
    if is_better and is_safe(graph, run, start, middle) and is_safe(graph, run, middle, last):
        consider(run, last, 0)
        run.bend, run.has_bend = bend, True


@kernel
def probe_round(graph: CornerGraph, run: pointer[Run], start: Stop, count: cython.int) -> void:  # type: ignore[valid-type]
    away = unit(start.at.point - run.danger.threat.point)
    away = away if away != ZERO else run.agent.facing
    for index in range(count):
        probe_from(graph, run, start, rotated(away, rotation(2 * HALF_TURN * index / count)))


@kernel
def find_refuge(graph: CornerGraph, run: pointer[Run], threat: Threat) -> void:
    """Leave the best way in `run`. For a loop it dares more, if none is within easy reach."""
    agent, share = run.agent, threat.speed / (pace(run.agent) + TINY)
    good = 0.5 * LOOP_WORTH * run.reach
    run.loop_worth = LOOP_WORTH * run.reach if share * FASTEST_THREAT <= 1 else 0.0
    run.score, run.best, run.has_bend = run.start.lead, run.start, False
    run.share = clamp(CAUTION * share, SLOWEST_THREAT, FASTEST_THREAT)
    run.need = min(run.room, KEEPS * run.start.lead)
    spread_safely(graph, run)
    try_loops(graph, run)
    probe_round(graph, run, run.start, PROBES)
    if run.score >= good:
        return
    if run.danger.loop_count and run.loop_worth > 0:
        careful_share, careful_need = run.share, run.need
        run.share = clamp(share, SLOWEST_THREAT, FASTEST_THREAT)
        run.need = min(run.need, threat.touch + LEAST_ROOM * agent.radius)
        run.base += CLOSED
        run.score, run.best, run.has_bend = run.start.lead, run.start, False
        spread_safely(graph, run)
        try_loops(graph, run)
        if run.score >= good:
            return
        run.share, run.need = careful_share, careful_need
        probe_round(graph, run, run.start, PROBES)
    for place in range(run.count):
        here = stop_at_node(graph, run, run.closed[place])
        consider(run, here, 0)
        probe_round(graph, run, here, NODE_PROBES)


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


class EscapeSearch(GroupSearch):
    """The goal is a threat. Those who escape from the same one share what is known of it."""

    def begin(self, graph: CornerGraph, goal: Location) -> void:
        GroupSearch.begin(self, graph, goal)
        walls, shapes = declare(QueryFilter[1]), declare(QueryFilter[1])
        copy_at(walls, graph.end_walls, goal, graph.radius)
        leave_out_borders(shapes, walls)
        self.stages = np.zeros(graph.all.count * sizeof(Stage), np.uint8)
        self.danger.stages, self.danger.threat = cast(pointer[Stage], data_of(self.stages)), goal
        self.danger.radius = SNUG * max(
            0.0, nearest_wall(shapes, goal.point, graph.radius).distance
        )

    def plan(self, trip: Trip) -> bint:
        agent, route = trip.agent, trip.route
        threat, run = cast(pointer[FugitiveRow], trip.row).threat, declare(Run[1])
        self.graph.own_radius = SNUG * min(agent.radius, self.graph.radius)
        if not self.runs:
            self.danger.walks = not threat.flies
            spread_danger(self.graph, self.danger)
            self.graph.pulling = self.graph.work
        self.graph.work += LEAST_WORK
        run.agent, run.danger, run.base = agent, self.danger, 2 * CLOSED * self.runs
        self.runs += 1
        run.start = Stop(trip.walls.here, lead_at(self.graph, self.danger, trip.walls.here), 0, -1)
        run.room = threat.touch + ROOM * agent.radius + ROOM_TIME * min(threat.speed, pace(agent))
        run.reach = max(PROBE_TIME * pace(agent), PROBE_RADII * agent.radius)
        run.last, run.has_last = route.end, route.mode != NO_ROUTE
        self.graph.look_round(trip.walls.here)
        find_refuge(self.graph, run, threat)
        rests: bint = length(agent.velocity) < CONTENT * pace(agent)
        if rests and run.best.run < CONTENT_RADII * agent.radius + CONTENT * run.start.lead:
            run.best, run.has_bend = run.start, False
        write_way(self.graph, trip, run)
        route.mode, route.version, route.age = ROUTED, trip.walls.walls.version, 0
        route.pending = route.jammed = route.blocked = route.through_posts = False
        return True
