"""What a player would notice of each behaviour. The trials cover crowds."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from steering import Path, SteeringError, TileGrid, World
from steering import behaviors as b
from steering.settings import Choice, Number, Points, Target
from tests.core.helpers import DT, HOME, box, crossings, distance_to, play, size, tally


@pytest.fixture
def world():
    return World(seed=5)


def test_seek_overshoots_unless_told_to_stop(world):
    agents = world.spawn(
        [HOME, HOME],
        solid=False,
        target=HOME + (3, 4),
        behaviors=[b.Seek(stop_at_target=[False, True])],
    )
    track = play(world, agents, 8)
    assert ((track[:, 0] - HOME) @ (0.6, 0.8)).max() > 5.1
    assert size(agents.velocity[1]) == 0
    assert size(track[-1, 1] - HOME - (3, 4)) < 0.02


@pytest.mark.parametrize("kind", [b.Flee, b.Evade])
def test_fleeing_ends_beyond_the_panic_distance(world, kind):
    agent = world.spawn(HOME + (0.6, 0.8), target=HOME, behaviors=[kind(panic_distance=5)])
    end = play(world, agent, 6)[-1, 0] - HOME
    np.testing.assert_allclose(end, (3.15, 4.2), atol=0.1)
    assert size(agent.velocity) == 0


def test_arrive_decelerations_and_activation_distance(world):
    settings = {
        "deceleration": ["fast", "normal", "slow", "custom", "fast"],
        "time": 2,
        "activation_distance": [0, 0, 0, 0, 4],
    }
    agents = world.spawn(
        [HOME] * 5, solid=False, target=HOME + (3, 4), behaviors=[b.Arrive(**settings)]
    )
    left = size(play(world, agents, 3)[-1] - HOME - (3, 4))
    assert (np.diff(left) > 0.05).all()
    assert left[4] == 5


@pytest.mark.parametrize("approach", ["seek", "arrive"])
def test_pursuit_catches_sooner_than_seeking(world, approach):
    ball = world.spawn(HOME, control="scripted", velocity=(1.5, 0.3), solid=False)
    start = HOME + (6, -8)
    world.spawn(start, solid=False, target=ball, behaviors=[b.Pursue(approach=approach)])
    world.spawn(start, solid=False, target=ball, behaviors=[b.Seek()])
    track = play(world, world.agents(), 12)
    caught = (size(track[:, 1:] - track[:, :1]) < 0.8).argmax(axis=0)
    assert 0 < caught[0] < 0.85 * caught[1]


def test_interpose_holds_its_ratio(world):
    keeper = world.spawn(
        HOME, behaviors=[b.Interpose(target=HOME + (8, 0), other=HOME + (0, 4), ratio=0.25)]
    )
    np.testing.assert_allclose(play(world, keeper, 6)[-1, 0] - HOME, (6, 1), atol=0.03)


def test_wander_follows_the_seed_turns_smoothly_and_ignores_the_tick_rate():
    def headings(seed, dt, **settings):
        world = World(seed)
        track = play(
            world,
            world.spawn(np.tile(HOME, (40, 1)), solid=False, behaviors=[b.Wander(**settings)]),
            20,
            dt,
        )
        return np.unwrap(np.angle(np.diff(track, axis=0) @ [1, 1j]), axis=0)

    fine, coarse = headings(1, 1 / 120), headings(1, 1 / 20)
    assert len(np.unique(fine[-1])) == 40
    assert not np.isin(headings(2, 1 / 20)[-1], coarse[-1]).any()
    assert abs(np.diff(fine[120:], axis=0)).max() * 120 < 1.5
    assert fine[-1].std() == pytest.approx(coarse[-1].std(), rel=0.2)
    assert headings(1, 1 / 20, side_offset=1)[-1].mean() > 8


def test_face_turns_at_its_rate_whichever_way_the_agent_goes(world):
    agent = world.spawn(
        HOME, velocity=(1e-3, 0), target=HOME + (0, 1e4), behaviors=[b.Face(turn_rate=60)]
    )
    play(world, agent, 1)
    np.testing.assert_allclose(agent.facing, [[0.5, np.sqrt(0.75)]], atol=1e-5)
    play(world, agent, 1)
    np.testing.assert_allclose(agent.facing, [[0, 1]], atol=1e-5)


def test_match_velocity_copies_another_and_still_avoids(world):
    model = world.spawn(HOME + 50, velocity=(1.2, 0.9))
    post = world.spawn(HOME + (4, 3), control="immovable")
    agent = world.spawn(
        HOME, behaviors=[b.MatchVelocity(source="target", target=model), b.AvoidAgents()]
    )
    assert size(play(world, agent, 8) - post.position).min() > 1.02
    np.testing.assert_allclose(agent.velocity, [[1.2, 0.9]], atol=0.01)


def test_flow_field_leads_through_a_maze_and_stops(world):
    rows = ["....#....", ".##.#.##.", ".#..#..#.", ".#.###.#.", ".#.....#."]
    grid = TileGrid([[tile == "#" for tile in row] for row in rows], cell=2, origin=HOME)
    world.add_obstacle(tiles=grid)
    goal = HOME + (17, 9)
    agent = world.spawn(HOME + (1, 9), behaviors=[b.FollowField(field=grid.flow_field(goal))])
    assert size(play(world, agent, 36)[-1] - goal) < 1.2
    assert size(agent.velocity) == 0


def test_separation_options(world):
    pairs = HOME + [[0, 0], [1.2, 0], [0, 50], [1.2, 50], [0, 99], [1.9, 99]]
    options = {
        "only_in_front": [False, False, True, True, False, False],
        "normalize": [False] * 4 + [True] * 2,
    }
    agents = world.spawn(pairs, behaviors=[b.Separation(**options)])
    world.step(DT)
    force = 10 * (1 / 1.2 - 1.2 / 4)
    np.testing.assert_allclose(
        agents.forces()[:, 0, 0], [-force, force, -force, 0, -10, 10], rtol=1e-5
    )


def test_alignment_agrees_on_a_velocity_and_cohesion_gathers(world):
    starts = HOME + np.random.default_rng(1).uniform(0, 3, (8, 2))
    aligned = world.spawn(
        starts, solid=False, velocity=np.linspace((1, -0.5), (1, 1), 8), behaviors=[b.Alignment()]
    )
    gathered = world.spawn(starts + 99, solid=False, behaviors=[b.Cohesion()])
    play(world, aligned, 6)
    np.testing.assert_allclose(aligned.velocity, [[1, 0.25]] * 8, atol=0.01)
    assert pdist(gathered.position).max() < 0.2


@pytest.mark.parametrize(("radius", "speed", "force"), [(0.5, 2, 10), (16, 200, 800)])
def test_flock_flies_one_way_together_and_apart(world, radius, speed, force):
    random = np.random.default_rng(4)
    birds = world.spawn(
        random.uniform(0, 16 * radius, (30, 2)),
        facing=random.normal(size=(30, 2)),
        radius=radius,
        max_speed=speed,
        max_force=force,
        solid=False,
        behaviors=[b.Flocking()],
    )
    play(world, birds, 20)
    assert pdist(birds.position).min() > 2 * radius
    for spot in birds.position:
        near = world.agents_within(spot, 10 * radius)
        assert len(near) > 3
        assert size(near.velocity.mean(axis=0)) > 0.9 * speed


def test_flock_member_ignores_what_is_behind_its_view(world):
    birds = world.spawn(
        HOME + [[0, 0], [1, 1]], velocity=(2, 0), behaviors=[b.Flocking(view_angle=120)]
    )
    world.step(DT)
    assert size(birds.forces()[:, 0]).tolist()[0] > 0.1
    assert size(birds.forces()[1, 0]) == 0


@pytest.mark.parametrize(
    "cover",
    [{"circle": (HOME, 2)}, {"polygon": box(HOME, 3)}, {"polyline": HOME + [[0, -3], [1, 3]]}],
)
def test_hider_goes_round_cover_and_out_of_sight(world, cover):
    world.add_obstacle(**cover)
    threat = HOME + (-12, 1)
    agent = world.spawn(HOME + (-5, 0.5), target=threat, behaviors=[b.Hide()])
    end = play(world, agent, 12)[-1, 0]
    assert world.probe(threat, end)
    assert size(end - HOME) < 4
    assert size(agent.velocity) == 0


def test_hider_without_cover_runs(world):
    agent = world.spawn(HOME, target=HOME - (3, 4), behaviors=[b.Hide()])
    play(world, agent, 2)
    np.testing.assert_allclose(agent.velocity, [[1.2, 1.6]])


def test_followers_clear_the_leaders_way_trail_it_and_rest(world):
    leader = world.spawn(HOME, max_speed=1.2, target=HOME + (20, 5), behaviors=[b.Arrive()])
    followers = world.spawn(
        HOME + np.linspace((3, 0.7), (9, 2.3), 5), target=leader, behaviors=[b.FollowLeader()]
    )
    track = play(world, world.agents(), 35)
    assert size(track[:, 1:] - track[:, :1]).min() > 1.05
    assert ((followers.position - leader.position) @ leader.facing[0] < 0).all()
    assert size(followers.position - leader.position).max() < 5
    assert size(followers.velocity).max() == 0


@pytest.mark.parametrize(
    ("settings", "slots"),
    [
        ({"shape": "line"}, [2j, -2j, 4j]),
        ({"shape": "column", "slot": [2, -1, 0]}, [-6, -4, -2]),
        ({"shape": "wedge"}, np.sqrt(2) * np.array([-1 + 1j, -1 - 1j, -2 + 2j])),
        ({"shape": "circle"}, 2 * np.exp(2j * np.pi * np.arange(3) / 3)),
        ({"shape": "offsets", "offsets": [[3, 1], [0, -4]]}, [3 + 1j, -4j, 1 + 1j]),
    ],
)
def test_formation_holds_its_slots_on_the_move(world, settings, slots):
    leader = world.spawn(HOME, velocity=(0.6, 0.8), solid=False)
    members = world.spawn(
        HOME - [[5, 0], [5, 2], [5, 4]],
        target=leader,
        behaviors=[b.Formation(spacing=2, **settings)],
    )
    play(world, members, 20)
    np.testing.assert_allclose(
        (members.position - leader.position) @ [1, 1j] / (0.6 + 0.8j), slots, atol=0.05
    )


@pytest.mark.parametrize("mode", ["reprojection", "waypoints", "lead_point"])
@pytest.mark.parametrize(
    ("repeat", "closed", "order"),
    [
        ("auto", True, "012301230"),
        ("once", True, "01230"),
        ("to_and_fro", False, "012321012"),
        ("auto", False, "0123"),
    ],
)
def test_path_points_are_reported_in_order(world, mode, repeat, closed, order):
    bow = HOME + [[0, 0], [6, 6], [6, 0], [0, 6]]
    events, passed = tally(world), []
    world.after_step.append(lambda world, dt: passed.extend(world.events.waypoints))
    agent = world.spawn(
        HOME - 1, behaviors=[b.FollowPath(path=Path(bow, closed), mode=mode, repeat=repeat)]
    )
    play(world, agent, 34)
    assert "".join(map(str, passed))[:9] == order
    assert events["path_finished"] == events["arrived"] == (len(order) < 9)


def test_reprojection_joins_midway_and_keeps_its_lane_on_a_wide_path(world):
    agents = world.spawn(
        HOME + [[10, 1], [10, -9]],
        behaviors=[b.FollowPath(path=Path([HOME, HOME + (60, 0)], width=4))],
    )
    track = play(world, agents, 12) - HOME
    assert (np.diff(track[..., 0], axis=0) > 0).all()
    np.testing.assert_allclose(track[-1, :, 1], [1, -1.5], atol=0.02)


def test_fine_curve_is_followed_closely(world):
    ring = HOME + 3 * np.column_stack([f(np.linspace(0, 2 * np.pi, 400)) for f in (np.cos, np.sin)])
    track = play(world, world.spawn(ring[0], behaviors=[b.FollowPath(path=Path(ring, True))]), 20)
    assert abs(size(track - HOME) - 3).max() < 0.1
    assert size(np.diff(track, axis=0)).sum() > 36


@pytest.mark.parametrize("kind", [b.Containment, b.FuzzyContainment, b.ObstacleAvoidance])
def test_roamers_keep_off_the_walls_and_keep_going(world, kind):
    room = HOME + [[-9, -6], [9, -7], [8, 7], [1, 1], [-8, 6]]
    world.add_obstacle(polygon=room, keep_inside=True)
    agents = world.spawn(np.tile(HOME - 3, (12, 1)), solid=False, behaviors=[b.Wander(), kind()])
    track = play(world, agents, 40)
    gaps = np.min(
        [distance_to(track, a, c) for a, c in zip(room, np.roll(room, 1, axis=0), strict=True)],
        axis=0,
    )
    assert (gaps < 0.525).mean() < 0.02
    assert size(np.diff(track, axis=0)).sum(axis=0).min() > 45


@pytest.mark.parametrize("kind", [b.Containment, b.FuzzyContainment, b.ObstacleAvoidance])
def test_wall_behaviours_let_an_agent_arrive_beside_a_wall(world, kind):
    world.add_obstacle(polygon=box(HOME, 12), keep_inside=True)
    agent = world.spawn(HOME, target=HOME + (5.4, 5.3), behaviors=[b.Arrive(), kind()])
    play(world, agent, 8)
    assert agent.arrived.all()
    assert size(agent.velocity) == 0


@pytest.mark.parametrize("mode", ["full", "hard_stop", "brake", "brake_and_stop"])
def test_every_queue_mode_gets_all_through_a_door_more_gently_than_none(mode):
    def leave(behaviors):
        world = World()
        world.add_obstacle(polyline=HOME + [[0, 1.2], [0, 30]])
        world.add_obstacle(polyline=HOME - [[0, 1.2], [0, 30]])
        crowd = world.spawn(
            HOME + np.mgrid[-9:-2:1.4, -4:4:1.4].reshape(2, -1).T,
            target=HOME + (200, 0),
            behaviors=behaviors,
        )
        track = play(world, crowd, 40, 1 / 30)
        assert crossings(track[:-1], track[1:], HOME - (0, 2), HOME + (0, 2)).any(axis=0).all()
        return sum((pdist(frame) < 1.001).sum() for frame in track)

    assert leave([b.Navigate(), b.Queue(mode=mode)]) < 0.5 * leave([b.Navigate()])


def test_two_queuers_that_face_each_other_do_not_wait_for_ever(world):
    ends = HOME + [[0, 0], [6, 0.2]]
    pair = world.spawn(ends, target=ends[::-1], behaviors=[b.Arrive(), b.Queue()])
    play(world, pair, 15)
    assert pair.arrived.all()


@pytest.mark.parametrize(
    "more", [[], [b.AvoidAgents()], [b.Sidestep()], [b.Queue()], [b.Separation()]]
)
@pytest.mark.parametrize("count", [2, 24])
def test_group_with_one_target_arrives_and_rests(world, more, count):
    events = tally(world)
    ring = HOME + 9 * np.column_stack(
        [f(np.arange(count) * 2 * np.pi / count) for f in (np.cos, np.sin)]
    )
    group = world.spawn(ring, target=HOME, behaviors=[b.Arrive(), *more, b.Settle()])
    play(world, group, 25)
    assert events["arrived"] == count
    assert size(group.velocity).max() == 0


@pytest.mark.parametrize("more", [[], [b.AvoidAgents()]])
def test_group_round_one_target_rests_even_without_settle(world, more):
    starts = HOME + np.mgrid[-14:-6:1.5, -4:4:1.5].reshape(2, -1).T
    group = world.spawn(starts, target=HOME + 0.2, behaviors=[b.Arrive(), *more])
    assert size(np.diff(play(world, group, 45)[-120:], axis=0)).max() < 0.02 * 2 * DT


def test_explain_shows_probes_and_ranges_without_disturbing_the_world(world):
    world.add_obstacle(polyline=HOME + [[1.5, -5], [1.5, 5]])
    agent = world.spawn(
        HOME, behaviors=[b.Wander(), b.Containment(front_distance=3), b.Separation(radius=7)]
    )
    before = world.snapshot()
    wander, probes, separation = agent.explain()[0]
    assert world.snapshot() == before
    assert [mark["kind"] for mark in wander["marks"]] == ["circle", "point"]
    assert probes["marks"][0]["points"] == [[31, -17], [34, -17]]
    assert probes["marks"][1]["points"] == [[32.5, -17]]
    assert separation["marks"][0]["radius"] == 7


class Orbit(b.CustomBehavior):
    center = Target()
    hand = Choice(("right", "left"))
    strength = Number(1, high=5)

    def steer(self, agents, dt):
        sign = np.where(self.hand == "right", 1, -1) * self.strength
        return (agents.position - self.center)[:, ::-1] * (-1, 1) * sign[:, None]


def test_own_behaviour_gets_each_agents_settings_and_is_weighed(world):
    agents = world.spawn(
        HOME + [[2, 0], [0, 3]],
        target=HOME,
        behaviors=[Orbit(hand=["right", "left"], strength=[1, 2], weight=0.5)],
    )
    world.step(DT)
    np.testing.assert_allclose(agents.forces()[:, 0], [[0, 1], [3, 0]])
    assert b.registry()["orbit"] is Orbit
    with pytest.raises(SteeringError, match="strength: must be at most 5"):
        Orbit(strength=6)


@pytest.mark.parametrize(
    ("steer", "message"),
    [
        (lambda self, agents, dt: [[np.nan, 0]], "Faulty.steer: must be finite"),
        (lambda self, agents, dt: np.zeros((3, 2)), "has 3 values for 1 agents"),
        (lambda self, agents, dt: agents.remove(), "a tick is under way"),
    ],
)
def test_faulty_own_behaviour_stops_the_tick_before_anyone_moves(world, steer, message):
    agent = world.spawn(
        HOME, velocity=(1, 0), behaviors=[type("Faulty", (b.CustomBehavior,), {"steer": steer})()]
    )
    with pytest.raises(SteeringError, match=message):
        world.step(DT)
    np.testing.assert_array_equal(agent.position, [HOME])
    agent.set_behaviors([])
    assert play(world, agent, 1)[-1, 0, 0] == pytest.approx(32)


@pytest.mark.parametrize(
    ("name", "members", "message"),
    [
        ("Seek", {}, "built-in"),
        ("Odd", {"spots": Points()}, "must be one of"),
        ("Odd", {"output": Number()}, "reserved"),
    ],
)
def test_own_behaviour_that_cannot_work_is_refused(name, members, message):
    with pytest.raises(SteeringError, match=message):
        type(name, (b.CustomBehavior,), members)


def test_sidesteppers_that_close_to_a_ring_turn_it_and_get_through(world):
    ring = 9 * np.column_stack([f(np.arange(24) * np.pi / 12) for f in (np.cos, np.sin)])
    agents = world.spawn(HOME + ring, target=HOME - ring, behaviors=[b.Arrive(), b.Sidestep()])
    play(world, agents, 22)
    assert agents.arrived.all()


@pytest.mark.parametrize("kind", [b.Containment, b.FuzzyContainment])
def test_wanderer_that_stands_in_a_corner_gets_out(world, kind):
    world.add_obstacle(polygon=box(HOME, 12), keep_inside=True)
    agent = world.spawn(HOME + 5.5, facing=(1, 1), behaviors=[b.Wander(), kind()])
    assert size(play(world, agent, 3)[-1] - HOME - 5.5) > 3


def test_formation_does_not_loop_when_its_leader_turns_in_steps(world):
    ring = 15 * np.column_stack([f(np.arange(32) * np.pi / 16) for f in (np.cos, np.sin)])
    leader = world.spawn(
        ring[0],
        max_speed=4,
        max_force=60,
        behaviors=[b.FollowPath(path=Path(ring, True), mode="waypoints")],
    )
    members = world.spawn(
        ring[-7:-1],
        max_speed=9,
        max_force=60,
        target=leader,
        behaviors=[b.Formation(shape="wedge", spacing=3)],
    )
    play(world, members, 6)
    for _ in range(600):
        world.step(DT)
        assert (members.facing @ leader.facing[0]).min() > 0.3


@pytest.mark.parametrize("more", [[], [b.Queue()], [b.AvoidAgents()], [b.Sidestep()]])
def test_crowd_that_leaves_by_one_point_does_not_jam_round_it(world, more):
    ring = 9 * np.column_stack([f(np.arange(30) * np.pi / 15) for f in (np.cos, np.sin)])
    world.spawn(HOME + ring, target=HOME, behaviors=[b.Navigate(), *more])
    for _ in range(40 * 60):
        world.step(DT)
        world.events.arrived.remove()
    assert len(world) == 0
