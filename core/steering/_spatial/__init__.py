"""Where things are: the neighbour grid, walls, paths and tiles."""
