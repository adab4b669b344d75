"""Works with a game engine whose physics moves the agents' bodies.

The engine keeps a row for each, as `_simulation/host_body.pxd` declares it, and only reads and
writes its nodes. What that means, and what it must do next, is decided here.
"""

from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from steering import _checks
from steering._math.spaces import in_air
from steering._simulation import host_orders, host_reports
from steering._storage.leapers import MOVERS
from steering.agents import Agents
from steering.errors import SteeringError
from steering.limits import MAX_COORDINATE, MIN_SIZE
from steering.world import World


class Observed(NamedTuple):
    """What a look at all bodies has found: lists of rows, some followed by their values."""

    strayed: list[int]  # game code has set the agent's position, or it may be out of bounds
    jumped: list[int]
    chasing: list[int]  # near their marker
    placed: list[int]
    places: list[float]
    slowed: list[int]
    motions: list[float]
    lifted: list[int]
    elevations: list[float]


class Round(NamedTuple):
    """The rows of characters that move while the same fellows are hidden."""

    hidden: np.ndarray
    sliding: np.ndarray
    on_edge: np.ndarray  # of a step, so they move in another way
    barred: np.ndarray


class Moves(NamedTuple):
    """What is to be done for the bodies of one space. All but the first are lists of rows."""

    rounds: list[Round]
    probing: np.ndarray  # touch a fellow that the game should hear of
    listening: np.ndarray  # would run game code in the middle of a move
    carried: np.ndarray


def observe(world: World, rows: np.ndarray, poses: np.ndarray, spatial: bool) -> Observed:
    """Return how the bodies differ from `poses`, which then agree with them."""
    seen = Observed(*([] for _ in Observed._fields))
    for build, _ in _spaces(world, host_reports):
        build.observe_bodies(rows, poses, spatial, seen)
    return seen


def order(
    world: World,
    ids: np.ndarray,
    rows: np.ndarray,
    poses: np.ndarray,
    spatial: bool,
    dt: float,
    frame: float,
) -> list[Moves]:
    """Give each body its order, right after a tick of `dt`. The host's own step takes `frame`."""
    return [
        _moves(build.order_bodies(engine, ids, rows, poses, spatial, dt, frame))
        for build, engine in _spaces(world, host_orders)
    ]


def set_physique(agents: Agents, columns: dict[str, np.ndarray]) -> None:
    """Describe the bodies of some who may leap: each field of `Physique` in leapers.pxd."""
    store = agents._store
    store.require_idle()
    checked = {
        name: _checks.numbers(name, each, -(2.0**32), 2.0**32) for name, each in columns.items()
    }
    has_size = np.minimum(checked["width"], checked["tall"]) >= MIN_SIZE
    checked["tall"] = np.where(has_size, checked["tall"], 0)
    checked["gravity"] = np.clip(checked["gravity"], MIN_SIZE, MAX_COORDINATE)
    if not np.isin(checked["mover"], list(MOVERS.values())).all():
        raise SteeringError("mover", f"must be one of {list(MOVERS.values())}")
    slots, physiques = agents._live(), store.leaper_rows()["physique"]
    for name, column in checked.items():
        is_whole = physiques.dtype[name].kind == "i"
        physiques[name][slots] = (
            np.asarray(column, np.int64).astype(np.intc) if is_whole else column
        )
    store.wake(slots)


def _spaces(world: World, module: ModuleType) -> list[tuple[Any, Any]]:
    engines = world._state.engines()
    builds = [module, in_air(module.__name__)] if len(engines) > 1 else [module]
    return list(zip(builds, engines, strict=True))


def _moves(errands: np.ndarray) -> Moves:
    masks = errands["blind_to"]
    rounds = [
        Round(
            _rows(errands["hidden_on"] & mask),
            *(_rows(errands[name] & (masks == mask)) for name in ("slides", "on_edge", "barred")),
        )
        for mask in set(masks[(errands["slides"] | errands["on_edge"]) > 0].tolist())
    ]
    return Moves(rounds, *(_rows(errands[name]) for name in ("probes", "listens", "carried")))


def _rows(chosen: np.ndarray) -> np.ndarray:
    return chosen.nonzero()[0].astype(np.int32)
