"""Plays a family of random levels in a Godot project that has tests/godot/project in it."""

from contextlib import contextmanager, nullcontext

from tests.core.levels.families import FAMILIES as FLAT
from tests.godot.levels import flat, gates, indoors

# The same 3D levels, for agents under CharacterBody3Ds, for bare agent nodes, and for crowds.
SPATIAL = ("bodies", "nodes", "crowds")
# Houses in hills, under CharacterBody3Ds on Jolt: groups that go both ways, and one at a time.
HOUSES = ("houses", "lone_houses")
FAMILIES = (*SPATIAL, *HOUSES, *FLAT, *gates.FAMILIES, *indoors.FAMILIES)


@contextmanager
def on_jolt(project):
    project.write("override.cfg", '[physics]\n3d/physics_engine="Jolt Physics"\n')
    try:
        yield
    finally:
        (project.path / "override.cfg").unlink()


def play(project, name, seeds):
    """Return the names of the faults for each seed."""
    if name in FLAT:
        return flat.play(project, [(name, seed) for seed in seeds])
    if name in gates.FAMILIES:
        return gates.play(project, [(name, seed) for seed in seeds])
    if name in indoors.FAMILIES:
        return indoors.play(project, [(name, seed) for seed in seeds])
    script = f"res://levels/play_{'houses' if name in HOUSES else 'storeys'}.gd"
    with on_jolt(project) if name in HOUSES else nullcontext():
        results = project.run_script(script, name, *seeds, timeout=120 * len(seeds)).results
    assert len(results) == len(seeds)
    return [sorted(faults) for faults in results]
