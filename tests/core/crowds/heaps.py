"""Groups that settle, and should leave room for the rest.

out_of_range   too few are in range, though there is room
false_arrival  someone out of range counts as arrived
silent         someone who stays out of range has not fired `stuck`
plugged        someone stays in the building or its door
lopsided       the heap reaches much farther from its goal than a round one would
restless       someone still moves, long after all are there
deaf           an order close by does not fire `arrived`
"""

import numpy as np

from steering.behaviors import Arrive, Navigate
from tests.core.helpers import size
from tests.core.levels.families import APART, RTS_UNIT
from tests.core.levels.judge import AT_REST
from tests.core.levels.shapes import centered, rectangle, scatter

from .corners import block
from .runs import family

ROOM_EACH = 1.6  # square widths within range that one archer may take; packed, it is 0.87


def check_rest(stage, agents):
    stage.check(stage.walked(agents, 1).max() < AT_REST, "restless")


@family
def archers(rng, stage):
    """Archers attack along a street or over open ground. There may be more than fit in range."""
    reach, width = rng.uniform(5, 12), rng.choice([rng.uniform(2.4, 7), 40])
    stage.build(rectangle(-60, -width / 2, 1 + rng.uniform(0, 5), width / 2))
    half = min(width / 2, reach)
    room = half * np.sqrt(reach**2 - half**2) + reach**2 * np.arcsin(half / reach)
    fits = int((room - 2) / ROOM_EACH)
    count = min(max(int(fits * rng.uniform(0.6, 2)), 4), 60)
    files = min(int((width - 0.2) / 1.3), 8)
    starts = block(rng, -(-count // files), files, (-38, 0), 1.2)[:count]
    enemy = stage.spawn([(0, 0)], (), control="immovable")
    attack = [Navigate, Arrive][rng.integers(2)](stop_distance=reach * stage.width)
    army, stuck = stage.spawn(starts, (attack, "avoid_agents", "settle"), target=enemy), set()
    stage.world.after_step.append(lambda world, _: stuck.update(world.events.stuck.ids.tolist()))

    def in_range():
        return size(stage.at(army)) < reach + 0.3

    walk = np.sort(size(starts))[min(count, fits) - 1] - reach
    seconds = 12 + 3 * walk / stage.pace
    taken = stage.play(seconds, lambda: in_range().sum() >= min(count, fits))
    stage.play(seconds - taken + 10)
    stage.check(in_range().sum() >= min(count, fits), "out_of_range")
    stage.check(not (army.arrived & ~in_range()).any(), "false_arrival")
    stage.check(stuck >= set(army.ids[~in_range() & ~army.arrived].tolist()), "silent")
    check_rest(stage, army)
    return taken * stage.pace / walk


@family
def rally(rng, stage):
    """A factory makes one unit after another, and sends each to a point outside its door."""
    half, depth, count = rng.uniform(1.3, 3) / 2, rng.uniform(2, 5), rng.integers(20, 61)
    inside = [(0, half), (-depth, half), (-depth, -half), (0, -half)]
    factory = np.array([*inside, (0, -3), (-depth - 2, -3), (-depth - 2, 3), (0, 3)])
    stage.build(centered(25), [factory])
    point, pause = np.array([rng.uniform(3, 8), rng.uniform(-3, 3)]), rng.uniform(3, 6) / stage.pace
    cradle, made = np.array([0.8 - depth, 0]), 0
    while made < count and stage.world.time < 2 * count * pause:
        if not made or size(stage.at(stage.world.agents()) - cradle).min() > 1:
            stage.spawn([cradle], RTS_UNIT, point)
            made += 1
        stage.play(pause)
    army = stage.world.agents()
    taken = stage.world.time + stage.play(20, lambda: army.arrived.all())
    stage.play(10 + 20 / stage.pace)
    ends = stage.at(army)
    is_inside = (ends[:, 0] < 0) & (np.abs(ends[:, 1]) < half)
    stage.check(made == count and not is_inside.any(), "plugged")
    stage.check(size(ends - point).max() < 1 + 0.8 * np.sqrt(count), "lopsided")
    check_rest(stage, army)
    return taken / (count * pause)


@family
def clicks(rng, stage):
    """The player sends a group to a spot, and clicks there again and again."""
    stage.build(centered(30), [rectangle(1, -30, 2, 30)] * (rng.random() < 0.3))
    starts = scatter(rng, rng.integers(2, 41), (-22, -6), (-10, 6), APART)
    army = stage.spawn(starts, (rng.choice(["navigate", "arrive"]), "avoid_agents", "settle"))
    spread, pause = rng.uniform(0.01, 0.15), rng.uniform(0.08, 0.6)

    def click():
        army.target = stage.placed(rng.uniform(-spread, spread, 2))
        return stage.walked(army, pause)

    while stage.world.time < 12 + 50 / stage.pace:
        click()
    stage.check(sum(click() for _ in range(round(8 / pause))).max() < 0.5, "restless")
    army.target = stage.placed((0, 0))
    stage.step()
    stage.check(len(stage.world.events.arrived) == len(army), "deaf")
