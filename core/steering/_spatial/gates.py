"""All gates of a world. Before a tick, they follow how the game has moved doors and platforms."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from steering import _checks
from steering._math.vectors import xs, ys
from steering._spatial.doors import GATE
from steering._spatial.doorways import Doorway, Doorways, doorway_of
from steering._spatial.drift import LONGEST_PAUSE
from steering._spatial.level import Level
from steering._spatial.parts import NO_LEAF, OPEN_LEAF, SHUT_LEAF, Placed
from steering._spatial.regions import Regions
from steering.errors import SteeringError
from steering.limits import MAX_GATES, MAX_RIDERS

NO_END = -1
FIRST_TRIP = 2.0  # seconds that a platform is expected to take, until it has been seen to move
NEVER = -1e30  # as a time
# Seconds for which a shut door must rest in another place, before that counts as its doorway.
RESETTLE = 0.5


@dataclass
class PlacedGate:
    """A door has `leaves`, which are obstacles. Any other gate has `links`: copies of one link."""

    is_open: bool
    cost: float
    navigation_layers: int
    patience: float
    wait_distance: float
    capacity: int
    platform: list[float] | None = None  # x, y and elevation
    leaves: list[int] = field(default_factory=list)
    links: list[int] = field(default_factory=list)
    ends: list[list[float]] = field(default_factory=list)  # of the link; riders may outlast that
    doorway: Doorway | None = None
    seen: list[float] | None = None  # where its leaves or its platform were a tick ago
    still_for: float = RESETTLE  # seconds, as is the next
    moving_for: float = 0.0
    has_moved: bool = False  # since it was last open, or took its doorway
    asked_at: float = NEVER  # the time of the first request since it shut
    passable: bool = False  # it is open, and has come to rest
    openings: int = 0
    refuses: bool = False  # somebody has given up since it was last open
    # For lifts.py:
    docked: int = NO_END
    wanted_end: int = NO_END
    trip_time: float = FIRST_TRIP  # seconds for which the platform has moved last time
    is_busy: bool = False  # agents are getting on or off
    lingered: float = 0.0  # seconds since anybody got on or off
    spacing: float = 0.0  # between the seats

    @property
    def moves(self) -> bool:
        return self.still_for <= LONGEST_PAUSE


def _platform(value: Any) -> list[float] | None:
    if value is None:
        return None
    point, elevation = _checks.location("platform", value)
    return [xs(point), ys(point), elevation or 0.0]


_SETTINGS: dict[str, Any] = {
    "is_open": lambda value: _checks.flag("is_open", value),
    "cost": lambda value: _checks.number("cost", value),
    "navigation_layers": lambda value: _checks.bits("navigation_layers", value),
    "patience": lambda value: _checks.number("patience", value),
    "wait_distance": lambda value: _checks.number("wait_distance", value),
    "capacity": lambda value: _checks.whole("capacity", value, 1, MAX_RIDERS),
    "platform": _platform,
}


def checked_settings(**values: Any) -> dict[str, Any]:
    """Check what a user gave."""
    return {name: _SETTINGS[name](value) for name, value in values.items()}


class GateIndex(NamedTuple):
    """The gates as kernels and routes see them."""

    rows: np.ndarray
    doorways: Doorways


class Gates:
    """`version` changes with anything that routes mind. It is 0 until there has been a gate."""

    def __init__(self) -> None:
        self.placed: dict[int, PlacedGate] = {}
        self.next_id = 1
        self.version = 0
        self._index: GateIndex | None = None
        self._doorways = Doorways([])
        self._places: dict[int, int] = {}  # in the index
        self._level_version = -1  # when the doors were last looked at
        self._restless: set[int] = set()  # the gates whose timers run

    def add(self, gate: PlacedGate, number: int = 0) -> int:
        if len(self.placed) >= MAX_GATES:
            raise SteeringError("", f"a world holds at most {MAX_GATES:,} gates")
        number = number or self.next_id
        self.placed[number], self.next_id = gate, number + 1
        self._restless.add(number)
        self._level_version = -1
        self.outdate()
        return number

    def attach(
        self, number: int, level: Level, regions: Regions, leaves: list[int], links: list[int]
    ) -> None:
        """Give a gate other obstacles or links. One that has no doorway takes theirs."""
        gate = self.placed[number]
        for leaf in (set(gate.leaves) - set(leaves)) & level.obstacles.keys():
            level.set_leaf(leaf, NO_LEAF)
        for link in sorted({*gate.links, *links} & regions.links.keys()):
            regions.change(link, gate=number if link in links else 0)
        gate.leaves, gate.links = leaves, links
        if links:
            gate.ends = [regions.links[links[0]].start, regions.links[links[0]].end]
        if leaves and gate.doorway is None:
            gate.doorway = doorway_of(level.obstacles[leaf] for leaf in leaves)
            self.outdate()
        if gate.seen is None:
            self._follow(number, level, 0, 0)
        self._mark_leaves(gate, level)
        self._restless.add(number)

    def remove(self, number: int, level: Level, regions: Regions) -> None:
        self.attach(number, level, regions, [], [])
        del self.placed[number]
        self._restless.discard(number)
        self.outdate()

    def change(self, number: int, **values: Any) -> None:
        """The values must have passed `checked_settings`."""
        gate = self.placed[number]
        changed = {name for name, value in values.items() if getattr(gate, name) != value}
        is_other_kind = (gate.platform is None) != (values.get("platform", gate.platform) is None)
        vars(gate).update(values)
        if "is_open" in changed:
            gate.openings = (gate.openings + gate.is_open) % 2**30
            gate.asked_at = gate.asked_at if gate.is_open else NEVER
        self._restless |= {number} if changed else set()
        if is_other_kind or changed - {"is_open", "platform"}:
            gate.refuses = False
            self.outdate()

    def note_request(self, number: int, time: float) -> None:
        gate = self.placed[number]
        gate.asked_at = time if gate.asked_at == NEVER else gate.asked_at

    def note_refusal(self, number: int) -> None:
        gate = self.placed[number]
        gate.asked_at = NEVER
        if not gate.refuses:
            gate.refuses = True
            self.outdate()

    def set_busy(self, number: int, is_busy: bool) -> None:
        if self.placed[number].is_busy != is_busy:
            self.placed[number].is_busy = is_busy
            self._restless.add(number)

    def outdate(self) -> None:
        self.version, self._index = self.version % (2**31 - 1) + 1, None

    def follow(self, level: Level, time: float, dt: float) -> None:
        """Before a tick, find which gates can be passed."""
        if self._level_version != level.version:
            self._restless.update(
                number
                for number, gate in self.placed.items()
                if gate.leaves and gate.seen != _poses(gate, level)
            )
        for number in sorted(self._restless):
            self._follow(number, level, time, dt)
        self._level_version = level.version

    def _follow(self, number: int, level: Level, time: float, dt: float) -> None:
        gate = self.placed[number]
        now = gate.platform or _poses(gate, level)
        gate.still_for = min(gate.still_for + dt, RESETTLE)
        if gate.seen is not None and now != gate.seen:
            gate.still_for, gate.has_moved = 0.0, True
        gate.seen = now
        if gate.moving_for and not gate.moves:
            gate.trip_time = gate.moving_for
        gate.moving_for = gate.moving_for + dt if gate.moves else 0.0
        # A door that never stops, as on a ship, is open when the game says so.
        is_busy = gate.moves and (bool(gate.platform) or gate.moving_for <= gate.patience)
        passable = gate.is_open and not is_busy
        if passable != gate.passable:
            gate.passable, gate.refuses = passable, False
            gate.openings = (gate.openings + (passable and bool(gate.platform))) % 2**30
            self.outdate()
            self._mark_leaves(gate, level)
        gate.docked = _nearest_end(gate) if passable else NO_END
        gate.has_moved &= not passable
        may_be_opening = gate.is_open or time < gate.asked_at + gate.patience
        if gate.has_moved and gate.still_for == RESETTLE and not may_be_opening:
            self._resettle(gate, level)
        if self._index:
            self._write(self._index.rows[self._places[number]], gate)
        if gate.still_for == RESETTLE and not gate.has_moved:
            self._restless.discard(number)

    def _resettle(self, gate: PlacedGate, level: Level) -> None:
        gate.has_moved = False
        doorway = doorway_of(each for each in _leaves(gate, level) if each.enabled)
        if doorway and not doorway.is_like(gate.doorway):
            gate.doorway = doorway
            self.outdate()

    def _mark_leaves(self, gate: PlacedGate, level: Level) -> None:
        """An open door is a wall like any other, unless it still fills the doorway."""
        state = SHUT_LEAF
        if gate.passable:
            doorway = doorway_of(_leaves(gate, level))
            state = OPEN_LEAF if doorway and doorway.is_like(gate.doorway) else NO_LEAF
        for leaf in gate.leaves:
            if leaf in level.obstacles:
                level.set_leaf(leaf, state)

    def index(self) -> GateIndex:
        if self._index is None:
            places = [(number, gate.doorway) for number, gate in self.placed.items()]
            if places != self._doorways.places:
                self._doorways = Doorways(places)
            self._places = {number: place for place, number in enumerate(self.placed)}
            rows = np.zeros(len(places), GATE)
            rows["id"], gates = list(self.placed), self.placed.values()
            for name in ("cost", "navigation_layers", "patience", "wait_distance", "refuses"):
                rows[name] = [getattr(gate, name) for gate in gates]
            for name in ("center", "axis", "across", "half_width", "half_depth"):
                rows[name] = [getattr(gate.doorway, name, 0) for gate in gates]
            for row, gate in zip(rows, gates, strict=True):
                self._write(row, gate)
            self._index = GateIndex(rows, self._doorways)
        return self._index

    def _write(self, row: np.void, gate: PlacedGate) -> None:
        """Fill in what may change on any tick."""
        row["passable"], row["openings"], row["moves"] = gate.passable, gate.openings, gate.moves
        row["is_open"] = gate.is_open
        if gate.platform:
            row["carries"], row["center"] = True, complex(*gate.platform[:2])
            row["elevation"], row["is_busy"] = gate.platform[2], gate.is_busy
            row["turn_time"] = 2 * gate.trip_time / gate.capacity


def _leaves(gate: PlacedGate, level: Level) -> list[Placed]:
    return [level.obstacles[leaf] for leaf in gate.leaves if leaf in level.obstacles]


def _poses(gate: PlacedGate, level: Level) -> list[float]:
    poses: list[float] = []
    for number in gate.leaves:
        if leaf := level.obstacles.get(number):
            poses += number, leaf.x, leaf.y, leaf.rise, leaf.rotation, leaf.enabled
    return poses


def _nearest_end(gate: PlacedGate) -> int:
    if not (gate.ends and gate.platform):
        return NO_END
    return int(math.dist(gate.platform, gate.ends[1]) < math.dist(gate.platform, gate.ends[0]))
