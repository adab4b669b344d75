"""After a tick: hears the agents at gates, and lets them see who else waits."""

from typing import NamedTuple

import numpy as np

from steering._simulation.lifts import Lift
from steering._spatial.gates import NO_END
from steering._storage.footings import NEWS
from steering._storage.store import Store


class Heard(NamedTuple):
    """The slots of some agents, for the events of one tick."""

    asking: np.ndarray
    gates: np.ndarray  # the id for each of those
    stuck: np.ndarray  # on a platform that has stopped on the way


NOTHING_HEARD = Heard(*[np.zeros(0, np.intp)] * 3)


def keep_gates(store: Store, dt: float) -> Heard:
    gates, calls = store.gates, store.footings["call"][: store.slots.top]
    slots = np.flatnonzero((calls["news"] | calls["waited_for"]) != 0)
    slots = slots[store.slots.taken[slots]]
    news, numbers = calls["news"][slots], calls["gate"][slots]
    calls["waited_for"][slots] = numbers * (news & NEWS["waits"] != 0)
    calls["waited_at"][slots], calls["news"][slots] = calls["left"][slots], 0
    asks = news & NEWS["asks"] != 0
    for number in set(numbers[asks].tolist()):
        gates.note_request(number, store.time)
    for number in set(numbers[news & NEWS["gives_up"] != 0].tolist()):
        gates.note_refusal(number)
    stuck, wanted = [], set(numbers[news != 0].tolist())
    for number, gate in gates.placed.items():
        if gate.platform and number in wanted:
            own = (numbers == number) & (news != 0)
            lift = Lift(store, number, slots[own], news[own])
            stuck += lift.tend(dt)
        elif gate.platform and not gate.moves:
            gate.wanted_end, gate.lingered = NO_END, 0.0
            gates.set_busy(number, False)
    return Heard(slots[asks], numbers[asks], np.array(stuck, np.intp))
