"""TOML and XML hold the same scene, however the file was saved."""

import codecs
import shutil
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from steering import SteeringError
from steering.behaviors import registry
from steering.properties import PROPERTIES
from steering.scene import Scene

FIXTURES = Path(__file__).with_name("fixtures")
TOML = """# Café – a comment
format = 1
[world]
duration = 2.0
[[obstacles]]
polygon = [[4.0, 1.0], [6.0, 1.0], [6.0, 4.0], [4.0, 4.0]]
[[agents]]
name = "Zoë"
max_speed = 3.0
positions = [[1.0, 2.0]]
target = [10.0, 3.0]
behaviors = [{ type = "arrive" }, { type = "obstacle_avoidance" }]
"""
XML = """<?xml version="1.0" encoding="UTF-8"?>
<!-- Café – a comment -->
<scene format="1">
  <world duration="2.0"/>
  <obstacle polygon="[[4, 1], [6, 1], [6, 4], [4, 4]]"/>
  <agents name="Zoë" max_speed="3" positions="[[1, 2]]" target="[10, 3]">
    <behavior type="arrive"/><behavior type="obstacle_avoidance"/>
  </agents>
</scene>
"""


def reloaded(scene, name):
    scene.save(name)
    return Scene.load(name)


@pytest.mark.parametrize("name", ["format_1.toml", "format_1.xml"])
def test_format_1_file_still_opens_and_plays(name):
    scene = Scene.load(FIXTURES / name)
    assert scene == Scene.load(FIXTURES / "format_1.toml")
    world, groups = scene.build()
    assert {name: len(group) for name, group in groups.items()} == {
        "scout": 1,
        "pair": 2,
        "guard": 1,
        "Bären & <Vögel>": 5,
        "007": 2,
    }
    for key in PROPERTIES:
        assert getattr(groups["scout"], key)[0] == pytest.approx(scene.to_dict()["agents"][0][key])
    np.testing.assert_allclose(groups["scout"].velocity, [[0.5, 0]])
    track = scene.run().positions
    start, end = track[[0, -1]]
    np.testing.assert_array_equal(start, world.agents().position)
    np.testing.assert_allclose(end[:3], [[10, 3], [9, 6], [9, 8]], atol=0.1)
    np.testing.assert_allclose(np.ptp(track[:, 3], axis=0), [8, 4], atol=1, err_msg="guard's round")
    assert (end[-2:, 1] > 8).all(), "the wind blows toward +y"


def test_round_trip_through_both_spellings_changes_no_byte():
    shutil.copytree(FIXTURES, ".", dirs_exist_ok=True)
    scene = Scene.load("format_1.toml")
    assert reloaded(reloaded(reloaded(scene, "a.xml"), "a.toml"), "b.xml") == scene
    assert Path("a.xml").read_bytes() == Path("b.xml").read_bytes()
    assert Scene(scene.to_dict()) == scene


@pytest.mark.parametrize("name", ["all.toml", "all.xml"])
def test_every_setting_of_every_behaviour_survives(name):
    tables = {"path": [[0, 0], [3, 4]], "field": {"directions": [[[1, 0]]]}, "controller": {}}
    agents = []
    for kind, cls in registry().items():
        given = {key: setting.default for key, setting in cls.settings.items()}
        given |= {key: tables.get(key, [5, 6]) for key in given if given[key] is None}
        agents.append({"positions": [[1, 2]], "target": [7, 8]})
        agents[-1]["behaviors"] = [{"type": kind, **given}]
    scene = reloaded(Scene({"agents": agents}), name)
    assert scene == Scene({"agents": agents})
    for group, cls in zip(scene.to_dict()["agents"], registry().values(), strict=True):
        assert group["behaviors"][0].keys() == {"type", *cls.settings}
    assert len(scene.build()[0]) == len(agents)


awkward = st.sampled_from(
    ["007", "1.50", "true", "nan", "[1, 2]", '"a"', " a ", "'\"&<]]>", "a\\n"]
)
letters = st.characters(exclude_categories=["Cc", "Cs", "Cn"])
coordinates = st.floats(-1e9, 1e9)


@settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    name=awkward | st.text(letters, min_size=1).filter(str.strip),
    point=st.tuples(coordinates, coordinates),
    seed=st.integers(0, 2**63 - 1),
)
def test_any_name_and_number_survives_exactly(name, point, seed):
    name = unicodedata.normalize("NFC", name)
    data = {
        "format": 1,
        "world": {"seed": seed},
        "agents": [
            {"name": name, "positions": [list(point)]},
            {"positions": [list(point)] * 9, "target": name},
            {"positions": [[0.0, 1.0]], "target": {"agents": name, "index": 0}},
        ],
    }
    for file in ("any.toml", "any.xml"):
        assert repr(reloaded(Scene(data), file).to_dict()) == repr(data)


def test_explicit_scene_needs_no_map_or_area_and_runs_the_same():
    scene = Scene.load(FIXTURES / "format_1.toml")
    data = scene.to_dict(explicit=True)
    assert data["grid"]["rows"][:2] == ["@@@@@@@@", "@......@"]
    assert [len(group["positions"]) for group in data["agents"]] == [1, 2, 1, 5, 2]
    explicit = reloaded(reloaded(Scene(data), "a.xml"), "a.toml")
    np.testing.assert_array_equal(explicit.run().positions, scene.run().positions)


def test_scene_saved_in_another_folder_still_finds_its_map():
    shutil.copytree(FIXTURES, "levels")
    Path("out").mkdir()
    moved = reloaded(Scene.load("levels/format_1.toml"), "out/moved.xml")
    assert moved.to_dict()["grid"]["map"] == "../levels/format_1.map"


@pytest.mark.parametrize("text", [TOML, XML], ids=["toml", "xml"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encoding_and_line_ends_make_no_difference(load, text, encoding, line_end):
    assert load(text.replace("\n", line_end).encode(encoding), "room.txt") == load(TOML)


@pytest.mark.filterwarnings("error")
def test_code_page_is_guessed_aloud_only_if_a_name_depends_on_it(load):
    with pytest.warns(UnicodeWarning, match="read as windows-1252"):
        assert load(TOML.encode("cp1252")) == load(TOML)
    plain = TOML.replace("Zoë", "Zoe")
    assert load("# Ťažký Łoś\n".encode("cp1250", "replace") + plain.encode("cp1252")) == load(plain)
    russian = XML.replace("UTF-8", "windows-1251").replace("Zoë", "Зоя").replace("é", "e")
    assert load(russian.encode("cp1251")).to_dict()["agents"][0]["name"] == "Зоя"


@pytest.mark.filterwarnings("ignore::UnicodeWarning")
def test_name_survives_a_pasted_comment_and_separate_accents(load):
    assert load("# Café\n".encode("cp1252") + TOML.encode()) == load(TOML)
    assert load(unicodedata.normalize("NFD", TOML)) == load(TOML)


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (TOML, "obstacle_avoidance", " Obstacle Avoidance"),
        (TOML, "obstacle_avoidance", "ObstacleAvoidance"),
        (TOML, "behaviors", "Behaviours"),
        (TOML, "max_speed", "max-speed"),
        (TOML, '{ type = "arrive" }', '"ARRIVE"'),
        (TOML, ".0", ""),
        (TOML, "format = 1", "format = 1.0"),
        (TOML, "format = 1", ""),
        (TOML, "[[agents]]", "[agents]"),
        (TOML, "[[1.0, 2.0]]", "[1, 2]"),
        (TOML, "[4.0, 4.0]]", "[4, 4], [4, 4], [4, 1]]"),
        (TOML, "[6.0, 1.0], [6.0, 4.0], [4.0, 4.0]", "[4, 4], [6, 4], [6, 1]"),
        (XML, "<?xml", "\n  <?xml"),
        (XML, "<behavior ", "<Behaviour "),
        (XML, "<scene ", '<scene xmlns="urn:example" '),
        (XML, 'max_speed="3"', 'MaxSpeed=" 3. "'),
        (XML, "[[1, 2]]", "[\n[+1, 2],\n]"),
        (XML, '<world duration="2.0"/>', "<world><duration> 2 </duration></world>"),
        (XML, '<behavior type="arrive"/>', '<behaviors><behavior type="arrive"/></behaviors>'),
    ],
    ids=lambda value: value[:24],
)
def test_other_way_of_writing_gives_the_same_run(load, text, old, new):
    assert old in text
    run = load(text.replace(old, new)).run()
    np.testing.assert_array_equal(run.positions, load(TOML).run().positions)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("# nothing\n", "is empty"),
        (b"PK\3\4\0\0\0\x08x", "is not a text file"),
        (codecs.BOM_UTF16_LE + b"f\0o", "starts as UTF-16-LE but is damaged"),
        ('name = "表"'.encode("cp932"), "the file is not UTF-8, which may be the cause"),
        ("```toml\nformat = 1\n```", "remove the ``` lines"),
        ('format = "1"', 'format: got the text "1"; write numbers without quotes'),
        ("name = “a”", 'line 1, column 8); use straight quotes (")'),
        ("[world]\ndt = 0,02", "line 2, column 7); write a decimal point, not a comma"),
        ("[world]\ndt = .02", "needs a digit on each side"),
        ("[world]\ndt\u00a0= 1", "no-break space"),
        ('[grid]\nmap = "maps\\one.map"', "write paths with /"),
        ('[grid]\nmap = "maps\\new.map"', "grid.map: has a control character"),
        ("[[agents]]\nsolid = False", "write true and false in lower case"),
        ("[[agents]]\nname = scout", "put text in quotes"),
        ("a = " + "[" * 5000, "nested more than 16 levels"),
        ("a." * 100_000 + "a = 1", "nested more than 16 levels"),
        ("x = {" + "'a'." * 100_000 + "a = 1}", "nested more than 16 levels"),
        ("format = " + "9" * 5000, "too many digits"),
        ("<scene>" + "<a>" * 5000, "nested more than 16 levels"),
        ("<scene><agents positions='" + "[" * 5000 + "'/></scene>", "agents[0].positions: "),
        ('<!DOCTYPE scene [<!ENTITY a "b">]><scene>&a;</scene>', "a DTD or entities are not"),
        ('<!DOCTYPE scene SYSTEM "scene.dtd"><scene/>', "a DTD or entities are not"),
        ("<scene>&a;</scene>", "is not valid XML: undefined entity"),
        ("<scene>\n<world>\n</scene>", "is not valid XML: mismatched tag: line 3"),
        ("<svg/>", "the outermost element must be <scene>"),
        ("<scene><world/>\n<world/></scene>", "line 2: <world> is given twice"),
        ("<scene><world dt='1'>fast</world></scene>", 'holds stray text "fast"'),
        ("<scene><world dt='0,02'/></scene>", 'world.dt: got the text "0,02"'),
        ("<scene><world dt='NaN'/></scene>", "world.dt: must be finite"),
        ("<scene><obstacel/></scene>", 'unknown key "obstacel"; did you mean "obstacles"?'),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_unreadable_file_is_refused_with_the_cause(load, content, message):
    with pytest.raises(SteeringError, match=r"^room\.toml: ") as refusal:
        load(content)
    assert message in str(refusal.value)
