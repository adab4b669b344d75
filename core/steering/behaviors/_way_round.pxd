from steering._math.vector cimport Vec
from steering._simulation.context cimport Context
from steering.behaviors._containment_row cimport ContainmentRow

cdef extern from *:
    const double WIDE "1.06"  # radii from a wall that a free way keeps; nearer looks like touching
    const double MEMORY "0.3"  # seconds for which the side is kept once the way looks free

# Where an agent wants to go.
cdef struct Course:
    Vec direction
    double distance  # to the aim; the probe's length if there is none
    bint has_aim
    bint blocked  # a wall is in the way
    double detour  # 1 while blocked; falls to 0 as the agent forgets the wall
    Vec heading  # the direction, or the nearest one that leads round that wall

cdef void find_way(Context context, ContainmentRow* row, Course* course, double front) noexcept nogil
cdef Vec past_obstacle(Context context, Vec point, Vec onward) noexcept nogil
