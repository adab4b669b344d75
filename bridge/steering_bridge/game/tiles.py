"""Merges the collision polygons of tiles into outlines, so that no seam is left to snag on."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

# Corners are rounded to this fraction of a pixel, so that shared edges cancel exactly.
_STEPS = 32

Corner = tuple[int, int]


def merge(tiles: list[Any], frame: Any) -> list[dict[str, Any]]:
    """Return the keywords of `add_obstacle` for each outline.

    `tiles` has, for each kind of tile, its polygons and the centres of its cells. `frame` is the
    layer's two axes and its origin.
    """
    edges = [_edges(polygon, centers) for polygons, centers in tiles for polygon in polygons]
    if not edges:
        return []
    loops = [np.array(loop) / _STEPS for loop in _loops(_boundary(np.concatenate(edges)))]
    areas = [_area(loop) for loop in loops]
    holes = np.array([loop[0] for loop, area in zip(loops, areas, strict=True) if area < 0])
    axes = np.array(frame, np.float64)
    shapes = []
    for loop, area in zip(loops, areas, strict=True):
        points = loop @ axes[:2] + axes[2]
        # A polygon has no holes, so the walls round a room become closed lines.
        if area > 0 and not _encloses_any(loop, holes):
            shapes.append({"polygon": points})
        else:
            shapes.append({"polyline": np.concatenate([points, points[:1]])})
    return shapes


def fill(outline: Any, centers: Any, frame: Any) -> list[dict[str, Any]]:
    """Return polygons that cover some cells. Cells round a hole are halved until they have none."""
    shapes = merge([[[outline], centers]], frame)
    if len(centers) < 2 or all("polygon" in shape for shape in shapes):
        return shapes
    ordered, half = sorted(centers), len(centers) // 2
    return fill(outline, ordered[:half], frame) + fill(outline, ordered[half:], frame)


def _area(points: np.ndarray) -> float:
    after = np.roll(points, -1, axis=0)
    return float((points[:, 0] * after[:, 1] - points[:, 1] * after[:, 0]).sum()) / 2


def _encloses_any(loop: np.ndarray, points: np.ndarray) -> bool:
    """Judged by the bounding box: a closed line in place of a polygon blocks just as well."""
    if not len(points):
        return False
    return bool(((loop.min(axis=0) <= points) & (points <= loop.max(axis=0))).all(axis=1).any())


def _edges(polygon: Any, centers: Any) -> np.ndarray:
    """Return (start, end) for each edge of each copy of a polygon, all wound the same way."""
    corners = np.rint(np.array(polygon, np.float64) * _STEPS).astype(np.int64)
    if _area(corners) < 0:
        corners = corners[::-1]
    sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
    sides = sides[(sides[:, 0] != sides[:, 1]).any(axis=1)]
    shifts = np.rint(np.array(centers, np.float64) * _STEPS).astype(np.int64)
    return np.asarray((shifts[:, None, None] + sides).reshape(-1, 2, 2))


def _boundary(edges: np.ndarray) -> Iterator[tuple[Corner, Corner]]:
    """Sum the edges along each line: opposite ones cancel, and consecutive ones join."""
    along = edges[:, 1] - edges[:, 0]
    along //= np.gcd(along[:, 0], along[:, 1])[:, None]
    along[(along[:, 0] < 0) | ((along[:, 0] == 0) & (along[:, 1] < 0))] *= -1
    ends, along = edges.reshape(-1, 2), np.repeat(along, 2, axis=0)
    offset = along[:, 0] * ends[:, 1] - along[:, 1] * ends[:, 0]
    keys = np.stack([(along * ends).sum(axis=1), offset, along[:, 0], along[:, 1]])
    order = np.lexsort(keys)
    # How many more edges run forward than back, after each end. It is zero between two lines.
    cover = np.cumsum(np.where(order % 2, -1, 1))
    is_last_here = np.append(np.diff(keys[:, order], axis=1).any(axis=0), True)[: len(order)]
    cover, ends = cover[is_last_here], ends[order][is_last_here]
    changes = np.diff(cover, prepend=0) != 0
    corners = [(x, y) for x, y in ends[changes].tolist()]
    for start, end, count in zip(corners, corners[1:], cover[changes].tolist(), strict=False):
        yield from [(start, end) if count > 0 else (end, start)] * abs(count)


def _loops(edges: Iterator[tuple[Corner, Corner]]) -> Iterator[list[Corner]]:
    """Chain edges into loops that pass no corner twice."""
    exits: defaultdict[Corner, list[Corner]] = defaultdict(list)
    for start, end in edges:
        exits[start].append(end)
    for first in list(exits):
        trail, places = [first], {first: 0}
        while exits[trail[-1]]:
            corner = exits[trail[-1]].pop()
            if corner not in places:
                places[corner] = len(trail)
                trail.append(corner)
                continue
            yield trail[places[corner] :]
            while trail[-1] != corner:
                del places[trail.pop()]
