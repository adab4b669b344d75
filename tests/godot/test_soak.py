import numpy as np


def test_memory_is_flat_over_50_000_ticks_and_nothing_leaks_at_exit(game):
    # The harness fails on Godot's warning about leaked objects.
    result = game.run_script("res://soak.gd", timeout=400).result
    assert result["arrivals"] > 300
    samples = np.array(result["samples"])
    # First within one simulation, then with a new one for each scene.
    for run in (samples[5:25], samples[30:]):
        objects, godot_bytes, resident_bytes = run[-5:].min(axis=0) - run[:5].max(axis=0)
        assert objects <= 0
        assert godot_bytes < 20_000
        assert resident_bytes < 1_000_000
