"""Checks what depends on other keys: names, lists with one value per agent, and targets."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from steering import settings
from steering._checks import brief
from steering.behaviors import registry
from steering.errors import SteeringError, unknown
from steering.scene._errors import Place
from steering.scene._gates import check_gate_names
from steering.scene._schema import AGENT_PROPERTIES, SHARED, shared_kind, size_of
from steering.scene._values import Table

GROUP_SETTINGS = {
    **AGENT_PROPERTIES,
    **dict.fromkeys(("velocities", "facing"), settings.Vector()),
    **dict.fromkeys(("target", "targets"), settings.Target()),
}


def check_references(scene: Table) -> None:
    """Refuse a scene in standard form whose parts do not fit together."""
    names: dict[str, Counter[str]] = {"agents": Counter()}
    for section, _ in SHARED.values():
        names[section] = Counter()
        for index, item in enumerate(scene.get(section, [])):
            if item["name"] in names[section]:
                raise SteeringError(f"{section}[{index}].name", f'"{item["name"]}" is used twice')
            names[section][item["name"]] = 1
    for group in scene.get("agents", []):
        if "name" in group:
            names["agents"][group["name"]] += size_of(group)
    if scene.get("links") and not scene.get("meshes"):
        raise SteeringError("links", "lead from mesh to mesh, but the scene has no meshes")
    check_gate_names(scene)
    classes = registry()
    for index, group in enumerate(scene.get("agents", [])):
        with Place(f"agents[{index}]"):
            _check_fit(group, GROUP_SETTINGS, size_of(group), names)
            for place, behavior in enumerate(group.get("behaviors", [])):
                with Place(f"behaviors[{place}]"):
                    kind = classes[behavior["type"]]
                    _check_fit(behavior, kind.settings, size_of(group), names)
                    _check_needs(kind, behavior, group)


def _check_fit(
    table: Table, declared: Mapping[str, settings.Setting], count: int, names: Mapping[str, Any]
) -> None:
    for key, value in table.items():
        if (setting := declared.get(key)) is None or isinstance(setting, settings.Points):
            continue
        if isinstance(value, list):
            paired = isinstance(setting, settings.Vector | settings.Target)
            if len(value) != count and not (paired and value and isinstance(value[0], float)):
                raise SteeringError(key, f"has {len(value)} values for {count} agents")
        elif isinstance(setting, settings.Target) and value is not False:
            _check_named_target(key, value, count, names["agents"])
        elif isinstance(value, str) and (kind := shared_kind(setting)):
            _require_name(key, kind[0], value, names[kind[0]])


def _check_named_target(
    key: str, target: str | Table, count: int, sizes: Mapping[str, int]
) -> None:
    name = target if isinstance(target, str) else target["agents"]
    _require_name(key, "agents", name, sizes)
    if isinstance(target, dict):
        if target["index"] >= sizes[name]:
            raise SteeringError(f"{key}.index", f'"{name}" has agents 0 to {sizes[name] - 1}')
    elif sizes[name] not in (1, count):
        advice = f'pick one with {{ agents = "{name}", index = 0 }}'
        raise SteeringError(key, f'"{name}" has {sizes[name]} agents for these {count}; {advice}')


def _require_name(key: str, section: str, name: str, known: Mapping[str, int]) -> None:
    if name not in known:
        listed = 0 < len(known) <= 1000
        cause = unknown("name", brief(name), known) if listed else f'unknown name "{brief(name)}"'
        raise SteeringError(key, f"among the scene's {section}: {cause}")


def _check_needs(kind: Any, behavior: Table, group: Table) -> None:
    if not behavior.get("enabled", True):
        return
    if kind.needs_target and not ("target" in behavior or group.keys() & {"target", "targets"}):
        advice = "give the agents or the behaviour one, or target = false to set it later"
        raise SteeringError("target", f"is missing; {behavior['type']} needs a target: {advice}")
    for key, setting in kind.settings.items():
        essential = isinstance(setting, settings.PathSetting | settings.FieldSetting)
        if essential and key not in behavior and setting.shown_when is None:
            raise SteeringError(key, f"is missing; {behavior['type']} does nothing without it")
