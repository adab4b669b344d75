"""Copies agents' poses into the single-precision buffers that a renderer draws from.

An id that is negative, or names no slot, stands for nobody.
"""

from typing import Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._math.machine import data_of, fetch, numbers_of
from cython.cimports.steering._math.vector import (
    AXES,
    IN_AIR,
    ZERO,
    Vec,
    lower,
    splat,
    unit,
    upper,
    vec,
    vec3,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._simulation.basis import put_basis
from cython.cimports.steering._simulation.threads import CHUNK, run_job, start_workers
from cython.cimports.steering._storage.agent import CROSSING, ID_SLOT, AgentRef

from steering._kernel import inline_kernel, kernel

AHEAD: Final[int] = 16  # ids mostly name consecutive slots

# The arguments of `write_instances`, and the bounds that each chunk has found.
Drawing = cython.struct(
    agents=AgentRef,
    at_home=cython.p_uchar,
    slots=cython.longlong,
    ids=cython.p_longlong,
    colors=cython.p_float,
    custom=cython.p_float,
    x_axis=Vec,
    y_axis=Vec,
    origin=Vec,
    rise=Vec,
    spatial=bint,
    turn=bint,
    buffer=cython.p_float,
    lows=pointer[Vec],
    highs=pointer[Vec],
)


def write_poses(
    agents: np.ndarray,
    at_home: np.ndarray | None,
    ids: np.ndarray,
    poses: np.ndarray,
    moved: np.ndarray,
    count: cython.Py_ssize_t,
) -> int:
    """Write each id's position, velocity, facing, footing, climb and lean into six rows of `poses`.

    A footing is the elevation, and 1 on a link or else 0. A climb is the upward parts of the
    velocity and the facing. A lean is the bank, and 1 for a flyer or else 0. Lists in `moved` the
    indices for which more than the velocity has changed, after the first `count`, and returns
    their count.

    With `at_home`, it leaves out the slots for which that is false.
    """
    if poses.shape[1] != 2 or moved.shape[0] < ids.shape[0]:
        raise ValueError("the buffers do not fit the ids")
    first = cython.cast(AgentRef, data_of(agents))
    own = flags_of(at_home)
    wanted = cython.cast(cython.p_longlong, numbers_of(ids, "int64"))
    numbers = cython.cast(cython.p_float, numbers_of(poses, "float32"))
    listed = cython.cast(cython.p_int, numbers_of(moved, "int32"))
    room: cython.Py_ssize_t = len(moved)
    slots: cython.longlong = len(agents)
    size: cython.Py_ssize_t = min(len(ids), len(poses) // 6)
    index: cython.Py_ssize_t
    for index in range(size):
        if wanted[index] < 0 or wanted[index] & ID_SLOT >= slots:
            continue
        if own and not own[wanted[index] & ID_SLOT]:
            continue
        agent = first + (wanted[index] & ID_SLOT)
        fetch(agent + AHEAD, 1)
        pose = numbers + 12 * index
        put(pose + 2, agent.velocity)
        listed[min(count, room - 1)] = index
        lean = vec(agent.bank[0], 1) if IN_AIR else ZERO
        pose[8] = z_of(agent.velocity)
        changed = put(pose, agent.position) | put(pose + 4, agent.facing)
        changed |= put(pose + 6, vec(height_of(agent), agent.control == CROSSING))
        count += changed | put(pose + 8, vec(pose[8], z_of(agent.facing))) | put(pose + 10, lean)
    return count


@cython.cfunc
def flags_of(flags: np.ndarray | None) -> cython.p_uchar:
    return cython.cast(cython.p_uchar, cython.NULL if flags is None else data_of(flags))


@inline_kernel
def height_of(agent: AgentRef) -> float:
    return z_of(agent.position) if IN_AIR else agent.elevation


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
    color_at: cython.Py_ssize_t = 12 if spatial else 8
    stride: cython.Py_ssize_t = color_at + (8 if drawing.custom else 4)
    low = splat(1e30)
    high = splat(-1e30)
    lowest: float = 1e30
    highest: float = -1e30
    index: cython.Py_ssize_t
    for index in range(first, end):
        out = drawing.buffer + index * stride
        if drawing.ids[index] < 0 or drawing.ids[index] & ID_SLOT >= drawing.slots:
            memset(out, 0, 12 * cython.sizeof(cython.float))
            continue
        if drawing.at_home and not drawing.at_home[drawing.ids[index] & ID_SLOT]:
            continue
        memset(out, 0, 12 * cython.sizeof(cython.float))
        agent = drawing.agents + (drawing.ids[index] & ID_SLOT)
        fetch(agent + AHEAD, AXES - 1)
        spot = drawing.origin + x_axis * x_of(agent.position)
        spot += y_axis * y_of(agent.position)
        ahead = vec(0, -1) if spatial else vec(1, 0)
        if drawing.turn:
            ahead = x_axis * x_of(agent.facing) + y_axis * y_of(agent.facing)
            ahead = unit(vec3(x_of(ahead), y_of(ahead), x_of(drawing.rise) * z_of(agent.facing)))
        height: float = x_of(drawing.rise) * height_of(agent) + y_of(drawing.rise)
        if spatial:
            put_basis(out, ahead, agent.bank[0] * drawing.turn if IN_AIR else 0)
            out[3], out[7], out[11] = x_of(spot), height, y_of(spot)
        else:
            out[0], out[1], out[3] = x_of(ahead), -y_of(ahead), x_of(spot)
            out[4], out[5], out[7] = y_of(ahead), x_of(ahead), y_of(spot)
        memcpy(out + color_at, drawing.colors + 4 * index, 4 * cython.sizeof(cython.float))
        if drawing.custom:
            memcpy(out + color_at + 4, drawing.custom + 4 * index, 4 * cython.sizeof(cython.float))
        low = lower(spot, low)
        high = upper(spot, high)
        lowest, highest = min(height, lowest), max(height, highest)
    place: cython.int = 2 * (first // CHUNK)
    drawing.lows[place], drawing.highs[place] = low, high
    drawing.lows[place + 1], drawing.highs[place + 1] = splat(lowest), splat(highest)


def write_instances(
    agents: np.ndarray,
    at_home: np.ndarray | None,
    ids: np.ndarray,
    colors: np.ndarray,
    custom: np.ndarray | None,
    view: np.ndarray,
    spatial: bint,
    turn: bint,
    buffer: np.ndarray,
    threads: cython.int,
) -> np.ndarray:
    """Write one instance for each id that `buffer` has room for.

    An instance is a transform, a colour, and its row of `custom` if that is given.
    The transform is two rows of four numbers, or if `spatial` three, with the plane as XZ and -Z
    ahead. `view` is the two axes and the origin that take the plane to the buffer's coordinates,
    and the factor and offset that take an elevation there. Nobody's instance has no size. Returns
    the two corners of the positions' bounds as (x, y, height), the first above the second if
    there are none. `at_home` is as for `write_poses`.
    """
    if colors.shape[0] != ids.shape[0] or colors.shape[1] != 4:
        raise ValueError("each id needs a colour of four numbers")
    if custom is not None and custom.size != colors.size:
        raise ValueError("each id needs four numbers of custom data")
    if view.shape[0] != 4 or view.shape[1] != 2:
        raise ValueError("the view must be four vectors")
    stride: cython.int = (16 if spatial else 12) + (0 if custom is None else 4)
    count: cython.int = min(ids.shape[0], buffer.shape[0] // stride)
    lows = np.full((count // CHUNK + 1, 2 * AXES), 1e30)
    highs = -lows
    drawing = declare(Drawing[1])
    drawing.agents, drawing.slots = cython.cast(AgentRef, data_of(agents)), len(agents)
    drawing.at_home = flags_of(at_home)
    drawing.ids = cython.cast(cython.p_longlong, numbers_of(ids, "int64"))
    drawing.colors = cython.cast(cython.p_float, numbers_of(colors, "float32"))
    drawing.custom = cython.NULL
    if custom is not None:
        drawing.custom = cython.cast(cython.p_float, numbers_of(custom, "float32"))
    drawing.buffer = cython.cast(cython.p_float, numbers_of(buffer, "float32"))
    axes = cython.cast(cython.p_float, numbers_of(view, "float32"))
    drawing.x_axis = vec(axes[0], axes[1])
    drawing.y_axis = vec(axes[2], axes[3])
    drawing.origin = vec(axes[4], axes[5])
    drawing.rise = vec(axes[6], axes[7])
    drawing.spatial, drawing.turn = spatial, turn
    drawing.lows = cython.cast(pointer[Vec], data_of(lows))
    drawing.highs = cython.cast(pointer[Vec], data_of(highs))
    run_job(draw, drawing, count, start_workers(threads, count))
    return np.array([lows.min(axis=0), highs.max(axis=0)])[:, [0, 1, AXES]]
