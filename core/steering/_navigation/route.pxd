from steering._math.checks cimport ensure
from steering._math.vector cimport ZERO, Vec, Vecf, cross, pack, unpack
from steering._spatial.edges cimport OFF_MESH, Filter, Location
from steering._storage.agent cimport AgentRef, has_no_speed
from steering._storage.rows cimport RowHeader, Tables, kind_at, row_at, row_index

cdef extern from *:
    const double REVIEW "0.2"  # seconds between checks that the way is still free

cdef enum:
    ROUTE_POINTS = 6  # the corners that are kept; a longer route is planned again on the way
    # After so many setbacks an agent stops chasing a gap that opens and shuts. It keeps to its way
    # round, or waits at the gap.
    WARY = 2
    MAX_SETBACKS = 8

cdef enum:  # Route.mode
    NO_ROUTE  # none is known yet
    DIRECT  # the straight way is free
    ROUTED

cdef enum:  # Route.pending, besides true and false
    AWAY = 2  # it waits for a route away from `wanted`

# What navigation hands to steering: the way from one agent to one point.
cdef struct Route:
    Vecf points[ROUTE_POINTS]  # the first corners, as offsets from the end
    Vec wanted  # where the target is now
    Vec end  # the goal, or the nearest point that can be reached
    Vecf short_of  # from there to where the target was when this was planned
    float beyond  # the length after the last point, if the route has more corners than these
    float age  # seconds
    float wait  # seconds to the next review
    float swing  # see wheeling.py; or 0
    float sidetracked  # seconds for which it still heads for its `siding`
    int version  # of the walls
    unsigned char count
    unsigned char next
    unsigned char mode
    unsigned char pending  # it waits for the planner
    unsigned char blocked  # `end` only stands in for a goal that cannot be reached
    unsigned char jammed  # the planner should look for a way round the jam ahead
    unsigned char through_posts  # no way leads round the immovable agents
    unsigned char setbacks  # how often a change to the walls has cut the way
    unsigned char minds_passing  # it leads round obstacles that are passing by, too
    unsigned char wary  # it has given up at a gate; see gates.py
    int door  # the id of the first gate on it whose door is shut, or 0
    # An agent that walks freely reads the rest only in a review.
    Vec pivot
    Vec siding  # where it lets an obstacle pass; see crossing.py
    Vecf barrier  # from the end to the middle of a jammed gap, which this route does not cross
    Vecf barrier_half  # from that to one side of the gap; 0 if there is no barrier
    float room  # for a swing round the pivot; 0 if unknown
    float quiet  # seconds for which the walls have had the version `seen`
    int seen
    int keys  # the navigation layers with which it may use gates

ctypedef Route* RouteRef

# What a route has besides, on a mesh.
cdef struct Floors:
    Location wanted  # the nearest to the target
    Vec asked  # the target itself
    double asked_height  # or that of `wanted`, if it has none
    float heights[ROUTE_POINTS]
    float end_height
    int version  # of the ground, when `wanted` was found
    int entrance  # of the link that begins at the last corner, or 0; see Footing
    int minds_queues  # others want its link too, so it is planned alone, with the waits

cdef enum:  # Leg.kind
    WALK
    LINK  # The route is planned again behind it.

# The part of a route that begins at a corner.
cdef struct Leg:
    int kind
    int entrance  # of a link; see Footing

# One agent on one of its routes.
cdef struct Trip:
    AgentRef agent
    Filter walls  # the agent's own; `here` is where it starts
    RouteRef route
    Floors* floors  # null off the mesh
    RowHeader* row  # of the behaviour; null if game code only asks

cdef bint can_walk_to(Trip trip, Location end, double radii, double short_by) noexcept nogil
cdef void forget_route(RouteRef route) noexcept nogil
cdef double route_length(RouteRef route, Vec start) noexcept nogil
cdef Location find_floor(Trip trip, Vec point, double height) noexcept nogil
cdef bint stands_for(Location spot, Vec point, double height, AgentRef agent) noexcept nogil
cdef void review_route(Trip trip, double touch) noexcept nogil
cdef void pass_corners(Trip trip, double dt, bint due) noexcept nogil


cdef inline Vec corner_at(RouteRef route, int index) noexcept nogil:
    """A corner of the route; after the last, its end."""
    ensure(0 <= index and route.count <= ROUTE_POINTS)
    return route.end + unpack(route.points[index]) if index < route.count else route.end

cdef inline Location corner_of(Trip trip, int index) noexcept nogil:
    """The same with its floor, as the end of a straight way."""
    cdef double height = trip.agent.elevation
    if trip.floors:
        height = trip.floors.heights[index] if index < trip.route.count else trip.floors.end_height
    return Location(corner_at(trip.route, index), height, OFF_MESH)

cdef inline Location wanted_of(Trip trip) noexcept nogil:
    return trip.floors.wanted if trip.floors else Location(trip.route.wanted, 0, OFF_MESH)

cdef inline Leg leg_from(Trip trip, int corner) noexcept nogil:
    cdef bint is_last = trip.route.mode == ROUTED and corner + 1 == trip.route.count
    if is_last and trip.floors and trip.floors.entrance:
        return Leg(LINK, trip.floors.entrance)
    return Leg(WALK, 0)

cdef inline bint crosses_barrier(Vec middle, Vec half, Vec start, Vec end) noexcept nogil:
    cdef bint changes_side = cross(half, start - middle) * cross(half, end - middle) < 0
    return changes_side and abs(cross(end - start, middle - start)) < abs(cross(end - start, half))

cdef inline bint is_on_last_leg(RouteRef route) noexcept nogil:
    return route.mode != NO_ROUTE and route.next >= route.count

cdef inline RouteRef route_at(Tables* tables, AgentRef agent, int place) noexcept nogil:
    ensure(kind_at(tables, agent, place).side_rows != NULL)
    return <RouteRef>kind_at(tables, agent, place).side_rows + row_index(agent, place)

cdef inline Floors* floors_of(Tables* tables, AgentRef agent, int place) noexcept nogil:
    return <Floors*>kind_at(tables, agent, place).mesh_rows + row_index(agent, place)

cdef inline Trip new_trip(AgentRef agent, Filter walls, RouteRef route, Floors* floors) noexcept nogil:
    """Cython builds a struct wrongly if it is given a local array for a pointer."""
    return Trip(agent, walls, route, floors, NULL)

cdef inline Trip trip_at(Tables* tables, AgentRef agent, int place, Filter walls) noexcept nogil:
    cdef Floors* floors = floors_of(tables, agent, place) if walls.here.polygon != OFF_MESH else NULL
    return Trip(agent, walls, route_at(tables, agent, place), floors, row_at(tables, agent, place))

cdef inline bint leads_away(Trip trip) noexcept nogil:
    return trip.route.pending == AWAY and trip.row != NULL

cdef inline Vec planned_goal(RouteRef route) noexcept nogil:
    """Where the target was when the route was planned."""
    return route.end + unpack(route.short_of)

cdef inline Vec barrier_of(RouteRef route) noexcept nogil:
    return route.end + unpack(route.barrier)

cdef inline void start_route(Trip trip, Location end) noexcept nogil:
    """Make it a straight way to another end."""
    cdef RouteRef route = trip.route
    route.barrier = pack(barrier_of(route) - end.point)
    route.end, route.short_of = end.point, pack(ZERO)
    route.count = route.next = 0
    route.beyond = 0
    if trip.floors:
        trip.floors.end_height, trip.floors.entrance = end.height, 0

cdef inline bint minds_posts(AgentRef agent) noexcept nogil:
    """One without speed is a post itself."""
    return agent.solid and not has_no_speed(agent)
