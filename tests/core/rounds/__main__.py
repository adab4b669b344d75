"""Play random patrols, escapes and roams on default settings, and print how many hold."""

import sys

from tests.core.levels.__main__ import make_parser, parse, report

from .runs import FAMILIES, play_all


def main(arguments=None):
    parser = make_parser("rounds", __doc__, FAMILIES, 0.97)
    parser.add_argument("--mesh", action="store_true", help="give the walls as a navigation mesh")
    options = parse(parser, arguments, FAMILIES)
    more = options.plots, options.jobs, options.mesh
    return report(options, lambda name, seeds: play_all(name, seeds, *more))


if __name__ == "__main__":
    sys.exit(main())
