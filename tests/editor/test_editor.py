"""What a designer does in the real editor. cases/ does it, and these tests judge what it saw."""

import numpy as np
import pytest
from pytest import approx

from steering.behaviors import registry
from steering.fuzzy import FuzzyController
from steering.scene import Scene
from steering_cli import layout
from tools.generate.behaviors import built_in
from tools.reference.page import SECTIONS

BUILT_IN = " ".join(SECTIONS.values()).split()
SQUARE = [[-32, -32], [32, -32], [32, 32], [-32, 32]]


def box(figures, label):
    return next(figure["box"] for figure in figures if figure["label"] == label)


def test_a_saved_scene_reopens_with_every_setting(seen, reopened):
    saved = seen["every_setting"]
    assert reopened["settings"] == saved
    assert {f".behaviors.{name}.weight" for name in BUILT_IN} <= {k[k.find(".") :] for k in saved}
    assert len({key.split(".")[0] for key in saved}) == 17
    at_default = {key for key, (value, default) in saved.items() if value == default}
    # The two kinds of target exclude each other.
    assert at_default == {
        f"Steering{kind}{space}.{key}"
        for kind, key in [
            ("Agent", "target_position"),
            ("Agent", "use_target_position"),
            ("Crowd", "target"),
        ]
        for space in ("2D", "3D")
    }


def test_the_plugin_can_be_switched_off_and_on(reopened):
    assert reopened["has_presets"] == [False, True]


def test_the_menu_offers_every_behaviour_with_its_icon(seen):
    assert sorted(BUILT_IN) == sorted(built_in())
    assert seen["presets"]["offered"] == [[title, *SECTIONS[title].split()] for title in SECTIONS]
    assert seen["presets"]["icons"] == [f"res://addons/steering/icons/{n}.svg" for n in BUILT_IN]


def test_the_menu_has_no_flight_in_2d(seen):
    wanted = [[name for name in group if name != "flight"] for group in seen["presets"]["offered"]]
    assert seen["presets"]["offered_in_2d"] == wanted != seen["presets"]["offered"]


def test_the_menu_says_what_each_behaviour_does(seen):
    for name, hint in zip(BUILT_IN, seen["presets"]["hints"], strict=True):
        assert hint.split()[:3] == registry()[name].__doc__.split()[:3]


def test_undo_brings_back_the_target_that_another_replaced(seen):
    assert seen["presets"]["targets"] == [[False, True], [True, False]]


@pytest.mark.parametrize("space", ["2d", "3d"])
def test_the_viewport_draws_an_outline_where_the_obstacle_is(drawn, space):
    """Whether the pixels at radius 1 and 2 are orange: at first, after an edit, and after undo."""
    assert drawn[space] == [[True, False], [False, True], [True, False]]


def test_every_class_has_an_icon():
    for script in layout.addon_source().rglob("*.gd"):
        if "\nclass_name " in (text := script.read_text(encoding="utf-8")):
            assert (script.parent / text.split('@icon("')[1].split('"')[0]).is_file()


def test_adding_behaviours_and_presets_can_be_undone(seen):
    case = seen["presets"]
    assert case["added"] == case["undone"] == ["arrive", "queue"]
    assert case["titles"] == ["Arrive", "Queue"]
    assert case["replaced"] == case["redone"] == ["navigate", "avoid_agents", "settle"]


@pytest.mark.parametrize("preset", ["RTS Unit", "Pedestrian", "Chaser", "Car", "Tank"])
def test_a_preset_reaches_its_target_behind_a_rock(seen, preset):
    agent = {
        "positions": [[1, 1]],
        "target": [9, 4],
        "behaviors": seen["presets"]["presets"][preset],
    }
    rock = {"circle": {"center": [5, 2.5], "radius": 1}}
    track = Scene({"obstacles": [rock], "agents": [agent]}).run().positions[:, 0]
    assert np.linalg.norm(track - (9, 4), axis=1).min() < 0.5


def test_the_bird_preset_fills_its_cage_and_is_offered_only_in_3d(seen):
    assert "Bird" not in seen["presets"]["in_2d"]
    birds = seen["presets"]["presets"]["Bird"]
    group = {"count": 12, "area": [[-3, -3], [3, 3]], "behaviors": birds}
    cage = {"sphere": {"center": [0, 0, 0], "radius": 12}, "keep_inside": True}
    run = Scene({"world": {"duration": 30}, "obstacles": [cage], "agents": [group]}).run()
    assert np.ptp(run.elevations) > 4
    assert np.linalg.norm(np.dstack([run.positions, run.elevations]), axis=2).max() < 11.4


def test_the_patrol_preset_comes_back(seen):
    follow, *others = seen["presets"]["presets"]["Patrol"]
    behaviors = [{**follow, "path": [[1, 1], [7, 3]]}, *others]
    run = Scene({"agents": [{"positions": [[1, 1]], "behaviors": behaviors}]}).run()
    x = run.positions[:, 0, 0]
    assert x.max() > 6 and x[x.argmax() :].min() < 2


def test_the_flock_preset_sets_off_from_rest(seen):
    group = {
        "count": 12,
        "area": [[0, 0], [6, 6]],
        "behaviors": seen["presets"]["presets"]["Flock"],
    }
    positions = Scene({"agents": [group]}).run().positions
    assert np.linalg.norm(np.diff(positions, axis=0), axis=2).sum(axis=0).min() > 8


def test_a_selected_agent_shows_its_body_range_probes_and_wander_circle(seen):
    figures = seen["gizmos_2d"]["selected"]
    assert figures[0]["box"] == approx([284, 184, 316, 216], abs=0.1)
    assert box(figures, "Wander") == approx([280, 230, 320, 270], abs=0.1)
    assert box(figures, "Flocking") == approx([210, 110, 390, 290], abs=0.1)
    assert approx([300, 200, 300, 270], abs=0.1) in [figure["box"] for figure in figures]
    assert box(figures, "Target") == [100, 200, 300, 250]
    assert seen["gizmos_2d"]["unselected"] == figures[:2]


def test_a_3d_agent_shows_its_range_on_the_ground(seen):
    assert seen["gizmos_3d"]["gizmos"] == ["Steering"]
    assert box(seen["gizmos_3d"]["agent"], "Separation") == approx([1, 3, 7, 9], abs=0.01)


def test_outlines_and_path_widths_follow_their_nodes(seen):
    case = seen["gizmos_2d"]
    assert box(case["outline"], "") == approx([136, 86, 264, 214], abs=0.01)
    assert box(case["path"], "") == approx([0, 10, 130, 40], abs=0.3)


def test_a_corner_of_a_turned_and_scaled_polygon_is_dragged_as_one_step(seen):
    case = seen["gizmos_2d"]
    assert case["created"] == case["undone"] == SQUARE
    assert case["dragged"] == case["redone"] == [*SQUARE[:2], [50, 45], SQUARE[3]]
    assert case["stayed"] == [[200, 150]]


def test_corners_are_added_and_removed_but_three_stay(seen):
    case = seen["gizmos_2d"]
    assert case["inserted"] == [SQUARE[0], [0, -50], *case["dragged"][1:]]
    assert case["counts"] == [4, 3, 3]


def test_a_cancelled_drag_changes_nothing(seen):
    case = seen["gizmos_2d"]
    assert case["held"][0] == [0, 0]
    assert case["cancelled"] == case["inserted"]


def test_radius_size_and_target_have_handles(seen):
    case = seen["gizmos_2d"]
    assert (case["radius"], case["size"], case["target"]) == (50, [100, 40], [140, 220])


def test_corners_are_dragged_added_and_merged_in_3d(seen):
    case = {key: np.array(value) for key, value in seen["gizmos_3d"].items()}
    assert case["dragged"] == approx(np.array([[-1, -1], [1, -1], [1, 1], [-1.5, 1.25]]), abs=0.02)
    assert case["inserted"] == approx(np.insert(case["dragged"], 1, [0, -1.75], axis=0), abs=0.02)
    assert case["merged"].tolist() == case["dragged"].tolist()
    assert case["undone"].tolist() == [[-1, -1], [1, -1], [1, 1], [-1, 1]]


def test_the_default_controller_shows_its_rules_and_stores_no_surface(seen):
    shown = seen["fuzzy"]["default"]
    rules = FuzzyController().to_dict()["rules"]
    assert shown["cells"] == [turn for row in rules.values() for turn in row.values()]
    assert shown["reading"].endswith("turn 45.0°")
    assert shown["stored"] == 0


def test_an_edited_rule_is_baked_while_the_editor_runs_on(seen):
    case = seen["fuzzy"]
    assert case["baking"]["status"] == "Baking…" and case["frames_while_baking"] > 0
    assert case["baking"]["cells"][8] == "PM"
    assert case["edited"]["reading"].endswith("turn 75.0°")
    assert case["edited"]["picture"] != case["default"]["picture"]
    assert case["undone"] == case["default"]
    assert case["redone"] == case["edited"]


def test_a_set_is_reshaped_by_dragging(seen):
    assert seen["fuzzy"]["dragged"]["PM"] == [0, 0.4, 1]


def test_saving_during_a_bake_stores_the_finished_surface(seen, reopened):
    assert not seen["fuzzy"]["baked_before_saving"]
    assert reopened["is_baked"]
    expected = FuzzyController.from_dict(seen["fuzzy"]["definition"]).surface
    assert np.abs(reopened["surface"] - expected.ravel()).max() < 1e-4


def test_sets_that_cannot_be_baked_say_why(seen):
    gap, nonsense = seen["fuzzy"]["refusals"]
    assert "no set covers 0.4" in gap
    assert nonsense.startswith("distance")


def test_a_scene_file_loads_as_nodes_in_one_step_of_the_history(seen):
    case = seen["scene_files"]
    assert case["nodes"] == {
        "SteeringWorld": "SteeringWorld",
        **dict.fromkeys(["well", "fence", "Border", "Tiles"], "SteeringObstacle2D"),
        "beat": "SteeringPath2D",
        **dict.fromkeys(["guard", "hen", "hen2", "fox"], "SteeringAgent2D"),
        "Target": "Marker2D",
    }
    assert case["after_undo"] == 0


@pytest.mark.parametrize(("name", "scale"), [("yard_2d.toml", 32), ("yard_3d.xml", 1)])
def test_a_file_that_was_loaded_and_saved_runs_the_same(editor_project, seen, name, scale):
    original = Scene.load(editor_project.path / "cases/yard.toml").run().positions
    saved = Scene.load(editor_project.path / name)
    assert saved.to_dict()["world"]["seed"] == 7
    assert np.linalg.norm(original[-1] - original[0], axis=1).min() > 1
    assert saved.run().positions[: len(original)] / scale == approx(original, abs=1e-3)


@pytest.mark.parametrize(("kind", "scale"), [("Node2D", 32), ("Node3D", 1)])
def test_meshes_links_and_costs_load_as_nodes_that_play(editor_project, seen, kind, scale):
    played = editor_project.run_script("res://cases/play_ground.gd", f"res://ground_{kind}.tscn")
    end = [21, 3, 5] if kind == "Node3D" else [21 * scale, 5 * scale]
    assert played.result == {"links": ["jump"], "end": approx(end, abs=0.2 * scale)}
    (pond,) = Scene.load(editor_project.path / f"ground_{kind}.toml").to_dict()["cost_areas"]
    assert (pond["cost"], pond["circle"]["radius"]) == (6, 2 * scale)


def test_a_level_is_saved_with_its_tiles_and_can_be_played_headless(editor_project, seen):
    scene = Scene.load(editor_project.path / "level.toml")
    (wall,) = scene.to_dict()["obstacles"]
    assert sorted(wall["polygon"]) == [[200, 0], [200, 160], [216, 0], [216, 160]]
    end = scene.run().positions[-1]
    assert len(end) == 8 and end[0] == approx([400, 70], abs=2)
    assert seen["scene_files"]["notes"].splitlines() == [
        "Body/Agent: a GDScript or Python behaviour is left out.",
        "Body/Agent: Follow Path is switched off, as it has no path.",
    ]


@pytest.mark.parametrize(
    ("kind", "scale", "platform"),
    [("Node2D", 32, "Vector2(384, 160)"), ("Node3D", 1, "Vector3(12, 2, 5)")],
)
def test_gates_load_as_nodes_and_doors_are_saved(editor_project, seen, kind, scale, platform):
    case = seen["scene_files"]
    assert case[f"gates_{kind}"] == [
        ["door", 3 * scale, 1, "", [], True],
        ["ferry", 0, 4, platform, [], True],
    ]
    assert "ferry/Gate: a gate is left out" in case[f"gate_notes_{kind}"]
    saved = Scene.load(editor_project.path / f"gates_{kind}.toml").to_dict()
    door = "Gates/door"
    assert saved["gates"] == [{"obstacle": door, "cost": 3 * scale, "navigation_layers": 3}]
    leaves = [each["polyline"] for each in saved["obstacles"] if each["name"] == door]
    assert np.array(leaves) == approx(scale * np.array([[[6, 0], [6, 5]], [[6, 5], [6, 10]]]))


def test_flyers_and_their_obstacles_load_as_nodes_that_play_and_save(editor_project, seen):
    assert "needs a 3D scene" in seen["scene_files"]["sky_in_2d"]
    names = ("cases/sky.toml", "sky.toml")
    runs = [Scene.load(editor_project.path / name).run() for name in names]
    original, saved = (np.dstack([run.positions, run.elevations])[360] for run in runs)
    played = editor_project.run_script("res://cases/play_sky.gd").result
    assert np.array(played) == approx(original, abs=0.1)
    assert saved[:2] == approx(original[:2], abs=1e-3)


def test_mistakes_are_explained_and_change_nothing(editor_project, seen):
    case = seen["scene_files"]
    assert 'did you mean "separation"' in case["mistake"] and case["after_mistake"] == 0
    assert "no steering agents" in case["empty"]
    assert not (editor_project.path / "empty.toml").exists()
