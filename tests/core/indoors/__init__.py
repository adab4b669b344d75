"""Random houses, caves and mazes through which flyers find routes, and their judge."""
