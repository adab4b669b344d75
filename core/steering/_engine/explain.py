"""Says what each behaviour did to an agent, and what it is looking at."""

from typing import Any

import numpy as np

from steering import _checks
from steering._engine import links
from steering._engine.store import Store

MARKS = ("line", "circle", "point")  # Mark.kind
TYPICAL_DT = 1 / 60


def forces(store: Store, slots: np.ndarray) -> np.ndarray:
    result = np.zeros((len(slots), links.longest_list(store, slots)), np.complex128)
    for place in range(result.shape[1]):
        for table, chosen, rows in links.at_place(store, slots, place):
            result[chosen, place] = table.column("force")[rows]
    return _checks.as_pairs(result)


def shares(forces: np.ndarray) -> np.ndarray:
    sizes = np.linalg.norm(forces, axis=2)
    total = sizes.sum(axis=1, keepdims=True)
    return np.asarray(sizes / np.where(total > 0, total, 1))


def explain(store: Store, slots: np.ndarray) -> list[list[dict[str, Any]]]:
    store.index_agents()
    all_forces = forces(store, slots)
    result = []
    for slot, force, share in zip(
        slots.tolist(), all_forces.tolist(), shares(all_forces).tolist(), strict=True
    ):
        kinds = (
            store.agents["links"][slot, : store.agents["link_count"][slot]] >> links.ROW_BITS & 255
        )
        entries: list[dict[str, Any]] = [
            {
                "type": store.kinds[kind].kind.type,
                "force": force[place],
                "share": share[place],
                "marks": [],
            }
            for place, kind in enumerate(kinds.tolist())
        ]
        for a, b, radius, kind, place in store.engine.marks(slot, TYPICAL_DT).tolist():
            points = [
                [point.real, point.imag] for point in ((a, b) if MARKS[kind] == "line" else (a,))
            ]
            entries[place]["marks"].append(
                {"kind": MARKS[kind], "points": points, "radius": radius}
            )
        result.append(entries)
    return result
