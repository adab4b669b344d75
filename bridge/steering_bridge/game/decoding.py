"""Checks the shape of what GDScript sends. The core checks the values."""

import json
from typing import Any

import numpy as np

from steering import SteeringError
from steering.properties import PROPERTIES
from steering.settings import Choice, Flag

# The order of an agent's properties in a message. Snapshots hold such rows, so it may only grow.
ROW = (
    "radius",
    "max_speed",
    "max_force",
    "mass",
    "response",
    "solid",
    "layer",
    "mask",
    "priority",
    "control",
    "mind",
    "height",
)


def malformed(what: str) -> SteeringError:
    return SteeringError("", f"the nodes sent malformed {what}; install the addon again")


def whole_numbers(values: Any, what: str) -> np.ndarray:
    if not isinstance(values, np.ndarray) or values.ndim != 1 or values.dtype.kind != "i":
        raise malformed(what)
    return values


def table(values: Any, rows: int, columns: int) -> np.ndarray:
    """Return packed numbers or vectors as `rows` rows."""
    if not isinstance(values, np.ndarray) or values.size != rows * columns:
        raise malformed("values")
    return values.reshape(rows, columns)


def parsed(text: Any, kind: type) -> Any:
    try:
        value = json.loads(text)
    except (ValueError, TypeError):
        value = None
    if not isinstance(value, kind):
        raise malformed("JSON")
    return value


def property_column(name: str, numbers: np.ndarray) -> np.ndarray:
    """Turn numbers back into the flags or names that an agent's property takes."""
    setting = PROPERTIES[name]
    if isinstance(setting, Flag):
        return np.asarray(numbers != 0)
    if isinstance(setting, Choice):
        if not ((numbers >= 0) & (numbers < len(setting.choices))).all():
            raise malformed(name)
        return np.asarray(np.array(setting.choices)[numbers.astype(int)])
    return numbers


def properties(rows: np.ndarray) -> dict[str, Any]:
    """Return the keywords of World.spawn: one value where all rows agree, else one for each."""
    alike = (rows == rows[0]).all(axis=0).tolist()
    return {
        name: (
            property_column(name, rows[:1, column])[0].item()
            if alike[column]
            else property_column(name, rows[:, column])
        )
        for column, name in enumerate(ROW)
    }
