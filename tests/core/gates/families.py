"""Makes the levels, as data that JSON can hold. Lengths are in body widths, before `placed`.

A wall or a floor is a box: its centre, its size and its top. Each agent has a start, a goal, its
navigation layers, and whether any way leads there.
"""

import itertools

import numpy as np

from tests.core.levels.level import SCALES, TICK_RATES

WALL = 0.5  # thickness
STOREY = 4.0
STYLES = ("slide", "swing", "vanish", "rise")
STAFF = 2  # the layer of doors that are not for everybody


def box(low, high, top=0.0):
    low, high = np.array(low, float), np.array(high, float)
    return {"center": ((low + high) / 2).tolist(), "size": (high - low).tolist(), "top": top}


def wall_between(start, end):
    return box(np.minimum(start, end) - WALL / 2, np.maximum(start, end) + WALL / 2, STOREY)


def door(rng, center, along, width, **fixed):
    """It opens `delay` after a request, in `time`. One that is `early` says so as it begins."""
    return {
        "center": center.tolist(),
        "angle": float(np.arctan2(along[1], along[0])),
        "size": [width, rng.uniform(0.15, WALL)],
        "style": str(rng.choice(STYLES)),
        "side": int(rng.choice([-1, 1])),
        "delay": rng.choice([0, rng.uniform(0, 2)]),
        "time": rng.uniform(0.2, 2.5),
        "early": bool(rng.random() < 0.5),
        "shuts_after": rng.choice([1e6, rng.uniform(3, 8)]),
        "cost": rng.choice([0, rng.uniform(0, 10)]),
        "locked": False,
        "layers": 1,
    } | fixed


def spots(rng, low, high, count, taken):
    """Return free points in a rectangle, and add them to `taken`."""
    found = []
    for _ in range(400):
        point = rng.uniform(low, high)
        if len(found) < count and all(np.hypot(*(point - each)) > 1.6 for each in taken):
            found.append(point.tolist())
            taken.append(point)
    return found


def joined_to(start, pairs):
    reached = {start}
    for _ in pairs:
        reached |= {room for pair in pairs if reached & set(pair) for room in pair}
    return reached


def house(rng, groups, most, odd_doors=0.0, shape=None):
    """Rooms in a grid, all joined. A share of the doors is locked, or only for the staff."""
    side = rng.uniform(11, 15)
    shape = shape or (int(rng.integers(2, 4)), int(rng.integers(1, 3)))
    rooms = list(itertools.product(*map(range, shape)))
    pairs = [
        (a, b) for a, b in itertools.combinations(rooms, 2) if np.abs(np.subtract(a, b)).sum() == 1
    ]
    far = np.array(shape) * side
    corners = [(0, 0), (far[0], 0), far, (0, far[1])]
    walls = [wall_between(corners[index - 1], corners[index]) for index in range(4)]
    doors, ways = [], {}
    for a, b in (pairs[index] for index in rng.permutation(len(pairs))):
        start, along = np.array(b) * side, np.subtract(b, a)[::-1]
        if b in joined_to(a, list(ways)) and rng.random() < 0.3:
            walls.append(wall_between(start, start + along * side))
            continue
        width, middle = rng.uniform(1.6, 3), start + along * side * rng.uniform(0.35, 0.65)
        jamb = along * (width + WALL) / 2
        walls += [
            wall_between(start, middle - jamb),
            wall_between(middle + jamb, start + along * side),
        ]
        odd = rng.choice([{"locked": True}, {"layers": STAFF}]) if rng.random() < odd_doors else {}
        doors.append(door(rng, middle, along, width, **odd))
        ways[a, b] = doors[-1]
    agents, starts, goals = [], [], []
    for _ in range(groups):
        home, other = (rooms[index] for index in rng.permutation(len(rooms))[:2])
        layers, count = int(rng.choice([1, 1 | STAFF])), int(rng.integers(1, most + 1))
        usable = [
            pair for pair, way in ways.items() if way["layers"] & layers and not way["locked"]
        ]
        own = spots(rng, np.array(home) * side + 1.5, np.add(home, 1) * side - 1.5, count, starts)
        ends = spots(rng, np.array(other) * side + 3.5, np.add(other, 1) * side - 3.5, count, goals)
        reaches = other in joined_to(home, usable)
        agents += [agent(*pair, layers, reaches) for pair in zip(own, ends, strict=False)]
    floors = [box((-1, -1), far + 1)]
    return {"floors": floors, "walls": walls, "doors": doors, "lifts": [], "agents": agents}


def agent(start, goal, layers=1, reaches=True):
    start, goal = ([*point, 0.0][:3] for point in (start, goal))
    return {"start": start, "goal": goal, "layers": layers, "reaches": reaches}


def airlock(rng):
    """Two or three doors in a row, in a corridor between two halls."""
    width, gap, count = rng.uniform(1.8, 3), rng.uniform(4, 8), int(rng.integers(2, 4))
    far = gap * (count - 1) + 1
    corners = [(-14, -7), (far + 14, -7), (far + 14, 7), (-14, 7)]
    walls = [wall_between(corners[index - 1], corners[index]) for index in range(4)]
    walls += [
        box((-0.5, width / 2), (far - 0.5, 7), STOREY),
        box((-0.5, -7), (far - 0.5, -width / 2), STOREY),
    ]
    doors = [door(rng, np.array([gap * index, 0]), (0, 1), width) for index in range(count)]
    size = int(rng.integers(1, 5))
    starts, goals = (
        spots(rng, (-12, -5), (-3, 5), size, []),
        spots(rng, (far + 5, -5), (far + 12, 5), size, []),
    )
    agents = [agent(*pair) for pair in zip(starts, goals, strict=False)]
    floors = [box((-15, -8), (far + 15, 8))]
    return {"floors": floors, "walls": walls, "doors": doors, "lifts": [], "agents": agents}


def banks(rng, rise, most):
    """Two or three floors in a row. A lift or a ferry leads from each to the next."""
    floors, lifts, left = [], [], 0.0
    for index in range(int(rng.integers(2, 4))):
        right, top = left + rng.uniform(14, 20), index * rise
        floors.append(box((left, -8), (right, 8), top))
        capacity = int(rng.choice([1, 2, 4, 6, 9]))
        size = 1.1 * np.ceil(np.sqrt(capacity)) + 0.4
        left, y = right + size + (0 if rise else rng.uniform(3, 12)), rng.uniform(-3, 3)
        lifts.append(
            {
                "ends": [[right - 0.8, y, top], [left + 0.8, y, top + rise]],
                "stops": [[right + size / 2, y, top], [left - size / 2, y, top + rise]],
                "begins": int(rng.integers(2)),
                "size": size,
                "capacity": capacity,
                "time": rng.uniform(1, 4),
            }
        )
    agents, starts, goals = [], [], []
    for _ in range(int(rng.integers(1, 3))):
        count, ends = int(rng.integers(1, most + 1)), []
        for index, taken in zip(rng.permutation(len(floors)), (starts, goals), strict=False):
            middle, half = np.array(floors[index]["center"]), np.array(floors[index]["size"]) / 2
            half -= (1.5, 1.5) if taken is starts else (5, 1.5)
            points = spots(rng, middle - half, middle + half, count, taken)
            ends.append([[*point, floors[index]["top"]] for point in points])
        agents += [agent(*pair) for pair in zip(*ends, strict=False)]
    return {"floors": floors, "walls": [], "doors": [], "lifts": lifts[:-1], "agents": agents}


# The name and the order of the random draws decide which level a seed gives.
FAMILIES = {
    "doors": lambda rng: house(rng, 2, 2),
    "locked_doors": lambda rng: house(rng, 3, 2, 0.4, (int(rng.integers(2, 4)), 2)),
    "door_crowds": lambda rng: house(rng, 3, 10, shape=(2, int(rng.integers(1, 3)))),
    "airlocks": airlock,
    "lifts": lambda rng: banks(rng, STOREY, 8),
    "ferries": lambda rng: banks(rng, 0.0, 8),
}


def level_of(name, seed, scales=SCALES):
    """Return a level with its `unit`, which is a body's width, and its place in the world."""
    rng = np.random.default_rng([seed, *name.encode()])
    level = FAMILIES[name](rng)
    radius, speed, force = scales[seed % len(scales)]
    walk = sum(sum(each["size"]) for each in level["floors"]) * 2 * radius / speed
    waits = sum(14 if each["locked"] else 10 for each in level["doors"])
    waits += sum(
        (2 * each["time"] + 20 * radius / speed * each["capacity"] + 3)
        * (1 + len(level["agents"]) / each["capacity"])
        for each in level["lifts"]
    )
    return level | {
        "unit": 2 * radius,
        "speed": speed,
        "force": force,
        "rate": int(rng.choice(TICK_RATES)),
        "turn": rng.choice([0, rng.uniform(0, 2 * np.pi)]),
        "shift": rng.uniform(-50, 50, 2).tolist(),
        "deadline": 10 + 4 * walk + waits + 3 * len(level["agents"]),
    }
