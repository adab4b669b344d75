"""Plays a Sky, and names what a player would find wrong. A level holds if it has none of these.

jam            someone is not at the goal by the deadline, or a plane has never passed it
false_arrival  `arrived` fired away from the goal
restless       all are where they belong, and one of them still moves
overlap        two flyers overlap
in_wall        a flyer overlaps a surface, or has left the level
scrapes        flyers touch surfaces for a noticeable time
stalls         a roaming flyer all but stands still
too_steep      away from surfaces, a flyer climbs or dives more steeply than its limit
too_slow       away from surfaces, a flyer is slower than its least speed
"""

from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from tests.core.helpers import size
from tests.core.levels import judge as walkers
from tests.core.levels.level import SPARE_SECONDS, WALKS

from .families import make
from .plot import draw
from .sky import gaps
from .world import build

ROAMING = 150  # body widths that a flock flies
REST_SECONDS = 2
SCRAPING = 0.01  # share of a flock's time
TAKE_OFF = 1.0  # seconds in which a flyer gets up to its least speed
STALL_SECONDS = 3  # in which a roaming flyer must get a body width away
BESIDE = 0.25  # body widths by which a flyer that has landed may be farther from its goal
SLACK = 1.02  # by which a limit may be missed


def deadline(sky):
    if sky.goals is None:
        return ROAMING / sky.speed
    ways = sky.goals - sky.starts
    longest = np.maximum(size(ways), np.abs(ways[:, 2]) / np.sin(np.radians(sky.max_climb))).max()
    return SPARE_SECONDS + (WALKS * longest + 20) / sky.speed


def simulate(sky):
    """Return the positions in body widths, and who has arrived, for each tick."""
    world, flyers = build(sky)
    track, arrived, rested, ever = [sky.starts], [flyers.arrived], 0, False
    for _ in range(round(deadline(sky) / sky.dt)):
        world.step(sky.dt)
        track.append(np.column_stack([flyers.position, flyers.elevation]) / sky.width)
        arrived.append(flyers.arrived)
        ever |= arrived[-1]
        is_done = ever.all() if sky.min_speed else np.array_equal(*track[-2:])
        rested = rested + sky.dt if is_done else 0
        if rested > REST_SECONDS:
            break
    return np.array(track), np.array(arrived)


def judge(sky, track, arrived):
    """Return the names of the faults, sorted."""
    clear = np.broadcast_to(gaps(sky.shapes, track), track.shape[:2]) / 0.5
    faults = {*contact_faults(sky, track, clear), *limit_faults(sky, track, clear)}
    if sky.goals is not None:
        faults.update(arrival_faults(sky, track, arrived))
    elif (size(np.diff(track[:: round(STALL_SECONDS / sky.dt)], axis=0)) < 0.2).any():
        faults.add("stalls")
    return sorted(faults)


def contact_faults(sky, track, clear):
    for frame in track[:: max(1, len(track) // walkers.FRAMES)] if sky.solid else ():
        if KDTree(frame).query_pairs(walkers.AGENT_DISTANCE):
            yield "overlap"
    if (clear < walkers.WALL_DISTANCE).any():
        yield "in_wall"
    touching = clear < 1.01
    if sky.lands:
        touching &= size(track - sky.goals) > walkers.AT_GOAL + BESIDE
    if sky.goals is None and touching.mean() > SCRAPING:
        yield "scrapes"
    if np.ndim(sky.goals) == 2 and (touching.sum(axis=0) * sky.dt > 1).any():
        yield "scrapes"


def limit_faults(sky, track, clear):
    moves, start = np.diff(track, axis=0), round(TAKE_OFF / sky.dt)
    bumped = clear < 1.2
    for tick, frame in enumerate(track if sky.solid and sky.min_speed else ()):
        bumped[tick, KDTree(frame).query_pairs(1.1, output_type="ndarray").ravel()] = True
    # After a bump it needs time to gather speed again.
    recent = np.cumsum(bumped, axis=0)
    free = (recent[start + 1 :] - recent[: -start - 1]) == 0
    moves = moves[start:][free]
    if (np.abs(moves[:, 2]) > SLACK * np.sin(np.radians(sky.max_climb)) * size(moves) + 1e-9).any():
        yield "too_steep"
    if (size(moves) * SLACK < sky.min_speed * sky.speed * sky.dt).any():
        yield "too_slow"


def arrival_faults(sky, track, arrived):
    heap = (len(sky.starts) - 1) * (2 if sky.lands else 1)  # on a surface it is half a ball
    allowed = walkers.AT_GOAL + (np.cbrt(heap) if sky.goals.ndim == 1 else 0) + BESIDE * sky.lands
    away = size(track - sky.goals) > allowed + (0.5 + sky.speed * sky.dt) * (sky.min_speed > 0)
    if (away[1:] & arrived[1:] & ~arrived[:-1]).any():
        yield "false_arrival"
    if not arrived.any(axis=0).all() or (away[-1].any() and not sky.min_speed):
        yield "jam"
    elif not sky.min_speed:
        travelled = size(np.diff(track[-round(1 / sky.dt) :], axis=0)).sum(axis=0)
        if travelled.max() > walkers.AT_REST:
            yield "restless"


def play(name, seed, plots=None):
    """Return the level's faults. If it has any, draw it into the folder `plots`."""
    sky = make(name, seed)
    track, arrived = simulate(sky)
    faults = judge(sky, track, arrived)
    if faults and plots:
        draw(sky, track, plots / f"{name}-{seed}-{'-'.join(faults)}.png")
    return faults


def play_all(name, seeds, plots=None, jobs=None):
    play_seed = partial(play, name, plots=plots)
    if jobs == 1:
        return list(map(play_seed, seeds))
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(play_seed, seeds))
