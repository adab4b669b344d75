"""Owns everything that a world consists of, and keeps the engine pointed at it."""

from typing import TYPE_CHECKING

import numpy as np

from steering import _checks
from steering._engine.engine import Engine
from steering._engine.layout import AGENT
from steering._engine.tables import AIM_NONE, AIM_POINT, Assets, Rows, Table
from steering.errors import SteeringError
from steering.space._level import Level
from steering.space._planner import Planner

if TYPE_CHECKING:
    from steering.behaviors import Behavior

MAX_KINDS = 256
REPLAN_PAUSE = 0.25  # seconds between roadmaps while the walls keep changing
CATCH_UP = 4  # ticks' worth of planning after such a pause
FIRST_CELL = 8  # radii


class Store:
    """A world's arrays. The attributes named in SCALARS complete a snapshot of them."""

    SCALARS = (
        "seed",
        "time",
        "ticks",
        "cell",
        "asleep",
        "stepped_walls",
        "planned_walls",
        "planned_at",
        "plan_cursor",
    )

    def __init__(self) -> None:
        self.engine = Engine()
        self.slots = Table(AGENT)
        self.kinds: list[Rows] = []
        self.assets = Assets(self)
        self.level = Level()
        self.seed = 0
        self.time = 0.0
        self.ticks = 0
        self.cell = 0.0
        self.asleep = False  # whether the last tick found nobody awake
        self.stepped_walls = self.planned_walls = -1  # versions of the level
        self.planned_at = -1e9
        self.plan_cursor = 0
        self.edited = True  # whether anything was set since the last tick
        self.removals = 0  # handles need checking only when this has changed
        self.busy = False  # a tick is under way, so arrays must not move
        self.attach()

    @property
    def agents(self) -> np.ndarray:
        return self.slots.array

    def attach(self) -> None:
        """Point the engine at arrays that have all been replaced."""
        self._attach_agents()
        for kind in range(len(self.kinds)):
            self._attach_rows(kind)
        self._attached_walls = -1
        self._planner: Planner | None = None
        self._indexed = False

    def _attach_agents(self) -> None:
        self.events, self.waypoints = self.engine.attach_agents(self.agents, self.slots.taken)
        self._attached_agents = self.agents
        self._indexed = False

    def _attach_rows(self, kind: int) -> None:
        rows = self.kinds[kind]
        self.engine.attach_rows(kind, rows.array, rows.kind._kernel.steer, rows.kind._kernel.stage)

    def require_idle(self) -> None:
        if self.busy:
            raise SteeringError(
                "",
                "a tick is under way; change the world from a before_step or after_step hook",
            )

    def take_rows(self, kind: int, count: int) -> np.ndarray:
        before = self.kinds[kind].array
        rows = self.kinds[kind].take(count)
        if self.kinds[kind].array is not before:
            self._attach_rows(kind)
        return rows

    def kind_of(self, behavior: type["Behavior"]) -> int:
        for kind, rows in enumerate(self.kinds):
            if rows.kind is behavior:
                return kind
        if len(self.kinds) == MAX_KINDS:
            raise SteeringError("behaviors", f"a world can use at most {MAX_KINDS} classes of them")
        self.kinds.append(Rows(behavior))
        return len(self.kinds) - 1

    def wake(self, slots: np.ndarray) -> None:
        """Note that these agents were changed from outside."""
        self.agents["calm"][slots] = 0
        self.edited = True
        self.asleep = self._indexed = False

    def ids_of(self, slots: np.ndarray) -> np.ndarray:
        return np.asarray(self.agents["generation"][slots].astype(np.int64) << 32 | slots)

    def points_of(self, aims: np.ndarray, slots: np.ndarray) -> np.ndarray:
        """Return where targets are, or NaN. Where `aims` has none, the agent's own counts."""
        aims = np.where(aims["generation"] == AIM_NONE, self.agents["target"][slots], aims)
        points = np.where(aims["generation"] == AIM_POINT, aims["point"], complex(np.nan, np.nan))
        live = (aims["generation"] > 0) & (
            self.agents["generation"][aims["slot"]] == aims["generation"]
        )
        points[live] = self.agents["position"][aims["slot"][live]]
        return _checks.as_pairs(points)

    def index_walls(self) -> None:
        if self._attached_walls != self.level.version:
            self._walls = self.level.index()
            self.engine.attach_walls(*self._walls, self.level.version)
            self._attached_walls = self.level.version
            self._planner = None

    def _configure(self) -> bool:
        self.index_walls()
        # Left until now, the engine's arrays can take the memory that spawning has just let go.
        if self._attached_agents is not self.agents:
            self._attach_agents()
        walls_changed = self.stepped_walls != self.level.version
        cell = self.cell or self._first_cell()
        self.engine.configure(self.slots.top, self.slots.count, cell, self.seed, walls_changed)
        return walls_changed

    def _first_cell(self) -> float:
        """Guess how far agents will look, before any has."""
        radii = self.agents["radius"][self.slots.in_use()[:: 1 + self.slots.count // 64]]
        return FIRST_CELL * float(np.exp(np.log(radii).mean())) if len(radii) else 1.0

    def index_agents(self) -> None:
        """Make the engine ready for queries."""
        self._configure()
        if not self._indexed:
            self.engine.index()
            self._indexed = True

    def tick(self, dt: float, threads: int) -> bool:
        """Advance by `dt`. Returns whether `events` has any."""
        self.require_idle()
        self.busy = True
        try:
            for rows in self.kinds:
                if rows.count:
                    rows.kind._before_tick(self, rows, dt)
            events = 0
            if (self._configure() or not self.asleep) and self.slots.count:
                awake, events, requests, self.cell = self.engine.tick(dt, threads)
                self.asleep = not awake
                self._indexed = False
                if requests:
                    self._plan()
        finally:
            self.busy = False
        self.stepped_walls = self.level.version
        self.level.settled_ids = self.level.next_id
        self.edited = False
        self.time += dt
        self.ticks += 1
        return events > 0

    def _plan(self) -> None:
        ticks = 1
        if self.planned_walls != self.level.version:
            if self.time < self.planned_at + REPLAN_PAUSE:
                return
            ticks = CATCH_UP
            self.planned_walls, self.planned_at = self.level.version, self.time
        self._planner = self._planner or Planner(self.level.corners(), self._walls[0])
        rows = next(rows for rows in self.kinds if rows.kind.type == "navigate")
        self.plan_cursor = self._planner.plan(self.engine, rows.array, self.plan_cursor, ticks)
