"""What routes through the air cost: `python -m benchmarks.air_routes`."""

import time
from itertools import pairwise, product

import numpy as np

from benchmarks import markdown, memory
from benchmarks.workloads import DT
from steering import Agents, World
from steering.behaviors import AvoidAgents, Flight, Navigate

# In metres:
ROOM, STOREY, WALL = 8.0, 3.5, 0.2
RADIUS = 0.25
SPEED = 4.0
FAR_CORNER = 500.0  # of the house, in a terrain of twice that

Box = tuple[np.ndarray, np.ndarray]


def _with_hole(low: np.ndarray, high: np.ndarray, axis: int, hole: Box) -> list[Box]:
    boxes = []
    for along in (np.arange(3) == each for each in range(3) if each != axis):
        boxes += [(low, np.where(along, hole[0], high)), (np.where(along, hole[1], low), high)]
        low, high = np.where(along, hole[0], low), np.where(along, hole[1], high)
    return boxes


def add_building(world: World, rooms: tuple[int, int, int], origin: float = 0) -> None:
    """Each inner wall has a window, each floor two hatches, and the front one door."""
    random, cell = np.random.default_rng(3), np.array([ROOM, ROOM, STOREY])
    hatches = {(0, 0), (rooms[0] - 1, rooms[1] - 1)}
    for axis, step in enumerate(np.eye(3, dtype=int)):
        for place in product(*map(range, rooms + step)):
            low = np.array(place) * cell + (origin, origin, 0)
            high = low + cell * (1 - step) + WALL * step
            corner = low + random.uniform(0.3, cell - 2)
            is_open = 0 < place[axis] < rooms[axis] and (axis < 2 or place[:2] in hatches)
            is_open |= axis == 0 and place == (0, 0, 0)
            boxes = (
                _with_hole(low, high, axis, (corner, corner + 1.6)) if is_open else [(low, high)]
            )
            for (x0, y0, bottom), (x1, y1, top) in boxes:
                outline = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
                world.add_obstacle(polygon=outline, bottom=bottom, top=top)


def _drones(world: World, positions: np.ndarray) -> Agents:
    behaviors = [Navigate(), AvoidAgents(), Flight()]
    return world.spawn(positions, radius=RADIUS, max_speed=SPEED, max_force=20, behaviors=behaviors)


def _timed_step(world: World) -> float:
    began = time.thread_time()
    world.step(DT)
    return 1000 * (time.thread_time() - began)


def chase(count: int = 500, seconds: float = 40) -> dict[str, float]:
    """Drones in a building of four floors chase a player who tours its rooms.

    In a calm tick, each flies to a point in its own room. Times are those of this one thread.
    """
    world, random = World(seed=1, threads=1), np.random.default_rng(1)
    rooms, cell = (4, 4, 4), np.array([ROOM, ROOM, STOREY])
    add_building(world, rooms)
    places = random.integers(0, rooms, (count, 3)) * cell + random.uniform(
        0.6, cell - 0.4, (count, 3)
    )
    drones = _drones(world, places)
    calm = []
    for tick in range(120):
        if tick % 60 == 0:
            drones.target = places // cell * cell + random.uniform(0.6, cell - 0.4, (count, 3))
        calm.append(_timed_step(world))
    stops = [(2, 1, 0), (0, 3, 1), (3, 0, 3), (0, 0, 2), (3, 3, 0), (1, 2, 3)]
    tour = [(np.array(stop) + 0.5) * cell for stop in stops]
    ways = (
        world.find_route(*ends, radius=2 * RADIUS, flies=True, elevations=True)
        for ends in pairwise(tour)
    )
    way = np.vstack([tour[0], *(each for each in ways if each is not None)])
    flown = np.cumsum([0, *np.linalg.norm(np.diff(way, axis=0), axis=1)])
    player = world.spawn([tour[0]], control="scripted", solid=False, behaviors=[Flight()])
    drones.target = player
    times = []
    for tick in range(round(seconds / DT)):
        player.position = [[np.interp(1.2 * SPEED * tick * DT, flown, axis) for axis in way.T]]
        times.append(_timed_step(world))
    nearest = np.sort(drones.remaining_distance)[count // 10]
    if nearest > 3 * ROOM:
        raise RuntimeError("the drones have not kept up with the player")
    return {
        "calm": float(np.median(calm)),
        "median": float(np.median(times)),
        "slowest": max(times),
    }


def _in_terrain() -> float:
    world = World(seed=1, threads=1)
    y, x = np.indices((501, 501)) * 2.0
    hills = 14 * np.sin(x / 47) * np.sin(y / 61) + 2 * np.sin(x / 9 + y / 13)
    heights = hills * np.clip(np.hypot(x - FAR_CORNER, y - FAR_CORNER) / 40 - 1, 0, 1)
    world.add_obstacle(terrain=(heights, 2.0, (0, 0)))
    add_building(world, (3, 3, 2), FAR_CORNER)
    cells = np.random.default_rng(2).integers(10, 490, (20, 2))
    drones = _drones(world, np.column_stack([2.0 * cells, heights[cells[:, 1], cells[:, 0]] + 2]))
    world.step(DT)
    before = memory.resident()
    drones.target = (FAR_CORNER + 2.5 * ROOM, FAR_CORNER + 2.5 * ROOM, 1.5 * STOREY)
    for _ in range(round(300 / 0.05)):
        world.step(0.05)
    if drones.remaining_distance.max() > ROOM:
        raise RuntimeError("the drones have not reached the room")
    return (memory.resident() - before) / 1e6


def in_terrain() -> float:
    """Return the megabytes that routes add, when 20 drones fly over 1 km of hills into a house."""
    return memory.in_new_process(_in_terrain)


def main() -> None:
    times = chase()
    rows = [
        ("500 drones in a building of four floors: a calm tick", f"{times['calm']:.2f} ms"),
        ("as they chase a player: the median tick", f"{times['median']:.2f} ms"),
        ("the slowest tick, over a calm one", f"{times['slowest'] / times['calm']:.1f}×"),
        ("memory of the routes to a house in 1 km of terrain", f"{in_terrain():.1f} MB"),
    ]
    markdown.table("Routes through the air", ["Figure", "Value"], rows)


if __name__ == "__main__":
    main()
