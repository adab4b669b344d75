"""What every behaviour is: a name, declared settings and a kernel."""

import re
from typing import Any, ClassVar

import numpy as np

from steering._simulation.mind import BLENDED
from steering._storage.kinds import Kernel, Kind
from steering.errors import SteeringError
from steering.settings import Flag, Number, Setting, Target

_classes: dict[str, type["Behavior"]] = {}
_stored: dict[str, type["Behavior"]] = {}


def registry() -> dict[str, type["Behavior"]]:
    """Return every behaviour by its type, your own included."""
    return dict(_classes)


def stored_kinds() -> dict[str, type["Behavior"]]:
    """Return every behaviour by the name that snapshots give it."""
    return dict(_stored)


def own_target(help: str) -> Target:
    return Target(help=f"{help} If unset, the agent's target.")


def own_stop_distance() -> Number:
    return Number(
        0,
        unit="length",
        help="Stop and arrive this far from the target, centre to centre, but never with a wall in "
        "between. A group spreads round the target. With 0, the agent goes all the way.",
    )


class Behavior(Kind):
    """The settings of one behaviour. It is immutable, so many agents can share it.

    A number, flag, choice, vector or target is one value for all agents, or one for each. A
    subclass of a built-in behaviour steers as that does, and may give its settings other defaults.
    """

    needs_target: ClassVar[bool] = False

    _phase = BLENDED
    # Set by each built-in that the first release lacked. A user's class may already have its name,
    # and keeps it.
    _yields_name: ClassVar[bool] = False

    weight = Number(1, high=1e6, help="How much this behaviour counts, compared with the others.")
    enabled = Flag(True, help="Turn the behaviour off without removing it.")

    def __init_subclass__(cls, abstract: bool = False) -> None:
        cls.settings = _declared(cls)
        if abstract:
            return
        if "type" not in vars(cls):
            cls.type = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", cls.__name__).lower()
        taken = _classes.get(cls.type)
        if taken and _is_built_in(taken) and not taken._yields_name:
            raise SteeringError(
                cls.__name__, f'"{cls.type}" is a built-in type; choose another name'
            )
        cls._stored_as = f"steering.{cls.type}" if vars(cls).get("_yields_name") else cls.type
        _classes[cls.type] = _stored[cls._stored_as] = cls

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
    def _bind(cls, row: np.dtype, steer: int, in_air: bool) -> None:
        """Give the class its kernel. `@steers` calls this."""
        for name in cls.settings.keys() - Behavior.settings.keys() - set(row.names or ()):
            raise TypeError(f"the row of {cls.__name__} needs a field for the setting {name}")
        if in_air:
            cls._air_kernel = Kernel(row, steer)
        else:
            cls._kernel, cls._module = Kernel(row, steer), cls.__module__


def _is_built_in(cls: type) -> bool:
    return cls.__module__.startswith("steering.")


def _declared(cls: type) -> dict[str, Setting]:
    """Return a class's settings. A plain value in the place of an inherited one is its default."""
    settings: dict[str, Setting] = {}
    read_by_kernel: dict[str, Setting] = {}
    for base in reversed(cls.__mro__):
        for name, value in vars(base).items():
            if isinstance(value, Setting):
                if name in read_by_kernel and not read_by_kernel[name]._can_hold(value):
                    raise SteeringError(
                        f"{base.__name__}.{name}",
                        "must keep the type, range and choices of the built-in setting; "
                        f"to change only its default, write {name} = value",
                    )
                settings[name] = value
                if _is_built_in(base) and base.__name__ != "Behavior":
                    read_by_kernel[name] = value
            elif name in settings:
                settings[name] = settings[name]._with_default(value)
    return settings


Behavior.settings = _declared(Behavior)
