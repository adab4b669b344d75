"""Says what each behaviour did to an agent, what it is looking at, and why the agent waits."""

from collections.abc import Callable
from enum import IntEnum, auto
from typing import Any

import numpy as np

from steering._math.spaces import in_air
from steering._math.vectors import as_numbers, as_pairs
from steering._simulation import preview
from steering._simulation.preview import MARK_NAMES
from steering._simulation.simulation import Simulation
from steering._storage import behavior_lists
from steering._storage.air import UP
from steering._storage.layout import (
    HAS_STOPPED_SHORT,
    IS_AT_GOAL,
    IS_STEERED,
    JAMS,
    ON_WAY_BACK,
    PROGRESS,
)

NOBODY = -1
STILL = 0.02  # share of top speed below which an agent stands
SLOW = 0.3  # share of top speed below which an agent with another ahead of it waits for that one
SLOW_IN_JAM = 0.5  # the same, while the timers of a jam are running
BLOCKED_AFTER = 0.75  # seconds without progress; setting off takes less
NEAR = 2.0  # radii of gap within which another agent can be the reason
AHEAD = 0.2  # cosine of the widest angle at which it can
WIDEST = 4.0  # radii; an agent larger than this is named only if its centre is near


class Activity(IntEnum):
    """What an agent is doing. From PLANNING on, each is a reason to wait."""

    MOVING = 0
    IDLE = auto()
    ARRIVED = auto()
    RETURNING = auto()
    PLANNING = auto()
    GIVING_WAY = auto()
    INSISTING = auto()
    QUEUEING = auto()
    TARGET_TAKEN = auto()
    BLOCKED = auto()
    STOPPED_SHORT = auto()


def _preview_for(flies: bool) -> Any:
    return in_air(preview.__name__) if flies else preview


def ask(question: Callable[..., Any], store: Simulation, slots: np.ndarray) -> list[Any]:
    """Put a question of preview.py to each agent, in its own space."""
    answers, flies = np.empty(len(slots), object), store.flies(slots)
    for space in np.unique(flies).tolist():
        own = getattr(_preview_for(space), question.__name__)(store, slots[flies == space])
        for index, answer in zip(np.flatnonzero(flies == space), own, strict=True):
            answers[index] = answer
    return list(answers)


def forces(store: Simulation, slots: np.ndarray) -> np.ndarray:
    """Return three numbers for each agent and behaviour."""
    result = np.zeros((len(slots), behavior_lists.longest_list(store, slots), 3))
    for place in range(result.shape[1]):
        for table, chosen, rows in behavior_lists.at_place(store, slots, place):
            result[chosen, place, : 2 + table.flies] = as_numbers(
                table.array["head"]["force"][rows]
            )
    return result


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
            {
                "type": table.kind.type,
                "force": force[place][: 2 + table.flies],
                "share": share[place],
                "marks": [],
            }
            for place, (table, _) in enumerate(rows)
        ]
        marks = _preview_for(store.engine_for(slot) is not store.engine).marks(store, slot)
        ends = np.stack([as_numbers(marks["a"]), as_numbers(marks["b"])], axis=1).tolist()
        details = marks[["radius", "kind", "place"]].tolist()
        for line, (radius, kind, place) in zip(ends, details, strict=True):
            name = MARK_NAMES[kind]
            points = line if name == "line" else line[:1]
            entries[place]["marks"].append({"kind": name, "points": points, "radius": radius})
        result.append(entries)
    return result


def activities(store: Simulation, slots: np.ndarray) -> list[tuple[Activity, int]]:
    """Return what each agent is doing, and the slot of the one that it waits for, or NOBODY."""
    store.index_agents()
    return [_activity(store, slot) for slot in slots.tolist()]


def _activity(store: Simulation, slot: int) -> tuple[Activity, int]:
    own = np.array([slot])
    agent = store.read_rows(own)[0]
    status = {name for name, bits in PROGRESS.items() if agent["progress"] & bits}
    jam = JAMS[agent["jam"]]
    in_jam, insists = jam not in ("none", "unstoppable"), jam not in ("none", "delayed")
    speed = float(np.hypot(abs(agent["velocity"]), store.read(own, "velocity" + UP)[0]))
    slow = speed < (SLOW_IN_JAM if in_jam else SLOW) * agent["max_speed"]
    if in_jam and agent["depth"]:
        # The slot is free if that agent has been removed since the last tick.
        origin = int(agent["origin"])
        exists = 0 <= origin < len(store.agents) and store.agents["generation"][origin] % 2
        return Activity.GIVING_WAY, origin if exists else NOBODY
    if agent["arrived"] == HAS_STOPPED_SHORT:
        return Activity.STOPPED_SHORT, NOBODY
    if agent["arrived"] == IS_AT_GOAL:
        return Activity.ARRIVED, NOBODY
    if slow and _awaits_route(store, slot):
        return Activity.PLANNING, NOBODY
    if store.gates.version and store.footings["call"]["waited_for"][slot]:
        return Activity.QUEUEING, NOBODY
    if status & {"held_up", "heaped"}:
        return Activity.TARGET_TAKEN, _nearest_ahead(store, slot)
    wants_to_go = "stopped" not in status and ("has_goal" in status or agent["preferred"] != 0)
    if wants_to_go and slow:
        ahead = _nearest_ahead(store, slot)
        if ahead != NOBODY:
            can_yield = store.agents["control"][ahead] == IS_STEERED
            return (
                Activity.INSISTING if insists and can_yield else Activity.QUEUEING,
                ahead,
            )
        if agent["stalled"] > BLOCKED_AFTER:
            return Activity.BLOCKED, NOBODY
    if agent["arrived"] in ON_WAY_BACK:
        return Activity.RETURNING, NOBODY
    moves = wants_to_go or speed > STILL * agent["max_speed"]
    return Activity.MOVING if moves else Activity.IDLE, NOBODY


def _awaits_route(store: Simulation, slot: int) -> bool:
    return any(
        table.side is not None and table.side["pending"][row]
        for table, row in behavior_lists.rows_of(store, slot)
    )


def _in_space(store: Simulation, slots: np.ndarray, name: str) -> np.ndarray:
    return np.column_stack([as_pairs(store.read(slots, name)), store.read(slots, name + UP)])


def _nearest_ahead(store: Simulation, slot: int) -> int:
    """Return the nearest agent that this one notices in its way, or NOBODY."""
    own = np.array([slot])
    agent, flies = store.read_rows(own)[0], store.flies(own)[0]
    radius, elevation = float(agent["radius"]), float(agent["elevation"]) if flies else None
    way = _in_space(store, own, "preferred")[0]
    way = way if way.any() else _in_space(store, own, "facing")[0]
    slots = store.slots_within(agent["position"], elevation, (1 + NEAR + WIDEST) * radius)
    slots = slots if flies else slots[~store.flies(slots)]
    others = store.read_rows(slots)
    rises = (others["elevation"] - agent["elevation"]) * flies
    offsets = np.column_stack([as_pairs(others["position"] - agent["position"]), rises])
    distances = np.linalg.norm(offsets, axis=1)
    gaps = distances - others["radius"] - radius
    counts = (offsets @ way > AHEAD * distances * np.linalg.norm(way)) & (gaps < NEAR * radius)
    counts &= (others["layer"] & agent["mask"]) != 0
    counts &= np.abs(others["elevation"] - agent["elevation"]) <= (
        np.inf if flies else agent["height"]
    )
    if agent["progress"] & PROGRESS["has_goal"]:
        # Its own target is not in its way, and nor is one that stands beyond it.
        target = agent["target"]
        counts &= (slots != target["slot"]) | (others["generation"] != target["generation"])
        counts &= gaps < agent["remaining"]
    return int(slots[counts][gaps[counts].argmin()]) if counts.any() else NOBODY
