"""Declarations of what a user can set: default, range, unit and help, and how it is checked.

Scene validation, the Godot resources and the reference page are all made from these.
"""

import copy
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from steering import _checks
from steering._math.vectors import as_pairs, as_vectors
from steering.errors import SteeringError, unknown
from steering.fuzzy import FuzzyController
from steering.limits import MAX_COORDINATE

__all__ = [
    "Choice",
    "ControllerSetting",
    "FieldSetting",
    "Flag",
    "Integer",
    "Number",
    "PathSetting",
    "Points",
    "Setting",
    "Target",
    "Vector",
]


# The classes that these settings hold lie in higher layers, so they are known here by their bases.
class _AgentsBase:
    __slots__ = ()


class _PathBase:
    pass


class _FieldBase:
    pass


class _Encoder(Protocol):
    """Turns the values that are not plain numbers into what one world's rows hold."""

    def table_index(self, table: np.ndarray | None) -> int: ...

    def target_refs(self, key: str, target: Any) -> np.ndarray: ...


class Setting:
    """One named value of a behaviour or an agent.

    `shown_when` is (another setting's name, the values for which this one applies).
    """

    def __init__(
        self,
        default: Any = None,
        *,
        help: str = "",
        unit: str = "",
        shown_when: tuple[str, tuple[Any, ...]] | None = None,
    ) -> None:
        self.name = ""
        self.default = default
        self.help = help
        self.unit = unit
        self.shown_when = shown_when

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self

    def check(self, value: Any) -> Any:
        """Return `value` in its standard form, or raise SteeringError."""
        raise NotImplementedError

    def _encode(self, value: Any, world: _Encoder) -> Any:
        """Return a checked value as the kernels store it."""
        return value

    def _decode(self, column: np.ndarray) -> np.ndarray:
        """Return stored values as a user gave them."""
        return column

    def _with_default(self, value: Any) -> "Setting":
        changed = copy.copy(self)
        changed.default, changed._standard_default = value, self.check(value)
        return changed

    def _can_hold(self, other: "Setting") -> bool:
        """Return whether every value of another setting is stored as this one would store it."""
        own, theirs = vars(self), vars(other)
        return (
            isinstance(other, type(self))
            and own.get("choices") == theirs.get("choices")
            and own.get("low", 0) <= theirs.get("low", 0)
            and own.get("high", 0) >= theirs.get("high", 0)
        )

    @cached_property
    def _standard_default(self) -> Any:
        return self.check(self.default)


class Number(Setting):
    """A finite number from `low` to `high`."""

    def __init__(
        self,
        default: float = 0.0,
        *,
        low: float = 0.0,
        high: float = MAX_COORDINATE,
        _auto: str = "",
        **more: Any,
    ) -> None:
        super().__init__(float(default), **more)
        # What a built-in kernel takes 0 to mean, for an editor to show. The formula is both Python
        # and GDScript; docs/architecture.md lists the names that it may use.
        self._auto = _auto
        self.low = low
        self.high = high

    def check(self, value: Any) -> Any:
        return _checks.numbers(self.name, value, self.low, self.high)


class Integer(Setting):
    """A whole number from `low` to `high`."""

    def __init__(
        self, default: int = 0, *, low: int = 0, high: int = 2**31 - 1, **more: Any
    ) -> None:
        super().__init__(default, **more)
        self.low = low
        self.high = high

    def check(self, value: Any) -> Any:
        number = _checks.numbers(self.name, value, self.low, self.high)
        if isinstance(number, float):
            if number.is_integer():
                return int(number)
        elif (number == np.floor(number)).all():
            return number.astype(np.int64)
        raise SteeringError(self.name, f"must be a whole number, got {_checks.brief(value)}")

    def _encode(self, value: Any, world: _Encoder) -> Any:
        return _checks.as_signed(value)

    def _decode(self, column: np.ndarray) -> np.ndarray:
        return column.astype(np.int64) if self.low < 0 else column.astype(np.int64) % 2**32


class Flag(Setting):
    """True or false."""

    def __init__(self, default: bool = False, **more: Any) -> None:
        super().__init__(default, **more)

    def check(self, value: Any) -> Any:
        if isinstance(value, bool | np.bool_):
            return bool(value)
        flags = _checks.array(self.name, value, "b", "true or false")
        if flags.ndim != 1:
            raise SteeringError(self.name, "must be true or false, or one such value per agent")
        return flags.copy()

    def _decode(self, column: np.ndarray) -> np.ndarray:
        return np.asarray(column != 0)


class Choice(Setting):
    """One of several names. The first is the default unless another is given."""

    def __init__(self, choices: tuple[str, ...], default: str | None = None, **more: Any) -> None:
        super().__init__(default or choices[0], **more)
        self.choices = tuple(choices)

    def check(self, value: Any) -> Any:
        single = not isinstance(value, list | tuple | np.ndarray) or getattr(value, "ndim", 1) == 0
        for name in [value] if single else value:
            if not isinstance(name, str) or name not in self.choices:
                raise SteeringError(self.name, unknown("value", _checks.brief(name), self.choices))
        return str(value) if single else np.array(value, str)

    def _encode(self, value: Any, world: _Encoder) -> Any:
        if isinstance(value, str):
            return self.choices.index(value)
        return (value[:, None] == np.array(self.choices)).argmax(axis=1)

    def _decode(self, column: np.ndarray) -> np.ndarray:
        return np.asarray(np.array(self.choices)[column])


class Vector(Setting):
    """An (x, y) pair."""

    def __init__(self, default: tuple[float, float] = (0.0, 0.0), **more: Any) -> None:
        super().__init__(default, **more)

    def check(self, value: Any) -> Any:
        return _checks.vectors(self.name, value)

    def _encode(self, value: Any, world: _Encoder) -> Any:
        return as_vectors(value)

    def _decode(self, column: np.ndarray) -> np.ndarray:
        return as_pairs(column)


class Target(Setting):
    """A point or another agent. None stands for the agent's own target."""

    def check(self, value: Any) -> Any:
        if value is None or isinstance(value, _AgentsBase):
            return value
        return _checks.spots(self.name, value)

    def _encode(self, value: Any, world: _Encoder) -> Any:
        return world.target_refs(self.name, value)


class _Shared(Setting):
    """A table of numbers that all agents with this behaviour share."""

    def _encode(self, value: Any, world: _Encoder) -> Any:
        return world.table_index(None if value is None else self._table(value))

    def _table(self, value: Any) -> np.ndarray:
        return np.asarray(value._table)

    def _instance(self, value: Any, kind: type, name: str) -> Any:
        if value is None or isinstance(value, kind):
            return value
        raise SteeringError(self.name, f"must be a {name}, got {_checks.brief(value)}")


class Points(_Shared):
    """A list of (x, y) pairs."""

    def __init__(self, **more: Any) -> None:
        super().__init__((), **more)

    def check(self, value: Any) -> Any:
        return _checks.points(self.name, value)

    def _table(self, value: Any) -> np.ndarray:
        return np.asarray(value)


class PathSetting(_Shared):
    """A `Path`, or None."""

    def check(self, value: Any) -> Any:
        return self._instance(value, _PathBase, "Path")


class FieldSetting(_Shared):
    """A `FlowField`, or None."""

    def check(self, value: Any) -> Any:
        return self._instance(value, _FieldBase, "FlowField")


class ControllerSetting(_Shared):
    """A `FuzzyController`. None stands for the default one."""

    def check(self, value: Any) -> Any:
        return self._instance(value, FuzzyController, "FuzzyController")

    def _encode(self, value: Any, world: _Encoder) -> Any:
        return world.table_index((FuzzyController() if value is None else value).surface)
