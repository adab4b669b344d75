from steering._math.vector cimport Vecf
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState
from steering._storage.rows cimport Asset

# The place at a building's wall that an agent has chosen. All zeros is none.
cdef struct Berth:
    Vecf spot  # from the building's position
    float height
    float wait  # seconds to the next look at it
    unsigned char chosen
    unsigned char changes  # because others took it
    unsigned char refusals  # of the planner, in a row
    unsigned char halted  # short of it at the last look, with nobody in the way

cdef TargetState at_free_wall(
    Context context, TargetState building, Asset* outline, Berth* berth
) noexcept nogil
