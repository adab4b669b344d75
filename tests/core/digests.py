"""Print a digest of the motion in each trial and reference scene.

A change that should move nobody must leave them all as they were. They depend on the machine's
maths library, so record them before the change, on the same machine.
"""

import argparse
import hashlib
import sys
from pathlib import Path

from steering.scene import Scene
from tests.core.busy_world import busy_mesh_world, busy_sky, busy_world
from tests.core.helpers import play
from tests.core.trials.layouts import TRIALS, make

ROOT = Path(__file__).parents[2]


def of_scene(scene):
    run = scene.run()
    return run.positions.tobytes() + run.world.agents().facing.tobytes() + repr(run.events).encode()


def of_world(world):
    agents = world.agents()
    track = play(world, agents, 6, 0.05)
    ends = agents.arrived.tobytes() + agents.elevation.tobytes()
    return track.tobytes() + ends + repr(agents[:200].explain()).encode()


def runs():
    for name in TRIALS:
        for seed in range(3):
            yield f"trial {name} {seed}", of_scene(Scene(make(name, seed)[0]))
    for file in sorted(ROOT.glob("docs/behaviors/*.toml")):
        yield f"reference {file.stem}", of_scene(Scene.load(file))
    yield "scene format_1", of_scene(Scene.load(ROOT / "tests/core/scene/fixtures/format_1.toml"))
    for each in (5, 400):
        yield f"busy world {each}", of_world(busy_world(each))
        yield f"busy mesh world {each}", of_world(busy_mesh_world(each))
        yield f"busy sky {each}", of_world(busy_sky(each))


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.core.digests", description=__doc__)
    parser.add_argument("--against", type=Path, metavar="FILE", help="an earlier output to compare")
    args = parser.parse_args()
    lines = [f"{hashlib.sha256(data).hexdigest()[:16]} {name}" for name, data in runs()]
    if not args.against:
        print(*lines, sep="\n")
        return False
    earlier = args.against.read_text().splitlines()
    changed = [line.partition(" ")[2] for line in lines if line not in earlier]
    print(f"{len(lines) - len(changed)} of {len(lines)} are the same", *changed, sep="\n")
    return bool(changed)


if __name__ == "__main__":
    sys.exit(main())
