"""Random calls on meshes must leave a world finite, nobody pushed off, and its replay unchanged.

Each change is made to two worlds. Only the first is asked questions and taken through snapshots.
"""

import numpy as np
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from steering import NavigationMesh, SteeringError, World, limits
from steering.properties import PROPERTIES
from tests.core import test_stateful
from tests.core.helpers import HOME, box
from tests.core.meshes import UNIT, mesh_of, slab, tiled
from tests.core.test_stateful import behaviors, some_values, spots

seeds = st.integers(0, 2**32)
# A ramp on a map of its own, which nothing changes.
RAMP_MAP, RAMP = 9, slab(*HOME - 20, *HOME + 20, -3, 5)


def places(random, count):
    """Return `spots` with elevations."""
    heights = random.choice([0, 0, 0, 1e-9, 3, 3, -limits.MAX_COORDINATE], count)
    return np.column_stack([spots(random, count), heights])


def cost(random):
    return float(random.choice([1, 1, 1, 0.5, 4, limits.MIN_COST, limits.MAX_COST]))


def ways(random):
    return {
        "navigation_map": int(random.choice([0, 0, 0, 1])),
        "navigation_layers": int(random.choice([1, 1, 1, 2, 0, 2**32 - 1])),
        "cost": cost(random),
        "enter_cost": random.choice([0, 0, 3, limits.MAX_COORDINATE]),
    }


def sound_mesh(random):
    if random.random() < 0.4:
        x, y = np.sort(5.0 * np.array([random.choice(11, 2, replace=False) for _ in "xy"]))
        return mesh_of(slab(x[0], y[0], x[1], y[1], *random.choice([0, 0, 3], 2)))
    free = random.random((7, 7)) < 0.75
    costs = [cost(random) for _ in range(free.sum())] if random.random() < 0.4 else 1
    return tiled(free, random.choice([5, 5, 7, 0.3, 1e-5, 1e8]), costs=costs)


def broken_mesh(random):
    """Triangles on a few shared corners: they overlap, fold, repeat, and are thin or upright."""
    corners = random.integers(0, 6, (12, 3)) * [10, 10, random.choice([0, 0.6, 1e3])]
    corners += random.normal(size=(12, 3)) * random.choice([0, 0, 1e-9, 1e-3, 1])
    vertices = np.vstack([corners, [(0, 0, 0), (50, 0, 0), (0, 50, 0)]])
    return NavigationMesh(vertices, [[12, 13, 14], *random.integers(15, size=(14, 3))], mend=True)


def add_mesh(world, random):
    mesh = sound_mesh(random) if random.random() < 0.6 else broken_mesh(random)
    margin = random.choice([0, 0.2, 0.2, 6, limits.MAX_COORDINATE])
    world.add_navigation_mesh(mesh, margin=margin, **ways(random)).position = HOME - 25


def add_link(world, random):
    start, end = places(random, 2)
    if len(world):  # where it is likely to be taken
        agent = world.agents()[random.integers(len(world))]
        start = [*agent.position[0], *agent.elevation]
        end = np.nan_to_num(agent.target[0]) if random.random() < 0.7 else end
    options = ways(random) if random.random() < 0.4 else {"cost": 0.1}
    world.add_link(start, end, both_ways=bool(random.integers(2)), **options)


def add_shape(world, random):
    center = spots(random, 1)[0].clip(-1e8, 1e8)
    shape = {"polygon": box(center, *random.uniform(0.1, 20, 2))}
    shape = shape if random.random() < 0.6 else {"circle": (center, random.choice([1e-6, 4, 1e8]))}
    if random.random() < 0.6:
        world.add_cost_area(**shape, cost=cost(random), top=random.choice([None, 1]))
    else:
        world.add_obstacle(**shape, baked=bool(random.integers(2)), bottom=random.choice([None, 3]))


def alive(find, first=1):
    return [handle for handle in map(find, range(first, 60)) if handle.alive]


def edit_ground(world, random):
    regions = alive(world.region, 2)
    for handle in regions + alive(world.link) + alive(world.cost_area):
        handle.enabled = bool(random.random() < 0.85)
        if random.random() < 0.2 and hasattr(handle, "cost"):
            handle.cost = cost(random)
        if random.random() < 0.1 and handle in regions:
            handle.navigation_layers = ways(random)["navigation_layers"]
        if random.random() < 0.1:
            handle.remove()


def move_ground(world, random):
    for handle in alive(world.region, 2) + alive(world.cost_area):
        if random.random() < 0.4:
            far = random.random() < 0.1
            near = (handle.position + random.normal(size=2)).clip(-1e9, 1e9)
            try:
                handle.position = spots(random, 1)[0] if far else near
                handle.rotation = random.choice([0, 0.1, np.pi / 2])
                if hasattr(handle, "elevation"):
                    handle.elevation = places(random, 1)[0, 2]
            except SteeringError as error:
                assert "would take a part of the mesh beyond" in str(error)


def spawn(world, random):
    count = random.choice([1, 9, 25])
    starts, is_usual = places(random, count), random.random() < 0.6
    properties = {} if is_usual else some_values(random, PROPERTIES, world)
    world.spawn(
        starts[:, :2],
        target=places(random, random.choice([1, count])).squeeze(),
        behaviors=UNIT if is_usual else behaviors(random, world),
        navigation_map=random.choice([0, 0, 0, 0, 1, -1, RAMP_MAP], count),
        navigation_layers=random.choice([1, 1, 3, 2, 0], count),
        **{"elevation": starts[:, 2]} | properties,
    )


def direct(world, random):
    agents = world.agents()[random.random(len(world)) < 0.4]
    count, there = len(agents), places(random, len(agents))
    values = {
        "position": there[:, :2],
        "elevation": there[:, 2],
        "target": there if random.random() < 0.6 or not count else agents[0],
        "navigation_map": random.choice([0, 0, 1, -1, RAMP_MAP], count),
        "navigation_layers": random.choice([1, 2, 3], count),
    }
    for name in random.choice(list(values), 2):
        setattr(agents, name, values[name])
    if random.random() < 0.4:
        agents.apply_impulse(random.normal(0, 50, (count, 2)) * agents.mass[:, None].clip(0, 1))


def meddle_on_links(world, random):
    """Do what game code may do with those who are on a link."""
    for agent in world.agents()[world.agents().link != 0]:
        what, there = random.integers(5), places(random, 1)[0]
        if what < 2:
            agent.control = "scripted" if agent.control == "steered" else "steered"
        elif what == 2:
            agent.place(there[:2])
        elif what == 3:
            agent.position, agent.elevation = there[:2], there[2]
        else:
            agent.remove()


def remove(world, random):
    world.agents()[random.random(len(world)) < 0.3].remove()


CHANGES = [
    add_mesh,
    add_link,
    add_shape,
    edit_ground,
    move_ground,
    spawn,
    direct,
    meddle_on_links,
    remove,
]


def is_on_ramp(agents):
    return (abs(agents.position - HOME) <= 20 + 1e-9).all(axis=1)


def state_of(world):
    agents = world.agents()
    columns = agents.position, agents.velocity, agents.elevation, agents.link, agents.arrived
    return np.column_stack(columns)


class Game(RuleBasedStateMachine):
    @initialize(seed=seeds)
    def start(self, seed):
        self.world, self.twin = World(seed=1, threads=3), World(seed=1, threads=1)
        for world in (self.world, self.twin):
            world.add_navigation_mesh(mesh_of(RAMP), navigation_map=RAMP_MAP, navigation_layers=3)
        for index, change in enumerate([add_mesh, add_mesh, spawn, add_link, add_link]):
            self.change(change, seed + index, 0)

    @rule(change=st.sampled_from(CHANGES), seed=seeds, dt=st.sampled_from([0, 1 / 60, 0.1, 0.1]))
    def change(self, change, seed, dt):
        for world in (self.world, self.twin):
            change(world, np.random.default_rng(seed))
        self.step(dt)

    @rule(dt=st.sampled_from([1e-9, 0.1, 0.1, 5, limits.MAX_DT]))
    def step(self, dt):
        everyone = self.world.agents()
        is_held = (everyone.navigation_map == RAMP_MAP) & (everyone.navigation_layers != 0)
        is_held &= (everyone.control == "steered") & (everyone.link == 0) & is_on_ramp(everyone)
        held = everyone[is_held & (abs(everyone.elevation) < 6) & everyone.on_mesh]
        for _ in range(4 if dt else 0):
            self.world.step(dt)
            self.twin.step(dt)
            assert is_on_ramp(held).all()
            floor = 1 + (held.position[:, 0] - HOME[0]) / 5
            np.testing.assert_allclose(held.elevation, floor, atol=1e-4)

    @rule(seed=seeds)
    def ask(self, seed):
        random = np.random.default_rng(seed)
        agents = self.world.agents()[random.permutation(len(self.world))[:5]]
        start, end = places(random, 2)
        blocked_by = box(HOME, 9) if random.random() < 0.3 else None
        route = self.world.find_route(start, end, blocked_by=blocked_by, elevations=True)
        for values in (*agents.routes(elevations=True), agents.remaining_distance, agents.forces()):
            assert np.isfinite(values).all()
        assert route is None or np.isfinite(route).all()
        assert agents.can_reach(end, blocked_by).shape == (len(agents),)

    @rule(anew=st.booleans())
    def go_through_a_snapshot(self, anew):
        data = self.world.snapshot()
        self.world.step(0.1)
        self.world = World(threads=2) if anew else self.world
        self.world.restore(data)
        assert self.world.snapshot() == data

    @invariant()
    def is_finite_and_the_same_as_its_twin(self):
        state = state_of(self.world)
        assert np.isfinite(state).all()
        np.testing.assert_array_equal(state, state_of(self.twin))


@test_stateful.pytestmark
def test_any_game_on_meshes_keeps_the_rules():
    test_stateful.play_games(Game, 25)
