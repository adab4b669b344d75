"""Owns everything that a world consists of."""

from typing import Any, ClassVar

import numpy as np

from steering._math.memory import aligned_zeros
from steering._math.vectors import as_pairs, as_vectors
from steering._spatial.gates import Gates
from steering._spatial.level import Level
from steering._spatial.regions import Pose, Regions
from steering._storage.air import UP, Air
from steering._storage.assets import Assets
from steering._storage.footings import FOOTING
from steering._storage.kinds import Kind
from steering._storage.layout import (
    A_POINT,
    AGENT,
    IS_CROSSING,
    IS_SCRIPTED,
    IS_STEERED,
    KIND_LIMIT,
    KIND_SHIFT,
    ROW_MASK,
    TARGET_REF,
    UNSET,
)
from steering._storage.leapers import (
    HAS_MISSED,
    IS_GROUNDED,
    IS_IN_FLIGHT,
    IS_RUNNING_UP,
    IS_SIDE_VIEW,
    LEAPER,
)
from steering._storage.orders import IS_UNORDERED, ORDER
from steering._storage.riders import carry_riders
from steering._storage.tables import Rows, Table
from steering.errors import SteeringError


class Store:
    """A world's arrays. The attributes named in SCALARS complete a snapshot of them."""

    SCALARS: ClassVar[tuple[str, ...]] = ("seed", "time", "ticks")

    def __init__(self) -> None:
        self.slots = Table(AGENT)
        self.air: Air | None = None  # until somebody flies
        self.orders: np.ndarray | None = None  # by slot, while there are any
        self.leapers: np.ndarray | None = None  # by slot, once there has been one
        self.kinds: list[Rows] = []
        self.assets = Assets()
        self.level = Level()
        self.regions = Regions()
        self.gates = Gates()
        self.seed = 0
        self.time = 0.0
        self.ticks = 0
        self.edited = True  # whether anything was set since the last tick
        self.removals = 0  # handles need checking only when this has changed
        self.busy = False  # a tick is under way, so arrays must not move

    @property
    def agents(self) -> np.ndarray:
        """The rows of the ground. For anything that a tick changes, use `read`."""
        return self.slots.array

    @property
    def footings(self) -> np.ndarray:
        return self.slots.mesh_rows(FOOTING)

    def order_rows(self) -> np.ndarray:
        """Return `orders`, with a row for each slot."""
        old = np.zeros(0, ORDER) if self.orders is None else self.orders
        if self.orders is None or len(old) < len(self.agents):
            self.orders = aligned_zeros(len(self.agents), ORDER)
            self.orders[: len(old)] = old
        return self.orders

    def leaper_rows(self) -> np.ndarray:
        """Return `leapers`, with a row for each slot."""
        old = np.zeros(0, LEAPER) if self.leapers is None else self.leapers
        if self.leapers is None or len(old) < len(self.agents):
            self.leapers = aligned_zeros(len(self.agents), LEAPER)
            self.leapers[: len(old)] = old
        return self.leapers

    def end_orders(self, slots: np.ndarray) -> None:
        """Take these agents out of their groups. Until the next tick, their layout is known."""
        if self.orders is not None:
            self.orders["state"][slots] = IS_UNORDERED

    def require_idle(self) -> None:
        if self.busy:
            raise SteeringError(
                "",
                "a tick is under way; change the world from a before_step or after_step hook",
            )

    def accepts(self, scalars: dict[str, Any]) -> bool:
        """Return whether a snapshot's values for SCALARS are safe to run with."""
        return bool(0 <= scalars["seed"] < 2**64)

    def replaced(self) -> None:
        """Note that a snapshot has replaced all the contents."""
        self.removals += 1
        self.edited = True

    def wake(self, slots: np.ndarray) -> None:
        """Note that these agents were changed from outside."""
        self.write(slots, "calm", 0)
        self.edited = True

    def has_cadences(self) -> bool:
        """Return whether any agent may be between two decisions."""
        return any(rows.kind._times_decisions and rows.count for rows in self.kinds)

    def prompt(self, slots: np.ndarray) -> None:
        """Note that these agents must not carry on with their last decision."""
        for kind, rows in enumerate(self.kinds):
            if rows.kind._times_decisions and rows.count and len(slots):
                refs = self.agents["behaviors"][slots]
                used = np.arange(refs.shape[1]) < self.agents["behavior_count"][slots, None]
                own = used & (refs >> KIND_SHIFT & KIND_LIMIT - 1 == kind)
                rows.kind._prompt(rows, refs[own] & ROW_MASK)

    def take_slots(self, count: int) -> np.ndarray:
        slots = self.slots.take(count)
        if self.air:
            self.air.fit(len(self.agents))
        if self.orders is not None:
            self.order_rows()[slots] = 0
        if self.leapers is not None:
            self.leaper_rows()
        return slots

    def release_slots(self, slots: np.ndarray) -> None:
        self.agents["generation"][slots] = (self.agents["generation"][slots] + 1) & 0x7FFFFFFF
        self.slots.release(slots)
        self.end_orders(slots)
        if self.leapers is not None:
            self.end_crossings(slots)
            self.leapers[slots] = 0
        self.removals += 1
        if self.air:
            self.air.agents["generation"][slots] = self.agents["generation"][slots]
            self.air.forget(slots)

    def flies(self, slots: np.ndarray) -> np.ndarray:
        return self.air.flying[slots] if self.air else np.zeros(len(slots), bool)

    def change_space(self, slots: np.ndarray, to_air: bool) -> None:
        """Make walkers flyers, or flyers walkers. Their behaviours' rows must follow."""
        self.end_crossings(slots)
        if self.slots.for_mesh is not None:
            self.footings["region"][slots] = self.footings["version"][slots] = 0
        self.air = self.air or Air()
        self.air.fit(len(self.agents))
        (self.air.take_off if to_air else self.air.land)(self.agents, slots)

    def read(self, slots: np.ndarray, name: str) -> np.ndarray:
        """Return one field of some agents. A vector gives the level part, unless UP follows."""
        is_known = name in (self.agents.dtype.names or ())
        values = self.agents[name][slots] if is_known else np.zeros(len(slots))
        if self.air:
            own = self.air.flying[slots]
            values[own] = self.air.column(name)[slots[own]]
        return values

    def read_rows(self, slots: np.ndarray) -> np.ndarray:
        """Return copies of some agents' rows, as the ground would have them."""
        rows = self.agents[slots]
        for name in rows.dtype.names or () if self.air else ():
            rows[name] = self.read(slots, name) if name != "turn" else 0
        return rows

    def write(self, slots: np.ndarray, name: str, column: Any) -> None:
        """Set one field of some agents, or of their footings."""
        if name in ("navigation_map", "layers"):
            if self.slots.for_mesh is not None or np.any(column):
                self.footings["version"][slots[self.footings[name][slots] != column]] = 0
                self.footings[name][slots] = column
            return
        if name == "control" and self.slots.for_mesh is not None:
            # One that was only held still there goes on. One that was scripted is handed back.
            held = self.agents[name][slots] != IS_SCRIPTED
            self.end_crossings(slots[~held & (column != IS_SCRIPTED)])
            crossing = self.footings["entered"][slots] != 0
            column = np.where(crossing & (column == IS_STEERED), IS_CROSSING, column)
        if not name.endswith(UP):
            self.agents[name][slots] = column
        if self.air:
            self.air.write(slots, name, column)

    def set_out(self, slots: np.ndarray) -> None:
        """Note that these agents have a new goal."""
        self.write(slots, "arrived", 0)
        self.prompt(slots)

    def end_knocks(self, slots: np.ndarray) -> None:
        """Take what is left of impulses out of these agents' velocities."""
        slots = slots[self.read(slots, "knocked") != 0]
        for part in ("", UP) if len(slots) else ():
            own = self.read(slots, "velocity" + part) - self.read(slots, "knock" + part)
            for name, column in {"velocity" + part: own, "knock" + part: 0, "knocked": 0}.items():
                self.write(slots, name, column)

    def end_leaps(self, slots: np.ndarray) -> None:
        """Take these agents off their arcs. They plan again when they are on the ground."""
        if self.leapers is not None:
            phases = self.leapers["phase"]
            leaping = slots[np.isin(phases[slots], (IS_RUNNING_UP, IS_IN_FLIGHT))]
            phases[leaping] = np.where(phases[leaping] == IS_IN_FLIGHT, HAS_MISSED, IS_GROUNDED)
            self.leapers["plan"][leaping] = 0
            leaping = leaping[self.agents["control"][leaping] == IS_CROSSING]
            self.agents["control"][leaping] = IS_STEERED
            self.agents["velocity"][leaping] *= self.leapers["view"][leaping] != IS_SIDE_VIEW

    def end_crossings(self, slots: np.ndarray) -> None:
        """Take these agents off the links that they are on, and out of their leaps."""
        self.end_leaps(slots)
        if self.slots.for_mesh is not None:
            slots = slots[self.footings["entered"][slots] != 0]
            self.footings["entered"][slots] = self.footings["version"][slots] = 0
            self.footings["call"]["stage"][slots] = 0
            self.agents["control"][slots[self.agents["control"][slots] == IS_CROSSING]] = IS_STEERED

    def move_regions(self, poses: dict[int, Pose]) -> None:
        """Move some regions, and the agents that stand on them. If one is refused, none moves."""
        regions, moves = self.regions, {}
        for number, pose in poses.items():
            if (before := regions.meshes[number].pose) != pose:
                regions.check_pose(number, pose)
                moves[number] = before, pose
        for number in moves:
            regions.move(number, self.time, poses[number])
        if moves:
            self.wake(carry_riders(self.agents, self.footings, self.slots.taken, moves))

    def kind_of(self, behavior: type[Kind], flies: bool = False) -> int:
        for kind, rows in enumerate(self.kinds):
            if rows.kind is behavior and rows.flies == flies:
                return kind
        if len(self.kinds) == KIND_LIMIT:
            raise SteeringError(
                "behaviors", f"a world can use at most {KIND_LIMIT} classes of them"
            )
        self.kinds.append(Rows(behavior, flies))
        return len(self.kinds) - 1

    def ids_of(self, slots: np.ndarray) -> np.ndarray:
        return np.asarray(self.agents["generation"][slots].astype(np.int64) << 32 | slots)

    def assets_in_use(self) -> set[int]:
        columns = (rows.array[name][rows.in_use()] for rows in self.kinds for name in rows.shared)
        return {index for column in columns for index in np.unique(column).tolist()}

    def table_index(self, table: np.ndarray | None) -> int:
        return self.assets.add(table)

    def target_refs(self, key: str, target: Any) -> np.ndarray:
        """Encode a checked target: None, points or agents."""
        if target is None:
            return np.zeros((), TARGET_REF)
        if isinstance(target, np.ndarray):
            refs = np.zeros(target.shape[:-1], TARGET_REF)
            refs["point"], refs["generation"] = as_vectors(target[..., :2]), A_POINT
            if target.shape[-1] == 3:
                elevations = target[..., 2].astype(np.float32)
                refs["slot"] = np.where(elevations == 0, np.float32(-0.0), elevations).view(
                    np.int32
                )
            return refs
        if target._store is not self:
            raise SteeringError(key, "is an agent of another world")
        slots = target._live()
        refs = np.zeros(len(slots), TARGET_REF)
        refs["slot"], refs["generation"] = slots, self.agents["generation"][slots]
        return refs.reshape(()) if len(refs) == 1 else refs

    def or_own_targets(self, refs: np.ndarray, slots: np.ndarray) -> np.ndarray:
        """Return `refs`, with the agent's own target wherever one is unset."""
        return np.where(refs["generation"] == UNSET, self.agents["target"][slots], refs)

    def points_of(self, refs: np.ndarray, slots: np.ndarray) -> np.ndarray:
        """Return where the targets of these agents are, or NaN."""
        refs = self.or_own_targets(refs, slots)
        points = np.where(refs["generation"] == A_POINT, refs["point"], complex(np.nan, np.nan))
        live = refs["generation"] > 0
        live[live] = self.agents["generation"][refs["slot"][live]] == refs["generation"][live]
        points[live] = self.read(refs["slot"][live], "position")
        return as_pairs(points)
