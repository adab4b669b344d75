"""Play random crowds on default settings, and print how many hold and how long they take."""

import sys

from tests.core.levels.__main__ import make_parser, parse, report_times

from .runs import FAMILIES, play_all


def main(arguments=None):
    parser = make_parser("crowds", __doc__, FAMILIES, 0.97)
    parser.add_argument("--mesh", action="store_true", help="give the walls as a navigation mesh")
    options = parse(parser, arguments, FAMILIES)
    more = options.plots, options.jobs, options.mesh
    return report_times(options, lambda name, seeds: play_all(name, seeds, *more))


if __name__ == "__main__":
    sys.exit(main())
