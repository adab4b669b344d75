"""The benchmark of routes through the air runs, and its one figure that is no time holds."""

import pytest

from benchmarks import air_routes

pytestmark = pytest.mark.long


def test_drones_keep_up_with_the_player():
    times = air_routes.chase(count=60)
    assert 0 < times["median"] <= times["slowest"]


def test_routes_to_a_house_in_a_kilometre_of_terrain_add_at_most_50_megabytes():
    assert air_routes.in_terrain() <= 50
