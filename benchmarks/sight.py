"""Two armies march through each other among crates, in headless Godot, and look for enemies."""

import statistics

import numpy as np

from benchmarks import frames

_TICKS = 360
_WARM_UP = 60
_PITCH = 3.0  # metres between the places of units and crates


def ticks(count: int, *, spatial: bool, listens: bool, marches: bool) -> tuple[float, float]:
    """Return the milliseconds of our tick with no sights, and with one on each unit.

    Units that do not march wander over open ground, which makes a far shorter tick.
    If it `listens`, both signals of each sight are connected.
    """
    random = np.random.default_rng(11)
    columns = int(np.sqrt(1.25 * count)) + 1
    places = random.permutation(np.indices((columns, columns)).reshape(2, -1).T) * _PITCH
    side = columns * _PITCH
    description = {
        "spatial": spatial,
        "listens": listens,
        "positions": places[:count].tolist(),
        "crates": places[count : count + count // 10].tolist() if marches else [],
        "goals": [(-side, side / 2), (2 * side, side / 2)],
        "ticks": _TICKS,
    }
    result = frames.play("sight.gd", description)
    if not result["enemies"] or listens != bool(result["heard"]):
        raise RuntimeError("the units saw no enemies")
    plain, seeing = (statistics.fmean(result[key][_WARM_UP:]) for key in ("plain", "seeing"))
    return plain, seeing
