"""Obstacles that move across or along the way.

jam          someone does not get there by the deadline
slow         it takes much longer than to wait until the way is free
chases       someone runs along with the obstacle
unreachable  that signal fires, though the obstacle is only passing
keeps_detour someone goes the long way round, though the short one has long been open
"""

import numpy as np

from tests.core.helpers import size, tally
from tests.core.levels.families import APART, RTS_UNIT
from tests.core.levels.shapes import centered, rectangle, scatter

from .runs import family


def set_rolling(stage, shapes, velocity):
    """Add obstacles that move at a velocity, in widths a second."""
    stage.shapes += shapes
    wagons = [stage.world.add_obstacle(polygon=stage.placed(shape)) for shape in shapes]

    def roll(world, _):
        for wagon in wagons:
            wagon.position = world.time * stage.width * np.asarray(velocity) @ stage.rotation

    stage.world.after_step.append(roll)
    stage.play(0.2)


@family
def wagons(rng, stage):
    """A wagon or a train crosses the way at any angle, in the open or at the end of a street."""
    length, half, cars = rng.uniform(4, 12), rng.uniform(0.7, 1.6), rng.choice([1, 1, 3, 5])
    in_street, speed = rng.random() < 0.3, rng.uniform(0.3, 1.3)
    angle = rng.choice([-1, 1]) * (np.pi / 2 if in_street else rng.uniform(0.8, 2.3))
    axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    corners = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
    houses = [centered((5, 12)) + corner * (5.2 + half, 15) for corner in corners]
    stage.build(rectangle(-22, -27, 22, 27) if in_street else centered(90), houses * in_street)
    whole = cars * (length + 0.5)
    front = rng.uniform(-2, whole / 2 + 2) - 14 * speed  # once the walker is there, it is across
    shapes = [rectangle(-length, -half, 0, half) - (car * (length + 0.5), 0) for car in range(cars)]
    shapes = [(shape + (front, 0)) @ axes for shape in shapes]
    set_rolling(stage, shapes, speed * stage.pace * axes[0])
    starts = scatter(rng, rng.choice([1, 1, 6]), (-17, -2), (-13, 2), APART)
    army, counts = stage.spawn(starts, RTS_UNIT, (15, 0)), tally(stage.world)
    walk = size(starts - (15, 0)).max()
    waiting = max(walk, (whole - front + 2 * half + 2) / speed + 15 + 2 * half)
    taken = stage.play(10 + 3 * waiting / stage.pace, lambda: army.arrived.all())
    stage.check(army.arrived.all(), "jam")
    stage.check(taken < 2.5 + (waiting + len(army)) / stage.pace, "slow")
    aside = np.concatenate([points[:, 1] for _, points, _ in stage.frames]) * np.sign(angle)
    stage.check(aside.max() < 14, "chases")
    stage.check(not counts["unreachable"], "unreachable")
    return taken * stage.pace / walk


@family
def carts(rng, stage):
    """A cart rolls along a street, toward a walker or ahead of it. There is room beside it."""
    half, room = rng.uniform(0.7, 1.5), rng.uniform(1.8, 5)
    stage.build(rectangle(-60, -half - room, 90, half + room))
    speed = rng.choice([-1, 1]) * rng.uniform(0.1, 0.6)
    cart = centered((rng.uniform(1, 4), half)) + (-12 if speed > 0 else 10, rng.uniform(-0.4, 0.4))
    set_rolling(stage, [cart], (speed * stage.pace, 0))
    walker = stage.spawn([(-22, rng.uniform(-1, 1))], RTS_UNIT, (38, 0))
    taken = stage.play(10 + 180 / stage.pace, lambda: walker.arrived[0])
    stage.check(walker.arrived[0], "jam")
    stage.check(taken < 2.5 + 70 / stage.pace, "slow")
    return taken * stage.pace / 60


@family
def shutters(rng, stage):
    """A door shuts two or three times in front of a walker, and then stays open."""
    far = rng.uniform(15, 25) * stage.pace  # so that the way round takes long
    walls = [rectangle(0, -10, 1, -1), rectangle(0, 1, 1, far)]
    stage.build(rectangle(-10 - 5 * stage.pace, -10, 10, far + 4), walls)
    door = stage.world.add_obstacle(polygon=stage.placed(rectangle(0, -1.5, 1, 1.5)), enabled=False)
    walker = stage.spawn([(-8 - 5 * stage.pace, 0)], RTS_UNIT, (8, 0))
    for is_shut in [False, True] * rng.integers(2, 4):
        door.enabled = is_shut
        stage.play(rng.uniform(1.3, 1.6) if is_shut else rng.uniform(1.3, 1.5))
    door.enabled = False
    walk = size(stage.at(walker) - (8, 0))[0]
    taken = stage.play(3 * far / stage.pace, lambda: walker.arrived[0])
    stage.check(walker.arrived[0], "jam")
    stage.check(max(points[0, 1] for _, points, _ in stage.frames) < far, "keeps_detour")
    return taken * stage.pace / max(walk, stage.pace)
