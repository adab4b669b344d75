"""The place that a door fills when it is shut, and what routes know of all such places."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from steering._math.memory import joined
from steering._math.vectors import xs, ys
from steering._spatial.edges import EDGE_KINDS
from steering._spatial.parts import Batch, Placed
from steering._spatial.shapes import CORNER, make_edges
from steering._spatial.tree_building import EDGE, build_tree

MOST_AXES = 64  # directions of edges that are tried for the smallest box
THIN = 0.5  # a door with less depth for its width leaves no doubt which way leads through it
SAME_PLACE = 1e-3  # share of its width by which a door may miss the place where it was shut
_CORNERS = np.array([1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j])


class Doorway(NamedTuple):
    """A box. Its width lies along the direction (`cos`, `sin`)."""

    x: float
    y: float
    cos: float
    sin: float
    half_width: float
    half_depth: float
    bottom: float
    top: float
    layer: int

    @property
    def center(self) -> complex:
        return complex(self.x, self.y)

    @property
    def axis(self) -> complex:
        return complex(self.cos, self.sin)

    @property
    def across(self) -> complex:
        """From the centre to one jamb. A square tile has its jambs at the ends of a diagonal."""
        is_thin = self.half_depth < THIN * self.half_width
        return self.axis * complex(self.half_width, 0 if is_thin else self.half_depth)

    def corners(self) -> np.ndarray:
        own = xs(_CORNERS) * self.half_width + 1j * ys(_CORNERS) * self.half_depth
        return np.asarray(self.center + own * self.axis)

    def is_like(self, other: "Doorway | None") -> bool:
        if other is None or other.layer != self.layer:
            return False
        misses = np.abs(self.corners()[:, None] - other.corners()).min(axis=1)
        heights = abs(self.bottom - other.bottom), abs(self.top - other.top)
        return bool(max(*misses, *heights) <= SAME_PLACE * 2 * self.half_width)


def doorway_of(leaves: Iterable[Placed]) -> Doorway | None:
    """Return the smallest box round some obstacles, or None if they have no walls."""
    edges = Batch({(index,): leaf for index, leaf in enumerate(leaves)}).edges
    if not len(edges):
        return None
    longest = edges[np.argsort(-edges["length"], kind="stable")[:MOST_AXES]]
    axes = np.where(longest["length"] > 0, longest["direction"], 1)
    points = np.concatenate([edges["a"], edges["b"]]) / axes[:, None]
    pads = np.tile(edges["thickness"], 2)
    low = (xs(points) - pads).min(axis=1) + 1j * (ys(points) - pads).min(axis=1)
    high = (xs(points) + pads).max(axis=1) + 1j * (ys(points) + pads).max(axis=1)
    best = np.argmin(xs(high - low) * ys(high - low))
    half, axis = complex(high[best] - low[best]) / 2, complex(axes[best])
    center = (complex(low[best]) + half) * axis
    if ys(half) > xs(half):
        half, axis = complex(ys(half), xs(half)), axis * 1j
    span = float(edges["bottom"].min()), float(edges["top"].max())
    layer = int(np.bitwise_or.reduce(edges["layer"]))
    return Doorway(xs(center), ys(center), xs(axis), ys(axis), xs(half), ys(half), *span, layer)


class Outlines:
    """Edges and corners, as a part of a `Layout`."""

    def __init__(self, edges: np.ndarray, corners: np.ndarray) -> None:
        self.edges, self.corners = edges, corners


class Doorways:
    """`places` has the id and the doorway of each gate. Edges have a gate's place as `index`."""

    def __init__(self, places: list[tuple[int, Doorway | None]]) -> None:
        self.places = places
        lines, sides, corners = [np.zeros(0, EDGE)], [np.zeros(0, EDGE)], [np.zeros(0, CORNER)]
        for index, (number, doorway) in enumerate(places):
            if doorway is None:
                continue
            points, jambs = doorway.corners(), doorway.center + doorway.across * np.array([-1, 1])
            lines.append(make_edges(jambs[:1], jambs[1:], EDGE_KINDS["open"]))
            lines[-1]["thickness"] = 2 * doorway.half_depth  # so that searches find the whole box
            sides.append(make_edges(points, np.roll(points, -1), EDGE_KINDS["doorway"]))
            corners.append(np.zeros(len(points), CORNER))
            corners[-1]["point"], corners[-1]["sweep"] = points, np.pi / 2
            corners[-1]["middle"] = doorway.axis * _CORNERS / np.sqrt(2)
            for rows in (lines[-1], sides[-1]):
                rows["index"], rows["obstacle"] = index, number
            for rows in (lines[-1], sides[-1], corners[-1]):
                rows["layer"], rows["bottom"] = doorway.layer, doorway.bottom
                rows["top"] = doorway.top
        self.lines, self.sides = joined(*lines), joined(*sides)
        self.line_branches, self.side_branches = build_tree(self.lines), build_tree(self.sides)
        self._frames = Outlines(sides[0], joined(*corners))
        self._walls: dict[tuple[int, ...], Outlines] = {}

    def parts(self, barred: tuple[int, ...]) -> list[Outlines]:
        """Return what the graph of an agent depends on that may not use these gates."""
        if not len(self.sides):
            return []
        if barred not in self._walls:
            walls = self.sides[np.isin(self.sides["obstacle"], barred)]
            self._walls[barred] = Outlines(walls, self._frames.corners[:0])
        return [self._frames, self._walls[barred]]
