"""Writes the editor's description of a level as a scene file that is pleasant to read."""

from typing import Any

import numpy as np

from steering.behaviors import registry
from steering.properties import PROPERTIES
from steering.scene import Scene
from steering.settings import Choice, Setting


def save(data: dict[str, Any], path: str) -> None:
    """Write the scene. Choices may be given by number, as the nodes hold them."""
    classes = registry()
    for group in data["agents"]:
        _tidy(group, PROPERTIES)
        for behavior in group["behaviors"]:
            _tidy(behavior, classes[behavior["type"]].settings)
    Scene(_shortened(data)).save(path)


def _tidy(table: dict[str, Any], declared: dict[str, Setting]) -> None:
    """Name the choices, and leave out what is at its default."""
    for key in table.keys() & declared.keys():
        setting = declared[key]
        if isinstance(setting, Choice) and isinstance(table[key], int):
            table[key] = setting.choices[table[key]]
        default = list(setting.default) if isinstance(setting.default, tuple) else setting.default
        if table[key] == default:
            del table[key]


def _shortened(value: Any, in_list: bool = False) -> Any:
    """Write 0.1, not 0.10000000149: Godot's vectors have single precision."""
    if isinstance(value, dict):
        return {key: _shortened(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_shortened(item, in_list=True) for item in value]
    if in_list and isinstance(value, float) and float(np.float32(value)) == value:
        return float(str(np.float32(value)))
    return value
