"""Play random levels of flyers on default settings, and print how many of each family hold."""

import sys

from tests.core.levels.__main__ import make_parser, parse, report

from .families import FAMILIES
from .runs import play_all


def main(arguments=None):
    options = parse(make_parser("skies", __doc__, FAMILIES, 0.95), arguments, FAMILIES)
    return report(options, lambda name, seeds: play_all(name, seeds, options.plots, options.jobs))


if __name__ == "__main__":
    sys.exit(main())
