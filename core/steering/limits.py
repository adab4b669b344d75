"""Sizes beyond which the core refuses input. All lie well above real use."""

import cython
from cython.cimports.steering.limits import BEHAVIOR_PLACES

MAX_AGENTS = 2_000_000
MAX_BEHAVIORS = cython.cast(cython.int, BEHAVIOR_PLACES)  # on one agent
MAX_EDGES = 1_000_000  # of all obstacles together
MAX_TRIANGLES = 4_000_000  # of one obstacle
MAX_POLYGONS = 500_000  # of all navigation meshes together
MAX_SIDES = 2_000_000  # of those polygons
MAX_LINKS = 100_000
MAX_GATES = 10_000
MAX_RIDERS = 10_000  # of one platform
MIN_COST, MAX_COST = 1e-3, 1e6  # of ground, for each unit of length
MAX_TILE_COSTS = 64  # different ones in one grid
MAX_COST_EDGES = 1_000_000  # along which the cost changes in one grid
MAX_GRID_CELLS = 4096 * 4096
MAX_POINTS = 1_000_000  # in one path or list of offsets
MAX_THREADS = 64
MAX_COORDINATE = 1e9  # also bounds every length, speed and time
MAX_FORCE = 1e15
MIN_SIZE = 1e-6  # of a radius, a mass or a cell
MAX_DT = 3600.0  # seconds
