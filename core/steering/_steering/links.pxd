from steering._math.vector cimport Vec
from steering._navigation.route cimport Trip
from steering._spatial.edges cimport Location
from steering._steering.context cimport Context
from steering._steering.state cimport StateRef

cdef void mind_queue(Context context, Trip trip) noexcept nogil
cdef bint waits_at_link(Context context, int entrance, double distance) noexcept nogil
cdef Vec step_on_link(Context context, Location end) noexcept nogil
cdef Vec cross_link(Context context) noexcept nogil
cdef void tend_links(StateRef state) noexcept nogil
