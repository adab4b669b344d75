"""Where things are: neighbours, walls, paths, tiles and routes."""
