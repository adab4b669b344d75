"""The formulas that the editor shows for automatic distances are the ones that the kernels use."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from steering import Path, World
from steering.behaviors import Arrive, Navigate, Seek, SideView, Wander, registry
from steering.settings import Number
from tests.core.helpers import HOME, box

BUILT_IN = [cls for cls in registry().values() if cls.__module__.startswith("steering.")]
DISTANCES = [
    (cls, setting)
    for cls in BUILT_IN
    for setting in cls.settings.values()
    if isinstance(setting, Number) and setting.unit in ("length", "speed")
]
AUTOMATIC = [(cls, setting.name) for cls, setting in DISTANCES if setting._auto]
BODY = {"radius": 0.37, "max_speed": 3.1, "max_force": 7.0, "mass": 1.3}
LEADER_RADIUS = 0.55
# These only correct what another behaviour wants.
DRIVEN_BY = {
    **dict.fromkeys(["avoid_agents", "obstacle_avoidance", "queue"], (Seek(),)),
    **dict.fromkeys(["car", "side_view"], (Arrive(),)),
    **dict.fromkeys(["containment", "fuzzy_containment"], (Wander(),)),
}


def shown(cls, name, *, has_leader):
    """What the editor shows for a setting of a behaviour whose settings are at their defaults."""
    agent = SimpleNamespace(
        radius=BODY["radius"],
        max_speed=BODY["max_speed"],
        ramp_time=BODY["max_speed"] * BODY["mass"] / BODY["max_force"],
        target_radius=LEADER_RADIUS * has_leader,
        touches_target=has_leader,
    )
    values = {key: setting.default for key, setting in cls.settings.items()}
    for key, setting in cls.settings.items():
        if formula := getattr(setting, "_auto", ""):
            values[key] = eval(formula, {"agent": agent}, values)
    return values[name]


def play_ledges(jump):
    """Return where walkers get to whose targets are on ever higher and ever lower floors."""
    world, rises = World(threads=1), BODY["radius"] * np.arange(-14, 5, 0.25)
    for x, rise in enumerate(rises):
        world.add_obstacle(polygon=box((40 * x, 10), 4, 20))
        world.add_obstacle(polygon=box((40 * x + 4, 10 - rise), 4, 20))
    starts = np.column_stack([40 * np.arange(len(rises)), 0 * rises - BODY["radius"]])
    group = world.spawn(starts, behaviors=[Navigate(), jump, SideView()], **BODY)
    group.target = starts + np.column_stack([0 * rises + 5, -rises])
    for _ in range(240):
        world.step(1 / 60)
    return group.position.ravel()


def play(cls, settings, *, has_leader):
    """Return the ranges and probes of a group in a room with rocks, and where it goes."""
    if cls.type == "jump":
        return play_ledges(cls(**settings))
    world = World(seed=3, threads=1)
    world.add_obstacle(polygon=box(HOME, 28), keep_inside=True)
    for center in [(-2, -1.5), (3, 4), (9, -8)]:
        world.add_obstacle(circle=(HOME + center, 1.2))
    target = HOME + np.array([5, 1])
    if cls.type == "side_view":
        # The target is a little more than twice the radius off the first row's height.
        target, settings = HOME + np.array([5, -6.78]), settings | {"turn_at_ledges": True}
    if has_leader:
        target = world.spawn([target], radius=LEADER_RADIUS, control="immovable")
    ticks = 420
    if cls.type == "follow_path":
        # Its distance follows the present speed, and the editor shows it for top speed.
        settings, ticks = settings | {"path": Path(HOME + np.array([[-12, -7], [9, -3]]))}, 1
    starts = HOME + np.array([(-9 + 1.1 * x + 0.2 * y, -6 + y) for x in range(3) for y in range(3)])
    starts = np.vstack([starts, HOME + np.array([2.5, -0.8])])  # one that arrives undisturbed
    group = world.spawn(
        starts,
        velocity=BODY["max_speed"] * np.array([0.8, 0.6]),
        target=target,
        behaviors=[*DRIVEN_BY.get(cls.type, ()), cls(**settings)],
        **BODY,
    )
    if cls.type == "side_view":
        group.solid, group.velocity = False, (0, 0)
    numbers = [
        number
        for entries in group.explain()
        for mark in entries[-1]["marks"]
        for number in [*np.ravel(mark["points"]), mark["radius"]]
    ]
    for _ in range(ticks):
        world.step(1 / 60)
        numbers += [*group.position.ravel(), *group.arrived]
    return np.array(numbers, float)


@pytest.mark.parametrize("has_leader", [False, True])
@pytest.mark.parametrize(("cls", "name"), AUTOMATIC)
def test_setting_the_shown_value_changes_nothing(cls, name, has_leader):
    value = shown(cls, name, has_leader=has_leader)
    automatic = play(cls, {}, has_leader=has_leader)
    assert play(cls, {name: value}, has_leader=has_leader) == approx(automatic, rel=0, abs=1e-6)
    other = play(cls, {name: 1.1 * value}, has_leader=has_leader)
    assert other != approx(automatic, rel=0, abs=1e-6), "this scene does not depend on the setting"


def test_each_distance_that_is_automatic_at_0_has_a_formula():
    switched_off = ("0 means no limit", "0 means always", "0 means that it stands still")
    for cls, setting in DISTANCES:
        is_automatic = "0 means" in setting.help and not any(
            x in setting.help for x in switched_off
        )
        assert bool(setting._auto) == is_automatic, f"{cls.type}.{setting.name}"
