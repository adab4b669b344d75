"""Navigation meshes for tests, and what an exact planner would find on them."""

import numpy as np
import shapely
from scipy.sparse.csgraph import dijkstra

from steering import NavigationMesh, World
from steering.behaviors import AvoidAgents, Navigate, Settle

UNIT = (Navigate(), AvoidAgents(), Settle())
DECK = 4.0  # the elevation of the bridge


def slab(x0, y0, x1, y1, left=0.0, right=None):
    """Return a rectangle's corners. It rises along x from `left` to `right`."""
    right = left if right is None else right
    return [(x0, y0, left), (x1, y0, right), (x1, y1, right), (x0, y1, left)]


def mesh_of(*polygons, **more):
    ends = np.cumsum([len(polygon) for polygon in polygons])
    indices = np.split(np.arange(ends[-1]), ends[:-1])
    return NavigationMesh(np.concatenate(polygons), indices, **more)


def world_with(*polygons, threads=1):
    world = World(threads=threads)
    world.add_navigation_mesh(mesh_of(*polygons))
    return world


def bridge(width=2.0):
    """A yard from x = -20 to 20, with a ramp beside it that leads to a bridge over its middle."""
    return [
        slab(-20, -10, 20, 10),
        slab(-20, 10, -14, 14 + width),
        slab(-14, 14, -width / 2, 14 + width, 0, DECK),
        slab(-width / 2, -8, width / 2, 14 + width, DECK),
    ]


def free_ground(bounds, walls, radius):
    """Return where the centre of a body may be, as a baker would."""
    solid = shapely.union_all([shapely.Polygon(wall) for wall in walls])
    # Round corners become straight pieces, which must not cut into the radius.
    return (shapely.Polygon(bounds) - solid).buffer(-1.02 * radius, quad_segs=3)


def triangulated(ground):
    triangles = shapely.constrained_delaunay_triangles(ground).geoms
    return mesh_of(*[np.array(each.exterior.coords)[:3] for each in triangles], mend=True)


def tiled(free, cell=1.0, **more):
    """Return a mesh with one square for each true flag."""
    rows, columns = np.nonzero(free)
    width = free.shape[1] + 1
    y, x = np.divmod(np.arange((len(free) + 1) * width), width)
    first = rows * width + columns
    squares = np.column_stack([first, first + 1, first + width + 1, first + width])
    return NavigationMesh(cell * np.column_stack([x, y]), squares, **more)


def shortest_lengths(ground, starts, ends):
    """Return the exact length of the way between each pair, from a graph of all lines of sight."""
    points = np.vstack([starts, ends, shapely.get_coordinates(ground)])
    first, second = np.triu_indices(len(points), 1)
    lines = shapely.linestrings(np.stack([points[first], points[second]], axis=1))
    roomy = ground.buffer(1e-7)
    shapely.prepare(roomy)
    graph = np.zeros((len(points), len(points)))
    graph[first, second] = shapely.length(lines) * shapely.covers(roomy, lines)
    pairs = np.arange(len(starts))
    return dijkstra(graph, directed=False, indices=pairs)[pairs, len(starts) + pairs]


def length_of(start, corners):
    return np.linalg.norm(np.diff(np.vstack([start, corners]), axis=0), axis=1).sum()


def play_3d(world, agents, seconds, dt=1 / 30):
    """Return x, y and elevation, with shape (ticks, agents, 3)."""
    track = []
    for _ in range(round(seconds / dt)):
        world.step(dt)
        track.append(np.column_stack([agents.position, agents.elevation]))
    return np.array(track)
