"""Agents that stand in the way of others.

jam          someone does not get there by the deadline
slow         it takes more than twice as long as it should
carried_off  an idle agent is taken far along
swept_away   an idle agent ends away from its post
restless     an idle agent still moves at the end
"""

import numpy as np

from tests.core.helpers import size
from tests.core.levels.families import APART, PEDESTRIAN, RTS_UNIT
from tests.core.levels.judge import AT_POST
from tests.core.levels.shapes import rectangle, scatter

from .corners import block
from .heaps import check_rest
from .runs import family


@family
def giants(rng, stage):
    """A giant with the higher priority walks through idle small units, often in a street."""
    large, small, spacing = rng.uniform(3, 7), rng.uniform(0.5, 0.8), rng.uniform(1.5, 2.2)
    width = rng.choice([large * rng.uniform(1.5, 2), 40])
    stage.build(rectangle(-30, -width / 2, 30, width / 2), largest=small)
    rows = int(min(width - 0.4, 2.5 * large) / (spacing * small))
    posts = block(rng, rng.integers(3, 9 if width == 40 else 6), rows, (-3, 0), spacing * small)
    ants = stage.spawn(posts, RTS_UNIT, posts if rng.random() < 0.5 else None, small)
    start = (-20, rng.uniform(-0.15, 0.15) * large)
    giant = stage.spawn([start], RTS_UNIT, (20, 0), large, priority=1)
    slowness = stage.play(200 / stage.pace, lambda: giant.arrived[0]) * stage.pace / 40
    stage.check(giant.arrived[0], "jam")
    stage.check(slowness < (2 if width == 40 else 3), "slow")
    stage.play(5 + 15 / stage.pace)
    stage.check(size(stage.at(ants) - posts).max() < AT_POST + large / 2, "carried_off")
    check_rest(stage, ants)
    return slowness


@family
def rooted(rng, stage):
    """A spell stops a unit in the nearer of two doors, or all but stops it. It keeps its order."""
    half, thickness, other = rng.uniform(1.2, 1.9) / 2, rng.choice([0.3, 1, 3]), rng.uniform(5, 11)
    ends = np.array([-14, -half, half, other - 1, other + 1, 14]) * rng.choice([-1, 1])
    walls = [rectangle(0, min(pair), thickness, max(pair)) for pair in ends.reshape(3, 2)]
    stage.build(rectangle(-18, -14, 20, 14), walls)
    goal, behaviors = np.array([13, rng.uniform(-2, 2)]), [RTS_UNIT, PEDESTRIAN][rng.integers(2)]
    own = [goal, (-12, 0), (12, 9)][rng.integers(3)]
    victim = stage.spawn([(thickness / 2, 0)], behaviors, own, speeds=rng.choice([0, 0, 0.001]))
    starts = scatter(rng, rng.integers(1, 13), (-14, -4), (-6, 4), APART)
    army = stage.spawn(starts, behaviors, goal)
    walk = size(starts - (0, ends[3:5].mean())).max() + thickness
    taken = stage.play(20 + 5 * walk / stage.pace, lambda: stage.at(army)[:, 0].min() > thickness)
    stage.check(stage.at(army)[:, 0].min() > thickness, "jam")
    stage.check(size(stage.at(victim) - (thickness / 2, 0))[0] < 0.5, "carried_off")
    return taken * stage.pace / walk


@family
def idlers(rng, stage):
    """Several friends stand in a passage one body wide. A squad gets through, and they go back."""
    length, half = rng.uniform(7, 14), rng.uniform(1.15, 1.8) / 2
    walls = [rectangle(0, half, length, 9), rectangle(0, -9, length, -half)]
    stage.build(rectangle(-16, -9, length + 16, 9), walls)
    posts = scatter(rng, rng.integers(2, 5), (0.5, 0), (length - 0.5, 0), 1.4)
    friends = stage.spawn(posts, RTS_UNIT, posts)
    starts = scatter(rng, rng.integers(1, 9), (-14, -7), (-3, 7), APART)
    squad = stage.spawn(starts, RTS_UNIT, (length + 11, rng.uniform(-4, 4)))
    walk = size(starts).max() + length + 11
    seconds = 15 + (5 * walk + 5 * len(stage.world)) / stage.pace

    def is_done():
        return squad.arrived.all() and size(stage.at(friends) - posts).max() < 0.5

    taken = stage.play(seconds, is_done)
    stage.play(3 + 5 / stage.pace)
    stage.check(squad.arrived.all() and stage.at(squad)[:, 0].min() > length, "jam")
    stage.check(size(stage.at(friends) - posts).max() < 1, "swept_away")
    check_rest(stage, friends)
    return taken * stage.pace / walk
