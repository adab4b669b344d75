"""Turns an obstacle's shape into directed edges, and the corners that routes go round."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from steering import _checks
from steering._math.vectors import VECTOR, as_pairs, as_vectors, crosses
from steering._spatial import solids
from steering._spatial.edges import EDGE_KINDS
from steering._spatial.tiles import TileGrid
from steering._spatial.tree_building import EDGE
from steering.errors import SteeringError
from steering.limits import MAX_COORDINATE, MAX_COST_EDGES, MAX_EDGES, MIN_SIZE

RING_SIDES = 96  # of a keep-inside circle, which is then 0.05% too small between its points
AREA_SIDES = 24  # of a round cost area
# `middle` halves the angle `sweep` through which the wall's normal turns at the corner.
CORNER = np.dtype(
    [
        ("point", VECTOR),
        ("middle", VECTOR),
        *((name, "f8") for name in ("sweep", "thickness", "bottom", "top")),
        ("layer", "i4"),
    ],
    align=True,
)


@dataclass(frozen=True)
class Shape:
    """An obstacle in its own frame. `kind`, `keep_inside` and `source` suffice to make it again."""

    kind: str
    keep_inside: bool
    source: dict[str, np.ndarray]
    edges: np.ndarray
    corners: np.ndarray
    priced: tuple[
        tuple[float, "Shape"], ...
    ] = ()  # of tiles: each cost, and the outline of its tiles
    # What flyers meet, by the bottom and top for which it was made; see surfaces.py.
    surfaces: dict[tuple[float, float], np.ndarray] = field(default_factory=dict, repr=False)

    @property
    def size(self) -> int:
        """The number of its edges, or of the triangles and capsules that only flyers meet."""
        return solids.count(self.source) if self.kind == "surfaces" else len(self.edges)


def make_shape(kind: str, value: Any, keep_inside: bool) -> Shape:
    """Check the value that a user gave as one of SHAPE_KINDS."""
    if kind in solids.SOURCES:
        if keep_inside:
            raise SteeringError("keep_inside", f"does not apply to {kind}")
        return make_surfaces(kind, solids.SOURCES[kind](value))
    source, edges, corners = _MAKERS[kind](value, keep_inside)
    priced = tuple(
        (cost, Shape(kind, False, {}, _outline(value, chosen), corners[:0]))
        for cost, chosen in (_priced_tiles(value) if kind == "tiles" else ())
    )
    return Shape(kind, keep_inside, source, edges, corners, priced)


def make_surfaces(key: str, source: dict[str, Any]) -> Shape:
    """Return a shape that only flyers meet. solids.py says what `source` may hold."""
    nothing = make_outline()
    return Shape("surfaces", False, solids.checked(key, source), nothing.edges, nothing.corners)


def make_area(kind: str, value: Any) -> Shape:
    """Like `make_shape`, for a cost area. It is always a polygon."""
    shape = make_shape(kind, value, False)
    if kind != "circle":
        return shape
    circle = shape.edges[0]
    ring = circle["thickness"] * np.exp(2j * np.pi * np.arange(AREA_SIDES) / AREA_SIDES)
    return make_shape("polygon", as_pairs(circle["a"] + ring), False)


def make_outline(sides: Any = (), turns: Any = ()) -> Shape:
    """Return a piece of the outline of a solid. All its pieces together must be closed.

    `sides` has the two ends of each edge, with the free side on that of perp(direction). `turns`
    has three points for each vertex of the piece: the one before it, itself, and the one after.
    """
    ends = as_vectors(_checks.vectors("sides", np.reshape(sides, (-1, 2)))).reshape(-1, 2)
    points = as_vectors(_checks.vectors("turns", np.reshape(turns, (-1, 2)))).reshape(-1, 3)
    steps = np.diff(points, axis=1)
    if not (np.diff(ends).all() and steps.all()):
        raise SteeringError("sides", "must each have a length")
    edges = make_edges(ends[:, 0], ends[:, 1], EDGE_KINDS["solid"])
    corners = _jutting(points[:, 1], steps[:, 0], steps[:, 1])
    source = {"sides": as_pairs(ends.ravel()), "turns": as_pairs(points.ravel())}
    return Shape("outline", False, source, edges, corners)


def remake_shape(kind: str, source: dict[str, np.ndarray], keep_inside: bool) -> Shape:
    if kind == "outline":
        return make_outline()
    if kind == "surfaces":
        return make_surfaces(kind, source)
    if kind == "sphere":
        return make_shape(kind, (source["center"], source["points"][1, 0]), keep_inside)
    if kind == "tiles":
        x, y, cell = source["frame"]
        return make_shape(
            kind, TileGrid(source["blocked"], cell, (x, y), source.get("costs")), keep_inside
        )
    points = source["points"]
    return make_shape(kind, (points[0], points[1, 0]) if kind == "circle" else points, keep_inside)


Parts = tuple[dict[str, np.ndarray], np.ndarray, np.ndarray]


def make_edges(a: Any, b: Any, kind: int) -> np.ndarray:
    edges = np.zeros(len(a), EDGE)
    edges["a"], edges["b"], edges["kind"], edges["index"] = a, b, kind, np.arange(len(a))
    edges["length"] = np.abs(edges["b"] - edges["a"])
    edges["direction"] = np.where(edges["length"] > 0, edges["b"] - edges["a"], 1) / np.where(
        edges["length"] > 0, edges["length"], 1
    )
    return edges


def _corners(point: Any, middle: Any, sweep: Any) -> np.ndarray:
    corners = np.zeros(len(point), CORNER)
    corners["point"], corners["middle"], corners["sweep"] = point, middle, sweep
    return corners


def _loop_corners(loop: np.ndarray) -> np.ndarray:
    return _jutting(loop, loop - np.roll(loop, 1), np.roll(loop, -1) - loop)


def _jutting(points: np.ndarray, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Return the corners that jut into the free side, given the steps to and from each point."""
    sweep = -np.angle(after / before)
    sweep[sweep < -math.pi + 1e-9] = math.pi  # the tip of a wall
    middle = 1j * before / np.abs(before) * np.exp(-0.5j * sweep)
    return _corners(points, middle, sweep)[sweep > 1e-9]


def _ring(line: np.ndarray, keep_inside: bool) -> tuple[np.ndarray, np.ndarray]:
    """Wind a closed line so that its free side is that of perp(direction)."""
    local = line - line[0]
    if (crosses(local, np.roll(local, -1)).sum() > 0) != keep_inside:
        loop, index = np.roll(line[::-1], 1), np.arange(len(line))[::-1]
    else:
        loop, index = line, np.arange(len(line))
    edges = make_edges(
        loop, np.roll(loop, -1), EDGE_KINDS["fence"] if keep_inside else EDGE_KINDS["solid"]
    )
    edges["index"] = index
    return edges, _loop_corners(loop)


def _polygon(points: Any, keep_inside: bool) -> Parts:
    line = _checks.outline("polygon", points, closed=True)
    if len(line) < 3:
        raise SteeringError("polygon", f"needs 3 different points, got {len(line)}")
    return {"points": as_pairs(line)}, *_ring(line, keep_inside)


def _polyline(points: Any, keep_inside: bool) -> Parts:
    line = _checks.outline("polyline", points, closed=False)
    if len(line) < 2:
        raise SteeringError("polyline", f"needs 2 different points, got {len(line)}")
    if keep_inside:
        raise SteeringError("keep_inside", "needs a closed shape, and a polyline is open")
    there_and_back = np.concatenate([line, line[-2:0:-1]])
    return (
        {"points": as_pairs(line)},
        make_edges(line[:-1], line[1:], EDGE_KINDS["open"]),
        _loop_corners(there_and_back),
    )


def _circle(circle: Any, keep_inside: bool) -> Parts:
    if not isinstance(circle, tuple | list) or len(circle) != 2:
        raise SteeringError("circle", f"must be (center, radius), got {_checks.brief(circle)}")
    center = _checks.point("circle.center", circle[0])
    radius = _checks.number("circle.radius", circle[1], MIN_SIZE)
    source = {"points": np.array([as_pairs(center), (radius, 0)])}
    if keep_inside:
        ring = radius * np.exp(2j * np.pi * np.arange(RING_SIDES) / RING_SIDES)
        edges = make_edges(center + ring, center + np.roll(ring, -1), EDGE_KINDS["fence"])
        return source, edges, _corners([], [], [])
    edges, corners = (
        make_edges([center], center, EDGE_KINDS["solid"]),
        _corners([center], 1, 2 * math.pi),
    )
    edges["thickness"] = corners["thickness"] = radius
    return source, edges, corners


def _sphere(sphere: Any, keep_inside: bool) -> Parts:
    """For walkers it is the circle round it, between its lowest point and its highest."""
    if not isinstance(sphere, tuple | list) or len(sphere) != 2:
        raise SteeringError("sphere", f"must be (center, radius), got {_checks.brief(sphere)}")
    center = _checks.spots("sphere.center", sphere[0])
    if center.shape != (3,):
        raise SteeringError(
            "sphere.center", f"must be (x, y, elevation), got {_checks.brief(sphere[0])}"
        )
    radius = _checks.number("sphere.radius", sphere[1], MIN_SIZE)
    source, edges, corners = _circle((center[:2], radius), keep_inside)
    span = np.clip([center[2] - radius, center[2] + radius], -MAX_COORDINATE, MAX_COORDINATE)
    return source | {"center": center, "span": span}, edges, corners


def _runs(sides: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the row, start and end of each run of 1 in the rows, and each of -1 backward."""
    row, column = np.nonzero(np.diff(sides, axis=1, prepend=0, append=0))
    sign = np.pad(sides, ((0, 0), (0, 1)))[row, column]
    starts = np.flatnonzero(sign)
    first, last, forward = column[starts], column[starts + 1], sign[starts] > 0
    return row[starts], np.where(forward, first, last), np.where(forward, last, first)


def _outline(grid: TileGrid, chosen: np.ndarray) -> np.ndarray:
    """Outline some tiles. Straight runs are one edge, so nothing snags on a seam."""
    flags = chosen.view(np.int8)
    y, left, right = _runs(np.diff(flags[:, 1:-1], axis=0))
    x, top, bottom = _runs(-np.diff(flags[1:-1], axis=1).T)
    a = np.concatenate([left + 1j * y, x + 1j * top])
    b = np.concatenate([right + 1j * y, x + 1j * bottom])
    return make_edges(
        grid._origin + grid._cell * a, grid._origin + grid._cell * b, EDGE_KINDS["fence"]
    )


def _count_runs(sides: np.ndarray) -> int:
    """Return how many runs `_runs` would find, without listing them."""
    starts = (sides[:, 1:] != sides[:, :-1]) & (sides[:, 1:] != 0)
    return int(np.count_nonzero(starts) + np.count_nonzero(sides[:, :1]))


def _count_outline(chosen: np.ndarray) -> int:
    flags = chosen.view(np.int8)
    across, down = np.diff(flags[:, 1:-1], axis=0), np.diff(flags[1:-1], axis=1).T
    return _count_runs(across) + _count_runs(down)


def _priced_tiles(grid: TileGrid) -> Iterator[tuple[float, np.ndarray]]:
    """Yield each cost but 1, and which tiles have it."""
    for cost in grid._prices:
        if cost != 1:
            yield cost, grid._free & (grid._costs == cost)


def _check_outlines(grid: TileGrid) -> None:
    if (count := _count_outline(grid._free)) > MAX_EDGES:
        raise SteeringError("tiles", f"makes {count:,} edges in all; the limit is {MAX_EDGES:,}")
    count = 0
    for _, chosen in _priced_tiles(grid):
        count += _count_outline(chosen)
        if count > MAX_COST_EDGES:
            raise SteeringError(
                "tiles",
                f"has costs that change along more than {MAX_COST_EDGES:,} edges, which is the "
                "limit. Give larger patches of tiles one cost",
            )


def _tiles(grid: Any, keep_inside: bool) -> Parts:
    if not isinstance(grid, TileGrid):
        raise SteeringError("tiles", f"must be a TileGrid, got {_checks.brief(grid)}")
    if keep_inside:
        raise SteeringError("keep_inside", "does not apply to tiles")
    free = grid._free.view(np.int8)
    if not free.any():
        raise SteeringError("tiles", "has no free tile")
    _check_outlines(grid)
    quarters = [free[:-1, :-1], free[:-1, 1:], free[1:, :-1], free[1:, 1:]]
    row, column = np.nonzero(np.sum(quarters, axis=0, dtype=np.int8) == 3)
    open_side = sum(
        side * part[row, column]
        for side, part in zip((-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j), quarters, strict=True)
    )
    origin, cell = grid._origin, grid._cell
    source = {"blocked": ~grid._free[1:-1, 1:-1], "frame": np.array([*as_pairs(origin), cell])}
    return (
        source if grid._costs is None else source | {"costs": grid._costs[1:-1, 1:-1]},
        _outline(grid, grid._free),
        _corners(origin + cell * (column + 1j * row), open_side / math.sqrt(2), math.pi / 2),
    )


_MAKERS = {
    "polygon": _polygon,
    "polyline": _polyline,
    "circle": _circle,
    "tiles": _tiles,
    "sphere": _sphere,
}
SHAPE_KINDS = (*_MAKERS, *solids.SOURCES)
