"""What the editor calls, as `editor.<function>`. The GDScript side is generated."""

import json

import numpy as np

from steering import World
from steering.behaviors import Flight, registry
from steering.fuzzy import FuzzyController
from steering_bridge.game import tiles
from steering_bridge.messages import Baked, BehaviorMarks, Mark

__all__ = ["bake", "load_scene", "marks", "merge_tiles", "save_scene"]


def bake(definition: str) -> Baked:
    """Return the surface of a controller's sets and rules."""
    surface = FuzzyController.from_dict(json.loads(definition)).surface
    return Baked(surface.ravel(), surface.shape[1])


def marks(
    radius: float, max_speed: float, max_force: float, mass: float, behaviors: str
) -> list[BehaviorMarks]:
    """Return what each behaviour looks at, for an agent that passes the origin along +x.

    A flyer is shown as a walker, since gizmos are flat.
    """
    classes = registry()
    tables = [table for table in json.loads(behaviors) if table["type"] != Flight.type]
    agent = World(threads=1).spawn(
        [(0, 0)],
        velocity=(max_speed, 0),
        facing=(1, 0),
        radius=radius,
        max_speed=max_speed,
        max_force=max_force,
        mass=mass,
        behaviors=[classes[table.pop("type")](**table) for table in tables],
    )
    return [
        BehaviorMarks(
            entry["type"],
            [
                Mark(np.array(mark["points"], np.float32), float(mark.get("radius", 0)))
                for mark in entry["marks"]
                if mark["kind"] == "line" or mark.get("radius")
            ],
        )
        for entry in agent.explain()[0]
    ]


def merge_tiles(shape: str) -> str:
    """Return the obstacles that a tile layer comes to in the game."""
    return json.dumps(tiles.merge(**json.loads(shape)), default=np.ndarray.tolist)


def save_scene(path: str, scene: str) -> None:
    """Check a scene, and write it as TOML or XML."""
    from steering_bridge.editor.scene_out import save

    save(json.loads(scene), path)


def load_scene(path: str, scale: float, spatial: bool) -> str:
    """Return a scene file as a plan for nodes. A scale of 0 chooses one."""
    from steering_bridge.editor.scene_in import plan

    return json.dumps(plan(path, scale, spatial))
