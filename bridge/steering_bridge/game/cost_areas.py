"""The core's cost areas for each node that internal/navigation/cost_area_proxy.gd describes."""

import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from steering import CostArea, SteeringError, World
from steering_bridge.game import tiles
from steering_bridge.game.decoding import by_digest, parsed


class _Proxy(NamedTuple):
    text: str
    areas: list[CostArea]

    def digest(self) -> str:
        return f"{len(self.text)} {zlib.crc32(self.text.encode())}"


class CostAreas:
    """The cost area nodes, by their key."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._proxies: dict[int, _Proxy] = {}

    def put(self, key: int, label: str, text: str) -> None:
        """Replace a node's shapes. If the new ones are refused, the old ones stay."""
        try:
            areas = self._build(text)
        except SteeringError as error:
            raise SteeringError(label, str(error)) from None
        for area in self._proxies.pop(key, _Proxy("", [])).areas:
            area.remove()
        if areas:
            self._proxies[key] = _Proxy(text, areas)

    def save(self) -> list[Any]:
        return [
            [each.digest(), [area.id for area in each.areas]] for each in self._proxies.values()
        ]

    def restore(self, saved: Any) -> None:
        """Make a restored world's areas those of the scene, and touch none that already are."""
        spare = by_digest(saved, lambda ids: [self._world.cost_area(each) for each in ids])
        for proxy in self._proxies.values():
            twins = spare.get(proxy.digest())
            proxy.areas[:] = twins.pop(0) if twins else self._build(proxy.text)
        for area in (area for twins in spare.values() for areas in twins for area in areas):
            area.remove()

    def _build(self, text: str) -> list[CostArea]:
        added: list[CostArea] = []
        try:
            for keywords in _outlines(parsed(text, list)):
                added.append(self._world.add_cost_area(**keywords))
        except Exception:
            for area in added:
                area.remove()
            raise
        return added


def _outlines(shapes: list[Any]) -> Iterator[dict[str, Any]]:
    for shape in shapes:
        if "cells" in shape:
            (cell, centers), frame = shape.pop("cells"), shape.pop("frame")
            yield from ({**shape, **outline} for outline in tiles.fill(cell, centers, frame))
        else:
            yield shape
