"""The keys of a scene, whichever way it is spelt. `checked` gives a scene its standard form."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from steering import FlowField, Path, settings
from steering._checks import brief
from steering.behaviors import registry
from steering.errors import SteeringError
from steering.fuzzy import FuzzyController
from steering.limits import (
    MAX_AGENTS,
    MAX_BEHAVIORS,
    MAX_COORDINATE,
    MAX_DT,
    MAX_EDGES,
    MAX_GRID_CELLS,
)
from steering.properties import _NAVIGATION, ALL_LAYERS, PROPERTIES
from steering.scene import _air, _gates, _ground
from steering.scene import _values as values
from steering.scene._errors import too_many
from steering.scene._limits import MAX_TICKS
from steering.scene._maps import blocked_cells
from steering.scene._values import Check, Table

FORMAT = 1
WORLD_DEFAULTS = {"dt": 1 / 60, "duration": 10.0, "seed": 0}
SHORTEST_DT = 1e-9
AGENT_PROPERTIES = PROPERTIES | _NAVIGATION

# Settings whose value is a table: the section that can hold it by name, and what builds it.
SHARED: dict[type, tuple[str, Callable[..., Any]]] = {
    settings.PathSetting: ("paths", Path),
    settings.FieldSetting: ("fields", FlowField),
    settings.ControllerSetting: ("controllers", FuzzyController),
}


def checked(data: Any) -> Table:
    """Return a scene with standard keys and values, or refuse it with the key's path."""
    if isinstance(data, Mapping):
        if not data:
            raise SteeringError("", "is empty")
        # A newer scene must not be refused for its newer keys.
        version = {key: data[key] for key in data if values.plain(str(key)) == "format"}
        values.table(version, {"format": _format})
    found = {"format": FORMAT, **values.table(data, SCENE)}
    scene = {key: found[key] for key in SCENE if found.get(key)}
    _check_totals(scene)
    return scene


def size_of(group: Table) -> int:
    """Return the number of agents in a group."""
    return int(group.get("count") or len(group["positions"]))


def enabled(scene: Table, section: str) -> list[Table]:
    """Return the items of a section that are switched on."""
    return [item for item in scene.get(section, []) if item.get("enabled", True)]


def shared_kind(setting: settings.Setting) -> tuple[str, Callable[..., Any]] | None:
    """Return the entry of SHARED for a setting, if it has one."""
    return next((entry for kind, entry in SHARED.items() if isinstance(setting, kind)), None)


def _format(given: Any) -> int:
    version = values.whole(2**31)(given)
    if version != FORMAT:
        advice = "; upgrade godot-steering" if version > FORMAT else ""
        raise SteeringError("", f"is {version}, but this release reads format {FORMAT}{advice}")
    return version


def _world(given: Any) -> Table:
    checks = {
        "dt": values.number(SHORTEST_DT, MAX_DT),
        "duration": values.number(),
        "seed": values.whole(2**63 - 1),
    }
    found = values.table(given, checks)
    world = WORLD_DEFAULTS | found
    if (ticks := round(world["duration"] / world["dt"])) > MAX_TICKS:
        raise too_many("duration", ticks, "ticks", MAX_TICKS)
    return found


def _grid(given: Any) -> Table:
    checks = {
        "map": lambda path: values.text(path).strip().replace("\\", "/"),
        "rows": _rows,
        "cell": values.size,
        "origin": values.point,
        "costs": _ground.tile_costs,
    }
    found = values.table(given, checks)
    values.exactly_one(found, "map", "rows")
    return found


def _rows(given: Any) -> list[str]:
    rows = given.split() if isinstance(given, str) else given
    if not (isinstance(rows, list) and rows and all(isinstance(r, str) and r for r in rows)):
        raise SteeringError("", 'must be rows of tiles, such as ["..@", "..."]')
    blocked_cells(rows, len(rows[0]))
    return list(rows)


OBSTACLE: dict[str, Check] = {
    "name": values.name,
    "polygon": values.points,
    "polyline": values.points,
    "circle": values.circle,
    **_air.SHAPES,
    "keep_inside": values.flag,
    "layer": values.whole(ALL_LAYERS),
    "bottom": values.number(-MAX_COORDINATE),
    "top": values.number(-MAX_COORDINATE),
    "enabled": values.flag,
    "baked": values.flag,
    "one_way": values.flag,
}


def _obstacle(given: Any) -> Table:
    found = values.table(given, OBSTACLE)
    shape = values.exactly_one(found, "polygon", "polyline", "circle", *_air.SHAPES)
    fewest = {"polygon": 3, "polyline": 2}.get(shape)
    if fewest and len(set(map(tuple, found[shape]))) < fewest:
        raise SteeringError(shape, f"needs at least {fewest} different points")
    return found


def _directions(given: Any) -> list[Any]:
    if hasattr(given, "tolist"):
        given = given.tolist()
    rows = values.each(given, values.points)
    if (cells := sum(map(len, rows))) > MAX_GRID_CELLS:
        raise too_many("", cells, "cells", MAX_GRID_CELLS)
    return rows


def _shared(section: str, given: Any, named: bool = False) -> Table:
    """Check a path, flow field or controller by building it."""
    name: dict[str, Check] = {"name": values.name} if named else {}
    if section == "paths":
        checks = {"points": values.spot_list, "closed": values.flag, "width": values.number()}
        found = values.table(given, name | checks, [*name, "points"])
    elif section == "fields":
        checks = {"directions": _directions, "cell": values.size, "origin": values.point}
        found = values.table(given, name | checks, [*name, "directions"])
    else:
        keys = ("distance", "angle", "turn", "rules", "surface")
        found = values.table(given, name | dict.fromkeys(keys, lambda value: value), name)
    built = dict(SHARED.values())[section](**without(found, "name"))
    if isinstance(built, FuzzyController):
        whole = built.to_dict(surface=found.get("surface") is not None)
        return {key: (found | whole)[key] for key in found if found[key] is not None}
    return found


def without(table: Table, key: str) -> Table:
    """Return a table less one key."""
    return {other: value for other, value in table.items() if other != key}


def _target(given: Any) -> Any:
    """A point or points, a group's name, one agent of a group, or false for none."""
    if given is False:
        return False
    if isinstance(given, str) or type(given) is int:
        return values.name(given)
    if isinstance(given, Mapping):
        checks = {"agents": values.name, "index": values.whole(MAX_AGENTS)}
        return values.table(given, checks, checks)
    return values.spots(given)


def _setting(setting: settings.Setting, given: Any) -> Any:
    """Check an agent's property or a behaviour's setting by its own declaration."""
    if isinstance(setting, settings.Target):
        return _target(given)
    if kind := shared_kind(setting):
        named = isinstance(given, str) or type(given) is int
        if isinstance(given, list) and kind[0] == "paths":
            given = {"points": given}
        return values.name(given) if named else _shared(kind[0], given)
    if isinstance(setting, settings.Choice):
        choose = partial(values.one_of, "value", known=setting.choices)
        return values.each(given, choose) if isinstance(given, list | tuple) else choose(given)
    if isinstance(setting, settings.Points):
        return values.points(given)
    if isinstance(setting, settings.Number | settings.Integer | settings.Vector):
        values.numeric(given)
    try:
        value = setting.check(given)
    except SteeringError as error:
        raise SteeringError("", error.cause) from None
    return value.tolist() if hasattr(value, "tolist") else value


def _checks_of(declared: Mapping[str, settings.Setting]) -> dict[str, Check]:
    return {name: partial(_setting, setting) for name, setting in declared.items()}


def _behaviors(given: Any) -> list[Table]:
    if isinstance(given, list | tuple) and len(given) > MAX_BEHAVIORS:
        raise too_many("", len(given), "behaviours", MAX_BEHAVIORS)
    return values.each(given, _behavior)


def _behavior(given: Any) -> Table:
    if isinstance(given, str):
        given = {"type": given}
    if not isinstance(given, Mapping):
        raise SteeringError("", f'must be a table such as {{ type = "seek" }}, got {brief(given)}')
    written = [given[key] for key in given if values.plain(str(key)) == "type"]
    if not written:
        raise SteeringError("type", "is missing")
    classes = registry()
    name = values.one_of("type", written[0], classes)
    return values.table(given, {"type": lambda _: name, **_checks_of(classes[name].settings)})


def _area(given: Any) -> Any:
    if isinstance(given, Mapping):
        return values.circle(given)
    corners = values.spot_list(given)
    if len(corners) != 2:
        raise SteeringError("", "must be two opposite corners, or a table of center and radius")
    return corners


def _count(given: Any) -> int:
    if type(given) is int and MAX_AGENTS < given < 2**63:
        raise too_many("", given, "agents", MAX_AGENTS)
    return int(values.whole(MAX_AGENTS)(given))


GROUP: dict[str, Check] = {
    "name": values.name,
    "positions": values.spot_list,
    "count": _count,
    "area": _area,
    "velocities": values.spots,
    "facing": values.spots,
    "target": _target,
    "targets": _target,
    **_checks_of(AGENT_PROPERTIES),
    "behaviors": _behaviors,
}


def _group(given: Any) -> Table:
    group = values.table(given, GROUP)
    if values.exactly_one(group, "positions", "area") == "area":
        if "count" not in group:
            raise SteeringError("count", "is missing; say how many agents to put in the area")
    elif (listed := len(group["positions"])) != group.get("count", listed):
        raise SteeringError("count", f"is {group['count']}, but there are {listed} positions")
    if not (group.get("count") or group.get("positions")):
        raise SteeringError("", "has no agents; give at least one, or remove the group")
    given_points = group.get("positions", group.get("area"))
    if "elevation" in group and isinstance(given_points, list) and len(given_points[0]) == 3:
        raise SteeringError("elevation", "is already given as the points' third number")
    if "target" in group and "targets" in group:
        raise SteeringError("", "has both target and targets; give one of them")
    # XML cannot tell an empty list of elements from none.
    return group if group.get("behaviors") else without(group, "behaviors")


SCENE: dict[str, Check] = {
    "format": _format,
    "world": _world,
    "grid": _grid,
    "obstacles": partial(values.each, check=_obstacle),
    "meshes": partial(values.each, check=_ground.check_mesh),
    "links": partial(values.each, check=_ground.check_link),
    "gates": partial(values.each, check=_gates.check_gate),
    "cost_areas": partial(values.each, check=partial(_ground.check_cost_area, obstacle=OBSTACLE)),
    **{
        section: partial(values.each, check=partial(_shared, section, named=True))
        for section, _ in SHARED.values()
    },
    "agents": partial(values.each, check=_group),
}


def _check_totals(scene: Table) -> None:
    if (agents := sum(map(size_of, scene.get("agents", [])))) > MAX_AGENTS:
        raise too_many("agents", agents, "agents", MAX_AGENTS)
    edges = sum(
        len(each["polygon"]) if "polygon" in each else max(len(each.get("polyline", ())) - 1, 1)
        for each in scene.get("obstacles", [])
    )
    if edges > MAX_EDGES:
        raise too_many("obstacles", edges, "edges", MAX_EDGES)
    _ground.check_totals(scene)
