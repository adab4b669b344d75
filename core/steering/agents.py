"""The handle through which agents are read and changed."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.vectors import as_pairs, as_rows
from steering._simulation import choosing, explain, orders, preview
from steering._simulation.simulation import Simulation
from steering._storage import behavior_lists, motion
from steering._storage.air import UP
from steering._storage.footings import FOOTING
from steering._storage.layout import (
    FRESH_KNOCK,
    HAS_ARRIVED,
    IS_CROSSING,
    IS_SCRIPTED,
    IS_STEERED,
    NO_ELEVATION,
    PLACED_AND_MOVING,
    PLACED_ONLY,
    SLOT_MASK,
)
from steering.behaviors import Behavior
from steering.errors import StaleHandleError, SteeringError
from steering.limits import MAX_COORDINATE, MAX_FORCE
from steering.properties import _NAVIGATION, ALL_LAYERS, PROPERTIES
from steering.settings import Target, _AgentsBase

_SIGHT_ANGLE = 2 * np.pi / 3
_TARGET = Target()
_TARGET.name = "target"


class _Property:
    """One of PROPERTIES, as an attribute of `Agents`."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._setting = PROPERTIES[name]
        self.__doc__ = self._setting.help

    def __get__(self, agents: "Agents | None", owner: type) -> Any:
        if agents is None:
            return self
        column = agents._store.read(agents._live(), self._setting.name)
        if self._setting.name == "control":
            column[column == IS_CROSSING] = IS_STEERED
        return self._setting._decode(column)

    def __set__(self, agents: "Agents", value: Any) -> None:
        agents._write(agents._encode(self._setting.name, value))


class Agents(_AgentsBase):
    """Some of a world's agents, in a fixed order. `World.spawn` returns one.

    Reading an attribute gives a copy with one value for each agent. Assign one value for all, or
    one for each. Once any of them has been removed, only `ids` and `alive` still work.

    A position, velocity, facing, force or impulse that you give may have an upward part as a third
    number. That of a position is the elevation. Of the others, only flyers take it.
    """

    __slots__ = ("_checked_at", "_ids", "_slots", "_store")

    radius = _Property()
    max_speed = _Property()
    max_force = _Property()
    mass = _Property()
    response = _Property()
    solid = _Property()
    layer = _Property()
    mask = _Property()
    priority = _Property()
    control = _Property()
    mind = _Property()
    elevation = _Property()
    height = _Property()

    def __init__(self, store: Simulation, ids: NDArray[np.int64]) -> None:
        self._store = store
        self._ids = ids
        self._slots = ids & SLOT_MASK
        self._checked_at = -1

    def __len__(self) -> int:
        return len(self._ids)

    def __getitem__(self, index: Any) -> "Agents":
        return Agents(self._store, np.ravel(self._ids[index]))

    def __iter__(self) -> Iterator["Agents"]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<{len(self)} agents>"

    @property
    def ids(self) -> NDArray[np.int64]:
        """Numbers that name the agents for life, also across snapshots."""
        return self._ids.copy()

    @property
    def alive(self) -> NDArray[np.bool_]:
        """Whether each agent is still in its world."""
        generations = self._ids >> 32
        alive = (self._slots < self._store.slots.end) & (generations & 1 == 1)
        alive[alive] = self._store.agents["generation"][self._slots[alive]] == generations[alive]
        return alive

    @property
    def position(self) -> NDArray[np.float64]:
        """Where the agents are. Setting it teleports them."""
        return self._pairs("position")

    @position.setter
    def position(self, value: ArrayLike) -> None:
        self._write(self._encode("position", value))

    @property
    def velocity(self) -> NDArray[np.float64]:
        """An agent that nothing drives keeps a velocity that you set."""
        return self._pairs("velocity")

    @velocity.setter
    def velocity(self, value: ArrayLike) -> None:
        self._write(self._encode("velocity", value))

    @property
    def facing(self) -> NDArray[np.float64]:
        """Unit vectors: the mean of the last three velocities, held when nearly still."""
        level = self._store.read(self._live(), "facing")
        flies = self.flies
        if flies.any():
            level[flies] = np.exp(1j * np.angle(level[flies]))
        return as_pairs(level)

    @facing.setter
    def facing(self, value: ArrayLike) -> None:
        self._write(self._encode("facing", value))

    @property
    def flies(self) -> NDArray[np.bool_]:
        """Whether each has `Flight` switched on."""
        return self._store.flies(self._live())

    @property
    def climb(self) -> NDArray[np.float64]:
        """The upward part of each flyer's velocity."""
        return self._store.read(self._live(), "velocity" + UP)

    @property
    def pitch(self) -> NDArray[np.float64]:
        """The radians by which each flyer faces up."""
        sines = self._store.read(self._live(), "facing" + UP).clip(-1, 1)
        # NumPy's arcsin of doubles rounds differently on processors with AVX-512.
        return np.asarray(np.arcsin(sines, dtype=np.longdouble), np.float64)

    @property
    def bank(self) -> NDArray[np.float64]:
        """The radians by which each flyer leans into a turn from +x toward +y."""
        return self._store.read(self._live(), "bank")

    @property
    def target(self) -> Any:
        """Set points, agents or None. Reading gives positions, or NaN for no target.

        A point may have an elevation as a third number, which chooses its floor on a mesh.
        """
        slots = self._live()
        return self._store.points_of(self._store.agents["target"][slots], slots)

    @target.setter
    def target(self, value: Any) -> None:
        refs = self._encode("target", value)["target"]
        slots = self._live()
        changed = slots[self._store.agents["target"][slots] != refs]
        self._write({"target": refs})
        self._store.set_out(changed)
        self._store.end_orders(slots)

    @property
    def has_target(self) -> NDArray[np.bool_]:
        return np.asarray(~np.isnan(self.target[:, 0]))

    @property
    def arrived(self) -> NDArray[np.bool_]:
        """Whether each is at its goal, or as near as those who have taken the goal allow."""
        return np.asarray(self._store.read(self._live(), "arrived") & HAS_ARRIVED != 0)

    @property
    def remaining_distance(self) -> NDArray[np.float64]:
        """The length of each agent's way to its goal, or 0 if it has none."""
        return np.array(explain.ask(preview.remaining, self._store, self._live()), np.float64)

    @property
    def navigation_map(self) -> NDArray[np.int64]:
        """The map whose meshes each agent walks on, or -1 for none."""
        return self._footings()["navigation_map"].astype(np.int64)

    @navigation_map.setter
    def navigation_map(self, value: ArrayLike) -> None:
        self._write(self._encode("navigation_map", value))

    @property
    def navigation_layers(self) -> NDArray[np.int64]:
        """The layers whose regions and links each agent may use, as bits."""
        return _NAVIGATION["navigation_layers"]._decode(self._footings()["layers"] ^ 1)

    @navigation_layers.setter
    def navigation_layers(self, value: ArrayLike) -> None:
        self._write(self._encode("navigation_layers", value))

    @property
    def on_mesh(self) -> NDArray[np.bool_]:
        """Whether each was on a navigation mesh in the last tick, or on its way back onto one."""
        return np.asarray(self._footings()["region"] != 0)

    @property
    def link(self) -> NDArray[np.int64]:
        """The id of the link that each agent is on, or 0."""
        return np.asarray(self._footings()["entered"].astype(np.int64) // 2)

    def place(self, positions: ArrayLike, velocity: ArrayLike | None = None) -> None:
        """Say where something else, such as a physics engine, has put the agents.

        Unlike a teleport, this keeps their progress. A scripted agent gets its velocity from
        successive places, unless one is given.
        """
        store, slots = self._store, self._live()
        spots, elevations = motion.parts("positions", positions, len(self))
        # Whoever stays within its free room cannot have come to be in a wall.
        room = 0.999 * store.read(slots, "wall_gap") - np.abs(spots - store.read(slots, "position"))
        columns = {"position": spots, "wall_gap": np.where(room > 0, room, motion.UNKNOWN_GAP)}
        if elevations is not None:
            columns |= self._encode("elevation", elevations)
        if velocity is not None:
            # Physics knows nothing yet of an impulse that was given since the last tick.
            unknown = store.read(slots, "knocked") == FRESH_KNOCK
            given = motion.parts("velocity", velocity, len(self))
            for name, part in zip(("velocity", "velocity" + UP), given, strict=True):
                if part is not None and (store.air or name == "velocity"):
                    columns[name] = np.where(unknown, store.read(slots, name), part)
        self._write(columns | {"placed": PLACED_ONLY if velocity is None else PLACED_AND_MOVING})
        store.write(slots[store.agents["control"][slots] == IS_SCRIPTED], "coast", 0)

    def move_together(self, point: ArrayLike) -> None:
        """Send the agents to a point as a group, at the pace of the slowest.

        Each gets a target of its own, so that they keep their layout where there is room for it.
        Agents that are far apart gather. A new target takes an agent out of the group.
        """
        slots, spot = self._distinct(), _checks.spots("point", point)
        if spot.ndim != 1:
            raise SteeringError("point", f"must be one point, got {_checks.brief(point)}")
        self.target = spot
        orders.give(self._store, slots, np.full(len(slots), orders.unused_number(self._store)))

    def apply_force(self, force: ArrayLike) -> None:
        """Add a force to the next tick, on top of `max_force`."""
        store, slots = self._store, self._live()
        level, up = motion.parts("force", force, len(self), MAX_FORCE)
        added = {"push": level} if up is None else {"push": level, "push" + UP: up}
        self._write({name: store.read(slots, name) + part for name, part in added.items()})

    def apply_impulse(self, impulse: ArrayLike) -> None:
        """Knock steered agents back: add impulse / mass to the velocity, even beyond top speed.

        That part fades, and carries an agent as far as it would in 0.2 seconds.
        """
        store, slots = self._store, self._distinct()
        level, up = motion.parts("impulse", impulse, len(self), MAX_FORCE)
        store.end_leaps(slots[np.broadcast_to(level != 0, len(slots))])
        steered = store.agents["control"][slots] == IS_STEERED
        columns = {"knocked": FRESH_KNOCK * steered}
        for part, given in {"": level, UP: 0 if up is None else up * self.flies}.items():
            change, before = given / store.agents["mass"][slots], store.read(slots, "knock" + part)
            if (np.abs(before + change) > MAX_COORDINATE).any():
                raise SteeringError("impulse", f"would give a speed above {MAX_COORDINATE:g}")
            columns["knock" + part] = knock = (before + change * steered).astype(before.dtype)
            columns["velocity" + part] = store.read(slots, "velocity" + part) - before + knock
        self._write(columns)

    def routes(self, elevations: bool = False) -> list[NDArray[np.float64]]:
        """Return the corners that each agent has yet to pass, ending at its goal, if it has one."""
        elevations = _checks.flag("elevations", elevations)
        routes = explain.ask(preview.routes, self._store, self._live())
        return [as_rows(spots, elevations) for spots in routes]

    def can_reach(self, point: ArrayLike, blocked_by: ArrayLike | None = None) -> NDArray[np.bool_]:
        """Return whether each agent has a route to a point. This gives no order.

        `blocked_by` is a polygon that counts as one more obstacle, for this question only.
        """
        points, heights = _checks.located("point", point)
        points = np.broadcast_to(_checks.fits("point", points, len(self)), len(self))
        heights = np.broadcast_to(NO_ELEVATION if heights is None else heights, len(self))
        goals = list(zip(points.tolist(), heights.tolist(), strict=True))
        finders = self._store.finders(self._live(), self._footings(), 0, blocked_by)
        found = [find(goal) for find, goal in zip(finders, goals, strict=True)]
        reaches = np.array([corners is not None for corners in found], bool)
        if blocked_by is None:
            self._store.leaping.count_leaps(self._live().tolist(), goals, reaches)
        return reaches

    def random_point(
        self, distance: float, seed: int = 0, elevations: bool = False
    ) -> NDArray[np.float64]:
        """Return for each agent a point within a distance of it, to which it has a route.

        The points change with each tick, and with `seed`.
        """
        distance = _checks.number("distance", distance, 0, MAX_COORDINATE)
        stream = self._store.seed, self._store.ticks, _checks.whole("seed", seed, 0, 2**64 - 1)
        ids, flies = self.ids.tolist(), self._store.flies(self._live())
        draws = [choosing.random_point_in_air if each else choosing.random_point for each in flies]
        spots = [
            draw(find, start, distance, np.random.default_rng([*stream, each]))
            for each, draw, (find, start) in zip(ids, draws, self._finders(-1), strict=True)
        ]
        return as_rows(spots, _checks.flag("elevations", elevations))

    def nearest_goal(self, goals: ArrayLike, within: float = 0) -> NDArray[np.intp]:
        """Return for each agent the index of the goal to which its route is shortest, or -1.

        A route may end `within` a distance of its goal, such as the middle of a building.
        """
        within = _checks.number("within", within, 0, MAX_COORDINATE)
        points, heights = _checks.located("goals", _checks.points("goals", goals, elevations=True))
        heights = np.broadcast_to(NO_ELEVATION if heights is None else heights, len(points))
        spots = list(zip(points.tolist(), heights.tolist(), strict=True))
        found = [choosing.nearest_goal(*each, spots) for each in self._finders(within)]
        return np.array(found, np.intp)

    def nearest_in_sight(
        self, distance: ArrayLike, angle: ArrayLike = _SIGHT_ANGLE, mask: ArrayLike = ALL_LAYERS
    ) -> NDArray[np.int64]:
        """Return the id of the nearest agent on the layers of `mask` that each sees, or -1.

        It sees a cone round its facing, `angle` radians wide, except what its walls hide.
        """
        store, slots = self._store, self._live()
        columns = {
            "distance": _checks.numbers("distance", distance, 0, MAX_COORDINATE),
            "angle": _checks.numbers("angle", angle, 0, 2 * np.pi),
            "mask": PROPERTIES["mask"].check(mask),
        }
        far, wide, layers = (_checks.fits(key, each, len(self)) for key, each in columns.items())
        eyes = np.column_stack(np.broadcast_arrays(slots, far, wide, 0.0, layers))
        ids = store.ids_of(np.arange(store.slots.top))
        everyone = np.where(store.slots.taken[: len(ids)], ids, -1)
        found = store.sights.ready(store, everyone, ids).nearest(eyes)
        return np.where(found == 0, -1, found)

    def set_behaviors(self, behaviors: Iterable[Behavior]) -> None:
        """Replace the list. A place that keeps its type keeps its memory, such as a route."""
        store, slots = self._store, self._distinct()
        behavior_lists.assign(store, slots, behavior_lists.encode(store, behaviors, len(slots)))
        self._store.wake(slots)

    def configure(self, place: int, /, **settings: Any) -> None:
        """Change settings of the behaviour at a place in the list, counted from 0."""
        self._store.require_idle()
        behavior_lists.configure(self._store, self._live(), place, settings)
        self._store.wake(self._slots)

    def remove(self) -> None:
        """Take the agents out of the world. Others that aim at them lose their target."""
        store, slots = self._store, self._distinct()
        behavior_lists.clear(store, slots)
        store.release_slots(slots)
        store.wake(slots)

    def forces(self) -> NDArray[np.float64]:
        """Return each behaviour's part of the last tick's force, with shape (agents, places, 2)."""
        return explain.forces(self._store, self._live())[..., :2].copy()

    def shares(self) -> NDArray[np.float64]:
        """Return the sizes of `forces` as shares of their sum, with shape (agents, places)."""
        return explain.shares(explain.forces(self._store, self._live()))

    def explain(self) -> list[list[dict[str, Any]]]:
        """Return, for each agent and behaviour, its `type`, `force`, `share` and `marks`."""
        return explain.explain(self._store, self._live())

    def _live(self) -> NDArray[np.int64]:
        if self._checked_at != self._store.removals:
            alive = self.alive
            if not alive.all():
                raise StaleHandleError(
                    "", f"agent {alive.argmin()} of these {len(self)} has been removed"
                )
            self._checked_at = self._store.removals
        return self._slots

    def _distinct(self) -> NDArray[np.int64]:
        self._store.require_idle()
        ordered = np.sort(self._live())
        if (ordered[1:] == ordered[:-1]).any():
            raise SteeringError("", "an agent is listed twice")
        return self._slots

    def _footings(self) -> np.ndarray:
        table, slots = self._store.slots.for_mesh, self._live()
        return np.zeros(len(slots), FOOTING) if table is None else table[slots]

    def _finders(self, within: float) -> Iterator[tuple[choosing.Finder, tuple[complex, float]]]:
        """Yield for each agent a function that finds its routes, and where it stands."""
        store, slots = self._store, self._live()
        places = (store.read(slots, name).tolist() for name in ("position", "elevation"))
        finders = store.finders(slots, self._footings(), within)
        yield from zip(finders, zip(*places, strict=True), strict=True)

    def _pairs(self, name: str) -> NDArray[np.float64]:
        return self._store.read(self._live(), name).view(np.float64).reshape(-1, 2)

    def _encode(self, name: str, value: Any) -> dict[str, Any]:
        """Check the value for an attribute. Returns the fields that it sets."""
        if name == "position":
            return motion.position_columns(*motion.parts(name, value, len(self)))
        if name == "velocity":
            level, climb = motion.parts(name, value, len(self))
            return motion.velocity_columns(
                level, self.climb if climb is None else climb, self.flies
            )
        if name == "facing":
            return motion.facing_columns(*motion.parts(name, value, len(self)), self.flies)
        setting = _TARGET if name == "target" else _NAVIGATION.get(name) or PROPERTIES[name]
        column = _checks.fits(name, setting._encode(setting.check(value), self._store), len(self))
        if name == "navigation_layers":
            return {"layers": column ^ 1}
        if name in ("mask", "elevation", "height", "control"):
            return {name: column, "wall_gap": motion.UNKNOWN_GAP}
        return {name: column}

    def _write(self, columns: dict[str, Any]) -> None:
        self._store.require_idle()
        slots = self._live()
        if "anchor" in columns or "control" in columns:
            self._store.end_knocks(slots)
        if "anchor" in columns:
            self._store.end_crossings(slots)
        for name, column in columns.items():
            self._store.write(slots, name, column)
        if not motion.SURPRISES.isdisjoint(columns):
            self._store.prompt(slots)
        self._store.wake(slots)
