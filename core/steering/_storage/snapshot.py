"""Saves a whole world, and loads one only if the kernels can safely run it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from steering import _checks
from steering._math.memory import raw
from steering._math.vectors import as_numbers
from steering._spatial.gates import Gates
from steering._spatial.level import Level
from steering._spatial.regions import Regions
from steering._storage import archive, migrations, scenery
from steering._storage.air import Air
from steering._storage.assets import Assets
from steering._storage.behavior_lists import kinds_of
from steering._storage.footings import FOOTING
from steering._storage.kinds import Kind
from steering._storage.layout import (
    A_POINT,
    AGENT,
    IS_CROSSING,
    JAMS,
    KIND_LIMIT,
    NO_ELEVATION,
    ROW_MASK,
    TARGET_REF,
)
from steering._storage.leapers import IS_GROUNDED, LEAPER
from steering._storage.orders import IS_UNORDERED, ORDER
from steering._storage.store import Store
from steering._storage.tables import Rows, Table
from steering.errors import SteeringError
from steering.limits import MAX_AGENTS, MAX_BEHAVIORS, MAX_COORDINATE, MIN_SIZE
from steering.settings import Choice, Number, Setting

# The fields of an agent that have another name in a snapshot.
_STORED_NAMES = {"behaviors": "links", "behavior_count": "link_count", "preferred": "intent"}
_HUGE = 1e24  # no real state comes near this, and the kernels' products of it stay finite


def _stored_agent() -> np.dtype:
    fields: Any = AGENT.fields
    formats, offsets = zip(*fields.values(), strict=True)
    names = [_STORED_NAMES.get(name, name) for name in fields]
    return np.dtype(
        {"names": names, "formats": formats, "offsets": offsets, "itemsize": AGENT.itemsize}
    )


_STORED_AGENT = _stored_agent()


def save(store: Store) -> bytes:
    arrays = {"agents": store.agents[: store.slots.end].view(_STORED_AGENT)}
    for kind, rows in enumerate(store.kinds):
        arrays[f"rows {kind}"] = _with_side_table(rows)
        arrays[f"taken {kind}"] = rows.taken[: rows.end]
    if store.air:
        arrays["flying"] = flying = store.air.flying[: store.slots.end]
        arrays["flyers"] = raw(store.air.agents)[: store.slots.end][flying].view(
            store.air.agents.dtype
        )
        arrays["walkers' elevations"] = store.air.elevations[: store.slots.end]
    if store.orders is not None:
        arrays["orders"] = store.orders[: store.slots.end]
    if store.leapers is not None:
        arrays["leapers"] = store.leapers[: store.slots.end]
    assets = sorted(store.assets_in_use() - {0})
    arrays |= {f"asset {index}": store.assets.tables[index] for index in assets}
    level = store.level
    level.saved = level.saved or scenery.save_level(level)
    arrays["level"] = np.frombuffer(level.saved, np.uint8)
    regions = store.regions
    if regions.version:
        regions.saved = regions.saved or scenery.save_regions(regions)
        arrays["regions"] = np.frombuffer(regions.saved, np.uint8)
    for name, table in _tables(store.slots, store.kinds).items():
        # Zeros are left out, so that it does not matter whether a question has made the table.
        if table.for_mesh is not None and table.for_mesh[: table.end].view(np.uint8).any():
            arrays[name] = np.zeros(table.end, table.for_mesh.dtype)
            _copy_fields(arrays[name], table.for_mesh[: table.end])
    facts = {name: getattr(store, name) for name in store.SCALARS}
    facts |= {name: getattr(level, name) for name in Level.SCALARS}
    if store.gates.version:
        facts["gates"] = scenery.save_gates(store.gates)
    facts["in_air"] = [kind for kind, rows in enumerate(store.kinds) if rows.flies]
    if store.air:
        store.air.plans.save(facts, arrays)
    return archive.pack(
        facts | {"kinds": [rows.kind._stored_as for rows in store.kinds], "assets": assets}, arrays
    )


def _copy_fields(into: np.ndarray, source: np.ndarray) -> None:
    """Leave out the padding of structs, into which C copies whatever was on the stack."""
    for name in source.dtype.names or ():
        _copy_fields(into[name], source[name])
    if not source.dtype.names:
        into[...] = source


def _tables(slots: Table, kinds: list[Rows]) -> dict[str, Table]:
    """Return each table by the name of its `for_mesh` in a snapshot."""
    return {"footings": slots} | {f"floors {kind}": rows for kind, rows in enumerate(kinds)}


def _with_side_table(rows: Rows) -> np.ndarray:
    """Return the rows in use, each with its entry of the side table as one more field."""
    array, side_table = rows.array[: rows.end], rows.side_table
    if side_table is None or rows.side is None:
        return array
    fields = [(name, array.dtype[name]) for name in array.dtype.names or ()]
    joined = np.zeros(rows.end, [*fields, (side_table.name, side_table.dtype)])
    for name, _ in fields:
        joined[name] = array[name]
    joined[side_table.name] = rows.side[: rows.end]
    return joined


def load(
    store: Store, data: Any, known: Mapping[str, type[Kind]], properties: dict[str, Setting]
) -> None:
    """Replace the contents of `store`, or raise and leave them as they were.

    `known` has the behaviours by their type, and `properties` the settings of every agent.
    """
    if not isinstance(data, bytes | bytearray | memoryview):
        raise SteeringError("snapshot", f"must be bytes, got {_checks.brief(data)}")
    try:
        facts, arrays = archive.unpack(bytes(data))
        facts.setdefault("readiness", {})  # new in format 3
        facts.setdefault("air_cell", 0)  # these two are new in format 4
        facts.setdefault("in_air", [])
        facts.setdefault("leap_cursor", 0)  # these two are new in format 5
        facts.setdefault("leap_ledger", {})
        slots = Table(AGENT)
        agents = migrations.agents(arrays["agents"], _STORED_AGENT).view(AGENT)
        slots.load(agents, agents["generation"] & 1 == 1)
        kinds = [
            _load_rows(store, known, name, kind, kind in facts["in_air"], arrays)
            for kind, name in enumerate(facts["kinds"])
        ]
        tables = {
            index: np.array(arrays[f"asset {index}"], np.float64) for index in facts["assets"]
        }
        saved = arrays["level"].tobytes()
        level = store.level if saved == store.level.saved else scenery.load_level(saved)
        regions = _load_regions(store, arrays)
        gates = scenery.load_gates(facts["gates"]) if "gates" in facts else Gates()
        scalars = {name: type(getattr(store, name))(facts[name]) for name in store.SCALARS}
        level_scalars = {
            name: _checks.whole(name, facts[name], 0, 2**31 - 1) for name in Level.SCALARS
        }
        _require(store.accepts(scalars))
        _load_mesh_rows(slots, kinds, arrays, regions)
        _check_settings(properties, lambda name: _as_set(agents, name))
        air = _load_air(slots, arrays, properties)
        if air:
            air.plans.load(facts, arrays)
        _check(slots, air, kinds, tables)
        orders, leapers = _load_orders(slots, arrays), _load_leapers(slots, arrays)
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
    store.slots, store.kinds, store.level, store.regions = slots, kinds, level, regions
    store.air, store.orders, store.leapers, store.gates = air, orders, leapers, gates
    vars(store).update(scalars)
    vars(level).update(level_scalars)
    store.assets = Assets()
    for index, table in tables.items():
        store.assets.put(index, table)
    store.replaced()


def _load_air(
    slots: Table, arrays: dict[str, np.ndarray], properties: dict[str, Setting]
) -> Air | None:
    if "flying" not in arrays:
        return None
    air = Air()
    air.fit(slots.end)
    air.flying[:], air.elevations[:] = arrays["flying"], arrays["walkers' elevations"]
    flyers = migrations.agents(arrays["flyers"], air.agents.dtype)
    _require(len(flyers) == air.flying.sum())
    raw(air.agents)[air.flying] = raw(flyers)
    _check_agents(flyers, slots.end)
    _check_settings(properties, lambda name: flyers[name])
    _require(~(np.abs(air.elevations) > MAX_COORDINATE) & (slots.taken >= air.flying))
    for name in ("generation", "behaviors", "behavior_count"):
        _require(flyers[name] == slots.array[name][air.flying])
    return air


def _load_orders(slots: Table, arrays: dict[str, np.ndarray]) -> np.ndarray | None:
    if "orders" not in arrays:
        return None
    orders = archive.converted(arrays["orders"], ORDER)
    _require(orders.shape == slots.array.shape)
    _require((orders["state"] == IS_UNORDERED) | slots.taken)
    _check_fields(orders, slots.end)
    _within(orders["blocker"], 0, 0)
    return orders


def _load_leapers(slots: Table, arrays: dict[str, np.ndarray]) -> np.ndarray | None:
    if "leapers" not in arrays:
        return None
    leapers = archive.converted(arrays["leapers"], LEAPER)
    _require(leapers.shape == slots.array.shape)
    _require((leapers["view"] == 0) | slots.taken)
    checked = leapers.copy()
    for name in ("wanted", "asked"):
        heights = checked[name]["height"]
        heights[heights == NO_ELEVATION] = 0
    _check_fields(checked, slots.end)
    for values in (leapers["shun_count"], *(leapers["physique"][n] for n in ("tall", "gravity"))):
        _within(values, 0, 2**30)
    _require((leapers["physique"]["width"] >= MIN_SIZE) | (leapers["physique"]["tall"] == 0))
    _require((leapers["leap"]["duration"] > 0) | (leapers["phase"] == IS_GROUNDED))
    return leapers


def _load_regions(store: Store, arrays: dict[str, np.ndarray]) -> Regions:
    if "regions" not in arrays:
        return Regions()
    saved = arrays["regions"].tobytes()
    return store.regions if saved == store.regions.saved else scenery.load_regions(saved)


def _load_mesh_rows(
    slots: Table, kinds: list[Rows], arrays: dict[str, np.ndarray], regions: Regions
) -> None:
    """The kernels check the numbers of polygons and links before they use them."""
    for name, table in _tables(slots, kinds).items():
        if name in arrays:
            side_table: Any = table.side_table if isinstance(table, Rows) else None
            dtype = FOOTING if table is slots else side_table.mesh_dtype
            table.for_mesh = archive.converted(arrays[name], dtype)
            _require(table.for_mesh.shape == table.array.shape)
            _check_fields(table.for_mesh, slots.end)
    _require(regions.version or "leapers" in arrays or (slots.array["control"] != IS_CROSSING))


def _as_set(agents: np.ndarray, name: str) -> np.ndarray:
    return agents[name][agents[name] != IS_CROSSING] if name == "control" else agents[name]


def _load_rows(
    store: Store,
    known: Mapping[str, type[Kind]],
    name: str,
    kind: int,
    flies: bool,
    arrays: dict[str, np.ndarray],
) -> Rows:
    taken = np.array(arrays[f"taken {kind}"], bool)
    # Several classes of a user's may have one name. The one that this world had is the likeliest.
    same = kind < len(store.kinds) and store.kinds[kind].kind._stored_as == name
    behavior = store.kinds[kind].kind if same else known.get(name)
    if behavior is None:
        raise SteeringError("snapshot", f'uses the behaviour "{name}"; import its class first')
    rows = Rows(behavior, flies)
    saved, side_table = arrays[f"rows {kind}"], rows.side_table
    rows.load(archive.converted(saved, rows.kernel.row), taken)
    if side_table:
        # The behaviour may have been without a side table when it was saved.
        held = side_table.name in (saved.dtype.names or ())
        side = saved[side_table.name] if held else np.zeros(len(saved), side_table.dtype)
        rows.side = archive.converted(side, side_table.dtype)
    _require(taken.shape == rows.array.shape)
    return rows


def _require(condition: Any) -> None:
    if not np.all(condition):
        raise ValueError("its contents do not fit together")


def _within(values: np.ndarray, low: float, high: float) -> None:
    _require(not values.size or (low <= values.min() and values.max() <= high))


def _check_fields(array: np.ndarray, slot_count: int) -> None:
    """Require finite numbers, and targets that lie among the agents."""
    if array.dtype == TARGET_REF:
        points = array["generation"] == A_POINT
        _within(array["slot"][points].view(np.float32), -_HUGE, _HUGE)
        _within(array["slot"][~points], 0, max(slot_count - 1, 0))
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


def _check_agents(agents: np.ndarray, slot_count: int) -> None:
    _check_fields(agents, slot_count)
    _within(agents["jam"], 0, len(JAMS) - 1)
    _within(as_numbers(agents["position"]), -MAX_COORDINATE, MAX_COORDINATE)


def _check(slots: Table, air: Air | None, kinds: list[Rows], tables: dict[int, np.ndarray]) -> None:
    _require(slots.end <= MAX_AGENTS and len(kinds) <= KIND_LIMIT)
    for index, table in tables.items():
        _require(
            0 < index < 2**24
            and table.ndim == 2
            and table.shape[1] >= 2
            and (np.abs(table) < _HUGE).all()
        )
    agents, flying = slots.array, air.flying if air else np.zeros(slots.end, bool)
    _check_agents(agents, slots.end)
    _within(agents["behavior_count"], 0, MAX_BEHAVIORS)
    _require(agents["behavior_count"][~slots.taken] == 0)
    owners, places = np.nonzero(np.arange(MAX_BEHAVIORS) < agents["behavior_count"][:, None])
    refs = agents["behaviors"][owners, places]
    _require(len(refs) == sum(rows.count for rows in kinds))
    for kind, rows in enumerate(kinds):
        chosen = kinds_of(refs) == kind
        used = refs[chosen] & ROW_MASK
        _require(np.array_equal(np.sort(used), rows.in_use()))
        _require(rows.array["head"]["slot"][used] == owners[chosen])
        _require(rows.flies == flying[owners[chosen]])
        _check_fields(rows.array, slots.end)
        _check_settings(rows.settings, rows.column)
        for name in rows.shared:
            _require(np.isin(rows.array[name][used], [0, *tables]))
        _require(rows.kind._is_sound(rows.array))
        if rows.side is not None and rows.side_table:
            _check_fields(rows.side, slots.end)
            _require(rows.side_table.is_sound(rows.side))
