"""The gallery's saved scenes, played in headless Godot and judged by how their nodes move."""

import re
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.path import Path as Outline
from pytest import approx

from steering_cli import layout
from tools.generate.behaviors import built_in

DEMOS = sorted(path.stem for path in (layout.gallery_source() / "demos").glob("*.tscn"))
SAMPLES_PER_SECOND = 10


def play(gallery, *arguments):
    script = Path(__file__).with_name("play.gd")
    return read(gallery.run_script(script, *arguments, timeout=400))


def read(output):
    results = output.results
    return {
        name: SimpleNamespace(**seen | {"track": np.array(seen["track"])}) for name, seen in results
    }


@pytest.fixture(scope="module")
def demos(gallery):
    return play(gallery)


def track(demo, prefix):
    """The positions of the agents whose path starts so: (samples, agents, 2)."""
    chosen = [name.startswith(prefix) for name in demo.names]
    assert any(chosen)
    return demo.track[:, chosen]


def length(vectors):
    return np.linalg.norm(vectors, axis=-1)


def travelled(positions):
    return length(np.diff(positions, axis=0)).sum(axis=0)


def nearest_neighbor(positions):
    distances = length(positions[:, None] - positions)
    np.fill_diagonal(distances, np.inf)
    return distances.min(axis=1)


def side(start, end, points):
    along, out = end - start, points - start
    return np.sign(along[..., 0] * out[..., 1] - along[..., 1] * out[..., 0])


def test_the_menu_opens_every_demo(demos):
    assert 600 < demos["flock"].menu_end <= 720
    assert {name: demo.file for name, demo in demos.items()} == {
        name: f"res://demos/{name}.tscn" for name in DEMOS
    }


def test_every_behaviour_is_shown_somewhere(demos):
    assert {name for demo in demos.values() for name in demo.behaviors} == set(built_in())


@pytest.mark.parametrize("name", DEMOS)
def test_a_demo_has_a_caption_and_live_controls(demos, name):
    assert 20 < len(demos[name].caption) < 105
    assert demos[name].knobs
    for before, wanted, after in demos[name].knobs:
        assert after == approx(wanted) and after != before


@pytest.mark.parametrize("name", sorted(set(DEMOS) - {"crowd", "plaza", "murmuration", "drones"}))
def test_agents_move_and_stay_on_the_stage(demos, name):
    positions = demos[name].track
    assert np.median(travelled(positions)) > 150
    assert (positions > 0).all() and (positions < (1080, 600)).all()


def test_fish_swim_as_their_neighbours_do_and_keep_out_of_the_rocks(demos):
    fish = track(demos["flock"], "School")
    headings = (fish[-1] - fish[-2]) / length(fish[-1] - fish[-2])[:, None]
    neighbor = length(fish[-1][:, None] - fish[-1]).argsort(axis=1)[:, 1]
    assert (headings * headings[neighbor]).sum(axis=1).mean() > 0.7
    for rock in ("Rock1", "Rock2", "Rock3"):
        assert not Outline(demos["flock"].outlines[rock]).contains_points(fish.reshape(-1, 2)).any()


def test_cars_keep_to_the_road_and_the_shuttle_turns_round(demos):
    cars = track(demos["paths"], "Racers")
    assert length(cars[:, :, None] - demos["paths"].tried).min(axis=2).max() < 28
    assert travelled(cars).min() > 1200
    shuttle = track(demos["paths"], "Shuttle")[:, 0, 0]
    assert shuttle.max() > 950 and shuttle[-1] < 850


def test_town_traffic_keeps_apart_and_parks(demos):
    assert min(nearest_neighbor(frame).min() for frame in demos["traffic"].track) > 20
    assert int(demos["traffic"].status.split()[0]) > 20


def test_robots_never_leave_the_concave_room_nor_stick_in_it(demos):
    robots = demos["room"].track
    assert Outline(demos["room"].outlines["Room"]).contains_points(robots.reshape(-1, 2)).all()
    for stretch in np.split(robots, 4):
        assert length(stretch - stretch[0]).max(axis=0).min() > 40


def test_the_cautious_courier_passes_the_pillar_a_body_wider_than_the_bold_one(demos):
    couriers = track(demos["room"], "Couriers")
    cautious, bold = length(couriers - (690, 270)).min(axis=0) - 30 - 13
    assert bold > 3 and cautious - bold > 26
    assert length(couriers - (680, 85)).min(axis=0).max() < 3


def test_people_pass_the_door_in_each_of_the_four_modes(demos):
    door = demos["doorway"]
    in_the_wall = np.abs(door.track[..., 0] - 640) < 14
    assert in_the_wall.any() and (np.abs(door.track[in_the_wall][:, 1] - 300) < 25).all()
    assert sorted(mode for mode, _ in door.tried.values()) == [0, 1, 2, 3]
    assert min(passed for _, passed in door.tried.values()) >= 3


def test_both_rings_cross_to_the_other_side(demos):
    for ring, center in (("Avoiding", (275, 320)), ("Sidestepping", (805, 320))):
        people = track(demos["crossing"], ring)
        assert length(people + people[0] - 2 * np.array(center)).min(axis=0).max() < 12


def test_armies_come_to_rest_at_their_flags_without_overlap(demos):
    armies = demos["armies"]
    assert armies.status == "60 of 60 arrived"
    assert length(track(armies, "Blue")[-1] - (900, 170)).max() < 150
    assert length(track(armies, "Red")[-1] - (180, 430)).max() < 150
    assert travelled(armies.track[-SAMPLES_PER_SECOND:]).max() < 1
    assert nearest_neighbor(armies.track[-1]).min() > 23


def test_the_left_button_orders_blue_and_the_right_one_red(demos):
    blue, red = np.split(np.array(demos["armies"].tried), 2)
    assert length(blue.mean(axis=0) - (900, 480)) < 60
    assert length(red.mean(axis=0) - (170, 130)) < 60


def test_the_squad_and_the_ducklings_stay_with_their_leaders(demos):
    demo = demos["formations"]
    for leader, followers in (("Captain", "Squad"), ("Mother", "Ducklings")):
        assert travelled(track(demo, leader)) > 300
        assert length(track(demo, followers) - track(demo, leader))[-30:].max() < 200


def test_the_ball_is_played_and_keepers_stay_near_their_goals(demos):
    assert demos["football"].tried >= 3
    assert track(demos["football"], "Blue/Keeper")[..., 0].max() < 200
    assert track(demos["football"], "Red/Keeper")[..., 0].min() > 880


@pytest.mark.parametrize("team", ["Blue", "Red"])
def test_footballers_do_not_stand_in_a_line(demos, team):
    players = track(demos["football"], team)
    spread = np.linalg.svd(players - players.mean(axis=1, keepdims=True), compute_uv=False)
    across_the_best_line = spread[:, 1] / np.sqrt(players.shape[1])
    assert np.quantile(across_the_best_line, 0.25) > 50


def test_robots_solve_the_maze_without_crossing_a_wall(demos):
    maze = demos["maze"]
    assert length(maze.track - (1020, 540)).min(axis=0).max() < 80
    before, after = maze.track[:-1], maze.track[1:]
    for wall in map(np.array, maze.outlines.values()):
        for start, end in pairwise(wall):
            apart = side(start, end, before) != side(start, end, after)
            assert not (apart & (side(before, after, start) != side(before, after, end))).any()


def test_bodies_find_their_way_through_the_tile_map(demos):
    dungeon = demos["dungeon"]
    assert length(track(dungeon, "Hero") - (980, 500)).min() < 5
    to_walls = np.abs(dungeon.track[:, :, None] - dungeon.tried["walls"]) - 20
    assert length(np.maximum(to_walls, 0)).min() > 10


def test_an_arrow_key_drives_the_hero_up_to_a_wall(demos):
    assert 290 < demos["dungeon"].tried["hero"][0] < 310


def test_patrols_stay_on_their_platforms_and_the_chase_leads_upward(demos):
    patrols = track(demos["platforms"], "Patrols")
    assert np.ptp(patrols[5:, :, 1], axis=0).max() < 1
    assert np.ptp(patrols[..., 0], axis=0).min() > 170
    assert track(demos["platforms"], "Hero")[..., 1].min() < 400
    assert track(demos["platforms"], "Chasers")[-1, :, 1].max() < 540
    assert np.ptp(track(demos["platforms"], "Chasers")[5:, :, 1], axis=0).min() > 100


def test_walkers_climb_to_the_terrace_and_cross_the_bridge_that_the_guard_walks_under(demos):
    walkers, guard = track(demos["plaza"], "Walkers"), track(demos["plaza"], "Guard")
    assert demos["plaza"].status == "30 of 30 arrived"
    assert length(walkers[-1] - (7.5, -5, 3.2)).max() < 4.5
    assert walkers[-1, :, 2] == approx(3.2, abs=0.1) and walkers[..., 2].min() > -0.05
    bridge = Outline([(-2, -6.2), (2, -6.2), (2, -3.4), (-2, -3.4)])
    for spots, height in ((walkers.reshape(-1, 3), 3.2), (guard[:, 0], 0)):
        heights = spots[bridge.contains_points(spots[:, :2]), 2]
        assert len(heights) and heights == approx(height, abs=0.1)
    assert travelled(guard) > 20


def test_some_walkers_wait_for_the_door_and_others_ride_the_lift(demos):
    x, z, y = np.moveaxis(track(demos["plaza"], "Walkers"), -1, 0)
    rides = (np.hypot(x - 5.2, z + 1) < 0.8) & (y > 0.5) & (y < 2.7)
    assert 2 <= rides.any(axis=0).sum() <= 8
    speeds = np.hypot(np.diff(x, axis=0), np.diff(z, axis=0))
    on_stairs = (abs(x[1:] + 10) < 2.5) & (y[1:] > 0.5) & (y[1:] < 2.7)
    assert speeds[on_stairs].min() < 0.25 * np.median(speeds[on_stairs])
    assert ((abs(x + 10) < 1.5) & (abs(z + 2.3) < 0.3)).any(axis=0).sum() >= 5


def test_a_click_sends_the_walkers_onto_the_roof_and_another_down_round_the_pond(demos):
    plaza = demos["plaza"]
    is_walker = [name.startswith("Walkers") for name in plaza.names]
    up, down = (np.array(click["track"])[:, is_walker] for click in plaza.tried)
    assert [click["status"] for click in plaza.tried] == ["30 of 30 arrived"] * 2
    assert up[-1, :, 2] == approx(6.1, abs=0.1) and length(up[-1, :, :2] - (15, -10)).max() < 4.5
    assert up[..., 2].max(axis=0).min() > 6.8, "each leaps"
    assert abs(down[-1, :, 2]).max() < 0.1 and length(down[-1, :, :2] - (9.5, 10.3)).max() < 5
    assert length(down[..., :2] - (9.5, 5)).min() > 1.5


@pytest.mark.long
def test_starlings_fill_the_sky_round_the_towers_and_make_way_for_the_hawk(gallery):
    looks = play(gallery, "long")["murmuration"].tried
    birds, hawk = (np.array([look[key] for look in looks]) for key in ("birds", "hawk"))
    assert length(birds - (0, 0, 4)).max() < 33 and birds[..., 2].min() > 0.2
    assert np.ptp(birds[..., 2], axis=1).min() > 10
    for x, y, radius, height in ((-16, 4, 2.6, 19), (3, -9, 3, 24), (18, 7, 2.2, 13)):
        assert radius < length(birds[birds[..., 2] < height][:, :2] - (x, y)).min() < radius + 2
    to_hawk = length(birds - hawk[:, None])
    # With birds spread evenly, the inner ball would hold an eighth of those in the outer one.
    assert (to_hawk < 3).sum() < (to_hawk < 6).sum() / 12


def test_drones_come_in_from_the_sky_and_hunt_the_spark_to_where_a_click_sends_it(demos):
    tried = demos["drones"].tried
    assert tried["nearest"] < 0.3
    x, _, height = np.array(tried["drones"]).T
    assert ((abs(x) < 13) & (height < 10.7)).mean() > 0.4 and height.min() < 3.4
    assert tried["stings"] > 10


def test_the_crowd_flies_and_the_slider_sets_its_count(demos):
    crowd = demos["crowd"].tried
    assert np.median(length(np.subtract(crowd["after"], crowd["before"]))) > 10
    assert crowd["count"] == 7500


def test_the_headless_demo_tells_what_happened(gallery):
    text = gallery.run_script("res://headless_demo.gd").text
    assert "60 of 60 agents moving" in text
    assert re.search(r"^arrived: 60$", text, re.MULTILINE)


def test_the_headless_demo_names_the_choices_for_an_unknown_demo(gallery):
    text = gallery.run_script("res://headless_demo.gd", "flok", status=2).text
    assert 'no demo "flok"' in text and "flock" in text
