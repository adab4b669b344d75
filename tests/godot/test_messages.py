"""The Python end of the nodes' messages survives whatever it is sent. Needs no engine.

STEERING_FUZZ_ROUNDS sets how long the fuzzing runs.
"""

import copy
import json
import os
import random

import numpy as np
import pytest

from steering import SteeringError
from steering.limits import MAX_AGENTS
from steering_bridge import messages
from steering_bridge.game import api
from tests.long import long

ROUNDS = int(os.environ.get("STEERING_FUZZ_ROUNDS", "300"))
ROW = [16, 200, 800, 1, 0.07, 1, 1, 1, 0, 0, 0, 2]
HANDLES = 6
POSE = len(messages.Pose._fields)
ODD_NUMBERS = [np.nan, np.inf, -np.inf, -1, 0, 1, 3, 5, 1e9, -1e9, 1e30, 2**31 - 1, 1e-30]
ODD_VALUES = [None, True, -1, 2**62, 0.5, "", "[]", "{}", "[[1]]", "[[[{},{}]]]", [], [[]]]
SQUARE = [[-8, -8], [8, -8], [8, 8], [-8, 8]]
PATH, FIELD = messages.AssetKind.PATH, messages.AssetKind.FIELD


def handles(*numbers):
    return np.array(numbers, np.int32)


def floats(*numbers):
    return np.array(numbers, np.float64).ravel()


def vectors(*pairs):
    return np.array(pairs, np.float32).reshape(-1, 2)


def spots(*triples):
    return np.array(triples, np.float32).reshape(-1, 3)


def singles(*values):
    return np.array(values, np.float32)


def commands():
    gate = {"cost": 2, "navigation_layers": 1, "patience": 5, "wait_distance": 0, "capacity": 2}
    """One valid command of each kind."""
    behavior_lists = [
        [[{"type": "seek", "weight": 2}, {"target": 1}], [{"type": "gdscript"}, {}]],
        [[{"type": "follow_path"}, {"path": "7"}], [{"type": "flow_field"}, {"field": "8"}]],
    ]
    frame = [[1, 0], [0, 1], [3, 4]]
    cells = {"cells": [SQUARE, [[0, 90], [16, 90]]], "frame": frame, "cost": 3}
    floor = spots(*([40 * x, 0, 40 * y] for x, y in SQUARE))
    block = {"polygon": SQUARE, "bottom": 0, "top": 2}
    face = spots([0, 0, 0], [1, 0, 0], [0, 0, 1])
    terrain = singles(0, 1, 2, 3), 2, spots([1, 0, 0], [0, 0, 1], [0, 1, 0], [5, 0, 5])
    return [
        ["configure", 3, 1],
        [
            "put_region",
            4,
            "Region",
            '{"navigation_map":1}',
            floor,
            handles(4),
            handles(0, 1, 2, 3),
            handles(0),
        ],
        ["stage_region", 12, "Patch", "{}", floor, handles(4), handles(0, 1, 2, 3), handles(0)],
        ["enable_regions", np.array([12])],
        ["move_regions", np.array([4]), np.array([3.0, 4.0, 0.5, 0.1])],
        ["set_region", 4, True, 3, 2.0, 1.0],
        [
            "put_link",
            5,
            "Link",
            handles(1),
            np.array([4.0]),
            spots([0, 0, 0], [90, 0, 9]),
            True,
            1.0,
            0.0,
            1,
        ],
        ["put_gate", 12, "Gate", json.dumps(gate), np.array([9]), 0],
        ["set_gate", 12, False, True, spots([4, 0, 1])],
        ["put_cost_area", 6, "Swamp", json.dumps([{"circle": [[9, 50], 30], "cost": 2}, cells])],
        ["set_baked", 10, True],
        ["set_role", 13, 2],
        ["put_obstacle", 10, "Block", 2, json.dumps([block]), False],
        ["put_asset", 7, [PATH, "Path", '{"closed":true,"width":2}', vectors(*SQUARE)]],
        ["put_asset", 8, [FIELD, "Grid", '{"columns":2,"cell":50}', vectors(*SQUARE)]],
        ["put_obstacle", 9, "Wall", 1, json.dumps([{"circle": [[200, 50], 30]}]), True],
        ["put_solid", 9, "Rock", 1, face, face, spots([0, 0, 0], [0, 2, 0]), singles(1), *terrain],
        ["put_tiles", 11, 1, vectors(*frame), 16.0],
        [
            "set_cells",
            11,
            "Layer",
            json.dumps([[SQUARE]]),
            vectors([0, 900], [16, 900]),
            handles(0, -1),
        ],
        ["move_obstacles", np.array([9]), np.array([3.0, 4.0, 0.5, 0.1])],
        ["spawn", handles(0, 1, 2), floats(*([40 * i, 9, 1, 2, 1, 0, 0, *ROW] for i in range(3)))],
        ["add_crowd", handles(3), floats()],
        ["hold_crowd", 3, False],
        ["remove", handles(2), floats()],
        ["set_property", "mind", handles(0, 3), floats(1, 1)],
        ["set_property", "radius", handles(1), floats(9)],
        ["set_map", handles(0, 3), floats(1, 1, 1, 3)],
        *([kind, handles(0), floats(3, 4)] for kind in ("teleport", "place")),
        *([kind, handles(0), floats(3, 4, 1)] for kind in ("set_velocity", "set_facing")),
        ["bar_way", handles(0), floats(1)],
        ["set_physique", handles(0), floats(8, 20, 10, 0.7, 980, 1, 1, 1, 2)],
        *([kind, handles(0), floats(3, 4, 1)] for kind in ("apply_force", "apply_impulse")),
        ["place_moving", handles(0), floats(3, 4, 5, 6, 1)],
        ["set_target_points", handles(0, 3), vectors([5, 6], [7, 8])],
        ["set_target_agents", handles(1, 3), handles(0, -1)],
        ["set_behaviors", handles(0, 1, 3), handles(1, 2), json.dumps(behavior_lists)],
        ["set_script_force", handles(0), floats(1, 30, 40, 1)],
        ["put_outline", 1, "Mill", json.dumps([{"polygon": SQUARE}]), 40.0, 9.0],
        ["give_order", handles(0, 3), floats(1, 1)],
        ["amend_order", handles(0), floats(0, 1, 0)],
        ["forget_asset", 7],
    ]


def calls():
    """One valid call of each other function, without its world_id."""
    setup = [floats(*ROW), 0.0, 1, 1, '[[{"type":"wander"},{}]]', 0]
    view = vectors([1, 0], [0, 1], [0, 0], [1, 0])
    eye, nodes = floats(0, 300, 2, 0.5, 1), np.arange(1, 1 + HANDLES, dtype=np.int64)
    return [
        ["crowd_spawn", 3, vectors(*SQUARE), vectors(), *setup],
        ["crowd_remove", 3, handles(1)],
        ["crowd_write", 3, "target", handles(0, 2), vectors([4, 5]), False],
        ["crowd_write", 3, "position", handles(0), spots([4, 1, 5]), True],
        ["crowd_push", 3, handles(0, 2), vectors([4, 5]), True],
        ["crowd_paint", 3, handles(0), np.ones(4, np.float32)],
        ["crowd_read", 3, "position", handles(0), 1.0, True],
        ["crowd_within", 3, vectors([1, 2]), 50.0],
        ["crowd_draw", 3, np.zeros(64, np.float32), view, True, True, False, False],
        ["crowd_draw", 3, np.zeros(48, np.float32), view, False, True, True, False],
        ["crowd_write_custom", 3, handles(0, 2), vectors([4, 5])],
        ["crowd_read_custom", 3, handles(0)],
        ["crowd_walk", 3, 1 / 60, 40.0, False],
        ["crowd_draw", 3, np.zeros(64, np.float32), view, False, True, True, True],
        ["explain", handles(0, 1)],
        ["activities", handles(0, 1)],
        ["walls_near", handles(0, 1)],
        ["borders_near", handles(0, 1)],
        ["routes", handles(0, 2, 3)],
        ["remaining_distances", handles(0, 2, 3)],
        ["can_reach", handles(0, 3), vectors([400, 60]), vectors(*SQUARE)],
        ["find_route", spots([-50, 0, 0], [400, 0, 60]), 5.0, 1, 2.0, 1, vectors(*SQUARE), False],
        ["random_point", handles(0, 3), 100.0, 7],
        ["nearest_goal", handles(0), vectors([400, 60], [9, 9]), 20.0],
        ["floors", spots([-50, 0, 0], [400, 0, 60]), 1, 2.0, 2.0],
        ["arrivals"],
        ["set_sights", 1, handles(0), [handles(0, 1)]],
        ["look", eye, nodes, 1 / 60, np.zeros(1, np.int64)],
        ["nearest_in_sight", 0, eye, nodes],
        ["sees", eye, messages.NOBODY, floats(50, 9, 0, 2)],
        ["save_sight", 0],
        ["restore_sight", 0, floats(1, 0, 40, 9, 0), nodes],
        ["exchange", None, 1 / 60, np.zeros((POSE * HANDLES, 2), np.float32)],
    ]


def mutated(value, chance):
    if isinstance(value, list) and value and chance.random() < 0.9:
        place = chance.randrange(len(value))
        rest = [] if chance.random() < 0.05 else [mutated(value[place], chance)]
        return [*value[:place], *rest, *value[place + 1 :]]
    if isinstance(value, str) and value[:1] in ("[", "{") and chance.random() < 0.8:
        return json.dumps(mutated(json.loads(value), chance))
    if isinstance(value, dict) and value:
        key = chance.choice(list(value))
        return {**value, key: mutated(value[key], chance)}
    if isinstance(value, np.ndarray) and value.size and chance.random() < 0.9:
        with np.errstate(all="ignore"):
            if chance.random() < 0.3:
                kind = chance.choice([value.dtype, np.int32, np.int64, np.float32, np.uint8])
                return value[: chance.randrange(len(value) + 1)].astype(kind)
            value = value.copy()
            odd = np.array(chance.choice(ODD_NUMBERS), float).astype(value.dtype)
            value.flat[chance.randrange(value.size)] = odd
            return value
    return chance.choice(ODD_NUMBERS + ODD_VALUES)


@pytest.fixture
def poses():
    return np.zeros((POSE * HANDLES, 2), np.float32)


def test_the_messages_that_fuzzing_starts_from_are_valid(poses):
    world_id = api.create()
    tick = api.exchange(world_id, commands(), 1 / 60, poses)
    assert (tick.moved.tolist(), tick.errors, tick.events, tick.warnings) == ([0, 1], [], [], [])
    for name, *arguments in calls():
        getattr(api, name)(world_id, *arguments)
    api.close(world_id)


def test_fuzzing_starts_from_every_kind_of_command():
    declared = map(messages.kind_of, (*messages.COMMANDS, *messages.BATCHES))
    assert {kind for kind, *_ in commands()} == set(declared)


def test_the_core_writes_poses_in_the_declared_order(poses):
    world_id = api.create()
    spawn = ["spawn", handles(1), floats(70, -20, 30, 40, 0.6, -0.8, 7, *ROW)]
    api.exchange(world_id, [spawn], None, poses)
    api.close(world_id)
    pose = messages.Pose(*poses.reshape(HANDLES, POSE, 2)[1])
    np.testing.assert_allclose(
        [pose.position, pose.velocity, pose.facing, pose.footing],
        [[70, -20], [30, 40], [0.6, -0.8], [7, 0]],
        rtol=1e-6,
    )


def test_the_overlay_gets_walls_where_they_have_been_moved_to(poses):
    world_id = api.create()
    gone = ["put_obstacle", 10, "", 0, "[]", True]
    wall = [
        "put_obstacle",
        9,
        "Wall",
        1,
        '[{"polyline": [[10, 0], [20, 5], [9000, 5]]}, {"circle": [[0, 900], 5]}]',
        True,
    ]
    turn = ["move_obstacles", np.array([9]), np.array([3.0, 4.0, 0.0, np.pi / 2])]
    api.exchange(world_id, [*commands(), gone, wall, turn], None, poses)
    ends = api.walls_near(world_id, handles(0))
    api.close(world_id)
    np.testing.assert_allclose(ends, [[3, 14], [-2, 24], [-2, 24], [-2, 9004]], atol=1e-3)


def test_the_overlay_gets_the_borders_of_the_agents_own_mesh(poses):
    world_id = api.create()
    api.exchange(
        world_id, [each for each in commands() if each[0] != "move_regions"], 1 / 60, poses
    )
    own, none = (api.borders_near(world_id, handles(handle)) for handle in (0, 1))
    api.close(world_id)
    assert len(none) == 0 and len(own) > 0
    assert (abs(own) == (320, 0, 320)).all()


def test_a_bad_command_is_reported_and_the_others_apply(poses):
    world_id = api.create()
    bad = [
        ["set_property", "radius", handles(0), floats(-1)],
        ["teleport", handles(-1), floats(1, 2)],
        ["what"],
    ]
    answer = api.exchange(
        world_id, [*commands(), *bad, ["teleport", handles(1), floats(7, 8)]], None, poses
    )
    api.close(world_id)
    assert len(answer.errors) == 3
    assert answer.errors[0].startswith("radius: must be at least")
    assert poses[POSE].tolist() == [7, 8]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("rounds", [ROUNDS // 5, long(ROUNDS)])
def test_damaged_messages_leave_a_world_that_steps(poses, rounds):
    chance = random.Random(1)
    refused = 0
    for _ in range(rounds):
        world_id = api.create()
        sent = commands()
        for place in chance.sample(range(len(sent)), 2):
            damaged = mutated(sent[place][1:], chance)
            sent[place][1:] = damaged if isinstance(damaged, list) else [damaged]
        refused += bool(api.exchange(world_id, sent, None, poses).errors)
        for name, *arguments in calls():
            try:
                damaged = mutated(arguments, chance) if chance.random() < 0.3 else arguments
                getattr(api, name)(world_id, *damaged)
            except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
                pass  # The binding turns an exception into one error in Godot.
        api.exchange(world_id, None, 1 / 60, poses)
        assert np.isfinite(poses).all()
        api.close(world_id)
    assert refused > rounds / 2


@pytest.mark.parametrize("part", ["agent", "crowd", "data"])
def test_a_number_in_a_snapshot_cannot_ask_for_memory(part, poses):
    """Each would size an allocation, of gigabytes if the number were larger."""
    world_id = api.create()
    api.exchange(world_id, commands(), None, poses)
    name, *arguments = calls()[0]
    getattr(api, name)(world_id, *arguments)
    data, ids, ((handle, members, *looks),), *level = copy.deepcopy(api.snapshot(world_id))
    if part == "data":
        data = 2 * MAX_AGENTS
    else:
        (ids if part == "agent" else members)[0] = 2 * MAX_AGENTS
    api.exchange(world_id, None, 1 / 60, poses)
    before = api.snapshot(world_id)[0]
    saved = [data, ids, [[handle, members, *looks]], *level]
    with pytest.raises((SteeringError, TypeError), match=r"malformed ids|bytes-like"):
        api.restore(world_id, saved, handles(0, 0, 1, 1, 3, 3), poses)
    assert api.snapshot(world_id)[0] == before
    api.close(world_id)


def test_more_places_than_there_can_be_agents_are_not_made():
    world_id = api.create()
    with pytest.raises(SteeringError, match="malformed counts"):
        api.crowd_scatter(world_id, 0, vectors(*SQUARE[:3]), MAX_AGENTS + 1, 1.0, floats())
    api.close(world_id)


def test_a_staged_region_is_not_used_until_it_is_enabled(poses):
    world_id = api.create()
    staged = [each for each in commands() if each[0] == "stage_region"]
    counts = []
    for sent in (staged, [["enable_regions", np.array([12])]]):
        api.exchange(world_id, sent, 1 / 60, poses)
        counts.append(len(api._simulations[world_id].world._state.regions.joined().polygons))
    api.close(world_id)
    assert counts == [0, 1]


@pytest.mark.parametrize(("rise", "is_in_the_way"), [(0.0, True), (5.0, False), (-5.0, False)])
def test_a_lifted_wall_stops_only_those_who_are_level_with_it(poses, rise, is_in_the_way):
    world_id = api.create()
    wall = json.dumps([{"polyline": [[5, -9], [5, 9]], "bottom": 0, "top": 2}])
    api.exchange(world_id, [["put_obstacle", 9, "Gate", 1, wall, True]], 1 / 60, poses)
    world = api._simulations[world_id].world
    before = world.obstacles()
    for share in (0.2, 0.4, 0.6, 1):
        lift = ["move_obstacles", np.array([9]), np.array([0, 0, share * rise, 0.0])]
        api.exchange(world_id, [lift], 1 / 60, poses)
    assert world.obstacles() == before
    world.restore(world.snapshot())
    assert (len(world.find_route((0, 0), (10, 0))) > 2) == is_in_the_way
    api.close(world_id)
