"""All navigation meshes and links of a world, and the one mesh that they make together."""

import cmath
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from steering import _checks
from steering._math.memory import raw
from steering._math.vectors import xs, ys
from steering._spatial.ground import LINK, NO_POLYGON, snap_links
from steering._spatial.islands import Islands
from steering._spatial.joining import JoinedMesh, borders_of, describe, index_polygons
from steering._spatial.mesh import NavigationMesh
from steering._spatial.quilt import Quilt, Sheet
from steering.errors import SteeringError
from steering.limits import MAX_COORDINATE, MAX_LINKS, MAX_POLYGONS, MAX_SIDES

REST = 0.25  # seconds for which a region must be still, to be joined to the others again
POSE = ("x", "y", "elevation", "rotation")
Pose = tuple[float, float, float, float]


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

    @property
    def pose(self) -> Pose:
        return self.x, self.y, self.elevation, self.rotation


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
    gate: int = 0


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
    """`version` changes whenever the polygons get other numbers. It is 0 only at first.

    `link_version` changes with the links, which leave the polygons as they are.
    """

    SCALARS = ("next_id", "settled_ids", "version", "link_version")

    def __init__(self) -> None:
        self.meshes: dict[int, PlacedMesh] = {}
        self.links: dict[int, PlacedLink] = {}
        self.next_id = self.settled_ids = 1
        self.version = self.link_version = 0
        self.saved: bytes | None = None  # its part of a snapshot, until something changes
        self._quilt = Quilt()
        self._joined: JoinedMesh | None = None
        self._islands: Islands | None = None
        self._changed_links: set[int] = set()  # since `_joined` got its own
        self._polygon_prices = 1.0, False  # the lowest cost, and whether any differs from 1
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
        self._outdate(number, placed.enabled)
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
        self._outdate(number, (self.meshes.get(number) or self.links[number]).enabled)
        if number in self.meshes:
            self._count(self.meshes.pop(number).mesh, -1)
            self._quilt.remove(number)
        self.links.pop(number, None)
        self._moving.discard(number)

    def change(self, number: int, **values: Any) -> None:
        placed = self.meshes.get(number) or self.links[number]
        changed = {name for name, value in values.items() if getattr(placed, name) != value}
        if not changed:
            return
        vars(placed).update(values)
        self._outdate(number, placed.enabled or "enabled" in changed)
        if changed.intersection((*POSE, "moving")):
            self._quilt.remove(number)
        elif changed != {"enabled"} and number in self._quilt.sheets:
            _dress(self._quilt.sheets[number], self.meshes[number])

    def check_pose(self, number: int, pose: Pose) -> None:
        x, y, elevation, _ = pose
        across, upright = self.meshes[number].mesh._reach
        is_too_far = across + max(abs(x), abs(y)) > MAX_COORDINATE
        if is_too_far or upright + abs(elevation) > MAX_COORDINATE:
            key = "position" if is_too_far else "elevation"
            raise SteeringError(key, f"would take a part of the mesh beyond {MAX_COORDINATE:g}")

    def move(self, number: int, time: float, pose: Pose) -> None:
        """The pose must have passed `check_pose`."""
        placed = self.meshes[number]
        # A region is often put in its place right after it is added. That is no motion.
        if not placed.moving:
            values = dict(zip(POSE, pose, strict=True))
            self.change(number, **values, moving=number < self.settled_ids, moved_at=time)
            self._moving |= {number} if placed.moving else set()
            return
        placed.x, placed.y, placed.elevation, placed.rotation = pose
        placed.moved_at, self.saved = time, None
        if self._joined and self._islands and placed.enabled:
            self._islands.put(number, *pose)

    def note_tick(self, time: float) -> None:
        """Join the regions that have come to rest."""
        if self.settled_ids != self.next_id:
            self.settled_ids, self.saved = self.next_id, None
        for number in [each for each in self._moving if time > self.meshes[each].moved_at + REST]:
            self._moving.remove(number)
            self.change(number, moving=False)

    def _outdate(self, number: int, is_in_use: bool) -> None:
        self.saved = None
        if number in self.links and self.version:
            self.link_version = (self.link_version + is_in_use) % 2**31
            self._changed_links.add(number)
        elif is_in_use or not self.version:
            self.version = self.version % (2**31 - 1) + 1
            self._joined = None

    def prepare(self, numbers: Iterable[int]) -> None:
        """Do the part of a join that some regions add. For disabled ones, that is work ahead."""
        known = self._quilt.sheets
        self._quilt.add([_sheet(each, self.meshes[each]) for each in numbers if each not in known])

    def joined(self) -> JoinedMesh:
        if self._joined is None:
            self._joined, self._changed_links = self._join(), set(self.links)
        if self._changed_links:
            self._renew_links(self._joined)
        return self._joined

    def _join(self) -> JoinedMesh:
        enabled = [number for number, each in self.meshes.items() if each.enabled]
        self.prepare(enabled)
        moving = [number for number in enabled if number in self._moving]
        mesh = self._quilt.joined([each for each in enabled if each not in self._moving], moving)
        sheets = [self._quilt.sheets[number] for number in enabled]
        self._polygon_prices = mesh.cheapest, mesh.priced = (
            min((each.mesh.cheapest for each in sheets), default=1.0),
            any(each.mesh.priced for each in sheets),
        )
        self._islands = Islands(mesh, {n: len(self.meshes[n].mesh._sizes) for n in moving})
        for number in moving:
            self._islands.put(number, *self.meshes[number].pose)
        return mesh

    def _renew_links(self, mesh: JoinedMesh) -> None:
        changed, self._changed_links = sorted(self._changed_links), set()
        placed = {each: self.links[each] for each in changed if each in self.links}
        new = _snapped(mesh, {number: each for number, each in placed.items() if each.enabled})
        kept = raw(mesh.links)[~np.isin(mesh.links["id"], changed)]
        places = np.searchsorted(kept.view(LINK)["id"], new["id"])
        links = mesh.links = np.insert(kept, places, raw(new)).view(LINK)
        spans = abs(np.diff(links["ends"]["point"]))[:, 0]
        rates = links["cost"][spans > 0] / spans[spans > 0]
        cheapest, uneven = self._polygon_prices
        mesh.cheapest = float(rates.min(initial=cheapest))
        mesh.priced = uneven or mesh.cheapest < 1 - 1e-9


def _snapped(mesh: JoinedMesh, placed: dict[int, PlacedLink]) -> np.ndarray:
    """Return those links that reach the mesh with both ends."""
    links, given = np.zeros(len(placed), LINK), placed.values()
    links["id"], ends = list(placed), links["ends"]
    for name in ("both_ways", "navigation_map", "navigation_layers", "cost", "gate"):
        links[name] = [getattr(each, name) for each in given]
    spots = np.array([[each.start, each.end] for each in given]).reshape(-1, 2, 3)
    ends["point"], ends["height"] = spots[..., 0] + 1j * spots[..., 1], spots[..., 2]
    wanted = ends.copy()
    snap_links(mesh, links)
    lengths = _distances(ends[:, 0], ends[:, 1])
    links["cost"] = links["cost"] * lengths + [each.enter_cost for each in given]
    reaches = [np.inf if each.reach is None else each.reach for each in given]
    is_near = _distances(wanted, ends).max(axis=1) <= reaches
    return np.asarray(links[(ends["polygon"] != NO_POLYGON).all(axis=1) & is_near])


def _distances(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    return np.asarray(np.hypot(abs(end["point"] - start["point"]), end["height"] - start["height"]))


def _sheet(number: int, placed: PlacedMesh) -> Sheet:
    """A region that moves is described at the origin, and meets no other."""
    x, y, elevation, rotation = (0.0, 0.0, 0.0, 0.0) if placed.moving else placed.pose
    given = placed.mesh
    points = given._points * cmath.rect(1, rotation) + complex(x, y)
    mesh = describe(points, given._heights + elevation, given._sizes)
    mesh.polygons["region"], mesh.polygons["navigation_map"] = number, placed.navigation_map
    index_polygons(mesh)
    borders = borders_of(mesh, given._parts, placed.margin, placed.step_height)
    borders["region"] = number
    borders["group"] = -number if placed.moving else placed.navigation_map
    sheet = Sheet(number, mesh, borders)
    _dress(sheet, placed)
    return sheet


def _dress(sheet: Sheet, placed: PlacedMesh) -> None:
    """Give a sheet the settings that do not affect where it meets others."""
    polygons, costs = sheet.mesh.polygons, placed.cost * placed.mesh._costs
    polygons["navigation_layers"] = placed.navigation_layers
    polygons["cost"], polygons["enter_cost"] = costs, placed.enter_cost
    sheet.mesh.cheapest = float(costs.min(initial=1))
    sheet.mesh.priced = bool(placed.enter_cost or (costs != 1).any())
