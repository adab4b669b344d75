"""Play random levels with gaps and ledges in Godot, with the agent under a CharacterBody.

Each level is played at 30, 60 and 120 ticks a second. It prints how many hold.
"""

import argparse
import json
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np

from tests.core.leaps import platforms
from tests.core.leaps.runs import FAMILIES, RESTS, SECONDS, Run, draw, faults_of, make
from tests.core.levels.__main__ import parse, positive
from tests.harness import template
from tests.harness.project import Project
from tools.godot import find

RATES = (30, 60, 120)
NEEDED = 0.97  # the share of all runs that must hold


def describe(level):
    facts = asdict(level) | {"limits": level.limits._asdict(), "seconds": SECONDS, "rests": RESTS}
    return facts | {"outlines": platforms.OUTLINES, "tile": platforms.TILE}


def play(project, chosen, rates=RATES, plots=None):
    """Return the faults of each run, by its family, seed and rate. Draw those that fail."""
    levels, faults = {key: make(*key) for key in chosen}, {}
    files = [project.path / f"{name}-{seed}.json" for name, seed in levels]
    for level, file in zip(levels.values(), files, strict=True):
        file.write_text(json.dumps(describe(level), default=lambda each: each.tolist()))
    for rate in rates:
        script = "res://levels/play_leaps.gd"
        project.run_script(script, rate, *files, fps=rate, timeout=60 + 30 * len(files))
        for (key, level), file in zip(levels.items(), files, strict=True):
            played = json.loads(file.with_suffix(".out").read_text())
            run = Run(np.array(played["feet"]), rate, played["events"], played["leaps"])
            found = faults[*key, rate] = faults_of(level, run) + ["bumped"] * played["bumped"]
            if found and plots:
                draw(level, run, plots / f"{'-'.join(map(str, (*key, rate, *found)))}.png")
    return faults


def report(project, options):
    if options.plots:
        options.plots.mkdir(parents=True, exist_ok=True)
    held = played = 0
    for name in options.families:
        chosen = [(name, seed) for seed in range(options.first, options.first + options.count)]
        runs = play(project, chosen, options.rates, options.plots)
        failed = [f"{key[1]} at {key[2]}: {' '.join(each)}" for key, each in runs.items() if each]
        held, played = held + len(runs) - len(failed), played + len(runs)
        print(
            f"{name:<10}{len(runs) - len(failed):>4} of {len(runs)}  {'; '.join(failed)}",
            flush=True,
        )
    print(f"{'all':<10}{held:>4} of {played} ({held / played:.1%})")
    return int(held < NEEDED * played)


def main():
    parser = argparse.ArgumentParser("python -m tests.godot.leap_levels", description=__doc__)
    add = parser.add_argument
    add("families", nargs="*", metavar="FAMILY", help=f"any of {', '.join(FAMILIES)}")
    add("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    add("--count", type=positive, default=20, metavar="N", help="levels a family (default: 20)")
    add("--rates", type=positive, nargs="+", default=RATES, help="ticks a second")
    add("--plots", type=Path, metavar="FOLDER", help="draw each run that fails")
    options = parse(parser, None, FAMILIES)
    if not (godot := find()):
        sys.exit("Godot 4 was not found; set GODOT to its path")
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder, "project"), godot, Path(folder))
        template.clone(template.prepare(godot), project.path)
        project.copy(Path(__file__).with_name("project"))
        return report(project, options)


if __name__ == "__main__":
    sys.exit(main())
