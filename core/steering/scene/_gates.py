"""A scene's gates. With no game to work them, a scene may open its doors and move its platforms."""

from functools import partial
from typing import Any

import numpy as np

from steering import Gate, Link, Obstacle, World
from steering._spatial.gates import NEVER
from steering.errors import SteeringError, unknown
from steering.limits import MAX_GATES, MAX_RIDERS
from steering.properties import ALL_LAYERS
from steering.scene import _values as values
from steering.scene._errors import Place, too_many
from steering.scene._values import Check, Table


def _stops(given: Any) -> Any:
    stops = values.spot_list(given)
    if len(stops) != 2:
        raise SteeringError("", "must be two points: at the link's start, and at its end")
    return stops


_SETTINGS: dict[str, Check] = {
    "is_open": values.flag,
    "cost": values.number(),
    "navigation_layers": values.whole(ALL_LAYERS),
    "patience": values.number(),
    "wait_distance": values.number(),
    "platform": values.spot,
    "capacity": values.whole(MAX_RIDERS),
}
_WORKS: dict[str, Check] = {
    "opens_after": values.number(),
    "shuts_after": values.number(),
    "stops": _stops,
    "speed": values.size,
}
_NEEDS = {
    "platform": "link",
    "capacity": "platform",
    "shuts_after": "opens_after",
    "stops": "speed",
    "speed": "stops",
}


def check_gate(given: Any) -> Table:
    """The name of some obstacles or of a link, and how the gate works."""
    names = dict.fromkeys(("name", "obstacle", "link"), values.name)
    found = values.table(given, names | _SETTINGS | _WORKS)
    values.exactly_one(found, "obstacle", "link")
    for key, needed in [*_NEEDS.items(), ("stops", "platform")]:
        if key in found and needed not in found:
            raise SteeringError(key, f"applies only to a gate with {needed}")
    if "platform" in found and "opens_after" in found:
        raise SteeringError("opens_after", "does not apply to a platform; give stops and speed")
    return found


def check_gate_names(scene: Table) -> None:
    """Refuse a gate on something that the scene does not have."""
    if (count := len(scene.get("gates", []))) > MAX_GATES:
        raise too_many("gates", count, "gates", MAX_GATES)
    for kind in ("obstacle", "link"):
        names = [each["name"] for each in scene.get(f"{kind}s", []) if "name" in each]
        for index, gate in enumerate(scene.get("gates", [])):
            key = f"gates[{index}].{kind}"
            if kind in gate and not names:
                raise SteeringError(key, f'is "{gate[kind]}", but no {kind} has a name')
            if kind in gate and gate[kind] not in names:
                raise SteeringError(key, unknown(kind, gate[kind], names))
            if kind == "link" and names.count(gate.get(kind)) > 1:
                raise SteeringError(key, f'"{gate[kind]}" is the name of several links')


def add_gates(world: World, scene: Table, obstacles: list[Obstacle], links: list[Link]) -> None:
    """Put checked gates into a world that has the scene's obstacles and links, in its order."""
    for index, table in enumerate(scene.get("gates", [])):
        kind, parts = ("link", links) if "link" in table else ("obstacle", obstacles)
        listed = zip(parts, scene[f"{kind}s"], strict=True)
        own: Any = [part for part, given in listed if given.get("name") == table[kind]]
        with Place(f"gates[{index}]"):
            settings = {key: table[key] for key in table.keys() & _SETTINGS}
            gate = world.add_gate(own[0] if kind == "link" else own, **settings)
        if "opens_after" in table:
            world.before_step.append(partial(_work_door, gate, table))
        if "stops" in table:
            world.before_step.append(partial(_work_platform, gate, table))


# These two remember nothing themselves, so a snapshot of the world is complete.


def _work_door(gate: Gate, table: Table, world: World, _dt: float) -> None:
    if gate.alive and (asked_at := gate._placed().asked_at) != NEVER:
        open_for = world.time - asked_at - table["opens_after"]
        gate.is_open = bool(0 <= open_for < table.get("shuts_after", np.inf))


def _work_platform(gate: Gate, table: Table, _world: World, dt: float) -> None:
    if gate.alive and gate.wanted_end is not None and gate.platform is not None:
        stop = np.array([*table["stops"][gate.wanted_end], 0][:3])
        way, step = stop - gate.platform, table["speed"] * dt
        distance = float(np.linalg.norm(way))
        gate.is_open = distance <= step
        gate.platform = stop if gate.is_open else gate.platform + way * (step / distance)
