"""Serves the flyers' requests for routes, within a budget of work for each tick.

Requests with one goal are a job, which may take many ticks. Jobs are in snapshots and searches are
not: a job notes what its quest has done, so that it can be done again.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from math import ceil, log2
from typing import Any, Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.vector import (
    Vec,
    length,
    pack,
    to_python,
    vec3,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._navigation.airspace import is_free
from cython.cimports.steering._navigation.octree import Octree
from cython.cimports.steering._navigation.pool import Polyline
from cython.cimports.steering._navigation.quests import FOUND, UNDECIDED, Quest
from cython.cimports.steering._navigation.refuge import Getaway
from cython.cimports.steering._navigation.route import (
    AWAY,
    NO_ROUTE,
    ROUTE_POINTS,
    ROUTED,
    RouteRef,
    Trip,
    can_fly_to,
    corner_at,
    is_plane,
    route_at,
)
from cython.cimports.steering._navigation.tightening import tighten
from cython.cimports.steering._spatial.edges import Walls
from cython.cimports.steering._spatial.walls import SNUG, is_inside, nearest_wall
from cython.cimports.steering._storage.rows import Tables
from cython.cimports.steering.limits import BEHAVIOR_PLACES

from steering._kernel import kernel
from steering._storage.flight_plans import Job

# The work of one tick, in tests of a piece: about a millisecond, and more in a big world.
BASE_BUDGET: Final[int] = 40_000
AGENT_BUDGET: Final[int] = 40
URGENCY: Final[int] = 3  # times as much while any flyer has no route at all
REQUEST_WORK: Final[int] = 300  # that any request costs
SIZES: Final[int] = 12  # of bodies with an octree of their own, for each doubling of the radius
AT_ONCE: Final[int] = 4  # jobs that take turns, so that a long one does not hold up the others
KEPT: Final[int] = 8  # finished jobs, whose searches may serve later requests
SHARED_DRIFT: Final[float] = 0.15  # share of its distance by which a goal may be off a job's
# A change of the walls starts a job again. So many in a row double its budget, up to so many times.
SETBACKS: Final[int] = 4
MOST_DOUBLINGS: Final[int] = 6
# From here on, all is forgotten and found again as it is needed:
MAX_NODES: Final[int] = 600_000
MAX_PAID: Final[int] = 50_000


@kernel
def slot_of(request: cython.int) -> cython.int:
    return request // BEHAVIOR_PLACES


@cython.cfunc
def as_tuple(point: Vec) -> tuple:
    return x_of(point), y_of(point), z_of(point)


@cython.cfunc
def as_spot(point: Vec) -> tuple:
    return to_python(point), z_of(point)


@cython.cfunc
def as_point(numbers: Any) -> Vec:
    return vec3(numbers[0], numbers[1], numbers[2])


@cython.cfunc
def size_for(radius: float) -> float:
    return 2.0 ** (ceil(SIZES * log2(radius) - 1e-6) / SIZES)


@cython.cfunc
def job_for(trip: Trip, goal: Vec) -> Any:
    body = size_for(trip.agent.radius)
    radius = size_for(trip.route.berth) if is_plane(trip) else body
    flees: bint = trip.route.pending == AWAY
    return Job(radius, body, trip.agent.mask, flees, as_tuple(goal), as_tuple(goal))


@cython.cfunc
def new_quest(octree: Octree, job: Any) -> Quest:
    quest: Quest = Getaway() if job.flees else Quest()
    quest.begin(octree, job)
    return quest


@cython.cfunc
def write_route(route: RouteRef, way: Polyline, goal: Vec, version: cython.int) -> void:
    """The way begins where the flyer is."""
    corners: cython.int = max(way.count - 2, 0)
    route.end, route.short_of = way.last(), pack(goal - way.last())
    route.count, route.next = min(corners, ROUTE_POINTS), 0
    for index in range(route.count):
        route.points[index] = pack(way.points()[index + 1] - route.end)
    route.beyond = way.length_from(ROUTE_POINTS) if corners > ROUTE_POINTS else 0
    route.blocked = route.pending != AWAY and way.last() != goal
    route.mode, route.version, route.age = ROUTED, version, 0
    route.pending = route.is_cut = route.is_outdoors = route.is_queued = False


class Planner:
    """It outlives changes of the walls, and even a restored snapshot."""

    def __init__(self) -> None:
        self.octrees, self.quests = {}, {}

    def attach(self, walls: pointer[Walls], surfaces: Any) -> void:
        self.walls, self.surfaces = walls, surfaces
        if (
            sum([cython.cast(Octree, each).nodes.count for each in self.octrees.values()])
            > MAX_NODES
        ):
            self.octrees = {}

    def octree_for(self, job: Any, paid: Any) -> Octree:
        """A job that has a quest keeps its octree. Bricks are free of charge without `paid`."""
        quest: Quest = self.quests.get(job)
        octree: Octree = quest.octree if quest else self.octrees.get((job.radius, job.mask))
        if octree is None:
            octree = self.octrees[job.radius, job.mask] = Octree(job.radius)
        octree.attach(self.walls, job.mask, self.surfaces)
        octree.paid = paid
        return octree

    def quest_for(self, job: Any) -> Quest:
        """Return the quest of a job that has begun. If that is lost, it is done again for free."""
        quest: Quest = self.quests.get(job)
        octree = self.octree_for(job, None)
        if quest is None or quest.stamp != octree.stamp:
            work = octree.space.work
            quest = self.quests[job] = new_quest(octree, job)
            for turn in job.turns:
                quest.turn_to(as_point(turn))
                while quest.steps < turn[3] and quest.outcome == UNDECIDED:
                    quest.step()
            octree.space.work = work
        return quest

    def waiting_route(self, request: cython.int) -> RouteRef:
        """Return the route that a job was asked for, or null if that no longer waits for one."""
        slot, place = slot_of(request), request % BEHAVIOR_PLACES
        if slot >= self.tables.slot_count or self.places[slot] != place + 1:
            return cython.NULL
        route = route_at(self.tables, self.tables.agents + slot, place)
        return route if route.pending else cython.NULL

    def enlist(self, request: cython.int) -> cython.longlong:
        """Add a request to a job with nearly the same goal, or to a new one. Returns the work."""
        agent, route = self.tables.agents + slot_of(request), self.waiting_route(request)
        own = job_for(Trip(agent, cython.NULL, route), route.wanted)
        drift = SHARED_DRIFT * length(route.wanted - agent.position)
        jobs: list = self.plans.jobs
        job, work = own, 0
        for other in jobs[: -2 * KEPT - 1 : -1]:
            wanted = as_point(other.wanted)
            if length(wanted - route.wanted) > drift or not own.is_like(other):
                continue
            if other.goal != other.wanted or (other.version != self.walls.version and other.turns):
                continue
            space = self.octree_for(other, None).space
            work += REQUEST_WORK // 10
            if wanted == route.wanted or is_free(space, wanted, route.wanted, SNUG):
                job = other
                break
        if job is own:
            jobs.append(job)
        self.plans.assign(request, job)
        route.is_queued = True
        return work + REQUEST_WORK // 10

    def split_off(self, job: Any, quest: Quest, stand_in: Vec) -> void:
        """Those who have no way either share a search from where the first of them stops."""
        other = job.toward(as_tuple(stand_in))
        for request in list(job.requests):
            agent = self.tables.agents + slot_of(request)
            if self.waiting_route(request) and quest.shares_fate(agent.position):
                self.plans.assign(request, other)
        if other.requests:
            self.plans.jobs.append(other)

    def serve(self, job: Any, quest: Quest, request: cython.int) -> void:
        """The flyer and its target may have moved since the quest began."""
        agent, route = self.tables.agents + slot_of(request), self.waiting_route(request)
        way, space, goal = quest.way(), quest.octree.space, quest.wanted
        way.insert(0, agent.position)
        arrives: bint = quest.outcome == FOUND and not job.flees and way.last() == goal
        if arrives and is_free(space, goal, route.wanted, SNUG * agent.radius / space.radius):
            goal = route.wanted
            way.append(goal)
        if not job.flees:
            tighten(space, way)
        write_route(route, way, goal, self.walls.version)
        self.plans.release(request)
        space.work += REQUEST_WORK
        if quest.outcome != FOUND:
            self.split_off(job, quest, way.last())

    def work_on(self, job: Any, budget: cython.longlong) -> cython.longlong:
        """Serve a job's flyers in their order. Returns the work."""
        if job.version != self.walls.version or (job.is_spent() and job.current < 0):
            job.setbacks += job.current >= 0
            job.start_again(self.walls.version)
            self.quests.pop(job, None)
        quest: Quest = self.quest_for(job) if job.turns else None
        octree = self.octree_for(job, self.plans.paid)
        space, before = octree.space, octree.space.work
        end: cython.longlong = before + (budget << min(job.setbacks // SETBACKS, MOST_DOUBLINGS))
        while job.requests and space.work < end and (job.current >= 0 or not job.is_spent()):
            request: cython.int = next(iter(job.requests))
            if quest is None:
                quest = self.quests[job] = new_quest(octree, job)
            if job.current != request:
                start = self.tables.agents[slot_of(request)].position
                job.take_turn(request, as_tuple(start))
                quest.turn_to(start)
            while quest.outcome == UNDECIDED and space.work < end:
                quest.step()
            job.turns[len(job.turns) - 1][3] = quest.steps
            if quest.outcome != UNDECIDED:
                self.serve(job, quest, request)
                job.setbacks = 0
        return space.work - before + 1

    def plan(self, tables: pointer[Tables], places: cython.p_uchar, plans: Any) -> void:
        """Take the requests of the last tick, and get on with the jobs."""
        self.tables, self.places, self.plans = tables, places, plans
        whole: cython.longlong = BASE_BUDGET + AGENT_BUDGET * tables.count
        request: cython.int
        is_urgent: bint = False
        for request in list(plans.job_of):
            route = self.waiting_route(request)
            if not (route and route.is_queued):
                plans.release(request)
            else:
                is_urgent |= route.mode == NO_ROUTE
        whole *= URGENCY if is_urgent else 1
        budget: cython.longlong = whole
        for step in range(tables.slot_count):
            slot: cython.int = (plans.cursor + step) % tables.slot_count
            request = slot * BEHAVIOR_PLACES + places[slot] - 1
            if not places[slot] or not self.waiting_route(request) or request in plans.job_of:
                continue
            if budget < whole // 2:
                plans.cursor = slot
                break
            budget -= self.enlist(request)
        while budget > 0 and (busy := plans.busy_jobs(AT_ONCE)):
            for job in busy:
                if budget > 0:
                    budget -= self.work_on(job, min(budget, whole // len(busy)))
        plans.drop_finished(KEPT)
        self.quests = {job: self.quests[job] for job in plans.jobs if job in self.quests}
        if len(plans.paid) > MAX_PAID:
            plans.paid.clear()

    def find_way(self, trip: Trip, start: Vec, goal: Vec) -> Polyline:
        """Return a way at once, whatever the budget. That changes nothing of the world."""
        job = job_for(trip, goal)
        octree, last = self.octree_for(job, None), self.last_question
        quest: Quest = self.last_quest
        is_same: bint = last is not None and job.is_like(last) and job.goal == last.goal
        if not (is_same and quest.octree is octree and quest.stamp == octree.stamp):
            quest = self.last_quest = new_quest(octree, job)
            self.last_question = job
        quest.turn_to(start)
        while quest.outcome == UNDECIDED:
            quest.step()
        way = quest.way()
        if not job.flees:
            tighten(octree.space, way)
        return way

    def find_route(self, trip: Trip, goal: Vec, spot: Vec, within: float) -> Any:
        """Return the corners and the end of a way for a copy of a flyer, or None.

        It leads to the `spot` at which the body rests at a goal, or ends `within` a distance of the
        goal. If that is negative, the body must fit there.
        """
        agent = trip.agent
        if is_inside(trip.walls, agent.position):
            return None
        spot = spot if within >= 0 else goal
        is_tight: bint = nearest_wall(trip.walls, goal, agent.radius).distance < agent.radius
        if (within < 0 and is_tight) or (within <= 0 and is_inside(trip.walls, spot)):
            return None
        if can_fly_to(trip, spot, SNUG * agent.radius, 0):
            return [as_spot(spot)]
        way = self.find_way(trip, agent.position, spot)
        if way.last() != spot and not length(way.last() - goal) < within:
            return None
        return [as_spot(way.points()[at]) for at in range(min(1, way.count - 1), way.count)]

    def plan_one(self, trip: Trip) -> void:
        """Serve one request, whatever the budget."""
        way = self.find_way(trip, trip.agent.position, trip.route.wanted)
        write_route(trip.route, way, trip.route.wanted, self.walls.version)

    def all_corners(self, trip: Trip) -> list:
        """Return the point and the height of each corner that is left of a route.

        That includes those that it has no room for.
        """
        route, way = trip.route, Polyline()
        for index in range(route.next, route.count * (route.mode != NO_ROUTE)):
            way.append(corner_at(route, index))
        if way.count and route.beyond > 0:
            pending: cython.int = route.pending
            route.pending = False
            rest = self.find_way(trip, way.last(), route.end)
            route.pending = pending
            for index in range(1, rest.count - 1):
                way.append(rest.points()[index])
        return [as_spot(way.points()[at]) for at in range(way.count)]
