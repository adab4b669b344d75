"""Writes the reference's text from template.md and the behaviours' own definitions."""

import inspect
from collections.abc import Iterable
from pathlib import Path
from string import Template
from typing import Any

from steering import settings
from steering.behaviors import Behavior
from steering.limits import MAX_COORDINATE
from steering.properties import PROPERTIES
from tools.generate.behaviors import built_in
from tools.generate.exports import pascal

PAGE = Path(__file__).parents[2] / "docs/behaviors.md"
EXAMPLES = PAGE.with_suffix("")
# A behaviour that is not named here is listed under "Others".
SECTIONS = {
    "Toward and away": "seek flee arrive pursue orbit evade interpose hide wander "
    "match_velocity face turning",
    "Groups": "separation alignment cohesion flocking follow_leader formation",
    "Crowds": "avoid_agents queue sidestep settle update_rate",
    "Obstacles": "obstacle_avoidance containment fuzzy_containment",
    "Routes": "follow_path navigate jump patrol roam escape flow_field",
    "Locomotion": "flight car tank side_view",
}
KINDS = {
    settings.Flag: "true or false",
    settings.Vector: "(x, y)",
    settings.Target: "point or agent",
    settings.Points: "list of (x, y)",
    settings.PathSetting: "path",
    settings.FieldSetting: "flow field",
    settings.ControllerSetting: "[fuzzy controller](fuzzy.md)",
}


def text() -> str:
    """Return the whole page."""
    classes = built_in()
    sections = {title: names.split() for title, names in SECTIONS.items()}
    if others := sorted(set(classes).difference(*sections.values())):
        sections["Others"] = others
    index = (
        (title, ", ".join(f"[{name}](#{name})" for name in names))
        for title, names in sections.items()
    )
    entries = []
    for title, names in sections.items():
        entries += [f"## {title}", *(_entry(classes[name]) for name in names)]
    return Template(Path(__file__).with_name("template.md").read_text("utf-8")).substitute(
        index=_table(("Kind", "Behaviours"), index),
        common=_settings(Behavior.settings.values()),
        behaviors="\n\n".join(entries),
        properties=_settings(PROPERTIES.values()),
    )


def _entry(cls: type[Behavior]) -> str:
    godot = f"Steering{pascal(cls.type)}"
    parts = [f"### {cls.type}", inspect.cleandoc(cls.__doc__ or "")]
    if (example := EXAMPLES / f"{cls.type}.toml").exists():
        caption = example.read_text("utf-8").splitlines()[0].removeprefix("# ")
        link = f"{EXAMPLES.name}/{cls.type}"
        parts += [f"![{caption}]({link}.png)", f"*{caption}* ([scene]({link}.toml))"]
    parts.append(f"Python: `{cls.__name__}`. Godot: `{godot}`.")
    if own := [each for name, each in cls.settings.items() if name not in Behavior.settings]:
        parts.append(_settings(own))
    return "\n\n".join(parts)


def _settings(declared: Iterable[settings.Setting]) -> str:
    rows = (
        (f"`{each.name}`", _default(each.default), _values(each), _help(each)) for each in declared
    )
    return _table(("Setting", "Default", "Values", "Meaning"), rows)


def _default(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_default, value))})" if value else ""
    if isinstance(value, float):
        return _number(value)
    return "" if value is None else str(value).lower()


def _number(value: float) -> str:
    return f"{value:,.6f}".rstrip("0").rstrip(".")


def _values(setting: settings.Setting) -> str:
    if isinstance(setting, settings.Choice):
        return ", ".join(setting.choices)
    if not isinstance(setting, settings.Number | settings.Integer):
        return ", ".join(filter(None, (KINDS[type(setting)], setting.unit)))
    kind = "whole number" if isinstance(setting, settings.Integer) else setting.unit or "number"
    kind = {"s": "seconds", "deg": "degrees", "deg/s": "degrees a second", "1/s": "per second"}.get(
        kind, kind
    )
    if setting.high < MAX_COORDINATE:
        return f"{kind}, {_number(setting.low)} to {_number(setting.high)}"
    return f"{kind} ≥ {_number(setting.low)}" if setting.low > -MAX_COORDINATE else kind


def _help(setting: settings.Setting) -> str:
    if setting.shown_when is None:
        return setting.help
    other, values = setting.shown_when
    *others, last = map(_default, values)
    choices = f"{', '.join(others)} or {last}" if others else last
    return f"{setting.help} Only where `{other}` is {choices}."


def _table(head: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [
        "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in (head, *rows)
    ]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]])
