from steering._math.scalar cimport TINY2
from steering._math.vector cimport Vec, manhattan, vec, x_of, y_of
from steering._spatial.boxes cimport Branch
from steering._spatial.edges cimport Filter, Location

cdef extern from *:
    const double FAR "1e300"
    const double THIRD "0.36602540378443865"  # the bearing of 30 degrees

cdef enum:
    FEW_CONES = 12
    CONES = 32  # of an exact graph. A cone has one neighbour at most: its nearest
    SECTORS = 16  # each is a cone, or two of an exact graph
    SHORT_RING = 16384  # windows that can wait before a look allocates; a power of two
    JOURNAL = 512  # changes of link ends that a node can catch up with, without a new look

cdef struct GraphNode:
    # These hold if `search` is the current one:
    long long search
    double cost  # from the search's source
    double estimate  # of the rest of the way
    double length
    int parent
    int by_link  # to the parent

    Location at
    int neighbor_count  # -1 until the neighbors are first needed
    int neighbors[CONES]
    Vec outward  # where there is more room, times how much of it to use
    # For the end of a link:
    int other_end  # a node, or -1
    int entrance  # if the link may be entered here; see Footing
    double link_cost
    int next_end  # 1 + the node of another in its polygon, or 0
    long long entries_read  # of the journal, which its neighbors take into account
    # Only walls within `span` of `origin` can move the node or take it away.
    Vec origin
    double span
    int serial  # tells twins apart
    float reaches[SECTORS]  # nothing farther off can change its neighbors

# The directions between which a polygon is seen, less than a half turn; or 0 for all round.
cdef struct Window:
    Vec first
    Vec last
    int polygon

# The places at which a link's end has come or gone, counted from `NodeSet.first_end`. It is a ring.
cdef struct Journal:
    long long count
    int places[JOURNAL]

# The nodes are in the order of their tree, or on a mesh in that of their polygons, with the ends of
# links after all others. No result may depend on that order, because a graph that was repaired has
# another than a new one.
cdef struct NodeSet:
    GraphNode* nodes
    Vec* points
    int count
    Branch* branches
    int branch_count
    double spacing  # the mean distance between them
    bint exact  # has more cones, and its searches pull ways straight as they go
    int first_end  # of a link; the two of each link follow each other
    int room  # for nodes
    int link_version  # of the ground that those are from
    Journal journal
    # By polygon:
    int* firsts  # node
    int* ends  # 1 + the node of a link's end, or 0
    long long* last_windows  # the number of its last window, counted from 1 over all looks
    # For windows.pxd:
    long long earlier_windows  # of the looks that have ended
    Window* windows

# A look for the nearest node that can be seen in each cone.
cdef struct Look:
    NodeSet* nodes
    Filter walls
    Location eye
    double radius
    double best[CONES]  # squared distances
    int nearest[CONES]
    double reaches[CONES]  # of those that have none
    int visits  # to polygons

# What a look has found.
cdef struct View:
    int count
    int visits
    int neighbors[CONES]

cdef void look_from(
    NodeSet* nodes, Filter walls, Location eye, double radius, int enough, View* view
) noexcept nogil
cdef void find_neighbors(NodeSet* nodes, Filter walls, int index, double radius) noexcept nogil


cdef inline double bearing(Vec offset) noexcept nogil:
    """Rises from 0 to 4 in a turn from +x toward +y. It is cheaper than the angle."""
    cdef double share = x_of(offset) / (manhattan(offset) + TINY2)
    return 1 - share if y_of(offset) >= 0 else 3 + share

cdef inline int cone_at(double turn, bint exact) noexcept nogil:
    """The cone of a bearing."""
    if exact:
        return min(<int>(turn * (CONES // 4)), CONES - 1)
    cdef int quarter = min(<int>turn, 3)
    return 3 * quarter + (turn - quarter >= THIRD) + (turn - quarter >= 1 - THIRD)

cdef inline double start_of(int cone, bint exact) noexcept nogil:
    """The bearing at which a cone begins."""
    if exact:
        return cone * (4.0 / CONES)
    return cone // 3 + (0 if cone % 3 == 0 else THIRD if cone % 3 == 1 else 1 - THIRD)

cdef inline Vec first_corner(Vec low, Vec high) noexcept nogil:
    """The corner at which a box that does not hold the origin comes into view, in such a turn."""
    cdef bint far_x = y_of(low) > 0 or (y_of(high) >= 0 and x_of(low) <= 0)
    cdef bint far_y = x_of(high) < 0 or (x_of(low) <= 0 and y_of(low) <= 0)
    return vec(x_of(high) if far_x else x_of(low), y_of(high) if far_y else y_of(low))

cdef inline Vec last_corner(Vec low, Vec high) noexcept nogil:
    cdef bint far_x = y_of(high) < 0 or (y_of(low) <= 0 and x_of(low) <= 0)
    cdef bint far_y = x_of(low) > 0 or (x_of(high) >= 0 and y_of(low) <= 0)
    return vec(x_of(high) if far_x else x_of(low), y_of(high) if far_y else y_of(low))

cdef inline bint is_before(Vec a, Vec b) noexcept nogil:
    return x_of(a) < x_of(b) or (x_of(a) == x_of(b) and y_of(a) < y_of(b))

cdef inline bint precedes(GraphNode* a, GraphNode* b) noexcept nogil:
    """The order that settles ties between nodes."""
    if a.at.point != b.at.point:
        return is_before(a.at.point, b.at.point)
    if a.at.polygon != b.at.polygon:
        return a.at.polygon < b.at.polygon
    if a.origin != b.origin:
        return is_before(a.origin, b.origin)
    if a.outward != b.outward:
        return is_before(a.outward, b.outward)
    return a.span < b.span if a.span != b.span else a.serial < b.serial

cdef inline bint is_nearest(Look* look, int cone, int index, double distance2) noexcept nogil:
    """Whether a node would be its cone's nearest, if it could be seen."""
    cdef GraphNode* nodes = look.nodes.nodes
    if distance2 == look.best[cone]:
        return precedes(nodes + index, nodes + look.nearest[cone])
    return 0 < distance2 < look.best[cone]
