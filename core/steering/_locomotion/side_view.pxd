from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._storage.rows cimport RowHeader

cdef struct SideViewRow:
    RowHeader head
    double patrol_speed
    double max_drop
    double reach
    int turn_at_ledges
    int flip  # only for those who draw the agent
    int barred  # the side on which a game engine has felt a wall or a ledge since the last tick

cdef Vec walk_along_x(Context context, SideViewRow* row) noexcept nogil
