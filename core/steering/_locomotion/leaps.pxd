from steering._math.vector cimport Vec
from steering._navigation.leap_graph cimport LeapGraph
from steering._spatial.edges cimport Filter
from steering._steering.state cimport StateRef
from steering._storage.agent cimport AgentRef
from steering._storage.leapers cimport Leap, Leaper

# One leaper in one tick.
cdef struct Stride:
    StateRef state
    AgentRef agent
    Leaper* leaper
    Filter walls  # its own
    int slot

cdef void begin_leap(Stride* stride, int phase) noexcept
cdef void begin_fall(Stride* stride, LeapGraph graph, Vec brink, Vec push) noexcept
cdef void aim_along_leap(Stride* stride) noexcept
cdef void finish_move(Stride* stride) noexcept
cdef void note_landing(Stride* stride) noexcept
cdef void raise_event(Stride* stride, int event) noexcept
cdef void steady_landing(Stride* stride) noexcept
