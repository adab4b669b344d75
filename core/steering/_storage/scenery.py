"""The parts of a snapshot that seldom change: the level, regions, links and gates."""

from dataclasses import asdict, fields
from typing import Any

import numpy as np

from steering import _checks
from steering._math.vectors import as_pairs
from steering._spatial.doorways import Doorway
from steering._spatial.drift import Drift
from steering._spatial.gates import NEVER, NO_END, Gates, PlacedGate, checked_settings
from steering._spatial.level import Level
from steering._spatial.mesh import NavigationMesh
from steering._spatial.parts import UNBOUNDED, Placed
from steering._spatial.regions import POSE, Regions, place_link, place_mesh
from steering._spatial.shapes import make_outline, remake_shape
from steering._storage import archive
from steering.limits import MAX_COORDINATE

_LAST_ID = 2**30 - 2  # twice a link's id must fit an int
_GATE_SETTINGS = ("is_open", "cost", "patience", "wait_distance", "capacity", "platform")
_OPTIONS = ("navigation_map", "navigation_layers", "cost", "enter_cost", "enabled")


def _fields_of(placed: Any, *left_out: str) -> dict[str, Any]:
    return {
        each.name: getattr(placed, each.name)
        for each in fields(placed)
        if each.name not in left_out
    }


def save_level(level: Level) -> bytes:
    obstacles, pieces = [], []
    arrays: dict[str, np.ndarray] = {}
    for number, placed in level.obstacles.items():
        shape, place = placed.shape, _fields_of(placed, "shape", "pieces")
        obstacles.append([number, shape.kind, shape.keep_inside, list(shape.source), place])
        arrays |= {f"{name} {number}": array for name, array in shape.source.items()}
        for (x, y), piece in sorted(placed.pieces.items()):
            pieces.append([number, x, y])
            arrays |= {f"{name} {number} {x} {y}": array for name, array in piece.source.items()}
    drifts = [[number, asdict(drift)] for number, drift in level.drifts.items()]
    facts = {"obstacles": obstacles, "pieces": pieces, "drifts": drifts}
    return archive.pack(facts | {"passing_changes": level.passing_changes}, arrays)


def load_level(data: bytes) -> Level:
    facts, arrays = archive.unpack(data)
    level = Level()
    for number, kind, keep_inside, names, place in facts["obstacles"]:
        shape = remake_shape(
            kind, {name: arrays[f"{name} {number}"] for name in names}, keep_inside
        )
        placed = Placed(shape, **place)
        for name in ("x", "y", "rise", "rotation"):
            _checks.number(name, getattr(placed, name), -MAX_COORDINATE)
        placed.cost = placed.cost and _checks.cost(placed.cost)
        level.add(placed, _checks.whole("id", number, 1, 2**31 - 2))
    for number, x, y in facts.get("pieces", ()):
        piece = make_outline(*(arrays[f"{name} {number} {x} {y}"] for name in ("sides", "turns")))
        level.put_pieces(number, {(int(x), int(y)): piece})
    for number, drift in facts.get("drifts", ()):
        if level.obstacles[number].can_pass_by:
            numbers = {key: _checks.number(key, value, -1e30, 1e30) for key, value in drift.items()}
            level.drifts[number] = Drift(**numbers)
    level.passing_changes = _checks.whole("changes", facts.get("passing_changes", 0), 0, 2**31)
    level.index()
    level.areas()
    level.saved = data
    return level


def save_regions(regions: Regions) -> bytes:
    arrays: dict[str, np.ndarray] = {}
    for number, placed in regions.meshes.items():
        mesh = placed.mesh
        arrays[f"corners {number}"] = np.column_stack([as_pairs(mesh._points), mesh._heights])
        arrays[f"sizes {number}"], arrays[f"costs {number}"] = mesh._sizes, mesh._costs
        if mesh._parts.any():
            arrays[f"parts {number}"] = mesh._parts
    facts = {name: getattr(regions, name) for name in Regions.SCALARS}
    facts["meshes"] = [
        [number, _fields_of(each, "mesh")] for number, each in regions.meshes.items()
    ]
    facts["links"] = [[number, asdict(each)] for number, each in regions.links.items()]
    return archive.pack(facts, arrays)


def _options_of(place: dict[str, Any]) -> list[Any]:
    return [
        place[name] % 2**32 if name == "navigation_layers" else place[name] for name in _OPTIONS
    ]


def load_regions(data: bytes) -> Regions:
    """Everything goes through the checks that it had to pass when it was added."""
    facts, arrays = archive.unpack(data)
    regions = Regions()
    for number, place in facts["meshes"]:
        corners, sizes = arrays[f"corners {number}"], arrays[f"sizes {number}"]
        polygons = np.split(np.arange(len(corners)), np.cumsum(sizes)[:-1])
        costs, parts = arrays[f"costs {number}"], arrays.get(f"parts {number}", 0)
        mesh = NavigationMesh(corners, polygons, costs, mend=True, parts=parts)
        placed = place_mesh(
            mesh, place["margin"], place.get("step_height", 0.0), *_options_of(place)
        )
        vars(placed).update(
            {name: _checks.number(name, place[name], -MAX_COORDINATE) for name in POSE}
        )
        placed.moving, placed.moved_at = bool(place["moving"]), float(place["moved_at"])
        regions.add(placed, _checks.whole("id", number, 1, _LAST_ID))
    for number, place in facts["links"]:
        ends = place["start"], place["end"]
        link = place_link(*ends, place["both_ways"], place.get("reach"), *_options_of(place))
        link.gate = _checks.whole("gate", place.get("gate", 0), 0, _LAST_ID)
        regions.add(link, _checks.whole("id", number, 1, _LAST_ID))
    regions.next_id = _checks.whole("next_id", facts["next_id"], regions.next_id, _LAST_ID)
    regions.settled_ids = _checks.whole("settled_ids", facts["settled_ids"], 1, _LAST_ID)
    regions.version = _checks.whole("version", facts["version"], 1, 2**31 - 1)
    regions.link_version = _checks.whole("link_version", facts.get("link_version", 0), 0, 2**31 - 1)
    regions.saved = data
    return regions


def save_gates(gates: Gates) -> dict[str, Any]:
    placed = [[number, _fields_of(gate)] for number, gate in gates.placed.items()]
    return {"placed": placed, "next_id": gates.next_id, "version": gates.version}


def load_gates(facts: dict[str, Any]) -> Gates:
    gates = Gates()
    for number, saved in facts["placed"]:
        gate = PlacedGate(**saved)
        settings = {name: saved[name] for name in _GATE_SETTINGS}
        vars(gate).update(
            checked_settings(**settings, navigation_layers=gate.navigation_layers % 2**32)
        )
        for name in ("still_for", "moving_for", "trip_time", "lingered", "spacing"):
            setattr(gate, name, _checks.number(name, saved[name], 0, 1e30))
        gate.asked_at = _checks.number("asked_at", gate.asked_at, NEVER, 1e30)
        for name in ("docked", "wanted_end"):
            _checks.whole(name, saved[name], NO_END, 1)
        for name in ("passable", "refuses", "is_busy", "has_moved"):
            _checks.flag(name, saved[name])
        for each in (*gate.leaves, *gate.links, gate.openings):
            _checks.whole("id", each, 0, 2**31 - 1)
        if gate.ends:
            gate.ends = _checks.spots("ends", gate.ends).reshape(2, 3).tolist()
        if gate.doorway:
            *box, bottom, top, layer = gate.doorway
            box = [_checks.number("doorway", each, -1e30, 1e30) for each in box]
            span = [
                _checks.number("doorway", each, -UNBOUNDED, UNBOUNDED) for each in (bottom, top)
            ]
            gate.doorway = Doorway._make([*box, *span, _checks.bits("layer", layer % 2**32)])
        gates.add(gate, _checks.whole("id", number, gates.next_id, _LAST_ID))
    gates.next_id = _checks.whole("next_id", facts["next_id"], gates.next_id, _LAST_ID)
    gates.version = _checks.whole("version", facts["version"], 1, 2**31 - 1)
    return gates
