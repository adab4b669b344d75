"""Joins convex polygons along their sides, into the arrays that kernels walk over."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from steering._math.memory import raw
from steering._math.vectors import as_pairs, crosses, dots, xs, ys
from steering._spatial.edges import EDGE_KINDS
from steering._spatial.ground import LINK, NO_POLYGON, POLYGON, near_pairs
from steering._spatial.parts import UNBOUNDED
from steering._spatial.tree_building import BRANCH, EDGE, build_tree

ROUNDED = 2e-4  # share of a side's length by which another that was meant to meet it may miss it
# Two sides, and the shares of each between which they run along each other.
Stretch = tuple[int, int, float, float, float, float]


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


def join(mesh: JoinedMesh, margins: np.ndarray, steps: np.ndarray, parts: np.ndarray) -> None:
    """Turn the borders that meet into ways through.

    Each polygon has a margin, a height by which it may miss another if that is more, and a part.
    """
    owner = np.repeat(np.arange(len(mesh.polygons)), mesh.polygons["count"])
    owner = _split_and_join(mesh, owner, facing_borders(mesh, margins, steps, parts))
    twins = mesh.sides["layer"]
    mesh.sides["index"] = np.where(twins == NO_POLYGON, NO_POLYGON, owner[twins])


def facing_borders(
    mesh: JoinedMesh, margins: np.ndarray, steps: np.ndarray, parts: np.ndarray
) -> list[Stretch]:
    """Pair the sides that are equal, and return the stretches along which others meet."""
    owner = np.repeat(np.arange(len(mesh.polygons)), mesh.polygons["count"])
    _join_equal_sides(mesh.sides, mesh.polygons["navigation_map"][owner])
    return _stretches(mesh, owner, margins[owner], steps[owner], parts[owner])


def _join_equal_sides(sides: np.ndarray, maps: np.ndarray) -> None:
    def scrambled(points: np.ndarray, heights: np.ndarray) -> np.ndarray:
        key = maps.astype(np.uint64)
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


def _stretches(
    mesh: JoinedMesh, owner: np.ndarray, margins: np.ndarray, steps: np.ndarray, parts: np.ndarray
) -> list[Stretch]:
    """Return the pairs of borders that run along each other, and between which shares each does."""
    free = np.flatnonzero(mesh.sides["layer"] == NO_POLYGON)
    edges = _searchable(len(free))
    for name in ("a", "b", "direction"):
        edges[name] = mesh.sides[name][free]
    pads = margins[free] + ROUNDED * mesh.sides["length"][free]
    first, second = free[near_pairs(edges, build_tree(edges), pads)].T
    one, other = mesh.sides[first], mesh.sides[second]
    polygons = mesh.polygons[owner[first]], mesh.polygons[owner[second]]
    rounding = ROUNDED * np.maximum(one["length"], other["length"])
    margin = rounding + np.maximum(margins[first], margins[second])
    step = np.maximum(margin, np.maximum(steps[first], steps[second]))
    # A gap within one part of a region is meant as a wall.
    is_within = (polygons[0]["region"] == polygons[1]["region"]) & (parts[first] == parts[second])
    gap = np.where(is_within, rounding, margin)
    meets = (polygons[0]["navigation_map"] == polygons[1]["navigation_map"]) & (
        owner[first] != owner[second]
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
    return list(zip(*(column[meets].tolist() for column in (first, second, *shares)), strict=True))


def _share_of(sides: np.ndarray, points: np.ndarray) -> np.ndarray:
    return np.asarray(
        np.clip(dots(sides["direction"], points - sides["a"]) / sides["length"], 0, 1)
    )


def _height_of(sides: np.ndarray, shares: np.ndarray) -> np.ndarray:
    return np.asarray(sides["bottom"] + shares * (sides["top"] - sides["bottom"]))


def _split_and_join(
    mesh: JoinedMesh,
    owner: np.ndarray,
    stretches: list[Stretch],
) -> np.ndarray:
    """Make each stretch a side of both its polygons. Returns the polygon of each side."""
    if not stretches:
        return owner
    taken = defaultdict(list)
    for number, (first, second, *shares) in enumerate(stretches):
        taken[first].append((shares[0], shares[1], number))
        taken[second].append((shares[2], shares[3], number))
    pieces = {side: _pieces(sorted(parts)) for side, parts in taken.items()}
    counts = np.ones(len(owner), np.intp)
    counts[list(pieces)] = [len(parts) for parts in pieces.values()]
    moved = np.cumsum(counts) - counts
    sides = np.repeat(raw(mesh.sides), counts).view(EDGE)
    sides["layer"] = np.where(sides["layer"] == NO_POLYGON, NO_POLYGON, moved[sides["layer"]])
    rows = np.concatenate([moved[side] + np.arange(len(parts)) for side, parts in pieces.items()])
    starts, ends, numbers = np.array([part for parts in pieces.values() for part in parts]).T
    whole = sides[rows]
    for point, height, share in (("a", "bottom", starts), ("b", "top", ends)):
        sides[point][rows] = whole["a"] * (1 - share) + whole["b"] * share
        sides[height][rows] = _height_of(whole, share)
    order = np.argsort(numbers, kind="stable")
    paired = (np.diff(numbers[order]) == 0) & (numbers[order][1:] >= 0)
    one, other = rows[order][:-1][paired], rows[order][1:][paired]
    sides["layer"][one], sides["layer"][other] = other, one
    sides["length"][rows] = whole["length"] * (ends - starts)
    mesh.sides = sides
    mesh.polygons["count"] = np.add.reduceat(counts, mesh.polygons["first"])
    mesh.polygons["first"] = moved[mesh.polygons["first"]]
    return np.repeat(owner, counts)


def _pieces(parts: list[tuple[float, float, int]]) -> list[tuple[float, float, int]]:
    """Cover a side from 0 to 1 with these stretches, and with borders numbered -1 between them."""
    pieces, done = [], 0.0
    for start, end, number in parts:
        if start > done + ROUNDED:
            pieces.append((done, start, -1))
            done = start
        if end > done:
            pieces.append((done, end, number))
            done = end
    return [*pieces, (done, 1.0, -1)] if done < 1 else pieces
