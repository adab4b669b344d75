"""Faults that users of other steering libraries report. In pixels, away from the origin."""

import numpy as np
import pytest

from steering import Path, World
from steering.behaviors import (
    Arrive,
    AvoidAgents,
    FollowPath,
    Navigate,
    Seek,
    Settle,
    Sidestep,
)

from .figures import judge

HOME = np.array([730.0, -410.0])
PATH_MODES = ["reprojection", "waypoints", "lead_point"]


class Level:
    """A world whose points are given and recorded relative to HOME."""

    def __init__(self, *walls, rate=60):
        self.world, self.dt = World(seed=3), 1 / rate
        self.walls = [{"polyline": wall} for wall in walls]
        self.events = dict.fromkeys(("arrived", "path_finished", "unreachable"), 0)
        for wall in walls:
            self.world.add_obstacle(polyline=HOME + wall)

    def spawn(self, positions, *behaviors, target=None, **properties):
        properties = {"radius": 16, "max_speed": 200, "max_force": 800} | properties
        agents = self.world.spawn(HOME + positions, behaviors=behaviors, **properties)
        if target is not None:
            agents.target = HOME + target
        return agents

    def play(self, seconds):
        everyone = self.world.agents()
        track = [everyone.position]
        for _ in range(round(seconds / self.dt)):
            self.world.step(self.dt)
            track.append(everyone.position)
            for name in self.events:
                self.events[name] += len(getattr(self.world.events, name))
        return np.array(track) - HOME

    def assert_clean(self, track):
        """No overlap, dent, crossing, burst of speed or trembling."""
        agents = self.world.agents()
        group = {"positions": track[0], "radius": agents.radius, "max_speed": agents.max_speed}
        scene = {"world": {"dt": self.dt}, "obstacles": self.walls, "agents": [group]}
        line, missed = judge(scene, track, {})
        assert not missed, line


def distance(points, to):
    return np.linalg.norm(points - to, axis=-1)


def lattice(columns, rows, spacing, corner):
    return np.indices((columns, rows)).reshape(2, -1).T * spacing + corner


def first_time(level, happened):
    assert happened.any()
    return happened.argmax() * level.dt


@pytest.mark.parametrize("speed", [50, 200, 600])
def test_arrive_stops_on_the_spot_without_turning_round(speed):
    level, facings = Level(), []
    agent = level.spawn([[0, 0]], Arrive(), target=(400, 0), max_speed=speed)
    level.world.after_step.append(lambda *_: facings.append(complex(*agent.facing[0])))
    track = level.play(14)[:, 0]
    assert distance(track[-60:], (400, 0)).max() <= 2
    assert not agent.velocity.any()
    assert track[:, 0].max() <= 402
    assert abs(np.angle(facings, deg=True)).max() <= 5


@pytest.mark.parametrize("mode", PATH_MODES)
def test_open_path_that_nears_itself_is_walked_once(mode):
    points = np.array([[0, 400], [0, 0], [200, 0], [200, 200], [10, 200]])
    level = Level()
    level.spawn(points[:1], FollowPath(path=Path(HOME + points), mode=mode))
    track = level.play(20)[:, 0]
    away = distance(track[:, None], points)
    assert away.min(axis=0).max() < 48
    assert (np.diff(away[:, :-1].argmin(axis=0)) > 0).all()
    assert distance(track[1:], track[:-1]).sum() < 1.1 * 990
    assert away[-300:, -1].max() <= 2
    assert level.events["path_finished"] == 1


@pytest.mark.parametrize("mode", PATH_MODES)
def test_hairpin_is_not_cut_short(mode):
    level = Level()
    level.spawn(
        [[0, 0]], FollowPath(path=Path(HOME + np.array([[0, 0], [300, 20], [0, 40]])), mode=mode)
    )
    track = level.play(10)[:, 0]
    assert distance(track, (300, 20)).min() <= 24
    assert distance(track[-1], (0, 40)) <= 2


@pytest.mark.parametrize("mode", PATH_MODES)
def test_fast_agent_never_turns_back_for_a_waypoint(mode):
    level = Level(rate=15)
    path = Path(HOME + lattice(31, 1, 100, (0, 0)))
    level.spawn([[0, 0]], FollowPath(path=path, mode=mode), max_speed=900)
    x = level.play(20)[:, 0, 0]
    assert np.diff(x).min() >= -1e-6
    assert x[-1] == pytest.approx(3000, abs=2)


@pytest.mark.parametrize("more", [[], [Sidestep(), Settle()]], ids=["alone", "with manners"])
def test_idle_agents_with_avoidance_stay_put(more):
    level = Level()
    level.spawn(lattice(5, 4, 34, (0, 0)), AvoidAgents(), *more)
    track = level.play(10)
    assert distance(track, track[0]).max() < 1


@pytest.mark.parametrize(
    "behaviors",
    [[Seek()], [Seek(), AvoidAgents()], [Arrive(), AvoidAgents(), Settle()]],
    ids=["seek", "avoiding", "settling"],
)
def test_chasers_neither_shove_the_player_nor_tremble(behaviors):
    level, turns = Level(), np.arange(20) * 2.4
    player = level.spawn([[0, 0]], control="immovable")
    ring = np.column_stack([np.cos(turns), np.sin(turns)]) * np.linspace(250, 400, 20)[:, None]
    level.spawn(ring, *behaviors).target = player
    track = level.play(15)
    assert not track[:, 0].any()
    assert distance(track[-1], 0).max() < 130
    level.assert_clean(track)
    level.assert_clean(track[-300:])


def test_chasers_get_round_a_wall_to_a_target_that_never_rests():
    level = Level([[0, -200], [0, 200]])
    chasers = level.spawn(lattice(2, 5, 40, (-200, -80)), Navigate(), AvoidAgents())

    def move_target(world, _):
        chasers.target = HOME + np.array([200 + 40 * np.cos(world.time), 90 * np.sin(world.time)])

    level.world.before_step.append(move_target)
    track = level.play(12)
    assert track[-1, :, 0].min() > 16
    assert distance(track[-1], chasers.target - HOME).max() < 160
    level.assert_clean(track)


@pytest.mark.parametrize("more", [[], [AvoidAgents()]], ids=["pushing", "avoiding"])
@pytest.mark.parametrize("width", [40, 100])
def test_slow_agent_is_not_flung_along_by_fast_ones(width, more):
    level = Level(*([[-500, y], [3000, y]] for y in (-width / 2, width / 2)))
    level.spawn([[0, 0]], Seek(), *more, target=(2500, 0), max_speed=50)
    level.spawn(lattice(8, 1, 40, (-380, 0)), Seek(), *more, target=(2500, 0))
    track = level.play(10)
    slow = track[:, 0]
    assert distance(slow[60:], slow[:-60]).max() <= 50 * 1.05
    assert slow[-1, 0] > 250
    level.assert_clean(track)


@pytest.mark.parametrize(
    "manners", [[AvoidAgents()], [Sidestep(), Settle()]], ids=["avoiding", "sidestepping"]
)
@pytest.mark.parametrize("y", [0, 17], ids=["at a body", "at a gap"])
def test_walker_gets_by_a_row_of_idle_agents(manners, y):
    level = Level()
    level.spawn([[-200, y]], Arrive(), manners[0], target=(200, y))
    level.spawn(lattice(1, 5, 34, (0, -68)), *manners)
    track = level.play(8)
    assert distance(track[-1, 0], (200, y)) <= 32
    level.assert_clean(track)


def test_crowd_rounds_a_bend_in_twice_the_time_of_one():
    def time_round(starts):
        outer, inner = (
            [[-700, -100], [100, -100], [100, 900]],
            [[-700, 100], [-100, 100], [-100, 900]],
        )
        level = Level(outer, inner)
        level.spawn(starts, Navigate(), AvoidAgents(), target=(0, 800))
        track = level.play(14)
        level.assert_clean(track)
        return first_time(level, (track[..., 1] > 500).all(axis=1))

    assert time_round(lattice(5, 4, 40, (-580, -60))) <= 2 * time_round([[-500, 0]])


def test_unreachable_target_is_reported_once_and_approached():
    level = Level([[300, -100], [500, -100], [500, 100], [300, 100], [300, -100]])
    agent = level.spawn([[0, 30]], Navigate(), target=(420, 70))
    track = level.play(12)[:, 0]
    assert level.events == {"arrived": 0, "path_finished": 0, "unreachable": 1}
    assert distance(track[-120:], (420, 116)).max() <= 8
    assert not agent.velocity.any()
