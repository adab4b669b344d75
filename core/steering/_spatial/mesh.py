"""A navigation mesh as a user gives it, and the checks that it must pass."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from steering import _checks
from steering._math.vectors import crosses
from steering._spatial.ground import first_overlap
from steering._spatial.joining import describe, following, index_polygons
from steering.errors import SteeringError
from steering.limits import MAX_COST, MAX_POLYGONS, MAX_SIDES, MIN_COST

SLIVER = 1e-5  # area, as a share of the squared outline, below which a polygon is only a line
DENT = 1e-3  # radians by which a corner may bend the wrong way, as rounded coordinates make it


class NavigationMesh:
    """Convex polygons that cover the ground on which an agent's centre may be.

    A vertex is (x, y) or (x, y, elevation). A polygon lists indices of vertices, either way round.
    With `mend`, slivers are left out and overlaps allowed, and `problems` says which there were.
    Polygons with different numbers in `parts` are joined as regions are, over small gaps.
    """

    def __init__(
        self,
        vertices: ArrayLike,
        polygons: Any,
        costs: ArrayLike = 1.0,
        mend: bool = False,
        *,
        parts: ArrayLike = 0,
    ) -> None:
        self._mend = _checks.flag("mend", mend)
        self._problems: list[str] = []
        points, heights = _checks.located("vertices", vertices)
        if points.ndim != 1:
            raise SteeringError("vertices", "must be a list of points, not one point")
        indices, sizes = _flattened(polygons, len(points))
        prices = _checks.numbers("costs", costs, MIN_COST, MAX_COST)
        pieces = _checks.array("parts", parts, "iu", "a whole number for each polygon")
        for name, values in (("costs", prices), ("parts", pieces)):
            if np.shape(values) not in ((), (len(sizes),)):
                raise SteeringError(name, f"has {np.size(values)} values for {len(sizes)} polygons")
        heights = np.zeros(len(points)) if heights is None else heights
        corners, self._sizes, numbers = self._cleaned(points, indices, sizes)
        self._points, self._heights = points[corners], heights[corners]
        self._reach = float(abs(self._points).max()), float(abs(self._heights).max())
        self._costs = np.broadcast_to(prices, len(sizes))[numbers]
        self._parts = np.broadcast_to(pieces, len(sizes))[numbers].astype(np.int32)
        self._check_shapes(numbers)

    @property
    def problems(self) -> list[str]:
        """What `mend` has put up with."""
        return list(self._problems)

    def _complain(self, cause: str) -> None:
        if not self._mend:
            raise SteeringError("polygons", cause)
        self._problems.append(cause)

    def _cleaned(
        self, points: np.ndarray, indices: np.ndarray, sizes: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Drop repeated corners and slivers, and wind all alike. Also returns which are left."""
        owner, after = np.repeat(np.arange(len(sizes)), sizes), following(sizes)
        first = np.cumsum(sizes) - sizes
        local = points[indices] - points[indices[first]][owner]
        lengths = abs(local[after] - local)
        outlines = np.bincount(owner, lengths)
        areas = 0.5 * np.bincount(owner, crosses(local, local[after]))
        slivers = abs(areas) <= SLIVER * outlines**2
        if slivers.any():
            self._complain(
                f"polygon {slivers.argmax()} is a sliver: seen from above, it has no area"
            )
        if slivers.all():
            raise SteeringError("polygons", "has no polygon with an area")
        order = np.arange(len(indices))
        order = np.where(areas[owner] < 0, (2 * first + sizes - 1)[owner] - order, order)
        kept = order[((lengths > 1e-9 * outlines[owner]) & ~slivers[owner])[order]]
        return (
            indices[kept],
            np.bincount(owner[kept], minlength=len(sizes))[~slivers],
            np.flatnonzero(~slivers),
        )

    def _check_shapes(self, numbers: np.ndarray) -> None:
        mesh = describe(self._points, self._heights, self._sizes)
        directions, first = mesh.sides["direction"], mesh.polygons["first"]
        turns = np.angle(directions[following(self._sizes)] / directions)
        concave = np.minimum.reduceat(turns, first) < -DENT
        concave |= np.add.reduceat(turns, first) > 3 * np.pi
        if concave.any():
            raise SteeringError("polygons", f"polygon {numbers[concave.argmax()]} is not convex")
        index_polygons(mesh)
        if pair := first_overlap(mesh):
            self._complain(
                f"polygons {numbers[pair[0]]} and {numbers[pair[1]]} overlap on one floor"
            )


def _flattened(polygons: Any, vertex_count: int) -> tuple[np.ndarray, np.ndarray]:
    """Return all the polygons' indices in a row, and how many each has."""
    wanted = "a list of polygons, each a list of indices of vertices"
    is_table = isinstance(polygons, np.ndarray) and polygons.ndim == 2
    try:
        sizes = (
            np.full(len(polygons), polygons.shape[1], np.intp)
            if is_table
            else np.array([len(polygon) for polygon in polygons], np.intp)
        )
    except TypeError:
        raise SteeringError(
            "polygons", f"must be {wanted}, got {_checks.brief(polygons)}"
        ) from None
    if not 0 < len(sizes) <= MAX_POLYGONS or sizes.sum() > MAX_SIDES:
        raise SteeringError(
            "polygons",
            f"has {len(sizes):,} polygons with {sizes.sum():,} sides; "
            f"it needs 1 to {MAX_POLYGONS:,}, with at most {MAX_SIDES:,}",
        )
    if sizes.min() < 3:
        raise SteeringError(
            "polygons", f"polygon {sizes.argmin()} needs 3 vertices, got {sizes.min()}"
        )
    flat = polygons.ravel() if is_table else [index for polygon in polygons for index in polygon]
    indices = _checks.array("polygons", flat, "iu", wanted)
    if indices.ndim != 1:
        raise SteeringError("polygons", f"must be {wanted}, got {_checks.brief(polygons)}")
    astray = (indices < 0) | (indices >= vertex_count)
    if astray.any():
        number = np.searchsorted(np.cumsum(sizes), astray.argmax(), side="right")
        raise SteeringError(
            "polygons",
            f"polygon {number} names vertex {indices[astray][0]}, but there are {vertex_count}",
        )
    return indices.astype(np.intp), sizes
