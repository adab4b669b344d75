"""The trials, in metres, with points as complex numbers. No behaviour is given any setting."""

from dataclasses import dataclass, field, replace

import numpy as np

from .dungeon import dig, route_lengths
from .variation import Variation

TRIALS = {}


@dataclass
class Group:
    name: str
    behaviors: str
    positions: object
    target: object = None
    radius: float = 0.25
    max_speed: float = 1.4
    max_force: float = 8.0


@dataclass
class Layout:
    groups: list
    duration: float
    limits: dict
    walls: list = field(default_factory=list)
    boxes: list = field(default_factory=list)
    blocked: np.ndarray | None = None
    rate: int = 60
    load: float = 1.0


def make(name, seed=0):
    """Return a trial's scene, its limits, and the variation that they were made with."""
    variation = Variation.draw(seed)
    if name == "circle_pixels":
        far = variation.offset or (50_000 - 30_000j) / 64
        variation = replace(variation, unit=64, tempo=2, offset=far)
    return *variation.apply(TRIALS[name](variation)), variation


def trial(function):
    TRIALS[function.__name__] = function
    return function


def block(count, rows, spacing, left):
    """Fill columns from `left` toward +x, each centred on y = 0."""
    column, row = np.divmod(np.arange(count), rows)
    return left + spacing * (column + 1j * (row - (rows - 1) / 2))


def corridor(left, right, width):
    return [[left + side * width, right + side * width] for side in (0.5j, -0.5j)]


@trial
def head_on(_):
    """Two mirror images meet exactly head on."""
    pair = Group("pair", "arrive avoid_agents", [-5, 5], [5, -5])
    return Layout([pair], 14, {"arrived_by": 9.5, "at_rest_by": 12})


@trial
def head_on_sidestep(_):
    """The same meeting, solved by handedness alone."""
    pair = Group("pair", "arrive sidestep", [-5, 5], [5, -5])
    return Layout([pair], 16, {"arrived_by": 11, "at_rest_by": 14})


@trial
def circle(vary):
    """Agents on an exact circle swap with their opposites."""
    count, load = 2 * vary.count(32), max(1, vary.crowd)
    ring = 12 * load * np.exp(2j * np.pi * np.arange(count) / count)
    group = Group("ring", "arrive avoid_agents", ring, -ring)
    return Layout([group], 38, {"arrived_by": 28, "at_rest_by": 34}, load=load)


@trial
def circle_pixels(vary):
    """The circle, which `make` always puts in pixels, at double tempo and far from the origin."""
    return circle(vary)


@trial
def doorway(vary):
    """People leave a room through one door."""
    count, door, radius = vary.count(100), 1.2 * vary.width, 0.2
    people = block(count, 10, 0.8, -2.8 - 0.8 * ((count - 1) // 10))
    back, post = people[0].real - 2, 0.5j * door
    usable = (door - 2 * radius) / (1.2 - 2 * radius)
    return Layout(
        [Group("crowd", "navigate queue", people, 100, radius, 1.34)],
        90,
        {"gate": [-post, post], "passed": 1.0, "flow": 1.4 * usable / vary.width},
        walls=[[post, 6j, back + 6j, back - 6j, -6j, -post]],
        load=vary.crowd / usable,
    )


@trial
def counterflow(vary):
    """Two groups pass in a corridor."""
    count, width = vary.count(40), 4 * vary.width
    right = block(count, int(width / 0.9), 0.9, 7.9)
    far = right[-1].real
    left = right - far - 7.9
    return Layout(
        [
            Group("east", "arrive avoid_agents", left, right),
            Group("west", "arrive avoid_agents", right, left),
        ],
        42,
        {"arrived_by": 32, "at_rest_by": 38},
        walls=corridor(-far - 9, far + 9, width),
        load=max((far + 7.9) / 23.9, vary.crowd / vary.width),
    )


@trial
def gather(vary):
    """A crowd is sent to one point and must come to rest round it."""
    count = vary.count(100)
    army = block(count, round(count**0.5), 0.9, -20)
    group = Group("army", "arrive avoid_agents settle", army, 0)
    return Layout([group], 45, {"at_rest_by": 35, "spread": 1.7}, load=vary.crowd**0.5)


@trial
def part_the_crowd(vary):
    """Idle agents fill a corridor, make way for a walker, and settle again."""
    rows, columns = round(6 * vary.width), vary.count(8)
    goal = 10 + 0.6 * (columns - 8)
    return Layout(
        [
            Group("idle", "sidestep settle", block(rows * columns, rows, 0.6, 0)),
            Group("walker", "arrive sidestep", [-4], goal),
        ],
        45,
        {"arrived_by": 25, "at_rest_by": 38},
        walls=corridor(-10, goal + 4, 0.6 * rows),
        load=columns / 8,
    )


@trial
def concave_room(vary):
    """Wanderers in a star-shaped room neither stick in its points nor scrape along its walls."""
    count = vary.count(8)
    star = np.tile([4 * vary.width, 9], 5) * np.exp(2j * np.pi * np.arange(10) / 10)
    ants = 2 * np.exp(2j * np.pi * np.arange(count) / count)
    group = Group("ants", "wander fuzzy_containment separation", ants)
    return Layout([group], 60, {"roaming": 4, "wall_time": 0.02}, walls=[[*star, star[0]]])


@trial
def thin_wall(vary):
    """Agents that cover several radii a tick charge a wall of no thickness."""
    count = vary.count(8)
    line = block(count, count, 3, -10)
    return Layout(
        [Group("bullets", "seek", line, line + 50, max_speed=30, max_force=300)],
        4,
        {"gate": [5.01 - 200j, 5.01 + 200j], "passed": 1.0},
        walls=[[10 - 200j, 10 + 200j]],
        rate=30,
    )


@trial
def stacked_spawn(vary):
    """Agents spawn on one spot and must spread without a burst."""
    pile = Group("pile", "separation settle", np.zeros(vary.count(30)))
    return Layout([pile], 12, {"grace": 4, "at_rest_by": 10}, load=vary.crowd**0.5)


@trial
def centred_box(_):
    """A box lies exactly between agent and target."""
    return Layout(
        [Group("one", "arrive obstacle_avoidance", [0], 10)],
        18,
        {"arrived_by": 12, "at_rest_by": 16, "wall_time": 0.02},
        boxes=[[4 - 1j, 6 - 1j, 6 + 1j, 4 + 1j]],
    )


@trial
def wide_body(vary):
    """A big agent must skip the near, narrow gap and take the far, wide one."""
    # A variation makes the two gaps more alike; the widest body still fits only the far one.
    narrow, wide = 0.4j / vary.width, (7.4 + 0.6 * (vary.width - 0.7) / 0.3) * 1j
    return Layout(
        [Group("ogre", "navigate", [-5], 5, radius=1.0)],
        30,
        {"arrived_by": 16, "at_rest_by": 22},
        walls=[[narrow, 5j], [wide, 12j, -9 + 12j, -9 - 4j, -4j, -narrow]],
    )


@trial
def real_map(vary):
    """A party crosses a dungeon. Each seed digs another, and the longest route sets the limits."""
    random = np.random.default_rng([vary.seed, 2])
    blocked, hall, places = dig(random, corridor=3 if vary.width == 1 else 2)
    count, speed = vary.count(13), 4
    starts, goals = hall[:count], random.choice(places, count, replace=False)
    longest = route_lengths(blocked, starts, goals).max() / speed
    middle = 0.5 + 0.5j
    return Layout(
        [Group("party", "navigate avoid_agents", starts + middle, goals + middle, 0.3, speed, 30)],
        1.81 * longest,
        {"arrived_by": 1.399 * longest, "at_rest_by": 1.695 * longest},
        blocked=blocked,
        rate=30,
    )
