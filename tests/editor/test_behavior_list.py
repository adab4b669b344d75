"""The behaviour list in the inspector, and the settings that its rows unfold to."""

import pytest
from pytest import approx

from tests.core.test_automatic import AUTOMATIC, shown
from tools.generate.behaviors import built_in

NODES = [f"Steering{kind}{space}" for kind in ("Agent", "Crowd") for space in ("2D", "3D")]
SEEK, AVOID, QUEUE = ["Seek", True, 1], ["Obstacle Avoidance", True, 1], ["Queue", True, 1]
LIGHT, OFF = ["Seek", True, 0.25], ["Obstacle Avoidance", False, 1]
STEPS = {
    "switched": [SEEK, OFF, QUEUE],
    "weighed": [LIGHT, OFF, QUEUE],
    "moved": [OFF, LIGHT, QUEUE],
    "dragged": [QUEUE, OFF, LIGHT],
    "removed": [QUEUE, LIGHT],
}


@pytest.fixture
def case(seen):
    return seen["behavior_list"]


def both(rows):
    return {"held": rows, "shown": rows}


@pytest.mark.parametrize("node", NODES)
def test_each_edit_of_a_row_is_one_step_of_the_history(case, node):
    before = [SEEK, AVOID, QUEUE]
    assert case[node]["start"] == both(before)
    for step, after in STEPS.items():
        assert case[node][step] == [both(after), both(before), both(after)], step
        before = after


@pytest.mark.parametrize("node", NODES)
def test_a_row_unfolds_to_its_settings_and_stays_open(case, node):
    assert case[node]["setting"] == [7, 0]
    assert case[node]["unfolded"] == [True, False]


def test_the_longest_name_fits_beside_its_icon_in_the_default_dock(case):
    steps = case["SteeringAgent2D"]
    assert max(built_in(), key=len) == "obstacle_avoidance"
    assert steps["dock"] < 300 and steps["spare"] >= 0
    assert steps["icons"][1].endswith("/obstacle_avoidance.svg")


def test_an_empty_entry_is_shown_and_can_be_removed_or_filled(case):
    assert case["empty"] == [["Empty", "Seek", "Empty"], ["Gust", "Seek"]]


def test_a_behaviour_of_the_game_is_offered_and_edited_without_being_a_tool(case):
    assert case["last_offered"] == ["", "Gust", "Python Behavior", "Load…"]
    assert case["own_help"] == "Strength\nHow hard it blows."
    assert case["own_enabled"] is False


def test_a_full_list_takes_no_more(case):
    assert case["full"] == [16, True]


def test_a_shared_behaviour_says_so_and_can_be_made_unique(case):
    assert case["shared"] == ["Shared with 1 other node.", "", 2, 1]


def test_a_behaviour_of_another_scene_is_locked_until_it_is_made_unique(case):
    note, locks, *afterwards = case["foreign"]
    assert note.startswith("Stored in enemy.tscn.") and locks == [True] * 3
    assert afterwards == ["", [False] * 3]


def test_a_file_is_dropped_on_the_list_and_a_change_is_saved_in_it(case):
    titles, note = case["file"]
    assert titles == ["Flee", "Wander"] and note.startswith("Stored in coward.tres.")
    assert "enabled = false" in case["saved"]


@pytest.mark.parametrize(("space", "length"), [("2d", "px"), ("3d", "m")])
def test_each_setting_has_the_unit_of_its_agent(seen, space, length):
    units = {"length": length, "speed": f"{length}/s"}
    found = []
    for key, (_, _, suffix) in seen["settings"][space].items():
        behavior, name = key.split(".")
        if (unit := built_in()[behavior].settings[name].unit) in units:
            assert suffix == units[unit], key
            found.append(unit)
    assert len(found) > len(AUTOMATIC) and set(found) == set(units)


def test_each_automatic_distance_shows_the_value_that_the_core_uses(seen):
    fields = seen["settings"]["3d"]
    automatic = {key: value for key, (label, value, _) in fields.items() if label == "auto"}
    wanted = {f"{cls.type}.{name}": shown(cls, name, has_leader=True) for cls, name in AUTOMATIC}
    assert automatic == approx(wanted, rel=1e-3, abs=1e-3)


def test_an_automatic_distance_follows_the_agent_and_the_other_settings(seen):
    assert seen["settings"]["wander"] == [
        [["auto", 32, "px"], ["auto", 80, "px"]],
        [["auto", 40, "px"], ["auto", 100, "px"]],
        [["", 10, "px"], ["auto", 25, "px"]],
        [["auto", 40, "px"], ["auto", 100, "px"]],
    ]


def test_a_distance_stays_automatic_if_its_field_is_only_visited(seen):
    assert seen["settings"]["typing"]
    assert seen["settings"]["stored"] == [0, 0]


def test_a_setting_that_another_reveals_has_its_help(seen):
    assert seen["settings"]["revealed"] == "Time\nA longer time gives a gentler stop."


def test_a_behaviour_that_is_open_by_itself_has_a_weight_and_no_unit(seen):
    assert seen["settings"]["alone"] == [["", 0, ""], True]


def test_an_agent_shows_a_crowds_settings_only_while_they_count_for_it(seen):
    assert seen["settings"]["for_crowds"] == [False, False, True, True, True, False]
