"""A quick sample of the random crowds."""

import pytest

from tests.long import one_seed_each

from .runs import FAMILIES, play


@pytest.mark.parametrize(("name", "seed"), one_seed_each(FAMILIES, range(8)))
def test_level_holds_on_default_settings(name, seed):
    command = f"python -m tests.core.crowds {name} --first {seed} --count 1 --plots build/levels"
    assert play(name, seed)[0] == [], f"to see it, run `{command}`"
