"""Ticks during which the game changes the crowd. The changes are timed with the tick."""

import itertools
from collections import deque

import numpy as np

from benchmarks import timing
from benchmarks.workloads import DT, Crowd
from steering.behaviors import registry

TICKS = 300
ORDER_EVERY = 30  # ticks: often enough for orders to show in the 99th percentile


def churn(crowd: Crowd, threads: int, batch: int) -> timing.Tick:
    """Return a tick in which the oldest `batch` agents die, and as many are born."""
    world, agents = crowd.start(threads)
    behaviors = [registry()[kind](**settings) for kind, settings in crowd.behaviors.items()]
    places = [slice(start, start + batch) for start in range(0, len(agents), batch)]
    living = deque((place, agents[place]) for place in places)

    def tick() -> None:
        place, oldest = living.popleft()
        oldest.remove()
        born = world.spawn(
            crowd.positions[place],
            velocity=crowd.velocities[place],
            target=None if crowd.targets is None else crowd.targets[place],
            behaviors=behaviors,
            **crowd.properties,
        )
        living.append((place, born))
        world.step(DT)

    return tick


def orders(crowd: Crowd, threads: int, batch: int, points: int) -> timing.Tick:
    """Return a tick that now and then sends `batch` agents to one new point, or to one each."""
    world, agents = crowd.start(threads)
    random, ticks = np.random.default_rng(6), itertools.count(1)

    def tick() -> None:
        if next(ticks) % ORDER_EVERY == 0:
            first = random.integers(len(agents) - batch + 1)
            goals = crowd.positions[random.integers(len(agents), size=points)]
            agents[first : first + batch].target = goals.squeeze()
        world.step(DT)

    return tick


def each_tick(tick: timing.Tick) -> list[float]:
    """Return the milliseconds of the ticks that are judged."""
    timing.each_tick(tick, timing.WARM_UP)
    return timing.each_tick(tick, TICKS, seconds=20)


def slowest_over_median(times: list[float]) -> float:
    """Return the 99th percentile over the median."""
    median, slow = np.percentile(times, [50, 99])
    return float(slow / median)
