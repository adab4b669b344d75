"""A subclass of a built-in behaviour steers as that does."""

import numpy as np
import pytest

from steering import SteeringError, World
from steering.behaviors import Arrive, Formation, _base, registry
from steering.settings import Choice, Number
from tests.core import busy_world as busy
from tests.core.helpers import HOME, play, size

BUILT_IN = [cls for cls in registry().values() if cls.__module__.startswith("steering.")]


@pytest.fixture(autouse=True)
def own_registry(monkeypatch):
    monkeypatch.setattr(_base, "_classes", dict(_base._classes))


def track_of_busy_world():
    world = busy.busy_world(4)
    play(world, world.agents(), 0.5, 0.05)
    restored = World()
    restored.restore(world.snapshot())
    return play(restored, restored.agents(), 1, 0.05)


@pytest.mark.parametrize("parent", BUILT_IN, ids=lambda cls: cls.type)
def test_subclass_moves_as_its_parent_also_after_a_snapshot(parent, monkeypatch):
    expected = track_of_busy_world()
    mine = type(f"My{parent.__name__}", (parent,), {"note": Number(3)})
    monkeypatch.setattr(busy.b, parent.__name__, mine)
    np.testing.assert_array_equal(track_of_busy_world(), expected)


@pytest.mark.parametrize("tolerance", [3, Number(3)])
def test_subclass_can_change_a_default(world, tolerance):
    near_enough = type("NearEnough", (Arrive,), {"tolerance": tolerance})
    agent = world.spawn(HOME, target=HOME + (2, 1), behaviors=[near_enough()])
    world.step(0.1)
    assert agent.arrived.all()
    assert Arrive().tolerance == 0


@pytest.mark.parametrize(
    "changes",
    [{"deceleration": Choice(tuple("abcde"))}, {"time": Number(low=-1)}, {"time": "soon"}],
)
def test_subclass_cannot_give_a_kernel_what_it_cannot_read(changes):
    with pytest.raises(SteeringError, match=next(iter(changes))):
        type("Odd", (Arrive,), changes)


def test_members_with_and_without_a_subclass_share_one_formation(world):
    class Escort(Formation):
        pass

    leader = world.spawn(HOME)
    for index, behavior in enumerate([Formation(), Escort(), Formation(), Escort()]):
        world.spawn(HOME + (-3, 2 * index - 3), target=leader, solid=False, behaviors=[behavior])
    ends = play(world, world.agents()[1:], 10)[-1]
    assert size(ends - HOME - [[0, 1.5], [0, -1.5], [0, 3], [0, -3]]).max() < 0.1
