"""One core world, and the changes that the nodes make to it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from steering import Agents, SteeringError, World
from steering._engine import transforms
from steering.properties import PROPERTIES
from steering_bridge.game import scripts
from steering_bridge.game.crowd import NOBODY, Crowd
from steering_bridge.game.decoding import ROW, malformed, properties, property_column, table
from steering_bridge.game.obstacles import Obstacles
from steering_bridge.game.recipes import Recipes
from steering_bridge.game.roster import Roster

_EVENTS = ("waypoint_reached", "path_finished", "unreachable", "stuck", "arrived")
_VECTORS = ("position", "velocity", "facing", "target")
# A new agent's position, velocity, facing and elevation come before its row of properties.
_START = 7


class Simulation:
    """A change is a list: its kind, then the arguments of that kind's handler."""

    def __init__(self) -> None:
        self.world = World()
        self.roster = Roster(self.world)
        self.obstacles = Obstacles(self.world)
        self.recipes = Recipes(self.roster, self._report)
        self._reports: list[Any] = []
        self._moved = np.empty(0, np.int32)
        self._handlers: dict[str, Callable[..., None]] = {
            "configure": self._configure,
            "asset": self.recipes.add_asset,
            "forget": self.recipes.forget_asset,
            "obstacle": self.obstacles.put,
            "move_obstacle": self.obstacles.move,
            "spawn": self._spawn,
            "crowd": self._add_crowds,
            "hold_crowd": lambda slot, held: self.roster.crowd(slot).hold(held),
            "remove": self._remove,
            "place": self._place,
            "motion": self._place_moving,
            "force": self._push,
            "follow": self._follow,
            "behaviors": self.recipes.assign,
            "script_force": self._set_script_forces,
            **{name: partial(self._set_vector, name) for name in _VECTORS},
            **{name: partial(self._set_property, name) for name in PROPERTIES},
        }

    def close(self) -> None:
        """Break the cycles of references, so that the world's arrays are freed at once."""
        vars(self).clear()

    def apply(self, changes: list[Any]) -> None:
        """Make each change. One that fails is reported, and does not hold up the others."""
        for kind, *arguments in changes:
            try:
                self._handlers[kind](*arguments)
            except SteeringError as error:
                self._report(str(error))
            except (TypeError, ValueError, LookupError, AttributeError, OverflowError) as error:
                self._report(f"{malformed(kind)} ({type(error).__name__}: {error})")

    def step(self, dt: float) -> None:
        self.world.step(dt)
        while scripts.failures:
            self._report(scripts.failures.pop(0))
        if events := self.world.events:
            for name in _EVENTS:
                agents = getattr(events, name)
                if len(agents):
                    points = events.waypoints if name == "waypoint_reached" else None
                    self._announce(name, agents, points)

    def answer(self, poses: np.ndarray) -> list[Any]:
        """Bring `poses` up to date. Returns the slots whose nodes must move, then the reports."""
        ids = self.roster.ids
        if len(self._moved) < len(ids):
            self._moved = np.empty(len(ids), np.int32)
        count = transforms.write_poses(self.world._state.agents, ids, poses, self._moved)
        answer = [self._moved[:count], *self._reports]
        self._reports.clear()
        return answer

    def _report(self, message: str) -> None:
        self._reports.append(["error", message])

    def _announce(self, event: str, agents: Agents, waypoints: np.ndarray | None) -> None:
        slots, indices = self.roster.owners(agents)
        details = np.zeros(len(slots), np.int32) if waypoints is None else waypoints
        single = (indices == NOBODY) & (slots != NOBODY)
        if single.any():
            self._reports.append([event, slots[single], details[single]])
        for slot in self.roster.crowds:
            own = (slots == slot) & ~single
            if own.any():
                self._reports.append([event, slot, [indices[own], details[own].astype(np.int32)]])

    def _select(self, slots: Any, values: Any, columns: int) -> tuple[Agents, np.ndarray]:
        agents, rows = self.roster.select(slots)
        return agents, table(values, len(slots), columns)[rows]

    def _configure(self, seed: int, threads: int) -> None:
        if seed != self.world.seed:
            self.world.seed = seed
        self.world.threads = threads

    def _spawn(self, slots: Any, values: Any) -> None:
        slots = self.roster.reserve(slots)
        rows = table(values, len(slots), _START + len(ROW))
        agents = self.world.spawn(
            rows[:, 0:2],
            velocity=rows[:, 2:4],
            facing=rows[:, 4:6],
            elevation=rows[:, 6],
            **properties(rows[:, _START:]),
        )
        self.roster.seat(slots, agents.ids)

    def _add_crowds(self, slots: Any, _values: Any) -> None:
        for slot in self.roster.reserve(slots).tolist():
            self.roster.seat_crowd(slot, Crowd(self.world))

    def _remove(self, slots: Any, _values: Any) -> None:
        self.roster.vacate(slots)

    def _set_property(self, name: str, slots: Any, values: Any) -> None:
        agents, rows = self._select(slots, values, 1)
        setattr(agents, name, property_column(name, rows[:, 0]))

    def _set_vector(self, name: str, slots: Any, values: Any) -> None:
        agents, rows = self._select(slots, values, 2)
        setattr(agents, name, rows)

    def _place(self, slots: Any, values: Any) -> None:
        agents, rows = self._select(slots, values, 2)
        agents.place(rows)

    def _place_moving(self, slots: Any, values: Any) -> None:
        agents, rows = self._select(slots, values, 4)
        agents.place(rows[:, :2], rows[:, 2:])

    def _push(self, slots: Any, values: Any) -> None:
        agents, rows = self._select(slots, values, 2)
        agents.apply_force(rows)

    def _follow(self, slots: Any, leaders: Any) -> None:
        """Make other slots' agents the targets. A negative slot takes the target away."""
        agents, rows = self._select(slots, leaders, 1)
        ids = np.full(len(agents), NOBODY, np.int64)
        ids[rows[:, 0] >= 0] = self.roster.ids_of(rows[rows >= 0])
        led = ids != NOBODY
        if led.any():
            agents[led].target = self.world.agents(ids[led])
        if not led.all():
            agents[~led].target = None

    def _set_script_forces(self, slots: Any, values: Any) -> None:
        agents, rows = self._select(slots, values, 3)
        for place in set(rows[:, 0].tolist()):
            here = rows[:, 0] == place
            agents[here].configure(int(place), force=rows[here, 1:])
