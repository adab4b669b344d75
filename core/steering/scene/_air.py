"""The obstacles that a scene has for flyers: spheres, triangles and terrain."""

from typing import Any

import numpy as np

from steering._spatial.solids import SOURCES, checked
from steering.errors import SteeringError
from steering.scene import _values as values
from steering.scene._values import Check, Table


def _sphere(given: Any) -> Table:
    found = values.table(
        given, {"center": values.spot, "radius": values.size}, ("center", "radius")
    )
    if len(found["center"]) != 3:
        raise SteeringError("center", "needs three numbers: x, y and the elevation")
    return found


def _source(kind: str, value: Any) -> dict[str, np.ndarray]:
    try:
        return checked(kind, SOURCES[kind](value))
    except SteeringError as error:
        raise SteeringError("", error.cause) from None


def _triangles(given: Any) -> Any:
    return _source("triangles", values.numeric(given))["open"].tolist()


def _heights(given: Any) -> Any:
    heights = _source("terrain", (values.numeric(given), 1, (0, 0)))["heights"]
    if np.isnan(heights).any():
        raise SteeringError("", "must be finite numbers")
    return heights.tolist()


def _terrain(given: Any) -> Table:
    checks = {"heights": _heights, "cell": values.size, "origin": values.point}
    return values.table(given, checks, ["heights"])


SHAPES: dict[str, Check] = {"sphere": _sphere, "triangles": _triangles, "terrain": _terrain}


def terrain_of(obstacle: Table) -> tuple[Any, float, Any]:
    """Return the heights, the cell and the origin."""
    terrain = obstacle["terrain"]
    return terrain["heights"], terrain.get("cell", 1.0), terrain.get("origin", (0.0, 0.0))


def seen_by_walkers(obstacles: list[Table]) -> list[Table]:
    """Return the obstacles with spheres as circles, and without those that only flyers meet."""
    return [
        _as_circle(each) if "sphere" in each else each
        for each in obstacles
        if not each.keys() & SOURCES.keys()
    ]


def _as_circle(obstacle: Table) -> Table:
    (*center, elevation), radius = obstacle["sphere"]["center"], obstacle["sphere"]["radius"]
    span = {"bottom": elevation - radius, "top": elevation + radius}
    return obstacle | span | {"circle": {"center": center, "radius": radius}}
