from steering._math.checks cimport ensure
from steering._math.vector cimport Vec, Vecf, unpack
from steering._spatial.edges cimport Filter
from steering._storage.agent cimport AgentRef
from steering._storage.rows cimport Tables, kind_at, row_index

cdef extern from *:
    const double REVIEW "0.2"  # seconds between checks that the way is still free

cdef enum:
    ROUTE_POINTS = 8  # the corners that are kept; a longer route is planned again on the way

cdef enum:  # Route.mode
    NO_ROUTE  # none is known yet
    DIRECT  # the straight way is free
    ROUTED

cdef enum:  # Route.pending, besides true and false
    AWAY = 2  # it waits for a route away from `wanted`

# What navigation hands to steering: the way from one flyer to one point. Each leg is flown.
cdef struct Route:
    Vec asked  # where the target is now
    Vec wanted  # where the body would rest at it, as of the last review
    Vec end  # the goal, or the nearest point that can be reached
    Vecf short_of  # from there to `wanted`, when this was planned
    float wait  # seconds to the next review
    float age  # seconds since it was planned, or forgotten
    float beyond  # the length after the last point, if the route has more corners than these
    double berth  # the radius that it is planned for
    int version  # of the walls
    unsigned char count
    unsigned char next
    unsigned char mode
    unsigned char pending  # it waits for the planner
    unsigned char blocked  # `end` only stands in for a goal that cannot be reached
    unsigned char is_cut  # the way to its next corner was not free at the last review
    unsigned char is_outdoors  # and there was nothing overhead
    unsigned char is_queued  # a job of the planner has the request
    Vecf points[ROUTE_POINTS]  # the first corners, as offsets from the end

ctypedef Route* RouteRef

# One flyer on one of its routes.
cdef struct Trip:
    AgentRef agent
    Filter walls  # the agent's own
    RouteRef route

cdef bint can_fly_to(Trip trip, Vec end, double radius, double short_by) noexcept nogil
cdef void forget_route(RouteRef route) noexcept nogil
cdef double route_length(RouteRef route, Vec start) noexcept nogil
cdef void review_route(Trip trip, double touch) noexcept nogil
cdef void pass_corners(Trip trip, double dt, bint due) noexcept nogil


cdef inline Vec corner_at(RouteRef route, int index) noexcept nogil:
    """A corner of the route; after the last, its end."""
    ensure(0 <= index and route.count <= ROUTE_POINTS)
    return route.end + unpack(route.points[index]) if index < route.count else route.end

cdef inline bint is_on_last_leg(RouteRef route) noexcept nogil:
    return route.mode != NO_ROUTE and route.next >= route.count

cdef inline bint is_plane(Trip trip) noexcept nogil:
    """Whether the flyer cannot hover. Its berth then has room for a turn, which is 3 radii."""
    return trip.route.berth > 2 * trip.agent.radius

cdef inline Vec planned_goal(RouteRef route) noexcept nogil:
    """Where the target was when the route was planned."""
    return route.end + unpack(route.short_of)

cdef inline RouteRef route_at(Tables* tables, AgentRef agent, int place) noexcept nogil:
    ensure(kind_at(tables, agent, place).side_rows != NULL)
    return <RouteRef>kind_at(tables, agent, place).side_rows + row_index(agent, place)
