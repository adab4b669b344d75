"""Worlds in which every built-in behaviour is at work."""

import warnings

import numpy as np

from steering import FlightWarning, FlowField, Path, TileGrid, World
from steering import behaviors as b
from tests.core.helpers import HOME, box
from tests.core.meshes import mesh_of, slab, tiled

LIFT = 4  # the id of that region in `busy_mesh_world`


def behavior_lists():
    path = Path(box(HOME + 20, 25), closed=True, width=2)
    field = FlowField([[[1, 1], [-1, 1]], [[1, -1], [-1, -1]]], cell=20, origin=HOME)
    return [
        [b.Navigate(), b.AvoidAgents(), b.Settle()],
        [b.Wander(), b.Flocking(), b.FuzzyContainment()],
        [b.Arrive(), b.Queue(), b.Sidestep(), b.ObstacleAvoidance()],
        [b.FollowPath(path=path), b.Separation(), b.Face(), b.Turning(turn_rate=200)],
        [b.Pursue(), b.Alignment(), b.Containment()],
        [b.Evade(panic_distance=5), b.Cohesion(), b.FollowField(field=field)],
        [b.Orbit(distance=3), b.Navigate(stop_distance=4, weight=0.1)],
        [b.Hide(), b.Flee(panic_distance=2)],
        [b.Formation(shape="offsets", offsets=[[-2, 1]]), b.MatchVelocity(velocity=(0.1, 0))],
        [b.FollowLeader(), b.Interpose(other=HOME), b.Seek(weight=0.1)],
        [b.Arrive(activation_distance=9), b.SideView(patrol_speed=1, turn_at_ledges=True)],
        [b.Navigate(), b.AvoidAgents(), b.Car()],
        [b.Arrive(), b.Face(), b.Tank()],
        [b.Patrol(path=path, wait_time=0.1), b.AvoidAgents()],
        [b.Roam(wait_time=0.1), b.Escape(panic_distance=12)],
        [b.Navigate(), b.AvoidAgents(), b.Flocking(weight=0.1), b.UpdateRate(interval=0.15)],
        [b.UpdateRate(), b.Flee(), b.Tank()],
        [b.Navigate(), b.Jump(jump_height=4.5, can_be_knocked_off=True)],
        [b.Navigate(), b.Jump(jump_height=4.5), b.SideView()],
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


def air_lists():
    """The same lists for flyers. Every other one is a plane."""
    path = Path(np.column_stack([box(HOME + 20, 25), [4, 9, 5, 14]]), closed=True, width=2)
    lists = [*behavior_lists(), [b.FollowPath(path=path), b.AvoidAgents()]]
    return [
        [*behaviors, b.Flight(min_speed=1, max_climb=30) if index % 2 else b.Flight()]
        for index, behaviors in enumerate(lists)
    ]


def busy_sky(each, threads=1):
    """A busy world with flyers above its walkers, and all that only flyers meet."""
    world, random = busy_world(max(each // 4, 1), threads), np.random.default_rng(9)
    home, walker = np.append(HOME, 0), world.agents()[0]
    world.add_obstacle(terrain=(random.uniform(-2, 2, (6, 6)), 8, HOME))
    world.add_obstacle(triangles=home + random.uniform(2, 30, (3, 3, 3)))
    world.add_obstacle(sphere=(home + (20, 20, 0), 34), keep_inside=True)
    world.add_obstacle(polygon=box(HOME + 10, 6), bottom=5, top=8)
    balloon = world.add_obstacle(sphere=(home + (28, 28, 9), 3))
    hawk = world.spawn(home + 9, target=walker, behaviors=[b.Pursue(), b.Flight()])
    world.spawn(HOME + 8, target=hawk, behaviors=[b.Evade()])

    def spots():
        return home + random.uniform(1, (39, 39, 15), (each, 3))

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FlightWarning)
        for index, behaviors in enumerate(air_lists()):
            target = (spots(), hawk, walker)[index % 3]
            radius = random.uniform(0.1, 0.3, each)
            world.spawn(spots(), radius=radius, target=target, behaviors=behaviors)
    world.step(0.05)
    balloon.position = (0.1, 0)
    return world


def busy_mesh_world(each, threads=1):
    """The same behaviours on a yard with holes, a deck over it, links, costs and a rising lift."""
    random = np.random.default_rng(8)
    world = World(seed=12, threads=threads)
    free = random.random((10, 10)) > 0.12
    yard = tiled(free, 4.0, costs=random.choice([0.5, 1, 1, 1, 3], free.sum()))
    deck = mesh_of(slab(40.1, 4, 52, 10, 0, 4), slab(52, 4, 58, 24, 4), slab(10, 18, 52, 24, 4))
    sliver, overlap = [(0, 40, 0), (9, 40, 0), (4, 40, 0)], slab(6, 42, 14, 46)
    for mesh, options in (
        (yard, {}),
        (deck, {"margin": 0.2, "enter_cost": 2}),
        (mesh_of(slab(0, 40, 12, 48), sliver, overlap, mend=True), {"navigation_layers": 2}),
        (mesh_of(slab(-6, 10, 0, 16)), {"margin": 0.1}),
        (mesh_of(slab(0, 0, 40, 40, 9, 12)), {"navigation_map": 1}),
    ):
        world.add_navigation_mesh(mesh, **options).position = HOME
    home = np.append(HOME, 0)
    world.add_link(home + (14, 14, 0), home + (14, 19, 4))
    world.add_link(home + (30, 23, 4), home + (30, 27, 0), both_ways=False, cost=0.5)
    world.add_cost_area(circle=(HOME + (24, 10), 4), cost=5, top=1)
    world.add_obstacle(circle=(HOME + (20, 21), 1), bottom=4)
    world.add_obstacle(polyline=HOME + [[5, 30], [15, 28]], baked=True)

    def spots():
        return np.column_stack(
            [HOME + random.uniform(1, 39, (each, 2)), random.choice([0, 4], each)]
        )

    leader = world.spawn(HOME + (14, 13.8), target=home + (40, 21, 4), behaviors=[b.Navigate()])
    world.spawn(HOME + [[-3, 12], [-2, 14]], target=home + (9, 9, 0), behaviors=[b.Navigate()])
    for index, behaviors in enumerate(behavior_lists()):
        starts = spots()
        world.spawn(
            starts[:, :2],
            elevation=starts[:, 2],
            radius=random.uniform(0.1, 0.2, each),
            navigation_map=random.choice([0, 0, 0, 0, 1, -1], each),
            navigation_layers=random.choice([1, 3], each),
            target=leader if index % 2 else spots(),
            behaviors=behaviors,
        )
    world.step(0.05)
    world.region(LIFT).elevation = 0.05
    return world
