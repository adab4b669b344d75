from steering._math.vector cimport IN_AIR, Vec
from steering._steering.context cimport OUTLINE, Context
from steering._steering.perception cimport TargetState
from steering._storage.agent cimport NO_TARGET, AgentRef, TargetRef
from steering._storage.rows cimport Asset, RowHeader, kind_at, row_at

cdef enum:
    SIDE_NUMBERS = 6  # in a row of an outline: both ends, the thickness, and 1 if a solid is behind

# The row of a behaviour of the phase OUTLINE.
cdef struct OutlineRow:
    RowHeader head
    int sides

cdef Vec nearest_on(Asset* outline, Vec point, double* gap) noexcept nogil
cdef TargetState at_nearest_wall(Context context, TargetState target, Asset* outline) noexcept nogil


cdef inline Asset* outline_of(Context context, TargetRef ref, TargetState target) noexcept nogil:
    """The outline of a target that has been found, from its position. Only a building has one."""
    if IN_AIR or target.radius == 0:
        return NULL
    cdef int slot = context.agent.target.slot if ref.generation == NO_TARGET else ref.slot
    cdef AgentRef other = context.state.tables.agents + slot
    if other.behavior_count != 1 or kind_at(context.state.tables, other, 0).phase != OUTLINE:
        return NULL
    cdef int sides = (<OutlineRow*>row_at(context.state.tables, other, 0)).sides
    cdef Asset* outline = context.state.tables.assets + sides
    return outline if outline.rows and outline.columns == SIDE_NUMBERS else NULL
