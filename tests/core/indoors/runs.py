"""Plays an Indoors, and names what a player would find wrong. It adds these to the skies' faults:

long_way     a route is more than 10% longer than the shortest that the grid finds
gives_up     `unreachable` fired though there is a way
keeps_quiet  a flyer without a way did not fire `unreachable` exactly once

In a swarm, flyers may brush against the frame of an opening.
"""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from tests.core.helpers import size, spots_of
from tests.core.levels import judge as walkers
from tests.core.levels.level import SPARE_SECONDS, WIDTHS_FOR_EACH_AGENT
from tests.core.skies import runs as skies
from tests.core.skies.plot import draw
from tests.core.skies.world import build

from .families import make
from .grid import length_of, shortest

LONGEST = 1.1  # times the grid's way


def deadline(level):
    way = 2 * level.way + WIDTHS_FOR_EACH_AGENT * len(level.starts)
    return SPARE_SECONDS + way / level.speed


def simulate(level):
    """Return the positions, who has arrived, how often each gave up, and the first route."""
    world, flyers = build(level)
    route = np.vstack([level.starts[0], flyers.routes(elevations=True)[0] / level.width])
    track, arrived, gave_up, rested = [level.starts], [flyers.arrived], np.zeros(len(flyers)), 0
    ever = arrived[0]
    for _ in range(round(deadline(level) / level.dt)):
        world.step(level.dt)
        track.append(spots_of(flyers) / level.width)
        arrived.append(flyers.arrived)
        gave_up += np.isin(flyers.ids, world.events.unreachable.ids)
        ever = ever | arrived[-1]
        is_still = np.array_equal(*track[-2:]) or level.min_speed
        is_done = is_still and (ever | (level.is_shut & (gave_up > 0))).all()
        rested = rested + level.dt if is_done else 0
        if rested > skies.REST_SECONDS:
            break
    return np.array(track), np.array(arrived), gave_up, route


def judge(level, track, arrived, gave_up):
    """Return the names of the faults of a flight."""
    if level.is_shut:
        return shut_faults(level, track, arrived, gave_up)
    faults = set(skies.judge(level, track, arrived))
    faults -= {"scrapes"} if len(level.starts) > 1 else set()
    return faults | ({"gives_up"} if gave_up.any() else set())


def shut_faults(level, track, arrived, gave_up):
    """A plane may also get through an opening that lies straight ahead."""
    faults = set(skies.judge(replace(level, goals=None), track, arrived)) - {"stalls", "scrapes"}
    if level.min_speed:
        return faults | (set() if gave_up.all() or arrived.any() else {"keeps_quiet"})
    travelled = size(np.diff(track[-round(1 / level.dt) :], axis=0)).sum(axis=0)
    rules = {
        "keeps_quiet": (gave_up != 1).any(),
        "false_arrival": arrived.any(),
        "restless": travelled.max() > walkers.AT_REST,
    }
    return faults | {fault for fault, is_broken in rules.items() if is_broken}


def length_ratio(level, route):
    """Return a route's length over the grid's shortest."""
    own = length_of(route)
    return own / shortest(level.shapes[0], route[0], level.goals[0], 1.2 * own)


def play(name, seed, plots=None):
    """Return the level's faults, and the ratio of its route's length or None."""
    level = make(name, seed)
    track, arrived, gave_up, route = simulate(level)
    faults = judge(level, track, arrived, gave_up)
    ratio = length_ratio(level, route) if level.is_measured and not faults else None
    faults = sorted(faults | ({"long_way"} if ratio and ratio > LONGEST else set()))
    if faults and plots:
        draw(level, track, plots / f"{name}-{seed}-{'-'.join(faults)}.png")
    return faults, ratio


def play_all(name, seeds, plots=None, jobs=None):
    play_seed = partial(play, name, plots=plots)
    if jobs == 1:
        return list(map(play_seed, seeds))
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(play_seed, seeds))
