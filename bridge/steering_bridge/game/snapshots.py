"""Saves a world together with which node each agent belongs to.

internal/snapshot.gd stores the result, so its layout is part of that file's format.
"""

from typing import Any

import numpy as np

from steering.properties import PROPERTIES
from steering_bridge.game.crowd import NOBODY, Crowd
from steering_bridge.game.decoding import table
from steering_bridge.game.roster import Roster, check_ids
from steering_bridge.game.simulation import Simulation


def take(simulation: Simulation) -> list[Any]:
    roster = simulation.roster
    crowds = [[slot, crowd.ids, crowd.colors] for slot, crowd in roster.crowds.items()]
    return [simulation.world.snapshot(), roster.ids, crowds, simulation.obstacles.save()]


def restore(simulation: Simulation, saved: list[Any], pairs: np.ndarray) -> None:
    """Go back to what `take` returned.

    Each pair is a slot as it was saved, or NOBODY for a node that came later, and the slot that the
    node has now. Saved agents whose nodes are gone are removed, and unlisted slots are left empty.
    """
    data, ids, crowds, obstacles = saved
    for group in (ids, *(members for _, members, _ in crowds)):
        check_ids(group)
    world, roster = simulation.world, simulation.roster
    then, now = table(pairs, len(pairs) // 2, 2).T
    newcomers = _Newcomers(roster, now[then == NOBODY])
    then, now = then[then != NOBODY], now[then != NOBODY]
    kept, slot_now = ids[then], dict(zip(then.tolist(), now.tolist(), strict=True))
    world.restore(memoryview(data).tobytes())
    roster.clear()
    roster.seat(now[kept != NOBODY], kept[kept != NOBODY])
    for slot, members, colors in crowds:
        if slot in slot_now:
            crowd = Crowd(world)
            crowd.ids, crowd.colors = members.copy(), table(colors, len(members), 4).copy()
            roster.seat_crowd(slot_now[slot], crowd)
    everyone = world.agents()
    if orphans := everyone[roster.owners(everyone)[0] == NOBODY]:
        orphans.remove()
    newcomers.spawn()
    simulation.obstacles.restore(obstacles)


class _Newcomers:
    """Carries agents that a snapshot does not know across its restoring, without their minds."""

    def __init__(self, roster: Roster, slots: np.ndarray) -> None:
        self._roster = roster
        self._slots = slots[roster.ids_of(slots) != NOBODY]
        self._crowds = {s: roster.crowds[s] for s in slots.tolist() if s in roster.crowds}
        ids = [roster.ids[self._slots], *(crowd.living_ids() for crowd in self._crowds.values())]
        self._ends = np.cumsum([len(group) for group in ids])
        agents = roster.world.agents(np.concatenate(ids))
        self._positions, self._velocities = agents.position, agents.velocity
        self._values = {name: getattr(agents, name) for name in ("facing", *PROPERTIES)}

    def spawn(self) -> None:
        if not (len(self._slots) or self._crowds):
            return
        agents = self._roster.world.spawn(self._positions, **self._values)
        agents.place(self._positions, self._velocities)
        singles, *groups = np.split(agents.ids, self._ends[:-1])
        self._roster.seat(self._slots, singles)
        for (slot, crowd), members in zip(self._crowds.items(), groups, strict=True):
            crowd.ids[crowd.indices()] = members
            self._roster.seat_crowd(slot, crowd)
