"""Sizes beyond which the core refuses input. All lie well above real use."""

import cython
from cython.cimports.steering.limits import BEHAVIOR_PLACES

MAX_AGENTS = 2_000_000
MAX_BEHAVIORS = cython.cast(cython.int, BEHAVIOR_PLACES)  # on one agent
MAX_EDGES = 1_000_000  # of all obstacles together
MAX_GRID_CELLS = 4096 * 4096
MAX_POINTS = 1_000_000  # in one path or list of offsets
MAX_THREADS = 64
MAX_COORDINATE = 1e9  # also bounds every length, speed and time
MAX_FORCE = 1e15
MIN_SIZE = 1e-6  # of a radius, a mass or a cell
MAX_DT = 3600.0  # seconds
