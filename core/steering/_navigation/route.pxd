from steering._math.vector cimport Vec, Vec2f, unpack
from steering._spatial.edges cimport Filter
from steering._storage.agent cimport AgentRef

cdef extern from *:
    const double REVIEW "0.2"  # seconds between checks that the way is still free

cdef enum:
    ROUTE_POINTS = 6  # the corners that are kept; a longer route is planned again on the way

cdef enum:  # Route.mode
    NO_ROUTE  # none is known yet
    DIRECT  # the straight way is free
    ROUTED

# What navigation hands to steering: the way from one agent to one point.
cdef struct Route:
    Vec2f points[ROUTE_POINTS]  # the first corners, as offsets from the end
    Vec wanted  # where the target is now
    Vec goal  # where it was when this was planned
    Vec end  # the goal, or the nearest point that can be reached
    float beyond  # the length after the last point, if the route has more corners than these
    float age  # seconds
    int version  # of the walls
    short count
    short next
    short mode
    short pending  # it waits for the planner
    short blocked  # `end` only stands in for a goal that cannot be reached

ctypedef Route* RouteRef

cdef double route_length(RouteRef route, Vec start) noexcept nogil
cdef void review_route(RouteRef route, AgentRef agent, Filter walls, double touch) noexcept nogil
cdef void pass_corners(
    RouteRef route, AgentRef agent, Filter walls, double dt, bint due
) noexcept nogil


cdef inline Vec corner_at(RouteRef route, int index) noexcept nogil:
    """A corner of the route; after the last, its end."""
    return route.end + unpack(route.points[index]) if index < route.count else route.end
