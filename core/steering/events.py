"""What happened in a tick."""

import numpy as np
from numpy.typing import NDArray

from steering._math.vectors import as_rows
from steering._simulation.engine import EVENT_BITS
from steering._simulation.gatekeeping import NOTHING_HEARD
from steering._simulation.simulation import Simulation
from steering._storage.footings import FOOTING
from steering.agents import Agents

KINDS = tuple(EVENT_BITS)
_NO_CROSSINGS = np.zeros(0, FOOTING)


def _crossings(store: Simulation, slots: np.ndarray) -> np.ndarray:
    """Return the footings of agents on links. One in side view has none, and is given one."""
    footings = store.footings[slots]
    for index in np.flatnonzero(footings["entered"] == 0) if store.leapers is not None else ():
        start, end = store.leaping.ends_of([slots[index]])[0]
        footings["start"][index], footings["end"][index] = (*start, 0), (*end, 0)
        footings["entered"][index] = 2 * store.leaper_rows()["leap"]["link"][slots[index]]
    return footings


class Events:
    """The agents to which each thing happened in the last tick. It is false if there are none."""

    def __init__(self, store: Simulation, happened: bool = False) -> None:
        self._store = store
        slots = (
            np.flatnonzero(store.events[: store.slots.top] != 0)
            if happened
            else np.zeros(0, np.intp)
        )
        self._bits = store.events[slots]
        self._ids = store.ids_of(slots)
        self._waypoints = store.waypoints[slots]
        at_links = slots[self._had("link_reached")]
        self._crossings = _crossings(store, at_links) if len(at_links) else _NO_CROSSINGS
        self._jumps = store.leaping.ends_of(slots[self._had("took_off")].tolist())
        self._heard = store.heard if happened else NOTHING_HEARD
        self._asking = store.ids_of(self._heard.asking)

    def __bool__(self) -> bool:
        return len(self._ids) + len(self._asking) > 0

    def _had(self, kind: str) -> NDArray[np.bool_]:
        return np.asarray(self._bits & EVENT_BITS[kind] != 0)

    def _agents(self, kind: str) -> Agents:
        return Agents(self._store, self._ids[self._had(kind)] if self else self._ids)

    @property
    def arrived(self) -> Agents:
        """Reached their goal, or settled behind those who have taken it."""
        return self._agents("arrived")

    @property
    def waypoint_reached(self) -> Agents:
        """Passed a point of their path. `waypoints` says which."""
        return self._agents("waypoint_reached")

    @property
    def waypoints(self) -> NDArray[np.int32]:
        """The index of the point for each of `waypoint_reached`."""
        return np.asarray(self._waypoints[self._had("waypoint_reached")])

    @property
    def path_finished(self) -> Agents:
        """Came to the end of their path."""
        return self._agents("path_finished")

    @property
    def stuck(self) -> Agents:
        """Have hardly moved for three seconds, or have been pushed to and fro for eight."""
        return self._agents("stuck")

    @property
    def unreachable(self) -> Agents:
        """Found that `navigate` has no way to their target."""
        return self._agents("unreachable")

    @property
    def link_reached(self) -> Agents:
        """Are at the start of a link. They cross it by themselves, unless you script them."""
        return self._agents("link_reached")

    @property
    def links(self) -> NDArray[np.int64]:
        """The id of the link for each of `link_reached`."""
        return np.asarray(self._crossings["entered"].astype(np.int64) // 2)

    @property
    def link_starts(self) -> NDArray[np.float64]:
        """The (x, y, elevation) at which each of `link_reached` enters its link."""
        return self._link_end("start")

    @property
    def link_ends(self) -> NDArray[np.float64]:
        """The (x, y, elevation) at which each of `link_reached` should leave its link."""
        return self._link_end("end")

    @property
    def took_off(self) -> Agents:
        """Have left the ground in a jump or a drop. They make it, unless you script them."""
        return self._agents("took_off")

    @property
    def jump_starts(self) -> NDArray[np.float64]:
        """The (x, y, elevation) at which each of `took_off` is."""
        return as_rows([start for start, _ in self._jumps], True)

    @property
    def jump_ends(self) -> NDArray[np.float64]:
        """The (x, y, elevation) at which each of `took_off` means to land."""
        return as_rows([end for _, end in self._jumps], True)

    @property
    def landed(self) -> Agents:
        """Are on the ground again, after they took off."""
        return self._agents("landed")

    @property
    def gate_requested(self) -> Agents:
        """Have come to a gate that they cannot pass yet. `gates` says which."""
        return Agents(self._store, self._asking)

    @property
    def gates(self) -> NDArray[np.int64]:
        """The id of the gate for each of `gate_requested`."""
        return self._heard.gates.astype(np.int64)

    def _link_end(self, name: str) -> NDArray[np.float64]:
        return as_rows(self._crossings[name][["point", "height"]].tolist(), True)
