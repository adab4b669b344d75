"""What a scene may say, and how the rest is refused."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from steering import SteeringError
from steering.limits import MAX_AGENTS
from steering.scene import Scene, _schema

NAN, INF = float("nan"), float("inf")


def group(**keys):
    return {"agents": [{"name": "two", "positions": [[1, 2], [3, 5]], **keys}]}


def behavior(**keys):
    return group(behaviors=[{"type": "wander"}, keys])


def obstacle(**keys):
    return {"obstacles": [keys]}


@pytest.mark.parametrize(
    ("data", "key", "cause"),
    [
        ([], "", "must be a table"),
        ({"later": 1, "format": 2}, "format", "is 2, but this release reads format 1; upgrade"),
        ({"format": True}, "format", "must be a whole number"),
        ({"wrold": {}}, "", 'unknown key "wrold"; did you mean "world"?'),
        ({"world": {"dt": 0}}, "world.dt", "must be at least"),
        ({"world": {"duration": -1}}, "world.duration", "must be at least 0"),
        ({"world": {"duration": INF}}, "world.duration", "must be finite"),
        ({"world": {"duration": 1e8}}, "world.duration", "6,000,000,000 ticks are too many"),
        ({"world": {"seed": 1.5}}, "world.seed", "must be a whole number"),
        ({"grid": {"cell": 2}}, "grid", "needs one of map, rows"),
        ({"grid": {"map": "gone.map"}}, "grid.map", "gone.map: there is no such file"),
        ({"grid": {"map": "."}}, "grid.map", "there is no such file"),
        ({"grid": {"rows": ["..", "."]}}, "grid.rows", "row 2 has 1 cells, not 2"),
        ({"grid": {"rows": [".."], "cell": -1}}, "grid.cell", "must be at least"),
        (
            obstacle(polygon=[[0, 0], [1, 1], [0, 0]]),
            "obstacles[0].polygon",
            "at least 3 different",
        ),
        (obstacle(polyline=[[0, 0], [1, NAN]]), "obstacles[0].polyline[1]", "must be finite"),
        (obstacle(circle={"center": [1, 2]}), "obstacles[0].circle.radius", "is missing"),
        (obstacle(polygon=[], polyline=[]), "obstacles[0]", "has both polygon and polyline"),
        (group(raduis=1), "agents[0]", 'unknown key "raduis"; did you mean "radius"?'),
        (group(radius=-1), "agents[0].radius", "must be at least"),
        (group(radius=NAN), "agents[0].radius", "must be finite"),
        (group(radius=10**400), "agents[0].radius", "must be at most"),
        (group(radius=True), "agents[0].radius", "must be a number"),
        (group(radius="0.5"), "agents[0].radius", "write numbers without quotes"),
        (group(radius=[1, 2, 3]), "agents[0].radius", "has 3 values for 2 agents"),
        (group(Radius=1, radius=2), "agents[0].radius", "is given twice"),
        (group(solid=0), "agents[0].solid", "must be true or false"),
        (group(mind="simpel"), "agents[0].mind", 'did you mean "simple"?'),
        (group(positions=[[1, 2], [3]]), "agents[0].positions[1]", "(x, y) pair"),
        (group(positions=[[1, 2], [3, True]]), "agents[0].positions[1]", "not true or false"),
        (group(positions=[]), "agents[0]", "has no agents"),
        (group(count=3), "agents[0].count", "is 3, but there are 2 positions"),
        (group(count=10**12), "agents[0].count", "agents are too many; the limit is 2,000,000"),
        (group(area=[[0, 0], [1, 1]]), "agents[0]", "has both positions and area"),
        (group(name="a\nb"), "agents[0].name", "control character"),
        (group(name="a" * 1001), "agents[0].name", "longer than 1,000"),
        (group(velocities=[[1, 1]]), "agents[0].velocities", "has 1 values for 2 agents"),
        (group(target=[1, 2], targets=[1, 2]), "agents[0]", "has both target and targets"),
        (group(target=[1, 2e9]), "agents[0].target", "must be at most"),
        (group(target="tow"), "agents[0].target", 'did you mean "two"?'),
        (group(target={"agents": "two", "index": 2}), "agents[0].target.index", "agents 0 to 1"),
        (group(behaviors=["wander"] * 17), "agents[0].behaviors", "17 behaviours are too many"),
        (behavior(type="seperation"), "agents[0].behaviors[1]", 'did you mean "separation"?'),
        (behavior(weight=1), "agents[0].behaviors[1].type", "is missing"),
        (behavior(type="wander", wieght=1), "agents[0].behaviors[1]", 'did you mean "weight"?'),
        (behavior(type="flocking", radius=-2), "agents[0].behaviors[1].radius", "at least 0"),
        (behavior(type="seek"), "agents[0].behaviors[1].target", "seek needs a target"),
        (behavior(type="follow_path"), "agents[0].behaviors[1].path", "is missing"),
        (behavior(type="follow_path", path="x"), "agents[0].behaviors[1].path", 'unknown name "x"'),
        (
            behavior(type="fuzzy_containment", controller={"rules": {"PS": {"ZE": "XL"}}}),
            "agents[0].behaviors[1].controller.rules.PS.ZE",
            'unknown turn set "XL"',
        ),
        ({"paths": [{"name": "a", "points": [[0, 0], [1, 1]]}] * 2}, "paths[1].name", "used twice"),
        ({"agents": [{"area": [[0, 0], [1, 1]]}]}, "agents[0].count", "is missing"),
    ],
)
def test_mistake_is_refused_with_its_key(data, key, cause):
    with pytest.raises(SteeringError) as refusal:
        Scene(data)
    assert refusal.value.key == key
    assert cause in refusal.value.cause


def test_message_is_one_line_with_file_key_and_cause(load):
    with pytest.raises(SteeringError) as refusal:
        load('[[agents]]\npositions = [[1, 2]]\nbehaviors = ["wander", "sepe\\nration"]')
    assert str(refusal.value) == (
        "room.toml: agents[0].behaviors[1]: "
        'unknown type "sepe\\nration"; did you mean "separation"?'
    )


def test_group_cannot_aim_at_a_group_of_another_size():
    data = group()
    data["agents"].append({"positions": [[0, 0]] * 3, "target": "two"})
    with pytest.raises(SteeringError, match=r'agents\[1\].target: "two" has 2 agents for these 3'):
        Scene(data)


def crowd(count):
    return {"count": count, "area": [[0, 0], [1e4, 1e4]]}


def huge_map():
    Path("huge.map").write_text("type octile\nheight 100000\nwidth 100000\nmap\n.\n")
    Scene({"grid": {"map": "huge.map"}})


def huge_file():
    with Path("huge.toml").open("wb") as file:
        file.truncate(65 * 2**20)
    Scene.load("huge.toml")


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Scene({"agents": [crowd(MAX_AGENTS), crowd(1)]}), "2,000,001 agents are too many"),
        (lambda: Scene({"agents": [crowd(MAX_AGENTS)]}).run(), "positions to record are too many"),
        (huge_map, "10,000,000,000 cells are too many"),
        (huge_file, "larger than the limit of 64 MiB"),
    ],
)
def test_limit_is_refused_before_allocating(attempt, message):
    tracemalloc.start()
    try:
        with pytest.raises(SteeringError, match=message):
            attempt()
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def test_edges_are_counted_over_all_obstacles(monkeypatch):
    monkeypatch.setattr(_schema, "MAX_EDGES", 5)
    corners = [[0, 0], [1, 0], [1, 1]]
    Scene({"obstacles": [{"polygon": corners}, {"polyline": corners}]})
    with pytest.raises(SteeringError, match="obstacles: 6 edges are too many"):
        Scene({"obstacles": [{"polygon": corners}, {"polygon": corners}]})


def test_scene_takes_arrays_and_shares_nothing_with_its_caller():
    data = group(positions=np.array([[1, 2], [3, 5]]), radius=np.float32(0.25), target=(4, 4))
    scene = Scene(data)
    data["agents"][0]["positions"][:] = 0
    scene.to_dict()["agents"].clear()
    assert scene.to_dict() == {"format": 1, **group(radius=0.25, target=[4, 4])}


@pytest.mark.parametrize(
    "text",
    [
        "type octile\nheight 2\nwidth 3\nmap\n.@G\nT.S\n",
        "type\toctile\r\n\r\nWidth\t3\r\nHeight   2\r\nMAP \r\n\r\n.@G \r\n\r\nT.S\r\n\r\n",
        "\ufeffheight 2\nwidth 3\nmap\n.\t#\t.\nW . .",
    ],
)
def test_map_is_read_however_it_is_spaced(text):
    Path("maps").mkdir()
    Path("maps/a.map").write_bytes(text.encode())
    world, _ = Scene({"grid": {"map": "maps\\a.map", "cell": 2, "origin": [10, 20]}}).build()
    assert world.probe((11, 21), (15, 21)).distance == pytest.approx(1)
    assert world.probe((15, 23), (11, 23)).distance == pytest.approx(3)
    assert world.probe((15, 21), (15, 23)) is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("secret\n", "is not a map; it must start with type, height, width and map$"),
        ("", "height: is missing"),
        ("height 1\nwidth -3\nmap\n...", "width: must be a whole number above 0, got -3"),
        ("height 1\nheight 2\nwidth 3\nmap\n...", "height: is given twice"),
        ("height 2\nwidth 3\nmap\n...", "has 1 rows, but its height is 2"),
        ("height 1\nwidth 3\nmap\n....", "row 1 has 4 cells, not 3"),
        ("height 1\nwidth 3\nmap\n.é.", 'row 1, column 2: unknown tile "é"'),
    ],
)
def test_bad_map_is_refused_with_the_cause(text, message):
    Path("a.map").write_bytes(text.encode())
    with pytest.raises(SteeringError, match=rf"grid\.map: a\.map: {message}"):
        Scene({"grid": {"map": "a.map"}})
