from steering._locomotion.manoeuvres cimport Plan
from steering._locomotion.traffic cimport Track
from steering._math.vector cimport Vec
from steering._steering.context cimport Context, Handling
from steering._storage.rows cimport RowHeader

# What a car remembers of its manoeuvres.
cdef struct Driver:
    Track tracks[2]  # it writes one while others read the other
    Plan plan
    float speed  # that it has chosen in this tick; negative in reverse
    float held  # seconds for which it has hardly moved
    float confined  # seconds for which it still plans
    float cornered  # seconds for which it has found no way off a track
    float breakout  # seconds for which it still goes first because of that
    float rest  # seconds before it searches again, after finding nothing

# How the row of a car starts.
cdef struct DrivenRow:
    RowHeader head
    Handling handling
    Driver driver
    int can_reverse

cdef bint takes_wheel(Context context, Driver* driver, bint can_reverse) noexcept nogil
cdef Vec steer_by_plan(Context context, Driver* driver) noexcept nogil
