import numpy as np
import pytest

from tests.long import long


@pytest.mark.parametrize(("ticks", "arrivals"), [(2_500, 0), long(50_000, 300)])
def test_memory_is_flat_and_nothing_leaks_at_exit(game, ticks, arrivals):
    # The harness fails on Godot's warning about leaked objects. A tuned malloc would hide growth.
    result = game.run_script("res://soak.gd", ticks, env={"GLIBC_TUNABLES": ""}, timeout=400).result
    assert result["arrivals"] > arrivals
    samples = np.array(result["samples"])
    # First within one simulation, then with a new one for each scene.
    for run in (samples[5:25], samples[30:]):
        objects, godot_bytes, resident_bytes = run[-5:].min(axis=0) - run[:5].max(axis=0)
        assert objects <= 0
        assert godot_bytes < 20_000
        assert resident_bytes < 1_000_000
