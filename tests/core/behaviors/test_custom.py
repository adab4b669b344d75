"""A user's own behaviour."""

import numpy as np
import pytest

from steering import SteeringError, World
from steering import behaviors as b
from steering.behaviors import _base
from steering.settings import Choice, Number, Points, Target
from tests.core.helpers import DT, HOME, play


@pytest.fixture
def Orbit(monkeypatch):
    """A user's class that is older than the built-in of the same name."""
    monkeypatch.setattr(_base, "_classes", dict(_base._classes))
    monkeypatch.setattr(_base, "_stored", dict(_base._stored))

    class Orbit(b.CustomBehavior):
        center = Target()
        hand = Choice(("right", "left"))
        strength = Number(1, high=5)

        def steer(self, agents, dt):
            sign = np.where(self.hand == "right", 1, -1) * self.strength
            return (agents.position - self.center)[:, ::-1] * (-1, 1) * sign[:, None]

    return Orbit


def test_a_snapshot_tells_own_behaviours_from_later_built_ins(world, Orbit):
    for index, behavior in enumerate([Orbit(), b.Orbit()]):
        world.spawn(HOME + (2, 3 * index), target=HOME, behaviors=[behavior])
    other = World()
    other.restore(world.snapshot())
    assert (play(other, other.agents(), 1) == play(world, world.agents(), 1)).all()


def test_only_the_first_release_reserves_names():
    built_in = [cls for cls in b.registry().values() if _base._is_built_in(cls)]
    assert sum(not cls._yields_name for cls in built_in) == 26


def test_own_behaviour_gets_each_agents_settings_and_is_weighed(world, Orbit):
    agents = world.spawn(
        HOME + [[2, 0], [0, 3]],
        target=HOME,
        behaviors=[Orbit(hand=["right", "left"], strength=[1, 2], weight=0.5)],
    )
    world.step(DT)
    np.testing.assert_allclose(agents.forces()[:, 0], [[0, 1], [3, 0]])
    assert b.registry()["orbit"] is Orbit
    with pytest.raises(SteeringError, match="strength: must be at most 5"):
        Orbit(strength=6)


@pytest.mark.parametrize(
    ("steer", "message"),
    [
        (lambda self, agents, dt: [[np.nan, 0]], "Faulty.steer: must be finite"),
        (lambda self, agents, dt: np.zeros((3, 2)), "has 3 values for 1 agents"),
        (lambda self, agents, dt: agents.remove(), "a tick is under way"),
    ],
)
def test_faulty_own_behaviour_stops_the_tick_before_anyone_moves(world, steer, message):
    agent = world.spawn(
        HOME, velocity=(1, 0), behaviors=[type("Faulty", (b.CustomBehavior,), {"steer": steer})()]
    )
    with pytest.raises(SteeringError, match=message):
        world.step(DT)
    np.testing.assert_array_equal(agent.position, [HOME])
    agent.set_behaviors([])
    assert play(world, agent, 1)[-1, 0, 0] == pytest.approx(32)


@pytest.mark.parametrize(
    ("name", "members", "message"),
    [
        ("Seek", {}, "built-in"),
        ("Odd", {"spots": Points()}, "must be one of"),
        ("Odd", {"output": Number()}, "reserved"),
    ],
)
def test_own_behaviour_that_cannot_work_is_refused(name, members, message):
    with pytest.raises(SteeringError, match=message):
        type(name, (b.CustomBehavior,), members)
