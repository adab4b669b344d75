"""Copies agents' poses into the single-precision buffers that a renderer draws from.

An id that is negative, or names no slot, stands for nobody.
"""

from typing import Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._math.machine import data_of, fetch
from cython.cimports.steering._math.vector import (
    Vec,
    lower,
    scaled,
    splat,
    unit,
    upper,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._simulation.threads import CHUNK, hire, run_job
from cython.cimports.steering._storage.agent import ID_SLOT, AgentRef

from steering._kernel import inline_kernel, kernel

AHEAD: Final[int] = 16  # ids mostly name consecutive slots

# The arguments of `write_instances`, and the bounds that each chunk has found.
Drawing = cython.struct(
    agents=AgentRef,
    slots=cython.longlong,
    ids=cython.p_longlong,
    colors=cython.p_float,
    x_axis=Vec,
    y_axis=Vec,
    origin=Vec,
    spatial=bint,
    turn=bint,
    buffer=cython.p_float,
    lows=pointer[Vec],
    highs=pointer[Vec],
)


def write_poses(
    agents: np.ndarray,
    ids: cython.longlong[::1],
    poses: cython.float[:, ::1],
    moved: cython.int[::1],
) -> int:
    """Write each id's position, velocity and facing into three rows of `poses`.

    Lists in `moved` the indices whose position or facing this changed, and returns their count.
    """
    if poses.shape[1] != 2 or moved.shape[0] < ids.shape[0]:
        raise ValueError("the buffers do not fit the ids")
    first = cython.cast(AgentRef, data_of(agents))
    slots: cython.longlong = len(agents)
    count: cython.Py_ssize_t = 0
    index: cython.Py_ssize_t
    for index in range(min(ids.shape[0], poses.shape[0] // 3)):
        if ids[index] < 0 or ids[index] & ID_SLOT >= slots:
            continue
        agent = first + (ids[index] & ID_SLOT)
        fetch(agent + AHEAD, 1)
        pose = cython.address(poses[3 * index, 0])
        put(pose + 2, agent.velocity)
        moved[count] = index
        count += put(pose, agent.position) | put(pose + 4, agent.facing)
    return count


@inline_kernel
def put(numbers: cython.p_float, value: Vec) -> cython.int:
    """Returns 1 if the two numbers held something else."""
    x = cython.cast(cython.float, x_of(value))
    y = cython.cast(cython.float, y_of(value))
    changed: bint = numbers[0] != x or numbers[1] != y
    numbers[0], numbers[1] = x, y
    return changed


@kernel
def draw(job: cython.p_void, first: cython.int, end: cython.int) -> void:
    drawing = cython.cast(pointer[Drawing], job)[0]
    x_axis, y_axis, spatial = drawing.x_axis, drawing.y_axis, drawing.spatial
    stride: cython.Py_ssize_t = 16 if spatial else 12
    low = splat(1e30)
    high = splat(-1e30)
    index: cython.Py_ssize_t
    for index in range(first, end):
        out = drawing.buffer + index * stride
        memset(out, 0, 12 * cython.sizeof(cython.float))
        if drawing.ids[index] < 0 or drawing.ids[index] & ID_SLOT >= drawing.slots:
            continue
        agent = drawing.agents + (drawing.ids[index] & ID_SLOT)
        fetch(agent + AHEAD, 1)
        spot = drawing.origin + scaled(x_axis, x_of(agent.position))
        spot += scaled(y_axis, y_of(agent.position))
        ahead = vec(0, -1) if spatial else vec(1, 0)
        if drawing.turn:
            ahead = unit(scaled(x_axis, x_of(agent.facing)) + scaled(y_axis, y_of(agent.facing)))
        if spatial:
            out[0], out[2], out[3] = -y_of(ahead), -x_of(ahead), x_of(spot)
            out[5] = 1
            out[8], out[10], out[11] = x_of(ahead), -y_of(ahead), y_of(spot)
        else:
            out[0], out[1], out[3] = x_of(ahead), -y_of(ahead), x_of(spot)
            out[4], out[5], out[7] = y_of(ahead), x_of(ahead), y_of(spot)
        memcpy(out + stride - 4, drawing.colors + 4 * index, 4 * cython.sizeof(cython.float))
        low = lower(spot, low)
        high = upper(spot, high)
    drawing.lows[first // CHUNK], drawing.highs[first // CHUNK] = low, high


def write_instances(
    agents: np.ndarray,
    ids: cython.longlong[::1],
    colors: cython.float[:, ::1],
    view: cython.float[:, ::1],
    spatial: bint,
    turn: bint,
    buffer: cython.float[::1],
    threads: cython.int,
) -> np.ndarray:
    """Write one instance for each id that `buffer` has room for: a transform, then a colour.

    The transform is two rows of four numbers, or if `spatial` three, with the plane as XZ and -Z
    ahead. `view` is the two axes and the origin that take the plane to the buffer's coordinates.
    Nobody's instance has no size. Returns the two corners of the positions' bounds.
    """
    if colors.shape[0] != ids.shape[0] or colors.shape[1] != 4:
        raise ValueError("each id needs a colour of four numbers")
    if view.shape[0] != 3 or view.shape[1] != 2:
        raise ValueError("the view must be three vectors")
    count: cython.int = min(ids.shape[0], buffer.shape[0] // (16 if spatial else 12))
    lows = np.full((count // CHUNK + 1, 2), 1e30)
    highs = -lows
    drawing = declare(Drawing[1])
    drawing.agents, drawing.slots = cython.cast(AgentRef, data_of(agents)), len(agents)
    drawing.ids, drawing.colors = cython.address(ids[0]), cython.address(colors[0, 0])
    drawing.x_axis = vec(view[0, 0], view[0, 1])
    drawing.y_axis = vec(view[1, 0], view[1, 1])
    drawing.origin = vec(view[2, 0], view[2, 1])
    drawing.spatial, drawing.turn, drawing.buffer = spatial, turn, cython.address(buffer[0])
    drawing.lows = cython.cast(pointer[Vec], data_of(lows))
    drawing.highs = cython.cast(pointer[Vec], data_of(highs))
    run_job(draw, drawing, count, hire(threads, count))
    corners = np.array([lows.min(axis=0), highs.max(axis=0)], np.float32)
    return corners if corners[0, 0] <= corners[1, 0] else np.array([view[2], view[2]], np.float32)
