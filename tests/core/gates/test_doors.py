"""A gate on an obstacle."""

import numpy as np
import pytest
from pytest import approx

from steering import Path, StaleHandleError, SteeringError, World
from steering.behaviors import Escape, Jump, Patrol
from tests.core.helpers import box, play, size, tally
from tests.core.meshes import UNIT, slab, world_with

DT = 1 / 30
NEAR, FAR = 23, 35  # the y of the two doorways, in a wall at x = 40


def hall(*doorways, leaf=(0.3, 2), **options):
    """Return a world with a gate in each doorway."""
    world, leaves = World(threads=1), []
    world.add_obstacle(polygon=box((40, 30), 30, 24), keep_inside=True)
    ends = [17, *(y + side for y in doorways for side in (-1, 1)), 43]
    for low, high in zip(ends[::2], ends[1::2], strict=True):
        world.add_obstacle(polygon=box((40, (low + high) / 2), max(leaf[0], 0.5), high - low))
    leaves = [world.add_obstacle(polygon=box((40, y), *leaf)) for y in doorways]
    return world, leaves, [world.add_gate(each, **options) for each in leaves]


def listen(world, opens=()):
    """Return the ids of the gates as they are asked. Those in `opens` open at once."""
    asked = []

    def hear(world, _dt):
        asked.extend(world.events.gates.tolist())
        for gate in opens:
            gate.is_open = gate.is_open or gate.id in asked

    world.after_step.append(hear)
    return asked


def walker(world, **more):
    return world.spawn((31, 22), **{"target": (49, 24), "behaviors": UNIT} | more)


def test_an_agent_asks_once_waits_clear_of_the_swing_and_goes_on():
    world, _, (gate,) = hall(NEAR)
    agent, counts, asked = walker(world), tally(world), listen(world)
    track = play(world, agent, 9, DT)
    assert asked == [gate.id]
    assert 40 - 4 < track[:, 0, 0].max() < 40 - 2 - 0.5
    assert size(agent.velocity) == 0
    gate.is_open = True
    play(world, agent, 9, DT)
    assert (counts["arrived"], counts["stuck"], counts["unreachable"], len(asked)) == (1, 0, 0, 1)


def test_it_asks_again_if_the_door_shuts_before_it_is_through():
    world, _, (gate,) = hall(NEAR)
    agent, asked = walker(world), listen(world)
    for is_open, seconds in ((False, 6), (True, 0.3), (False, 3), (True, 8)):
        gate.is_open = is_open
        play(world, agent, seconds, DT)
    assert len(asked) == 2
    assert agent.arrived.all()


def test_a_door_that_never_opens_is_reported_and_still_used_when_it_does():
    world, _, (gate,) = hall(NEAR, patience=2)
    agent, counts, asked = walker(world), tally(world), listen(world)
    play(world, agent, 15, DT)
    assert (counts["unreachable"], counts["stuck"], len(asked)) == (1, 0, 1)
    gate.is_open = True
    play(world, agent, 8, DT)
    assert agent.arrived.all()


def test_one_who_is_refused_takes_another_way_and_the_next_still_asks():
    world, _, (near, far) = hall(NEAR, FAR, patience=2)
    agent, counts, asked = walker(world), tally(world), listen(world, [far])
    play(world, agent, 28, DT)
    assert (asked, counts["arrived"], counts["unreachable"]) == ([near.id, far.id], 1, 0)
    play(world, walker(world), 5, DT)
    assert asked[2:] == [near.id]


@pytest.mark.parametrize(("cost", "chosen"), [(5, 0), (30, 1)])
def test_a_shut_door_costs_a_length(cost, chosen):
    world, _, gates = hall(NEAR, FAR)
    gates[0].cost = cost
    route = world.find_route((31, 22), (49, 24))
    assert (route[:, 1].max() > 30) == bool(chosen)
    agent, asked = walker(world), listen(world, gates)
    play(world, agent, 22, DT)
    assert (asked, agent.arrived.all()) == ([gates[chosen].id], True)


@pytest.mark.parametrize("is_open", [False, True])
def test_it_is_a_wall_without_the_layer(is_open):
    world, _, _ = hall(NEAR, navigation_layers=2, is_open=is_open)
    assert world.find_route((31, 22), (49, 24)) is None
    assert world.find_route((31, 22), (49, 24), navigation_layers=3) is not None
    agent, counts, asked = walker(world), tally(world), listen(world)
    play(world, agent, 8, DT)
    assert (counts["unreachable"], asked, agent.position[0, 0] < 40) == (1, [], True)
    agent.navigation_layers = 2
    play(world, agent, 8, DT)
    assert (agent.arrived.all(), len(asked)) == (is_open, not is_open)


def test_one_who_was_put_in_a_doorway_that_it_may_not_use_leaves_it():
    world, _, _ = hall(NEAR, leaf=(2, 2), navigation_layers=2, is_open=True)
    agent = world.spawn((39.8, NEAR), target=(31, 22), behaviors=UNIT)
    play(world, agent, 8, DT)
    assert agent.arrived.all()


@pytest.mark.parametrize("leaf", [(0.3, 2), (2, 2), (3, 2)])
def test_only_a_way_through_the_door_asks_for_it(leaf):
    world, _, (gate,) = hall(NEAR, leaf=leaf)
    beside = 40 - max(leaf[0], 0.5) / 2 - 0.51
    agent, asked = world.spawn((beside, 19), target=(beside, 29), behaviors=UNIT), listen(world)
    play(world, agent, 7, DT)
    assert (agent.arrived.all(), asked) == (True, [])
    agent.target = (49, 24)
    play(world, agent, 7, DT)
    assert asked == [gate.id]


def test_a_door_on_another_floor_is_not_asked():
    world = world_with(slab(20, 20, 40, 24), slab(20, 20, 40, 24, 4))
    world.add_gate(world.add_obstacle(polygon=box((30, 22), 0.3, 5), bottom=4, top=7))
    both = world.spawn(
        [(22, 22, 0), (22, 22, 4)], target=[(38, 22, 0), (38, 22, 4)], behaviors=UNIT
    )
    asked = listen(world)
    play(world, both, 10, DT)
    assert (both.arrived.tolist(), len(asked)) == ([True, False], 1)


def test_one_who_can_jump_asks_at_a_door_on_its_way_to_a_gap():
    world = world_with(slab(20, 20, 40, 24), slab(42, 20, 50, 24))
    gate = world.add_gate(world.add_obstacle(polygon=box((30, 22), 0.3, 5), bottom=0, top=4))
    agent = world.spawn((22, 21, 0), target=(48, 23, 0), max_speed=5, behaviors=[*UNIT, Jump()])
    counts, asked = tally(world), listen(world, [gate])
    play(world, agent, 10, DT)
    assert (asked, counts["arrived"], counts["unreachable"]) == ([gate.id], 1, 0)


def test_a_crowd_waits_without_pressing_and_its_order_does_not_fail():
    world, _, (gate,) = hall(NEAR, patience=30)
    spots = np.mgrid[27:33:1.2, 20:27:1.2].reshape(2, -1).T
    crowd, counts, asked = world.spawn(spots, behaviors=UNIT), tally(world), listen(world)
    crowd.move_together((49, 30))
    play(world, crowd, 22, DT)
    assert (len(asked), counts["stuck"], counts["arrived"]) == (len(crowd), 0, 0)
    assert size(crowd.velocity).max() == 0
    assert world._state.outcome.running
    gate.is_open = True
    play(world, crowd, 45, DT)
    assert crowd.arrived.all()
    assert (crowd.position[:, 0] > 40).all()


def test_a_patrol_asks_on_each_pass():
    world, _, (gate,) = hall(NEAR)
    path = Path([(33, 22), (47, 24)], closed=True)
    agent, asked = world.spawn((31, 22), behaviors=[Patrol(path=path)]), listen(world)
    reached = []
    for _ in range(round(32 / DT)):
        world.step(DT)
        reached += world.events.waypoints.tolist()
        is_near = abs(agent.position[0, 0] - 40) < 3.5
        gate.is_open = bool(len(world.events.gates) or (gate.is_open and is_near))
    assert reached[:4] == [0, 1, 0, 1]
    assert len(asked) in (len(reached) - 1, len(reached))


def test_one_who_escapes_asks_for_the_door():
    world, _, gates = hall(NEAR)
    agent = world.spawn((37, 22), target=(33, 22), behaviors=[Escape(panic_distance=25)])
    asked = listen(world, gates)
    play(world, agent, 12, DT)
    assert (len(asked), agent.position[0, 0] > 40) == (1, True)


def test_without_its_gate_the_door_is_a_wall_again():
    world, _, (gate,) = hall(NEAR)
    agent, counts = walker(world), tally(world)
    play(world, agent, 6, DT)
    gate.remove()
    play(world, agent, 3, DT)
    assert counts["unreachable"] == 1
    with pytest.raises(StaleHandleError, match="gate 1 has been removed"):
        gate.is_open = True


def test_a_shut_door_that_is_moved_takes_its_gate_along():
    world, (leaf, other), (gate, spare) = hall(NEAR, FAR)
    spare.remove()
    other.remove()
    leaf.position = (0, FAR - NEAR)
    play(world, world.agents(), 1, DT)
    agents = world.spawn([(31, NEAR), (31, FAR)], target=[(49, NEAR), (49, FAR)], behaviors=UNIT)
    asked = listen(world)
    play(world, agents, 11, DT)
    assert (agents.arrived.tolist(), asked) == ([True, False], [gate.id])
    assert agents.position[1] == approx((37, FAR), abs=0.6)


def test_bad_gates_are_refused():
    world, (leaf,), (gate,) = hall(NEAR)
    free = world.add_obstacle(circle=((30, 30), 1))
    for barrier, options, text in (
        (leaf, {}, "already has a gate"),
        ([], {}, "must be an obstacle, a list of obstacles or a link"),
        (world.obstacles()[0], {}, "neither baked nor keep_inside"),
        (World().add_obstacle(circle=((0, 0), 1)), {}, "another world"),
        (free, {"cost": -1}, "cost"),
        (free, {"patience": np.nan}, "patience"),
        (free, {"capacity": 0}, "capacity"),
        (free, {"platform": (1, 2)}, "only to a gate on a link"),
    ):
        with pytest.raises(SteeringError, match=text):
            world.add_gate(barrier, **options)
    with pytest.raises(SteeringError, match="is_open"):
        gate.is_open = "yes"
    assert world.add_gate(free).id == gate.id + 1
