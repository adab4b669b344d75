"""Writes one of the core's settings as an exported GDScript property."""

import re
import textwrap
from dataclasses import dataclass
from typing import Any

from steering import settings as kinds
from steering.properties import ALL_LAYERS


@dataclass(frozen=True)
class Scale:
    """The unit of length, and how far the inspector's sliders reach in it."""

    length: str
    top_length: float
    top_speed: float
    top_force: float

    def suffix(self, unit: str) -> str:
        own = {"length": self.length, "speed": f"{self.length}/s", "deg": "°", "deg/s": "°/s"}
        return {**own, "force": f"{self.length}/s²", "1/s": "/s"}.get(unit, unit)

    def reach(self, unit: str) -> float:
        own = {"length": self.top_length, "speed": self.top_speed, "force": self.top_force}
        return {**own, "s": 5.0, "deg": 360.0, "deg/s": 720.0}.get(unit, 4.0)


PIXELS = Scale("px", 256.0, 1000.0, 4000.0)
METRES = Scale("m", 8.0, 30.0, 100.0)
# A behaviour may serve 2D and 3D agents alike.
EITHER = Scale("px|m", 512.0, 1000.0, 4000.0)

_REFERENCES = {
    kinds.Target: ("target", '@export_node_path("Node2D", "Node3D") var {} := NodePath()'),
    kinds.PathSetting: ("path", '@export_node_path("Path2D", "Path3D") var {} := NodePath()'),
    kinds.FieldSetting: ("table", "@export var {}: SteeringDirectionGrid"),
    kinds.ControllerSetting: ("table", "@export var {}: SteeringFuzzyController"),
}
# Help that applies only in Godot. Each target's own help says what happens when it is unset.
_MORE_HELP = {
    kinds.Target: "The node path starts at the agent.",
    kinds.PathSetting: "The node path starts at the agent. If unset, the agent's path.",
    kinds.Vector: "In 3D, y means the Z axis.",
}


def pascal(name: str) -> str:
    return name.title().replace("_", "")


def comment(text: str) -> str:
    """Return prose as a documentation comment."""
    lines = []
    for paragraph in text.strip().split("\n\n"):
        marked = re.sub(r"`([^`]+)`", r"[code]\1[/code]", " ".join(paragraph.split()))
        lines += [*textwrap.wrap(marked, 97, break_on_hyphens=False), ""]
    return "\n".join(f"## {line}".rstrip() for line in lines[:-1])


def enum_name(setting: kinds.Setting) -> str:
    # Godot has a class called Control.
    return "ControlMode" if setting.name == "control" else pascal(setting.name)


def enum(setting: kinds.Choice) -> str:
    members = ", ".join(choice.upper() for choice in setting.choices)
    return f"## The choices for [member {setting.name}].\nenum {enum_name(setting)} {{ {members} }}"


def literal(setting: kinds.Setting, value: Any) -> str:
    if isinstance(setting, kinds.Choice):
        return f"{enum_name(setting)}.{value.upper()}"
    if isinstance(setting, kinds.Flag):
        return str(bool(value)).lower()
    if isinstance(setting, kinds.Vector):
        return f"Vector2({float(value[0])}, {float(value[1])})"
    return repr(value)


def reference_kind(setting: kinds.Setting) -> str | None:
    """Return what a setting refers to, or None if it is a plain value."""
    return _REFERENCES[type(setting)][0] if type(setting) in _REFERENCES else None


def as_json(setting: kinds.Setting) -> str:
    """Return the expression that gives a plain setting's value in the form that the core takes."""
    name = setting.name
    if isinstance(setting, kinds.Choice):
        return f"{enum_name(setting)}.keys()[{name}].to_lower()"
    if isinstance(setting, kinds.Vector):
        return f"[{name}.x, {name}.y]"
    return f"_Ground.pairs({name})" if isinstance(setting, kinds.Points) else name


def export(setting: kinds.Setting, scale: Scale, then: list[str], default: Any = None) -> str:
    """Return a property whose setter refuses what the core does, and runs `then` on a change."""
    declaration, check = _declare(setting, scale, setting.default if default is None else default)
    body = [f"{setting.name} = value", *then]
    if check:
        body = [f"if _Checks.{check}:", *(f"\t{line}" for line in body)]
    help_text = comment(f"{setting.help} {_MORE_HELP.get(type(setting), '')}")
    lines = [help_text, f"{declaration}:", "\tset(value):", *(f"\t\t{x}" for x in body)]
    if isinstance(setting, kinds.Points):
        name = setting.name
        lines += ["\tget:", f'\t\t_steering_watch("{name}", {name})', f"\t\treturn {name}"]
    return "\n".join([*lines, ""])


def _declare(setting: kinds.Setting, scale: Scale, default: Any) -> tuple[str, str]:
    name = setting.name
    if type(setting) in _REFERENCES:
        return _REFERENCES[type(setting)][1].format(name), ""
    subject = f'self, "{name}", value'
    if isinstance(setting, kinds.Points):
        return f"@export var {name}: PackedVector2Array = []", f"points({subject})"
    variable = f"var {name} := {literal(setting, default)}"
    suffix = f"suffix:{scale.suffix(setting.unit)}" if setting.unit else ""
    if isinstance(setting, kinds.Flag):
        return f"@export {variable}", ""
    if isinstance(setting, kinds.Choice):
        return f"@export {variable}", f"number({subject}, 0, {len(setting.choices) - 1})"
    if isinstance(setting, kinds.Vector):
        hint = f'_custom(PROPERTY_HINT_NONE, "{suffix}")' if suffix else ""
        return f"@export{hint} {variable}", f"vector({subject})"
    assert isinstance(setting, kinds.Number | kinds.Integer), f"no export for {type(setting)}"
    check = f"number({subject}, {setting.low!r}, {setting.high!r})"
    if setting.high == ALL_LAYERS:
        return f"@export_flags_avoidance {variable}", check
    return f"@export_range({_slider(setting, scale, default, suffix)}) {variable}", check


def _slider(
    setting: kinds.Number | kinds.Integer, scale: Scale, default: float, suffix: str
) -> str:
    whole = isinstance(setting, kinds.Integer)
    reach = max(32 if whole else scale.reach(setting.unit), 2 * abs(default))
    step = 1 if whole else 0.001
    # Godot snaps a value to the minimum plus a multiple of the step.
    low = step if 0 < setting.low < step else max(setting.low, -reach)
    high = min(setting.high, reach)
    flags = ["or_greater"] * (high < setting.high) + ["or_less"] * (low == -reach > setting.low)
    quoted = [f'"{flag}"' for flag in [*flags, suffix] if flag]
    return ", ".join([str(low), str(high), str(step), *quoted])
