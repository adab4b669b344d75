# What an agent has been ordered to do, beyond its target. It has the agent's slot, in a table that
# exists only while there are orders. _simulation/orders.py keeps it.

from steering._math.vector cimport Flat
from steering._storage.rows cimport Tables

cdef enum:  # Order.state. The last two wait for the rest of the group.
    UNORDERED, MARCHING, FULFILLED, FAILED

cdef struct Order:
    Flat station  # its place in the layout, from the group's middle
    Flat lag  # from the agent to where that place is now
    Flat onward  # from the group's point to that of the next order, or 0 to stop there
    float misfit  # how far its target is from where the layout would have it
    float pace  # the top speed of the group's slowest
    float last  # how far the last of the group has to go
    float mark  # how far it had to go when it last got on
    float waited  # seconds since then
    int group
    int size  # of the group
    int blocker  # 1 + the slot of one of the group with whom it should change places, or 0
    unsigned char state
    unsigned char held  # the game has paused it, so no time passes


cdef inline Order* order_at(Tables* tables, int slot) noexcept nogil:
    return <Order*>tables.orders + slot

cdef inline bint is_marching(Tables* tables, int slot) noexcept nogil:
    return tables.orders != NULL and order_at(tables, slot).state == MARCHING
