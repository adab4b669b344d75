"""What the debug overlay is told about why an agent waits, and for whom."""

import numpy as np

from steering import World
from steering._rendering import activities
from steering._simulation.explain import Activity
from steering.behaviors import Arrive, AvoidAgents, Navigate, Queue, Seek, Settle
from tests.core.helpers import HOME, box

WAY = np.array([0.8, 0.6])
SIDE = np.array([-0.6, 0.8])


def at(along, aside=0.0):
    return HOME + along * WAY + aside * SIDE


def doing(agents):
    return [(what, None if whom is None else whom.ids[0]) for what, whom in activities(agents)]


def watch(world, agents, seconds):
    """Return everything that each agent did."""
    seen = [set() for _ in range(len(agents))]
    for _ in range(round(60 * seconds)):
        world.step(1 / 60)
        for own, now in zip(seen, doing(agents), strict=True):
            own.add(now)
    return seen


def corridor(world):
    for aside in (-0.6, 0.6):
        world.add_obstacle(polyline=[at(0, aside), at(12, aside)])


def test_an_agent_alone_moves_and_arrives_and_never_waits():
    world = World()
    agent = world.spawn([at(0)], behaviors=[Arrive()])
    assert watch(world, agent, 0.2) == [{(Activity.IDLE, None)}]
    agent.target = at(5)
    assert watch(world, agent, 8) == [{(Activity.MOVING, None), (Activity.ARRIVED, None)}]
    agent.place([at(3)])
    assert (Activity.RETURNING, None) in watch(world, agent, 1)[0]


def test_each_in_a_queue_names_the_one_ahead():
    world = World()
    corridor(world)
    post = world.spawn([at(8)], control="immovable")
    file = world.spawn([at(6), at(4), at(2)], target=at(20), behaviors=[Seek(), Queue()])
    watch(world, file, 6)
    assert [whom for _, whom in doing(file)] == [post.ids[0], *file.ids[:2]]
    assert {what for what, _ in doing(file)} <= {Activity.QUEUEING, Activity.INSISTING}


def head_on(world):
    corridor(world)
    behaviors = [Arrive(), AvoidAgents()]
    return world.spawn([at(3), at(9)], target=[at(15), at(-3)], behaviors=behaviors)


def test_in_a_corridor_one_insists_and_the_other_gives_way_to_it():
    world = World()
    pair = head_on(world)
    first, second = watch(world, pair, 5)
    assert (Activity.INSISTING, pair.ids[1]) in first
    assert (Activity.GIVING_WAY, pair.ids[0]) in second


def test_one_that_was_given_way_to_and_then_removed_is_not_named():
    world = World()
    pair = head_on(world)
    assert any(
        watch(world, pair, 1 / 60)[1] == {(Activity.GIVING_WAY, pair.ids[0])} for _ in range(600)
    )
    pair[:1].remove()
    assert doing(pair[1:]) == [(Activity.GIVING_WAY, None)]


def test_a_latecomer_names_the_one_on_its_target():
    world = World()
    pair = world.spawn([at(5), at(0)], target=at(5), behaviors=[Arrive(), Settle()])
    assert (Activity.TARGET_TAKEN, pair.ids[0]) in watch(world, pair, 6)[1]


def test_a_wall_blocks_a_seeker_and_stops_a_navigator_short():
    world = World()
    world.add_obstacle(polygon=box(HOME, 8), keep_inside=True)
    seeker = world.spawn([HOME + (1, 2)], target=HOME + (9, 2), behaviors=[Seek()])
    navigator = world.spawn([HOME - (1, 2)], target=HOME - (9, 2), behaviors=[Navigate()])
    watch(world, seeker, 6)
    assert doing(seeker) + doing(navigator) == [
        (Activity.BLOCKED, None),
        (Activity.STOPPED_SHORT, None),
    ]


def test_agents_wait_for_their_routes_when_the_planner_is_busy():
    world = World()
    random = np.random.default_rng(1)
    for center in random.uniform(-40, 40, (300, 2)):
        world.add_obstacle(polygon=box(HOME + center, 1.6))
    starts = np.array([HOME + (-45, y) for y in np.linspace(-150, 150, 200)])
    goals = HOME + random.uniform((45, -40), (60, 40), (200, 2))
    army = world.spawn(starts, target=goals, behaviors=[Navigate()])
    assert any((Activity.PLANNING, None) in own for own in watch(world, army, 2 / 60))
