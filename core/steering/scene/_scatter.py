"""Finds start positions for a group that gives only a count and an area."""

import math
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from steering import World
from steering._math.vectors import as_pairs, as_vectors, xs, ys
from steering._rendering import floors
from steering.errors import SteeringError
from steering.limits import MIN_SIZE
from steering.properties import _NAVIGATION
from steering.scene._air import seen_by_walkers
from steering.scene._ground import add_meshes
from steering.scene._schema import AGENT_PROPERTIES, enabled
from steering.scene._values import Table

Points = NDArray[np.complex128]
Mask = NDArray[np.bool_]

# Each try has this many times the cells of the one before, up to the larger of the two bounds.
GROWTH = 1.3
MOST_CELLS = 50_000
MOST_CELLS_PER_AGENT = 12


class FreeSpace:
    """Knows where a scene's obstacles and meshes leave room to stand."""

    def __init__(self, scene: Table, blocked: Mask | None) -> None:
        self._obstacles = seen_by_walkers(enabled(scene, "obstacles"))
        self._meshes = enabled(scene, "meshes")
        self._grounds: dict[tuple[int, ...], World] = {}
        self._boxes = np.reshape([_blocking_bounds(each) for each in self._obstacles], (-1, 2, 2))
        self._grid = scene.get("grid", {})
        self._blocked = blocked

    @cached_property
    def _blocked_before(self) -> NDArray[np.int32]:
        """How many cells are blocked above and to the left of each corner of the grid."""
        assert self._blocked is not None
        return np.pad(self._blocked, (1, 0)).cumsum(0, np.int32).cumsum(1, np.int32)

    def scatter(self, group: Table, random: np.random.Generator) -> NDArray[np.float64]:
        """Return positions at random in the area, clear of walls, and of each other if they fit.

        Each agent gets a cell of a lattice to itself, and a random place within it. In an area
        with elevations, it also gets one of those at random.
        """
        area, count = group["area"], group["count"]
        radius = float(np.max(_property(group, "radius")))
        box, heights = np.hsplit(bounds(area), [2])
        if heights.size:
            group = group | {"elevation": heights}
        clear = self._clearance(group, box, radius)
        meshes = self._floors(group)
        cells = float(count)
        while cells <= max(MOST_CELLS, MOST_CELLS_PER_AGENT * count):
            spots = _lattice(box, cells, radius, random)
            if isinstance(area, dict):
                spots = spots[abs(spots - complex(*area["center"])) <= area["radius"]]
            spots = spots[clear(spots)]
            for is_over in meshes:
                spots = spots[is_over(spots)]
            if len(spots) >= count:
                chosen = as_pairs(spots[np.argsort(random.random(len(spots)))[:count]])
                return np.hstack(
                    [chosen, random.uniform(heights[0], heights[1], (count, heights.shape[1]))]
                )
            cells *= GROWTH
        where = "on a mesh and clear" if meshes else "clear"
        raise SteeringError("area", f"has too little room that is {where} of obstacles")

    def _floors(self, group: Table) -> list[Callable[[Points], Mask]]:
        """Return a test of whether spots are on a mesh, for each map and layers of the group."""
        if not self._meshes:
            return []
        maps, layers = (np.ravel(_property(group, name)) for name in _NAVIGATION)
        tests: list[Callable[[Points], Mask]] = []
        for number, bits in set(zip(*np.broadcast_arrays(maps, layers), strict=True)):
            usable = tuple(
                index
                for index, mesh in enumerate(self._meshes)
                if mesh.get("navigation_map", 0) == number
                and mesh.get("navigation_layers", 1) & bits
            )
            if usable and usable not in self._grounds:
                self._grounds[usable] = World()
                add_meshes(self._grounds[usable], [self._meshes[index] for index in usable])
            if usable:
                tests.append(partial(_is_over_mesh, self._grounds[usable], int(number)))
        return tests

    def _clearance(self, group: Table, box: Any, radius: float) -> Callable[[Points], Mask]:
        mask = np.bitwise_or.reduce(np.ravel(_property(group, "mask")))
        feet = np.asarray(_property(group, "elevation"))
        head = feet + _property(group, "height")
        near = (self._boxes[:, 0] <= box[1] + radius) & (self._boxes[:, 1] >= box[0] - radius)
        obstacles = [
            obstacle
            for obstacle in (self._obstacles[index] for index in np.flatnonzero(near.all(axis=1)))
            if obstacle.get("layer", 1) & mask
            and obstacle.get("bottom", -math.inf) <= head.max()
            and obstacle.get("top", math.inf) >= feet.min()
        ]

        def clear(spots: Points) -> Mask:
            free = self._clear_of_tiles(spots, radius) if mask & 1 else np.ones(len(spots), bool)
            for obstacle in obstacles:
                low, high = _blocking_bounds(obstacle)[:, 1]
                band = _band(spots, low - radius, high + radius)
                free[band] &= _clear_of(obstacle, spots[band], radius)
            return free

        return clear

    def _clear_of_tiles(self, spots: Points, radius: float) -> Mask:
        if self._blocked is None:
            return np.ones(len(spots), bool)
        cell = self._grid.get("cell", 1.0)
        local = (as_pairs(spots) - self._grid.get("origin", (0, 0))) / cell
        shape = self._blocked.shape[::-1]
        low, high = np.floor(local - radius / cell), np.ceil(local + radius / cell)
        inside = ((low >= 0) & (high <= shape)).all(axis=1)
        (left, top), (right, bottom) = (np.clip(x, 0, shape).astype(int).T for x in (low, high))
        total = self._blocked_before
        hits = total[bottom, right] - total[top, right] - total[bottom, left] + total[top, left]
        return np.asarray(inside & (hits == 0))


def _is_over_mesh(ground: World, navigation_map: int, spots: Points) -> Mask:
    raised = np.column_stack([as_pairs(spots), np.zeros(len(spots))])
    return np.asarray(np.isfinite(floors(ground, raised, navigation_map, MIN_SIZE, 0)[1]))


def bounds(shape: Any) -> NDArray[np.float64]:
    """Return the low and high corner of a circle or of a list of points."""
    if isinstance(shape, dict):
        return np.add(shape["center"], [[-shape["radius"]], [shape["radius"]]])
    return np.array([np.min(shape, axis=0), np.max(shape, axis=0)])


def outline(obstacle: Table) -> Any:
    """Return an obstacle's points, or its circle."""
    return obstacle.get("polygon") or obstacle.get("polyline") or obstacle["circle"]


def _blocking_bounds(obstacle: Table) -> NDArray[np.float64]:
    everywhere = np.array([[-np.inf, -np.inf], [np.inf, np.inf]])
    return everywhere if obstacle.get("keep_inside") else bounds(outline(obstacle))


def _property(group: Table, name: str) -> Any:
    return group.get(name, AGENT_PROPERTIES[name].default)


def _lattice(box: Any, cells: float, radius: float, random: np.random.Generator) -> Points:
    """Return a point in each of at least `cells` cells that fill the box, sorted by y."""
    width, height = (box[1] - box[0]).tolist()
    columns = round(min(cells, max(1, math.sqrt(cells * width / height)))) if height else cells
    shape = np.ceil([columns, cells / math.ceil(columns)]).astype(int)
    step = (box[1] - box[0]) / shape
    centers = box[0] + (np.indices(shape.tolist()).reshape(2, -1).T + 0.5) * step
    jitter = np.maximum(step - 2 * radius, 0)
    offsets = (random.random(centers.shape) - 0.5) * jitter
    spots = as_vectors(np.ascontiguousarray(centers + offsets))
    return np.asarray(spots[np.argsort(ys(spots), kind="stable")])


def _band(spots: Points, low: float, high: float) -> slice:
    """Return the spots, which are sorted by y, that lie between two heights."""
    return slice(np.searchsorted(ys(spots), low), np.searchsorted(ys(spots), high, "right"))


def _clear_of(obstacle: Table, spots: Points, radius: float) -> Mask:
    keep_inside = obstacle.get("keep_inside", False)
    if circle := obstacle.get("circle"):
        gap = abs(spots - complex(*circle["center"])) - circle["radius"]
        return np.asarray((-gap if keep_inside else gap) >= radius)
    line = [complex(*point) for point in outline(obstacle)]
    closed = "polygon" in obstacle
    touching, inside = np.zeros((2, len(spots)), bool)
    for a, b in zip(line, line[1:] + line[:1] * closed, strict=False):
        if abs(b - a) < 1e-12:
            continue
        band = _band(spots, min(ys(a), ys(b)) - radius, max(ys(a), ys(b)) + radius)
        near = spots[band]
        # In the edge's frame: the real part runs from 0 to 1 along it, the imaginary part across.
        local = (near - a) / (b - a)
        touching[band] |= abs(local - np.clip(xs(local), 0, 1)) * abs(b - a) < radius
        straddles = (ys(a) > ys(near)) != (ys(b) > ys(near))
        inside[band] ^= straddles & ((ys(local) > 0) == (ys(b) > ys(a)))
    return np.asarray(~touching & (inside == keep_inside) if closed else ~touching)
