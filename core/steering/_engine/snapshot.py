"""Saves a whole world, and loads one only if the kernels can safely run it."""

from dataclasses import fields
from typing import Any

import numpy as np

from steering import _checks
from steering._engine import archive
from steering._engine.layout import AGENT, AIM
from steering._engine.links import ROW_BITS, ROW_MASK
from steering._engine.store import MAX_KINDS, Store
from steering._engine.tables import Assets, Rows, Table
from steering.behaviors import registry
from steering.errors import SteeringError
from steering.limits import MAX_AGENTS, MAX_BEHAVIORS, MAX_COORDINATE, MIN_SIZE
from steering.properties import PROPERTIES
from steering.settings import Choice, Number, Setting
from steering.space._level import Level, Placed
from steering.space._shapes import remake_shape

_PLACEMENT = [field.name for field in fields(Placed) if field.name != "shape"]
_ROUTE_POINTS = 6
_HUGE = 1e24  # no real state comes near this, and the kernels' products of it stay finite


def save(store: Store) -> bytes:
    arrays = {"agents": store.agents[: store.slots.end]}
    for kind, rows in enumerate(store.kinds):
        arrays[f"rows {kind}"] = rows.array[: rows.end]
        arrays[f"taken {kind}"] = rows.taken[: rows.end]
    assets = sorted(store.assets.in_use() - {0})
    arrays |= {f"asset {index}": store.assets.tables[index] for index in assets}
    level = store.level
    level.saved = level.saved or _save_level(level)
    arrays["level"] = np.frombuffer(level.saved, np.uint8)
    facts = {name: getattr(store, name) for name in Store.SCALARS}
    facts |= {name: getattr(level, name) for name in Level.SCALARS}
    return archive.pack(
        facts | {"kinds": [rows.kind.type for rows in store.kinds], "assets": assets}, arrays
    )


def _save_level(level: Level) -> bytes:
    obstacles = []
    arrays: dict[str, np.ndarray] = {}
    for number, placed in level.obstacles.items():
        shape = placed.shape
        place = {name: getattr(placed, name) for name in _PLACEMENT}
        obstacles.append([number, shape.kind, shape.keep_inside, list(shape.source), place])
        arrays |= {f"{name} {number}": array for name, array in shape.source.items()}
    return archive.pack({"obstacles": obstacles}, arrays)


def _load_level(data: bytes) -> Level:
    facts, arrays = archive.unpack(data)
    level = Level()
    for number, kind, keep_inside, names, place in facts["obstacles"]:
        shape = remake_shape(
            kind, {name: arrays[f"{name} {number}"] for name in names}, keep_inside
        )
        _require(all(abs(place[name]) <= MAX_COORDINATE for name in ("x", "y", "rotation")))
        level.add(Placed(shape, **place), _checks.whole("id", number, 1, 2**31 - 2))
    level.index()
    level.saved = data
    return level


def load(store: Store, data: Any) -> None:
    """Replace the contents of `store`, or raise and leave them as they were."""
    if not isinstance(data, bytes | bytearray | memoryview):
        raise SteeringError("snapshot", f"must be bytes, got {_checks.brief(data)}")
    try:
        facts, arrays = archive.unpack(bytes(data))
        slots = Table(AGENT)
        agents = archive.converted(arrays["agents"], AGENT)
        slots.load(agents, agents["generation"] & 1 == 1)
        kinds = [_load_rows(store, name, kind, arrays) for kind, name in enumerate(facts["kinds"])]
        tables = {
            index: np.array(arrays[f"asset {index}"], np.float64) for index in facts["assets"]
        }
        saved = arrays["level"].tobytes()
        level = store.level if saved == store.level.saved else _load_level(saved)
        scalars = {name: type(getattr(store, name))(facts[name]) for name in Store.SCALARS}
        level_scalars = {
            name: _checks.whole(name, facts[name], 0, 2**31 - 1) for name in Level.SCALARS
        }
        _check(slots, kinds, tables, scalars)
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        if isinstance(error, SteeringError) and error.key == "snapshot":
            raise
        raise SteeringError("snapshot", f"is damaged: {error}") from None
    store.slots, store.kinds, store.level = slots, kinds, level
    vars(store).update(scalars)
    vars(level).update(level_scalars)
    store.assets = Assets(store)
    for index, table in tables.items():
        store.assets.put(index, table)
    store.removals += 1
    store.edited = True
    store.attach()


def _load_rows(store: Store, name: str, kind: int, arrays: dict[str, np.ndarray]) -> Rows:
    taken = np.array(arrays[f"taken {kind}"], bool)
    # Several classes of a user's may have one name. The one that this world had is the likeliest.
    same = kind < len(store.kinds) and store.kinds[kind].kind.type == name
    behavior = store.kinds[kind].kind if same else registry().get(name)
    if behavior is None:
        raise SteeringError("snapshot", f'uses the behaviour "{name}"; import its class first')
    rows = Rows(behavior)
    rows.load(archive.converted(arrays[f"rows {kind}"], behavior._kernel.row), taken)
    _require(taken.shape == rows.array.shape)
    return rows


def _require(condition: Any) -> None:
    if not np.all(condition):
        raise ValueError("its contents do not fit together")


def _within(values: np.ndarray, low: float, high: float) -> None:
    _require(not values.size or (low <= values.min() and values.max() <= high))


def _check_fields(array: np.ndarray, slot_count: int) -> None:
    """Require finite numbers, and targets that lie among the agents."""
    if array.dtype == AIM:
        _within(array["slot"], 0, max(slot_count - 1, 0))
        _within(array["generation"], -1, 2**31)
    for name in array.dtype.names or ():
        _check_fields(array[name], slot_count)
    if array.dtype.kind in "fc":
        _require(np.abs(array) < _HUGE)


def _check_settings(settings: dict[str, Setting], column: Any) -> None:
    for name, setting in settings.items():
        if isinstance(setting, Number):
            _within(column(name), setting.low, setting.high)
        elif isinstance(setting, Choice):
            _within(column(name), 0, len(setting.choices) - 1)


def _check(
    slots: Table, kinds: list[Rows], tables: dict[int, np.ndarray], scalars: dict[str, Any]
) -> None:
    _require(slots.end <= MAX_AGENTS and len(kinds) <= MAX_KINDS)
    _require(scalars["cell"] == 0 or MIN_SIZE <= scalars["cell"] < 1e30)
    _require(0 <= scalars["seed"] < 2**64 and 0 <= scalars["plan_cursor"] <= MAX_AGENTS)
    for index, table in tables.items():
        _require(
            0 < index < 2**24
            and table.ndim == 2
            and table.shape[1] >= 2
            and (np.abs(table) < _HUGE).all()
        )
    agents = slots.array
    _check_fields(agents, slots.end)
    _check_settings(PROPERTIES, agents.__getitem__)
    _within(_checks.as_pairs(agents["position"]), -MAX_COORDINATE, MAX_COORDINATE)
    _within(agents["link_count"], 0, MAX_BEHAVIORS)
    _require(agents["link_count"][~slots.taken] == 0)
    owners, places = np.nonzero(np.arange(MAX_BEHAVIORS) < agents["link_count"][:, None])
    links = agents["links"][owners, places]
    _require(len(links) == sum(rows.count for rows in kinds))
    for kind, rows in enumerate(kinds):
        chosen = links >> ROW_BITS & 255 == kind
        used = links[chosen] & ROW_MASK
        _require(np.array_equal(np.sort(used), rows.in_use()))
        _require(rows.array["head"]["slot"][used] == owners[chosen])
        _check_fields(rows.array, slots.end)
        _check_settings(rows.kind.settings, rows.column)
        for name in rows.shared:
            _require(np.isin(rows.array[name][used], [0, *tables]))
        if rows.kind.type == "navigate":
            _within(rows.array["route"]["count"], 0, _ROUTE_POINTS)
            _within(rows.array["route"]["next"], 0, _ROUTE_POINTS)
            _within(rows.array["via_next"], 0, 2**30)
