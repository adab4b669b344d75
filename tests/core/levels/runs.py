"""Makes, plays and judges levels, one or many."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

from .families import make
from .judge import judge
from .plot import draw
from .simulation import simulate
from .timing import slowness


def play(name, seed, on_mesh=False):
    """Return the level's faults."""
    return play_timed(name, seed, on_mesh=on_mesh)[0]


def play_timed(name, seed, plots=None, on_mesh=False, body=None, interval=None):
    """Return the faults and the slowness. If there are faults, draw into the folder `plots`.

    `body` is a locomotion behaviour for all who have behaviours, and `interval` their update rate.
    """
    level = make(name, seed)
    for group in level.groups if body else ():
        if group.behaviors:
            group.behaviors = (*(b for b in group.behaviors if b not in ("car", "tank")), body)
    recording = simulate(level, on_mesh, interval)
    faults = judge(level, recording)
    if faults and plots:
        draw(level, recording, plots / f"{name}-{seed}-{'-'.join(faults)}.png")
    return faults, slowness(level, recording)


def play_all(name, seeds, plots=None, jobs=None, on_mesh=False, body=None, interval=None):
    """Return both for each seed. One job runs in this process, to allow debugging."""
    play_seed = partial(
        play_timed, name, plots=plots, on_mesh=on_mesh, body=body, interval=interval
    )
    if jobs == 1:
        return list(map(play_seed, seeds))
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(play_seed, seeds))
