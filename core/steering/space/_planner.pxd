from steering._engine.vec cimport Slim, Vec

cdef enum:
    ROUTE_POINTS = 6

cdef enum:  # Route.mode
    NO_ROUTE, DIRECT, ROUTED

cdef struct Route:
    Slim points[ROUTE_POINTS]  # the first corners, as offsets from the end
    Vec wanted  # where the target is now
    Vec goal  # where it was when this was planned
    Vec end  # the goal, or the nearest point that can be reached
    float beyond  # the length after the last point, if the route has more corners than these
    float age  # seconds
    int version  # of the walls
    short count
    short next
    short mode
    short pending
    short blocked
