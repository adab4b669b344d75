"""Turns a scene file into a plan with one entry for each node or resource to be made.

In the plan every value is explicit, since the nodes' defaults are not the core's. Choices are
numbers. A target is None, a point, or the index of an agent, and a path, field or controller is an
index into the list of its kind.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from steering import SteeringError, World, _rendering, settings
from steering.behaviors import registry
from steering.fuzzy import FuzzyController
from steering.properties import PROPERTIES
from steering.scene import Scene
from steering.scene._air import SHAPES
from steering.scene._ground import add_meshes

Table = dict[str, Any]

# The editor grows too slow to use with more.
MAX_NODES = 10_000
# A scene whose agents are all smaller than this is taken to be in metres.
SMALLEST_RADIUS_IN_PIXELS = 2.0
PIXELS_PER_METRE = 32.0

_SCALED_UNITS = ("length", "speed", "force")
_LENGTH_KEYS: tuple[str, ...] = (
    "polygon",
    "polyline",
    "bottom",
    "top",
    "points",
    "width",
    "cell",
    "origin",
)
_LENGTH_KEYS += ("vertices", "start", "end", "enter_cost", "triangles")
_FREE_TILES = ".GS"
_SECTIONS: dict[type, str] = {
    settings.PathSetting: "paths",
    settings.FieldSetting: "fields",
    settings.ControllerSetting: "controllers",
}


def plan(path: str, scale: float, spatial: bool) -> Table:
    """Return the plan, with all lengths times `scale`. For 0, that is chosen to suit the nodes."""
    data = Scene.load(path).to_dict(explicit=True)
    groups = data.get("agents", [])
    obstacles = [*data.get("obstacles", []), *_walls(data.get("grid"))]
    if not spatial and (shapes := [key for each in obstacles for key in each if key in SHAPES]):
        raise SteeringError("", f'{path} has an obstacle with "{shapes[0]}", and needs a 3D scene')
    ground = {section: data.get(section, []) for section in ("meshes", "links", "cost_areas")}
    nodes = len(obstacles) + sum(map(len, ground.values()))
    nodes += sum(len(group["positions"]) for group in groups)
    if nodes > MAX_NODES:
        advice = "use a crowd node for many agents, and a TileMapLayer for a large map"
        raise SteeringError("", f"{path} needs {nodes} nodes; the limit is {MAX_NODES}: {advice}")
    ground["links"] = _on_meshes(ground["links"], ground["meshes"])
    planner = _Planner(data, scale or _fitting_scale(groups, spatial))
    agents = [agent for group in groups for agent in planner.agents(group)]
    return {
        "seed": str(data.get("world", {}).get("seed", 0)),  # JSON would round a large one
        "scale": planner.scale,
        "agents": agents,
        "behaviors": [json.loads(text) for text in planner.behaviors],
        "obstacles": [planner.sized(obstacle) for obstacle in obstacles],
        **{section: list(map(planner.sized, tables)) for section, tables in ground.items()},
        "gates": list(map(planner.gate, data.get("gates", []))),
        "paths": [planner.sized(table) for table in planner.tables["paths"]],
        "fields": [planner.sized({"cell": 1, **table}) for table in planner.tables["fields"]],
        "controllers": [_controller(table) for table in planner.tables["controllers"]],
    }


def _on_meshes(links: list[Table], meshes: list[Table]) -> list[Table]:
    """A file's link reaches the mesh from any distance, but Godot's must end on it."""
    world = World(threads=1)
    add_meshes(world, meshes if links else [])
    ids = [
        world.add_link(link["start"], link["end"], navigation_map=link.get("navigation_map", 0)).id
        for link in links
    ]
    ends = _rendering.link_ends(world)
    return [
        link | dict(zip(("start", "end"), ends.get(number, ()), strict=False))
        for link, number in zip(links, ids, strict=True)
    ]


def _fitting_scale(groups: list[Table], spatial: bool) -> float:
    radii = [np.max(group.get("radius", PROPERTIES["radius"].default)) for group in groups]
    if not radii:
        return 1.0
    if max(radii) < SMALLEST_RADIUS_IN_PIXELS:
        return 1.0 if spatial else PIXELS_PER_METRE
    return 1 / PIXELS_PER_METRE if spatial else 1.0


def _controller(table: Table) -> Table:
    rules = {key: value for key, value in table.items() if key not in ("name", "surface")}
    return FuzzyController.from_dict(rules).to_dict()


def _walls(grid: Table | None) -> Iterator[Table]:
    """Yield a grid's border, and its blocked tiles as few rectangles."""
    if grid is None:
        return

    def box(left: int, top: int, right: int, bottom: int) -> list[Any]:
        corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        return list((corners * grid.get("cell", 1) + grid.get("origin", 0)).tolist())

    blocked = ~np.isin([list(row) for row in grid["rows"]], list(_FREE_TILES))
    yield {"name": "Border", "polygon": box(0, 0, *blocked.shape[::-1]), "keep_inside": True}
    growing: dict[tuple[int, ...], int] = {}
    for y, row in enumerate(np.pad(blocked, ((0, 1), (1, 1)))):
        runs = map(tuple, np.flatnonzero(row[1:] != row[:-1]).reshape(-1, 2).tolist())
        continued = {run: growing.pop(run, y) for run in runs}
        for (left, right), top in growing.items():
            yield {"name": "Tiles", "polygon": box(left, top, right, y)}
        growing = continued


class _Planner:
    def __init__(self, data: Table, scale: float) -> None:
        self.scale = scale
        self.tables = {section: data.get(section, []) for section in _SECTIONS.values()}
        # Agents whose settings are equal share a resource.
        self.behaviors: dict[str, int] = {}
        self._classes = registry()
        self._has_meshes = bool(data.get("meshes"))
        self._members: dict[str, list[int]] = defaultdict(list)
        count = 0
        for group in data.get("agents", []):
            self._members[group.get("name")] += range(count, count + len(group["positions"]))
            count += len(group["positions"])

    def agents(self, group: Table) -> Iterator[Table]:
        if len(group["positions"][0]) == 3:
            group = group | {"elevation": [position[2] for position in group["positions"]]}
        for index, position in enumerate(group["positions"]):
            yield {
                "name": group.get("name", "Agent"),
                "position": self._times(position),
                "velocity": self._times(_pair(group.get("velocities", [0, 0]), index)),
                "facing": _pair(group["facing"], index) if "facing" in group else None,
                "target": self._target(group.get("target", group.get("targets")), index),
                "properties": self._values(group, PROPERTIES, index) | self._regions(group, index),
                "behaviors": [self._behavior(table, index) for table in group.get("behaviors", [])],
            }

    def sized(self, table: Table) -> Table:
        scaled = {key: self._times(table[key]) for key in _LENGTH_KEYS if key in table}
        for shape in table.keys() & {"circle", "sphere", "terrain"}:
            own = {"cell": 1, **table[shape]} if shape == "terrain" else table[shape]
            scaled[shape] = {key: self._times(value) for key, value in own.items()}
        return table | scaled

    def gate(self, table: Table) -> Table:
        lengths = table.keys() & {"cost", "wait_distance", "platform"}
        return table | {key: self._times(table[key]) for key in lengths}

    def _regions(self, group: Table, index: int) -> Table:
        on_map = _own(group.get("navigation_map", 0), index) == 0
        return {
            "use_navigation_regions": on_map and self._has_meshes,
            "navigation_layers": _own(group.get("navigation_layers", 1), index),
        }

    def _behavior(self, table: Table, index: int) -> int:
        kind = self._classes[table["type"]]
        if not kind.__module__.startswith("steering."):
            raise SteeringError("", f'the behaviour "{kind.type}" has no built-in resource')
        text = json.dumps(
            {"type": kind.type, "settings": self._values(table, kind.settings, index)}
        )
        return self.behaviors.setdefault(text, len(self.behaviors))

    def _values(self, table: Table, declared: dict[str, settings.Setting], index: int) -> Table:
        return {
            key: self._value(setting, table.get(key, setting.default), index)
            for key, setting in declared.items()
        }

    def _value(self, setting: settings.Setting, value: Any, index: int) -> Any:
        if isinstance(setting, settings.Target):
            return self._target(value, index)
        if type(setting) in _SECTIONS:
            return None if value is None else self._place(_SECTIONS[type(setting)], value)
        if isinstance(setting, settings.Points):
            return self._times(value)
        if isinstance(setting, settings.Vector):
            value = _pair(value, index)
        elif isinstance(value, list):
            value = value[index]
        if isinstance(setting, settings.Choice):
            return setting.choices.index(value)
        return self._times(value) if setting.unit in _SCALED_UNITS else value

    def _target(self, target: Any, index: int) -> Any:
        if isinstance(target, dict):
            return self._members[target["agents"]][target["index"]]
        if isinstance(target, str):
            members = self._members[target]
            return members[index if len(members) > 1 else 0]
        return self._times(_pair(target, index)) if target else None

    def _place(self, section: str, value: str | Table) -> int:
        tables = self.tables[section]
        if isinstance(value, str):
            return [table.get("name") for table in tables].index(value)
        if value not in tables:
            tables.append(value)
        return int(tables.index(value))

    def _times(self, value: Any) -> Any:
        return np.multiply(value, self.scale).tolist()


def _own(values: Any, index: int) -> Any:
    return values[index] if isinstance(values, list) else values


def _pair(pairs: Any, index: int) -> Any:
    """Return an agent's own pair, from one for all or one for each."""
    return pairs[index] if isinstance(pairs[0], list) else pairs
