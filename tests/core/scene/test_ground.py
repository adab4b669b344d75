"""Meshes, links and costs in a scene."""

import csv
from pathlib import Path

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from pytest import approx

from steering import SteeringError
from steering.scene import Scene, _ground, _plot_ground

STOREYS = Path(__file__).with_name("fixtures") / "storeys.toml"
SQUARE = {"vertices": [[1, 2], [9, 2], [9, 8], [1, 8]], "polygons": [[0, 1, 2, 3]]}
WALKER = {"positions": [[1.5, 1.5]], "target": [9.5, 1.5], "behaviors": ["navigate"]}


@pytest.fixture(scope="module")
def run():
    return Scene.load(STOREYS).run()


def test_everyone_reaches_their_floor(run):
    assert run.world.agents().arrived.all()
    assert run.elevations[-1].tolist() == [4, 4, 4, 4, 0, 0, 6]
    assert run.positions[-1, 4:] == approx(np.array([(14, -3), (25, 1), (-5, -17)]), abs=0.1)
    assert abs(np.diff(run.elevations[:, :6], axis=0)).max() < 0.1
    assert run.events["link_reached"] == 1 and "1 link reached" in run.summary()
    assert np.linalg.norm(run.positions[:, 5] - (-9, 0), axis=1).min() > 3.8, "round the pond"


def test_layers_and_the_direction_of_a_link_close_ways():
    groups = Scene.load(STOREYS).build()[1]
    groups["climbers"].target = (25, 1)
    assert max(route[-1, 0] for route in groups["climbers"].routes()) <= 20
    groups["owner"].position, groups["owner"].target = (7, -6), (0, -6, 4)
    assert groups["owner"].remaining_distance > 50


def test_area_puts_agents_only_on_the_meshes_that_they_may_use():
    data = Scene.load(STOREYS).to_dict()
    everywhere = {"count": 300, "area": [[-30, -20], [30, 20]], "radius": 0.1}
    data["agents"] = [everywhere | {"navigation_map": number} for number in (0, 7, -1)]
    world = Scene(data).build()[0]
    walkers, birds, free = world.agents().position.reshape(3, -1, 2)
    assert (abs(walkers - (0, 3)) <= (20, 13)).all() and (walkers[:, 1] > 10).any()
    assert (abs(birds - (-7, -15)) <= (5, 3)).all()
    assert (free[:, 0] < -25).any()
    world.step(1e-3)
    assert world.agents().on_mesh[:600].all()


@pytest.mark.parametrize("name", ["again.toml", "again.xml"])
def test_it_is_saved_exactly(name):
    scene = Scene.load(STOREYS)
    scene.save(name)
    assert Scene.load(name) == scene == Scene(scene.to_dict())


@pytest.mark.parametrize("wrapped", [False, True])
def test_xml_has_an_element_for_each(load, wrapped):
    items = {
        "meshes": '<mesh vertices="[[1, 2], [9, 2], [9, 8], [1, 8]]" polygons="[[0, 1, 2, 3]]"/>',
        "links": '<link start="[2, 3]" end="[8, 7, 1]" both-ways="false"/>',
        "CostAreas": '<cost_area cost="3"><circle center="[5, 5]" radius="1"/></cost_area>',
    }
    lines = [f"<{key}>{item}</{key}>" if wrapped else item for key, item in items.items()]
    assert load(f"<scene>{''.join(lines)}</scene>").to_dict() == {
        "format": 1,
        "meshes": [SQUARE],
        "links": [{"start": [2, 3], "end": [8, 7, 1], "both_ways": False}],
        "cost_areas": [{"cost": 3, "circle": {"center": [5, 5], "radius": 1}}],
    }


def test_mesh_takes_arrays():
    arrays = {key: np.array(value) for key, value in (SQUARE | {"costs": [2]}).items()}
    assert Scene({"meshes": [arrays]}).to_dict()["meshes"] == [SQUARE | {"costs": [2]}]


def test_dear_tiles_are_walked_round():
    costs = np.ones((7, 11))
    costs[:5, 3:8] = 9
    grid = {"rows": ["." * 11] * 7, "costs": costs}
    run = Scene({"grid": grid, "agents": [WALKER]}).run()
    assert run.events["arrived"] == 1 and run.positions[:, 0, 1].max() > 4.8
    run.plot("tiles.png")
    red, _, blue, _ = imread("tiles.png").reshape(-1, 4).T
    assert (red > blue + 0.2).mean() > 0.1


def test_files_hold_the_elevations(run):
    run.save("run.npz")
    run.save("run.csv")
    np.testing.assert_array_equal(np.load("run.npz")["elevations"], run.elevations)
    rows = csv.DictReader(Path("run.csv").read_text().splitlines())
    assert rows.fieldnames[-3:] == ["x", "y", "elevation"]
    assert [float(row["elevation"]) for row in rows] == run.elevations.ravel().tolist()


def test_files_of_a_scene_without_a_mesh_hold_none():
    run = Scene({"world": {"duration": 0.05}, "agents": [WALKER | {"elevation": 3}]}).run()
    run.save("run.npz")
    run.save("run.csv")
    assert "elevations" not in np.load("run.npz")
    assert Path("run.csv").read_text().startswith("tick,time,agent,name,x,y\n")
    assert run.elevations.tolist() == [[3]] * 4


def test_plot_shows_floors_links_and_costs(run):
    run.plot("run.png")
    pixels = imread("run.png")[..., :3]

    def share(color):
        return (abs(pixels - to_rgb(color)).max(axis=2) < 0.02).mean()

    assert share(_plot_ground.LOW) > 0.15 > share(_plot_ground.HIGH) > 0.005
    assert share(_plot_ground.LINK) > 0
    run.plot("run.svg")
    for label in ("elevation", "link", "cost above 1", "cost below 1"):
        assert f"<!-- {label} -->" in Path("run.svg").read_text(encoding="utf-8")


def mesh(**keys):
    return {"meshes": [SQUARE, SQUARE | keys]}


def link(**keys):
    return mesh() | {"links": [{"start": [2, 3], "end": [8, 7]} | keys]}


def tiles(costs):
    return {"grid": {"rows": ["..", ".@"], "costs": costs}}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"meshes": [{"polygons": []}]}, "meshes[0].vertices: is missing"),
        (mesh(vertices=[[0, 0], [1, np.nan]]), "meshes[1].vertices[1]: must be finite"),
        (mesh(vertices=[[0, 0, 1], [1, 1]]), "meshes[1].vertices[1]: has no elevation"),
        (mesh(vertices=[1, 2]), "meshes[1].vertices: must be a list of points"),
        (mesh(polygons="all"), "meshes[1].polygons: must be a list of polygons"),
        (mesh(polygons=[0, 1, 2]), "meshes[1].polygons[0]: must be a list of indices"),
        (mesh(polygons=[[0, 1, True]]), "meshes[1].polygons[0][2]: must be a whole number"),
        (mesh(polygons=[[0, 1, 10**30]]), "meshes[1].polygons: must be a list of polygons"),
        (mesh(polygons=[[0, 1, 4]]), "meshes[1].polygons: polygon 0 names vertex 4"),
        (mesh(polygons=[[0, 1, 2], [0, 1, 3]]), "overlap on one floor"),
        (mesh(costs=[1, 2]), "meshes[1].costs: has 2 values for 1 polygons"),
        (mesh(costs=[0]), "meshes[1].costs[0]: must be at least"),
        (mesh(navigation_map=-1), "meshes[1].navigation_map: must be a whole number from 0"),
        (mesh(margn=1), 'meshes[1]: unknown key "margn"; did you mean "margin"?'),
        (link(end=[[1, 2], [3, 4]]), "links[0].end: must be one point"),
        (link(cost=-1), "links[0].cost: must be at least"),
        (link() | {"meshes": []}, "links: lead from mesh to mesh, but the scene has no meshes"),
        ({"cost_areas": [{"polygon": [[0, 0], [1, 1]]}]}, "cost_areas[0].cost: is missing"),
        ({"cost_areas": [{"cost": 2}]}, "cost_areas[0]: needs one of polygon, circle"),
        ({"cost_areas": [{"cost": 2, "polygon": [1, 2]}]}, "cost_areas[0].polygon: needs at least"),
        (tiles(3), "grid.costs: must be rows of numbers"),
        (tiles([[1, 1], [1]]), "grid.costs[1]: has 1 costs, not 2"),
        (tiles([[1, 1]]), "grid.costs: must have 2 rows of 2"),
        (tiles([[1, 1], [1, "dear"]]), 'grid.costs[1][1]: got the text "dear"'),
        ({"agents": [WALKER | {"navigation_map": [0, 1]}]}, "navigation_map: has 2 values for 1"),
        (
            mesh() | {"agents": [{"count": 1, "area": [[20, 20], [30, 30]]}]},
            "agents[0].area: has too little room that is on a mesh",
        ),
    ],
)
def test_mistake_is_refused_with_its_key(data, message):
    with pytest.raises(SteeringError) as refusal:
        Scene(data).build()
    assert message in str(refusal.value)


def test_broken_mesh_names_its_file(load):
    with pytest.raises(SteeringError, match=r"^room\.toml: meshes\[0\]\.polygons: .* is a sliver"):
        load("[[meshes]]\nvertices = [[0, 0], [1, 1], [2, 2]]\npolygons = [[0, 1, 2]]")


@pytest.mark.parametrize("limit", ["MAX_POLYGONS", "MAX_LINKS"])
def test_totals_are_limited(monkeypatch, limit):
    monkeypatch.setattr(_ground, limit, 0)
    with pytest.raises(SteeringError, match="are too many; the limit is 0"):
        Scene(link())
