"""Motion must not change by accident. If you mean to change it, put the new digests here."""

import hashlib
import platform

import numpy as np
import pytest

from tests.core.busy_world import busy_mesh_world, busy_sky, busy_world
from tests.core.helpers import play

GOLDEN = {
    busy_world: "69b8f418ce6095b7",
    busy_mesh_world: "d673e5b5c31f6a39",
    busy_sky: "a15e03a5a39d6458",
}


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="maths libraries round differently")
@pytest.mark.parametrize("make", GOLDEN)
def test_every_behaviour_moves_as_it_did(make):
    world = make(6)
    agents = world.agents()
    ends = np.column_stack([play(world, agents, 1.5, 0.05)[-1], agents.elevation])
    # The rounding hides last bits, which depend on the processor and on NumPy's version.
    digits = np.round(ends * 1e4).astype("<i8")
    assert hashlib.sha256(digits.tobytes()).hexdigest()[:16] == GOLDEN[make]
