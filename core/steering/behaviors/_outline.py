"""The shape of a building, on the agent that stands for it."""

from typing import Any

import numpy as np

from steering._simulation.mind import OUTLINING
from steering._spatial.edges import EDGE_KINDS
from steering._storage.kinds import Kernel
from steering._storage.layout import ROW_HEADER
from steering.behaviors._base import Behavior, _stored
from steering.settings import _Shared


class _Sides(_Shared):
    """The edges of some shapes."""

    def check(self, value: Any) -> Any:
        return value

    def _table(self, value: Any) -> np.ndarray:
        ends = np.column_stack([value["a"], value["b"]]).view(np.float64)
        return np.column_stack([ends, value["thickness"], value["kind"] != EDGE_KINDS["open"]])


class Outline(Behavior, abstract=True):
    """Steers nothing. Whoever has the agent as a target goes to this outline instead.

    Only a host uses it, so it is not in the registry. Its row is an `OutlineRow`.
    """

    type = _stored_as = "steering.outline"
    _phase, _flies = OUTLINING, False
    _kernel = Kernel(np.dtype([("head", ROW_HEADER), ("sides", "i4")], align=True), 0)

    sides = _Sides(None)


_stored[Outline._stored_as] = Outline
