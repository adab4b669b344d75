from steering._engine.state cimport LANES, AgentRef, StateRef, TickRef

# Which neighbours count for a behaviour.
cdef struct Question:
    double radius  # or 0 if it is none that tallies
    double view  # the cosine of half the angle within which it sees them; below -1 for all round

# Returns the question of the behaviour at a place in an agent's list.
ctypedef Question (*Ask)(StateRef, AgentRef, int) noexcept nogil

cdef void take_tally(TickRef tick, Ask ask) noexcept nogil


cdef inline bint is_tallied(TickRef tick) noexcept nogil:
    """Whether a shared pass has served the agent. It cannot part two that are on the same spot."""
    cdef int lane = tick.rank & (LANES - 1)
    return tick.tallied[tick.place] >> lane & 1 and tick.tallies[tick.place].on_the_spot[lane] == 1
