"""The world: agents, obstacles and time."""

import cmath
import os
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.memory import raw
from steering._math.vectors import as_pairs, as_rows, as_vectors, dots, xs, ys
from steering._simulation.simulation import Simulation
from steering._spatial.gates import PlacedGate, checked_settings
from steering._spatial.level import touches_box
from steering._spatial.mesh import NavigationMesh
from steering._spatial.parts import UNBOUNDED, Placed
from steering._spatial.regions import place_link, place_mesh
from steering._spatial.shapes import SHAPE_KINDS, Shape, make_area, make_shape
from steering._spatial.tiles import TileGrid
from steering._spatial.welding import welded
from steering._storage import behavior_lists, motion, snapshot
from steering._storage.footings import FOOTING
from steering._storage.layout import AGENT, NO_ELEVATION
from steering.agents import Agents
from steering.behaviors import Behavior
from steering.behaviors._base import stored_kinds
from steering.errors import SteeringError, unknown
from steering.events import Events
from steering.gates import Gate, _parts_of
from steering.limits import MAX_AGENTS, MAX_COORDINATE, MAX_DT, MAX_THREADS
from steering.navigation import CostArea, Link, Region
from steering.obstacles import Hit, Obstacle
from steering.properties import _NAVIGATION, ALL_LAYERS, PROPERTIES

_AUTO_THREADS = 8  # at most; a game needs its other cores
_SHORTEST_DT = 1e-9  # seconds; a shorter tick moves nothing


def _newborn() -> np.ndarray:
    agent = np.zeros(1, AGENT)
    agent["facing"] = 1
    for name, setting in PROPERTIES.items():
        agent[name] = (
            setting.choices.index(setting.default)
            if hasattr(setting, "choices")
            else setting.default
        )
    return raw(agent)


_NEWBORN = _newborn()


def _only(what: str, shapes: dict[str, Any]) -> tuple[str, Any]:
    given = [pair for pair in shapes.items() if pair[1] is not None]
    if len(given) != 1:
        raise SteeringError("", f"{what} needs exactly one of {', '.join(shapes)}")
    return given[0]


def _placed(shape: Shape, layer: Any, bottom: Any, top: Any, enabled: Any) -> Placed:
    if shape.kind in ("sphere", "surfaces"):
        if bottom is not None or top is not None:
            raise SteeringError(
                "top" if bottom is None else "bottom", "does not apply to this shape"
            )
        bottom, top = shape.source.get("span", (None, None))
    placed = Placed(
        shape,
        _checks.bits("layer", layer),
        -UNBOUNDED if bottom is None else _checks.number("bottom", bottom, -MAX_COORDINATE),
        UNBOUNDED if top is None else _checks.number("top", top, -MAX_COORDINATE),
        _checks.flag("enabled", enabled),
    )
    if placed.top < placed.bottom:
        raise SteeringError("top", f"must be at least bottom, which is {bottom}, got {top}")
    return placed


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class World:
    """Agents and obstacles, on a plane or in the air above it, in any unit of length.

    The same calls with the same seed give the same bits, with any number of threads.
    """

    def __init__(self, seed: int = 0, threads: int = 0) -> None:
        self._state = Simulation(Agents)
        self._nothing = self._events = Events(self._state)
        self.seed = seed
        self.threads = threads
        #: Functions of (world, dt) that each `step` calls first, and last.
        self.before_step: list[Callable[[World, float], object]] = []
        self.after_step: list[Callable[[World, float], object]] = []

    def __len__(self) -> int:
        return self._state.slots.count

    def __bool__(self) -> bool:
        return True

    @property
    def seed(self) -> int:
        return self._state.seed

    @seed.setter
    def seed(self, value: int) -> None:
        self._state.seed = _checks.whole("seed", value, -(2**63), 2**64 - 1) % 2**64

    @property
    def threads(self) -> int:
        """The most threads that a tick uses. 0 means one for each core, up to eight."""
        return self._threads

    @threads.setter
    def threads(self, value: int) -> None:
        self._threads = _checks.whole("threads", value, 0, MAX_THREADS)
        self._workers = self._threads or min(_cores(), _AUTO_THREADS)

    @property
    def time(self) -> float:
        """Seconds simulated."""
        return self._state.time

    @property
    def ticks(self) -> int:
        return self._state.ticks

    @property
    def events(self) -> Events:
        """What happened in the last tick."""
        return self._events

    def step(self, dt: float) -> None:
        """Advance by `dt` seconds. The hooks run before and after."""
        dt = _checks.number("dt", dt, 0, MAX_DT)
        for hook in tuple(self.before_step):
            hook(self, dt)
        happened = dt >= _SHORTEST_DT and self._state.tick(dt, self._workers)
        self._events = Events(self._state, True) if happened else self._nothing
        for hook in tuple(self.after_step):
            hook(self, dt)

    def spawn(
        self,
        positions: ArrayLike,
        *,
        velocity: ArrayLike | None = None,
        facing: ArrayLike | None = None,
        target: Any = None,
        behaviors: Iterable[Behavior] = (),
        **properties: Any,
    ) -> Agents:
        """Add an agent at one point, or at each of many. A value is one for all, or one each."""
        store = self._state
        store.require_idle()
        given = _checks.array("positions", positions, "iuf", "an (x, y) pair or a list of them")
        count = given.size // (3 if given.shape[-1:] == (3,) else 2)
        if len(self) + count > MAX_AGENTS:
            raise SteeringError(
                "positions", f"would make {len(self) + count:,} agents; the limit is {MAX_AGENTS:,}"
            )
        for name in properties.keys() - PROPERTIES.keys() - _NAVIGATION.keys():
            raise SteeringError(name, unknown("property", name, PROPERTIES | _NAVIGATION))
        unborn = Agents(store, np.zeros(count, np.int64))
        columns = motion.position_columns(*motion.parts("positions", given, count))
        if "elevation" in columns and "elevation" in properties:
            raise SteeringError("elevation", "is already given as the positions' third number")
        for name, value in (properties | ({} if target is None else {"target": target})).items():
            columns |= unborn._encode(name, value)
        encoded = behavior_lists.encode(store, behaviors, count)
        if velocity is not None:
            level, climb = motion.parts("velocity", velocity, count)
            moving = motion.velocity_columns(level, 0 if climb is None else climb, encoded.flies)
            columns |= moving | motion.facing_along(moving)
        if facing is not None:
            columns |= motion.facing_columns(*motion.parts("facing", facing, count), encoded.flies)

        slots = store.take_slots(count)
        generations = store.agents["generation"][slots] + 1
        raw(store.agents)[slots] = _NEWBORN
        store.agents["generation"][slots] = generations
        agents = Agents(store, store.ids_of(slots))
        agents._checked_at = store.removals
        store.write(slots, "elevation", columns.get("elevation", 0))
        behavior_lists.assign(store, slots, encoded)
        agents._write(columns)
        if count and len(self) == count:
            store.fit_cell_to(float(agents.radius.mean()))
        return agents

    def agents(self, ids: ArrayLike | None = None) -> Agents:
        """Return everyone, or the agents with these ids."""
        if ids is None:
            return Agents(self._state, self._state.ids_of(self._state.slots.in_use()))
        return Agents(
            self._state, _checks.array("ids", ids, "iu", "agents' ids").astype(np.int64).ravel()
        )

    def add_obstacle(
        self,
        *,
        polygon: ArrayLike | None = None,
        polyline: ArrayLike | None = None,
        circle: tuple[ArrayLike, float] | None = None,
        tiles: TileGrid | None = None,
        sphere: tuple[ArrayLike, float] | None = None,
        triangles: ArrayLike | None = None,
        terrain: tuple[ArrayLike, float, ArrayLike] | None = None,
        keep_inside: bool = False,
        layer: int = 1,
        bottom: float | None = None,
        top: float | None = None,
        enabled: bool = True,
        baked: bool = False,
        one_way: bool = False,
    ) -> Obstacle:
        """Add one shape. It stops the agents whose mask has its layer, between two elevations.

        A `baked` one is already cut out of the navigation mesh, so agents on that ignore it. Only
        flyers meet `triangles`, and `terrain`, which is (rows of heights, cell, origin). A
        `one_way` one stops nobody, but is a platform for those who jump in side view.
        """
        self._state.require_idle()
        given = polygon, polyline, circle, tiles, sphere, triangles, terrain
        shapes = dict(zip(SHAPE_KINDS, given, strict=True))
        shape = make_shape(*_only("an obstacle", shapes), _checks.flag("keep_inside", keep_inside))
        placed = _placed(shape, layer, bottom, top, enabled)
        placed.baked = _checks.flag("baked", baked)
        placed.is_platform = placed.one_way = _checks.flag("one_way", one_way)
        return Obstacle(self._state, self._state.level.add(placed))

    def obstacles(self) -> list[Obstacle]:
        placed = self._state.level.obstacles
        return [Obstacle(self._state, number) for number in placed if not placed[number].cost]

    def obstacle(self, id: int) -> Obstacle:
        return Obstacle(self._state, _checks.whole("id", id, 0, 2**31))

    def add_cost_area(
        self,
        *,
        polygon: ArrayLike | None = None,
        circle: tuple[ArrayLike, float] | None = None,
        cost: float,
        layer: int = 1,
        bottom: float | None = None,
        top: float | None = None,
        enabled: bool = True,
    ) -> CostArea:
        """Add ground on which routes multiply their length by `cost`. The smallest counts."""
        self._state.require_idle()
        shape = make_area(*_only("a cost area", {"polygon": polygon, "circle": circle}))
        placed = _placed(shape, layer, bottom, top, enabled)
        placed.cost = _checks.cost(cost)
        return CostArea(self._state, self._state.level.add(placed))

    def cost_area(self, id: int) -> CostArea:
        return CostArea(self._state, _checks.whole("id", id, 0, 2**31))

    def add_navigation_mesh(
        self,
        mesh: NavigationMesh,
        *,
        navigation_map: int = 0,
        navigation_layers: int = 1,
        cost: float = 1.0,
        enter_cost: float = 0.0,
        margin: float = 0.0,
        step_height: float = 0.0,
        enabled: bool = True,
    ) -> Region:
        """Add ground to walk on. It joins regions of its map whose borders are within `margin`.

        They may be `step_height` above or below it, if that is more.
        """
        self._state.require_idle()
        options = navigation_map, navigation_layers, cost, enter_cost, enabled
        placed = place_mesh(mesh, margin, step_height, *options)
        placed.mesh = welded(placed.mesh, placed.margin)
        return Region(self._state, self._state.regions.add(placed))

    def region(self, id: int) -> Region:
        return Region(self._state, _checks.whole("id", id, 0, 2**31))

    def add_link(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        both_ways: bool = True,
        reach: float | None = None,
        navigation_map: int = 0,
        navigation_layers: int = 1,
        cost: float = 1.0,
        enter_cost: float = 0.0,
        enabled: bool = True,
    ) -> Link:
        """Add a way between the two points of a map's meshes that are nearest to these.

        While one of them is more than `reach` away, the link is not used.
        """
        self._state.require_idle()
        options = both_ways, reach, navigation_map, navigation_layers, cost, enter_cost, enabled
        return Link(self._state, self._state.regions.add(place_link(start, end, *options)))

    def link(self, id: int) -> Link:
        return Link(self._state, _checks.whole("id", id, 0, 2**31))

    def add_gate(
        self,
        barrier: Obstacle | list[Obstacle] | Link,
        *,
        is_open: bool = False,
        cost: float = 0.0,
        navigation_layers: int = 1,
        patience: float = 10.0,
        wait_distance: float = 0.0,
        platform: ArrayLike | None = None,
        capacity: int = 1,
    ) -> Gate:
        """Make obstacles a door, which is shut where they now stand. Or put a gate on a link.

        Agents wait at most `patience` seconds, `wait_distance` before it; 0 is automatic. On a
        link, a `platform` at this point carries `capacity` of them at a time.
        """
        store = self._state
        store.require_idle()
        leaves, links = _parts_of(store, barrier)
        if leaves and platform is not None:
            raise SteeringError("platform", "applies only to a gate on a link")
        settings = checked_settings(
            is_open=is_open,
            cost=cost,
            navigation_layers=navigation_layers,
            patience=patience,
            wait_distance=wait_distance,
            platform=platform,
            capacity=capacity,
        )
        number = store.gates.add(PlacedGate(**settings))
        store.gates.attach(number, store.level, store.regions, leaves, links)
        return Gate(store, number)

    def gate(self, id: int) -> Gate:
        return Gate(self._state, _checks.whole("id", id, 0, 2**31))

    def agents_within(
        self,
        center: ArrayLike,
        radius: float,
        facing: ArrayLike | None = None,
        mask: int = ALL_LAYERS,
    ) -> Agents:
        """Return the agents whose centres are in a circle; with `facing`, in its front half.

        With an elevation as the centre's third number, they must be in that sphere.
        """
        store = self._state
        point, elevation = _checks.location("center", center)
        slots = store.slots_within(
            point, elevation, _checks.number("radius", radius, 0, 4 * MAX_COORDINATE)
        )
        if mask != ALL_LAYERS:
            slots = slots[store.agents["layer"][slots] & _checks.bits("mask", mask) != 0]
        if facing is not None:
            offsets = store.read(slots, "position") - point
            slots = slots[dots(offsets, _checks.point("facing", facing)) > 0]
        return Agents(store, store.ids_of(slots))

    def obstacles_within(self, low: ArrayLike, high: ArrayLike) -> list[Obstacle]:
        """Return the enabled obstacles whose outlines reach into the box between two corners."""
        corners = as_pairs([_checks.point("low", low), _checks.point("high", high)])
        a, b = as_vectors(np.sort(corners, axis=0)).tolist()
        self._state.index_walls()
        edges = self._state.engine.edges_near(a, b)
        return [
            Obstacle(self._state, number)
            for number in np.unique(edges["obstacle"][touches_box(edges, a, b)]).tolist()
        ]

    def probe(self, start: ArrayLike, end: ArrayLike, mask: int = ALL_LAYERS) -> Hit | None:
        """Return the first wall on the segment from `start` to `end`, or None."""
        origin = _checks.point("start", start)
        move = _checks.point("end", end) - origin
        self._state.index_walls()
        found = self._state.engine.probe(origin, move, _checks.bits("mask", mask))
        if found is None:
            return None
        share, normal, obstacle, edge = found
        point = origin + share * move
        return Hit(
            distance=share * abs(move),
            angle=cmath.phase(-move / normal),
            point=(xs(point), ys(point)),
            normal=(xs(normal), ys(normal)),
            edge=edge,
            obstacle=Obstacle(self._state, obstacle),
        )

    def find_route(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        radius: float = PROPERTIES["radius"].default,
        mask: int = PROPERTIES["mask"].default,
        elevation: float = PROPERTIES["elevation"].default,
        height: float = PROPERTIES["height"].default,
        navigation_map: int = 0,
        navigation_layers: int = 1,
        blocked_by: ArrayLike | None = None,
        elevations: bool = False,
        flies: bool = False,
    ) -> NDArray[np.float64] | None:
        """Return the corners that such an agent would pass, and its end. None if there is no way.

        `blocked_by` is a polygon that counts as one more obstacle, for this question only. The
        way of an agent that `flies` leads through the air.
        """
        body, footing = _NEWBORN.copy().view(AGENT), np.zeros(1, FOOTING)
        body["position"], floor = _checks.location("start", start)
        unborn = Agents(self._state, np.zeros(1, np.int64))
        values = {"radius": radius, "mask": mask, "height": height}
        for name, value in (values | {"elevation": elevation if floor is None else floor}).items():
            body[name] = unborn._encode(name, value)[name]
        maps = {"navigation_map": navigation_map, "navigation_layers": navigation_layers}
        for name, value in maps.items():
            for field, column in unborn._encode(name, value).items():
                footing[field] = column
        point, floor = _checks.location("end", end)
        goal = point, NO_ELEVATION if floor is None else floor
        elevations = _checks.flag("elevations", elevations)
        if _checks.flag("flies", flies):
            corners = self._state.enquire_in_air(blocked_by).find_route(body, 0, 0, goal)
        else:
            corners = self._state.enquire(blocked_by).find_route(body, footing, 0, goal)
        return None if corners is None else as_rows(corners, elevations)

    def snapshot(self) -> bytes:
        """Return the whole state of the world, apart from its hooks and number of threads."""
        self._state.require_idle()
        return snapshot.save(self._state)

    def restore(self, data: bytes) -> None:
        """Go back to a snapshot. Handles to what existed then work again."""
        self._state.require_idle()
        snapshot.load(self._state, data, stored_kinds(), PROPERTIES)
        self._events = self._nothing
