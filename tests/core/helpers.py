"""What the core's tests share."""

import numpy as np

DT = 1 / 60
HOME = np.array([31.0, -17.0])  # tests stay away from the origin


def box(center, width, height=None):
    half = np.array([width, height or width]) / 2
    return np.add(center, half * [[-1, -1], [1, -1], [1, 1], [-1, 1]])


def play(world, agents, seconds, dt=DT):
    """Return the positions, with shape (ticks + 1, agents, 2)."""
    track = [agents.position]
    for _ in range(round(seconds / dt)):
        world.step(dt)
        track.append(agents.position)
    return np.array(track)


def spots_of(agents):
    """Return the positions with their elevations."""
    return np.column_stack([agents.position, agents.elevation])


def tally(world):
    """Return a dict that from now on counts each kind of event."""
    counts = dict.fromkeys(("arrived", "path_finished", "stuck", "unreachable"), 0)

    def count(world, dt):
        for name in counts:
            counts[name] += len(getattr(world.events, name))

    world.after_step.append(count)
    return counts


def size(vectors):
    return np.linalg.norm(vectors, axis=-1)


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def crossings(start, end, a, b):
    """Return which steps from `start` to `end` go through the segment from `a` to `b`."""
    a, b = np.asarray(a, float), np.asarray(b, float)
    straddles = np.sign(cross(b - a, start - a)) * np.sign(cross(b - a, end - a)) < 0
    return straddles & (
        np.sign(cross(end - start, a - start)) != np.sign(cross(end - start, b - start))
    )


def distance_to(points, a, b):
    a, b = np.asarray(a, float), np.asarray(b, float)
    share = np.clip((points - a) @ (b - a) / ((b - a) @ (b - a)), 0, 1)
    return size(points - a - share[..., None] * (b - a))
