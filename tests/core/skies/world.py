"""Makes the world of a Sky."""

from steering import World
from steering.behaviors import Flight, registry


def build(sky):
    world, (radius, speed, force) = World(seed=1, threads=1), sky.scale
    for shape in sky.shapes:
        is_one = hasattr(shape, "keywords")
        for keywords in [shape.keywords(sky.width)] if is_one else shape.obstacles(sky.width):
            world.add_obstacle(**keywords)
    limits = {"max_climb": sky.max_climb, "max_dive": sky.max_climb}
    flight = Flight(min_speed=sky.min_speed * speed, **limits)
    return world, world.spawn(
        sky.starts * sky.width,
        target=None if sky.goals is None else sky.goals * sky.width,
        behaviors=[*(registry()[name]() for name in sky.behaviors), flight],
        radius=radius,
        max_speed=speed,
        max_force=force,
        solid=sky.solid,
    )
