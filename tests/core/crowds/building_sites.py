"""A building is put on units, among neighbours that leave slits, yards and the level's rim.

left_behind  a unit does not get to where the group is then sent
buried       a unit is still in a wall when it has had ample time to come out
lifted       a unit is on the roof
overlap      two units overlap after that time
"""

import numpy as np
import shapely

from tests.core.helpers import box, size
from tests.core.meshes import free_ground, mesh_of, triangulated

from .runs import family

HALF = 20  # body widths from the middle of the level to its rim
RIM = 0.4  # its thickness; there is ground beyond it too


def rectangle(x0, y0, x1, y1):
    return box(((x0 + x1) / 2, (y0 + y1) / 2), abs(x1 - x0), abs(y1 - y0))


def neighbors(rng, half, kind):
    """Return walls beside the side of a building that is at x = half[0]."""
    x, y = half
    if kind == "slit":
        gap, over = rng.choice([0, rng.uniform(0.1, 0.9)]), rng.uniform(-0.5, 2)
        return [rectangle(x + gap, -y - over, x + gap + rng.uniform(0.4, 3), y + over)]
    if kind == "yard":  # the building shuts it, and may leave a slit
        gap, deep, wide = rng.choice([0, 0.6]), rng.uniform(2, 5), rng.uniform(0.7, 1) * y
        arms = [rectangle(x + gap, s * wide, x + deep, s * (wide + 0.4)) for s in (-1, 1)]
        return [*arms, rectangle(x + deep, -wide - 0.4, x + deep + 0.4, wide + 0.4)]
    return []


def make_site(rng):
    """Return the building and the older walls. One side of the building is open."""
    half, walls = rng.uniform(1.5, 5, 2), []
    kinds = ["open", *rng.choice(["open", "slit", "slit", "yard"], 3)]
    center = rng.uniform(-4, 4, 2)
    if rng.random() < 0.3:
        kinds[2], center[0] = "open", half[0] - HALF + rng.choice([0, rng.uniform(-1, 0.9)])
    for quarter, kind in enumerate(kinds):
        for wall in neighbors(rng, np.roll(half, quarter), kind):
            turned = wall @ (1, 1j) * 1j**quarter
            walls.append(center + np.column_stack([turned.real, turned.imag]))
    ends = (-HALF - RIM, HALF + RIM)
    for side in (-1, 1):
        walls.append(rectangle(side * HALF, ends[0], side * (HALF + RIM), ends[1]))
        walls.append(rectangle(ends[0], side * HALF, ends[1], side * (HALF + RIM)))
    return box(center, *2 * half), walls


def main_ground(bounds, walls, goal):
    parts = shapely.get_parts(free_ground(bounds, walls, 0.53))
    return min(parts, key=shapely.Point(goal).distance)


def covered_spots(rng, building, before, after):
    """Return places in the level at which the building covers a unit, or wedges it."""
    covered = shapely.Polygon(building).buffer(0.45) & before
    # One who stands at the wall in a yard is shut in with it.
    yards = shapely.get_parts(before - shapely.Polygon(building).buffer(0.45))
    yards = shapely.union_all([each for each in yards if not each.intersects(after)])
    covered -= yards.buffer(0.7) - shapely.Polygon(building)
    spots = []
    for spot in rng.uniform(building[0] - 0.5, building[2] + 0.5, (rng.integers(10, 80), 2)):
        is_apart = not spots or size(np.array(spots) - spot).min() > 1.1
        if is_apart and covered.contains(shapely.Point(spot)):
            spots.append(spot)
    return np.array(spots or [building.mean(axis=0)])


def bake_again(stage, region, walls, building, roof):
    """Replace the mesh as a game does, whose walls are then baked."""
    region.remove()
    ground = free_ground(stage.placed(stage.bounds), list(map(stage.placed, walls)), stage.radius)
    stage.world.add_navigation_mesh(triangulated(ground))
    top = stage.placed(box(building.mean(axis=0), *np.ptp(building, axis=0) - 1))
    if roof:
        stage.world.add_navigation_mesh(mesh_of(np.column_stack([top, np.full(4, roof)])))
    for wall in walls:
        stage.world.add_obstacle(polygon=stage.placed(wall), baked=True)


@family
def building_site(rng, stage):
    """Returns the time until all are out, over that of the longest way out."""
    (building, walls), bounds = make_site(rng), box((0, 0), 2 * HALF + 16)
    goal = np.array([HALF - 5, rng.uniform(-12, 12)])
    before, after = (main_ground(bounds, each, goal) for each in (walls, [*walls, building]))
    spots = covered_spots(rng, building, before, after)
    region = stage.build(bounds, walls)
    units = stage.spawn(spots, ["navigate", "avoid_agents", "settle"])
    stage.play(0.2)

    stage.minds_overlaps, start = False, stage.world.time
    stage.shapes.append(building)
    placed = stage.world.add_obstacle(polygon=stage.placed(building))
    delay, roof = rng.choice([0, 0.15, np.inf]), rng.choice([0, 0.4, 4]) * stage.width
    if rng.random() < 0.5:
        units.target = stage.placed(goal)
    if stage.on_mesh and delay < np.inf:
        stage.play(delay)
        placed.remove()
        bake_again(stage, region, [*walls, building], building, roof)

    def are_out():
        return (shapely.distance(after, shapely.points(stage.at(units))) < 0.15).all()

    longest = shapely.distance(after, shapely.points(spots)).max()
    least = max(longest - 0.65, 0.5) / stage.pace  # the last half of a body is pushed out at once
    stage.play(2 * longest / stage.pace + 1, are_out)
    taken = stage.world.time - start
    stage.check(are_out(), "buried")
    stage.play(1)
    stage.minds_overlaps, units.target = True, stage.placed(goal)
    stage.play(10 + (6 * HALF + 3 * len(spots)) / stage.pace, lambda: units.arrived.all())
    stage.check(size(stage.at(units) - goal).max() < 2 + 1.5 * np.sqrt(len(spots)), "left_behind")
    stage.check(not units.elevation.any(), "lifted")
    return taken / least
