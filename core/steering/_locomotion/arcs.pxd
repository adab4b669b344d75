from steering._locomotion.traffic cimport Traffic
from steering._locomotion.way cimport Way
from steering._math.heap cimport Heap
from steering._math.vector cimport Vec
from steering._spatial.edges cimport Location, QueryFilter
from steering._spatial.neighbors cimport MAX_CHOSEN
from steering._steering.context cimport Context

cdef extern from *:
    const double TRACK_MARGIN "0.2"  # radii beside a track, so that it does not drift back onto it
    const double FACES_AHEAD "2.0"  # radii along its way lies the point that a car wants to face

cdef enum:
    POSES = 512  # that one search may reach; then it takes the best so far
    FORWARD_MOVES = 6  # from each
    MOVES = 9  # with those in reverse
    TRIES = POSES * (MOVES + 1)  # each pose, and each move from it
    SEEN_CELLS = 2048  # a power of two; the search ends when half of them are taken

# Where some arcs take a car.
cdef struct ArcPose:
    Vec point  # an offset from the car
    Vec facing
    Location floor  # on a mesh, a look for borders must start from its polygon
    double cost
    double estimate  # of the cost from here
    double rest  # of the way
    double gone
    double length  # these two are of the arc that leads here
    double curvature
    int parent
    int leg
    int depth
    bint is_safe  # to stop in, as it can get on from there
    bint is_end

cdef struct ArcSearch:
    Context context
    Way* way
    Traffic* traffic
    QueryFilter walls[1]  # the car's, as from the pose in hand
    double radius  # of its turns
    double step  # the length of an arc
    double horizon
    bint is_wedged  # others have not made way
    bint is_strict  # it keeps full margins, and goes round the oncoming and those who stand
    bint stands_aside  # it only looks for a place off the tracks
    int obstacle_count
    int obstacles[MAX_CHOSEN]  # among the traffic
    int count
    ArcPose poses[POSES]
    Heap queue[1]
    int items[TRIES]
    int places[TRIES]
    double keys[TRIES]
    int seen_count
    unsigned int seen[SEEN_CELLS]

ctypedef ArcSearch* ArcSearchRef

cdef double planned_radius(Context context) noexcept nogil
cdef double arc_length(Context context) noexcept nogil
cdef double planning_horizon(Context context) noexcept nogil
cdef double estimate_from(ArcSearchRef search, ArcPose* pose) noexcept nogil
cdef Vec arc_of(ArcSearchRef search, int parent, int move) noexcept nogil
cdef ArcPose pose_after(ArcSearchRef search, int parent, double size, double curvature) noexcept nogil
