import pytest

from steering import World


@pytest.fixture
def world():
    return World(seed=5)
