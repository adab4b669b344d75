"""Describes convex polygons as kernels read them, and finds the sides along which they meet."""

from dataclasses import dataclass, field

import numpy as np

from steering._math.memory import raw
from steering._math.vectors import VECTOR, as_pairs, crosses, dots, xs, ys
from steering._spatial.edges import EDGE_KINDS
from steering._spatial.ground import LINK, NO_POLYGON, POLYGON, near_pairs
from steering._spatial.parts import UNBOUNDED
from steering._spatial.stitching import ROUNDED, SEAM
from steering._spatial.tree_building import BRANCH, EDGE, build_tree

# A side with nothing of its own region beyond it. It meets those of its `group` that miss it by no
# more than `margin`, or in height by `step` if that is more.
BORDER = np.dtype(
    [
        *((name, VECTOR) for name in ("a", "b", "direction")),
        *((name, "f8") for name in ("length", "bottom", "top", "margin", "step")),
        *((name, "i4") for name in ("region", "side", "polygon", "part", "group")),
    ],
    align=True,
)


@dataclass
class JoinedMesh:
    """The arrays of a `Ground` in edges.pxd."""

    polygons: np.ndarray = field(default_factory=lambda: np.zeros(0, POLYGON))
    sides: np.ndarray = field(default_factory=lambda: np.zeros(0, EDGE))
    boxes: np.ndarray = field(default_factory=lambda: np.zeros(0, EDGE))
    branches: np.ndarray = field(default_factory=lambda: np.zeros(0, BRANCH))
    links: np.ndarray = field(default_factory=lambda: np.zeros(0, LINK))
    cheapest: float = 1.0
    priced: bool = False


def following(sizes: np.ndarray) -> np.ndarray:
    """Return, for each corner of some polygons, the index of the next one round its polygon."""
    ends = np.cumsum(sizes)
    after = np.arange(1, sizes.sum() + 1)
    after[ends[sizes > 0] - 1] = (ends - sizes)[sizes > 0]
    return after


def describe(points: np.ndarray, heights: np.ndarray, sizes: np.ndarray) -> JoinedMesh:
    """Return polygons that have these corners, and borders all round."""
    after, first = following(sizes), np.cumsum(sizes) - sizes
    owner = np.repeat(np.arange(len(sizes)), sizes)
    sides, polygons = np.zeros(len(points), EDGE), np.zeros(len(sizes), POLYGON)
    sides["a"], sides["b"] = points, points[after]
    sides["bottom"], sides["top"] = heights, heights[after]
    sides["kind"], sides["index"], sides["layer"] = EDGE_KINDS["side"], NO_POLYGON, NO_POLYGON
    _measure(sides)
    polygons["first"], polygons["count"] = first, sizes
    polygons["center"] = np.add.reduceat(points, first) / sizes
    polygons["lowest"] = np.minimum.reduceat(heights, first)
    polygons["highest"] = np.maximum.reduceat(heights, first)
    polygons["height"] = np.add.reduceat(heights, first) / sizes
    offsets, rises = points - polygons["center"][owner], heights - polygons["height"][owner]
    # By Green's theorem, the mean slope follows from the heights along the outline.
    along = np.add.reduceat((rises + rises[after]) * (offsets[after] - offsets), first)
    polygons["slope"] = -1j * along / np.add.reduceat(crosses(offsets, offsets[after]), first)
    astray = abs(rises - dots(polygons["slope"][owner], offsets)) > 1e-6 * abs(offsets)
    polygons["bent"] = np.logical_or.reduceat(astray, first)
    return JoinedMesh(polygons, sides)


def _measure(sides: np.ndarray) -> None:
    sides["length"] = abs(sides["b"] - sides["a"])
    sides["direction"] = (sides["b"] - sides["a"]) / np.maximum(sides["length"], 1e-300)


def index_polygons(mesh: JoinedMesh) -> None:
    """Give the mesh the tree of its polygons' bounds."""
    corners, first = mesh.sides["a"], mesh.polygons["first"]
    mesh.boxes = _searchable(len(first))
    for name, bound in (("a", np.minimum), ("b", np.maximum)):
        mesh.boxes[name] = bound.reduceat(xs(corners), first) + 1j * bound.reduceat(
            ys(corners), first
        )
    mesh.branches = build_tree(mesh.boxes)


def _searchable(count: int) -> np.ndarray:
    edges = np.zeros(count, EDGE)
    edges["index"], edges["layer"] = np.arange(count), -1
    edges["bottom"], edges["top"] = -UNBOUNDED / 2, UNBOUNDED / 2
    return edges


def borders_of(mesh: JoinedMesh, parts: np.ndarray, margin: float, step: float) -> np.ndarray:
    """Join the equal sides of one region, and return the others. `parts` is by polygon."""
    sides = mesh.sides
    owner = np.repeat(np.arange(len(mesh.polygons)), mesh.polygons["count"])
    _join_equal_sides(sides)
    sides["index"] = np.where(sides["layer"] == NO_POLYGON, NO_POLYGON, owner[sides["layer"]])
    free = np.flatnonzero(sides["layer"] == NO_POLYGON)
    borders = np.zeros(len(free), BORDER)
    for name in ("a", "b", "direction", "length", "bottom", "top"):
        borders[name] = sides[name][free]
    borders["side"], borders["polygon"], borders["part"] = free, owner[free], parts[owner[free]]
    borders["margin"], borders["step"] = margin + ROUNDED * borders["length"], step
    return borders


def _join_equal_sides(sides: np.ndarray) -> None:
    def scrambled(points: np.ndarray, heights: np.ndarray) -> np.ndarray:
        key = np.zeros(len(sides), np.uint64)
        for column in (*as_pairs(points).T, heights):
            key = (key ^ (column + 0.0).view(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
            key ^= key >> np.uint64(32)
        return key

    starts, ends = scrambled(sides["a"], sides["bottom"]), scrambled(sides["b"], sides["top"])
    order = np.argsort(starts + ends, kind="stable")
    one, other = order[:-1], order[1:]
    equal = (starts[one] == ends[other]) & (ends[one] == starts[other])
    equal[1:] &= ~equal[:-1]
    sides["layer"][one[equal]], sides["layer"][other[equal]] = other[equal], one[equal]


def seams_among(borders: np.ndarray, first_new: int = 0) -> np.ndarray:
    """Return the pairs of borders that run along each other, of which one at least is new.

    Each seam depends on nothing but its two borders.
    """
    edges = _searchable(len(borders))
    for name in ("a", "b", "direction"):
        edges[name] = borders[name]
    pairs = near_pairs(edges, build_tree(edges), 1.001 * borders["margin"], first_new)
    order = (borders["region"].astype(np.int64) << 32) + borders["side"]
    pairs = np.where((order[pairs[:, 0]] < order[pairs[:, 1]])[:, None], pairs, pairs[:, ::-1])
    one, other = (raw(borders)[each].view(BORDER) for each in pairs.T)
    rounding = ROUNDED * np.maximum(one["length"], other["length"])
    margin = np.maximum(one["margin"], other["margin"])
    step = np.maximum(margin, np.maximum(one["step"], other["step"]))
    in_one_region = one["region"] == other["region"]
    # A gap within one part of a region is meant as a wall.
    gap = np.where(in_one_region & (one["part"] == other["part"]), rounding, margin)
    meets = (one["group"] == other["group"]) & ~(
        in_one_region & (one["polygon"] == other["polygon"])
    )
    shares = []
    for own, facing in ((one, other), (other, one)):
        for end in ("b", "a"):
            share = _share_of(own, facing[end])
            point = own["a"] + share * (own["b"] - own["a"])
            across = _share_of(facing, point)
            meets &= abs(facing["a"] + across * (facing["b"] - facing["a"]) - point) <= gap
            meets &= abs(_height_of(own, share) - _height_of(facing, across)) <= step
            shares.append(share)
        meets &= (shares[-1] - shares[-2]) * own["length"] > np.minimum(
            gap, 0.25 * np.minimum(one["length"], other["length"])
        )
        # What is left of a side is dropped if it is no longer than the gap.
        least = np.minimum(gap / own["length"], 0.25 * (shares[-1] - shares[-2]))
        shares[-2:] = (
            np.where(shares[-2] < least, 0, shares[-2]),
            np.where(shares[-1] > 1 - least, 1, shares[-1]),
        )
    seams = np.zeros(len(pairs), SEAM)
    for name in ("region", "side"):
        seams[name] = np.column_stack([one[name], other[name]])
    seams["start"], seams["end"] = np.column_stack(shares[::2]), np.column_stack(shares[1::2])
    seams["equal"] = (one["a"] == other["b"]) & (one["bottom"] == other["top"])
    seams["equal"] &= (one["b"] == other["a"]) & (one["top"] == other["bottom"])
    return np.asarray(raw(seams)[meets].view(SEAM))


def _share_of(sides: np.ndarray, points: np.ndarray) -> np.ndarray:
    return np.asarray(
        np.clip(dots(sides["direction"], points - sides["a"]) / sides["length"], 0, 1)
    )


def _height_of(sides: np.ndarray, shares: np.ndarray) -> np.ndarray:
    return np.asarray(sides["bottom"] + shares * (sides["top"] - sides["bottom"]))
