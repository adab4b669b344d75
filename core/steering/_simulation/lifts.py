"""Runs a gate with a platform: says where that is wanted, and who gets on and off.

Riders get off before any get on. Each goes when the last is out of the way, and seats are filled
from the back, so that nobody has to pass another.
"""

import math

import numpy as np

from steering._spatial.gates import NO_END
from steering._storage.footings import NEWS, STAGES
from steering._storage.layout import IS_CROSSING
from steering._storage.store import Store

SEAT_SPACING = 2.1  # radii of the widest who waits when the first gets on
HEADWAY = 2.5  # radii by which one who gets off is nearer to the exit than the next
LINGERS = 2.0  # seconds for which a platform with room waits for one who is coming
IDLE_TIME = 0.25  # seconds for which it waits anyway, as the next may have yet to plan


class Lift:
    """One tick of one gate. `slots` has its riders and those who are near, each with its `news`."""

    def __init__(self, store: Store, number: int, slots: np.ndarray, news: np.ndarray) -> None:
        self._store, self._number, self._gate = store, number, store.gates.placed[number]
        self._calls = store.footings["call"]
        rides = news & NEWS["rides"] != 0
        self._riders = slots[rides & (store.footings["entered"][slots] != 0)]
        self._stages = self._calls["stage"][self._riders]
        self._exits = 1 - (store.footings["entered"][self._riders] & 1)
        self._others, self._news = slots[~rides], news[~rides]
        self._ends = self._calls["entrance"][self._others] & 1

    def tend(self, dt: float) -> list[int]:
        """Returns the riders who are now stuck."""
        gate, seated = self._gate, self._stages == STAGES["seated"]
        is_busy = not seated.all()
        self._store.gates.set_busy(self._number, is_busy)
        before, gate.lingered = gate.lingered, 0.0 if is_busy or gate.moves else gate.lingered + dt
        is_overdue = gate.lingered > gate.patience + LINGERS
        if gate.docked == NO_END:
            ends = [*self._exits, *self._ends[self._news & NEWS["waits"] != 0]]
            if ends and (gate.wanted_end == NO_END or (gate.wanted_end not in ends and is_overdue)):
                gate.wanted_end, gate.lingered = int(ends[0]), 0.0
            is_news = is_overdue and before <= gate.patience + LINGERS
            return self._riders.tolist() if is_news else []
        if is_overdue and len(self._riders):
            self._turn_back()
        if (self._exits == gate.docked).any():
            gate.wanted_end = gate.docked if not gate.refuses else gate.wanted_end
            self._let_off()
        elif gate.wanted_end != 1 - gate.docked and not self._let_on() and not is_busy:
            self._send_off()
        return []

    def _turn_back(self) -> None:
        """The platform has not left. Its riders get off, and give up at once."""
        footings, own = self._store.footings, self._riders[self._exits != self._gate.docked]
        footings["entered"][own] ^= 1
        footings["end"][own] = footings["start"][own]
        self._calls["time"][own], self._calls["has_asked"][own] = self._gate.patience, True
        self._exits[:] = self._gate.docked
        self._store.gates.note_refusal(self._number)

    def _let_off(self) -> None:
        footings, due = self._store.footings, self._exits == self._gate.docked
        slots, is_leaving = self._riders[due], self._stages[due] == STAGES["alighting"]
        if is_leaving.all():
            return
        ways = np.abs(footings["end"]["point"][slots] - footings["at"]["point"][slots])
        first = np.argmin(np.where(is_leaving, np.inf, ways))
        headway = HEADWAY * self._store.agents["radius"][slots].max()
        if (ways[is_leaving] < ways[first] - headway).all():
            self._calls["stage"][slots[first]] = STAGES["alighting"]

    def _let_on(self) -> bool:
        """Returns whether anybody gets on."""
        gate, here = self._gate, self._ends == self._gate.docked
        if len(self._riders) >= gate.capacity or (self._stages == STAGES["entering"]).any():
            return False
        radii = self._store.agents["radius"][self._others]
        if here.any() and not len(self._riders):
            gate.spacing = SEAT_SPACING * float(radii[here].max())
        may = here & (self._news & NEWS["is_next"] != 0) & (SEAT_SPACING * radii <= gate.spacing)
        if may.any():
            slots = self._others[may]
            self._seat(int(slots[np.argmin(self._calls["left"][slots])]))
        return bool(may.any())

    def _seat(self, slot: int) -> None:
        store, gate, call = self._store, self._gate, self._calls[slot]
        links, footing = store.regions.joined().links, store.footings[slot]
        entrance = int(call["entrance"])
        ends = links["ends"][np.searchsorted(links["id"], entrance >> 1)]
        footing["start"], footing["end"] = ends[entrance & 1], ends[1 - (entrance & 1)]
        footing["entered"], footing["started"], footing["waited"] = entrance, 0, 0
        assert gate.platform
        middle = complex(*gate.platform[:2])
        way = middle - complex(footing["start"]["point"])
        taken = set(self._calls["place"][self._riders].tolist())
        call["place"] = place = min(set(range(len(taken) + 1)) - taken)
        seat = seat_of(place, gate.capacity) * gate.spacing * (way / abs(way) if way else 1)
        call["seat"]["point"], call["seat"]["height"] = middle + seat, footing["start"]["height"]
        call["platform"]["point"], call["platform"]["height"] = middle, gate.platform[2]
        call["stage"], call["has_asked"], call["waited_for"] = STAGES["entering"], False, 0
        store.agents["control"][slot] = IS_CROSSING
        gate.lingered = 0.0

    def _send_off(self) -> None:
        gate, here = self._gate, self._ends == self._gate.docked
        has_room = len(self._riders) < gate.capacity
        if has_room and gate.lingered < (LINGERS if here.any() else IDLE_TIME):
            return
        if len(self._riders) or (self._news[~here] & NEWS["waits"]).any():
            gate.wanted_end = 1 - gate.docked


def seat_of(place: int, capacity: int) -> complex:
    """Return a seat's offset from the middle, in spacings. Riders come in along +x."""
    columns = math.ceil(math.sqrt(capacity))
    rows = math.ceil(capacity / columns)
    row, turn = divmod(place, columns)
    width = min(columns, capacity - row * columns)
    column = width - 1 - turn // 2 if turn % 2 else turn // 2  # from the sides to the middle
    return complex((rows - 1) / 2 - row, column - (width - 1) / 2)
