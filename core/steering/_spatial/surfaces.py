"""Turns a level's obstacles into the convex pieces of surface that flyers meet, and their trees."""

import cmath
import zlib
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from steering._math.memory import joined
from steering._math.spaces import in_air
from steering._math.vectors import as_pairs, as_spatial, xs, ys
from steering._spatial import edges as wall_edges
from steering._spatial import solids, tree_building
from steering._spatial.level import Level
from steering._spatial.parts import Part, Placed
from steering._spatial.shapes import Shape, make_shape
from steering.limits import MAX_COORDINATE

_ENDLESS = 2 * MAX_COORDINATE  # the height of a wall that was given none
_TREE = np.dtype([("edges", np.uintp), ("branches", np.uintp), ("count", "i8")], align=True)


class SurfaceIndex(NamedTuple):
    """The `Walls` of the air's edges.pxd. `arrays` is what `trees` points into."""

    trees: np.ndarray
    fence_layers: int
    arrays: list[Any]
    lasting_count: int = 0
    version: int = 0


class _Tree(NamedTuple):
    edges: np.ndarray
    branches: np.ndarray
    fence_layers: int  # of the keep-inside shapes
    checksum: int


class SurfaceTrees:
    """Keeps a tree for each of a level's parts. A part that has changed is a new one."""

    def __init__(self) -> None:
        self._trees: dict[Part, _Tree] = {}
        self._index = SurfaceIndex(np.zeros(0, _TREE), 0, [])
        self._version = -1

    def index(self, level: Level) -> SurfaceIndex:
        if level.version != self._version:
            (*unbaked, passing), baked = level.parts()
            index = self.of_parts([*unbaked, baked, passing])
            lasting = [each for each in index.arrays if each is not self._trees[passing]]
            version = (
                zlib.crc32(np.array([each.checksum for each in lasting], "<u4").tobytes()) >> 1
            )
            self._index = index._replace(lasting_count=len(lasting), version=version)
            self._version = level.version
        return self._index

    def of_parts(self, parts: list[Part]) -> SurfaceIndex:
        self._trees = {part: self._trees.get(part) or _tree_of(part) for part in parts}
        used = [each for each in self._trees.values() if len(each[0])]
        trees = [(edges.ctypes.data, boxes.ctypes.data, len(boxes)) for edges, boxes, *_ in used]
        fences = np.bitwise_or.reduce([0, *(each.fence_layers for each in used)])
        return SurfaceIndex(np.array(trees, _TREE), int(fences), used)


def _tree_of(part: Part) -> _Tree:
    air = in_air(tree_building.__name__)
    placed = {key: each for key, each in part.obstacles.items() if each.stops_flyers}
    own = [_surfaces_of(each) for each in placed.values()]
    edges, counts = joined(np.zeros(0, air.EDGE), *own), [len(each) for each in own]
    turns = np.repeat([cmath.rect(1, each.rotation) for each in placed.values()], counts)
    shifts = np.repeat([complex(each.x, each.y) for each in placed.values()], counts)
    is_point = edges["shape"] != in_air(wall_edges.__name__).EDGE_SHAPES["upright"]
    for corner, shift in {"a": shifts, "b": shifts, "c": shifts * is_point}.items():
        edges[corner]["level"] = edges[corner]["level"] * turns + shift
    rises = np.repeat([each.rise for each in placed.values()], counts)
    for corner, rise in {"a": rises, "b": rises, "c": rises * is_point}.items():
        edges[corner]["up"] += rise
    edges["layer"] = np.repeat([each.layer for each in placed.values()], counts)
    edges["obstacle"] = np.repeat([key[0] for key in placed], counts)
    fences = np.bitwise_or.reduce(
        edges["layer"][edges["kind"] == in_air(wall_edges.__name__).EDGE_KINDS["fence"]]
    )
    branches = air.build_tree(edges)
    return _Tree(edges, branches, int(fences), zlib.crc32(edges.view(np.uint8).data))


def _surfaces_of(placed: Placed) -> np.ndarray:
    shape, span = placed.shape, (max(placed.bottom, -_ENDLESS), min(placed.top, _ENDLESS))
    if span in shape.surfaces:
        return shape.surfaces[span]
    if shape.kind == "surfaces":
        pieces = _of_solids(shape.source)
    else:
        pieces = _of_sphere(shape) if shape.kind == "sphere" else _of_prism(shape, *span)
    if placed.restless or shape.kind != "surfaces":  # a still solid may be a whole landscape
        shape.surfaces[span] = pieces
    return pieces


def _pieces(shape: str, kind: str, corners: Any, thickness: Any = 0) -> np.ndarray:
    """`corners` has two or three points for each piece."""
    air, points = in_air(tree_building.__name__), as_spatial(corners)
    pieces = np.zeros(len(points), air.EDGE)
    for name, column in zip("abc", points.T, strict=False):
        pieces[name] = column
    pieces["shape"], pieces["kind"] = (
        in_air(wall_edges.__name__).EDGE_SHAPES[shape],
        in_air(wall_edges.__name__).EDGE_KINDS[kind],
    )
    pieces["thickness"] = thickness
    return pieces


def _raised(points: np.ndarray, height: float) -> np.ndarray:
    return np.concatenate([as_pairs(points), np.full((*points.shape, 1), height)], axis=-1)


def _of_solids(source: solids.Source) -> np.ndarray:
    none, capsules = np.zeros((0, 3, 3)), source.get("capsules", np.zeros((0, 7)))
    pieces = [
        _pieces("triangle", "open", source.get("open", none)),
        _pieces("triangle", "solid", source.get("closed", none)),
        _pieces("capsule", "solid", capsules[:, :6].reshape(-1, 2, 3), capsules[:, 6]),
    ]
    if "heights" in source:
        kind = "open" if np.isnan(source["heights"]).any() else "solid"
        triangles = solids.terrain_triangles(source["heights"], source["frame"])
        pieces.append(_pieces("triangle", kind, triangles))
    return joined(*pieces)


def _of_sphere(shape: Shape) -> np.ndarray:
    names = ("dome", "fence") if shape.keep_inside else ("capsule", "solid")
    return _pieces(*names, [[shape.source["center"]] * 2], shape.source["points"][1, 0])


def _of_prism(shape: Shape, bottom: float, top: float) -> np.ndarray:
    edges = shape.edges
    kind = "fence" if shape.keep_inside else "open" if shape.kind == "polyline" else "solid"
    if shape.kind == "tiles":  # with a top, the blocked tiles are solids to fly over
        kind = "fence" if (bottom, top) == (-_ENDLESS, _ENDLESS) else "solid"
        edges = edges if kind == "fence" else joined(edges, _round_tiles(shape.source))
    ends = [_raised(edges["a"], bottom), _raised(edges["b"], top), _raised(edges["direction"], 0)]
    is_round = shape.kind == "circle" and not shape.keep_inside
    sides = _pieces(
        "pillar" if is_round else "upright", kind, np.stack(ends, axis=1), edges["thickness"]
    )
    heights = [height for height in (bottom, top) if abs(height) < _ENDLESS]
    if is_round or kind == "open" or not heights:
        return sides
    cover = _cover(edges["a"], edges["b"])
    return joined(sides, *(_pieces("lid", kind, _raised(cover, height)) for height in heights))


def _round_tiles(source: solids.Source) -> np.ndarray:
    x, y, cell = source["frame"]
    size = cell * np.array(source["blocked"].shape[::-1])
    return make_shape("polygon", (x, y) + size * [(0, 0), (1, 0), (1, 1), (0, 1)], False).edges


def _cover(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Return triangles that fill closed outlines, which may be concave and have holes.

    Between two rows that go through corners, the outlines enclose trapezoids.
    """
    triangles = [np.zeros((0, 3), starts.dtype)]
    low, high = np.minimum(ys(starts), ys(ends)), np.maximum(ys(starts), ys(ends))
    for rows in pairwise(np.unique(ys(starts)).tolist()):
        crossing = (low <= rows[0]) & (high >= rows[1])
        start, step = starts[crossing], (ends - starts)[crossing]
        near, far = (start + step * ((row - ys(start)) / ys(step)) for row in rows)
        order = np.argsort(xs(near + far))
        left = np.flatnonzero(np.cumsum(np.sign(ys(step))[order])[:-1])
        left, right = order[left], order[left + 1]
        triangles.append(np.column_stack([near[left], near[right], far[right]]))
        triangles.append(np.column_stack([near[left], far[right], far[left]]))
    return np.concatenate(triangles)
