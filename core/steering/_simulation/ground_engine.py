"""The walkers' engine, which also has walls, a mesh and routes."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated"

from typing import Any

import cython
import numpy as np
from cython import cast, declare, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import ZERO, Vec, from_python, to_python
from cython.cimports.steering._navigation.places import Site
from cython.cimports.steering._navigation.planner import Planner
from cython.cimports.steering._navigation.requests import Requests
from cython.cimports.steering._navigation.route import NO_ROUTE, route_at
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._simulation.threads import CHUNK, run_job, start_workers
from cython.cimports.steering._spatial.doors import attach_gates
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    EdgeRef,
    EdgeSearch,
    Ground,
    Location,
    QueryFilter,
    Walls,
    select_all,
)
from cython.cimports.steering._spatial.ground import attach_edges, attach_mesh
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import sweep
from cython.cimports.steering._storage.agent import AgentRef, is_rooted
from cython.cimports.steering._storage.footings import Footing
from cython.cimports.steering._storage.rows import Tables


class GroundEngine(Engine):
    def __init__(self) -> None:
        Engine.__init__(self)
        self.state.walls.ground = self.ground

    def require_memory(self) -> void:
        """Raise the error that kernels cannot."""
        if self.ground.out_of_memory:
            self.ground.out_of_memory = False
            raise MemoryError("a search of the navigation mesh or the cost areas ran out of memory")

    def attach_footings(self, footings: np.ndarray) -> None:
        self.state.tables.footings = self.keep("footings", footings)

    def attach_walls(self, index: Any, version: cython.int) -> None:
        """Use a WallIndex."""
        walls: pointer[Walls] = self.state.walls
        self.arrays["walls"] = index
        attach_edges(walls, index.edges, index.branches)
        walls.fences, walls.fence_count = cast(EdgeRef, data_of(index.fences)), len(index.fences)
        walls.unbaked_branches, walls.unbaked_fences = index.unbaked_branches, index.unbaked_fences
        walls.version, walls.passing_branches = version, index.passing_branches
        walls.leaf_branches = index.leaf_branches
        walls.velocities = cast(pointer[Vec], data_of(index.velocities))
        walls.fastest = np.abs(index.velocities).max() if len(index.velocities) else 0

    def attach_ground(self, regions: Any, areas: Any, gates: Any) -> None:
        """Use Regions, an AreaIndex and a GateIndex. With meshes or gates, ticks need footings."""
        ground: pointer[Ground] = self.ground
        mesh = regions.joined()
        self.arrays["ground"] = mesh, areas, gates
        attach_mesh(ground, mesh)
        attach_edges(ground.areas, areas.edges, areas.branches)
        attach_edges(ground.area_boxes, areas.boxes, areas.box_branches)
        ground.areas.ground = ground
        ground.costs = cast(cython.p_double, data_of(areas.costs))
        ground.cheapest = mesh.cheapest * areas.costs.min(initial=1)
        ground.priced, ground.version = mesh.priced or len(areas.costs) > 0, regions.version
        ground.link_version = regions.link_version
        attach_gates(ground, gates)

    def tick(self, dt: float, threads: cython.int) -> tuple[int, int, int, float]:
        totals = Engine.tick(self, dt, threads)
        self.require_memory()
        return totals

    def plan(
        self,
        planner: Planner,
        cursor: cython.int,
        ticks: cython.int,
        is_changing: bool,
        readiness: dict,
        threads: cython.int,
    ) -> int:
        """Hand the last tick's requests for routes to a planner."""
        requests = declare(Requests[1])
        requests.places = self.state.requests
        requests.tables = self.state.tables
        requests.walls = self.state.walls
        requests.run, requests.chunk = run_job, CHUNK
        requests.threads = start_workers(threads, self.state.grid.count)
        if self.state.totals.at_links:
            self.ground.footings = self.state.tables.footings
        try:
            cursor = planner.plan(requests, cursor, ticks, is_changing, readiness)
        finally:
            self.ground.footings = cython.NULL
        self.require_memory()
        return cursor

    def has_waiting(self) -> bool:
        """Return whether anybody stands still for want of a route."""
        tables: pointer[Tables] = self.state.tables
        for slot in range(tables.slot_count):
            place: cython.int = self.state.requests[slot]
            if place and route_at(tables, tables.agents + slot, place - 1).mode == NO_ROUTE:
                return True
        return False

    def immovable_slots(self) -> list[int]:
        """Return the solid agents that are immovable or have no speed."""
        tables: pointer[Tables] = self.state.tables
        slots = []
        for slot in range(tables.slot_count):
            agent = tables.agents + slot
            if tables.taken[slot] and agent.solid and is_rooted(agent):
                slots.append(slot)
        return slots

    def edges_near(self, low: Any, high: Any) -> np.ndarray:
        """Return at least the edges that reach into a box."""
        walls = declare(QueryFilter[1])
        select_all(walls, self.state.walls, -1)
        search = declare(EdgeSearch[1])
        begin_search(search, walls, from_python(low), ZERO, 0)
        search.high += from_python(high - low)
        found = []
        while next_edge(search):
            found.append(search.edge - self.state.walls.edges)
        return self.arrays["walls"].edges[found]

    def probe(self, start: Any, move: Any, mask: cython.int) -> tuple | None:
        """Return the share of the move, the normal, the obstacle and the edge that a ray hits."""
        walls = declare(QueryFilter[1])
        select_all(walls, self.state.walls, mask)
        hit = sweep(walls, from_python(start), from_python(move), 0)
        return (
            (hit.share, to_python(hit.normal), hit.edge.obstacle, hit.edge.index)
            if hit.edge
            else None
        )

    def find_route(
        self,
        planner: Planner,
        body: np.ndarray,
        footing: np.ndarray,
        goal: Any,
        height: float,
        within: float,
    ) -> list | None:
        """Return the corners of a way for copies of one agent's records, and its end; or None."""
        agent, own = cast(AgentRef, data_of(body)), cast(pointer[Footing], data_of(footing))
        end = Location(from_python(goal), height, OFF_MESH)
        route = planner.find_route(agent, own, end, self.state.walls, within)
        self.require_memory()
        return route

    def site_at(self, body: np.ndarray, footing: Any, point: Any, height: float) -> Any:
        """Return the Site round a point for copies of an agent's records, or None."""
        own: pointer[Footing] = cython.NULL
        if footing is not None and self.ground.version:
            own = cast(pointer[Footing], data_of(footing))
        site: Site = Site()
        center = Location(from_python(point), height, OFF_MESH)
        is_free = site.survey(self.state.walls, cast(AgentRef, data_of(body)), own, center)
        return site if is_free else None
