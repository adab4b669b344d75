"""The core's random levels with doors and lifts, played under CharacterBodies."""

import json

from tests.core.gates import families
from tests.core.gates.judge import judge

PIXELS, METRES = [(16, 200, 800), (16, 100, 400)], [(0.5, 5, 20), (0.4, 2.5, 12)]
# In 2D, a link needs regions. Doors are on those for odd seeds.
FAMILIES = {
    f"{name}_{space}": (name, space == "3d")
    for name in families.FAMILIES
    for space in ("2d", "3d")
    if (name, space) != ("lifts", "2d")
}


def level_of(family, seed):
    name, spatial = FAMILIES[family]
    level = families.level_of(name, seed // 2 + seed % 2 * 2**20, METRES if spatial else PIXELS)
    on_regions = not spatial and bool(level["lifts"] or seed % 2)
    return level | {"spatial": spatial, "on_regions": on_regions}


def play(project, chosen):
    """Return the faults for each family's name and seed, by the judge of the core's levels."""
    levels = [level_of(family, seed) for family, seed in chosen]
    files = [project.path / f"{family}-{seed}.json" for family, seed in chosen]
    for level, file in zip(levels, files, strict=True):
        file.write_text(json.dumps(level, default=lambda number: number.item()))
    project.run_script("res://levels/play_gates.gd", *files, timeout=120 * len(chosen))
    recordings = [json.loads(file.with_suffix(".json.out").read_text()) for file in files]
    return list(map(judge, levels, recordings))
