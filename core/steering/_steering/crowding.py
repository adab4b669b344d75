"""An agent's neighbours where a search has more candidates than a list can hold.

The grid then gives a sample. That suits a pile, in which any few bodies push an agent the right way
and looking at all would take quadratic time. Elsewhere it would miss bodies that the agent touches.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.heap import Heap, heap_offer, heap_take
from cython.cimports.steering._math.vector import length2
from cython.cimports.steering._spatial.neighbors import (
    MAX_NEAR,
    MOST_SIFTED,
    NEAR_ROOM,
    NeighborList,
    add_giants,
)
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.state import agent_at
from cython.cimports.steering._storage.agent import notices

from steering._kernel import kernel

PILE: Final[float] = 8.0  # centres within an agent's body, from which it is in a pile


@kernel
def is_noticed(context: Context, rank: cython.int) -> bint:
    return not context.state.mixed or notices(context.agent, agent_at(context.state, rank))


@kernel
def is_in_pile(context: Context, step: cython.int) -> bint:
    """Judge by the sample. Other floors and layers count only if they are too many to sift."""
    near: pointer[NeighborList] = context.near
    all_count: bint = near.spans.total > MOST_SIFTED
    within: cython.int = 0
    for index in range(near.count):
        if near.distances2[index] < context.agent.radius**2:
            within += all_count or is_noticed(context, near.ranks[index])
    return within * step >= PILE


@kernel
def list_nearest(context: Context) -> void:
    """List the candidates in range that the agent notices; of too many, the nearest bodies."""
    state = context.state
    near: pointer[NeighborList] = context.near
    # The places in the list, the farthest body first. A heap reads one key beyond its last.
    farthest, keys = declare(Heap[1]), declare(cython.double[NEAR_ROOM])
    items, places = declare(cython.int[MAX_NEAR]), declare(cython.int[MAX_NEAR])
    farthest.items, farthest.keys, farthest.places, farthest.count = items, keys, places, 0
    positions, limit2 = state.grid.positions, near.searched * near.searched
    center = positions[context.rank]
    for span in range(near.spans.count):
        for rank in range(near.spans.first[span], near.spans.end[span]):
            distance2 = length2(positions[rank] - center)
            if distance2 > limit2 or rank == context.rank:
                continue
            nearness = state.peers[rank].radius - sqrt(distance2)
            is_full: bint = farthest.count == MAX_NEAR
            if (is_full and nearness <= keys[0]) or not is_noticed(context, rank):
                continue
            place: cython.int = heap_take(farthest) if is_full else farthest.count
            heap_offer(farthest, place, nearness, False)
            near.ranks[place], near.distances2[place] = rank, distance2
    near.count = farthest.count
    add_giants(state.grid, center, near)


@kernel
def replace_sample(context: Context, step: cython.int) -> void:
    """`context.near` holds every `step`th candidate. Outside a pile, make it hold the nearest."""
    if not is_in_pile(context, step):
        list_nearest(context)
