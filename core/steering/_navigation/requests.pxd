# One tick's requests for routes.

from steering._math.machine cimport Runner
from steering._navigation.footing cimport footing_of, select_for
from steering._navigation.route cimport Trip, trip_at
from steering._spatial.edges cimport Filter, Walls
from steering._storage.agent cimport AgentRef
from steering._storage.rows cimport Tables

cdef struct Requests:
    unsigned char* places  # by slot: 1 + the place of the behaviour that wants a route, or 0
    Tables* tables
    Walls* walls
    Runner run
    int chunk  # the count that `run` gives to one thread at a time
    int threads


cdef inline Trip requested(Requests* requests, int slot, Filter walls) noexcept nogil:
    """`walls` is filled in."""
    cdef AgentRef agent = requests.tables.agents + slot
    select_for(walls, requests.walls, agent, footing_of(requests.tables, requests.walls, agent))
    return trip_at(requests.tables, agent, requests.places[slot] - 1, walls)
