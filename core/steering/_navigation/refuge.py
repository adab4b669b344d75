"""Plans routes away from a threat.

Of the places at the end of a safe way, it prefers open country, then the far side of a loop, and
last the place to which the threat has farthest to go. On a loop the far side moves on as the threat
comes, so a faster agent keeps its lead for ever. In a large room it can also circle.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
import numpy as np
from cython import bint, cast, declare, pointer, sizeof, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import HALF_TURN, TINY, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    OneVec,
    Vec,
    across,
    angle_from,
    cross,
    length,
    rotated,
    rotation,
    unit,
)
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.danger import (
    CLOSED,
    Stage,
    lead_at,
    spread_danger,
)
from cython.cimports.steering._navigation.refuge import FugitiveRow, Threat
from cython.cimports.steering._navigation.route import (
    NO_ROUTE,
    ROUTED,
    Trip,
)
from cython.cimports.steering._navigation.safe_ways import (
    Run,
    Stop,
    cut_short,
    is_safe,
    run_to,
    spread_safely,
    stop_at_node,
    write_way,
)
from cython.cimports.steering._navigation.search import LEAST_WORK, GroupSearch
from cython.cimports.steering._spatial.edges import (
    Location,
    QueryFilter,
    is_on_mesh,
    leave_out_borders,
)
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import copy_at
from cython.cimports.steering._spatial.walls import SNUG, is_clear, nearest_wall, sweep
from cython.cimports.steering._storage.agent import pace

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
PROBED_NODES: Final[int] = 20  # the nearest, and as many more that are spread over the rest
PROBE_WORK: Final[int] = 16  # in expansions of a node
OFF_WALL: Final[float] = 0.4  # radii from a wall at which a probe ends
WIDEST_CIRCLE: Final[float] = 24.0  # radii; it is wide enough to run round against any slower one
# Times the lead to keep: its least radius, and the least distance that it keeps a chaser at.
LEAST_CIRCLE: Final[float] = 1.25
LEAST_GAP: Final[float] = 0.5
CLIMBS: Final[int] = 24  # steps toward its centre
# Radians: how far along it the agent aims, and by how much the threat must get ahead to turn it.
CIRCLE_AHEAD: Final[float] = 0.9
KEEPS_TURNING: Final[float] = 0.4
# With the threat within this share of the radius from the centre, no side is far, so it runs.
# It keeps its direction if it has this share of its top speed.
MIDDLE: Final[float] = 0.35
RUNNING: Final[float] = 0.4
EFFORT: Final[float] = 0.1  # lead that each length of way must gain
LOYALTY: Final[float] = 0.15  # share of its lead by which the last refuge is preferred
# An agent at rest stays, for a refuge within so many radii and this share of its lead.
CONTENT_RADII: Final[float] = 2.0
CONTENT: Final[float] = 0.1


@kernel
def score_of(run: pointer[Run], end: Stop, worth: float) -> float:
    is_last: bint = run.has_last and length(end.at.point - run.last) < run.room + LOYALTY * end.run
    return worth + end.lead * (1 + LOYALTY * is_last) - EFFORT * end.run


@kernel
def consider(run: pointer[Run], end: Stop, worth: float) -> void:
    score = score_of(run, end, worth)
    if score > run.score:
        run.score, run.best, run.has_bend = score, end, False


@kernel
def try_leg(graph: CornerGraph, run: pointer[Run], start: Stop, end: Stop, worth: float) -> void:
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
    graph.work += PROBE_WORK
    normal[0] = hit.normal
    share = max(0.0, hit.share - OFF_WALL * graph.radius / length(move)) if hit.edge else 1.0
    return moved_to(walls, start, start.point + move * share)


@kernel
def probe_from(graph: CornerGraph, run: pointer[Run], start: Stop, way: Vec) -> void:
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
def probe_round(graph: CornerGraph, run: pointer[Run], start: Stop, count: cython.int) -> void:
    away = unit(start.at.point - run.danger.threat.point)
    away = away if away != ZERO else run.agent.facing
    for index in range(count):
        probe_from(graph, run, start, rotated(away, rotation(2 * HALF_TURN * index / count)))


@kernel
def widest_circle(graph: CornerGraph, at: Location, radius: pointer[cython.double]) -> Location:
    """Climb away from the walls near a place. Returns the centre of the largest free circle."""
    walls, limit, pull = declare(QueryFilter[1]), WIDEST_CIRCLE * graph.radius, 0.9
    copy_at(walls, graph.end_walls, at, graph.radius)
    wall = nearest_wall(walls, at.point, limit)
    for _ in range(CLIMBS):
        step = wall.normal * (pull * max(0.0, wall.distance - graph.radius * is_on_mesh(walls)))
        higher = moved_to(walls, at, at.point + step)
        copy_at(walls, graph.end_walls, higher, graph.radius)
        beyond = nearest_wall(walls, higher.point, limit)
        graph.work += 4
        if beyond.distance < 0.98 * wall.distance:
            pull *= 0.5
        else:
            at, wall = higher, beyond
    radius[0] = wall.distance - (1 + OFF_WALL) * graph.radius
    return at


@kernel
def keep_to_circle(graph: CornerGraph, run: pointer[Run], good: float) -> void:
    """If the refuge is in a large room, stay out of its corners, and circle when the threat comes.

    A chaser then settles on a smaller circle, at a distance that the speeds give.
    """
    radius = declare(cython.double[1])
    center = widest_circle(graph, run.best.at, radius)
    gap = radius[0] * sqrt(1 - run.share * run.share)
    worth = good * clamp(gap / run.room - LEAST_GAP, 0, 1)
    if radius[0] < LEAST_CIRCLE * run.room:
        return
    if worth <= max(0.0, run.score - (1 + LOYALTY) * run.best.lead):
        return
    if not graph.sees(run.start.at, center, graph.own_radius):
        return
    own, chaser = run.start.at.point - center.point, run.danger.threat.point - center.point
    spoke = unit(own) if own != ZERO else run.agent.facing
    to_far_side = angle_from(spoke, -chaser)
    going = cross(spoke, run.agent.velocity) / (pace(run.agent) + TINY)
    if to_far_side * going < 0 and HALF_TURN - abs(to_far_side) < KEEPS_TURNING * abs(going):
        to_far_side = -to_far_side
    if length(chaser) < MIDDLE * radius[0]:
        side = going if abs(going) > RUNNING else to_far_side
        to_far_side = CIRCLE_AHEAD if side > 0 else -CIRCLE_AHEAD
    turn = rotation(0.5 * clamp(to_far_side, -CIRCLE_AHEAD, CIRCLE_AHEAD))
    spoke = rotated(spoke * radius[0], turn)
    bend = moved_to(graph.walls, center, center.point + spoke)
    end = moved_to(graph.walls, center, center.point + rotated(spoke, turn))
    is_inside_circle: bint = length(own) < radius[0] + run.room
    if is_inside_circle and graph.sees(run.start.at, bend, graph.own_radius):
        run.best = Stop(end, 0, length(end.point - run.start.at.point), -1)
        run.bend, run.has_bend = bend, True
    elif graph.sees(run.start.at, end, graph.own_radius):
        last = Stop(end, lead_at(graph, run.danger, end), run_to(run, run.start, end.point), -1)
        if is_safe(graph, run, run.start, last):
            run.best, run.has_bend = last, False


@kernel
def find_refuge(graph: CornerGraph, run: pointer[Run], threat: Threat) -> void:
    """Leave the best way in `run`. For a loop it dares more, if none is within easy reach.

    Beyond where the threat's ways are known, it only looks round.
    """
    agent, share = run.agent, threat.speed / (pace(run.agent) + TINY)
    good = 0.5 * LOOP_WORTH * run.reach
    run.loop_worth = LOOP_WORTH * run.reach if share * FASTEST_THREAT <= 1 else 0.0
    run.score, run.best, run.has_bend = run.start.lead, run.start, False
    run.share = clamp(CAUTION * share, SLOWEST_THREAT, FASTEST_THREAT)
    run.need = min(run.room, KEEPS * run.start.lead)
    is_far_off: bint = 0 < run.danger.frontier <= run.start.lead
    if not is_far_off:
        spread_safely(graph, run)
        try_loops(graph, run)
    probe_round(graph, run, run.start, PROBES)
    if run.score >= good or is_far_off:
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
        if place < PROBED_NODES or place % (1 + run.count // PROBED_NODES) == 0:
            probe_round(graph, run, here, NODE_PROBES)
    if share < FASTEST_THREAT:
        keep_to_circle(graph, run, good)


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
