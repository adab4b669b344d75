"""A layer of tiles as an obstacle that changes piece by piece."""

import numpy as np
import pytest
import shapely

from steering import SteeringError, World
from steering.behaviors import Arrive, Navigate, ObstacleAvoidance
from steering_bridge.game import tiles
from steering_bridge.game.obstacles import Obstacles
from steering_bridge.game.tile_layer import TileLayer

SQUARE = [[-8, -8], [8, -8], [8, 8], [-8, 8]]
SLOPE = [[-8, 8], [8, -8], [8, 8]]
SLAB = [[-8, 1], [8, 1], [8, 8], [-8, 8]]
KINDS = [[SQUARE], [SQUARE[::-1]], [SLOPE], [SLAB]]
IDENTITY = [[1, 0], [0, 1], [0, 0]]
FRAMES = [IDENTITY, [[0, 2], [-2, 0], [100, 7]], [[-1, 0], [0.5, 1], [0, 0]]]
EMPTY = -1


class Layer:
    """With a tile size below the true 16, squares are small and there are many seams."""

    def __init__(self, frame=IDENTITY, tile_size=16, kinds=KINDS):
        self.world = World(seed=1)
        self.obstacles = Obstacles(self.world)
        self.tiles = TileLayer(frame, tile_size)
        self.obstacles.put_tiles(1, 1, self.tiles)
        self.obstacles.set_cells(1, kinds, np.empty((0, 2)), np.empty(0, int))

    def set(self, cells, kinds=0, new_kinds=()):
        centers = 16 * np.reshape(cells, (-1, 2)) + 8
        self.obstacles.set_cells(1, new_kinds, centers, np.broadcast_to(kinds, len(centers)))
        return self

    def sides(self):
        return np.concatenate([sides for sides, _ in self.tiles.pieces.values()])

    def walk(self, start, goal, behaviors, seconds):
        agent = self.world.spawn(
            [start], radius=6, max_speed=120, max_force=480, behaviors=behaviors
        )
        agent.target = goal
        track = []
        for _ in range(60 * seconds):
            self.world.step(1 / 60)
            track.append(agent.position[0])
        return np.array(track)


def random_cells(random, side=20):
    cells = np.indices((side, side)).reshape(2, -1).T - side // 2
    return cells, random.choice([EMPTY, EMPTY, EMPTY, 0, 1, 2, 3], len(cells))


@pytest.mark.parametrize("seed", range(6))
def test_the_pieces_are_the_outline_of_the_union(seed):
    cells, kinds = random_cells(np.random.default_rng(seed))
    frame = np.array(FRAMES[seed % 3], float)
    layer = Layer(frame, tile_size=2).set(cells, kinds)
    union = shapely.union_all(
        [
            shapely.Polygon((np.array(KINDS[kind][0]) + 16 * cell + 8) @ frame[:2] + frame[2])
            for cell, kind in zip(cells, kinds, strict=True)
            if kind != EMPTY
        ]
    )
    (ax, ay), (bx, by) = layer.sides().transpose(1, 2, 0)
    assert len(layer.tiles.pieces) > 16
    assert np.hypot(bx - ax, by - ay).sum() == pytest.approx(union.length)
    assert (ay * bx - ax * by).sum() / 2 == pytest.approx(union.area)


@pytest.mark.parametrize("seed", range(6))
def test_seams_change_no_route(seed):
    random = np.random.default_rng(seed)
    cells, kinds = random_cells(random)
    kinds[random.random(len(kinds)) < 0.6] = EMPTY
    frame, whole = FRAMES[seed % 3], World()
    lists = [[polygons, 16 * cells[kinds == kind] + 8] for kind, polygons in enumerate(KINDS)]
    for shape in tiles.merge(lists, frame):
        whole.add_obstacle(**shape)
    pieces = Layer(frame, tile_size=2).set(cells, kinds).world
    for angle in random.uniform(0, 7, 10):
        start = 700 * np.array([np.cos(angle), np.sin(angle)])
        routes = [world.find_route(start, -start, radius=3) for world in (whole, pieces)]
        legs = [np.diff(route, axis=0, prepend=[start]) for route in routes]
        lengths = [np.linalg.norm(each, axis=1).sum() for each in legs]
        assert lengths[1] == pytest.approx(lengths[0], rel=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_changes_end_where_a_fresh_layer_begins(seed):
    random = np.random.default_rng(seed)
    cells, kinds = random_cells(random)
    layer = Layer(tile_size=2).set(cells, kinds)
    for _ in range(60):
        chosen = random.choice(len(cells), random.integers(1, 4), replace=False)
        kinds[chosen] = random.integers(EMPTY, len(KINDS), len(chosen))
        layer.set(cells[chosen], kinds[chosen])
        layer.world.step(1 / 60)
    fresh = Layer(tile_size=2).set(cells[::-1], kinds[::-1])
    assert layer.tiles.checksum() == fresh.tiles.checksum()
    for start, end in random.uniform(-200, 200, (50, 2, 2)):
        hits = [each.world.probe(start, end) for each in (layer, fresh)]
        assert len({hit and hit.point for hit in hits}) == 1


@pytest.mark.parametrize("side", [64, 256])
def test_a_change_merges_only_its_own_square(side, monkeypatch):
    cells = np.argwhere(np.random.default_rng(0).random((side, side)) < 0.4)
    layer, merged, piece = Layer().set(cells), [], tiles.piece
    monkeypatch.setattr(tiles, "piece", lambda *given: merged.append(given) or piece(*given))
    layer.set((40, 40), 2)
    ((edges, _, _),) = merged
    assert len(edges) < 4 * 34**2


def test_a_polygon_far_larger_than_its_cell_is_whole():
    huge = [[100 * x, 100 * y] for x, y in SQUARE]
    layer = Layer().set((200, 0)).set((0, 0), len(KINDS), [[huge]])
    assert np.linalg.norm(np.diff(layer.sides(), axis=1), axis=2).sum() == 4 * 1616
    layer.set((0, 0), EMPTY)
    assert len(layer.sides()) == 4


def test_a_body_slides_over_a_seam_at_full_speed():
    layer = Layer().set([(x, 0) for x in range(20, 45)])
    track = layer.walk((400, -6), (5000, 300), [Arrive()], 2)
    steps = np.diff(track[40:, 0])
    assert track[40, 0] < 512 < track[-1, 0]
    assert steps.min() > 0.97 * steps.max()


@pytest.mark.parametrize("behaviors", [[Arrive(), ObstacleAvoidance()], [Navigate()]])
def test_an_agent_leaves_a_pocket_that_lies_in_four_squares(behaviors):
    back = [(32, y) for y in range(27, 38)]
    layer = Layer().set(back + [(x, y) for x in range(29, 32) for y in (27, 37)])
    track = layer.walk((480, 515), (700, 515), behaviors, 9)
    assert np.linalg.norm(track[-1] - (700, 515)) < 6


def test_a_moved_layer_takes_changes_in_its_own_frame():
    layer = Layer().set((0, 0))
    layer.world.step(1 / 60)
    layer.obstacles.move({1: (100, 0, 0, np.pi / 2)})
    layer.set((40, 0)).set((0, 0), EMPTY)
    assert layer.world.probe((92, -50), (92, 900)).point == pytest.approx((92, 640))


def test_a_snapshot_has_the_pieces():
    layer = Layer(tile_size=2).set(*random_cells(np.random.default_rng(1)))
    layer.walk((-300, 0), (300, 9), [Navigate()], 1)
    twin = World()
    twin.restore(layer.world.snapshot())
    for _ in range(120):
        for world in (layer.world, twin):
            world.step(1 / 60)
    assert twin.snapshot() == layer.world.snapshot()
    assert twin.probe((-300, 5), (300, 5))


def test_a_refused_change_leaves_the_walls():
    layer = Layer().set((0, 0))
    with pytest.raises(SteeringError, match="too far"):
        layer.set([(0, 0), (1e12, 0)], EMPTY)
    assert layer.world.probe((-50, 5), (50, 5))
