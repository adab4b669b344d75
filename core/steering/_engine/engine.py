"""The compiled face of a world: it is told where the arrays are, and runs ticks and queries."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated"

import cython
import numpy as np
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._engine.contacts import solve_contacts
from cython.cimports.steering._engine.mind import decide, prepare
from cython.cimports.steering._engine.motion import move_touching, think
from cython.cimports.steering._engine.pool import hire, run
from cython.cimports.steering._engine.state import (
    FENCE_SIDE,
    MAX_LINKS,
    MAX_MARKS,
    ROW_BITS,
    Agent,
    AgentRef,
    Asset,
    Body,
    Branch,
    Confines,
    EdgeRef,
    Head,
    Kind,
    Mark,
    Peer,
    Sieve,
    Tick,
    data_of,
)
from cython.cimports.steering._engine.vec import Vec
from cython.cimports.steering.space._grid import build_index
from cython.cimports.steering.space._neighbors import slots_within
from cython.cimports.steering.space._tree import Search, advance, begin
from cython.cimports.steering.space._walls import Hit, cast

from steering._engine.layout import BODY, CONFINES, MARK, PEER, aligned_zeros

# Bytes; no built-in row is larger, and a custom kernel reads only its start.
ROW_ROOM = cython.declare(cython.int, 512)


class Engine:
    """Holds on to every array that the kernels point into."""

    def __init__(self) -> None:
        self.arrays = {}

    def attach_agents(self, agents: np.ndarray, taken: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Use these agents. Returns where a tick leaves their events and waypoints."""
        state = cython.address(self.state)
        size = len(agents)
        by_agent = {
            "events": "u1",
            "has_contacts": "u1",
            "spots": "c16",
            "velocities": "c16",
            "reaches": "f4",
        }
        by_agent |= dict.fromkeys(
            ("requests", "ranks", "order", "buckets", "awake", "touching", "waypoints"), "i4"
        )
        arrays = self.arrays
        arrays |= {name: np.zeros(size + 8, dtype) for name, dtype in by_agent.items()}
        arrays |= {"agents": agents, "taken": taken}
        arrays |= {"peers": aligned_zeros(size, PEER), "bodies": aligned_zeros(size, BODY)}
        arrays["confines"] = aligned_zeros(size, CONFINES)
        arrays["starts"] = np.zeros(2 + (1 << max(6, int(2 * size).bit_length())), np.int32)
        state.agents = cython.cast(AgentRef, data_of(agents))
        state.taken = cython.cast(cython.p_uchar, data_of(taken))
        state.events = cython.cast(cython.p_uchar, data_of(arrays["events"]))
        state.spots = cython.cast(cython.pointer[Vec], data_of(arrays["spots"]))
        state.velocities = cython.cast(cython.pointer[Vec], data_of(arrays["velocities"]))
        state.peers = cython.cast(cython.pointer[Peer], data_of(arrays["peers"]))
        state.bodies = cython.cast(cython.pointer[Body], data_of(arrays["bodies"]))
        state.starts = cython.cast(cython.p_int, data_of(arrays["starts"]))
        state.requests = cython.cast(cython.p_int, data_of(arrays["requests"]))
        state.ranks = cython.cast(cython.p_int, data_of(arrays["ranks"]))
        state.buckets = cython.cast(cython.p_int, data_of(arrays["buckets"]))
        state.confines = cython.cast(cython.pointer[Confines], data_of(arrays["confines"]))
        state.waypoints = cython.cast(cython.p_int, data_of(arrays["waypoints"]))
        state.order = cython.cast(cython.p_int, data_of(arrays["order"]))
        state.touching = cython.cast(cython.p_int, data_of(arrays["touching"]))
        state.reaches = cython.cast(cython.p_float, data_of(arrays["reaches"]))
        state.has_contacts = cython.cast(cython.p_uchar, data_of(arrays["has_contacts"]))
        state.awake_before = cython.cast(cython.p_int, data_of(arrays["awake"]))
        return arrays["events"], arrays["waypoints"]

    def attach_rows(
        self, kind: cython.int, rows: np.ndarray, steer: cython.size_t, stage: cython.int
    ) -> None:
        self.arrays[kind] = rows
        first = cython.cast(cython.p_char, data_of(rows))
        self.state.kinds[kind] = Kind(
            cython.cast(cython.p_void, steer), first, rows.itemsize, stage
        )

    def attach_assets(self, directory: np.ndarray) -> None:
        self.arrays["assets"] = directory
        self.state.assets = cython.cast(cython.pointer[Asset], data_of(directory))

    def attach_walls(
        self, edges: np.ndarray, branches: np.ndarray, fences: np.ndarray, version: cython.int
    ) -> None:
        self.arrays["walls"] = edges, branches, fences
        walls = cython.address(self.state.walls)
        walls.edges = cython.cast(EdgeRef, data_of(edges))
        walls.branches = cython.cast(cython.pointer[Branch], data_of(branches))
        walls.fences = cython.cast(EdgeRef, data_of(fences))
        walls.branch_count = len(branches)
        walls.fence_count = len(fences)
        walls.version = version

    def configure(
        self,
        slot_count: cython.int,
        count: cython.int,
        cell: float,
        seed: cython.ulonglong,
        walls_changed: cython.bint,
    ) -> None:
        """Take the values that `tick` and `index` work with."""
        self.state.slot_count = slot_count
        self.state.count = count
        self.state.cell = cell
        self.state.seed = seed
        self.state.walls_changed = walls_changed
        self.state.bucket_count = 64
        while self.state.bucket_count < 2 * count:
            self.state.bucket_count *= 2

    def tick(self, dt: float, threads: cython.int) -> tuple[int, int, int, float]:
        """Advance all agents.

        Returns how many were awake, have events and want a route, and the best cell size for the
        next tick.
        """
        state = cython.address(self.state)
        state.dt = dt
        state.source = 0
        state.event_count = state.request_count = state.busy_count = state.touching_count = 0
        memset(state.events, 0, state.slot_count)
        memset(state.requests, 0, state.slot_count * cython.sizeof(cython.int))
        threads = hire(threads, state.count)
        with cython.nogil:
            build_index(state, threads)
            run(think, state, state.count, threads)
            solve_contacts(state, threads)
            run(move_touching, state, state.touching_count, threads)
        bits: cython.int = state.sight_sum // max(state.count, 1)
        cell = cython.declare(cython.float)
        memcpy(cython.address(cell), cython.address(bits), cython.sizeof(cell))
        return state.busy_count, state.event_count, state.request_count, cell

    def index(self) -> None:
        """Bring the neighbour grid up to date between ticks."""
        self.state.dt = 0
        build_index(cython.address(self.state), 1)

    def slots_within(self, center: complex, distance: float) -> list[int]:
        return slots_within(cython.address(self.state), center, distance)

    def edges_near(self, low: complex, high: complex) -> np.ndarray:
        """Return at least the edges that reach into a box."""
        sieve = Sieve(cython.address(self.state.walls), -1e300, 1e300, -1, FENCE_SIDE)
        search = cython.declare(Search)
        begin(cython.address(search), cython.address(sieve), low, 0, 0)
        search.high += high - low
        found = []
        while advance(cython.address(search)):
            found.append(search.edge - self.state.walls.edges)
        return self.arrays["walls"][0][found]

    def probe(
        self, start: complex, move: complex, mask: cython.int
    ) -> tuple[float, complex, int, int] | None:
        """Return the share of the move, the normal, the obstacle and the edge that a ray hits."""
        sieve = Sieve(cython.address(self.state.walls), -1e300, 1e300, mask, FENCE_SIDE)
        hit = cython.declare(Hit)
        if not cast(cython.address(sieve), start, move, 0, cython.address(hit)):
            return None
        return hit.share, hit.normal, hit.edge.obstacle, hit.edge.index

    def marks(self, slot: cython.int, dt: float) -> np.ndarray:
        """Let a copy of an agent think, and return what its behaviours looked at."""
        state = cython.address(self.state)
        agent: Agent = state.agents[slot]
        copies = np.zeros((MAX_LINKS, ROW_ROOM), np.uint8)
        marks = np.zeros(MAX_MARKS, MARK)
        tick = cython.declare(Tick)
        tick.dt = dt
        tick.marks = cython.cast(cython.pointer[Mark], data_of(marks))
        tick.mark_count = 0
        memset(tick.tallied, 0, cython.sizeof(tick.tallied))
        prepare(cython.address(tick), state, cython.address(agent), state.ranks[slot])
        for place in range(agent.link_count):
            size = min(ROW_ROOM, state.kinds[agent.links[place] >> ROW_BITS].size)
            tick.rows[place] = cython.cast(
                cython.pointer[Head], memcpy(data_of(copies[place]), tick.rows[place], size)
            )
        decide(cython.address(tick))
        return marks[: tick.mark_count]
