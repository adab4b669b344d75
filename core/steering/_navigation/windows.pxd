# The windows that wait in a look over a mesh. They lie in a ring, which grows if it must.

from libc.string cimport memcpy
from steering._math.checks cimport ensure
from steering._math.growing cimport doubled, let_go
from steering._math.vector cimport ZERO, cross
from steering._navigation.sight cimport SHORT_RING, Look, NodeSet, Window

cdef struct Windows:
    NodeSet* nodes
    Window* ring
    long long room  # a power of two
    long long put
    long long taken
    long long repeats  # that overlap the last window of their polygon


cdef inline void begin_windows(Windows* windows, NodeSet* nodes) noexcept nogil:
    windows[0] = Windows(nodes, nodes.windows, SHORT_RING, 0, 0, 0)

cdef inline void end_windows(Windows* windows) noexcept nogil:
    windows.nodes.earlier_windows += windows.put
    let_go(windows.ring, windows.nodes.windows)

cdef inline Window* window_at(Windows* windows, long long place) noexcept nogil:
    return windows.ring + (place & (windows.room - 1))

cdef inline Window take_window(Windows* windows) noexcept nogil:
    ensure(0 < windows.put - windows.taken <= windows.room)
    windows.taken += 1
    return window_at(windows, windows.taken - 1)[0]

cdef inline bint widen_ring(Windows* windows) noexcept nogil:
    """Returns false if there is no memory."""
    cdef size_t size = windows.room * sizeof(Window)
    cdef Window* ring = <Window*>doubled(windows.ring, windows.nodes.windows, size)
    if ring:
        # With both halves alike, each window is at its place in the longer ring too.
        memcpy(ring + windows.room, ring, size)
        windows.ring, windows.room = ring, 2 * windows.room
    return ring != NULL

cdef inline bint is_joined(Window* other, Window window) noexcept nogil:
    """Widen `other` by a window that touches it."""
    if other.last == window.first and cross(other.first, window.last) > 0:
        other.last = window.last
        return True
    if other.first == window.last and cross(window.first, other.last) > 0:
        other.first = window.first
        return True
    return False

cdef inline void put_window(Look* look, Windows* windows, Window window) noexcept nogil:
    """Add a window, or widen one of the same polygon that it touches."""
    cdef NodeSet* nodes = windows.nodes
    cdef long long place = nodes.last_windows[window.polygon] - nodes.earlier_windows - 1
    cdef Window* other = window_at(windows, place)
    if place >= 0:
        if window.first == ZERO or (place >= windows.taken and is_joined(other, window)):
            return
        if other.polygon == window.polygon and cross(other.first, window.last) > 0:
            windows.repeats += cross(window.first, other.last) > 0
    if windows.put - windows.taken == windows.room and not widen_ring(windows):
        look.walls.walls.ground.out_of_memory = True
        return
    window_at(windows, windows.put)[0] = window
    windows.put += 1
    nodes.last_windows[window.polygon] = nodes.earlier_windows + windows.put
