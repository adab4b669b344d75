"""Makes, plays and judges the levels. Each family's file lists its faults."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from tests.core.levels.judge import contact_faults
from tests.core.levels.level import SCALES, place
from tests.core.levels.plot import draw
from tests.core.levels.simulation import Recording, build

from . import escapes, patrols, roams

# The name and the order of the random draws decide which level a seed gives.
FAMILIES = {
    "patrols": (patrols.layout, patrols.play),
    "escape_rooms": (escapes.rooms, escapes.play),
    "escape_streets": (escapes.streets, escapes.play),
    "escape_yard": (escapes.yard, escapes.play),
    "escape_side_street": (escapes.side_street, escapes.play),
    "roams": (roams.layout, roams.play),
}


def play(name, seed, plots=None, on_mesh=False):
    """Return the level's faults. If it has any, draw it into the folder `plots`."""
    rng = np.random.default_rng([seed, *name.encode()])
    layout, drive = FAMILIES[name]
    level = place(layout(rng), SCALES[seed % len(SCALES)], rng)
    peopled = replace(level, groups=[group for group in level.groups if len(group)])
    world, spawned = build(peopled, on_mesh)
    everyone, positions = world.agents(), []

    def step():
        world.step(level.dt)
        positions.append(everyone.position)
        return positions[-1]

    faults = drive(rng, level, world, spawned, step)
    recording = Recording(np.array(positions), None)
    faults = sorted(faults | set(contact_faults(peopled, recording.positions)))
    if faults and plots:
        draw(peopled, recording, plots / f"{name}-{seed}-{'-'.join(faults)}.png")
    return faults


def play_all(name, seeds, plots=None, jobs=None, on_mesh=False):
    """Return the faults for each seed. One job runs in this process, to allow debugging."""
    play_seed = partial(play, name, plots=plots, on_mesh=on_mesh)
    if jobs == 1:
        return list(map(play_seed, seeds))
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(play_seed, seeds))
