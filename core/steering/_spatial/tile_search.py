"""Shortest ways over tiles, in eight directions and without cutting corners."""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, declare
from cython.cimports.steering._math.heap import Heap, heap_offer, heap_take
from cython.cimports.steering._math.machine import data_of

from steering._kernel import kernel

DIAGONAL: Final[float] = 2**0.5
# The straight steps come first; diagonal 4 + k lies between steps k and k + 1.
STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))


@kernel
def octile(a: cython.int, b: cython.int, width: cython.int) -> float:
    across, down = abs(a % width - b % width), abs(a // width - b // width)
    return max(across, down) + (DIAGONAL - 1) * min(across, down)


def steps_toward(free: np.ndarray, prices: Any, goal: cython.int, start: cython.int) -> np.ndarray:
    """Return, for each cell, 1 + the index in STEPS of its first step to `goal`, or 0.

    `free` has a blocked border, and cells are flat indices. With `start` at -1 every cell is
    solved; otherwise only those on the way from it are sure to be. `prices` has the cost of each
    cell, or is None.
    """
    width: cython.int = free.shape[1]
    result = np.zeros(free.shape, np.uint8)
    arrays = [np.zeros(free.size + 1, code) for code in ("i4", "f8", "i4", "f8")]
    heap = declare(Heap[1])
    heap.items = cython.cast(cython.p_int, data_of(arrays[0]))
    heap.keys = cython.cast(cython.p_double, data_of(arrays[1]))
    heap.places = cython.cast(cython.p_int, data_of(arrays[2]))
    heap.count = 0
    costs = cython.cast(cython.p_double, data_of(arrays[3]))
    is_free = cython.cast(cython.p_uchar, data_of(free))
    price: cython.p_double = cython.NULL
    cheapest: float = 1.0
    if prices is not None:
        price, cheapest = cython.cast(cython.p_double, data_of(prices)), prices.min()
    steps = cython.cast(cython.p_uchar, data_of(result))
    moves: cython.int[8] = [x + y * width for x, y in STEPS]
    heap_offer(heap, goal, 0, False)
    while heap.count:
        cell = heap_take(heap)
        if cell == start:
            break
        for step in range(8):
            other = cell - moves[step]
            known: bint = steps[other] != 0
            if not is_free[other] or other == goal or (known and heap.places[other] < 0):
                continue
            if step >= 4 and not (
                is_free[cell - moves[step - 4]] and is_free[cell - moves[(step - 3) % 4]]
            ):
                continue
            rate = 0.5 * (price[cell] + price[other]) if price else 1.0
            cost = costs[cell] + rate * (1.0 if step < 4 else DIAGONAL)
            if not known or cost < costs[other]:
                costs[other] = cost
                steps[other] = step + 1
                estimate = cheapest * octile(other, start, width) if start >= 0 else 0.0
                heap_offer(heap, other, cost + estimate, known)
    return result
