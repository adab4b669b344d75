"""Makes, plays and judges the levels."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

from .families import level_of
from .game import record
from .judge import judge


def play(name, seed, on_mesh=False, interval=None):
    """Return the level's faults."""
    level = level_of(name, seed)
    return judge(level, record(level, on_mesh, interval))


def play_all(name, seeds, jobs=None, on_mesh=False, interval=None):
    """Return the faults for each seed. One job runs in this process, to allow debugging."""
    play_seed = partial(play, name, on_mesh=on_mesh, interval=interval)
    if jobs == 1:
        return list(map(play_seed, seeds))
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(play_seed, seeds))
