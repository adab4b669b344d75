"""Play random levels with doors and lifts on default settings, and print how many hold."""

import sys

from tests.core.levels.__main__ import make_parser, parse, report

from .families import FAMILIES
from .runs import play_all


def main(arguments=None):
    parser = make_parser("gates", __doc__, FAMILIES, 0.97)
    parser.add_argument("--mesh", action="store_true", help="give the walls as a navigation mesh")
    parser.add_argument(
        "--interval", type=float, metavar="SECONDS", help="give all agents that update rate"
    )
    options = parse(parser, arguments, FAMILIES)
    more = options.jobs, options.mesh, options.interval
    return report(options, lambda name, seeds: play_all(name, seeds, *more))


if __name__ == "__main__":
    sys.exit(main())
