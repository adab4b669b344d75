"""Print the benchmarks as Markdown, and draw the scaling plot. Run it on an idle machine."""

import argparse
import importlib.metadata
import itertools
import os
import platform
import re
import time
from pathlib import Path

import psutil

from benchmarks import frames, games, in_turns, living_scenes, meshes, scaling, targets, timing
from benchmarks.result_cache import PEERS, SIZES, ResultCache
from benchmarks.workloads import WORKLOADS
from steering_cli import engine

_TARGETS = {
    "core": targets.against_peers,
    "godot": targets.in_godot,
    "costs": targets.costs,
    "meshes": targets.on_meshes,
    "hitches": targets.steadiness,
    "godot-hitches": targets.steadiness_in_godot,
    "godot-start": targets.first_spawn,
    "memory": targets.memory_use,
}
_SCALING = {
    "core": ("The core: a tick", scaling.in_core),
    "godot": ("Headless Godot: a whole frame", scaling.in_godot),
}
_TIMED = ("core", "godot", "costs", "meshes")
PARTS = [*_TARGETS, *games.PARTS, *living_scenes.PARTS, "in-turns", "trials"]


def main(arguments: list[str] | None = None) -> None:
    """Run the parts that were asked for."""
    options = _parser().parse_args(arguments)
    with_rvo2 = bool({"core", "threads", "in-turns", "trials"} & set(options.parts))
    peers = [peer for peer in options.peers if with_rvo2 or peer != "rvo2"]
    cache = ResultCache(options.workloads, sorted(set(options.sizes)), peers, options.threads)
    began, stolen = time.perf_counter(), _stolen_seconds()
    with_godot = any("godot" in part or part == "meshes" for part in options.parts)
    print(_conditions(cache, options.rounds, with_godot=with_godot), flush=True)
    _measure(cache, options.parts, options.rounds)
    panels = {}
    for part, (title, series) in _SCALING.items():
        if part in options.parts and (lines := list(series(cache))):
            scaling.print_table(f"{title}, in ms", cache, lines)
            panels[title] = lines
    chosen = (figures(cache) for part, figures in _TARGETS.items() if part in options.parts)
    targets.print_table("Targets", cache, itertools.chain.from_iterable(chosen))
    games.Games(cache, options.rounds, options.map).print_table(options.parts)
    living_scenes.print_table(games.Games(cache, options.rounds, None), options.parts)
    if "meshes" in options.parts:
        meshes.print_table(cache, options.rounds)
    if "in-turns" in options.parts:
        usual = cache.usual == SIZES[-2]
        in_turns.print_table(cache.usual, options.rounds, "rvo2" in cache.peers, usual)
    if "trials" in options.parts:
        from benchmarks import trials

        trials.print_table("rvo2" in cache.peers)
    if panels:
        scaling.plot(panels, cache, options.plot)
        print(f"\n![Milliseconds against crowd size]({options.plot.as_posix()})")
    took = time.perf_counter() - began
    share = (_stolen_seconds() - stolen) / took / (os.cpu_count() or 1)
    print(f"\nThe run took {took:.0f} s, and a host took {share:.1%} of the processors' time.")


def _measure(cache: ResultCache, parts: list[str], rounds: int) -> None:
    """Take the timings that the tables will show."""
    for part in parts:
        for line in _SCALING[part][1](cache) if part in _SCALING else ():
            for size in line.sizes:
                line.measure(size)
        if part in _TIMED:
            list(_TARGETS[part](cache))
    for _ in range(rounds - 1):
        cache.repeat()


def _stolen_seconds() -> float:
    """Return for how long a virtual machine has waited for its processors, where that is known."""
    return float(getattr(psutil.cpu_times(), "steal", 0))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    for option, choices in {"parts": PARTS, "workloads": list(WORKLOADS), "peers": PEERS}.items():
        parser.add_argument(
            f"--{option}",
            nargs="*",
            choices=choices,
            default=choices,
            metavar="NAME",
            help=f"any of {', '.join(choices)}; by default all",
        )
    parser.add_argument(
        "--sizes",
        nargs="+",
        type=_size,
        default=SIZES,
        metavar="N",
        help="numbers of agents; the targets use the largest two (default: %(default)s)",
    )
    parser.add_argument(
        "--threads", type=int, default=0, metavar="N", help="outside Godot; by default one a core"
    )
    parser.add_argument("--rounds", type=int, default=6, metavar="N", help="default: %(default)s")
    parser.add_argument("--map", type=Path, metavar="FILE", help="a Moving AI map for big-map")
    parser.add_argument(
        "--plot",
        type=Path,
        default=Path("build/scaling.png"),
        metavar="FILE",
        help="where the plot goes (default: %(default)s)",
    )
    return parser


def _size(text: str) -> int:
    if int(text) < 10:
        raise argparse.ArgumentTypeError("a crowd has at least 10 agents")
    return int(text)


def _conditions(cache: ResultCache, rounds: int, *, with_godot: bool) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else []
    versions = [
        f"CPython {platform.python_version()}",
        f"NumPy {importlib.metadata.version('numpy')}",
        *([f"pyrvo {importlib.metadata.version('pyrvo')}"] if "rvo2" in cache.peers else []),
        *([f"Godot {engine.version(frames.godot())} (editor build)"] if with_godot else []),
    ]
    return (
        f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}; {', '.join(versions)}; threads: {cache.threads or 'one a core'}.\n"
        f"A time is the mean of {timing.TICKS} ticks after {timing.WARM_UP}, or of as many as fit "
        f"into {timing.SECONDS_FOR_TICKS} s, in the best of {rounds} rounds over everything."
    )


if __name__ == "__main__":
    main()
