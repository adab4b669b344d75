"""Play random indoor levels on default settings, and print how many of each family hold."""

import sys

import numpy as np

from tests.core.levels.__main__ import make_parser, parse, report

from .families import FAMILIES
from .runs import play_all


def main(arguments=None):
    options = parse(make_parser("indoors", __doc__, FAMILIES, 0.97), arguments, FAMILIES)
    lengths = {}

    def play(name, seeds):
        faults, ratios = zip(*play_all(name, seeds, options.plots, options.jobs), strict=True)
        if ratios := [ratio for ratio in ratios if ratio is not None]:
            lengths[name] = f"{name} {np.median(ratios):.3f} ({max(ratios):.3f})"
        return faults

    status = report(options, play)
    print("route over the grid's shortest, median (worst):", ", ".join(lengths.values()))
    return status


if __name__ == "__main__":
    sys.exit(main())
