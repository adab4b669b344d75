"""Gates in scene files and snapshots."""

from pathlib import Path

import numpy as np
import pytest

from steering import SteeringError
from steering._storage import archive
from steering.scene import Scene
from tests.core.helpers import spots_of, tally

FILE = Path(__file__).parent / "fixtures" / "gates.toml"
DT = 1 / 30


def test_a_scene_works_its_door_and_its_lift(tmp_path):
    Scene.load(FILE).save(tmp_path / "gates.xml")
    scene = Scene.load(tmp_path / "gates.xml")
    assert scene == Scene.load(FILE)
    world, groups = scene.build()
    counts, states = tally(world), []
    for _ in range(round(45 / DT)):
        world.step(DT)
        states.append(world.gate(1).is_open)
    assert np.count_nonzero(np.diff(states)) >= 2
    assert (counts["stuck"], counts["unreachable"]) == (0, 0)
    assert groups["guests"].arrived.all()
    assert (groups["guests"].elevation == 4).all()


def test_a_replay_is_exact_from_any_moment_and_questions_change_nothing():
    (world, groups), (twin, own) = Scene.load(FILE).build(), Scene.load(FILE).build()
    for _ in range(60):
        twin.restore(world.snapshot())
        for _ in range(17):
            own["guests"].routes()
            own["guests"].explain()
            twin.find_route((2, 3), (32, 5, 4))
            world.step(DT)
            twin.step(DT)
            assert twin.events.gates.tolist() == world.events.gates.tolist()
        (facts, arrays), theirs = (archive.unpack(each.snapshot()) for each in (world, twin))
        assert facts == theirs[0]
        assert all(np.array_equal(array, theirs[1][name]) for name, array in arrays.items())
    assert spots_of(groups["guests"])[:, 2].max() == 4


@pytest.mark.parametrize(
    ("gate", "text"),
    [
        ({"obstacle": "dor"}, r'gates\[0\].obstacle: unknown obstacle "dor"; did you mean "door"'),
        ({}, "obstacle"),
        ({"obstacle": "door", "platform": [1, 2]}, "only to a gate with link"),
        ({"link": "lift", "platform": [1, 2], "speed": 2}, "only to a gate with stops"),
        ({"link": "lift", "platform": [1, 2], "capacity": 0}, "capacity"),
        ({"link": "lift", "stops": [[1, 2]], "speed": 2}, "two points"),
    ],
)
def test_a_bad_gate_is_refused(gate, text):
    with pytest.raises(SteeringError, match=text):
        Scene(Scene.load(FILE).to_dict() | {"gates": [gate]}).build()
