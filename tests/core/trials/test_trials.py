import pytest

from steering.scene import Scene
from tests.long import long

from .figures import judge
from .layouts import TRIALS, make

# Each trial gets four seeds of its own, which between them have every tick rate.
RUNS = [
    long(name, seed) if seed else (name, seed)
    for index, name in enumerate(TRIALS)
    for seed in (0, *range(4 * index + 1, 4 * index + 5))
]


@pytest.mark.parametrize(("name", "seed"), RUNS)
def test_trial_holds_on_default_settings(name, seed):
    scene, limits, variation = make(name, seed)
    line, missed = judge(scene, Scene(scene).run().positions, limits)
    assert not missed, f"[{variation}] {line}"
