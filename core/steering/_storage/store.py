"""Owns everything that a world consists of."""

from typing import Any, ClassVar

import numpy as np

from steering._math.vectors import as_pairs, as_vectors
from steering._spatial.level import Level
from steering._storage.assets import Assets
from steering._storage.kinds import Kind
from steering._storage.layout import A_POINT, AGENT, KIND_LIMIT, TARGET_REF, UNSET
from steering._storage.tables import Rows, Table
from steering.errors import SteeringError


class Store:
    """A world's arrays. The attributes named in SCALARS complete a snapshot of them."""

    SCALARS: ClassVar[tuple[str, ...]] = ("seed", "time", "ticks")

    def __init__(self) -> None:
        self.slots = Table(AGENT)
        self.kinds: list[Rows] = []
        self.assets = Assets()
        self.level = Level()
        self.seed = 0
        self.time = 0.0
        self.ticks = 0
        self.edited = True  # whether anything was set since the last tick
        self.removals = 0  # handles need checking only when this has changed
        self.busy = False  # a tick is under way, so arrays must not move

    @property
    def agents(self) -> np.ndarray:
        return self.slots.array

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
        self.agents["calm"][slots] = 0
        self.edited = True

    def set_out(self, slots: np.ndarray) -> None:
        """Note that these agents have a new goal."""
        self.agents["arrived"][slots] = 0

    def end_knocks(self, slots: np.ndarray) -> None:
        """Take what is left of impulses out of these agents' velocities."""
        slots = slots[self.agents["knocked"][slots] != 0]
        if len(slots):
            self.agents["velocity"][slots] -= self.agents["knock"][slots]
            self.agents["knock"][slots] = self.agents["knocked"][slots] = 0

    def kind_of(self, behavior: type[Kind]) -> int:
        for kind, rows in enumerate(self.kinds):
            if rows.kind is behavior:
                return kind
        if len(self.kinds) == KIND_LIMIT:
            raise SteeringError(
                "behaviors", f"a world can use at most {KIND_LIMIT} classes of them"
            )
        self.kinds.append(Rows(behavior))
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
            refs["point"], refs["generation"] = as_vectors(target), A_POINT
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
        live = (refs["generation"] > 0) & (
            self.agents["generation"][refs["slot"]] == refs["generation"]
        )
        points[live] = self.agents["position"][refs["slot"][live]]
        return as_pairs(points)
