"""The scripts that tell GDScript the core's limits and defaults, and the runtime's names."""

import json
import tomllib
from pathlib import Path
from typing import Any

from steering import limits
from steering._simulation.explain import STILL, Activity
from steering._simulation.mind import FROZEN_RESPONSE
from steering.behaviors import Behavior
from steering.fuzzy import FuzzyController
from steering.properties import PROPERTIES
from steering.settings import Choice, Number
from steering_bridge import names
from steering_bridge.messages import ROW
from tools.reference.page import SECTIONS

# The properties of the agent that stands for a target node. It collides with nothing.
MARKER: dict[str, Any] = {
    "radius": 0.001,
    "solid": False,
    "layer": 0,
    "mask": 0,
    "control": "scripted",
}


def scripts() -> dict[str, str]:
    return {"internal/core_facts.gd": _core_facts(), "bridge/names.gd": _names()}


def shared_names() -> dict[str, str]:
    return {key: value for key, value in vars(names).items() if key.isupper()}


def _names() -> str:
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    values = {"VERSION": project["project"]["version"], **shared_names()}
    lines = [
        "@tool",
        "extends RefCounted",
        "## The addon's version, and the names in steering_bridge/names.py.",
        "",
        *(f'const {key} := "{value}"' for key, value in values.items()),
    ]
    return "\n".join(lines) + "\n"


def _core_facts() -> str:
    control, weight = PROPERTIES["control"], Behavior.settings["weight"]
    assert isinstance(control, Choice) and isinstance(weight, Number)
    numbers = {
        **{name: value for name, value in vars(limits).items() if name.isupper()},
        **{name.upper(): ROW.index(name) for name in ("control", "layer", "response", "solid")},
        **{name.upper(): index for index, name in enumerate(control.choices)},
        "MIN_WEIGHT": weight.low,
        "MAX_WEIGHT": weight.high,
        "STILL": STILL,
        "FROZEN": FROZEN_RESPONSE,
        "MARKER_ROW": [_marker_value(name) for name in ROW],
        "SECTIONS": {title: names.split() for title, names in SECTIONS.items()},
        "FUZZY": FuzzyController().to_dict(),
    }
    lines = [
        "@tool",
        "extends RefCounted",
        "## The core's limits and defaults. An agent's properties are sent in the order of ROW.",
        "",
        f"enum Activity {{ {', '.join(activity.name for activity in Activity)} }}",
        "",
        f"const ROW: Array[String] = {json.dumps(ROW)}",
        *(f"const {name} := {json.dumps(value)}" for name, value in numbers.items()),
    ]
    return "\n".join(lines) + "\n"


def _marker_value(name: str) -> float:
    setting = PROPERTIES[name]
    value = MARKER.get(name, setting.default)
    return float(setting.choices.index(str(value)) if isinstance(setting, Choice) else value)
