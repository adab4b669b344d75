"""What storage needs to know of a class of behaviour. `Behavior` is built on this."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from steering._math.spaces import in_air
from steering._storage import layout
from steering.errors import SteeringError, unknown
from steering.settings import Setting


@dataclass(frozen=True)
class SideTable:
    """A table with one entry beside each row of a behaviour, for another layer's data.

    Snapshots hold the entry as the row's field `name`, and are refused unless it `is_sound`.
    """

    name: str
    dtype: np.dtype
    is_sound: Callable[[np.ndarray], bool]
    mesh_dtype: np.dtype  # of a second entry, which only worlds with a mesh have


@dataclass(frozen=True)
class Kernel:
    """The address of a compiled steering function, and the row that it reads.

    A row has a header, a field for each setting, and the behaviour's memory, which starts as zeros.
    The address is 0 in a space where the behaviour does nothing.
    """

    row: np.dtype
    steer: int


def row_in_air(row: np.dtype, **changed: np.dtype) -> np.dtype:
    """Return a row of the ground with the air's header, and other types for some fields."""
    changed["head"] = in_air(layout.__name__).ROW_HEADER
    return np.dtype([(name, changed.get(name, row[name])) for name in row.names or ()], align=True)


class Kind:
    """The class is the kind. Its instances hold one value for each setting."""

    type: ClassVar[str]
    settings: ClassVar[dict[str, Setting]]

    _stored_as: ClassVar[str]  # its name in snapshots
    _kernel: ClassVar[Kernel]
    _air_kernel: ClassVar[Kernel]  # once the air's build of `_module` is loaded
    _module: ClassVar[str]
    _flies: ClassVar[bool] = True  # whether it has a kernel for the air
    _lifts: ClassVar[bool] = False  # whether an agent that has it switched on is a flyer
    _only_turns: ClassVar[bool] = False  # whether it also runs for an immovable agent
    _times_decisions: ClassVar[bool] = False  # whether it has `_prompt`
    _leaps: ClassVar[bool] = False  # whether its row is a LeapingRow
    _walks_sideways: ClassVar[bool] = False  # whether its row is a SideViewRow
    _air_warning: ClassVar[str] = ""  # what follows its type in a warning to a flyer
    # When the kernel runs: its phase, and within that the lower order first.
    _phase: ClassVar[int]
    _order: ClassVar[int] = 0
    _side_table: ClassVar[SideTable | None] = None
    # A change to one of these settings wipes the behaviour's memory.
    _restarts: ClassVar[tuple[str, ...]] = ()
    # A change to one of these gives the agent a new goal, as a change to a target does.
    _goal_settings: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def _checked(cls, settings: dict[str, Any]) -> dict[str, Any]:
        for name in settings:
            if name not in cls.settings:
                raise SteeringError(name, unknown(f"{cls.type} setting", name, cls.settings))
        return {name: cls.settings[name].check(value) for name, value in settings.items()}

    @classmethod
    def _kernel_in_air(cls) -> Kernel:
        if not cls._flies:
            return Kernel(row_in_air(cls._kernel.row), 0)
        in_air(cls._module)
        return cls._air_kernel

    @classmethod
    def _side_table_in_air(cls) -> SideTable | None:
        has_routes = cls._side_table and cls._flies
        return in_air("steering._navigation.route").ROUTES if has_routes else None

    @classmethod
    def _before_tick(cls, store: Any, rows: Any, dt: float) -> None:
        """Do what needs all of the behaviour's agents at once."""

    @classmethod
    def _restart(cls, store: Any, table: Any, rows: np.ndarray, value: Any) -> None:
        """Wipe the memory of rows in which one of `_restarts` is about to get another value."""
        table.forget(rows)

    @classmethod
    def _try_again(cls, table: Any, rows: np.ndarray) -> None:
        """Forget having failed, as the agents have an order, though it may be the same one."""

    @classmethod
    def _prompt(cls, table: Any, rows: np.ndarray) -> None:
        """Make the agents decide in the next tick, as something has happened to them."""

    @classmethod
    def _points_ahead(cls, store: Any, row: np.void) -> list[complex]:
        """Return the given points that an agent with this row has yet to pass."""
        return []

    @classmethod
    def _heights_ahead(cls, store: Any, row: np.void) -> list[float]:
        """Return the elevations of those points, if they have any."""
        return []

    @classmethod
    def _is_sound(cls, rows: np.ndarray) -> bool:
        """Return whether the kernel can safely run on memory that came from a snapshot."""
        return True
