"""Follows each agent's speed and the phase of its walk, for a shader to animate it by."""

from typing import Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import exp, floor
from cython.cimports.steering._math.machine import data_of, fetch, numbers_of
from cython.cimports.steering._math.vector import (
    AXES,
    ZERO,
    from_floats,
    length,
    to_floats,
    vec,
    x_of,
)
from cython.cimports.steering._simulation.threads import run_job, start_workers
from cython.cimports.steering._storage.agent import ID_SLOT, AgentRef

from steering._kernel import kernel

SMOOTHING: Final[float] = 0.1  # seconds over which velocities are averaged, so trembling cancels
STANDING: Final[float] = 0.05  # radii a second, below which the average is not left to fade
FETCH_AHEAD: Final[int] = 16  # ids mostly name consecutive slots

# The arguments of `follow_gaits`. `share` is the weight of the newest velocity in the average.
Walking = cython.struct(
    agents=AgentRef,
    at_home=cython.p_uchar,
    slots=cython.longlong,
    ids=cython.p_longlong,
    gaits=cython.p_float,
    averages=cython.p_float,
    cycles_per_speed=cython.double,
    share=cython.double,
    only_x=bint,
)


@kernel
def follow_chunk(job: cython.p_void, first: cython.int, end: cython.int) -> void:
    walking = cython.cast(pointer[Walking], job)[0]
    index: cython.Py_ssize_t
    for index in range(first, end):
        slot = walking.ids[index] & ID_SLOT
        if walking.ids[index] < 0 or slot >= walking.slots:
            continue
        if walking.at_home and not walking.at_home[slot]:
            continue
        agent = walking.agents + slot
        fetch(agent + FETCH_AHEAD, AXES - 1)
        velocity = vec(x_of(agent.velocity), 0) if walking.only_x else agent.velocity
        average = from_floats(walking.averages + 3 * index, 1)
        average += (velocity - average) * walking.share
        speed = length(average)
        if velocity == ZERO and speed < STANDING * agent.radius:
            average, speed = ZERO, 0
        to_floats(walking.averages + 3 * index, 1, average)
        gait = walking.gaits + 4 * index
        phase: float = gait[1] + length(velocity) * walking.cycles_per_speed
        gait[0], gait[1] = speed, phase - floor(phase)


def follow_gaits(
    agents: np.ndarray,
    at_home: np.ndarray | None,
    ids: np.ndarray,
    gaits: np.ndarray,
    averages: np.ndarray,
    dt: float,
    stride_length: float,
    only_x: bint,
    threads: cython.int,
) -> None:
    """Advance the first two numbers of each id's row of `gaits` by a tick: a speed and a phase.

    The phase goes from 0 to 1 in each `stride_length` that the agent moves. `averages` keeps the
    smoothed velocities. `ids` and `at_home` are as for `poses.write_poses`.
    """
    count: cython.int = ids.shape[0]
    if gaits.size != 4 * count or averages.size != 3 * count:
        raise ValueError("each id needs a gait of four numbers and an average of three")
    walking = declare(Walking[1])
    walking.agents, walking.slots = cython.cast(AgentRef, data_of(agents)), len(agents)
    walking.at_home = cython.NULL
    if at_home is not None:
        walking.at_home = cython.cast(cython.p_uchar, data_of(at_home))
    walking.ids = cython.cast(cython.p_longlong, numbers_of(ids, "int64"))
    walking.gaits = cython.cast(cython.p_float, numbers_of(gaits, "float32"))
    walking.averages = cython.cast(cython.p_float, numbers_of(averages, "float32"))
    walking.cycles_per_speed = dt / stride_length
    walking.share = 1 - exp(-dt / SMOOTHING)
    walking.only_x = only_x
    run_job(follow_chunk, walking, count, start_workers(threads, count))
