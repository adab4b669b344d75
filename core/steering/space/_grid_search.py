"""Shortest ways over tiles, in eight directions and without cutting corners."""

import cython
import numpy as np
from cython.cimports.steering._engine.state import data_of
from cython.cimports.steering.space._heap import Heap, offer, take

DIAGONAL = cython.declare(cython.double, 1.4142135623730951)
# The straight steps come first; diagonal 4 + k lies between steps k and k + 1.
STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def octile(a: cython.int, b: cython.int, width: cython.int) -> float:
    across, down = abs(a % width - b % width), abs(a // width - b // width)
    return max(across, down) + (DIAGONAL - 1) * min(across, down)


def steps_toward(free: np.ndarray, goal: cython.int, start: cython.int) -> np.ndarray:
    """Return, for each cell, 1 + the index in STEPS of its first step to `goal`, or 0.

    `free` has a blocked border, and cells are flat indices. With `start` at -1 every cell is
    solved; otherwise only those on the way from it are sure to be.
    """
    width: cython.int = free.shape[1]
    result = np.zeros(free.shape, np.uint8)
    arrays = [np.zeros(free.size + 1, code) for code in ("i4", "f8", "i4", "f8")]
    heap = Heap(
        cython.cast(cython.p_int, data_of(arrays[0])),
        cython.cast(cython.p_double, data_of(arrays[1])),
        cython.cast(cython.p_int, data_of(arrays[2])),
        0,
    )
    costs = cython.cast(cython.p_double, data_of(arrays[3]))
    is_free = cython.cast(cython.p_uchar, data_of(free))
    steps = cython.cast(cython.p_uchar, data_of(result))
    moves: cython.int[8] = [x + y * width for x, y in STEPS]
    offer(cython.address(heap), goal, 0, False)
    while heap.count:
        cell = take(cython.address(heap))
        if cell == start:
            break
        for step in range(8):
            other = cell - moves[step]
            known: cython.bint = steps[other] != 0
            if not is_free[other] or other == goal or (known and heap.places[other] < 0):
                continue
            if step >= 4 and not (
                is_free[cell - moves[step - 4]] and is_free[cell - moves[(step - 3) % 4]]
            ):
                continue
            cost = costs[cell] + (1.0 if step < 4 else DIAGONAL)
            if not known or cost < costs[other]:
                costs[other] = cost
                steps[other] = step + 1
                offer(
                    cython.address(heap),
                    other,
                    cost + (octile(other, start, width) if start >= 0 else 0.0),
                    known,
                )
    return result
