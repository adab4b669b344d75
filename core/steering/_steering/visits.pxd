from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef enum:  # how a visit stands
    PLANNING  # the way is not known yet
    ON_THE_WAY
    REACHED  # the place, or as near as walls and other agents allow
    GIVEN_UP  # after a long time without progress

# The memory of one who goes from place to place.
cdef struct Visit:
    Vec last  # where it was when the behaviour last ran
    float left  # the length of the way
    float age  # seconds since it set out
    float near  # seconds that it has spent close to the place
    float wait  # seconds for which it still stands

cdef void begin_visit(Context context, Visit* visit, double wait) noexcept nogil
cdef bint is_called_away(Context context, Visit* visit) noexcept nogil
cdef bint waits(Context context, Visit* visit) noexcept nogil
cdef int review_visit(
    Context context, Visit* visit, TargetState place, double reach
) noexcept nogil
cdef Vec pass_through(Context context, TargetState place, Vec after) noexcept nogil
cdef Vec stop_at(Context context, TargetState place) noexcept nogil
