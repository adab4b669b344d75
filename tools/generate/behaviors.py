"""One Resource for each of the core's behaviours."""

import inspect
import json
import re

from steering import settings as kinds
from steering.behaviors import Behavior, registry
from tools.generate import exports

# SteeringBehavior declares these.
INHERITED = ("weight", "enabled")
# Settings that only the addon reads. A crowd node has no switch of its own for regions.
ADDON_SETTINGS = {
    "navigate": """\
## If on, whoever has this behaviour uses the level's navigation regions. This is how a crowd does.
## An agent node also has a switch of its own.
@export var use_navigation_regions := false:
\tset(value):
\t\tuse_navigation_regions = value
\t\t_touch()

## A crowd uses only the regions, links and gates that are on one of these navigation layers. An
## agent node has its own.
@export_flags_3d_navigation var crowd_navigation_layers := 1:
\tset(value):
\t\tcrowd_navigation_layers = value
\t\t_touch()
"""
}


# Signals that the addon emits for a behaviour, since a released node can have no new one.
ADDON_SIGNALS = {
    "jump": """\
## An agent has left the ground. [param start] and [param end] are where its node is before and
## after. To play your own move, make the agent Scripted here, and hand it back afterwards.
signal took_off(agent: Node, start: Variant, end: Variant)
## An agent is on the ground again, after it took off.
signal landed(agent: Node)
## Some agents of a crowd have left the ground.
signal crowd_took_off(crowd: Node, indices: PackedInt32Array)
## Some agents of a crowd are on the ground again.
signal crowd_landed(crowd: Node, indices: PackedInt32Array)
"""
}


def built_in() -> dict[str, type[Behavior]]:
    """Return the behaviours that come with the core."""
    return {name: cls for name, cls in registry().items() if cls.__module__.startswith("steering.")}


def scripts() -> dict[str, str]:
    return {f"behaviors/{name}.gd": _script(cls) for name, cls in built_in().items()}


def _script(cls: type[Behavior]) -> str:
    for name in INHERITED:
        if cls.settings[name].default != Behavior.settings[name].default:
            raise ValueError(f"{cls.type}: SteeringBehavior cannot vary the default of {name}")
    own = [setting for name, setting in cls.settings.items() if name not in INHERITED]
    switches = {setting.shown_when[0] for setting in own if setting.shown_when}
    parts = [
        "@tool",
        f'@icon("../icons/{cls.type}.svg")',
        f"class_name Steering{exports.pascal(cls.type)}",
        "extends SteeringBehavior",
        exports.comment(inspect.cleandoc(cls.__doc__ or "")),
        "",
        *([ADDON_SIGNALS[cls.type]] if cls.type in ADDON_SIGNALS else []),
        *(exports.enum(setting) + "\n" for setting in own if isinstance(setting, kinds.Choice)),
    ]
    for setting in own:
        then = ["_touch()"] + ["notify_property_list_changed()"] * (setting.name in switches)
        parts.append(exports.export(setting, exports.EITHER, then))
    if cls.type in ADDON_SETTINGS:
        parts.append(ADDON_SETTINGS[cls.type])
    if switches:
        parts.append(_hiding(cls, own))
    parts.append(f'func _type() -> String:\n\treturn "{cls.type}"\n')
    plain = [f'"{s.name}": {exports.as_json(s)}' for s in own if not exports.reference_kind(s)]
    if plain:
        parts.append(f"func _settings() -> Dictionary:\n\treturn {{{', '.join(plain)}}}\n")
    references = {s.name: kind for s in own if (kind := exports.reference_kind(s))}
    if references:
        parts.append(f"func _references() -> Dictionary:\n\treturn {json.dumps(references)}\n")
    if cls.needs_target:
        parts.append("func _needs_target() -> bool:\n\treturn true\n")
    if cls._air_warning:
        parts.append(f'func _steering_air_warning() -> String:\n\treturn "{cls._air_warning}"\n')
    if formulas := {s.name: s._auto for s in own if isinstance(s, kinds.Number) and s._auto}:
        parts.append(_automatic(formulas))
    return "\n".join(parts)


def _automatic(formulas: dict[str, str]) -> str:
    """A formula that names another automatic setting gets the value that is in effect for it."""
    lines = ["func _steering_automatic(agent: Dictionary) -> Dictionary:", "\tvar auto := {}"]
    for name, formula in formulas.items():
        code = re.sub(rf"(?<![.\w])({'|'.join(formulas)})\b", r"(\1 if \1 else auto.\1)", formula)
        lines.append(f"\tauto.{name} = {code}")
    return "\n".join([*lines, "\treturn auto\n"])


def _hiding(cls: type[Behavior], own: list[kinds.Setting]) -> str:
    lines = ["func _validate_property(property: Dictionary) -> void:"]
    for setting in own:
        if setting.shown_when:
            switch, values = setting.shown_when
            shown = ", ".join(exports.literal(cls.settings[switch], value) for value in values)
            lines.append(f'\tif property.name == "{setting.name}" and {switch} not in [{shown}]:')
            lines.append("\t\tproperty.usage &= ~PROPERTY_USAGE_EDITOR")
    return "\n".join(lines) + "\n"
