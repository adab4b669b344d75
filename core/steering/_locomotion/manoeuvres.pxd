from steering._locomotion.traffic cimport Traffic
from steering._locomotion.way cimport Way
from steering._math.vector cimport Vec, Vecf
from steering._steering.context cimport Context

cdef enum:
    PLAN_ARCS = 24  # the search goes no deeper

cdef enum:  # Plan.purpose
    NO_PLAN
    ONWARD
    ASIDE  # off the track of one who goes first

cdef struct Arc:
    Vecf end  # an offset from the start of the plan
    Vecf facing  # there
    float length  # negative in reverse
    float curvature  # radians per length

cdef struct Plan:
    Vec start
    Vec end  # of the way that it was made for
    Arc arcs[PLAN_ARCS]
    int count
    int next
    int purpose
    int in_lane
    int is_open  # it ends in full drive, and another plan will take over before then
    float age  # seconds

cdef void plan_manoeuvre(
    Context context, Way* way, Traffic* traffic, bint is_wedged, Plan* plan
) noexcept nogil
