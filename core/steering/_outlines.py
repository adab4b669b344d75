"""A level as a game engine has it: tiles that change piece by piece, solids, and many movers."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from steering._spatial.gates import PlacedGate, checked_settings
from steering._spatial.parts import OWN_TREE, Square
from steering._spatial.regions import Pose
from steering._spatial.shapes import make_outline, make_surfaces
from steering.gates import Gate
from steering.navigation import Link
from steering.obstacles import Obstacle
from steering.world import World, _placed

Piece = tuple[np.ndarray, np.ndarray]  # the sides and the turns that `make_outline` takes


def add_outline(world: World, layer: int) -> Obstacle:
    """Add an outline that has no pieces yet."""
    world._state.require_idle()
    placed = _placed(make_outline(), layer, None, None, True)
    return Obstacle(world._state, world._state.level.add(placed))


def put_pieces(outline: Obstacle, pieces: dict[Square, Piece]) -> None:
    """Replace some pieces. If one is refused, none is replaced."""
    outline._store.require_idle()
    shapes = {square: make_outline(*piece) for square, piece in pieces.items()}
    outline._store.level.put_pieces(outline.id, shapes)


def add_solid(world: World, source: dict[str, np.ndarray], layer: int, changes: bool) -> Obstacle:
    """Add a shape that only flyers meet; see solids.py. One that `changes` may soon be replaced."""
    world._state.require_idle()
    placed = _placed(make_surfaces("shape", source), layer, None, None, True)
    placed.restless = changes and placed.shape.size < OWN_TREE
    return Obstacle(world._state, world._state.level.add(placed))


def let_flyers_pass(wall: Obstacle) -> None:
    """Make a wall stop only walkers. Call this before the tick after it was added or restored."""
    wall._store.level.obstacles[wall.id].stops_flyers = False
    wall._store.level.saved = None


def make_platform(wall: Obstacle, one_way: bool) -> None:
    """Make an obstacle one that only those who jump meet."""
    wall._store.require_idle()
    wall._store.level.make_platform(wall.id, one_way)


def set_baked(wall: Obstacle, baked: bool) -> None:
    wall._store.require_idle()
    wall._store.level.set_baked(wall.id, baked)


def place(walls: Iterable[Obstacle], pose: Pose) -> None:
    """Turn some obstacles, then shift and lift them. The caller has checked the numbers."""
    for wall in walls:
        wall._store.level.move(wall._id, *pose)


def place_regions(world: World, poses: dict[int, Pose]) -> None:
    """The same for regions, by their ids. If one is refused, none moves."""
    world._state.require_idle()
    world._state.move_regions(poses)


def prepare_regions(world: World, ids: list[int]) -> None:
    """Find now where some disabled regions meet others, so that enabling them is quick."""
    world._state.regions.prepare(ids)


def gate_settings(values: dict[str, Any]) -> dict[str, Any]:
    """Check keywords of `World.add_gate`, for the next two."""
    return checked_settings(**values)


def change_gate(gate: Gate, settings: dict[str, Any]) -> None:
    gate._change(**settings)


def put_gate(
    world: World,
    gate: Gate | None,
    walls: list[Obstacle],
    links: list[Link],
    settings: dict[str, Any],
) -> Gate:
    """Add or change a gate. It may have copies of its link, or for a while no walls."""
    store = world._state
    store.require_idle()
    gate = gate or Gate(store, store.gates.add(PlacedGate(**settings)))
    gate._change(**settings)
    parts = [each.id for each in walls], [each.id for each in links]
    if parts != (gate._placed().leaves, gate._placed().links):
        store.gates.attach(gate.id, store.level, store.regions, *parts)
    return gate
