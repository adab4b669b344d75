"""Saves a world together with which node each agent belongs to.

internal/simulation/snapshot.gd stores the result, so the order of the fields is a stored format.
"""

from typing import Any, NamedTuple

import numpy as np

from steering.properties import PROPERTIES
from steering_bridge.game.agent_registry import AgentRegistry, check_ids
from steering_bridge.game.crowd import Crowd
from steering_bridge.game.decoding import table
from steering_bridge.game.simulation import Simulation
from steering_bridge.messages import NOBODY


class SavedCrowd(NamedTuple):
    handle: int
    ids: np.ndarray
    colors: np.ndarray
    gaits: Any = None  # older snapshots lack this


class Saved(NamedTuple):
    world: bytes
    ids: np.ndarray  # by handle
    crowds: list[Any]  # a SavedCrowd for each, which comes back from Godot as a list
    obstacles: list[Any]
    # Older snapshots end here.
    meshes: Any = ()
    cost_areas: Any = ()
    solids: Any = ()
    gates: Any = ()


def take(simulation: Simulation) -> Saved:
    registry = simulation.registry
    crowds = [
        SavedCrowd(handle, each.ids, each.colors, each.gaits.save() if each.gaits else None)
        for handle, each in registry.crowds.items()
    ]
    level = simulation.obstacles.save(), simulation.meshes.save(), simulation.cost_areas.save()
    more = simulation.solids.save(), simulation.gates.save()
    return Saved(simulation.world.snapshot(), registry.ids, crowds, *level, *more)


def restore(simulation: Simulation, saved: Saved, pairs: np.ndarray) -> None:
    """Go back to what `take` returned.

    Each pair is a handle as it was saved, or NOBODY for a node that came later, and the handle that
    the node has now. Saved agents whose nodes are gone are removed. Other handles are left empty.
    """
    crowds = [SavedCrowd(*fields) for fields in saved.crowds]
    for group in (saved.ids, *(crowd.ids for crowd in crowds)):
        check_ids(group)
    world, registry = simulation.world, simulation.registry
    then, now = table(pairs, len(pairs) // 2, 2).T
    newcomers = _Newcomers(registry, now[then == NOBODY])
    then, now = then[then != NOBODY], now[then != NOBODY]
    kept, handle_now = saved.ids[then], dict(zip(then.tolist(), now.tolist(), strict=True))
    world.restore(memoryview(saved.world).tobytes())
    registry.clear()
    registry.register(now[kept != NOBODY], kept[kept != NOBODY])
    for handle, ids, colors, gaits in crowds:
        if handle in handle_now:
            crowd = Crowd(world)
            crowd.ids, crowd.colors = ids.copy(), table(colors, len(ids), 4).copy()
            if gaits is not None:
                crowd.use_gaits().restore(gaits)
            registry.register_crowd(handle_now[handle], crowd)
    everyone = world.agents()
    if orphans := everyone[registry.owners(everyone)[0] == NOBODY]:
        orphans.remove()
    newcomers.spawn()
    simulation.orders.restored()
    simulation.obstacles.restore(saved.obstacles)
    simulation.meshes.restore(saved.meshes)
    simulation.cost_areas.restore(saved.cost_areas)
    simulation.solids.restore(saved.solids)
    simulation.gates.restore(saved.gates)


class _Newcomers:
    """Keeps the agents that a snapshot does not know. GDScript sends their behaviours again."""

    def __init__(self, registry: AgentRegistry, handles: np.ndarray) -> None:
        self._registry = registry
        self._slots = handles[registry.ids_of(handles) != NOBODY]
        self._crowds = {s: registry.crowds[s] for s in handles.tolist() if s in registry.crowds}
        ids = [registry.ids[self._slots], *(crowd.living_ids() for crowd in self._crowds.values())]
        self._ends = np.cumsum([len(group) for group in ids])
        agents = registry.world.agents(np.concatenate(ids))
        self._positions, self._velocities = agents.position, agents.velocity
        self._values = {name: getattr(agents, name) for name in ("facing", *PROPERTIES)}

    def spawn(self) -> None:
        if not (len(self._slots) or self._crowds):
            return
        agents = self._registry.world.spawn(self._positions, **self._values)
        agents.place(self._positions, self._velocities)
        singles, *groups = np.split(agents.ids, self._ends[:-1])
        self._registry.register(self._slots, singles)
        for (handle, crowd), group in zip(self._crowds.items(), groups, strict=True):
            crowd.ids[crowd.indices()] = group
            self._registry.register_crowd(handle, crowd)
