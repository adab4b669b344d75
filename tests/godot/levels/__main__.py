"""Play random levels in Godot on default settings, and print how many of each family hold."""

import argparse
import sys
import tempfile
from pathlib import Path

from tests.core.levels.__main__ import positive
from tests.godot.levels.runs import FAMILIES, SPATIAL, play
from tests.harness import template
from tests.harness.project import Project
from tools.godot import find

NEEDED = 0.97


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.godot.levels", description=__doc__)
    add = parser.add_argument
    add(
        "families",
        nargs="*",
        metavar="FAMILY",
        help=f"{', '.join(FAMILIES)} (default: {', '.join(SPATIAL)})",
    )
    add("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    add("--count", type=positive, default=40, metavar="N", help="levels a family (default: 40)")
    options = parser.parse_args()
    if unknown := set(options.families) - set(FAMILIES):
        parser.error(f"there is no family {unknown.pop()}")
    if options.first < 0:
        parser.error("a seed cannot be negative")
    if not (godot := find()):
        parser.error("Godot 4 was not found; set GODOT to its path")
    seeds, status = range(options.first, options.first + options.count), 0
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder, "project"), godot, Path(folder))
        template.clone(template.prepare(godot), project.path)
        project.copy(Path(__file__).parents[1] / "project")
        for name in options.families or SPATIAL:
            results = zip(seeds, play(project, name, seeds), strict=True)
            failed = [f"; {seed} {' '.join(faults)}" for seed, faults in results if faults]
            print(
                f"{name}: {len(seeds) - len(failed)} of {len(seeds)}{''.join(failed)}", flush=True
            )
            status |= 1 - len(failed) / len(seeds) < NEEDED
    return status


if __name__ == "__main__":
    sys.exit(main())
