"""Behaviours that users write in Python."""

from typing import Any

import cython
import numpy as np
from cython import pointer
from cython.cimports.steering._math.vector import ZERO, Vec
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._storage.rows import RowHeader

from steering import _checks
from steering._kernel import kernel
from steering._math.spaces import in_air
from steering._math.vectors import SPATIAL, VECTOR, level_of
from steering._simulation.simulation import Simulation
from steering._storage.kinds import Kernel, row_in_air
from steering._storage.layout import ROW_HEADER, TARGET_REF
from steering._storage.tables import Rows
from steering.behaviors._base import Behavior, _declared
from steering.errors import SteeringError
from steering.limits import MAX_FORCE
from steering.settings import Choice, Flag, Integer, Number, Target, Vector

_FIELDS: dict[type, Any] = {
    Number: "f8",
    Integer: "i4",
    Flag: "i4",
    Choice: "i4",
    Vector: VECTOR,
    Target: TARGET_REF,
}
_RESERVED = ("head", "output")

Row = cython.struct(head=RowHeader, output=Vec)


@kernel
def relay(context: Context, row: pointer[Row]) -> Vec:
    context.intent.driven |= row.output != ZERO
    context.stays_awake = True
    return row.output


RELAY = cython.cast(cython.size_t, cython.cast(cython.p_void, relay))


class CustomBehavior(Behavior, abstract=True):
    """The base of your own behaviours. Declare settings as class attributes, and write `steer`."""

    def __init_subclass__(cls, abstract: bool = False) -> None:
        fields = [("head", ROW_HEADER), ("output", VECTOR)]
        for name, setting in _declared(cls).items():
            if name in Behavior.settings:
                continue
            if type(setting) not in _FIELDS:
                raise SteeringError(
                    name, f"must be one of {', '.join(kind.__name__ for kind in _FIELDS)}"
                )
            if name in _RESERVED or hasattr(CustomBehavior, name) or name == "type":
                raise SteeringError(name, "is a reserved name; call the setting something else")
            fields.append((name, _FIELDS[type(setting)]))
        cls._kernel = Kernel(np.dtype(fields, align=True), RELAY)
        super().__init_subclass__(abstract)

    @classmethod
    def _kernel_in_air(cls) -> Kernel:
        return Kernel(row_in_air(cls._kernel.row, output=SPATIAL), in_air(__name__).RELAY)

    def steer(self, agents: Any, dt: float) -> Any:
        """Return the force on each of `agents`, with shape (n, 2), or one force for all.

        It is called once a tick for all agents that have the behaviour. Here each setting is an
        array with one value for each of them; a target is its position, or NaN if there is none.

        Flyers get a call of their own, and their forces may have an upward part as a third number.
        """
        raise SteeringError(type(self).__name__, "must define steer(self, agents, dt)")

    @classmethod
    def _before_tick(cls, store: Simulation, rows: Rows, dt: float) -> None:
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
        forces = view.steer(store.make_handle(store, store.ids_of(slots)), dt)
        level, up = _checks.located(key, forces, MAX_FORCE)
        level_of(rows.array["output"])[used] = _checks.fits(key, level, len(used))
        if rows.flies:
            rows.array["output"]["up"][used] = 0 if up is None else up
