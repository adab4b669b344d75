"""All navigation meshes and links of a world, and the one mesh that they make together."""

import cmath
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from steering import _checks
from steering._math.memory import joined
from steering._math.vectors import xs, ys
from steering._spatial.ground import LINK, NO_POLYGON, snap_links
from steering._spatial.joining import JoinedMesh, describe, index_polygons, join
from steering._spatial.mesh import NavigationMesh
from steering.errors import SteeringError
from steering.limits import MAX_COORDINATE, MAX_LINKS, MAX_POLYGONS, MAX_SIDES

REST = 0.25  # seconds for which a region must be still, to be joined to the others again
POSE = ("x", "y", "elevation", "rotation")


@dataclass
class PlacedMesh:
    """A region. While it is `moving` it is an island, which can be moved without a new join."""

    mesh: NavigationMesh = field(repr=False)
    navigation_map: int
    navigation_layers: int
    cost: float
    enter_cost: float
    margin: float
    step_height: float
    enabled: bool
    x: float = 0.0
    y: float = 0.0
    elevation: float = 0.0
    rotation: float = 0.0
    moving: bool = False
    moved_at: float = 0.0


@dataclass
class PlacedLink:
    """Each end is x, y and elevation, and may be as far as `reach` from the mesh."""

    start: list[float]
    end: list[float]
    both_ways: bool
    reach: float | None
    navigation_map: int
    navigation_layers: int
    cost: float
    enter_cost: float
    enabled: bool


def _options(navigation_map: Any, layers: Any, cost: Any, enter_cost: Any, enabled: Any) -> Any:
    return {
        "navigation_map": _checks.whole("navigation_map", navigation_map, 0, 2**31 - 1),
        "navigation_layers": _checks.bits("navigation_layers", layers),
        "cost": _checks.cost(cost),
        "enter_cost": _checks.number("enter_cost", enter_cost),
        "enabled": _checks.flag("enabled", enabled),
    }


def place_mesh(mesh: Any, margin: Any, step_height: Any, *options: Any) -> PlacedMesh:
    """Check what a user gave. The options are those of `_options`."""
    if not isinstance(mesh, NavigationMesh):
        raise SteeringError("mesh", f"must be a NavigationMesh, got {_checks.brief(mesh)}")
    return PlacedMesh(
        mesh,
        margin=_checks.number("margin", margin),
        step_height=_checks.number("step_height", step_height),
        **_options(*options),
    )


def place_link(start: Any, end: Any, both_ways: Any, reach: Any, *options: Any) -> PlacedLink:
    """Like `place_mesh`."""
    spots = _checks.location("start", start), _checks.location("end", end)
    first, second = ([xs(point), ys(point), height or 0.0] for point, height in spots)
    reach = None if reach is None else _checks.number("reach", reach)
    return PlacedLink(
        first, second, _checks.flag("both_ways", both_ways), reach, **_options(*options)
    )


class Regions:
    """`version` changes whenever the polygons get other numbers. It is 0 only at first."""

    SCALARS = ("next_id", "settled_ids", "version")

    def __init__(self) -> None:
        self.meshes: dict[int, PlacedMesh] = {}
        self.links: dict[int, PlacedLink] = {}
        self.next_id = self.settled_ids = 1
        self.version = 0
        self.saved: bytes | None = None  # its part of a snapshot, until something changes
        self._joined: JoinedMesh | None = None
        self._islands: dict[int, tuple[int, JoinedMesh]] = {}  # the first polygon, and the shape
        self._moving: set[int] = set()
        self._polygon_count = self._side_count = 0

    def add(self, placed: PlacedMesh | PlacedLink, number: int = 0) -> int:
        number = number or self.next_id
        if isinstance(placed, PlacedMesh):
            self._count(placed.mesh, 1)
            self.meshes[number] = placed
            self._moving |= {number} if placed.moving else set()
        elif len(self.links) < MAX_LINKS:
            self.links[number] = placed
        else:
            raise SteeringError("", f"a world holds at most {MAX_LINKS:,} links")
        self.next_id = max(self.next_id, number + 1)
        self._outdate()
        return number

    def _count(self, mesh: NavigationMesh, sign: int) -> None:
        polygons = self._polygon_count + sign * len(mesh._sizes)
        sides = self._side_count + sign * len(mesh._points)
        if polygons > MAX_POLYGONS or sides > MAX_SIDES:
            raise SteeringError(
                "mesh",
                f"makes {polygons:,} polygons with {sides:,} sides in all; "
                f"the limits are {MAX_POLYGONS:,} and {MAX_SIDES:,}",
            )
        self._polygon_count, self._side_count = polygons, sides

    def remove(self, number: int) -> None:
        if number in self.meshes:
            self._count(self.meshes.pop(number).mesh, -1)
        self.links.pop(number, None)
        self._moving.discard(number)
        self._outdate()

    def change(self, number: int, **values: Any) -> None:
        placed = self.meshes.get(number) or self.links[number]
        if any(getattr(placed, name) != value for name, value in values.items()):
            vars(placed).update(values)
            self._outdate()

    def move(self, number: int, time: float, **pose: float) -> None:
        placed = self.meshes[number]
        for name, value in pose.items():
            reach = placed.mesh._reach[name == "elevation"]
            if reach + (0 if name == "rotation" else abs(value)) > MAX_COORDINATE:
                key = "position" if name in "xy" else name
                raise SteeringError(key, f"would take a part of the mesh beyond {MAX_COORDINATE:g}")
        # A region is often put in its place right after it is added. That is no motion.
        if not placed.moving:
            self.change(number, **pose, moving=number < self.settled_ids, moved_at=time)
            self._moving |= {number} if placed.moving else set()
            return
        vars(placed).update(pose, moved_at=time)
        self.saved = None
        if self._joined and placed.enabled:
            self._put_island(self._joined, number)

    def note_tick(self, time: float) -> None:
        """Join the regions that have come to rest."""
        if self.settled_ids != self.next_id:
            self.settled_ids, self.saved = self.next_id, None
        for number in [each for each in self._moving if time > self.meshes[each].moved_at + REST]:
            self._moving.remove(number)
            self.change(number, moving=False)

    def _outdate(self) -> None:
        self.version = self.version % (2**31 - 1) + 1
        self._joined = self.saved = None

    def joined(self) -> JoinedMesh:
        if self._joined is None:
            enabled = {number: each for number, each in self.meshes.items() if each.enabled}
            mesh = _joined({number: each for number, each in enabled.items() if not each.moving})
            self._islands = {}
            for number, placed in enabled.items():
                if placed.moving:
                    self._add_island(mesh, number)
            self._add_links(mesh)
            _note_prices(mesh)
            self._joined = mesh
        return self._joined

    def _add_island(self, mesh: JoinedMesh, number: int) -> None:
        at_origin = replace(self.meshes[number], x=0.0, y=0.0, elevation=0.0, rotation=0.0)
        island = _joined({number: at_origin})
        island.polygons["first"] += len(mesh.sides)
        for name, before in (("index", mesh.polygons), ("layer", mesh.sides)):
            island.sides[name][island.sides[name] != NO_POLYGON] += len(before)
        self._islands[number] = len(mesh.polygons), island
        mesh.polygons = joined(mesh.polygons, island.polygons)
        mesh.sides = joined(mesh.sides, island.sides)
        self._put_island(mesh, number)

    def _put_island(self, mesh: JoinedMesh, number: int) -> None:
        placed, (first, island) = self.meshes[number], self._islands[number]
        polygons = mesh.polygons[first : first + len(island.polygons)]
        sides = mesh.sides[polygons["first"][0] :][: len(island.sides)]
        turn, shift = cmath.rect(1, placed.rotation), complex(placed.x, placed.y)
        for rows, own, points, direction, heights in (
            (sides, island.sides, ("a", "b"), "direction", ("bottom", "top")),
            (polygons, island.polygons, ("center",), "slope", ("height", "lowest", "highest")),
        ):
            for name in points:
                rows[name] = own[name] * turn + shift
            for name in heights:
                rows[name] = own[name] + placed.elevation
            rows[direction] = own[direction] * turn

    def _add_links(self, mesh: JoinedMesh) -> None:
        """Give the mesh those links that reach it with both ends."""
        mesh.links = self._link_table()
        given = mesh.links["ends"].copy()
        snap_links(mesh)
        ends, placed = mesh.links["ends"], [self.links[each] for each in mesh.links["id"].tolist()]
        lengths = _distances(ends[:, 0], ends[:, 1])
        mesh.links["cost"] = mesh.links["cost"] * lengths + [each.enter_cost for each in placed]
        reaches = [np.inf if each.reach is None else each.reach for each in placed]
        is_near = _distances(given, ends).max(axis=1) <= reaches
        mesh.links = mesh.links[(ends["polygon"] != NO_POLYGON).all(axis=1) & is_near]

    def _link_table(self) -> np.ndarray:
        enabled = sorted((number, each) for number, each in self.links.items() if each.enabled)
        links = np.zeros(len(enabled), LINK)
        links["id"] = [number for number, _ in enabled]
        for name in ("both_ways", "navigation_map", "navigation_layers", "cost"):
            links[name] = [getattr(each, name) for _, each in enabled]
        ends = np.array([[each.start, each.end] for _, each in enabled]).reshape(-1, 2, 3)
        links["ends"]["point"] = ends[..., 0] + 1j * ends[..., 1]
        links["ends"]["height"] = ends[..., 2]
        return links


def _distances(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    return np.asarray(np.hypot(abs(end["point"] - start["point"]), end["height"] - start["height"]))


def _note_prices(mesh: JoinedMesh) -> None:
    polygons, links = mesh.polygons, mesh.links
    spans = abs(np.diff(links["ends"]["point"]))[:, 0]
    rates = links["cost"][spans > 0] / spans[spans > 0]
    mesh.cheapest = float(min(polygons["cost"].min(initial=1), rates.min(initial=1)))
    uneven = (polygons["cost"] != 1).any() or polygons["enter_cost"].any()
    mesh.priced = bool(uneven or mesh.cheapest < 1 - 1e-9)


def _joined(regions: dict[int, PlacedMesh]) -> JoinedMesh:
    if not regions:
        return JoinedMesh()
    placed = list(regions.values())
    mesh = describe(
        np.concatenate(
            [
                each.mesh._points * cmath.rect(1, each.rotation) + complex(each.x, each.y)
                for each in placed
            ]
        ),
        np.concatenate([each.mesh._heights + each.elevation for each in placed]),
        np.concatenate([each.mesh._sizes for each in placed]),
    )
    counts = [len(each.mesh._sizes) for each in placed]
    mesh.polygons["region"] = np.repeat(list(regions), counts)
    for name in ("navigation_map", "navigation_layers", "cost", "enter_cost"):
        mesh.polygons[name] = np.repeat([getattr(each, name) for each in placed], counts)
    mesh.polygons["cost"] *= np.concatenate([each.mesh._costs for each in placed])
    index_polygons(mesh)
    margins = np.repeat([each.margin for each in placed], counts)
    steps = np.repeat([each.step_height for each in placed], counts)
    join(mesh, margins, steps, np.concatenate([each.mesh._parts for each in placed]))
    return mesh
