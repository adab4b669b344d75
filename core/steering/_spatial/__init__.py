"""Where things are: the neighbour grid, walls, paths and tiles."""

from steering._math.spaces import load_kernels

load_kernels(__name__)
