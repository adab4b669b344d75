"""The collision that leaps are tested against: all that stands still, from the side or in space."""

from typing import Any, NamedTuple

import numpy as np

from steering._math.memory import joined, raw
from steering._math.spaces import in_air
from steering._math.vectors import as_vectors, xs, ys
from steering._spatial import edges as wall_edges
from steering._spatial.edges import EDGE_KINDS
from steering._spatial.level import Level
from steering._spatial.parts import Part
from steering._spatial.shapes import make_edges
from steering._spatial.surfaces import SurfaceIndex, SurfaceTrees
from steering._spatial.tree_building import EDGE

ROUND_SIDES = 24  # of the polygon that stands for a circle
_NO_EDGES = np.zeros(0, EDGE)


class Masks(NamedTuple):
    """The layers that a leaper meets, of the walls and of the obstacles that only leapers meet."""

    walls: int
    platforms: int


class Terrain:
    """One state of a level. What is passing by is left out, since nobody can count on it."""

    def __init__(self, level: Level, earlier: "Terrain | None") -> None:
        unbaked, baked = level.parts()
        self.parts = [*unbaked[:-1], baked], level.platform_parts()
        self._trees: tuple[SurfaceTrees, ...] = (
            earlier._trees if earlier else (SurfaceTrees(), SurfaceTrees())
        )
        self._surfaces: list[SurfaceIndex] = []

    def surfaces(self) -> list[SurfaceIndex]:
        """Return the air's surfaces, of the walls and of the platforms."""
        if not self._surfaces:
            self._surfaces = [
                trees.of_parts(parts) for trees, parts in zip(self._trees, self.parts, strict=True)
            ]
        return self._surfaces

    def profile(self, masks: Masks, depth: float | None) -> np.ndarray:
        """Return the edges of a side view, in which y is up. With a depth, it is a cut through a
        3D level there. A floor leads toward +x, and `index` says whether it is one-way."""
        if depth is None:
            chosen = [
                _from_plane(part, mask)
                for parts, mask in zip(self.parts, masks, strict=True)
                for part in parts
            ]
        else:
            chosen = [
                _cut(pieces[pieces["layer"] & mask != 0], depth)
                for index, mask in zip(self.surfaces(), masks, strict=True)
                for pieces, *_ in index.arrays
            ]
        edges = joined(_NO_EDGES, *chosen)
        edges["layer"], edges["bottom"], edges["top"] = 1, -1, 1
        return edges

    def boxes_of_changes(self, earlier: list[SurfaceIndex]) -> np.ndarray:
        """Return the two corners of each surface that is only here, or only in `earlier`."""
        old, new = (
            {id(pieces): pieces for index in each for pieces, *_ in index.arrays}
            for each in (earlier, self.surfaces())
        )
        rows = [
            [each[key] for key in each.keys() - other] for each, other in ((old, new), (new, old))
        ]
        if not any(rows):
            return np.zeros((0, 2, 3))
        none = (rows[0] + rows[1])[0][:0]
        return differing(*(_bounds(joined(none, *each)) for each in rows))


def boxes_of(profile: np.ndarray) -> np.ndarray:
    """Return each edge's ends as points in space. A one-way edge is told apart by its y."""
    ends = np.stack([profile["a"], profile["b"]], axis=1)
    return np.stack([xs(ends), 1e-30 * profile["index"][:, None] + 0 * xs(ends), ys(ends)], axis=2)


def differing(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """Return the bounds of the rows of points that only one of two lists has."""
    shape = old.shape[1:]
    kind = np.dtype([("row", "f8", shape)])
    rows = [set(raw(np.ascontiguousarray(each).ravel().view(kind)).tolist()) for each in (old, new)]
    points = np.frombuffer(b"".join(rows[0] ^ rows[1])).reshape(-1, *shape)
    return np.stack([points.min(axis=1), points.max(axis=1)], axis=1)


def _corners(pieces: np.ndarray) -> np.ndarray:
    """Return three points for each of the air's pieces. One that is no triangle has a line's."""
    points = np.stack(
        [
            np.column_stack([xs(each["level"]), ys(each["level"]), each["up"]])
            for each in (pieces["a"], pieces["b"], pieces["c"])
        ],
        axis=1,
    )
    is_line = pieces["shape"] > _shapes()["lid"]
    points[is_line, 2] = points[is_line, 0]
    return points


def _shapes() -> Any:
    return in_air(wall_edges.__name__).EDGE_SHAPES


def _bounds(pieces: np.ndarray) -> np.ndarray:
    points, pad = _corners(pieces), pieces["thickness"][:, None, None]
    return np.concatenate([points - pad, points + pad], axis=1)


def _from_plane(part: Part, mask: int) -> np.ndarray:
    edges = part.edges[part.edges["layer"] & mask != 0]
    one_way = [key[0] for key, each in part.obstacles.items() if each.one_way]
    circles, lines = edges[edges["thickness"] > 0], edges[edges["thickness"] == 0]
    turns = np.exp(-2j * np.pi * (np.arange(ROUND_SIDES + 1) + 0.5) / ROUND_SIDES)
    rings = circles["a"][:, None] + circles["thickness"][:, None] * turns
    owners = joined(lines, np.repeat(circles, ROUND_SIDES))
    # A mirror image has its free side on the other hand, so the ends change places.
    starts = np.concatenate([lines["b"], rings[:, 1:].ravel()]).conj()
    ends = np.concatenate([lines["a"], rings[:, :-1].ravel()]).conj()
    made = _facing_up(starts, ends, owners["kind"] == EDGE_KINDS["open"])
    made["index"] = np.isin(owners["obstacle"], one_way)
    return np.asarray(made[(made["index"] == 0) | (xs(made["direction"]) > 0)])


def _facing_up(starts: np.ndarray, ends: np.ndarray, two_sided: Any) -> np.ndarray:
    turned = two_sided & (xs(ends) < xs(starts))
    edges = make_edges(np.where(turned, ends, starts), np.where(turned, starts, ends), 0)
    edges["index"] = 0
    return edges


def _cut(pieces: np.ndarray, depth: float) -> np.ndarray:
    """A round piece counts as the box round it."""
    points, shapes = _corners(pieces), _shapes()
    is_upright = pieces["shape"] == shapes["upright"]
    low, high = points[is_upright, 0], points[is_upright, 1]
    over_low = np.column_stack([low[:, :2], high[:, 2]])
    under_high = np.column_stack([high[:, :2], low[:, 2]])
    triangles = np.concatenate(
        [
            points[pieces["shape"] <= shapes["lid"]],
            np.stack([low, high, over_low], axis=1),
            np.stack([low, high, under_high], axis=1),
        ]
    )
    beyond = triangles[..., 1] > depth
    crosses = beyond != np.roll(beyond, -1, axis=1)
    start, end = triangles[crosses], np.roll(triangles, -1, axis=1)[crosses]
    met = start + (end - start) * ((depth - start[:, 1]) / (end - start)[:, 1])[:, None]
    lines = as_vectors(np.ascontiguousarray(met[:, ::2])).reshape(-1, 2)

    is_round = np.isin(pieces["shape"], [shapes["pillar"], shapes["capsule"]])
    pads = pieces["thickness"][is_round, None] * [1, 1, 0]
    pads[:, 2] = pads[:, 0] * (pieces["shape"][is_round] == shapes["capsule"])
    low, high = points[is_round].min(axis=1) - pads, points[is_round].max(axis=1) + pads
    is_cut = (low[:, 1] < depth) & (depth < high[:, 1])
    (left, _, bottom), (right, _, top) = low[is_cut].T, high[is_cut].T
    ring = np.stack([left + 1j * bottom, left + 1j * top, right + 1j * top, right + 1j * bottom])
    starts = np.concatenate([lines[:, 0], ring.ravel()])
    ends = np.concatenate([lines[:, 1], np.roll(ring, -1, axis=0).ravel()])
    return np.asarray(_facing_up(starts, ends, True)[starts != ends])
