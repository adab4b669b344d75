from steering._steering.context cimport Context
from steering._steering.outline cimport Course
from steering._storage.agent cimport Detour

cdef void by_waypoints(Context context, Detour* detour, Course* course, double front) noexcept nogil


cdef inline bint follows_waypoints(
    Context context, Detour* detour, Course* course, double front
) noexcept nogil:
    """A plane could miss a waypoint, and so keeps to a side."""
    if not course.has_aim or (context.handling and context.handling.turning_radius):
        return False
    by_waypoints(context, detour, course, front)
    return True
