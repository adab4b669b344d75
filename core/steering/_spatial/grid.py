"""Builds the neighbour grid: unbounded, and sorted anew by counting on every tick."""

import cython
from cython import pointer, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._spatial.grid import MAX_GIANTS, Grid

from steering._kernel import kernel


@kernel
def sort_by_bucket(grid: pointer[Grid], taken: cython.p_uchar, slot_count: cython.int) -> void:
    """Rank the bodies in the slots that are `taken`, and set the giants apart."""
    starts, buckets, reaches = grid.starts, grid.buckets, grid.reaches
    ranks, slots, cell = grid.ranks, grid.slots, grid.cell
    memset(starts, 0, (grid.bucket_count + 2) * cython.sizeof(cython.int))
    grid.giant_count = 0
    reach: cython.float = 0
    slot: cython.Py_ssize_t
    for slot in range(slot_count):
        if not taken[slot]:
            continue
        (starts + 2)[buckets[slot]] += 1
        if reaches[slot] <= reach:
            continue
        if reaches[slot] > cell and grid.giant_count < MAX_GIANTS:
            grid.giants[grid.giant_count] = slot
            grid.giant_reach[grid.giant_count] = reaches[slot]
            grid.giant_count += 1
        else:
            reach = reaches[slot]
    grid.reach = reach
    total: cython.int = 0
    bucket: cython.Py_ssize_t
    for bucket in range(2, grid.bucket_count + 2):
        total += starts[bucket]
        starts[bucket] = total
    for slot in range(slot_count):
        if taken[slot]:
            rank = (starts + 1)[buckets[slot]]
            (starts + 1)[buckets[slot]] = rank + 1
            ranks[slot] = rank
            slots[rank] = slot
    for index in range(grid.giant_count):
        grid.giants[index] = ranks[grid.giants[index]]
