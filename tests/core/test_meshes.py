"""Agents on navigation meshes: floors, borders, routes and regions."""

import numpy as np
import pytest
import shapely
from pytest import approx

from steering import SteeringError, World
from steering.behaviors import Arrive, Containment, Formation, Hide, Navigate, Orbit, Seek, Wander
from tests.core.helpers import box, size, tally
from tests.core.meshes import (
    DECK,
    UNIT,
    bridge,
    free_ground,
    length_of,
    mesh_of,
    play_3d,
    shortest_lengths,
    slab,
    tiled,
    triangulated,
    world_with,
)


def squad(x, y, columns, rows):
    return [(x + 1.2 * i, y + 1.2 * j) for i in range(columns) for j in range(rows)]


def test_an_agent_takes_its_height_from_the_ground():
    world = world_with(slab(0, 0, 20, 4, 3, 8))
    agent = world.spawn((1, 2), target=(19, 2), behaviors=UNIT)
    x, _, elevation = play_3d(world, agent, 12)[:, 0].T
    assert elevation == approx(3 + x / 4)
    assert agent.arrived.all() and agent.on_mesh.all()


def test_a_bent_polygon_meets_its_neighbour_without_a_step():
    hill = [(0, 0, 0), (10, 0, 2), (10, 10, 0), (0, 10, 3)]
    world = world_with(hill, [(10, 0, 2), (20, 0, 2), (20, 10, 0), (10, 10, 0)])
    agent = world.spawn((1, 8), target=(19, 1), behaviors=UNIT)
    assert abs(np.diff(play_3d(world, agent, 12)[:, 0, 2])).max() < 0.03


@pytest.mark.parametrize(("start", "goal"), [(0.0, DECK), (DECK, 0.0)])
def test_a_bridge_and_the_road_under_it_are_different_places(start, goal):
    world = world_with(*bridge())
    counts = tally(world)
    agent = world.spawn((0, 0), elevation=start, target=(0, 0, goal), behaviors=UNIT)
    assert agent.remaining_distance > 40
    assert agent.routes(elevations=True)[0][-1] == approx((0, 0, goal))
    track = play_3d(world, agent, 35)[:, 0]
    assert track[-1] == approx((0, 0, goal), abs=0.05)
    assert abs(np.diff(track[:, 2])).max() < 0.05
    assert (counts["arrived"], counts["unreachable"], counts["stuck"]) == (1, 0, 0)


def test_a_point_without_an_elevation_is_on_the_nearest_floor():
    world = world_with(*bridge())
    agents = world.spawn([(0, 5), (0, 5)], elevation=[0, DECK], target=(0, 0), behaviors=UNIT)
    assert play_3d(world, agents, 5)[-1] == approx(np.array([(0, 0, 0), (0, 0, DECK)]), abs=0.05)


@pytest.mark.parametrize("behavior", [Arrive(), Arrive(stop_distance=3)])
@pytest.mark.parametrize("is_agent", [False, True])
def test_nobody_arrives_under_its_target(behavior, is_agent):
    world = world_with(*bridge())
    above = world.spawn((0, 0), elevation=DECK) if is_agent else (0, 0, DECK)
    counts = tally(world)
    agent = world.spawn((8, 0), target=above, behaviors=[behavior])
    play_3d(world, agent, 10)
    assert size(agent.position) < 1.1 and counts["arrived"] == 0


def test_a_chaser_follows_its_target_to_another_floor():
    world = world_with(*bridge())
    prey = world.spawn((-10, 0), target=(0, -5, DECK), behaviors=UNIT, max_speed=3)
    chaser = world.spawn((10, 0), target=prey, behaviors=UNIT)
    play_3d(world, chaser, 45)
    assert chaser.arrived.all() and chaser.elevation == DECK
    assert size(chaser.position - prey.position) == approx(1, abs=0.15)


@pytest.mark.parametrize(
    ("target", "is_reached"),
    [
        ((10.9, 2), True),
        ((10, 2, 1.5), True),
        ((10, 2, -50), True),
        ((30, 2), False),
        ((10, 2, 4), False),
    ],
)
def test_a_point_off_the_mesh_means_its_nearest_point(target, is_reached):
    world = world_with(slab(0, 0, 10, 4))
    counts = tally(world)
    agent = world.spawn((1, 1), target=target, behaviors=UNIT)
    assert agent.can_reach(target) == is_reached
    assert play_3d(world, agent, 8)[-1, 0] == approx((10, 2, 0), abs=0.05)
    assert (counts["arrived"], counts["unreachable"]) == (is_reached, not is_reached)


@pytest.mark.parametrize(("spot", "caught"), [((10.6, 2, 0), 1), ((15, 2, 0), 0), ((9, 2, 5), 0)])
def test_an_agent_off_the_mesh_is_caught_only_if_it_can_be_touched(spot, caught):
    world = world_with(slab(0, 0, 10, 4))
    counts = tally(world)
    player = world.spawn(spot[:2], elevation=spot[2], control="scripted")
    agent = world.spawn((1, 1), target=player, behaviors=UNIT)
    play_3d(world, agent, 8)
    assert (counts["arrived"], counts["unreachable"]) == (caught, 1 - caught)
    assert agent.position[0, 0] > 8.9 and player.elevation == spot[2]


def test_a_marker_just_beside_the_mesh_is_reached():
    world = world_with(slab(0, 0, 10, 4))
    marker = world.spawn((10.4, 2), control="scripted", solid=False)
    agent = world.spawn((1, 1), target=marker, behaviors=UNIT)
    assert play_3d(world, agent, 8)[-1, 0] == approx((10, 2, 0), abs=0.25)
    assert agent.arrived.all()


def test_an_island_is_unreachable_and_the_agent_stops_at_the_shore():
    world = world_with(slab(0, 0, 10, 10), slab(13, 0, 20, 10))
    counts = tally(world)
    agent = world.spawn((1, 1), target=(15, 7), behaviors=UNIT)
    assert play_3d(world, agent, 10)[-1, 0] == approx((10, 7, 0), abs=0.1)
    assert (counts["arrived"], counts["unreachable"]) == (0, 1)
    assert not agent.can_reach((15, 7)).any() and agent.can_reach((5, 5, 0)).all()


@pytest.mark.parametrize("seed", range(4))
def test_nothing_pushes_an_agent_off(seed):
    rng = np.random.default_rng(seed)
    rocks = [box(center, *rng.uniform(1, 4, 2)) for center in rng.uniform(-9, 9, (8, 2))]
    ground = free_ground(box((0, 0), 24), rocks, 0.5)
    world = World(threads=1)
    world.add_navigation_mesh(triangulated(ground))
    spots = rng.uniform(-11, 11, (150, 2))
    spots = spots[shapely.contains_xy(ground, spots)]
    agents = world.spawn(spots, target=rng.uniform(-40, 40, spots.shape), behaviors=[Seek()])
    for _ in range(10):
        agents.apply_impulse(rng.normal(0, 60, spots.shape))
        track = play_3d(world, agents, 0.7)
        assert shapely.contains_xy(ground.buffer(1e-6), track[..., :2].reshape(-1, 2)).all()


def test_borders_are_walls_for_containment():
    world = world_with(slab(0, 0, 14, 14))
    agents = world.spawn(squad(5, 5, 2, 2), behaviors=[Wander(), Containment()])
    track = play_3d(world, agents, 40)[..., :2]
    assert (abs(track - 7) > 6.95).any(axis=2).mean() < 0.01
    assert np.ptp(track, axis=0).min() > 6


@pytest.mark.parametrize("width", [0.2, 1.0, 2.5])
def test_crowds_pass_each_other_on_a_narrow_bridge(width):
    world = world_with(*bridge(width), slab(-6, -18, 6, -8, DECK))
    up = world.spawn(squad(-10, -5, 3, 3), target=(0, -14, DECK), behaviors=UNIT)
    down = world.spawn(squad(-2, -14, 3, 3), elevation=DECK, target=(8, 0, 0), behaviors=UNIT)
    play_3d(world, up, 150)
    assert world.agents().arrived.all()
    assert (up.elevation == DECK).all() and (down.elevation == 0).all()
    assert size(up.position - (0, -14)).max() < 3.5 and size(down.position - (8, 0)).max() < 3.5


@pytest.mark.parametrize("behavior", [Navigate(stop_distance=6), Orbit(distance=6)])
def test_an_attacker_keeps_its_range_on_the_floor_of_its_target(behavior):
    world = world_with(*bridge(16))
    player = world.spawn((0, 0), elevation=DECK, control="scripted")
    attacker = world.spawn((3, 0), target=player, behaviors=[behavior])
    track = play_3d(world, attacker, 60)[-150:, 0]
    assert track[:, 2] == approx(DECK) and size(track[:, :2]) == approx(6, abs=0.2)


def test_an_agent_hides_behind_a_hole_in_the_mesh():
    world = World()
    world.add_navigation_mesh(triangulated(free_ground(box((0, 0), 30), [box((0, 0), 4)], 0.5)))
    agent = world.spawn((0, 6), target=(-10, 0), behaviors=[Hide()])
    x, y, _ = play_3d(world, agent, 10)[-1, 0]
    assert x > 2.5 and abs(y) < 2 * (x + 10) / 8


def test_a_formation_follows_its_leader_upstairs():
    world = world_with(*bridge(), slab(-6, -18, 6, -8, DECK))
    leader = world.spawn((-10, 0), target=(0, -15, DECK), behaviors=UNIT, max_speed=1.4)
    members = world.spawn(squad(-7, -4, 2, 2), target=leader, behaviors=[Formation(), UNIT[1]])
    play_3d(world, members, 60)
    assert (members.elevation == DECK).all()
    assert size(members.position - leader.position).max() < 3.5


@pytest.mark.parametrize("seed", range(6))
def test_routes_are_almost_the_shortest(seed):
    rng = np.random.default_rng(seed)
    rocks = [box(center, *rng.uniform(1, 14, 2)) for center in rng.uniform(-28, 28, (14, 2))]
    # Without the gaps of a hair's width, which routes need not find.
    ground = free_ground(box((0, 0), 60), rocks, 0.5).simplify(0.2)
    ground = ground.buffer(-0.05, join_style="mitre").buffer(0.05, join_style="mitre")
    world = World()
    world.add_navigation_mesh(triangulated(ground))
    spots = rng.uniform(-29, 29, (200, 2))
    starts, ends = spots[shapely.contains_xy(ground, spots)][:60].reshape(2, -1, 2)
    for start, end, best in zip(starts, ends, shortest_lengths(ground, starts, ends), strict=True):
        corners = world.find_route(start, end)
        assert (np.inf if corners is None else length_of(start, corners)) == approx(best, rel=0.02)


def test_a_route_winds_through_forty_thousand_polygons():
    free = np.ones((201, 201), bool)
    free[10::20, :-3] = free[20:-1:20, 3:] = False
    world = World()
    world.add_navigation_mesh(tiled(free))
    corners = world.find_route((0.5, 0.5), (100.5, 200.5))
    assert length_of((0.5, 0.5), corners) == approx(18 * np.hypot(195, 9) + 197 + 98 + 19, rel=0.01)


def test_routes_lead_round_obstacles_on_their_own_floor():
    world = world_with(*bridge(8))
    world.add_obstacle(polygon=box((0, 0), 5, 1), bottom=DECK, top=DECK + 1)
    assert len(world.find_route((0, 5, 0), (0, -5, 0))) == 1
    agent = world.spawn((0, 5), elevation=DECK, target=(0, -5), behaviors=UNIT)
    track = play_3d(world, agent, 10)[:, 0]
    assert agent.arrived.all() and abs(track[:, 0]).max() > 2.99


def test_routes_lead_round_an_immovable_agent_on_the_floor_that_it_was_lifted_to():
    world = world_with(slab(0, 0, 20, 20, 5))
    world.spawn((10, 10), radius=3, control="immovable")
    agent = world.spawn((2, 10.2), elevation=5, target=(18, 10), behaviors=UNIT)
    play_3d(world, agent, 1.5)
    assert len(agent.routes()[0]) > 1


def test_a_region_cannot_be_moved_out_of_the_world():
    region = World().add_navigation_mesh(mesh_of(slab(0, 0, 9, 9, -1)))
    with pytest.raises(SteeringError, match="elevation: would take a part of the mesh beyond"):
        region.elevation = -1e9
    assert region.elevation == 0


def test_an_agent_that_is_teleported_does_not_keep_its_route():
    world = World()
    world.add_navigation_mesh(triangulated(free_ground(box((0, 0), 40), [box((0, 0), 2, 20)], 0.5)))
    agent = world.spawn((-10, 9), target=(10, 0), behaviors=UNIT)
    play_3d(world, agent, 0.5)
    agent.position = (-10, -9)
    assert agent.routes()[0][0, 1] < 0


def test_a_baked_obstacle_stops_only_those_off_the_mesh():
    world = world_with(slab(0, 0, 20, 10))
    world.add_obstacle(polyline=[(10, -5), (10, 15)], baked=True)
    agents = world.spawn([(5, 2), (5, 8)], navigation_map=[0, -1], behaviors=[Seek()])
    agents.target = agents.position + np.array([10, 0])
    assert play_3d(world, agents, 5)[-1, :, 0].round(1).tolist()[1] == 9.5
    assert agents.position[0, 0] > 12 and agents.on_mesh.tolist() == [True, False]


def test_an_agent_beside_the_mesh_walks_on_and_one_far_from_it_is_free():
    world = world_with(slab(0, 0, 10, 10, 3))
    agents = world.spawn([(11.5, 5), (30, 5)], elevation=3, behaviors=UNIT)
    agents[1].target = (40, 5)
    track = play_3d(world, agents, 8)
    assert track[-1] == approx(np.array([(10, 5, 3), (40, 5, 3)]), abs=0.25)
    assert track[-1, 0, 0] < 10
    assert size(np.diff(track, axis=0)).max() < 2 / 30 + 0.05


def test_regions_join_within_their_margin_and_can_be_switched():
    world = World()
    world.add_navigation_mesh(mesh_of(slab(0, 0, 10, 10)))
    gate = world.add_navigation_mesh(mesh_of(slab(10.1, 4, 13.9, 6)), margin=0.2)
    world.add_navigation_mesh(mesh_of(slab(14, 0, 24, 10)))
    counts = tally(world)
    gate.enabled = False
    agent = world.spawn((1, 1), target=(23, 9), behaviors=UNIT)
    play_3d(world, agent, 9)
    assert counts["unreachable"] == 1 and agent.position[0, 0] < 10
    gate.enabled = True
    play_3d(world, agent, 14)
    assert agent.arrived.all() and agent.position[0] == approx((23, 9), abs=0.05)


def test_layers_and_maps_choose_the_ground():
    world = world_with(slab(0, 0, 10, 10), slab(14, 0, 24, 10))
    world.add_navigation_mesh(mesh_of(slab(10, 0, 14, 10)), navigation_layers=2)
    world.add_navigation_mesh(mesh_of(slab(0, 0, 24, 10, 1)), navigation_map=7)
    agents = world.spawn(
        [(1, 1), (1, 4), (1, 8)], navigation_layers=[1, 3, 1], navigation_map=[0, 0, 7]
    )
    assert agents.can_reach((20, 5)).tolist() == [False, True, True]
    world.step(0.1)
    assert agents.elevation.tolist() == [0, 0, 1]
    assert agents.navigation_layers.tolist() == [1, 3, 1]
    assert agents.navigation_map.tolist() == [0, 0, 7]


def test_a_lift_carries_its_rider_who_walks_off_at_the_top():
    world = world_with(slab(4, -5, 14, 5, 6))
    lift = world.add_navigation_mesh(mesh_of(slab(-2, -2, 2, 2)), margin=0.1)
    rider = world.spawn((0.5, 1))
    world.step(1 / 30)
    for share in np.linspace(0, 1, 90):
        lift.position, lift.elevation, lift.rotation = (2 * share, 0), 6 * share, np.pi * share
        world.step(1 / 30)
        assert rider.elevation == approx(6 * share)
    assert rider.position[0] == approx((1.5, -1))
    rider.set_behaviors([Navigate()])
    rider.target = (12, 0)
    assert play_3d(world, rider, 9)[-1, 0] == approx((12, 0, 6), abs=0.05)


def test_agents_go_on_when_their_mesh_is_replaced_or_removed():
    world = World()
    region = world.add_navigation_mesh(mesh_of(*bridge()))
    agent = world.spawn((10, 0), target=(0, 0, DECK), behaviors=UNIT)
    for _ in range(20):
        play_3d(world, agent, 2)
        region.remove()
        region = world.add_navigation_mesh(mesh_of(*bridge()[::-1]))
    assert agent.arrived.all() and agent.elevation == DECK
    region.remove()
    agent.target = (30, 30)
    assert play_3d(world, agent, 25)[-1, 0] == approx((30, 30, DECK), abs=0.05)
