"""The core's gate for each node that internal/gates/gate_proxy.gd describes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from steering import Gate, SteeringError, World, _outlines
from steering_bridge import messages
from steering_bridge.game.agent_registry import AgentRegistry
from steering_bridge.game.decoding import by_digest, parsed, table, upright, whole_numbers
from steering_bridge.game.meshes import Meshes
from steering_bridge.game.obstacles import Obstacles


@dataclass
class _Proxy:
    label: str
    settings: dict[str, Any]
    leaves: list[int]  # the keys of shape proxies
    link: int
    state: dict[str, Any] = field(default_factory=lambda: {"is_open": False, "platform": None})
    is_in_place: bool = False
    gate: Gate | None = None  # until it has a link, or a door that is in its doorway
    wanted_end: int | None = None  # as the node knows it


class Gates:
    """The gate nodes, by their key. Their walls and links come and go with other commands."""

    def __init__(
        self, world: World, obstacles: Obstacles, meshes: Meshes, report: Callable[[str], None]
    ) -> None:
        self._world, self._obstacles, self._meshes = world, obstacles, meshes
        self._report = report
        self._proxies: dict[int, _Proxy] = {}
        self.needs_review = False

    def put(self, command: messages.PutGate) -> None:
        old = self._proxies.pop(command.key, None)
        if not command.settings:
            if old and old.gate:
                old.gate.remove()
            return
        proxy = self._proxies[command.key] = old or _Proxy("", {}, [], 0)
        leaves = whole_numbers(command.leaves, "leaves").tolist()
        settings = _outlines.gate_settings(parsed(command.settings, dict))
        proxy.label, proxy.link = str(command.label), int(command.link)
        proxy.leaves, proxy.settings, self.needs_review = leaves, settings, True

    def set(self, command: messages.SetGate) -> None:
        proxy = self._proxies[command.key]
        spots = upright(table(command.platform, len(command.platform), 3)).tolist()
        state = {"is_open": command.is_open, "platform": spots[0] if spots else None}
        try:
            proxy.state = _outlines.gate_settings(state)
        except SteeringError as error:
            raise SteeringError(proxy.label, str(error)) from None
        proxy.is_in_place = bool(command.is_in_place)
        if proxy.gate:
            _outlines.change_gate(proxy.gate, proxy.state)
        else:
            self.needs_review = True

    def review(self) -> None:
        """Give each gate the walls or the links that its node has now."""
        self.needs_review = False
        for proxy in self._proxies.values():
            walls = [wall for key in proxy.leaves for wall in self._obstacles.walls_of(key)]
            links, values = self._meshes.links_of(proxy.link), proxy.settings | proxy.state
            try:
                if proxy.gate or links or (walls and proxy.is_in_place):
                    proxy.gate = _outlines.put_gate(self._world, proxy.gate, walls, links, values)
            except SteeringError as error:
                self._report(f"{proxy.label}: {error}")

    def news(self, registry: AgentRegistry) -> messages.GateNews | None:
        """Return the requests of the last tick, and the changes since the last call."""
        events, lifts, ends, pairs = self._world.events, [], [], []
        for key, proxy in self._proxies.items():
            if proxy.link and proxy.gate and proxy.gate.wanted_end != proxy.wanted_end:
                proxy.wanted_end = proxy.gate.wanted_end
                lifts.append(key)
                ends.append(-1 if proxy.wanted_end is None else proxy.wanted_end)
        if len(events.gates):
            keys = {each.gate.id: key for key, each in self._proxies.items() if each.gate}
            handles = registry.owners(events.gate_requested)[0].tolist()
            asked = dict.fromkeys(zip(events.gates.tolist(), handles, strict=True))
            pairs = [(keys[gate], who) for gate, who in asked if gate in keys and who >= 0]
        if not (lifts or pairs):
            return None
        gates, askers = np.array(pairs, np.int64).reshape(-1, 2).T
        return messages.GateNews(
            gates.copy(),
            askers.astype(np.int32),
            np.array(lifts, np.int64),
            np.array(ends, np.int32),
        )

    def save(self) -> list[Any]:
        return [[each.label, each.gate.id] for each in self._proxies.values() if each.gate]

    def restore(self, saved: Any) -> None:
        """Make a restored world's gates those of the scene. Walls and links must be so already."""
        spare = by_digest(saved, self._world.gate)
        for proxy in self._proxies.values():
            twins = spare.get(proxy.label)
            proxy.gate = twins.pop(0) if twins else None
        for gate in (gate for twins in spare.values() for gate in twins):
            gate.remove()
        self.review()
