"""Run trials and print one line of figures for each. Seed 0 is the plain trial."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from steering.scene import Scene

from .figures import judge
from .layouts import TRIALS, make


def seeds(text):
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.core.trials", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(TRIALS)}")
    parser.add_argument("--seeds", type=seeds, default=[0], metavar="N[-M]")
    parser.add_argument("--misses", action="store_true", help="print only the runs that miss")
    parser.add_argument("--plot", type=Path, metavar="FOLDER", help="draw each printed run")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="write each printed scene")
    args = parser.parse_args()
    if unknown := set(args.names) - set(TRIALS):
        parser.error(f"there is no trial {unknown.pop()}")
    for folder in filter(None, (args.plot, args.save)):
        folder.mkdir(parents=True, exist_ok=True)
    runs, misses = [(name, seed) for name in args.names or TRIALS for seed in args.seeds], Counter()
    for name, seed in runs:
        data, limits, variation = make(name, seed)
        scene = Scene(data)
        run = scene.run()
        line, missed = judge(data, run.positions, limits)
        misses[name] += bool(missed)
        if missed or not args.misses:
            print(f"{'MISS' if missed else 'ok  '} {name} {seed} [{variation}]: {line}", flush=True)
            if args.plot:
                run.plot(args.plot / f"{name}_{seed}.png")
            if args.save:
                scene.save(args.save / f"{name}_{seed}.toml")
    listed = ", ".join(f"{name} {count}" for name, count in misses.items() if count)
    print(f"{len(runs) - misses.total()} of {len(runs)} hold; missed: {listed or 'none'}")
    return bool(listed)


if __name__ == "__main__":
    sys.exit(main())
