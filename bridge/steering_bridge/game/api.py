"""What GDScript calls, as `game.<function>`. A handle names one simulation."""

import itertools
import json
from typing import Any

import numpy as np

from steering import SteeringError
from steering._engine import transforms
from steering.limits import MAX_AGENTS
from steering_bridge.game import snapshots
from steering_bridge.game.crowd import NOBODY
from steering_bridge.game.decoding import ROW, malformed, properties, table
from steering_bridge.game.simulation import Simulation

__all__ = [
    "arrivals",
    "close",
    "create",
    "crowd_draw",
    "crowd_indices",
    "crowd_paint",
    "crowd_read",
    "crowd_remove",
    "crowd_scatter",
    "crowd_spawn",
    "crowd_within",
    "crowd_write",
    "exchange",
    "explain",
    "restore",
    "snapshot",
    "walls_near",
]

_WALLS_SHOWN = 20  # radii

_simulations: dict[int, Simulation] = {}
_handles = itertools.count()


def create() -> int:
    handle = next(_handles)
    _simulations[handle] = Simulation()
    return handle


def close(handle: int) -> None:
    _simulations.pop(handle).close()


def exchange(handle: int, changes: list[Any] | None, dt: float | None, poses: Any) -> list[Any]:
    """Apply changes, step unless `dt` is None, and write each slot's pose into `poses`.

    Returns the slots that moved, followed by errors and events.
    """
    simulation = _simulations[handle]
    if changes:
        simulation.apply(changes)
    if dt is not None:
        simulation.step(dt)
    return simulation.answer(poses)


def arrivals(handle: int) -> np.ndarray:
    """Return for each slot whether its agent has arrived."""
    roster = _simulations[handle].roster
    arrived = roster.ids != NOBODY
    arrived[arrived] = roster.world.agents(roster.ids[arrived]).arrived
    return np.asarray(arrived)


def explain(handle: int, slots: Any) -> str:
    """Return the core's explanation of each slot's agent, as JSON."""
    roster = _simulations[handle].roster
    return json.dumps(roster.world.agents(roster.ids_of(slots)).explain())


def walls_near(handle: int, slots: Any) -> np.ndarray:
    """Return the ends of the obstacles' edges round these slots' agents, for drawing."""
    simulation = _simulations[handle]
    agents = simulation.world.agents(simulation.roster.ids_of(slots))
    return simulation.obstacles.edges_near(agents.position, _WALLS_SHOWN * agents.radius.max())


def snapshot(handle: int) -> list[Any]:
    return snapshots.take(_simulations[handle])


def restore(handle: int, saved: list[Any], pairs: Any, poses: Any) -> None:
    snapshots.restore(_simulations[handle], saved, pairs)
    _simulations[handle].answer(poses)


def crowd_spawn(handle: int, slot: int, positions: Any, velocities: Any, setup: Any) -> np.ndarray:
    """Add agents to a crowd and return their indices.

    `setup` is the crowd's row of properties, its elevation, its recipe, and its target: None, a
    slot or a point.
    """
    simulation = _simulations[handle]
    roster = simulation.roster
    crowd = roster.crowd(slot)
    row, elevation, recipe, target = setup
    if len(velocities) not in (0, len(positions)):
        raise SteeringError("velocities", f"has {len(velocities)} for {len(positions)} positions")
    if isinstance(target, int):
        target = roster.world.agents(roster.ids_of(np.array([target])))
    agents = roster.world.spawn(
        _flat(positions),
        velocity=_flat(velocities) if len(velocities) else (0, 0),
        target=target,
        behaviors=simulation.recipes.build(recipe),
        elevation=elevation,
        **properties(table(row, 1, len(ROW))),
    )
    indices = crowd.add(agents.ids)
    roster.note_owner(agents.ids, slot, indices)
    return indices


def crowd_scatter(handle: int, slot: int, corners: Any, count: int, speed: float) -> list[Any]:
    """Return seeded positions in a parallelogram with these three corners, and velocities."""
    if count > MAX_AGENTS:
        raise malformed("counts")
    world = _simulations[handle].world
    random = np.random.default_rng([world.seed, world.ticks, len(world), slot])
    positions = corners[0] + random.random((count, 2)) @ np.diff(corners, axis=0)
    angles = random.random(count) * 2 * np.pi
    velocities = speed * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    return [positions.astype(np.float32), velocities.astype(np.float32)]


def crowd_remove(handle: int, slot: int, indices: Any) -> int:
    """Remove some of a crowd's agents, and return how many are left."""
    crowd = _simulations[handle].roster.crowd(slot)
    crowd.remove(indices)
    return len(crowd.indices())


def crowd_indices(handle: int, slot: int) -> np.ndarray:
    return _simulations[handle].roster.crowd(slot).indices()


def crowd_within(handle: int, slot: int, point: Any, distance: float) -> np.ndarray:
    roster = _simulations[handle].roster
    slots, indices = roster.owners(roster.world.agents_within(_flat(point)[0], distance))
    return np.sort(indices[slots == slot])


def crowd_read(handle: int, slot: int, name: str, indices: Any, height: float | None) -> np.ndarray:
    """Return positions or velocities: as 3D vectors, if `height` gives their y."""
    if name not in ("position", "velocity"):
        raise malformed("names")
    values = getattr(_simulations[handle].roster.crowd(slot).agents(indices), name)
    if height is not None:
        values = np.insert(values, 1, height, axis=1)
    return np.asarray(values, np.float32)


def crowd_write(handle: int, slot: int, name: str, indices: Any, vectors: Any) -> bool:
    """Set positions, velocities or targets: one for all, or one each. Returns True."""
    if name not in ("position", "velocity", "target"):
        raise malformed("names")
    agents = _simulations[handle].roster.crowd(slot).agents(indices)
    if name == "target" and not len(vectors):
        agents.target = None
    else:
        setattr(agents, name, _flat(vectors)[0] if len(vectors) == 1 else _flat(vectors))
    return True


def crowd_paint(handle: int, slot: int, indices: Any, color: Any) -> None:
    crowd = _simulations[handle].roster.crowd(slot)
    crowd.agents(indices)
    crowd.colors[indices] = table(color, 1, 4)


def crowd_draw(handle: int, slot: int, buffer: Any, view: Any, spatial: bool, turn: bool) -> Any:
    """Fill a MultiMesh's buffer, as far as it reaches.

    `view` is the two axes and the origin of the transform to the node's own coordinates. Returns
    the number of instances, and the two corners of their bounds.
    """
    simulation = _simulations[handle]
    crowd = simulation.roster.crowd(slot)
    agents, threads = simulation.world._state.agents, simulation.world._workers
    bounds = transforms.write_instances(
        agents, crowd.ids, crowd.colors, table(view, 3, 2), spatial, turn, buffer, threads
    )
    return [len(crowd.ids), bounds]


def _flat(vectors: np.ndarray) -> np.ndarray:
    """Drop the height of 3D vectors."""
    return vectors[:, ::2] if vectors.shape[-1] == 3 else vectors
