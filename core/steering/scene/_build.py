"""Puts a checked scene into a new world."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from steering import Agents, Link, Obstacle, SteeringError, TileGrid, World, settings
from steering.behaviors import Behavior, Flight, registry
from steering.scene._air import terrain_of
from steering.scene._errors import Place
from steering.scene._gates import add_gates
from steering.scene._ground import add_meshes
from steering.scene._maps import blocked_cells, read_map
from steering.scene._scatter import FreeSpace
from steering.scene._schema import AGENT_PROPERTIES, SHARED, WORLD_DEFAULTS, shared_kind, without
from steering.scene._values import Table


def read_grid(grid: Table, folder: Path) -> NDArray[np.bool_]:
    """Return the blocked cells of a scene's grid."""
    if "rows" in grid:
        blocked = blocked_cells(grid["rows"], len(grid["rows"][0]))
    else:
        with Place("grid.map"):
            blocked = read_map(folder / grid["map"])
    if "costs" in grid and np.shape(grid["costs"]) != blocked.shape:
        rows, columns = blocked.shape
        raise SteeringError(
            "grid.costs", f"must have {rows:,} rows of {columns:,}, as the tiles do"
        )
    return blocked


def start_positions(scene: Table, blocked: NDArray[np.bool_] | None) -> list[Any]:
    """Return the positions of each group's agents, whether they are listed or fill an area."""
    space = FreeSpace(scene, blocked)
    starts = []
    for index, group in enumerate(scene.get("agents", [])):
        if "positions" in group:
            starts.append(group["positions"])
            continue
        random = np.random.Generator(np.random.PCG64([_seed(scene), index]))
        with Place(f"agents[{index}]"):
            starts.append(space.scatter(group, random))
    return starts


def _seed(scene: Table) -> int:
    return int((WORLD_DEFAULTS | scene.get("world", {}))["seed"])


def _keywords(item: Table) -> Table:
    keywords = without(item, "name")
    for key in keywords.keys() & {"circle", "sphere"}:
        keywords[key] = item[key]["center"], item[key]["radius"]
    if "terrain" in item:
        keywords["terrain"] = terrain_of(item)
    return keywords


class Builder:
    """A world made from a scene, with the agents of each of the scene's groups in `groups`."""

    def __init__(self, scene: Table, blocked: NDArray[np.bool_] | None) -> None:
        self.world = World(seed=_seed(scene))
        self._classes = registry()
        self._shared = {
            (section, item["name"]): make(**without(item, "name"))
            for section, make in SHARED.values()
            for item in scene.get(section, [])
        }
        self._obstacles: list[Obstacle] = []
        self._links: list[Link] = []
        self._add_obstacles(scene, blocked)
        self._add_ground(scene)
        add_gates(self.world, scene, self._obstacles, self._links)
        groups = scene.get("agents", [])
        self.groups = []
        for index, positions in enumerate(start_positions(scene, blocked)):
            with Place(f"agents[{index}]"):
                self.groups.append(self._spawn(groups[index], positions))
        self.named = self._by_name(groups)
        # Groups may aim at later ones and at each other, so this waits until all exist.
        for index, (group, agents) in enumerate(zip(groups, self.groups, strict=True)):
            with Place(f"agents[{index}]"):
                self._direct(group, agents)

    def _add_obstacles(self, scene: Table, blocked: NDArray[np.bool_] | None) -> None:
        if blocked is not None:
            grid = scene["grid"]
            layout = {key: grid[key] for key in grid.keys() & {"cell", "origin", "costs"}}
            with Place("grid"):
                self.world.add_obstacle(tiles=TileGrid(blocked, **layout))
        for index, obstacle in enumerate(scene.get("obstacles", [])):
            with Place(f"obstacles[{index}]"):
                self._obstacles.append(self.world.add_obstacle(**_keywords(obstacle)))

    def _add_ground(self, scene: Table) -> None:
        add_meshes(self.world, scene.get("meshes", []))
        for index, link in enumerate(scene.get("links", [])):
            with Place(f"links[{index}]"):
                self._links.append(self.world.add_link(**_keywords(link)))
        for index, area in enumerate(scene.get("cost_areas", [])):
            with Place(f"cost_areas[{index}]"):
                self.world.add_cost_area(**_keywords(area))

    def _spawn(self, group: Table, positions: Any) -> Agents:
        keywords = {key: value for key, value in group.items() if key in AGENT_PROPERTIES}
        if "velocities" in group:
            keywords["velocity"] = group["velocities"]
        if "facing" in group:
            keywords["facing"] = group["facing"]
        # Only a flyer takes the upward parts of those two.
        keywords["behaviors"] = [
            self._behavior(each)
            for each in group.get("behaviors", [])
            if each["type"] == Flight.type
        ]
        return self.world.spawn(positions, **keywords)

    def _by_name(self, groups: list[Table]) -> dict[str, Agents]:
        parts: dict[str, list[Agents]] = {}
        for group, agents in zip(groups, self.groups, strict=True):
            if "name" in group:
                parts.setdefault(group["name"], []).append(agents)
        return {
            name: self.world.agents(np.concatenate([part.ids for part in some]))
            if len(some) > 1
            else some[0]
            for name, some in parts.items()
        }

    def _direct(self, group: Table, agents: Agents) -> None:
        if target := group.get("target") or group.get("targets"):
            agents.target = self._target(target)
        behaviors = []
        for index, behavior in enumerate(group.get("behaviors", [])):
            with Place(f"behaviors[{index}]"):
                behaviors.append(self._behavior(behavior))
        if behaviors:
            agents.set_behaviors(behaviors)

    def _behavior(self, table: Table) -> Behavior:
        kind = self._classes[table["type"]]
        keywords = without(table, "type")
        for key, value in keywords.items():
            if isinstance(kind.settings[key], settings.Target):
                keywords[key] = self._target(value)
            elif shared := shared_kind(kind.settings[key]):
                section, make = shared
                named = isinstance(value, str)
                keywords[key] = self._shared[section, value] if named else make(**value)
        return kind(**keywords)

    def _target(self, target: Any) -> Any:
        if isinstance(target, str):
            return self.named[target]
        if isinstance(target, dict):
            return self.named[target["agents"]][target["index"]]
        return target or None
