"""The flyers' engine, which has the walkers as guests."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated"

from typing import Any

import cython
import numpy as np
from cython import cast, declare, pointer, void
from cython.cimports.libc.math import isnan
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import (
    from_doubles,
    from_floats,
    pack,
    upward,
    vec3,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._navigation.planner import Planner
from cython.cimports.steering._navigation.route import Route, Trip
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._simulation.threads import run_job, start_workers
from cython.cimports.steering._spatial.edges import QueryFilter, Tree, Walls, select_all
from cython.cimports.steering._spatial.walls import is_inside, sweep
from cython.cimports.steering._steering.arrival import note_script
from cython.cimports.steering._steering.context import SteeringContext
from cython.cimports.steering._steering.landing import resting_place
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import GUEST, PLACED_WITH_VELOCITY, Agent

from steering._kernel import kernel

# `elevations` has each walker's at the last tick, or NaN.
Visit = cython.struct(state=StateRef, elevations=cython.p_double)


@kernel
def admit(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    visit = cython.cast(pointer[Visit], subject)
    state = visit.state
    for slot in range(first, end):
        if not state.tables.taken[slot] or state.at_home[slot]:
            continue
        agent, guest = state.tables.agents + slot, state.guests + slot
        memset(agent, 0, cython.sizeof(Agent))
        agent.position = from_doubles(guest.position, 1) + upward(guest.radius * guest.solid)
        agent.velocity, agent.facing = from_floats(guest.velocity, 1), from_floats(guest.facing, 1)
        if state.dt > 0:
            rise = guest.position[2] - visit.elevations[slot]
            agent.velocity += upward(0.0 if isnan(rise) else rise / state.dt)
            visit.elevations[slot] = guest.position[2]
        agent.radius, agent.mass, agent.calm = guest.radius, guest.mass, guest.calm
        agent.layer, agent.mask, agent.solid = guest.layer, guest.mask, guest.solid
        agent.generation, agent.control, agent.placed = (
            guest.generation,
            GUEST,
            PLACED_WITH_VELOCITY,
        )
        agent.preferred = pack(agent.velocity)
        note_script(agent)


@cython.cclass
class AirEngine(Engine):
    def attach_trees(self, index: Any) -> None:
        """Use a SurfaceIndex."""
        walls: pointer[Walls] = self.state.walls
        self.arrays["walls"] = index
        walls.trees, walls.tree_count = cast(pointer[Tree], data_of(index.trees)), len(index.trees)
        walls.fence_layers = index.fence_layers
        walls.lasting_count, walls.version = index.lasting_count, index.version

    def ready(self, planner: Planner) -> Planner:
        """Return a planner, which now uses these walls."""
        planner.attach(self.state.walls, self.arrays["walls"])
        return planner

    def plan(self, planner: Planner, plans: Any) -> None:
        """Hand the last tick's requests for routes to a planner."""
        planner.attach(self.state.walls, self.arrays["walls"])
        planner.plan(self.state.tables, self.state.requests, plans)

    def find_route(
        self, planner: Planner, body: np.ndarray, berth: float, goal: Any, within: float
    ) -> list | None:
        """See `Planner.find_route`. `body` is a copy of a flyer's row, and `goal` three numbers."""
        context, route = declare(SteeringContext[1]), declare(Route[1])
        memset(route, 0, cython.sizeof(Route))
        route.berth = berth
        context.state, context.agent = self.state, cast(pointer[Agent], data_of(body))
        select_all(context.filter, self.state.walls, context.agent.mask)
        trip = declare(Trip[1])
        trip.agent, trip.walls, trip.route = context.agent, context.filter, route
        point = vec3(goal[0], goal[1], goal[2])
        planner.attach(self.state.walls, self.arrays["walls"])
        return planner.find_route(trip[0], point, resting_place(context, point), within)

    def reach(self, mask: cython.int, start: Any, end: Any, radius: float) -> float:
        """Return the share of a straight way that a body can fly, or -1 if it starts in a solid."""
        walls, first = declare(QueryFilter[1]), vec3(start[0], start[1], start[2])
        select_all(walls, self.state.walls, mask)
        if is_inside(walls, first):
            return -1
        return min(sweep(walls, first, vec3(end[0], end[1], end[2]) - first, radius).share, 1.0)

    def resting_place(self, body: np.ndarray, point: Any) -> tuple:
        context = declare(SteeringContext[1])
        context.state, context.agent = self.state, cast(pointer[Agent], data_of(body))
        select_all(context.filter, self.state.walls, context.agent.mask)
        spot = resting_place(context, vec3(point[0], point[1], point[2]))
        return x_of(spot), y_of(spot), z_of(spot)

    def admit_guests(self, elevations: np.ndarray, dt: float, threads: cython.int) -> None:
        """Fill the walkers' rows of the air from their records."""
        self.state.dt = dt
        threads = start_workers(threads, self.state.grid.count - self.state.own_count)
        visit = declare(Visit[1])
        visit.state, visit.elevations = self.state, cast(cython.p_double, data_of(elevations))
        run_job(admit, visit, self.state.tables.slot_count, threads)
