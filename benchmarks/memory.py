"""Resident memory, measured in a new process so that nothing freed earlier hides any."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import psutil

from benchmarks import hitches, timing
from benchmarks.workloads import DT, WORKLOADS

SOAK_AGENTS = 50


def per_agent(workload: str, count: int, threads: int) -> float:
    """Return the bytes that each agent of a running workload takes."""
    return in_new_process(_per_agent, workload, count, threads)


def growth(ticks: int, threads: int) -> float:
    """Return the kilobytes gained after the first tenth of a run in which agents come and go."""
    return in_new_process(_growth, ticks, threads)


def _per_agent(workload: str, count: int, threads: int) -> float:
    crowd = WORKLOADS[workload](count)
    before = resident()
    world, _ = crowd.start(threads)
    timing.each_tick(lambda: world.step(DT), timing.WARM_UP)
    return (resident() - before) / count


def _growth(ticks: int, threads: int) -> float:
    tick = hitches.churn(WORKLOADS["avoid"](SOAK_AGENTS), threads, batch=1)
    for done in range(ticks):
        if done == ticks // 10:
            before = resident()
        tick()
    return (resident() - before) / 1000


def resident() -> int:
    return int(psutil.Process().memory_info().rss)


def in_new_process(function: Callable[..., float], *arguments: Any) -> float:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
