"""Guards on a round with crates, who are called away, thrown and moved.

out_of_order  a point was left out or repeated
false_visit   `waypoint_reached` fired far from the point
jam           a guard has not made a whole round after the last interruption
unreachable   fired for a point that is free
"""

import numpy as np

from steering import Path
from tests.core.helpers import size
from tests.core.levels.level import Group, Layout
from tests.core.levels.shapes import centered

from .grounds import house, town

GUARD = ("patrol", "navigate", "avoid_agents")
NEAR = 3.5  # body widths from a point, at which a guard who meets others has visited it
CRATE = 0.8  # half the side of the largest


def layout(rng):
    ground = house(rng) if rng.random() < 0.7 else town(rng)
    order = rng.permutation(len(ground.centers))
    points = ground.spots(rng, order[: rng.integers(2, 7)])
    starts = ground.spots(rng, rng.permutation(order)[: rng.integers(1, 5)])
    calls = ground.spots(rng, rng.choice(order, 4))
    crates = []
    for center in ground.centers if ground.side >= 7 else ():
        is_clear = size(np.vstack([starts, calls]) - center).min() > 2.2
        if is_clear and rng.random() < 0.6:
            crates.append(center + centered(rng.uniform(0.4, CRATE, 2)))
    guards = Group(starts, GUARD, lap=points)
    caller = Group(np.zeros((0, 2)), lap=calls)
    return Layout(ground.bounds, ground.walls + crates, [guards, caller], ground.longest_walk)


def interrupt(rng, level, guard, spot):
    """Returns the seconds for which it lasts."""
    kind = rng.choice(["chase", "switched chase", "teleport", "blow"])
    if kind == "teleport":
        guard.position = spot
    elif kind == "blow":
        guard.apply_impulse(rng.normal(0, 2 * level.speed, 2))
    else:
        guard.target = spot
        guard.configure(0, enabled=kind == "chase")
    return rng.uniform(2, 40) * level.body_width / level.speed


def play(rng, level, world, spawned, step):
    guards, points, calls = spawned[0], level.groups[0].lap, level.groups[1].lap
    closed, wait = rng.random() < 0.5, rng.choice([0, 0, 0.5, 2])
    guards.configure(0, path=Path(points, closed), wait_time=wait)
    lap = [*range(len(points)), *([] if closed else range(len(points) - 2, 0, -1))]
    visits, faults = {each: [] for each in guards.ids}, set()
    crates = np.array([wall.mean(axis=0) for wall in level.walls])
    is_free = size(points[:, None] - crates).min(axis=1) > (1.5 * CRATE + 0.6) * level.body_width

    def run(seconds, done=lambda: False):
        end = world.time + seconds
        while world.time < end and not done():
            step()
            who, failed = world.events.waypoint_reached, world.events.unreachable.ids
            for each, at, index in zip(who.ids, who.position, world.events.waypoints, strict=True):
                visits[each].append(index)
                if size(at - points[index]) > NEAR * level.body_width:
                    faults.add("false_visit")
                if each in failed and is_free[index]:
                    faults.add("unreachable")

    for spot in calls:
        run(rng.uniform(1, 40) * level.body_width / level.speed)
        if size(guards.position - spot).min() > level.body_width:
            run(interrupt(rng, level, guards[int(rng.integers(len(guards)))], spot))
        guards.target = None
        guards.configure(0, enabled=True)
    wanted = {each: len(seen) + len(lap) for each, seen in visits.items()}

    def done():
        return all(len(visits[each]) >= count for each, count in wanted.items())

    run(len(lap) * (level.deadline / 2 + wait), done)
    for seen in visits.values():
        rounds = lap * (len(seen) + 2)
        if not any(rounds[at : at + len(seen)] == seen for at in range(len(lap))):
            faults.add("out_of_order")
    return faults | (set() if done() else {"jam"})
