"""Gives agents their behaviours. An agent's list is links, each to a row of one kind's table."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from steering import _checks
from steering._engine.store import Store
from steering._engine.tables import Rows, raw
from steering.behaviors import Behavior
from steering.errors import SteeringError
from steering.limits import MAX_BEHAVIORS
from steering.settings import Target

ROW_BITS = 24
ROW_MASK = (1 << ROW_BITS) - 1

Encoded = list[tuple[int, dict[str, Any]]]


def encode(store: Store, behaviors: Any, count: int) -> Encoded:
    """Check a list of behaviours for `count` agents. Returns each one's kind and columns."""
    if isinstance(behaviors, str | Behavior) or not isinstance(behaviors, Iterable):
        raise SteeringError(
            "behaviors", f"must be a list, such as [Arrive()], got {_checks.brief(behaviors)}"
        )
    behaviors = list(behaviors)
    if len(behaviors) > MAX_BEHAVIORS:
        raise SteeringError("behaviors", f"has {len(behaviors)}; the limit is {MAX_BEHAVIORS}")
    store.assets.sweep()
    columns = []
    for place, behavior in enumerate(behaviors):
        key = f"behaviors[{place}]"
        if not isinstance(behavior, Behavior):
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
    store: Store, kind: type[Behavior], values: dict[str, Any], count: int, prefix: str
) -> dict[str, Any]:
    return {
        name: _checks.fits(prefix + name, kind.settings[name]._encode(value, store.assets), count)
        for name, value in values.items()
    }


def at_place(
    store: Store, slots: np.ndarray, place: int
) -> Iterator[tuple[Rows, np.ndarray, np.ndarray]]:
    """Yield each table used at a place, with a mask of its agents, and their rows."""
    links = store.agents["links"][slots, place]
    kinds = np.where(store.agents["link_count"][slots] > place, links >> ROW_BITS & 255, -1)
    for kind in np.flatnonzero(np.bincount(kinds + 1)[1:]).tolist():
        chosen = kinds == kind
        yield store.kinds[kind], chosen, links[chosen] & ROW_MASK


def longest_list(store: Store, slots: np.ndarray) -> int:
    return int(store.agents["link_count"][slots].max(initial=0))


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
        rows[new] = fresh = store.take_rows(kind, int(new.sum()))
        raw(table.array)[fresh] = bytes(table.array.itemsize)
        table.array["head"]["slot"][rows] = slots
        _write(store, table, slots, rows, columns, compare=len(fresh) < len(rows))
        agents["links"][slots, place] = (kind << ROW_BITS | rows).astype(np.int32)
    agents["link_count"][slots] = len(encoded)


def configure(store: Store, slots: np.ndarray, place: Any, settings: dict[str, Any]) -> None:
    """Change settings of the behaviour at one place of each agent's list."""
    place = _checks.whole("place", place, 0, MAX_BEHAVIORS - 1)
    if (store.agents["link_count"][slots] <= place).any():
        raise SteeringError("place", f"there is no behaviour at place {place}, counted from 0")
    store.assets.sweep()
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
    for name, values in columns.items():
        column = table.column(name)
        restarts = name in table.kind._restarts
        if compare and (restarts or isinstance(table.kind.settings[name], Target)):
            changed = column[rows] != values
            if restarts:
                table.forget(rows[changed])
            if name != "via":
                store.agents["arrived"][slots[changed]] = 0
        column[rows] = values
