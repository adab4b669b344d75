"""Random group moves, played on default settings and judged as a player would.

Run `python -m tests.core.group_moves --help` from the project's root. Lengths are in body widths.
Beside the faults of the random levels, a move may have these:

straggles     in the open, someone strays from its place in the layout
loses_layout  it ends in another layout, though there was room
crosses       in the open, two ways cross
"""

import itertools
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from tests.core.helpers import size

from .levels import __main__ as command
from .levels.families import APART, RTS_UNIT
from .levels.judge import AT_GOAL, AT_REST, contact_faults
from .levels.level import SCALES, Group, Layout, place
from .levels.plot import draw
from .levels.rooms import Rooms
from .levels.shapes import centered, rectangle, scatter
from .levels.simulation import Recording, build

STRAYS = 0.25


def squad(rng, starts, goal):
    mixed = rng.integers(2)
    sizes = rng.choice([0.7, 1.0], len(starts)) if mixed else 1.0
    speeds = rng.choice([0.6, 1.0, 1.5], len(starts)) if mixed else 1.0
    return Group(starts, RTS_UNIT, goal=np.array(goal, float), sizes=sizes, speeds=speeds)


def ranks(rng):
    columns, rows = rng.integers(2, 7), rng.integers(1, 6)
    grid = np.mgrid[:columns, :rows].reshape(2, -1).T * rng.uniform(1.2, 2.2)
    return grid - grid.mean(axis=0)


def open_field(rng):
    """Ranks or a loose band go any way, with nothing in it."""
    starts = ranks(rng) if rng.integers(2) else scatter(rng, 12, (-4, -4), (4, 4), 1.3)
    goal = rng.uniform(15, 35) * np.exp(1j * rng.uniform(0, 2 * np.pi))
    return Layout(centered(50), [], [squad(rng, starts, (goal.real, goal.imag))], 60)


def gate(rng):
    """Ranks pass a gate that is narrower than they are, into another field."""
    at, width, depth = rng.uniform(-6, 6), rng.uniform(1.3, 4), rng.choice([0.3, 1, 4])
    walls = [rectangle(0, -30, depth, at), rectangle(0, at + width, depth, 30)]
    starts, goal = (
        ranks(rng) + (-18, rng.uniform(-8, 8)),
        (rng.uniform(14, 30), rng.uniform(-12, 12)),
    )
    return Layout(rectangle(-40, -30, 45, 30), walls, [squad(rng, starts, goal)], 100)


def woods(rng):
    """Ranks go through trees, to a point among them."""
    trees = [
        at + centered(rng.uniform(0.3, 1.2, 2)) for at in scatter(rng, 22, (-8, -14), (26, 14), 5)
    ]
    goal = max(
        rng.uniform((12, -8), (24, 8), (8, 2)), key=lambda at: size(np.vstack(trees) - at).min()
    )
    return Layout(rectangle(-35, -20, 35, 20), trees, [squad(rng, ranks(rng) - (20, 0), goal)], 80)


def house(rng):
    """A squad is sent several doors away, to any point of the last room."""
    rooms = Rooms(rng, narrowest_door=1.2)
    start, end = rooms.farthest()
    starts = rooms.scatter(rng, start, rng.integers(4, 31), APART)
    layout = rooms.layout([squad(rng, starts, rooms.scatter(rng, end, 1, 1)[0])])
    layout.longest_walk /= 0.6
    return layout


def gathering(rng):
    """Units from all rooms are sent to one."""
    rooms = Rooms(rng, narrowest_door=1.2)
    starts = np.vstack(
        [rooms.scatter(rng, cell, rng.integers(1, 6), APART) for cell in rooms.cells]
    )
    layout = rooms.layout([squad(rng, starts, rooms.center(rooms.farthest()[0]))])
    layout.longest_walk /= 0.6
    return layout


FAMILIES = {each.__name__: each for each in (open_field, gate, woods, house, gathering)}


def make(name, seed):
    rng = np.random.default_rng([seed, *name.encode()])
    return place(FAMILIES[name](rng), SCALES[seed % len(SCALES)], rng)


def simulate(level, on_mesh=False):
    world, (agents,) = build(level, on_mesh)
    agents.move_together(level.groups[0].goal)
    positions, arrived, rested = [agents.position], [agents.arrived], 0
    while world.time < level.deadline and rested < 2:
        world.step(level.dt)
        positions.append(agents.position)
        arrived.append(agents.arrived)
        rested = rested + level.dt if arrived[-1].all() and not agents.velocity.any() else 0
    return Recording(np.array(positions), np.array(arrived)), agents.target


def ways_cross(track):
    def side(a, b, c):
        return np.sign(((b - a) @ (1, -1j) * ((c - a) @ (1, 1j))).imag.round(6))

    ends = itertools.combinations(zip(track[0], track[-1], strict=True), 2)
    return any(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in ends
    )


def judge(name, level, recording, targets):
    track, width = recording.positions, level.body_width
    yield from contact_faults(level, track)
    offsets = track - track.mean(axis=1, keepdims=True)
    # The layout is no wider than a room, and one that meets a wall may shift by as much.
    far = size(track[-1] - level.groups[0].goal).max() > 16 * width
    if far or not recording.arrived[-1].all():
        yield "jam"
    elif size(track[-1] - targets).max() > (AT_GOAL + 1) * width:
        yield "false_arrival"
    elif size(np.diff(track[-round(1 / level.dt) :], axis=0)).sum(axis=0).max() > AT_REST * width:
        yield "restless"
    if name in ("open_field", "gate"):
        wanted = offsets[0] + level.groups[0].goal
        if size(track[-1][:, None] - wanted).min(axis=0).max() > AT_GOAL * width:
            yield "loses_layout"
    if name == "open_field":
        yield from ["straggles"] * bool(size(offsets - offsets[0]).max() > STRAYS * width)
        yield from ["crosses"] * ways_cross(track)


def play(name, seed, plots=None, on_mesh=False):
    level = make(name, seed)
    recording, targets = simulate(level, on_mesh)
    faults = sorted(set(judge(name, level, recording, targets)))
    if faults and plots:
        draw(level, recording, plots / f"{name}-{seed}-{'-'.join(faults)}.png")
    return faults


def main(arguments=None):
    parser = command.make_parser("group_moves", __doc__.splitlines()[0], FAMILIES, 0.97)
    parser.add_argument("--mesh", action="store_true", help="give the walls as a navigation mesh")
    options = command.parse(parser, arguments, FAMILIES)

    def play_all(name, seeds):
        with ProcessPoolExecutor(options.jobs) as pool:
            return list(
                pool.map(partial(play, name, plots=options.plots, on_mesh=options.mesh), seeds)
            )

    return command.report(options, play_all)


if __name__ == "__main__":
    sys.exit(main())
