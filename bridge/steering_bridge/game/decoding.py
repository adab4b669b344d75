"""Reads what GDScript sends, and checks its shape. The core checks the values."""

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from steering import Agents, SteeringError
from steering.limits import MAX_COORDINATE
from steering.properties import PROPERTIES
from steering.settings import Choice, Flag
from steering_bridge.messages import BATCHES, COMMANDS, ROW, columns_of, kind_of


def _layout(batch: type[Any]) -> tuple[list[int | slice], int]:
    """Return where each column lies in a batch's rows, and the width of those."""
    places: list[int | slice] = []
    start = 0
    for column in columns_of(batch).values():
        places.append(start if column.width == 1 else slice(start, start + column.width))
        start += column.width
    return places, start


KINDS = {kind_of(message): message for message in (*COMMANDS, *BATCHES)}
_LAYOUTS = {batch: _layout(batch) for batch in BATCHES}


def command(kind: str, fields: list[Any]) -> Any:
    """Return a command as the message that declares it."""
    message = KINDS[kind]
    if message not in _LAYOUTS:
        return message(*fields)
    places, width = _LAYOUTS[message]
    *head, handles, values = fields
    rows = table(values, len(handles), width)
    return message(*head, handles, *[rows[:, place] for place in places])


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


def motions(keys: Any, values: Any) -> tuple[dict[int, Any], list[int]]:
    """Return x, y, elevation and rotation by key, and the keys for which those are out of range."""
    rows = table(values, len(whole_numbers(keys, "keys")), 4)
    fits = (abs(rows) <= MAX_COORDINATE).all(axis=1)
    poses = zip(keys[fits].tolist(), map(tuple, rows[fits].tolist()), strict=True)
    return dict(poses), keys[~fits].tolist()


def upright(vectors: np.ndarray) -> np.ndarray:
    """Turn Godot's 3D vectors into the core's, with the height last, or back. 2D ones stay."""
    return vectors[:, [0, 2, 1]] if vectors.shape[-1] == 3 else vectors


def raised(agents: Agents, level: np.ndarray, up: np.ndarray) -> np.ndarray:
    """Return vectors with their upward parts if any of the agents flies, and else without."""
    return np.column_stack([level, up]) if agents.flies.any() else level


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


def packed(spots: np.ndarray) -> np.ndarray:
    """Return the core's points with elevations as Godot's 3D vectors."""
    return upright(spots).astype(np.float32, order="C")


def by_digest(saved: Any, find: Callable[[Any], Any]) -> dict[str, list[Any]]:
    """Group what a snapshot lists as pairs of a digest and an argument for `find`."""
    found: dict[str, list[Any]] = {}
    for digest, ids in saved:
        found.setdefault(digest, []).append(find(ids))
    return found
