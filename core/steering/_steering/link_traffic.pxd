from steering._spatial.edges cimport Link, Location
from steering._storage.agent cimport AgentRef
from steering._storage.footings cimport Footing

# What is left of an agent's way over a link: to its start, and on to its end.
cdef struct Passage:
    Location places[3]
    double times[3]  # at which it gets to each
    AgentRef agent

cdef Passage passage_of(AgentRef agent, Footing* footing) noexcept nogil
cdef Passage passage_from(AgentRef agent, Footing* footing, Link* link, int end) noexcept nogil
cdef bint would_meet(Passage* one, Passage* other, bint at_any_time) noexcept nogil
