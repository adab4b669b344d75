"""Plays a family of random levels in a Godot project that has tests/godot/project in it."""

from tests.core.levels.families import FAMILIES as FLAT
from tests.godot.levels import flat

# The same 3D levels, for agents under CharacterBody3Ds, for bare agent nodes, and for crowds.
SPATIAL = ("bodies", "nodes", "crowds")
FAMILIES = (*SPATIAL, *FLAT)


def play(project, name, seeds):
    """Return the names of the faults for each seed."""
    if name not in SPATIAL:
        return flat.play(project, [(name, seed) for seed in seeds])
    script = "res://levels/play_storeys.gd"
    results = project.run_script(script, name, *seeds, timeout=120 * len(seeds)).results
    assert len(results) == len(seeds)
    return [sorted(faults) for faults in results]
