"""Flyers get the forces that Yuka gives, where both define a behaviour in the same way.

Yuka's force is the desired velocity less the velocity. Ours is that with a `response` of 1.
"""

import numpy as np
import pytest

from benchmarks.peers import yuka
from steering import World
from steering import behaviors as b
from tests.core.helpers import size

CASES = 60
FAST = 0.3  # the time in which our interpose arrives
# Each makes our behaviour from the other agents and a random number, which Yuka gets as well.
AIMED = {
    "seek": lambda others, number: b.Seek(target=others[0]),
    "flee": lambda others, number: b.Flee(target=others[0], panic_distance=number),
    "arrive": lambda others, number: b.Arrive(target=others[0], deceleration="custom", time=number),
    "pursue": lambda others, number: b.Pursue(target=others[0]),
    "evade": lambda others, number: b.Evade(target=others[0]),
    "interpose": lambda others, number: b.Interpose(target=others[0], other=others[1]),
}
# Yuka scales these in other ways, so only their directions are compared. Our separation fades
# toward the end of its range, so that is set far out.
SOCIAL = {"separation": b.Separation, "alignment": b.Alignment, "cohesion": b.Cohesion}


@pytest.fixture(autouse=True)
def installed(require):
    require(not yuka.obstacle(), "Yuka, which needs node and npm,")


def make_case(name, random):
    speed, headings = random.uniform(3, 9), random.normal(size=(6, 3))
    velocities = speed * headings / size(headings)[:, None]
    positions = random.uniform(-8, 8, (6, 3)) + (31, -17, 40)
    if name in AIMED:
        velocities *= random.uniform(0.1, 1, (6, 1))
    if name in ("arrive", "cohesion"):
        # Our arrive keeps pace with a moving target. Cohesion's directions agree at rest.
        velocities[1 if name == "arrive" else 0] = 0
    if name == "pursue" and random.random() < 0.3:
        positions[1], velocities[1] = positions[0] + 3 * velocities[0] + 0.2, -velocities[0]
    number = {"flee": random.uniform(5, 15), "interpose": FAST}.get(name, random.uniform(1, 4))
    agents = np.stack([positions, velocities], axis=1).tolist()
    return {"behavior": name, "agents": agents, "max_speed": speed, "number": number}


def our_force(case):
    world, name = World(threads=1), case["behavior"]
    positions, velocities = np.swapaxes(case["agents"], 0, 1)
    limits = {"max_speed": case["max_speed"], "max_force": 1e5, "radius": 0.01, "response": 1}
    agents = world.spawn(
        positions, velocity=velocities, solid=False, behaviors=[b.Flight()], **limits
    )
    own = AIMED[name](agents[1:], case["number"]) if name in AIMED else SOCIAL[name](radius=3000)
    agents[0].set_behaviors([own, b.Flight()])
    world.step(1e-6)
    return agents[0].explain()[0][0]["force"]


@pytest.mark.parametrize("name", [*AIMED, *SOCIAL])
def test_forces_agree(name):
    random = np.random.default_rng(list(name.encode()))
    cases = [make_case(name, random) for _ in range(CASES)]
    ours, theirs = np.array(list(map(our_force, cases))), yuka.forces(cases)
    assert np.count_nonzero(theirs[:, 2]) > CASES / 4
    if name in SOCIAL:
        ours, theirs = (each / size(each)[:, None] for each in (ours, theirs))
    np.testing.assert_allclose(ours, theirs, atol=1e-4)
