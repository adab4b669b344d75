"""Plays a level, and says what went wrong in it."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from matplotlib.figure import Figure

from steering import World
from steering.behaviors import Jump, Navigate, SideView
from tests.core.leaps import islands, platforms

FAMILIES = {name: each for each in (platforms, islands) for name in each.FAMILIES}
SECONDS = 60
RESTS = 1  # seconds for which it must stand still at the end
GRAZE = 0.25  # half widths by which a body may reach into a wall


@dataclass
class Run:
    """`feet` has a row for each tick. Each of `leaps` is a start, a planned end and a true end."""

    feet: np.ndarray
    rate: int
    events: list[str] = field(default_factory=list)
    leaps: list = field(default_factory=list)


def make(family, seed):
    return FAMILIES[family].make(family, seed)


def build(level, starts):
    """Return a world with a platformer level, and agents with no body, which are squares."""
    world, limits = World(threads=1), level.limits
    for shapes, one_way in ((level.solids, False), (level.one_ways, True)):
        for corners in shapes:
            world.add_obstacle(polygon=corners, one_way=one_way)
    jump = Jump(jump_height=limits.jump_height, max_drop=limits.max_drop, gravity=limits.gravity)
    agents = world.spawn(
        np.array(starts) - (0, limits.width),
        radius=limits.width,
        max_speed=limits.speed,
        max_force=4 * limits.speed,
        behaviors=[Navigate(), jump, SideView()],
    )
    return world, agents


def play(level, rate):
    world, agent = build(level, [level.start])
    lift, run, feet = np.array([0, level.limits.width]), Run(np.zeros(0), rate), []
    agent.target = level.goal - lift
    while len(feet) < SECONDS * rate:
        world.step(1 / rate)
        feet.append(agent.position[0] + lift)
        events = world.events
        run.events += [
            name for name in ("arrived", "unreachable", "stuck") if len(getattr(events, name))
        ]
        if len(events.took_off):
            run.leaps.append([feet[-1], events.jump_ends[0, :2] + lift])
        if len(events.landed):
            run.leaps[-1].append(feet[-1])
        if (
            run.events
            and len(feet) > RESTS * rate
            and not np.ptp(feet[-RESTS * rate :], axis=0).any()
        ):
            break
    run.feet = np.array(feet)
    return run


def faults_of(level, run):
    width, faults = level.limits.width, []
    if level.is_reachable:
        is_there = np.linalg.norm(run.feet[-1] - level.goal) < 1.5 * width
        faults += ["not_arrived"] * (not is_there or "arrived" not in run.events)
        faults += [f"false_{name}" for name in ("unreachable", "stuck") if name in run.events]
    else:
        faults += ["not_unreachable"] * (run.events.count("unreachable") != 1)
        faults += ["false_arrived"] * ("arrived" in run.events)
    faults += ["restless"] * bool(np.ptp(run.feet[-RESTS * run.rate :], axis=0).max() > 0.1 * width)
    is_missed = any(
        len(each) < 3 or np.linalg.norm(np.subtract(*each[1:])) > 1.5 * width for each in run.leaps
    )
    return faults + ["missed"] * is_missed


def enters_walls(level, feet):
    """Return whether the square of an agent with no body was ever in a solid."""
    half, (x, y) = (1 - GRAZE) * level.limits.width, feet.T
    y = y - level.limits.width
    solid = shapely.union_all([shapely.Polygon(each) for each in level.solids])
    return bool(
        shapely.intersects(solid, shapely.box(x - half, y - half, x + half, y + half)).any()
    )


def draw(level, run, file):
    figure = Figure(figsize=(9, 5.5), layout="tight")
    axes = figure.add_subplot(aspect="equal", title=file.stem)
    axes.set_xlabel(f"{level.shape} {np.round(level.limits, 2).tolist()} {run.events}")
    if isinstance(level, platforms.Platforms):
        for shapes, color in ((level.solids, "0.6"), (level.one_ways, "tan")):
            for corners in shapes:
                axes.fill(*corners.T, color=color, lw=0)
        axes.invert_yaxis()
    else:
        for box in sorted(level.boxes, key=lambda box: box.top):
            axes.fill(*box.outline.exterior.xy, color=str(0.95 - 0.12 * box.top), ec="k", lw=0.4)
            axes.text(*box.center, f"{box.top:.1f}" + "*" * (box.bottom > 0), size=7, color="g")
    axes.plot(*run.feet[:, :2].T, lw=1)
    for leap in run.leaps:
        axes.plot(*np.array(leap)[:2, :2].T, ":", color="m", lw=1)
    axes.plot(*level.start[:2], "go", *level.goal[:2], "r*")
    figure.savefig(file, dpi=80)
