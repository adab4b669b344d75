"""Pairs of crowds that are timed in turns, so that both meet the same machine.

`python -m benchmarks --parts in-turns` prints them.
"""

import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from benchmarks import markdown, timing, workloads
from benchmarks.peers import rvo2
from benchmarks.timing import Tick
from benchmarks.workloads import DT, Crowd

INTERVAL = 0.1  # seconds
TURN = 6  # ticks that one of a pair runs before the other does; a whole interval
TICKS_TO_PLAN = 120  # by then, all of the workload `level` have their first routes
_COLUMNS = ("On one thread", "ms", "Other's ms", "Median", "Spread", "Target", "Met")

Times = list[tuple[float, float]]  # by round: the mean ms of a tick, for each of a pair


def print_table(count: int, rounds: int, with_rvo2: bool, usual_sizes: bool) -> None:
    """Print each ratio's median over the rounds, and its least and greatest."""
    markdown.table("Timed in turns", _COLUMNS, _rows(count, rounds, with_rvo2, usual_sizes))


def _rows(count: int, rounds: int, with_rvo2: bool, usual_sizes: bool) -> Iterator[list[str]]:
    level = workloads.level(count)
    seldom = replace(level, behaviors=level.behaviors | {"update_rate": {"interval": INTERVAL}})
    for when, warm_up in {
        "while routes are planned": timing.WARM_UP,
        "under way": TICKS_TO_PLAN,
    }.items():
        times = [_in_turns(_start(seldom), _start(level), warm_up) for _ in range(rounds)]
        shares = [100 * own / other for own, other in times]
        what = f"level, {count:,} agents, {when}: an interval of {INTERVAL} s over none"
        verdict = markdown.verdict(statistics.median(shares), 40, "%", False, usual_sizes)
        yield [what, *_cells(times, shares, "%"), *verdict]
    if with_rvo2:
        avoid = workloads.avoid(count)
        times = [_in_turns(_start(avoid), rvo2.start(avoid), timing.WARM_UP) for _ in range(rounds)]
        speeds = [other / own for own, other in times]
        verdict = markdown.verdict(statistics.median(speeds), 4.5, "×", True, usual_sizes)
        yield [f"avoid, {count:,} agents: speed over RVO2's", *_cells(times, speeds, "×"), *verdict]


def _start(crowd: Crowd) -> Tick:
    return partial(crowd.start(threads=1)[0].step, DT)


def _in_turns(own: Tick, other: Tick, warm_up: int) -> tuple[float, float]:
    """Return the mean ms of processor time in a tick of each, over the same ticks."""
    _seconds(own, warm_up)
    _seconds(other, warm_up)
    turns = [(_seconds(own, TURN), _seconds(other, TURN)) for _ in range(timing.TICKS // TURN)]
    first, second = (1000 * statistics.fmean(each) / TURN for each in zip(*turns, strict=True))
    return first, second


def _seconds(tick: Tick, count: int) -> float:
    began = time.process_time()
    for _ in range(count):
        tick()
    return time.process_time() - began


def _cells(times: Times, ratios: list[float], unit: str) -> list[str]:
    medians = (markdown.number(statistics.median(each)) for each in zip(*times, strict=True))
    low, middle, high = (markdown.number(pick(ratios)) for pick in (min, statistics.median, max))
    return [*medians, f"{middle}{unit}", f"{low} to {high}{unit}"]
