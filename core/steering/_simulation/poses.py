"""Copies agents' poses into the single-precision buffers that a renderer draws from.

It also finds the floors that the engine is about to put agents on.
An id that is negative, or names no slot, stands for nobody.
"""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import cosf, sinf
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._math.machine import data_of, fetch
from cython.cimports.steering._math.vector import (
    AXES,
    Vec,
    cross,
    length,
    lower,
    right_of,
    scaled,
    splat,
    unit,
    upper,
    upward,
    vec,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._simulation.threads import CHUNK, run_job, start_workers
from cython.cimports.steering._spatial.edges import OFF_MESH, Ground, QueryFilter, Walls, select_all
from cython.cimports.steering._spatial.ground import attach_mesh
from cython.cimports.steering._spatial.surface import nearest_location
from cython.cimports.steering._storage.agent import CROSSING, ID_SLOT, AgentRef

from steering._kernel import inline_kernel, kernel

AHEAD: Final[int] = 16  # ids mostly name consecutive slots
LEVEL: Final[float] = 1e-4  # gradient up to which a polygon does not slope

# The arguments of `write_instances`, and the bounds that each chunk has found.
Drawing = cython.struct(
    agents=AgentRef,
    at_home=cython.p_uchar,
    slots=cython.longlong,
    ids=cython.p_longlong,
    colors=cython.p_float,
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
    ids: cython.longlong[::1],
    poses: cython.float[:, ::1],
    moved: cython.int[::1],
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
    slots: cython.longlong = len(agents)
    index: cython.Py_ssize_t
    for index in range(min(ids.shape[0], poses.shape[0] // 6)):
        if ids[index] < 0 or ids[index] & ID_SLOT >= slots:
            continue
        if own and not own[ids[index] & ID_SLOT]:
            continue
        agent = first + (ids[index] & ID_SLOT)
        fetch(agent + AHEAD, 1)
        pose = cython.address(poses[6 * index, 0])
        put(pose + 2, agent.velocity)
        moved[min(count, moved.shape[0] - 1)] = index
        lean = vec(0, 0)  # ground only
        lean = vec(agent.bank, 1)  # air only
        pose[8] = z_of(agent.velocity)
        changed = put(pose, agent.position) | put(pose + 4, agent.facing)
        changed |= put(pose + 6, vec(height_of(agent), agent.control == CROSSING))
        count += changed | put(pose + 8, vec(pose[8], z_of(agent.facing))) | put(pose + 10, lean)
    return count


@cython.cfunc
def flags_of(flags: np.ndarray | None) -> cython.p_uchar:
    return cython.NULL if flags is None else cython.cast(cython.p_uchar, data_of(flags))


@inline_kernel
def height_of(agent: AgentRef) -> float:
    return agent.elevation if AXES == 2 else z_of(agent.position)


@inline_kernel  # air only
def put_basis(out: cython.p_float, ahead: Vec, bank: cython.float) -> void:
    """Write three rows of a transform in which -Z is ahead and Y is up."""
    level_right = right_of(ahead)
    level_up = cross(ahead, level_right)
    sine, cosine = sinf(bank), cosf(bank)
    right = scaled(level_right, cosine) - scaled(level_up, sine)
    up = scaled(level_up, cosine) + scaled(level_right, sine)
    out[0], out[1], out[2] = x_of(right), x_of(up), -x_of(ahead)
    out[4], out[5], out[6] = z_of(right), z_of(up), -z_of(ahead)
    out[8], out[9], out[10] = y_of(right), y_of(up), -y_of(ahead)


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
        spot = drawing.origin + scaled(x_axis, x_of(agent.position))
        spot += scaled(y_axis, y_of(agent.position))
        ahead = vec(0, -1) if spatial else vec(1, 0)
        if drawing.turn:
            ahead = scaled(x_axis, x_of(agent.facing)) + scaled(y_axis, y_of(agent.facing))
            ahead += upward(x_of(drawing.rise) * z_of(agent.facing))  # air only
            ahead = unit(ahead)
        height: float = x_of(drawing.rise) * height_of(agent) + y_of(drawing.rise)
        if spatial:
            out[0], out[2], out[3] = -y_of(ahead), -x_of(ahead), x_of(spot)
            out[5], out[7] = 1, height
            out[8], out[10], out[11] = x_of(ahead), -y_of(ahead), y_of(spot)
            put_basis(out, ahead, agent.bank * drawing.turn)  # air only
        else:
            out[0], out[1], out[3] = x_of(ahead), -y_of(ahead), x_of(spot)
            out[4], out[5], out[7] = y_of(ahead), x_of(ahead), y_of(spot)
        memcpy(out + stride - 4, drawing.colors + 4 * index, 4 * cython.sizeof(cython.float))
        low = lower(spot, low)
        high = upper(spot, high)
        lowest, highest = min(height, lowest), max(height, highest)
    place: cython.int = 2 * (first // CHUNK)
    drawing.lows[place], drawing.highs[place] = low, high
    drawing.lows[place + 1], drawing.highs[place + 1] = splat(lowest), splat(highest)


def write_instances(
    agents: np.ndarray,
    at_home: np.ndarray | None,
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
    ahead. `view` is the two axes and the origin that take the plane to the buffer's coordinates,
    and the factor and offset that take an elevation there. Nobody's instance has no size. Returns
    the two corners of the positions' bounds as (x, y, height), the first above the second if
    there are none. `at_home` is as for `write_poses`.
    """
    if colors.shape[0] != ids.shape[0] or colors.shape[1] != 4:
        raise ValueError("each id needs a colour of four numbers")
    if view.shape[0] != 4 or view.shape[1] != 2:
        raise ValueError("the view must be four vectors")
    count: cython.int = min(ids.shape[0], buffer.shape[0] // (16 if spatial else 12))
    lows = np.full((count // CHUNK + 1, 2 * AXES), 1e30)
    highs = -lows
    drawing = declare(Drawing[1])
    drawing.agents, drawing.slots = cython.cast(AgentRef, data_of(agents)), len(agents)
    drawing.at_home = flags_of(at_home)
    drawing.ids, drawing.colors = cython.address(ids[0]), cython.address(colors[0, 0])
    drawing.x_axis = vec(view[0, 0], view[0, 1])
    drawing.y_axis = vec(view[1, 0], view[1, 1])
    drawing.origin = vec(view[2, 0], view[2, 1])
    drawing.rise = vec(view[3, 0], view[3, 1])
    drawing.spatial, drawing.turn, drawing.buffer = spatial, turn, cython.address(buffer[0])
    drawing.lows = cython.cast(pointer[Vec], data_of(lows))
    drawing.highs = cython.cast(pointer[Vec], data_of(highs))
    run_job(draw, drawing, count, start_workers(threads, count))
    return np.array([lows.min(axis=0), highs.max(axis=0)])[:, [0, 1, AXES]]


def find_floors(  # ground only
    mesh: Any, spots: cython.double[:, ::1], navigation_map: cython.int, reach: float, height: float
) -> np.ndarray:
    """Find the nearest point of a JoinedMesh for each (x, y, elevation), within `reach` sideways.

    `height` is that of the body. Returns three rows: how much higher the point is, how far to
    the side, and 1 where it does not slope.
    """
    if spots.shape[1] != 3:
        raise ValueError("each spot needs three numbers")
    found = np.zeros((3, spots.shape[0]))
    found[1] = np.inf
    ground, walls, own = declare(Ground[1]), declare(Walls[1]), declare(QueryFilter[1])
    attach_mesh(ground, mesh)
    walls.ground, walls.branch_count, walls.fence_count = ground, 0, 0
    select_all(own, walls, 0)
    own.feet, own.head, own.navigation_layers = 0, height, -1
    own.navigation_map = navigation_map
    rows: cython.double[:, ::1] = found
    index: cython.Py_ssize_t
    for index in range(spots.shape[0] if ground.polygon_count else 0):
        point = vec(spots[index, 0], spots[index, 1])
        nearest = nearest_location(own, point, spots[index, 2], reach, 0)
        if nearest.polygon != OFF_MESH:
            rows[0, index] = nearest.height - spots[index, 2]
            rows[1, index] = length(nearest.point - point)
            rows[2, index] = length(ground.polygons[nearest.polygon].slope) <= LEVEL
    return found
