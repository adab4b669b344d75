"""Behaviours that users write in Python."""

from typing import TYPE_CHECKING, Any

import cython
import numpy as np
from cython.cimports.steering._engine.state import DRIVE, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec

from steering import _checks
from steering._engine.layout import AIM, HEAD
from steering.behaviors._base import Behavior, Kernel
from steering.errors import SteeringError
from steering.limits import MAX_FORCE
from steering.settings import Choice, Flag, Integer, Number, Setting, Target, Vector

if TYPE_CHECKING:
    from steering._engine.store import Store
    from steering._engine.tables import Rows
    from steering.agents import Agents

_FIELDS: dict[type, Any] = {
    Number: "f8",
    Integer: "i4",
    Flag: "i4",
    Choice: "i4",
    Vector: "c16",
    Target: AIM,
}
_RESERVED = ("head", "output")

Row = cython.struct(head=Head, output=Vec)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def relay(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    tick.driven |= row.output != 0
    tick.watchful = True
    return row.output


class CustomBehavior(Behavior, abstract=True):
    """The base of your own behaviours. Declare settings as class attributes, and write `steer`."""

    def __init_subclass__(cls, abstract: bool = False) -> None:
        fields = [("head", HEAD), ("output", "c16")]
        inherited = {
            name: value for base in reversed(cls.__mro__) for name, value in vars(base).items()
        }
        for name, setting in inherited.items():
            if not isinstance(setting, Setting) or name in Behavior.settings:
                continue
            if type(setting) not in _FIELDS:
                raise SteeringError(
                    name, f"must be one of {', '.join(kind.__name__ for kind in _FIELDS)}"
                )
            if name in _RESERVED or hasattr(CustomBehavior, name) or name == "type":
                raise SteeringError(name, "is a reserved name; call the setting something else")
            fields.append((name, _FIELDS[type(setting)]))
        cls._kernel = Kernel(
            np.dtype(fields, align=True), address(cython.cast(cython.p_void, relay)), DRIVE
        )
        super().__init_subclass__(abstract)

    def steer(self, agents: "Agents", dt: float) -> Any:
        """Return the force on each of `agents`, with shape (n, 2), or one force for all.

        It is called once a tick for all agents that have the behaviour. Here each setting is an
        array with one value for each of them; a target is its position, or NaN if there is none.
        """
        raise SteeringError(type(self).__name__, "must define steer(self, agents, dt)")

    @classmethod
    def _before_tick(cls, store: "Store", rows: "Rows", dt: float) -> None:
        from steering.agents import Agents

        used = rows.in_use()
        used = used[rows.column("enabled")[used] != 0]
        if not len(used):
            return
        slots = rows.array["head"]["slot"][used]
        view = object.__new__(cls)
        for name, setting in cls.settings.items():
            values = rows.column(name)[used]
            is_target = isinstance(setting, Target)
            vars(view)[name] = (
                store.points_of(values, slots) if is_target else setting._decode(values)
            )
        key = f"{cls.__name__}.steer"
        forces = view.steer(Agents(store, store.ids_of(slots)), dt)
        forces = _checks.as_complex(_checks.vectors(key, forces, MAX_FORCE))
        rows.array["output"][used] = _checks.fits(key, forces, len(used))
