"""The public face of the fuzzy controller."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering._checks import brief
from steering.errors import SteeringError, unknown
from steering.fuzzy._definition import RANGES, checked_rules, checked_sets

if TYPE_CHECKING:
    from steering.fuzzy._inference import Inference

DEFAULT_SURFACE = Path(__file__).with_name("default_surface.npy")
MAX_SURFACE_SIDE = 1024
KEYS = (*RANGES, "rules", "surface")

SetsLike = Mapping[str, Sequence[float]]


class FuzzyController:
    """Fuzzy sets and rules that say how far to turn from a wall. Immutable.

    `distance`, `angle` and `turn` each map a set's name to its 3 or 4 points, and `rules` maps a
    distance set and an angle set to a turn set. What is left out keeps its default. `surface`
    takes a surface baked earlier from the same rules, so that scikit-fuzzy is not needed.
    """

    __slots__ = ("_definition", "_stored")

    def __init__(
        self,
        *,
        distance: SetsLike | None = None,
        angle: SetsLike | None = None,
        turn: SetsLike | None = None,
        rules: Mapping[str, Mapping[str, str]] | None = None,
        surface: ArrayLike | None = None,
    ) -> None:
        given = {"distance": distance, "angle": angle, "turn": turn}
        sets = {name: checked_sets(name, value) for name, value in given.items()}
        # As text, the definition is immutable, comparable and a key for the cache of surfaces.
        self._definition = json.dumps({**sets, "rules": checked_rules(rules, sets)})
        self._stored = None if surface is None else _checked_surface(surface)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> FuzzyController:
        """Build a controller from what `to_dict` returns, or from any part of it."""
        if not isinstance(data, Mapping):
            raise SteeringError("", f"must be a table with any of {', '.join(KEYS)}")
        for key in data:
            if key not in KEYS:
                raise SteeringError("", unknown("key", brief(key), KEYS))
        return cls(**data)

    def to_dict(self, *, surface: bool = False) -> dict[str, Any]:
        """Return every set and rule, and on request the surface, as data that JSON can hold."""
        data: dict[str, Any] = json.loads(self._definition)
        if surface:
            data["surface"] = self.surface.astype(np.float64).round(4).tolist()
        return data

    @property
    def surface(self) -> NDArray[np.float32]:
        """The turn in degrees: distance 0 to 1 down the rows, angle -90 to 90 along the columns.

        For edited rules without a stored surface, the first use bakes it, which takes seconds.
        """
        return _surface(self._definition) if self._stored is None else self._stored

    def infer(self, distance: ArrayLike, angle: ArrayLike) -> NDArray[np.float64]:
        """Ask scikit-fuzzy itself, not the surface, for the turn in degrees at these inputs."""
        inputs = _checked_input("distance", distance), _checked_input("angle", angle)
        return _inference(self._definition).turn(*inputs)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FuzzyController):
            return NotImplemented
        if self._stored is None or other._stored is None:
            return self._stored is other._stored and self._definition == other._definition
        return self._definition == other._definition and np.array_equal(self._stored, other._stored)

    def __hash__(self) -> int:
        return hash(self._definition)

    def __repr__(self) -> str:
        default = FuzzyController().to_dict()
        edits = (f"{key}={value}" for key, value in self.to_dict().items() if value != default[key])
        return f"FuzzyController({', '.join(edits)})"


def bake(controller: FuzzyController) -> NDArray[np.float32]:
    """Bake afresh, whatever surface is stored or cached."""
    return _checked_surface(_inference(controller._definition).bake())


@lru_cache(maxsize=32)
def _surface(definition: str) -> NDArray[np.float32]:
    controller = FuzzyController(**json.loads(definition))
    if controller == FuzzyController():
        return _checked_surface(np.load(DEFAULT_SURFACE))
    return bake(controller)


def _inference(definition: str) -> Inference:
    try:
        from steering.fuzzy._inference import Inference
    except ImportError as error:
        raise SteeringError(
            "",
            f"evaluating fuzzy rules needs scikit-fuzzy and SciPy ({error}); "
            "install them, or store the baked surface with the rules",
        ) from error
    sets = json.loads(definition)
    return Inference(sets, sets.pop("rules"))


def _checked_input(name: str, given: ArrayLike) -> NDArray[np.float64]:
    values = _numbers(given, name)
    low, high = RANGES[name]
    if not values.size or not ((low <= values) & (values <= high)).all():
        raise SteeringError(name, f"must be between {low:g} and {high:g}")
    return values


def _checked_surface(given: ArrayLike) -> NDArray[np.float32]:
    values = _numbers(given, "surface")
    if values.ndim != 2 or min(values.shape) < 2 or max(values.shape) > MAX_SURFACE_SIDE:
        cause = f"must have 2 to {MAX_SURFACE_SIDE} rows and columns, not shape {values.shape}"
        raise SteeringError("surface", cause)
    low, high = RANGES["turn"]
    if not ((low <= values) & (values <= high)).all():
        raise SteeringError("surface", f"every turn must be between {low:g} and {high:g}")
    surface = values.astype(np.float32, order="C")
    surface.flags.writeable = False
    return surface


def _numbers(given: ArrayLike, key: str) -> NDArray[np.float64]:
    try:
        values = np.asarray(given)
    except ValueError:
        raise SteeringError(key, "must be numbers, in rows of equal length") from None
    if values.dtype.kind not in "iuf":
        raise SteeringError(key, "must be numbers")
    return values.astype(np.float64)
