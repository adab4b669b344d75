"""A level for flyers as plain data, in body widths. Its geometry does not use the core's."""

from dataclasses import dataclass, field

import numpy as np

from tests.core.helpers import box, size


@dataclass
class Block:
    """An upright box that is turned by `angle`."""

    center: np.ndarray
    half: np.ndarray
    angle: float = 0.0

    def gaps(self, points):
        offset = points - self.center
        level = (offset[..., :2] @ (1, 1j)) * np.exp(-1j * self.angle)
        beyond = np.abs(np.stack([level.real, level.imag, offset[..., 2]], axis=-1)) - self.half
        return size(np.maximum(beyond, 0)) + np.minimum(beyond.max(axis=-1), 0)

    def corners(self):
        turned = (box((0, 0), *2 * self.half[:2]) @ (1, 1j)) * np.exp(1j * self.angle)
        return self.center[:2] + np.column_stack([turned.real, turned.imag])

    def keywords(self, width):
        bottom, top = width * (self.center[2] + self.half[2] * np.array([-1, 1]))
        return {"polygon": width * self.corners(), "bottom": bottom, "top": top}


@dataclass
class Ball:
    center: np.ndarray
    radius: float

    def gaps(self, points):
        return size(points - self.center) - self.radius

    def keywords(self, width):
        return {"sphere": (width * self.center, width * self.radius)}


@dataclass
class Tower:
    """An upright cylinder. `center` is that of its top."""

    center: np.ndarray
    radius: float

    def gaps(self, points):
        offset = points - self.center
        beyond = np.stack([size(offset[..., :2]) - self.radius, offset[..., 2]], axis=-1)
        return size(np.maximum(beyond, 0)) + np.minimum(beyond.max(axis=-1), 0)

    def keywords(self, width):
        circle = width * self.center[:2], width * self.radius
        return {"circle": circle, "top": width * self.center[2]}


@dataclass
class Inside:
    """Keeps flyers in a block or a ball."""

    shape: Block | Ball

    def gaps(self, points):
        return -self.shape.gaps(points)

    def keywords(self, width):
        return self.shape.keywords(width) | {"keep_inside": True}


@dataclass
class Hills:
    heights: np.ndarray
    cell: float
    origin: np.ndarray
    is_mesh: bool = False  # the core gets triangles, which have no inside

    def gaps(self, points):
        """Exact near the ground. Higher up, it is the distance from the plane of what is below."""
        gaps = np.array(self.from_plane(points))
        near = np.abs(gaps) < 0.7
        gaps[near] = np.sign(gaps[near]) * self.from_triangles(points[near])
        return gaps

    def from_triangles(self, points):
        last = np.array(self.heights.shape[::-1]) - 2
        own = ((points[:, :2] - self.origin) / self.cell).astype(int)
        cells = np.clip(own[:, None] + np.indices((3, 3)).reshape(2, -1).T - 1, 0, last)
        corners = cells[:, :, None, None] + [[(0, 0), (1, 0), (0, 1)], [(1, 0), (1, 1), (0, 1)]]
        heights = self.heights[corners[..., 1], corners[..., 0], None]
        starts = np.concatenate([self.origin + self.cell * corners, heights], axis=-1)
        sides, offsets = np.roll(starts, -1, axis=-2) - starts, points[:, None, None, None] - starts
        shares = np.clip((offsets * sides).sum(-1) / (sides * sides).sum(-1), 0, 1)
        to_sides = size(offsets - shares[..., None] * sides).min(axis=-1)
        normals = np.cross(sides[..., :1, :], sides[..., 1:2, :])
        is_over = ((np.cross(sides, offsets) * normals).sum(-1) >= 0).all(axis=-1)
        to_plane = np.abs((offsets * normals).sum(-1) / size(normals))[..., 0]
        return np.where(is_over, to_plane, to_sides).min(axis=(1, 2))

    def from_plane(self, points):
        place = (points[..., :2] - self.origin) / self.cell
        whole = np.clip(place.astype(int), 0, np.array(self.heights.shape[::-1]) - 2)
        (x, y), (u, v) = np.moveaxis(whole, -1, 0), np.moveaxis(place - whole, -1, 0)
        a, b, c, d = (self.heights[y + j, x + i] for j in (0, 1) for i in (0, 1))
        far = u + v > 1
        along, across = np.where(far, d - c, b - a), np.where(far, d - b, c - a)
        ground = np.where(far, b + c - d, a) + u * along + v * across
        slope = np.hypot(along, across) / self.cell
        on_it = (np.abs(place - whole - 0.5) <= 0.5).all(axis=-1)
        return np.where(on_it, (points[..., 2] - ground) / np.hypot(1, slope), np.inf)

    def keywords(self, width):
        if self.is_mesh:
            y, x = np.indices(self.heights.shape) * self.cell
            grid = np.stack([x + self.origin[0], y + self.origin[1], self.heights], axis=-1)
            a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, :-1], grid[1:, 1:]
            return {"triangles": width * np.stack([a, b, c, b, d, c], axis=2).reshape(-1, 3, 3)}
        return {"terrain": (width * self.heights, width * self.cell, width * self.origin)}


@dataclass
class Sky:
    """Flyers with the same behaviours. They have one goal for all, one each, or none."""

    shapes: list
    starts: np.ndarray
    behaviors: tuple[str, ...]
    goals: np.ndarray | None = None
    max_climb: float = 90
    min_speed: float = 0  # as a share of the top speed
    solid: bool = True
    lands: bool = False  # the goals lie on surfaces, so bodies rest beside them
    # `make` sets these: the radius, the top speed and the force, and the length of a tick.
    scale: tuple[float, float, float] = field(default=(0.5, 5, 20))
    dt: float = 1 / 60

    @property
    def width(self):
        return 2 * self.scale[0]

    @property
    def speed(self):
        """The top speed in body widths a second."""
        return self.scale[1] / self.width


def gaps(shapes, points):
    """Return the distance from each point to the nearest surface. It is negative inside."""
    return np.min([shape.gaps(points) for shape in shapes] or np.full(1, np.inf), axis=0)
