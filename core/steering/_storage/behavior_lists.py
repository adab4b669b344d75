"""Gives agents their behaviours. An agent's list refers to one row for each."""

import warnings
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from steering import _checks
from steering._storage.kinds import Kind
from steering._storage.layout import KIND_LIMIT, KIND_SHIFT, ROW_MASK
from steering._storage.store import Store
from steering._storage.tables import Rows
from steering.errors import FlightWarning, SteeringError
from steering.limits import MAX_BEHAVIORS
from steering.settings import Target


class Encoded(NamedTuple):
    """A checked list of behaviours for some agents."""

    columns: list[dict[str, Any]]  # by place
    kinds: dict[bool, list[int]]  # by whether an agent flies, and by place
    flies: np.ndarray  # by agent


def encode(store: Store, behaviors: Any, count: int) -> Encoded:
    """Check a list of behaviours for `count` agents."""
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
    flies = np.zeros(count, bool)
    for behavior, own in zip(behaviors, columns, strict=True):
        if behavior._lifts:
            flies |= _is_on(own["enabled"], own["weight"])
    spaces = (False,) if not flies.any() else (True,) if flies.all() else (False, True)
    kinds = {space: [store.kind_of(type(each), space) for each in behaviors] for space in spaces}
    for places in kinds.values():
        if any(store.kinds[kind].count + count * places.count(kind) > ROW_MASK for kind in places):
            raise SteeringError("behaviors", f"a world holds at most {ROW_MASK:,} of one type")
    for behavior, own in zip(behaviors, columns, strict=True) if True in kinds else ():
        _warn_flyers(type(behavior), flies & _is_on(own["enabled"], own["weight"]))
    return Encoded(columns, kinds, flies)


def _is_on(enabled: Any, weight: Any) -> Any:
    return np.logical_and(enabled, np.greater(weight, 0))


def _warn_flyers(kind: type[Kind], uses_it: np.ndarray) -> None:
    if kind._air_warning and uses_it.any():
        warnings.warn(f"{kind.type} {kind._air_warning}", FlightWarning, stacklevel=4)


def _of_some(columns: dict[str, Any], chosen: np.ndarray) -> dict[str, Any]:
    return {name: column[chosen] if np.ndim(column) else column for name, column in columns.items()}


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
    for flies, kinds in encoded.kinds.items():
        chosen, columns = slots, encoded.columns
        if len(encoded.kinds) > 1:
            own = encoded.flies == flies
            chosen, columns = slots[own], [_of_some(each, own) for each in columns]
        if (flies or store.air) and len(changing := chosen[store.flies(chosen) != flies]):
            store.change_space(changing, flies)
        _assign(store, chosen, list(zip(kinds, columns, strict=True)))


def clear(store: Store, slots: np.ndarray) -> None:
    _assign(store, slots, [])


def _refer(store: Store, slots: np.ndarray, place: int, kind: int, rows: np.ndarray) -> None:
    store.kinds[kind].array["head"]["slot"][rows] = slots
    for agents in (store.agents, store.air.agents) if store.air else (store.agents,):
        agents["behaviors"][slots, place] = (kind << KIND_SHIFT | rows).astype(np.int32)


def _assign(store: Store, slots: np.ndarray, places: list[tuple[int, dict[str, Any]]]) -> None:
    longest = longest_list(store, slots)
    changed = store.agents["behavior_count"][slots] != len(places)
    for place in range(max(longest, len(places))):
        kind, columns = places[place] if place < len(places) else (-1, {})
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
        changed |= new
        rows[new] = fresh = table.take(int(new.sum()))
        table.clear(fresh)
        _write(store, table, slots, rows, columns, compare=len(fresh) < len(rows))
        _refer(store, slots, place, kind, rows)
    store.write(slots, "behavior_count", len(places))
    store.prompt(slots[changed])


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
    switches = not settings.keys().isdisjoint(("enabled", "weight"))
    lifts = switches and any(table.kind._lifts for table, *_ in changes)
    for table, _, _ in _all_places(store, slots) if lifts else ():
        store.kind_of(table.kind, not table.flies)  # which may be refused
    for table, chosen, rows, columns in changes:
        _write(store, table, slots[chosen], rows, _of_some(columns, chosen), compare=True)
    if lifts:
        _follow_switches(store, np.unique(slots))
    for table, _, rows in _all_places(store, slots) if switches and store.air else ():
        if table.flies:
            _warn_flyers(
                table.kind, _is_on(table.column("enabled")[rows], table.column("weight")[rows])
            )


def try_again(store: Store, slots: np.ndarray) -> None:
    for table, _, rows in _all_places(store, slots):
        table.kind._try_again(table, rows)


def _all_places(store: Store, slots: np.ndarray) -> Iterator[tuple[Rows, np.ndarray, np.ndarray]]:
    for place in range(longest_list(store, slots)):
        yield from at_place(store, slots, place)


def _follow_switches(store: Store, slots: np.ndarray) -> None:
    """Move the agents whose flight was switched to the other space. Only settings come along."""
    flies = np.zeros(len(slots), bool)
    for table, chosen, rows in _all_places(store, slots):
        if table.kind._lifts:
            flies[chosen] |= _is_on(table.column("enabled")[rows], table.column("weight")[rows])
    for to_air in (False, True):
        changing = slots[(flies == to_air) & (store.flies(slots) != to_air)]
        if len(changing):
            store.change_space(changing, to_air)
        for place in range(longest_list(store, changing)):
            for table, chosen, old in list(at_place(store, changing, place)):
                kind = store.kind_of(table.kind, to_air)
                other = store.kinds[kind]
                rows = other.take(len(old))
                other.clear(rows)
                for name in table.settings:
                    other.column(name)[rows] = table.column(name)[old]
                table.release(old)
                _refer(store, changing[chosen], place, kind, rows)


def _write(
    store: Store,
    table: Rows,
    slots: np.ndarray,
    rows: np.ndarray,
    columns: dict[str, Any],
    compare: bool,
) -> None:
    kind = table.kind
    prompts = compare and store.has_cadences()
    differs = np.zeros(len(rows) if prompts else 0, bool)
    for name, values in columns.items():
        if name not in table.settings:
            continue
        column = table.column(name)
        sets_goal = name in kind._goal_settings or isinstance(kind.settings[name], Target)
        if compare and (sets_goal or name in kind._restarts):
            changed = column[rows] != values
            if name in kind._restarts:
                kind._restart(store, table, rows[changed], values)
            if sets_goal:
                store.set_out(slots[changed])
        # A new interval needs no decision, so a game may set one on every tick.
        if prompts and not (kind._times_decisions and name == "interval"):
            differs |= column[rows] != np.asarray(values, column.dtype)
        column[rows] = values
    if prompts:
        store.prompt(slots[differs])
