"""Makes, plays and judges levels, one or many."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

from .families import make
from .judge import judge
from .plot import draw
from .simulation import simulate


def play(name, seed, plots=None, on_mesh=False):
    """Return the level's faults. If it has any, draw it into the folder `plots`."""
    level = make(name, seed)
    recording = simulate(level, on_mesh)
    faults = judge(level, recording)
    if faults and plots:
        draw(level, recording, plots / f"{name}-{seed}-{'-'.join(faults)}.png")
    return faults


def play_all(name, seeds, plots=None, jobs=None, on_mesh=False):
    """Return the faults for each seed. One job runs in this process, to allow debugging."""
    play_seed = partial(play, name, plots=plots, on_mesh=on_mesh)
    if jobs == 1:
        return list(map(play_seed, seeds))
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(play_seed, seeds))
