"""The compiled face of a space: it is told where the arrays are, and runs ticks and queries."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated"

from typing import Any

import cython
import numpy as np
from cython import bint, cast, p_int, p_uchar, pointer, sizeof
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import Vec, Vecf, from_doubles
from cython.cimports.steering._simulation.guests import describe_all
from cython.cimports.steering._simulation.indexing import build_index, typical_sight
from cython.cimports.steering._simulation.schedule import run_tick
from cython.cimports.steering._simulation.threads import start_workers
from cython.cimports.steering._spatial.cells import LANES
from cython.cimports.steering._spatial.grid import Grid
from cython.cimports.steering._spatial.neighbors import slots_within
from cython.cimports.steering._steering.context import NEVER
from cython.cimports.steering._steering.state import (
    ARRIVED,
    LANDED,
    LINK_REACHED,
    PATH_FINISHED,
    STUCK,
    TOOK_OFF,
    UNREACHABLE,
    WAYPOINT_REACHED,
    Body,
    Claim,
    ContactSet,
    Peer,
    StateRef,
)
from cython.cimports.steering._storage.agent import AgentRef, Guest
from cython.cimports.steering._storage.rows import Asset

from steering._math.memory import aligned_zeros

EVENT_BITS = {
    "arrived": ARRIVED,
    "waypoint_reached": WAYPOINT_REACHED,
    "path_finished": PATH_FINISHED,
    "stuck": STUCK,
    "unreachable": UNREACHABLE,
    "link_reached": LINK_REACHED,
    "took_off": TOOK_OFF,
    "landed": LANDED,
}


@cython.cfunc
def buckets_for(count: cython.int) -> cython.int:
    """Return a power of two with room for twice the agents, so that few cells share a bucket."""
    buckets: cython.int = 64
    while buckets < 2 * count:
        buckets *= 2
    return buckets


class Engine:
    """Holds on to every array that the kernels point into."""

    def __init__(self) -> None:
        self.arrays = {}

    def keep(self, key: Any, array: Any) -> cython.p_void:
        self.arrays[key] = array
        return data_of(array)

    def zeros(self, key: Any, count: cython.size_t, size: cython.size_t) -> cython.p_void:
        return self.keep(key, aligned_zeros(count * size, np.dtype(np.uint8)))

    def attach_agents(self, agents: np.ndarray, taken: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Use these agents. Returns where a tick leaves their events and waypoints."""
        state: StateRef = self.state
        grid: pointer[Grid] = state.grid
        count = len(agents) + LANES  # vectors are read beyond the last
        whole, flag = sizeof(cython.int), sizeof(cython.uchar)
        state.tables.agents = cast(AgentRef, self.keep("agents", agents))
        state.tables.taken = cast(p_uchar, self.keep("taken", taken))
        grid.buckets = cast(p_int, self.zeros("buckets", count, whole))
        grid.reaches = cast(cython.p_float, self.zeros("reaches", count, sizeof(cython.float)))
        grid.ranks = cast(p_int, self.zeros("ranks", count, whole))
        grid.slots = cast(p_int, self.zeros("slots", count, whole))
        grid.positions = cast(pointer[Vec], self.zeros("positions", count, sizeof(Vec)))
        grid.starts = cast(p_int, self.zeros("starts", buckets_for(len(agents)) + 2, whole))
        state.events = cast(p_uchar, self.zeros("events", count, flag))
        state.waypoints = cast(p_int, self.zeros("waypoints", count, whole))
        state.requests = cast(p_uchar, self.zeros("requests", count, flag))
        state.lone_rows = cast(p_uchar, self.zeros("lone_rows", count, flag))
        state.velocities = cast(pointer[Vecf], self.zeros("velocities", count, sizeof(Vecf)))
        state.peers = cast(pointer[Peer], self.zeros("peers", count, sizeof(Peer)))
        state.claims = cast(pointer[Claim], self.zeros("claims", count, sizeof(Claim)))
        state.bodies = cast(pointer[Body], self.zeros("bodies", count, sizeof(Body)))
        state.contact_sets = cast(
            pointer[ContactSet], self.zeros("sets", count, sizeof(ContactSet))
        )
        state.has_contacts = cast(p_uchar, self.zeros("has_contacts", count, flag))
        state.awake_before = cast(p_int, self.zeros("awake_before", count, whole))
        state.touching = cast(p_int, self.zeros("touching", count, whole))
        return self.arrays["events"], self.arrays["waypoints"].view(np.intc)

    def attach_rows(self, index: cython.int, rows: Any) -> None:
        """Use the tables of one kind of behaviour."""
        kind = self.state.tables.kinds + index
        kind.steer = cast(cython.p_void, cast(cython.size_t, rows.kernel.steer))
        kind.rows = cast(cython.p_char, self.keep(index, rows.array))
        kind.side_rows = cython.NULL if rows.side is None else self.keep((index,), rows.side)
        for_mesh = rows.for_mesh
        kind.mesh_rows = cython.NULL if for_mesh is None else self.keep((index, index), for_mesh)
        phase = rows.kind._phase if rows.kernel.steer else max(rows.kind._phase, NEVER)
        kind.size, kind.phase, kind.order = rows.array.itemsize, phase, rows.kind._order
        kind.only_turns, kind.walks_sideways = rows.kind._only_turns, rows.kind._walks_sideways

    def attach_guests(self, guests: np.ndarray, at_home: np.ndarray) -> None:
        self.state.guests = cast(pointer[Guest], self.keep("guests", guests))
        self.state.at_home = cast(p_uchar, self.keep("at_home", at_home))

    def attach_orders(self, orders: np.ndarray | None) -> None:
        self.state.tables.orders = cython.NULL if orders is None else self.keep("orders", orders)

    def attach_assets(self, directory: np.ndarray) -> None:
        self.state.tables.assets = cast(pointer[Asset], self.keep("assets", directory))

    def configure(
        self,
        slot_count: cython.int,
        count: cython.int,
        cell: float,
        seed: cython.ulonglong,
        walls_changed: bint,
        guest_count: cython.int = 0,
    ) -> None:
        """Take the values that `tick` and `index` work with."""
        state: StateRef = self.state
        state.tables.slot_count = slot_count
        state.tables.count = state.grid.count = count
        state.own_count = count - guest_count
        state.grid.cell, state.grid.per_cell = cell, 1 / cell
        state.grid.bucket_count = buckets_for(count)
        state.seed = seed
        state.walls_changed = walls_changed

    def set_ticks(self, ticks: cython.longlong) -> None:
        self.state.ticks = ticks

    def tick(self, dt: float, threads: cython.int) -> tuple[int, int, int, float]:
        """Advance all agents.

        Returns how many were awake, have events and want a route, and the best cell size for the
        next tick.
        """
        state: StateRef = self.state
        state.dt = dt
        threads = start_workers(threads, state.grid.count)
        with cython.nogil:
            run_tick(state, threads)
        return state.totals.busy, state.totals.events, state.totals.requests, typical_sight(state)

    def describe_agents(self, threads: cython.int) -> None:
        """Write what the other space may know of this one's agents."""
        describe_all(self.state, start_workers(threads, self.state.own_count))

    def walls_address(self) -> int:
        return cast(cython.size_t, cast(cython.p_void, self.state.walls))

    def index(self) -> None:
        """Bring the neighbour grid up to date between ticks."""
        self.state.dt = 0
        build_index(self.state, 1)

    def slots_within(self, center: np.ndarray, distance: float) -> list[int]:
        """`center` has a number for each axis."""
        point = from_doubles(cast(cython.p_double, data_of(center)), 1)
        return slots_within(self.state.grid, point, distance)
