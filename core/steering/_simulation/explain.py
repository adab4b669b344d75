"""Says what each behaviour did to an agent, and what it is looking at."""

from typing import Any

import numpy as np

from steering._math.memory import raw
from steering._math.vectors import VECTOR, as_pairs, xs, ys
from steering._simulation.engine import MARK_NAMES
from steering._simulation.simulation import Simulation
from steering._storage import behavior_lists
from steering._storage.tables import Rows

TYPICAL_DT = 1 / 60


def forces(store: Simulation, slots: np.ndarray) -> np.ndarray:
    result = np.zeros((len(slots), behavior_lists.longest_list(store, slots)), VECTOR)
    for place in range(result.shape[1]):
        for table, chosen, rows in behavior_lists.at_place(store, slots, place):
            result[chosen, place] = table.column("force")[rows]
    return as_pairs(result)


def shares(forces: np.ndarray) -> np.ndarray:
    sizes = np.linalg.norm(forces, axis=2)
    total = sizes.sum(axis=1, keepdims=True)
    return np.asarray(sizes / np.where(total > 0, total, 1))


def explain(store: Simulation, slots: np.ndarray) -> list[list[dict[str, Any]]]:
    store.index_agents()
    all_forces = forces(store, slots)
    result = []
    for slot, force, share in zip(
        slots.tolist(), all_forces.tolist(), shares(all_forces).tolist(), strict=True
    ):
        rows = behavior_lists.rows_of(store, slot)
        entries: list[dict[str, Any]] = [
            {"type": table.kind.type, "force": force[place], "share": share[place], "marks": []}
            for place, (table, _) in enumerate(rows)
        ]
        for a, b, radius, kind, place in _marks(store, slot, rows).tolist():
            name = MARK_NAMES[kind]
            points = [[xs(point), ys(point)] for point in ((a, b) if name == "line" else (a,))]
            entries[place]["marks"].append({"kind": name, "points": points, "radius": radius})
        result.append(entries)
    return result


def _marks(store: Simulation, slot: int, rows: list[tuple[Rows, int]]) -> np.ndarray:
    """Let the agent think once more, and then put it and its behaviours' memory back."""
    records = [store.agents[slot : slot + 1]]
    for table, row in rows:
        records += [
            array[row : row + 1] for array in (table.array, table.side) if array is not None
        ]
    saved = [record.tobytes() for record in records]
    marks = store.engine.marks(slot, TYPICAL_DT)
    for record, data in zip(records, saved, strict=True):
        raw(record)[0] = data
    return marks
