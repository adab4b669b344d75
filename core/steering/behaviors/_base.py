"""What every behaviour is: a name, declared settings and a kernel."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from steering._engine.layout import dtype_of
from steering.errors import SteeringError, unknown
from steering.settings import Flag, Number, Setting, Target

if TYPE_CHECKING:
    from steering._engine.store import Store
    from steering._engine.tables import Rows

_classes: dict[str, type["Behavior"]] = {}


def registry() -> dict[str, type["Behavior"]]:
    """Return every behaviour by its type, your own included."""
    return dict(_classes)


def own_target(help: str) -> Target:
    return Target(help=f"{help} If unset, the agent's target.")


@dataclass(frozen=True)
class Kernel:
    """A compiled `steer` function, the stage in which it runs and the row that it reads.

    A row has a head, a field for each setting, and the behaviour's memory, which starts as zeros.
    """

    row: np.dtype
    steer: int
    stage: int


class Behavior:
    """The settings of one behaviour. It is immutable, so many agents can share it.

    A number, flag, choice, vector or target is one value for all agents, or one for each.
    """

    type: ClassVar[str]
    settings: ClassVar[dict[str, Setting]]
    needs_target: ClassVar[bool] = False

    _kernel: ClassVar[Kernel]
    # A change to one of these settings wipes the behaviour's memory.
    _restarts: ClassVar[tuple[str, ...]] = ()

    weight = Number(1, high=1e6, help="How much this behaviour counts beside the others.")
    enabled = Flag(True, help="Turn the behaviour off without removing it.")

    def __init_subclass__(cls, abstract: bool = False) -> None:
        cls.settings = _declared(cls)
        if abstract:
            return
        if "type" not in vars(cls):
            cls.type = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", cls.__name__).lower()
        taken = _classes.get(cls.type)
        if taken and taken.__module__.startswith("steering."):
            raise SteeringError(
                cls.__name__, f'"{cls.type}" is a built-in type; choose another name'
            )
        _classes[cls.type] = cls

    def __init__(self, **settings: Any) -> None:
        if not hasattr(self, "_kernel"):
            raise SteeringError(type(self).__name__, "is a base class; use one of its behaviours")
        for name, setting in self.settings.items():
            vars(self)[name] = setting._standard_default
        vars(self).update(self._checked(settings))

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a behaviour is immutable; use agents.configure(place, {name}=...)")

    def __repr__(self) -> str:
        changed = [
            f"{name}={value!r}"
            for name, value in vars(self).items()
            if not np.array_equal(value, self.settings[name]._standard_default)
        ]
        return f"{type(self).__name__}({', '.join(changed)})"

    @classmethod
    def _checked(cls, settings: dict[str, Any]) -> dict[str, Any]:
        for name in settings:
            if name not in cls.settings:
                raise SteeringError(name, unknown(f"{cls.type} setting", name, cls.settings))
        return {name: cls.settings[name].check(value) for name, value in settings.items()}

    @classmethod
    def _bind(cls, sample: dict[str, Any], size: int, steer: int, stage: int) -> None:
        """Give the class its kernel. `sample` and `size` describe the struct of its rows."""
        cls._kernel = Kernel(dtype_of(sample, size), steer, stage)

    @classmethod
    def _before_tick(cls, store: "Store", rows: "Rows", dt: float) -> None:
        """Do what needs all of the behaviour's agents at once."""


def _declared(cls: type) -> dict[str, Setting]:
    return {
        name: value
        for base in reversed(cls.__mro__)
        for name, value in vars(base).items()
        if isinstance(value, Setting)
    }


Behavior.settings = _declared(Behavior)
