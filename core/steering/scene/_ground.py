"""The ground that routes lead over: a scene's meshes, links, cost areas and tile costs."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from steering import NavigationMesh, World
from steering._checks import brief
from steering.errors import SteeringError
from steering.limits import MAX_COST, MAX_GRID_CELLS, MAX_LINKS, MAX_POLYGONS, MIN_COST
from steering.properties import ALL_LAYERS
from steering.scene import _values as values
from steering.scene._errors import Place, too_many
from steering.scene._values import Check, Table

_cost = values.number(MIN_COST, MAX_COST)
_index = values.whole(2**31 - 1)


def _list(given: Any, wanted: str) -> list[Any]:
    given = given.tolist() if isinstance(given, np.ndarray) else given
    if not isinstance(given, list | tuple):
        raise SteeringError("", f"must be {wanted}, got {brief(given)}")
    return list(given)


def _indices(given: Any) -> list[int]:
    indices = _list(given, "a list of indices of vertices, such as [0, 1, 2]")
    return indices if all(type(index) is int for index in indices) else values.each(indices, _index)


def _polygons(given: Any) -> list[list[int]]:
    return values.each(_list(given, "a list of polygons, such as [[0, 1, 2]]"), _indices)


def _cost_list(given: Any) -> list[float]:
    costs = _list(given, "a list of numbers")
    if all(type(cost) in (int, float) and MIN_COST <= cost <= MAX_COST for cost in costs):
        return list(map(float, costs))
    return values.each(costs, _cost)


def _costs(given: Any) -> Any:
    return _cost_list(given) if isinstance(given, list | tuple | np.ndarray) else _cost(given)


def tile_costs(given: Any) -> list[list[float]]:
    """Rows of costs, all of one length."""
    rows = values.each(_list(given, "rows of numbers, such as [[1, 5], [1, 1]]"), _cost_list)
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise SteeringError(f"[{index}]", f"has {len(row):,} costs, not {len(rows[0]):,}")
    if (cells := sum(map(len, rows))) > MAX_GRID_CELLS:
        raise too_many("", cells, "cells", MAX_GRID_CELLS)
    return rows


_SHAPE: dict[str, Check] = {
    "vertices": values.spots,
    "polygons": _polygons,
    "costs": _costs,
    "mend": values.flag,
}
_WAY: dict[str, Check] = {
    "navigation_map": _index,
    "navigation_layers": values.whole(ALL_LAYERS),
    "cost": _cost,
    "enter_cost": values.number(),
    "enabled": values.flag,
}


def check_mesh(given: Any) -> Table:
    """Check a mesh by building it."""
    checks = {"name": values.name, **_SHAPE, "margin": values.number(), **_WAY}
    found = values.table(given, checks, ("vertices", "polygons"))
    _shape_of(found)
    return found


def check_link(given: Any) -> Table:
    """Two points, and who may go between them."""
    ends = {"start": values.spot, "end": values.spot}
    return values.table(
        given, {"name": values.name, **ends, "both_ways": values.flag, **_WAY}, ends
    )


def check_cost_area(given: Any, obstacle: Mapping[str, Check]) -> Table:
    """A shape with a cost. `obstacle` has the checks of the keys that it shares with obstacles."""
    shared = ("name", "polygon", "circle", "layer", "bottom", "top", "enabled")
    found = values.table(given, {key: obstacle[key] for key in shared} | {"cost": _cost}, ["cost"])
    shape = values.exactly_one(found, "polygon", "circle")
    if shape == "polygon" and len(set(map(tuple, found[shape]))) < 3:
        raise SteeringError(shape, "needs at least 3 different points")
    return found


def check_totals(scene: Table) -> None:
    """Refuse more than a world holds."""
    if (count := sum(len(mesh["polygons"]) for mesh in scene.get("meshes", []))) > MAX_POLYGONS:
        raise too_many("meshes", count, "polygons", MAX_POLYGONS)
    if (count := len(scene.get("links", []))) > MAX_LINKS:
        raise too_many("links", count, "links", MAX_LINKS)


def _shape_of(mesh: Table) -> NavigationMesh:
    return NavigationMesh(**{key: mesh[key] for key in _SHAPE if key in mesh})


def add_meshes(world: World, meshes: list[Table]) -> None:
    """Put checked meshes into a world."""
    for index, mesh in enumerate(meshes):
        with Place(f"meshes[{index}]"):
            options = {key: mesh[key] for key in mesh.keys() - {"name", *_SHAPE}}
            world.add_navigation_mesh(_shape_of(mesh), **options)
