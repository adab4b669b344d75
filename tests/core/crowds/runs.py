"""Plays the families.

A family is a function of a random generator and a Stage. It notes faults with `stage.check`, and
returns the time taken over a lower bound, or None if there is no such bound.
The name and the order of the random draws decide which level a seed gives.
"""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from tests.core.levels.level import SCALES

from .stage import Stage

FAMILIES = {}


def family(function):
    FAMILIES[function.__name__] = function
    return function


def play(name, seed, plots=None, on_mesh=False):
    """Return the faults and the slowness. If there are faults, draw into the folder `plots`."""
    rng = np.random.default_rng([seed, *name.encode()])
    stage = Stage(rng, SCALES[seed % len(SCALES)], on_mesh)
    slowness = FAMILIES[name](rng, stage)
    faults = sorted(stage.faults)
    if faults and plots:
        stage.draw(plots / f"{name}-{seed}-{'-'.join(faults)}.png")
    return faults, slowness


def play_all(name, seeds, plots=None, jobs=None, on_mesh=False):
    """One job runs in this process, to allow debugging."""
    play_seed = partial(play, name, plots=plots, on_mesh=on_mesh)
    if jobs == 1:
        return list(map(play_seed, seeds))
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(play_seed, seeds))
