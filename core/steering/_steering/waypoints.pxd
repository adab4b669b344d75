from steering._steering.context cimport Context
from steering._steering.outline cimport Course
from steering._storage.agent cimport Detour

cdef inline bint follows_waypoints(
    Context context, Detour* detour, Course* course, double front
) noexcept nogil:
    """Set the course's heading, if the agent goes from waypoint to waypoint. Only flyers do."""
    return False
