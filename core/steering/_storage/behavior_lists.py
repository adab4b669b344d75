"""Gives agents their behaviours. An agent's list refers to one row for each."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from steering import _checks
from steering._storage.kinds import Kind
from steering._storage.layout import KIND_LIMIT, KIND_SHIFT, ROW_MASK
from steering._storage.store import Store
from steering._storage.tables import Rows
from steering.errors import SteeringError
from steering.limits import MAX_BEHAVIORS
from steering.settings import Target

Encoded = list[tuple[int, dict[str, Any]]]


def encode(store: Store, behaviors: Any, count: int) -> Encoded:
    """Check a list of behaviours for `count` agents. Returns each one's kind and columns."""
    if isinstance(behaviors, str | Kind) or not isinstance(behaviors, Iterable):
        raise SteeringError(
            "behaviors", f"must be a list, such as [Arrive()], got {_checks.brief(behaviors)}"
        )
    behaviors = list(behaviors)
    if len(behaviors) > MAX_BEHAVIORS:
        raise SteeringError("behaviors", f"has {len(behaviors)}; the limit is {MAX_BEHAVIORS}")
    store.assets.drop_unused(store.assets_in_use)
    columns = []
    for place, behavior in enumerate(behaviors):
        key = f"behaviors[{place}]"
        if not isinstance(behavior, Kind):
            raise SteeringError(
                key, f"must be a behaviour, such as Arrive(), got {_checks.brief(behavior)}"
            )
        columns.append(_columns(store, type(behavior), vars(behavior), count, f"{key}."))
    kinds = [store.kind_of(type(behavior)) for behavior in behaviors]
    for kind in kinds:
        if store.kinds[kind].count + count * kinds.count(kind) > ROW_MASK:
            raise SteeringError("behaviors", f"a world holds at most {ROW_MASK:,} of one type")
    return list(zip(kinds, columns, strict=True))


def _columns(
    store: Store, kind: type[Kind], values: dict[str, Any], count: int, prefix: str
) -> dict[str, Any]:
    return {
        name: _checks.fits(prefix + name, kind.settings[name]._encode(value, store), count)
        for name, value in values.items()
    }


def kinds_of(refs: np.ndarray) -> np.ndarray:
    """Return the kind of each reference to a row."""
    return refs >> KIND_SHIFT & KIND_LIMIT - 1


def at_place(
    store: Store, slots: np.ndarray, place: int
) -> Iterator[tuple[Rows, np.ndarray, np.ndarray]]:
    """Yield each table used at a place, with a mask of its agents, and their rows."""
    refs = store.agents["behaviors"][slots, place]
    kinds = np.where(store.agents["behavior_count"][slots] > place, kinds_of(refs), -1)
    for kind in np.flatnonzero(np.bincount(kinds + 1)[1:]).tolist():
        chosen = kinds == kind
        yield store.kinds[kind], chosen, refs[chosen] & ROW_MASK


def rows_of(store: Store, slot: int) -> list[tuple[Rows, int]]:
    """Return the table and the row of each of one agent's behaviours."""
    refs = store.agents["behaviors"][slot, : store.agents["behavior_count"][slot]]
    rows = zip(kinds_of(refs).tolist(), (refs & ROW_MASK).tolist(), strict=True)
    return [(store.kinds[kind], row) for kind, row in rows]


def longest_list(store: Store, slots: np.ndarray) -> int:
    return int(store.agents["behavior_count"][slots].max(initial=0))


def assign(store: Store, slots: np.ndarray, encoded: Encoded) -> None:
    """Replace the agents' lists. A place whose kind stays keeps its row, and so its memory."""
    agents = store.agents
    longest = longest_list(store, slots)
    for place in range(max(longest, len(encoded))):
        kind, columns = encoded[place] if place < len(encoded) else (-1, {})
        rows = np.full(len(slots), -1)
        for table, chosen, old in at_place(store, slots, place) if place < longest else ():
            if kind >= 0 and table is store.kinds[kind]:
                rows[chosen] = old
            else:
                table.release(old)
        if kind < 0:
            continue
        table = store.kinds[kind]
        new = rows < 0
        rows[new] = fresh = table.take(int(new.sum()))
        table.clear(fresh)
        table.array["head"]["slot"][rows] = slots
        _write(store, table, slots, rows, columns, compare=len(fresh) < len(rows))
        agents["behaviors"][slots, place] = (kind << KIND_SHIFT | rows).astype(np.int32)
    agents["behavior_count"][slots] = len(encoded)


def configure(store: Store, slots: np.ndarray, place: Any, settings: dict[str, Any]) -> None:
    """Change settings of the behaviour at one place of each agent's list."""
    place = _checks.whole("place", place, 0, MAX_BEHAVIORS - 1)
    if (store.agents["behavior_count"][slots] <= place).any():
        raise SteeringError("place", f"there is no behaviour at place {place}, counted from 0")
    store.assets.drop_unused(store.assets_in_use)
    changes = [
        (
            table,
            chosen,
            rows,
            _columns(store, table.kind, table.kind._checked(settings), len(slots), ""),
        )
        for table, chosen, rows in at_place(store, slots, place)
    ]
    for table, chosen, rows, columns in changes:
        own = {
            name: column[chosen] if np.ndim(column) else column for name, column in columns.items()
        }
        _write(store, table, slots[chosen], rows, own, compare=True)


def _write(
    store: Store,
    table: Rows,
    slots: np.ndarray,
    rows: np.ndarray,
    columns: dict[str, Any],
    compare: bool,
) -> None:
    kind = table.kind
    for name, values in columns.items():
        if name not in table.settings:
            continue
        column = table.column(name)
        sets_goal = name in kind._goal_settings or isinstance(kind.settings[name], Target)
        if compare and (sets_goal or name in kind._restarts):
            changed = column[rows] != values
            if name in kind._restarts:
                table.forget(rows[changed])
            if sets_goal:
                store.set_out(slots[changed])
        column[rows] = values
