"""Keeps the best result of each measurement, however many figures it goes into."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field

from benchmarks import frames, timing
from benchmarks.peers import rvo2
from benchmarks.peers.bare_flock import BareFlock
from benchmarks.workloads import DT, WORKLOADS, Crowd

Variant = Callable[[Crowd], Crowd]
SIZES = [1000, 10_000, 100_000]
PEERS = ["rvo2", "c", "navigation", "detour", "release", "yuka"]


@dataclass
class ResultCache:
    """What was asked for, and the milliseconds of a tick or a frame for each thing measured."""

    workloads: list[str]
    sizes: list[int]
    peers: list[str]
    threads: int
    _taken: dict[tuple[object, ...], float] = field(default_factory=dict)
    _measures: dict[tuple[object, ...], Callable[[], float]] = field(default_factory=dict)

    @property
    def usual(self) -> int:
        """The size that most targets are stated for."""
        return self.sizes[-2:][0]

    @property
    def largest(self) -> int:
        return self.sizes[-1]

    def core(
        self,
        workload: str,
        count: int,
        variant: Variant | None = None,
        warm_up: int = timing.WARM_UP,
    ) -> float:
        def start() -> timing.Tick:
            crowd = WORKLOADS[workload](count)
            world, _ = (variant(crowd) if variant else crowd).start(self.threads)
            return functools.partial(world.step, DT)

        key = (workload, count, variant, warm_up)
        return self._once(key, lambda: timing.mean_tick(start, warm_up))

    def rvo2(self, count: int) -> float:
        return self._peer(rvo2.start, "avoid", count)

    def bare_c(self, count: int) -> float:
        return self._peer(BareFlock, "flock", count)

    def godot(self, nodes: str, count: int) -> float:
        workload, scale = ("flock", 1) if "Crowd" in nodes else ("avoid", frames.PIXELS_PER_METRE)
        run = functools.partial(frames.mean_frame, nodes, WORKLOADS[workload](count), scale)
        return self._once((nodes, count), lambda: timing.best_of(run))

    def repeat(self) -> None:
        """Take every measurement again, so that one busy spell of the machine spoils no ratio."""
        for key, measure in self._measures.items():
            self._taken[key] = min(self._taken[key], measure())

    def _peer(self, start: Callable[[Crowd], timing.Tick], workload: str, count: int) -> float:
        return self._once(
            (start, count), lambda: timing.mean_tick(lambda: start(WORKLOADS[workload](count)))
        )

    def _once(self, key: tuple[object, ...], measure: Callable[[], float]) -> float:
        if key not in self._taken:
            self._measures[key] = measure
            self._taken[key] = measure()
        return self._taken[key]
