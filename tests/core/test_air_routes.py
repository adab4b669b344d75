"""Routes through the air: openings, goals out of reach, changes, questions, orders and replays."""

import numpy as np
import pytest
from pytest import approx

from steering import Path, SteeringError, World
from steering._storage import archive
from steering.behaviors import (
    AvoidAgents,
    Escape,
    Flee,
    Flight,
    FollowLeader,
    Navigate,
    Patrol,
    Roam,
    Settle,
    UpdateRate,
)
from tests.core.helpers import DT, box, size, spots_of, tally
from tests.core.indoors.families import make
from tests.core.indoors.grid import length_of
from tests.core.indoors.shapes import Boxes, wall
from tests.core.skies.world import build

CORNER = np.array([31.0, -17, 5])  # of two rooms, each 8 by 8 by 4, with a window between them
LEFT, RIGHT, WINDOW = CORNER + [(2, 1.5, 1), (14, 1.5, 1), (8, 6, 2.5)]
DRONE = {"radius": 0.4, "max_speed": 4, "max_force": 20}


def add_box(world, low, high):
    outline = box((low + high)[:2] / 2, *(high - low)[:2])
    return world.add_obstacle(polygon=outline, bottom=low[2], top=high[2])


def two_rooms(width=1.2, threads=1):
    world = World(seed=1, threads=threads)
    outline = box(CORNER[:2] + (8, 4), 16, 8)
    world.add_obstacle(polygon=outline, keep_inside=True, bottom=CORNER[2], top=CORNER[2] + 4)
    hole = (WINDOW - width / 2, WINDOW + width / 2) if width else None
    for low, high in wall(CORNER + (7.9, -1, -1), CORNER + (8.1, 9, 5), 0, hole):
        add_box(world, low, high)
    return world


def drone(world, *behaviors, at=LEFT, **more):
    return world.spawn(np.atleast_2d(at), behaviors=[*behaviors, Flight()], **DRONE | more)


def fly(world, agents, seconds):
    track = [spots_of(agents)]
    for _ in range(round(seconds / DT)):
        world.step(DT)
        track.append(spots_of(agents))
    return np.array(track)


def surveyed(world):
    """Return the bricks that the ticks have paid for."""
    return set(world._state.air.plans.paid)


def tube(sides, width, length):
    """Return a closed drum with a partition, in which a tube has this inner width."""
    turns = np.arange(sides + 1) * 2 * np.pi / sides
    ring = np.column_stack([0 * turns, np.cos(turns), np.sin(turns)]) / np.cos(np.pi / sides)
    profile = [(-4, 0), (-4, 4), (0, 4), (0, width / 2), (length, width / 2), (length, 4)]
    profile += [(length + 4, 4), (length + 4, 0)]
    rings = np.array([(x, 0, 0) + radius * ring for x, radius in profile])
    a, b, c, d = rings[:-1, :-1], rings[:-1, 1:], rings[1:, :-1], rings[1:, 1:]
    return np.stack([a, b, c, b, d, c], axis=2).reshape(-1, 3, 3)


@pytest.mark.parametrize("length", [0, 0.3, 5])
@pytest.mark.parametrize("sides", [3, 4, 16])
@pytest.mark.parametrize(("width", "is_open"), [(1.25, True), (0.95, False)])
def test_an_opening_a_quarter_wider_is_open_however_it_lies(sides, length, width, is_open):
    rng = np.random.default_rng([sides, round(10 * length)])
    for _ in range(12 if is_open else 2):
        scale, turn = 10 ** rng.uniform(-2, 2), np.linalg.qr(rng.normal(size=(3, 3)))[0]
        origin, world = rng.uniform(-1, 1, 3) * 10 ** rng.uniform(0, 5), World()
        world.add_obstacle(triangles=scale * (origin + tube(sides, width, length) @ turn))
        ends = scale * (origin + np.array([(-2, 2.5, 0), (length + 2, 2.5, 0.5)]) @ turn)
        assert (world.find_route(*ends, radius=scale / 2, flies=True) is not None) == is_open


def test_a_drone_flies_through_the_window_without_obstacle_avoidance():
    world = two_rooms(1.0)
    one, events = drone(world, Navigate(), target=RIGHT), tally(world)
    route = np.vstack([LEFT, one.routes(elevations=True)[0]])
    assert route[-1] == approx(RIGHT) and size(route - WINDOW).min() < 0.7
    assert one.remaining_distance[0] == approx(length_of(route))
    track = fly(world, one, 7)[:, 0]
    assert track[-1] == approx(RIGHT, abs=0.05)
    assert length_of(track) < 1.1 * length_of(route)
    assert events == {"arrived": 1, "path_finished": 0, "stuck": 0, "unreachable": 0}


def test_a_long_route_is_told_in_full():
    _, flyer = build(level := make("mazes", 4))
    route = np.vstack([spots_of(flyer), flyer.routes(elevations=True)[0]]) / level.width
    along = np.linspace(route[:-1], route[1:], 50)
    assert len(route) > 12 and level.shapes[0].gaps(along).min() > 0.48


def test_open_sky_is_not_surveyed():
    world = two_rooms()
    one = drone(world, Navigate(), at=CORNER + (1, 1, 1), target=CORNER + (7, 7, 3))
    fly(world, one, 4)
    assert one.arrived.all() and not surveyed(world)


@pytest.mark.parametrize("height", [30, None])
def test_a_far_flyer_surveys_only_the_tower_in_its_way(height):
    world = World()
    world.add_obstacle(circle=((500, 0), 4), bottom=height and -height, top=height)
    one = drone(world, Navigate(), at=(-4000, 0, 1), target=(5000, 1, 2))
    fly(world, one, 1)
    assert len(surveyed(world)) < 150
    assert one.remaining_distance[0] + 4 == approx(9000, abs=3)
    assert len(one.routes()[0]) > 1


def test_a_target_that_is_shut_in_is_unreachable_once_and_reached_when_a_door_opens():
    world = two_rooms()
    shutter = add_box(world, WINDOW - (0.1, 0.7, 0.7), WINDOW + (0.1, 0.7, 0.7))
    one, events = drone(world, Navigate(), target=RIGHT), tally(world)
    nearest = fly(world, one, 5)[-1, 0]
    assert nearest == approx(CORNER + (7.45, 1.5, 1), abs=0.15)
    assert (events["unreachable"], events["arrived"], events["stuck"]) == (1, 0, 0)
    shutter.enabled = False
    assert fly(world, one, 8)[-1, 0] == approx(RIGHT, abs=0.05)
    assert (events["unreachable"], events["arrived"]) == (1, 1)


@pytest.mark.parametrize("is_inside", [False, True])
def test_a_shut_box_under_an_endless_sky_is_found_to_be_shut(is_inside):
    world = World()
    world.add_obstacle(terrain=(np.zeros((3, 3)), 2000, (-2000, -2000)))
    shell = Boxes(CORNER, CORNER, np.array([(CORNER, CORNER + 6)]))
    world.add_obstacle(triangles=shell.triangles)
    start, goal = [CORNER + (30, 9, 1), CORNER + 3][:: -1 if is_inside else 1]
    one, events = drone(world, Navigate(), at=start, target=goal), tally(world)
    fly(world, one, 3)
    assert events["unreachable"] == 1 and len(surveyed(world)) < 1000


def test_no_route_leads_under_a_height_map():
    world, heights = World(), np.zeros((5, 9))
    heights[:, 4] = 30
    world.add_obstacle(terrain=(heights, 5, (0, 0)))
    assert world.find_route((2, 10, 1), (30, 10, -5), flies=True) is None
    route = world.find_route((2, 10, 1), (38, 10, 1), flies=True, elevations=True)
    assert route[:, 2].min() > 0 and abs(route[:, 1] - 10).max() > 10


def test_a_change_costs_only_its_surroundings():
    world, flyers = build(level := make("mazes", 4))
    fly(world, flyers, 1)
    before, start = surveyed(world), spots_of(flyers)
    world.add_obstacle(sphere=((level.goals[0] + 900) * level.width, 1))
    flyers.position = start
    fly(world, flyers, 1.5)
    assert len(surveyed(world) - before) <= 2
    before, flyers.position = surveyed(world), start
    world.add_obstacle(sphere=((level.goals[0] + (0, 0, 0.7)) * level.width, 0.1 * level.width))
    fly(world, flyers, 1.5)
    assert 0 < len(surveyed(world) - before) <= 8 < len(before) / 3


def test_a_search_ends_though_the_level_changes_on_every_tick():
    world, flyers = build(make("houses", 1))
    lamp = world.add_obstacle(sphere=((900, 900, 900), 1))
    for _ in range(1500):
        lamp.enabled = not lamp.enabled
        world.step(DT)
    assert flyers.arrived.all()


def test_what_concerns_only_walkers_does_not_start_a_search_again():
    tracks = []
    for moves in (False, True):
        world, flyers = build(make("mazes", 4))
        mud = world.add_cost_area(circle=((0, 0), 5), cost=3)
        world.before_step.append(lambda world, dt, mud=mud, by=moves: moved(mud, by))
        tracks.append(fly(world, flyers, 1))
    assert np.array_equal(*tracks) and length_of(tracks[0][:, 0]) > 0


def moved(area, step):
    area.position = np.add(area.position, (step, 0))


def test_a_drone_goes_round_an_obstacle_that_is_passing_by():
    world = World()
    slab = add_box(world, np.array([9.0, -4, -4]), np.array([10.0, 4, 4]))
    one = drone(world, Navigate(), at=(0, 0, 0), target=(20, 0.3, 0.2))
    for tick in range(9 * 60):
        slab.position = 0, 0.5 * np.sin(tick / 40)
        world.step(DT)
    assert one.arrived.all()


def test_stop_distance_counts_only_in_sight():
    world = two_rooms()
    goal = CORNER + (9.5, 1.5, 1)
    one = drone(world, Navigate(stop_distance=3), at=goal - (2.5, 0, 0), target=goal)
    end = fly(world, one, 7)[-1, 0]
    assert one.arrived.all() and end[0] > WINDOW[0] and 2.5 < size(end - goal) < 3.1


def test_a_drone_shoots_through_a_slit_that_it_does_not_fit():
    world = two_rooms(0.6)
    one = drone(world, Navigate(stop_distance=4), target=WINDOW + (1.5, 0, 0))
    events = tally(world)
    fly(world, one, 6)
    assert (events["arrived"], events["unreachable"]) == (1, 0)


def test_a_drone_lands_on_the_floor_of_the_next_room():
    world = two_rooms()
    one = drone(world, Navigate(), target=RIGHT - (0, 0, 1))
    assert fly(world, one, 8)[-1, 0] == approx(RIGHT - (0, 0, 0.6), abs=0.05)
    assert one.arrived.all()


def test_a_drone_catches_a_small_walker_in_the_next_room():
    world = two_rooms()
    mouse = world.spawn([RIGHT - (0, 0, 1)], radius=0.1)
    one, events = drone(world, Navigate(), target=mouse), tally(world)
    assert size(fly(world, one, 8)[-1, 0] - RIGHT + (0, 0, 0.9)) < 0.6
    assert (events["arrived"], events["unreachable"]) == (1, 0)


def test_a_drone_that_seldom_decides_gets_its_route():
    world = two_rooms()
    one = drone(world, Navigate(), UpdateRate(interval=0.3), target=RIGHT)
    fly(world, one, 10)
    assert one.arrived.all()


def test_a_follower_comes_through_the_window():
    world = two_rooms()
    one = drone(world, FollowLeader(), target=drone(world, at=RIGHT))
    assert size(fly(world, one, 8)[-1, 0] - RIGHT) < 4


def test_a_patrol_visits_both_rooms_and_tells_of_a_point_out_of_reach():
    world = two_rooms()
    one, events = drone(world, Patrol(path=Path([LEFT, RIGHT, RIGHT + (0, 0, 9)]))), tally(world)
    track = fly(world, one, 13)[:, 0]
    at_right = size(track - RIGHT).argmin()
    assert size(track - RIGHT).min() < 0.5 and size(track[at_right:] - LEFT).min() < 0.5
    assert events["unreachable"] == 1


@pytest.mark.parametrize("width", [1.2, 0])
def test_a_roamer_goes_to_the_other_room_if_it_can(width):
    world = two_rooms(width)
    one, events = drone(world, Roam(radius=9, wait_time=0), at=WINDOW - (2, 3, 0.5)), tally(world)
    track = fly(world, one, 60)[:, 0]
    assert (track[:, 0] > WINDOW[0] + 1).any() == bool(width)
    assert length_of(track) > 60 and events["stuck"] == 0


def test_an_escape_leads_through_the_window_and_comes_to_rest():
    world = two_rooms()
    one = drone(world, Escape(), at=LEFT + (3, 0.5, 0), target=LEFT)
    track = fly(world, one, 10)[:, 0]
    assert track[-1, 0] > WINDOW[0] + 4 and length_of(track[-60:]) < 0.05


def share_in_touch(seed, behavior):
    """Return for what share of a chase through a house a hunter at half speed touches it."""
    world, hunter = build(level := make("houses", seed))
    sizes = dict(zip(DRONE, level.scale, strict=True))
    prey = drone(world, behavior, at=level.goals * level.width, target=hunter, **sizes)
    hunter.max_speed, hunter.target = 0.5 * sizes["max_speed"], prey
    track = fly(world, world.agents(), 150 / level.speed) / level.width
    return (size(track[:, 0] - track[:, 1]) < 1.2).mean()


def test_an_escape_keeps_ahead_of_a_slower_hunter_in_houses_where_fleeing_does_not():
    assert np.mean([share_in_touch(seed, Escape()) for seed in range(4)]) < 0.1
    assert np.mean([share_in_touch(seed, Flee()) for seed in range(4)]) > 0.5


def test_a_group_is_sent_to_places_in_the_room_of_its_point():
    world = two_rooms()
    starts = CORNER + 1 + np.indices((2, 3, 3)).reshape(3, -1).T * (1.2, 1.2, 1)
    swarm = drone(world, Navigate(), AvoidAgents(), Settle(), at=starts)
    swarm.move_together(CORNER + (9.5, 2, 3))
    events = tally(world)
    ends = fly(world, swarm, 40)[-1]
    assert swarm.arrived.all() and events["unreachable"] == 0
    assert (ends[:, 0] > WINDOW[0]).all()


def test_questions_about_flyers_are_answered_in_the_air():
    world = two_rooms()
    both = world.spawn([LEFT, LEFT + (0, 2, -1)], **DRONE)
    both[:1].set_behaviors([Flight()])
    assert both.can_reach(RIGHT).tolist() == [True, False]
    assert not both[:1].can_reach(RIGHT, blocked_by=box(WINDOW[:2], 2))[0]
    assert not both[:1].can_reach(RIGHT + (0, 0, 9))[0]
    goals = [CORNER + (8.6, 1.5, 1), CORNER + (7, 7, 3), CORNER + (2, 1.5, 5.5)]
    assert both[:1].nearest_goal(goals) == 1
    assert both[:1].nearest_goal(goals, within=2.2) == 2
    points = np.vstack([both[:1].random_point(12, seed, elevations=True) for seed in range(30)])
    assert (abs(points - CORNER - (8, 4, 2)) <= (7.6, 3.6, 1.6)).all()
    assert (points[:, 0] > WINDOW[0]).any() and np.ptp(points[:, 2]) > 2
    assert size(points - LEFT).max() <= 12
    with pytest.raises(SteeringError, match="flies"):
        world.find_route(LEFT, RIGHT, flies="yes")


def test_a_plane_says_that_it_cannot_take_a_narrow_window():
    world = two_rooms()
    plane = world.spawn([LEFT], behaviors=[Navigate(), Flight(min_speed=2)], target=RIGHT, **DRONE)
    events = tally(world)
    track = fly(world, plane, 6)[:, 0]
    assert events["unreachable"] == 1 and not plane.can_reach(RIGHT)[0]
    assert (track[:, 0] < WINDOW[0]).all()


def hunt(threads):
    """A swarm hunts one who escapes, while a door opens and shuts and some roam."""
    level = make("maze_swarms", 1)
    world, swarm = build(level)
    world.threads = threads
    swarm[:1].set_behaviors([Escape(), Flight()])
    swarm[1:4].set_behaviors([Roam(wait_time=0), Flight()])
    swarm[:1].target, swarm[4:-3].target = swarm[5:6], swarm[:1]
    swarm[-1:].target = level.starts[0] * level.width + 500
    door = world.add_obstacle(sphere=((level.starts[0] + 1) * level.width, level.width / 2))
    return world, swarm, door


def play_hunt(world, door, ticks):
    for _ in range(ticks):
        door.enabled = world._state.ticks % 50 < 25
        world.step(DT)


def test_a_replay_is_exact_from_any_tick_whatever_was_asked():
    world, swarm, door = hunt(1)
    snapshots, under_way = [], 0
    for _ in range(16):
        snapshots.append(world.snapshot())
        play_hunt(world, door, 5)
        under_way += any(job.current >= 0 for job in world._state.air.plans.jobs)
    assert under_way >= 3
    for first in (0, 1, 2, 4, 7, 11):
        other, own, _ = hunt(2) if first else (world, swarm, door)
        other.restore(snapshots[first])
        for later in snapshots[first + 1 : first + 4]:
            own[3:9].routes()
            own[4:5].can_reach(spots_of(own)[0], blocked_by=box(own.position[1], 1))
            play_hunt(other, other.obstacle(door.id), 5)
            assert other.snapshot() == later


@pytest.mark.parametrize(
    "change",
    [
        {"radius": 0},
        {"goal": [0, 1]},
        {"turns": [[0, 0, 0, 10**9]]},
        {"turns": []},
        {"requests": [-1]},
        {"more": 1},
    ],
)
def test_a_snapshot_with_a_damaged_search_is_refused(change):
    world, _ = build(make("houses", 1))
    world.step(DT)
    facts, arrays = archive.unpack(world.snapshot())
    facts["flight_plans"]["jobs"][0] |= change
    with pytest.raises(SteeringError, match="snapshot"):
        world.restore(archive.pack(facts, arrays))
