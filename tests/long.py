"""Parts a test's cases between `make test` and `make test-long`."""

import pytest


def long(*values):
    """Return a case for `parametrize` that is left to `make test-long`."""
    return pytest.param(*values, marks=pytest.mark.long)


def long_after(count, values):
    """Return these cases, of which `make test` runs only the first `count`."""
    return [value if index < count else long(value) for index, value in enumerate(values)]


def one_seed_each(names, seeds):
    """Return each name with each seed. In `make test`, the names take the seeds in turn."""
    return [
        (name, seed) if index == turn % len(seeds) else long(name, seed)
        for turn, name in enumerate(names)
        for index, seed in enumerate(seeds)
    ]
