"""Runs a store: keeps the engine pointed at its arrays, and takes it through ticks."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from steering._math.vectors import xs, ys
from steering._navigation.layout import Layout
from steering._navigation.leap_budget import is_ledger
from steering._navigation.planner import Planner
from steering._navigation.posts import NO_POSTS, Posts
from steering._navigation.preparation import is_sound
from steering._simulation import orders
from steering._simulation.air_enquiries import AirEnquiries, berth_of
from steering._simulation.choosing import Finder
from steering._simulation.engine import EVENT_BITS
from steering._simulation.enquiries import Enquiries
from steering._simulation.flights import Flights
from steering._simulation.gatekeeping import NOTHING_HEARD, keep_gates
from steering._simulation.ground_engine import GroundEngine
from steering._simulation.leaping import Leaping
from steering._simulation.sights import Sights
from steering._spatial.surfaces import SurfaceTrees
from steering._storage.layout import IS_STEERED, NO_ELEVATION
from steering._storage.store import Store
from steering.limits import MAX_AGENTS, MIN_SIZE

REPLAN_PAUSE = 0.25  # seconds between new route graphs while the walls keep changing
CATCH_UP = 4  # ticks' worth of planning after such a pause
SMALL_LEVEL = 12_000  # edges; the graph of a level with fewer is repaired in about a millisecond
PUT_OFF = -2  # in place of a version of the walls: planning has waited one tick for them
# The size of a grid cell in radii, until agents have looked round: in a world that was empty, and
# in one whose agents have yet to be in a tick.
SPAWN_CELL = 4
FIRST_CELL = 8


class Simulation(Store):
    """`make_handle(simulation, ids)` gives the handle that users' own behaviours get."""

    SCALARS = (
        *Store.SCALARS,
        "cell",
        "air_cell",
        "asleep",
        "stepped_walls",
        "planned_walls",
        "planned_at",
        "plan_cursor",
        "leap_cursor",
        "leap_ledger",
        "readiness",
    )

    def __init__(self, make_handle: Callable[["Simulation", np.ndarray], Any]) -> None:
        super().__init__()
        self.make_handle = make_handle
        self.engine = GroundEngine()
        self.cell = self.air_cell = 0.0
        self.asleep = False  # whether the last tick found nobody awake
        self.stepped_walls = self.planned_walls = -1  # versions of the level and the regions
        self.planned_at = -1e9
        self.plan_cursor = self.leap_cursor = 0
        self.leap_ledger: dict[str, list[int]] = {}  # see leap_budget.py
        self.readiness: dict[str, list[int]] = {}  # see preparation.py
        self._air_planner: Any = None  # what it knows of the level outlives a restore
        self._forget_arrays()
        self._attach_arrays()

    def accepts(self, scalars: dict[str, Any]) -> bool:
        cells = scalars["cell"], scalars["air_cell"]
        cell_fits = all(cell == 0 or MIN_SIZE <= cell < 1e30 for cell in cells)
        plans_fit = 0 <= scalars["plan_cursor"] <= MAX_AGENTS and is_sound(scalars["readiness"])
        plans_fit = plans_fit and 0 <= scalars["leap_cursor"] <= MAX_AGENTS
        plans_fit = plans_fit and is_ledger(scalars["leap_ledger"])
        return super().accepts(scalars) and cell_fits and plans_fit

    def replaced(self) -> None:
        super().replaced()
        self._forget_arrays()

    def wake(self, slots: np.ndarray) -> None:
        super().wake(slots)
        self.asleep = self._indexed = False

    def fit_cell_to(self, radius: float) -> None:
        self.cell, self.air_cell = SPAWN_CELL * radius, 0.0

    def _forget_arrays(self) -> None:
        self._attached: dict[Any, np.ndarray | None] = {"orders": np.zeros(0)}
        self.outcome = orders.Outcome([], [], [])  # of the last tick
        self._attached_walls: tuple[int, int, int, Posts] | None = None
        self.heard = NOTHING_HEARD  # at the gates, in the last tick
        self._attached_links = -1
        self._flights: Flights | None = None
        self._posts = NO_POSTS
        self._floors_changed = False  # the last tick may have put posts on other floors
        self._posts_can_move = False  # one without speed still yields to a blow or a wall
        self._planner: Planner | None = None
        self._planner_is_current = False
        self._indexed = False
        self.enquiries = Enquiries()
        self._air_enquiries: AirEnquiries | None = None
        self.surfaces = SurfaceTrees()
        self.sights = Sights()
        self.leaping = Leaping(self.engine)

    def _is_new(self, key: Any, array: np.ndarray | None) -> bool:
        is_new = self._attached.get(key) is not array
        self._attached[key] = array
        return is_new

    def _attach_arrays(self) -> None:
        """Left until they are needed, the engine's arrays can take memory that spawning let go."""
        walking = self.slots.taken
        if self.air:
            self._flights = self._flights or Flights(self.surfaces, self._air_planner)
            self._air_planner = self._flights.planner
            self._flights.sort(self, self.air, self.engine)
            walking = self._flights.walking
        if self._is_new("agents", self.agents) | self._is_new("walking", walking):
            self.events, self.waypoints = self.engine.attach_agents(self.agents, walking)
            self._indexed = False
        if self._is_new("assets", self.assets.directory):
            self.engine.attach_assets(self.assets.directory)
        if self._is_new("orders", self.orders):
            self.engine.attach_orders(self.orders)
        for kind, rows in enumerate(self.kinds):
            if rows.flies:
                continue
            side_table = rows.side_table if self.regions.version else None
            for_mesh = side_table and self._is_new((kind,), rows.mesh_rows(side_table.mesh_dtype))
            if self._is_new(kind, rows.array) or for_mesh:
                self.engine.attach_rows(kind, rows)
        if (self.regions.version or self.gates.version) and self._is_new("footings", self.footings):
            self.engine.attach_footings(self.footings)

    def index_walls(self) -> None:
        state = self.level.version, self.regions.version, self.gates.version, self._posts
        if self._attached_walls != state:
            self._attached_walls, doorways = state, self.gates.index().doorways
            self._walls = self.level.index(
                self._posts.edges, self._posts.branches, doorways.sides, doorways.side_branches
            )
            self.engine.attach_walls(self._walls, self._route_version())
            self.engine.attach_ground(self.regions, self.level.areas(), self.gates.index())
            self._planner_is_current = False
        elif self._attached_links != self.regions.link_version:  # which graphs follow by themselves
            self.engine.attach_walls(self._walls, self._route_version())
            self.engine.attach_ground(self.regions, self.level.areas(), self.gates.index())
        self._attached_links = self.regions.link_version

    def _wall_version(self) -> int:
        ground = self.regions.version + self.regions.link_version + self.gates.version
        return (self.level.version + ground) % 2**31

    def _route_version(self) -> int:
        """Return a number that changes with anything that routes lead round."""
        return (self._wall_version() - self.level.passing_changes + self._posts.checksum) % 2**31

    def _find_posts(self) -> None:
        routed = any(rows.count and rows.side is not None and not rows.flies for rows in self.kinds)
        slots = self.engine.immovable_slots() if routed else []
        if slots or self._posts is not NO_POSTS:
            self._posts = self._posts.updated(self.agents[slots])
        self._posts_can_move = bool(slots) and IS_STEERED in self.agents["control"][slots]

    def _configure(self) -> bool:
        """Returns whether the walls have changed since the last tick."""
        self._attach_arrays()
        walls_changed = self.stepped_walls != self._wall_version()
        cell = self.cell or self._first_cell(self.slots.in_use())
        self.engine.configure(self.slots.top, self._walker_count(), cell, self.seed, walls_changed)
        self.engine.set_ticks(self.ticks)
        if self.air and self._flights and self._flights.count:
            cell = self.air_cell or self._first_cell(np.flatnonzero(self.air.flying))
            self._flights.configure(self, cell, walls_changed)
        if self.edited or self._floors_changed or self._posts_can_move:
            self._find_posts()
        self.index_walls()
        self.leaping.enrol(self)
        return walls_changed

    def _walker_count(self) -> int:
        return self.slots.count - (self._flights.count if self._flights else 0)

    def _first_cell(self, slots: np.ndarray) -> float:
        radii = self.agents["radius"][slots[:: 1 + len(slots) // 64]]
        return FIRST_CELL * float(np.exp(np.log(radii).mean())) if len(radii) else 1.0

    def index_agents(self) -> None:
        """Make the engine ready for queries."""
        self._configure()
        if not self._indexed:
            self.engine.index()
            if self._flights and self._flights.count:
                self._flights.engine.describe_agents(1)
                self._admit_walkers(0, 1)
                self._flights.engine.index()
            self._indexed = True

    def engines(self) -> list[Any]:
        """Return the ground's engine, and the air's while anybody flies."""
        flights = self._flights
        return [self.engine, flights.engine] if flights and flights.count else [self.engine]

    def engine_for(self, slot: int) -> Any:
        return (
            self._flights.engine
            if self._flights and self.air and self.air.flying[slot]
            else self.engine
        )

    def slots_within(self, point: complex, elevation: float | None, distance: float) -> np.ndarray:
        """Return who is in a circle as seen from above or, with an elevation, in a sphere."""
        self.index_agents()
        center = np.array([xs(point), ys(point), elevation or 0.0])
        slots = np.array(self.engine.slots_within(center, distance), np.intp)
        if self.air and self._flights and self._flights.count:
            if elevation is None:
                flyers = np.flatnonzero(self.air.flying)
            else:
                flyers = np.array(self._flights.engine.slots_within(center, distance), np.intp)
            slots = np.append(slots, flyers[self.air.flying[flyers]])
        if self.air or elevation is not None:
            rises = 0 if elevation is None else self.read(slots, "elevation") - elevation
            slots = slots[np.hypot(np.abs(self.read(slots, "position") - point), rises) <= distance]
        return np.sort(slots)

    def _admit_walkers(self, dt: float, threads: int) -> None:
        if self.air and self._flights and self._walker_count():
            self.engine.describe_agents(threads)
            self._flights.engine.admit_guests(self.air.elevations, dt, threads)

    def _walk(self, dt: float, threads: int) -> tuple[int, int]:
        """Returns how many walkers were awake, and how many have events."""
        if not self._walker_count():
            return 0, 0
        if self._flights and self._flights.count:
            self._flights.engine.describe_agents(threads)
        self.leaping.before_tick(dt)
        awake, events, requests, self.cell = self.engine.tick(dt, threads)
        if requests:
            self._plan(threads)
        if self.leapers is not None:
            is_busy, events = self.leaping.after_tick(self)
            awake += is_busy
        return awake, events

    def _fly(self, dt: float, threads: int, beside_walkers: bool) -> tuple[int, int]:
        """The same for flyers. Their events join the walkers', if those have any."""
        if not (self._flights and self._flights.count):
            return 0, 0
        self._admit_walkers(dt, threads)
        awake, events, requests, self.air_cell = self._flights.engine.tick(dt, threads)
        if self.air and (requests or self.air.plans.job_of):
            self._flights.engine.plan(self._air_planner, self.air.plans)
        if events:
            slots = np.flatnonzero(self._flights.events[: self.slots.top])
            self.events *= beside_walkers
            self.events[slots] = self._flights.events[slots]
            self.waypoints[slots] = self._flights.waypoints[slots]
        return awake, events

    def finders(
        self, slots: np.ndarray, footings: np.ndarray, within: float, blocked_by: Any = None
    ) -> list[Finder]:
        """Return for each agent a function that finds its ways. The world is unchanged."""
        bodies, flies = self.read_rows(slots), self.flies(slots)
        on_ground: Any = None if flies.all() and len(slots) else self.enquire(blocked_by)
        in_air: Any = self.enquire_in_air(blocked_by) if flies.any() else None
        return [
            partial(in_air.find_route, bodies[index:], berth_of(self, slot), within)
            if flies[index]
            else partial(on_ground.find_route, bodies[index:], footings[index:], within)
            for index, slot in enumerate(slots.tolist())
        ]

    def enquire_in_air(self, blocked_by: Any = None) -> AirEnquiries:
        """The same as `enquire`, for flyers."""
        self._air_enquiries = self._air_enquiries or AirEnquiries()
        self._air_enquiries.prepare(self.level, self.surfaces, blocked_by)
        return self._air_enquiries

    def enquire(self, blocked_by: Any = None) -> Enquiries:
        """Return what answers questions about routes, ready for the walls as they are now."""
        self._configure()
        posts = self._posts.updated(self.agents[self.engine.immovable_slots()])
        self.enquiries.prepare(self.level, self.regions, self.gates, posts, blocked_by)
        return self.enquiries

    def site_at(self, slot: int, point: complex, height: float) -> Any:
        """Return the Site round a point as an agent finds it, or None if it cannot be there."""
        self._configure()
        slots = np.array([slot])
        body = self.read_rows(slots)
        if self.flies(slots)[0]:
            height = float(body["elevation"][0]) if height == NO_ELEVATION else height
            return self.enquire_in_air().site_at(body, point, height)
        footing = self.footings[slots] if self.regions.version else None
        return self.engine.site_at(body, footing, point, height)

    def tick(self, dt: float, threads: int) -> bool:
        """Advance by `dt`. Returns whether `events` has any."""
        self.require_idle()
        self.busy = True
        try:
            for rows in self.kinds:
                if rows.count:
                    rows.kind._before_tick(self, rows, dt)
            events = 0
            if self.gates.placed:
                self.gates.follow(self.level, self.time, dt)
            self.level.follow_drifts(dt)
            if (self._configure() or not self.asleep) and self.slots.count:
                walkers, events = self._walk(dt, threads)
                flyers, more = self._fly(dt, threads, events > 0)
                self.asleep, self._indexed, events = not (walkers or flyers), False, events + more
        finally:
            self.busy = False
        is_changed = self.edited or self.stepped_walls != self._wall_version()
        self._floors_changed = is_changed and self.regions.version != 0
        self.stepped_walls = self._wall_version()
        self.level.settled_ids = self.level.next_id
        self.edited = False
        self.time += dt
        self.ticks += 1
        if self.gates.version:
            events += self._keep_gates(dt, events > 0)
        self.regions.note_tick(self.time)
        if self.orders is not None:
            self.outcome = orders.review(self, dt, events > 0)
        return events > 0

    def _keep_gates(self, dt: float, has_events: bool) -> int:
        """Returns how many events that adds."""
        self.heard = keep_gates(self, dt)
        count = len(self.heard.asking) + len(self.heard.stuck)
        if count:
            self.events *= has_events
            self.events[self.heard.stuck] |= EVENT_BITS["stuck"]
        return count

    def _plan(self, threads: int) -> None:
        ticks, is_changing = 1, False
        if self.planned_walls != self._route_version() and self._is_worth_a_repair():
            is_changing = self.time < self.planned_at + 2 * REPLAN_PAUSE
            self.planned_walls, self.planned_at = self._route_version(), self.time
        elif self.planned_walls != self._route_version():
            if self.time < self.planned_at + REPLAN_PAUSE:
                return
            is_fresh = self.stepped_walls != self._wall_version()
            if is_fresh and self.readiness and self.planned_walls != PUT_OFF:
                self.planned_walls = PUT_OFF  # In a large level this tick has had enough to do.
                return
            ticks = CATCH_UP if self.time < self.planned_at + 2 * REPLAN_PAUSE else 1
            self.planned_walls, self.planned_at = self._route_version(), self.time
            is_changing = ticks > 1
        self.plan_cursor = self.engine.plan(
            self.planner(), self.plan_cursor, ticks, is_changing, self.readiness, threads
        )

    def _is_worth_a_repair(self) -> bool:
        """Return whether to repair the graphs at once, even if that is on every tick."""
        sides = len(self.regions.joined().sides) if self.regions.version else 0
        is_small = len(self._walls.edges) + len(self.level.areas().edges) + sides < SMALL_LEVEL
        return is_small and bool(self.engine.has_waiting())

    def air_planner(self) -> Any:
        """Return the flyers' planner, for the walls as they were last configured."""
        assert self._flights
        return self._flights.engine.ready(self._air_planner)

    def planner(self) -> Planner:
        """Return the planner for the walls as they were last indexed."""
        if not (self._planner and self._planner_is_current):
            doorways, edges = self.gates.index().doorways, self._walls.edges
            layout = Layout(self.level, self._posts, doorways, edges, self.regions.version)
            self._planner, self._planner_is_current = Planner(layout, self._planner), True
        return self._planner
