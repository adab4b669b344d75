"""The set-ups that games use: physics bodies, big maps, changing tiles and spawning.

Things that are compared are timed in turns, and each round gives one ratio.
"""

import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import (
    big_map,
    frames,
    horde,
    jumping,
    living_world,
    markdown,
    sight,
    spawning,
    tile_change,
    timing,
)
from benchmarks.peers import rvo2, yuka
from benchmarks.result_cache import SIZES, ResultCache
from benchmarks.workloads import DT, Crowd, avoid, flock, flying_flock, neighbors
from steering.scene._maps import read_map

# The first release, which the cost of a node and of a tile is held against.
RELEASE = "791eaf3"


@dataclass
class Row:
    """One value for each round, and the bound that their median should keep."""

    what: str
    values: np.ndarray
    unit: str
    bound: float | None = None
    at_least: bool = False


@dataclass
class Games:
    """Each method that yields rows is one part of the benchmarks."""

    cache: ResultCache
    rounds: int
    map_file: Path | None

    @property
    def _agents(self) -> int:
        return max(self.cache.usual // 10, 10)

    def print_table(self, parts: list[str]) -> None:
        """Measure and print these parts."""
        self.print_rows(
            "Games", (row for part in parts if part in PARTS for row in PARTS[part](self))
        )

    def print_rows(self, title: str, rows: Iterator[Row]) -> None:
        def cells(row: Row) -> list[str]:
            low, middle, high = np.percentile(row.values, [0, 50, 100])
            spread = f"{markdown.number(low)} to {markdown.number(high)}"
            found = [row.what, markdown.number(middle) + row.unit, spread]
            if row.bound is None:
                return [*found, "", ""]
            usual = self.cache.usual == SIZES[-2]
            return found + markdown.verdict(middle, row.bound, row.unit, row.at_least, usual)

        columns = ["Figure", "Median", f"Range of {self.rounds} rounds", "Target", "Met"]
        markdown.table(title, columns, map(cells, rows))

    def living_worlds(self) -> Iterator[Row]:
        def in_turns(*cases: Callable[[int], living_world.Run]) -> list[list[living_world.Run]]:
            runs = [[case(seed) for case in cases] for seed in range(self.rounds)]
            return [list(each) for each in zip(*runs, strict=True)]

        def waits(runs: list[living_world.Run]) -> np.ndarray:
            return np.array([run.wait for run in runs])

        def planning(runs: list[living_world.Run]) -> np.ndarray:
            return np.array([run.ticks[1 : run.wait].mean() for run in runs])

        changes: dict[str, dict[str, Any]] = {
            "a crate slides": {"sliding": 1},
            "500 crates slide": {"sliding": 500},
            "a cost area slides": {"mud": True},
            "a door swings": {"door": True},
        }
        for name, change in changes.items():
            yard = functools.partial(living_world.yard, **change)
            still, moving = map(waits, in_turns(functools.partial(yard, moves=False), yard))
            yield Row(f"wait for routes while {name} / still", moving / still, "×", 1.5)
        (sizes,) = in_turns(functools.partial(living_world.sizes, count=200))
        yield Row("200 sizes on a mesh: wait for routes", waits(sizes), " ticks", 60)
        plain, swamp = in_turns(
            *(functools.partial(living_world.tiles, swamp=each) for each in (False, True))
        )
        yield Row("tiles with a swamp: a tick of planning", planning(swamp), " ms")
        yield Row("the same / without costs", planning(swamp) / planning(plain), "×", 1)
        yield Row("tiles with a swamp: wait for routes", waits(swamp), " ticks")
        for name, areas in {"20,000 obstacles": False, "1,000 cost areas": True}.items():
            (runs,) = in_turns(functools.partial(living_world.clutter, areas=areas))
            slowest = np.array([run.ticks[1:].max() for run in runs])
            calm = np.array([np.median(run.ticks[-20:]) for run in runs])
            yield Row(f"{name}: the slowest tick after the first", slowest, " ms")
            yield Row("the same / a calm one", slowest / calm, "×", 10)
            yield Row(f"{name}: wait for routes", waits(runs), " ticks")

    def hordes(self) -> Iterator[Row]:
        kinds = {
            "2D": ("", 4),
            "3D, Godot Physics": ("GodotPhysics3D", 1.5),
            "3D, Jolt": ("Jolt Physics", 2.5),
        }
        for name, (physics, lead) in kinds.items():
            run = functools.partial(horde.mean_frame, count=self._agents, physics=physics)
            times = self._in_turns(*(functools.partial(run, each) for each in horde.RUN_BY))
            for words, values in zip(horde.RUN_BY.values(), times, strict=True):
                yield Row(f"horde, {name}: a frame of {words}", values, " ms")
            ours, peer, alone, _ = times
            yield Row(f"horde, {name}: the peer's frame over ours", peer / ours, "×", lead, True)
            yield Row(f"horde, {name}: the peer's frame over the bodies' alone", peer / alone, "×")

    def big_maps(self) -> Iterator[Row]:
        side = big_map.SIDE if self._agents >= 1000 else big_map.SIDE // 4
        maps = {"generated map": big_map.generated(side)}
        if self.map_file:
            maps[self.map_file.name] = read_map(self.map_file)
        for name, blocked in maps.items():
            for threads, words in self._threads().items():
                run = functools.partial(big_map.run, blocked, self._agents, threads)
                (runs,) = self._in_turns(run)
                (ticks, slowest, calm, door), what = runs.T, f"{name}, {words}:"
                yield Row(f"{what} until 95% are under way", ticks, " ticks", 15)
                yield Row(f"{what} a calm tick", calm, " ms")
                yield Row(f"{what} the slowest tick over a calm one", slowest / calm, "×", 10)
                yield Row(f"{what} the same while a door opens and shuts", door / calm, "×", 5)

    def tiles(self) -> Iterator[Row]:
        side = 256 if self._agents >= 1000 else 64
        small, large, *released = self._in_turns(
            functools.partial(tile_change.cost, side // 2),
            functools.partial(tile_change.cost, side),
            *(functools.partial(tile_change.cost, side, revision=each) for each in self._release()),
        )
        for words, costs in zip(("", f", in {RELEASE}"), (large, *released), strict=False):
            yield Row(f"a tile changes in {side} × {side}{words}: its cost", costs[:, 0], " ms")
            yield Row(f"the longest wait until agents know{words}", costs[:, 1], " ticks")
        yield Row(
            "its cost over that with a quarter of the tiles", large[:, 0] / small[:, 0], "×", 1.5
        )

    def spawns(self) -> Iterator[Row]:
        run = functools.partial(spawning.node_cost, self._agents // 5)
        for name, spatial in {"SteeringAgent2D": False, "SteeringAgent3D": True}.items():
            ours, bare, *released = self._in_turns(
                functools.partial(run, spatial=spatial),
                functools.partial(run, spatial=spatial, bare=True),
                *(functools.partial(run, spatial=spatial, revision=r) for r in self._release()),
            )
            yield Row(f"making and freeing a {name}", ours, " µs")
            yield Row("the same for a node whose script only stores the settings", bare, " µs")
            for before in released:
                yield Row(f"the same for a {name} in {RELEASE}", before, " µs")
                yield Row(f"{name}: today over {RELEASE}", ours / before, "×", 1 / 3)

    def jumps(self) -> Iterator[Row]:
        for spatial, bodies, solid in itertools.product(
            (False, True), (True, False), (False, True)
        ):
            run = functools.partial(jumping.ticks, spatial=spatial, bodies=bodies, solid=solid)
            walking, leaping, slowest = self._in_turns(run)[0].T
            what = f"{'3D' if spatial else 'side view'}, {'bodies' if bodies else 'no bodies'}"
            what += ", solid" * solid
            yield Row(f"200 chasers that only walk, {what}: our tick", walking, " ms")
            yield Row("with Jump, over that", leaping / walking, "×", 2)
            yield Row("the slowest tick with Jump", slowest, " ms")

    def sights(self) -> Iterator[Row]:
        for spatial, marches in itertools.product((False, True), (True, False)):
            run = functools.partial(sight.ticks, self._agents, spatial=spatial, marches=marches)
            asked, heard = self._in_turns(
                functools.partial(run, listens=False), functools.partial(run, listens=True)
            )
            what = f"{self._agents:,} units {'march' if marches else 'wander'} in {2 + spatial}D"
            yield Row(f"{what}: our tick with no sights", asked[:, 0], " ms")
            yield Row("with a sight on each, over that", asked[:, 1] / asked[:, 0], "×", 1.25)
            yield Row("the same with both signals connected", heard[:, 1] / heard[:, 0], "×", 1.25)

    def threads(self) -> Iterator[Row]:
        if "rvo2" not in self.cache.peers:
            return
        crowd, counts = avoid(self.cache.usual), self._threads()

        starts = [
            functools.partial(rvo2.start, crowd),
            *(functools.partial(_tick, crowd, n) for n in counts),
        ]
        peer, *times = self._in_turns(*(functools.partial(timing.one_run, each) for each in starts))
        what = f"avoid, {self.cache.usual:,}"
        yield Row(f"{what}: a tick of RVO2, one thread", peer, " ms")
        for (threads, words), own in zip(counts.items(), times, strict=True):
            yield Row(f"{what}: our tick, {words}", own, " ms")
            bound = None if threads == 1 else 10
            yield Row(f"{what}: RVO2's tick over ours, {words}", peer / own, "×", bound, True)

    def flocks_in_godot(self) -> Iterator[Row]:
        count = 5 * self.cache.usual
        crowds = flying_flock(count), flock(count)
        air, plane = self._in_turns(
            *(functools.partial(frames.mean_frame, "SteeringCrowd3D", each, 1) for each in crowds)
        )
        for words, crowd, times in zip(("flyers", "walkers"), crowds, (air, plane), strict=True):
            what = f"a frame of a SteeringCrowd3D of {count:,} flocking {words}"
            yield Row(f"{what}, with {neighbors(crowd):.1f} neighbours each", times, " ms")
        yield Row("the flyers' frame over the walkers'", air / plane, "×", 2)

    def flocks_beside_yuka(self) -> Iterator[Row]:
        if "yuka" not in self.cache.peers or _is_skipped("Yuka", yuka.obstacle()):
            return
        for count in (self._agents, self.cache.usual):
            crowd = flying_flock(count)
            starts = [functools.partial(_tick, crowd, threads) for threads in self._threads()]
            peer, *times = self._in_turns(
                functools.partial(yuka.flock, crowd),
                *(functools.partial(timing.one_run, each) for each in starts),
            )
            if abs(peer[0, 1] / neighbors(crowd) - 1) > 0.1:
                raise RuntimeError(f"Yuka found {peer[0, 1]:.1f} neighbours for each bird")
            what = f"flying flock, {count:,}"
            yield Row(f"{what}: a tick of Yuka {yuka.VERSION}", peer[:, 0], " ms")
            for words, own in zip(self._threads().values(), times, strict=True):
                yield Row(f"{what}: our tick, {words}", own, " ms")
                yield Row(f"{what}: Yuka's tick over ours, {words}", peer[:, 0] / own, "×")

    def _threads(self) -> dict[int, str]:
        return {self.cache.threads: "all threads", 1: "one thread"}

    def _release(self) -> list[str]:
        return [RELEASE] if "release" in self.cache.peers and frames.has_revision(RELEASE) else []

    def _in_turns(self, *measures: Callable[[], Any]) -> list[np.ndarray]:
        """Return each measure's results."""
        rounds = [[measure() for measure in measures] for _ in range(self.rounds)]
        return [np.array(results) for results in zip(*rounds, strict=True)]


def _tick(crowd: Crowd, threads: int) -> timing.Tick:
    return functools.partial(crowd.start(threads)[0].step, DT)


def _is_skipped(peer: str, why: str | None) -> bool:
    if why:
        print(f"{peer} is skipped: {why}")
    return bool(why)


PARTS = {
    "godot-horde": Games.hordes,
    "big-map": Games.big_maps,
    "living-world": Games.living_worlds,
    "godot-tiles": Games.tiles,
    "godot-spawning": Games.spawns,
    "godot-jumps": Games.jumps,
    "godot-sight": Games.sights,
    "threads": Games.threads,
    "godot-flight": Games.flocks_in_godot,
    "flight": Games.flocks_beside_yuka,
}
