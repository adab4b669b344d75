"""The same random calls in a world with flyers. None may go through its floor or its roof."""

import numpy as np
from hypothesis import strategies as st
from hypothesis.stateful import initialize, invariant, rule

from steering import limits
from steering.behaviors import Flight
from steering.properties import PROPERTIES
from steering.settings import Target
from tests.core import test_stateful as flat
from tests.core.helpers import HOME, box, spots_of

FLOOR, ROOF, REACH = -9, 12, 200
pytestmark = flat.pytestmark


def spots(random, count):
    heights = random.choice(
        [0, FLOOR, 3, *random.uniform(-15, 15, 9), limits.MAX_COORDINATE], count
    )
    return np.column_stack([flat.spots(random, count), heights])


class Sky(flat.Game):
    @initialize(random=flat.seeds)
    def start(self, random):
        super().start(random)
        corners = box(HOME, 4 * REACH)[[[0, 1, 2], [0, 2, 3]]]
        sheets = [np.dstack([corners, np.full((2, 3), height)]) for height in (FLOOR, ROOF)]
        self.world.add_obstacle(triangles=np.vstack(sheets), layer=2**32 - 1)
        self.fixed = 2
        self.spawn_flyers(random, 9)
        self.saved = self.world.snapshot()

    @rule(random=flat.seeds, count=st.sampled_from([1, 9, 70]))
    def spawn_flyers(self, random, count):
        flight = Flight(**flat.some_values(random, Flight.settings, self.world))
        properties = flat.some_values(random, PROPERTIES, self.world)
        properties.pop("elevation", None)
        target = flat.value_for(random, Target(), self.world)
        self.world.spawn(
            spots(random, count),
            target=spots(random, count) if target is None else target,
            behaviors=[flight, *flat.behaviors(random, self.world)[:15]],
            **properties,
        )

    @rule(random=flat.seeds, what=st.sampled_from(["position", "target", "velocity", "place"]))
    def move_in_space(self, random, what):
        agents = self.some(random)
        if what == "place":
            agents.place(spots(random, len(agents)))
        else:
            setattr(agents, what, spots(random, len(agents)))
        agents.apply_impulse(random.normal(size=3) * agents.mass[:, None])

    @rule(random=flat.seeds)
    def take_off_or_land(self, random):
        agents = self.some(random)
        for index, entries in enumerate(agents.explain()):
            if entries and entries[0]["type"] == "flight":
                agents[index].configure(0, enabled=not agents.flies[index])

    @rule(random=flat.seeds, shape=st.sampled_from(["sphere", "triangles", "terrain"]))
    def add_solid(self, random, shape):
        values = {
            "sphere": (spots(random, 1)[0], random.choice([1e-6, 2, 30, 1e9])),
            "triangles": spots(random, 12).reshape(4, 3, 3),
            "terrain": (random.normal(size=(3, 4)) * 5, random.choice([1e-6, 9, 1e6]), HOME - 9),
        }
        keep_inside = bool(shape == "sphere" and random.random() < 0.3)
        self.world.add_obstacle(**{shape: values[shape]}, keep_inside=keep_inside)

    @rule(dt=st.sampled_from([1e-9, 1 / 60, 1 / 60, 0.1, 5]))
    def fly(self, dt):
        everyone = self.world.agents()
        flyers = everyone[(everyone.control == "steered") & (everyone.mask != 0) & everyone.flies]
        for _ in range(6):
            start = spots_of(flyers)
            self.world.step(dt)
            ends = np.stack([start, spots_of(flyers)])
            near = (np.abs(ends[..., :2] - HOME) < REACH).all(axis=(0, 2))
            for height in (FLOOR, ROOF):
                assert (np.prod(ends[:, near, 2] - height, axis=0) >= 0).all()

    @invariant()
    def is_finite_in_space(self):
        agents = self.world.agents()
        assert np.isfinite([agents.elevation, agents.climb, agents.pitch, agents.bank]).all()


@flat.how_many_games
def test_any_game_in_the_sky_keeps_the_rules(games):
    flat.play_games(Sky, games)
