"""Play random levels as a game would: each agent under a CharacterBody2D, among StaticBody2D walls.

It prints how many hold, and how often a sprite would flicker, with and without the bodies.
"""

import argparse
import json
import sys
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from tests.core.levels.__main__ import parse, positive
from tests.core.levels.families import make
from tests.core.levels.judge import judge
from tests.core.levels.plot import draw
from tests.core.levels.simulation import Recording
from tests.godot.flickers import TICK_RATE, Flickers, count_flickers
from tests.godot.levels import flat
from tests.harness import template
from tests.harness.project import Project
from tools.godot import find

FAMILIES = ("one_way", "two_way", "errands", "maze", "bystanders")
NEEDED = 0.99  # the share of all levels that must hold
MOST_FLICKERS = 7  # of each kind, in a minute that one agent walks
REST_SECONDS = 2  # a level ends early once everyone has arrived and stood still for this long
FENCE = 0.2  # the walls round a level reach this share beyond its bounds
COLUMNS = 6  # the floats that play_bodies.gd writes for an agent on each tick
HEADINGS = ("", "levels that hold", "walk or idle flickers", "direction flickers", "faults")


@dataclass
class Score:
    """The outcome of some levels. `failed` has the faults, by family and seed."""

    played: int = 0
    failed: dict[tuple[str, int], list[str]] = field(default_factory=dict)
    flickers: Flickers = field(default_factory=Flickers)

    def __add__(self, other):
        failed = self.failed | other.failed
        return Score(self.played + other.played, failed, self.flickers + other.flickers)

    @property
    def held(self):
        return self.played - len(self.failed)

    @property
    def shortfalls(self):
        """A sentence for each bound that is missed."""
        missed = [
            f"{rate:.1f} {kind} flickers a minute are more than {MOST_FLICKERS}"
            for kind, rate in zip(("walk or idle", "direction"), self.flickers.rates, strict=True)
            if rate > MOST_FLICKERS
        ]
        if self.held / self.played < NEEDED:
            missed.append(f"{self.held} of {self.played} levels are under {NEEDED:.0%}")
        return missed


def play(project, chosen, bodies=True, plots=None):
    """Return the Score for these families' names and seeds. Draw those that fail into `plots`."""
    levels = [replace(make(name, seed), dt=1 / TICK_RATE) for name, seed in chosen]
    files = [project.path / f"{name}-{seed}.json" for name, seed in chosen]
    for level, file in zip(levels, files, strict=True):
        file.write_text(json.dumps(describe(level, bodies), default=np.ndarray.tolist))
    script = "res://levels/play_bodies.gd"
    project.run_script(script, *files, fps=TICK_RATE, timeout=120 * len(files))
    total = Score()
    for (name, seed), level, file in zip(chosen, levels, files, strict=True):
        output = file.with_suffix(".json.bin")
        record = np.fromfile(output, np.float32).reshape(-1, len(level.radii), COLUMNS)
        output.unlink()
        x, y, speeds, angles, arrived, gave_up = np.moveaxis(record.astype(float), 2, 0)
        recording = Recording(np.dstack([x, y]) * level.radius / flat.RADIUS, arrived > 0)
        # Every level can be solved.
        faults = judge(level, recording) + ["false_unreachable"] * bool(gave_up.any())
        if faults and plots:
            words = [name, str(seed), "bodies" if bodies else "bare", *faults]
            draw(level, recording, plots / f"{'-'.join(words)}.png")
        total += Score(1, {(name, seed): faults} if faults else {}, count_flickers(speeds, angles))
    return total


def describe(level, bodies):
    description = flat.describe(level)
    inner = description["bounds"]
    outer = inner + FENCE * (inner - inner.mean(axis=0))
    fence = [np.vstack([inner[[i, i - 1]], outer[[i - 1, i]]]) for i in range(len(inner))]
    walls = description["walls"] + fence
    return description | {"walls": walls, "bodies": bodies, "rest": REST_SECONDS}


def print_row(label, held, walk, direction, faults):
    print(f"{label:<16}{held:>20}{walk:>23}{direction:>20}  {faults}".rstrip(), flush=True)


def print_score(label, score, with_faults):
    held = f"{score.held} of {score.played} ({score.held / score.played:.1%})"
    faults = [f"{seed} {' '.join(names)}" for (_, seed), names in score.failed.items()]
    rates = [f"{rate:.1f}" for rate in score.flickers.rates]
    print_row(label, held, *rates, "; ".join(faults) if with_faults else "")


def report(project, options):
    """Print the table, with a row for each family above each total. Returns the exit status."""
    if options.plots:
        options.plots.mkdir(parents=True, exist_ok=True)
    seeds, shortfalls = range(options.first, options.first + options.count), []
    print_row(*HEADINGS)
    for bodies in [options.only == "bodies"] if options.only else [False, True]:
        label, total = "CharacterBody2D" if bodies else "no bodies", Score()
        for name in options.families:
            score = play(project, [(name, seed) for seed in seeds], bodies, options.plots)
            print_score(f"  {name}", score, with_faults=True)
            total += score
        print_score(label, total, with_faults=False)
        shortfalls += [f"{label}: {sentence}" for sentence in total.shortfalls]
    print("Flickers are for a minute that one agent walks.", *shortfalls, sep="\n")
    return int(bool(shortfalls))


def read_options(arguments=None):
    parser = argparse.ArgumentParser("python -m tests.godot.body_levels", description=__doc__)
    add = parser.add_argument
    add("families", nargs="*", metavar="FAMILY", help=f"any of {', '.join(FAMILIES)}")
    add("--first", type=int, default=0, metavar="SEED", help="the first seed (default: 0)")
    add("--count", type=positive, default=20, metavar="N", help="levels a family (default: 20)")
    add("--only", choices=("bodies", "bare"), help="play only with bodies, or only without")
    add("--plots", type=Path, metavar="FOLDER", help="draw each level that fails")
    options = parse(parser, arguments, FAMILIES)
    options.families = list(dict.fromkeys(options.families))
    return options


def main():
    options = read_options()
    if not (godot := find()):
        sys.exit("Godot 4 was not found; set GODOT to its path")
    with tempfile.TemporaryDirectory() as folder:
        project = Project(Path(folder, "project"), godot, Path(folder))
        template.clone(template.prepare(godot), project.path)
        project.copy(Path(__file__).with_name("project"))
        return report(project, options)


if __name__ == "__main__":
    sys.exit(main())
