"""Play random levels on default settings, and print how many of each family hold."""

import argparse
import sys
from collections import Counter
from pathlib import Path
from statistics import geometric_mean, median

from .families import FAMILIES
from .runs import play_all


def positive(text):
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def make_parser(package, description, families, need):
    parser = argparse.ArgumentParser(f"python -m tests.core.{package}", description=description)
    add = parser.add_argument
    add("families", nargs="*", metavar="FAMILY", help=f"any of {', '.join(families)}")
    add("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    add("--count", type=positive, default=40, metavar="N", help="levels a family (default: 40)")
    add("--plots", type=Path, metavar="FOLDER", help="draw each level that fails")
    add("--jobs", type=positive, metavar="N", help="processes (default: one for each core)")
    add(
        "--need",
        type=float,
        default=need,
        metavar="SHARE",
        help=f"exit with 1 if less of a family holds (default: {need})",
    )
    return parser


def parse(parser, arguments, families):
    options = parser.parse_args(arguments)
    if unknown := set(options.families) - set(families):
        parser.error(f"there is no family {unknown.pop()}")
    if options.first < 0:
        parser.error("a seed cannot be negative")
    options.families = options.families or list(families)
    return options


def report(options, play):
    """Print what `play(family, seeds)` finds. Returns the exit status."""
    if options.plots:
        options.plots.mkdir(parents=True, exist_ok=True)
    seeds, held = range(options.first, options.first + options.count), {}
    for name in options.families:
        results = play(name, seeds)
        failed = [str(seed) for seed, faults in zip(seeds, results, strict=True) if faults]
        counts = Counter(fault for faults in results for fault in faults)
        listed = ", ".join(f"{fault} {count}" for fault, count in counts.most_common())
        held[name] = len(seeds) - len(failed)
        details = f"; {listed}; seeds {' '.join(failed)}" if failed else ""
        print(f"{name}: {held[name]} of {len(seeds)}{details}", flush=True)
    short = [name for name, count in held.items() if count / len(seeds) < options.need]
    total = f"{sum(held.values())} of {len(seeds) * len(held)} levels hold"
    print(f"{total}; under {options.need:.0%}: {', '.join(short) or 'none'}")
    return int(bool(short))


def report_times(options, play):
    """Like `report`, where each result is the faults and the time taken over a lower bound."""
    times = {}

    def faults_of(name, seeds):
        faults, ratios = zip(*play(name, seeds), strict=True)
        if ratios := [ratio for ratio in ratios if ratio is not None]:
            times[name] = f"{name} {median(ratios):.2f} ({geometric_mean(ratios):.2f})"
        return faults

    status = report(options, faults_of)
    print("time over the lower bound, median (geometric mean):", ", ".join(times.values()))
    return status


def main(arguments=None):
    parser = make_parser("levels", __doc__, FAMILIES, 0.97)
    parser.add_argument("--mesh", action="store_true", help="give the walls as a navigation mesh")
    parser.add_argument(
        "--body", choices=("car", "tank"), help="make all agents that kind of vehicle"
    )
    parser.add_argument(
        "--interval", type=float, metavar="SECONDS", help="give all agents that update rate"
    )
    options = parse(parser, arguments, FAMILIES)
    more = options.plots, options.jobs, options.mesh, options.body, options.interval
    return report_times(options, lambda name, seeds: play_all(name, seeds, *more))


if __name__ == "__main__":
    sys.exit(main())
