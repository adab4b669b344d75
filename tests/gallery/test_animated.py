"""The gallery's characters are animated by their gaits."""

from pathlib import Path

import numpy as np


def test_the_hero_and_the_walkers_stride(gallery):
    seen = gallery.run_script(Path(__file__).with_name("animated.gd")).result
    columns, rows = map(set, zip(*seen["cells"], strict=True))
    assert columns >= {1, 2, 3, 4} and len(rows) > 1
    assert not any(seen["turns"])
    assert np.ptp(seen["foot"][30:90]) > 0.6
    assert np.ptp(seen["foot"][-20:]) < 0.01
