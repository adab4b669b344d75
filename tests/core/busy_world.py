"""A world in which every built-in behaviour is at work."""

import numpy as np

from steering import FlowField, Path, TileGrid, World
from steering import behaviors as b
from tests.core.helpers import HOME, box


def behavior_lists():
    path = Path(box(HOME + 20, 25), closed=True, width=2)
    field = FlowField([[[1, 1], [-1, 1]], [[1, -1], [-1, -1]]], cell=20, origin=HOME)
    return [
        [b.Navigate(), b.AvoidAgents(), b.Settle()],
        [b.Wander(), b.Flocking(), b.FuzzyContainment()],
        [b.Arrive(), b.Queue(), b.Sidestep(), b.ObstacleAvoidance()],
        [b.FollowPath(path=path), b.Separation(), b.Face()],
        [b.Pursue(), b.Alignment(), b.Containment()],
        [b.Evade(panic_distance=5), b.Cohesion(), b.FollowField(field=field)],
        [b.Orbit(distance=3), b.Navigate(stop_distance=4, weight=0.1)],
        [b.Hide(), b.Flee(panic_distance=2)],
        [b.Formation(shape="offsets", offsets=[[-2, 1]]), b.MatchVelocity(velocity=(0.1, 0))],
        [b.FollowLeader(), b.Interpose(other=HOME), b.Seek(weight=0.1)],
        [b.Arrive(activation_distance=9), b.SideView(patrol_speed=1, turn_at_ledges=True)],
    ]


def busy_world(each, threads=1):
    random = np.random.default_rng(7)
    world = World(seed=11, threads=threads)
    world.add_obstacle(tiles=TileGrid(random.random((10, 10)) < 0.15, cell=4, origin=HOME))
    world.add_obstacle(circle=(HOME + 20, 2))
    world.add_obstacle(polyline=HOME + [[5, 30], [15, 28], [16, 35]])
    crate = world.add_obstacle(polygon=box((0, 0), 2))
    leader = world.spawn(HOME + 9, behaviors=[b.Wander(), b.Containment()])
    for index, behaviors in enumerate(behavior_lists()):
        target = leader if index % 2 else HOME + random.uniform(1, 39, (each, 2))
        radius = random.uniform(0.1, 0.2, each)
        world.spawn(
            HOME + random.uniform(1, 39, (each, 2)),
            radius=radius,
            target=target,
            behaviors=behaviors,
        )
    world.step(0.05)
    crate.position, crate.rotation = HOME + (30, 8), 0.5
    return world
