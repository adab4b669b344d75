# The walls of a world, which are straight edges under a tree of bounding boxes, and its ground.
# NumPy owns the memory.

from steering._math.vector cimport Vec
from steering._spatial.boxes cimport Branch

cdef enum:  # Edge.kind
    OPEN_WALL  # of a polyline
    SOLID_SIDE  # of a solid shape
    FENCE_SIDE  # of a keep-inside shape
    POST  # an immovable agent, which only routes take for a wall
    SIDE  # of a polygon of the mesh; a border, unless the agent may go on beyond it
    DOORWAY  # of the gate at the place `index`; a wall only for routes that may not use that

cdef enum:
    OFF_MESH = -1  # as a polygon
    SHORT_FLOOD = 64  # polygons that a search for borders goes through before it allocates

cdef struct Edge:
    Vec a
    Vec b
    Vec direction  # a closed shape is free on the side of perp(direction)
    double length
    double thickness  # a circle is a thick point
    double bottom
    double top
    int layer
    int kind
    int obstacle
    int index

cdef struct Ground

cdef struct Walls:
    Edge* edges
    Branch* branches
    Edge* fences  # one edge of each keep-inside shape
    int branch_count
    int fence_count
    int version
    int unbaked_branches  # the baked obstacles come last
    int unbaked_fences
    Ground* ground
    int leaf_branches  # the doors of gates come first, while they are shut or move
    # Obstacles that are passing by come next:
    int passing_branches
    Vec* velocities  # by edge
    double fastest

# A convex polygon of the mesh. Each side has the heights of its ends as `bottom` and `top`, the
# polygon beyond it or OFF_MESH as `index`, and that one's matching side as `layer`.
cdef struct Polygon:
    Vec center
    Vec slope
    double height  # at the centre
    double lowest
    double highest
    double cost
    double enter_cost  # from another region
    int first  # side
    int count
    int bent  # its corners do not lie in one plane
    int region
    int navigation_map
    int navigation_layers

# A point, and the floor that it is on.
cdef struct Location:
    Vec point
    double height
    int polygon

cdef struct Link:
    Location ends[2]
    double cost  # of the whole way
    int id
    int both_ways
    int navigation_map
    int navigation_layers
    int gate  # an id, or 0
    # For each end, while links.py decides whose turn it is:
    float longest_wait[2]
    float nearest[2]  # the distance of the entrant
    int entrant[2]  # a slot, or -1
    int users[2]  # that have entered here
    int blocked[2]  # by one of those
    int gives_way[2]  # to someone on another link
    int first_in_line[2]  # 1 + the slot of one who is bound for it, or 0; see Footing

cdef struct Gate:
    Vec center  # of a doorway or a platform
    Vec axis  # along the doorway's width
    Vec across  # from the centre to one end of its line
    double half_width
    double half_depth
    double elevation  # of a platform
    double turn_time  # seconds for which each of its riders keeps the next one waiting
    double cost
    double patience
    double wait_distance  # 0 is automatic
    int id
    int navigation_layers
    int openings  # counts them
    unsigned char is_open
    unsigned char passable  # it has also come to rest
    unsigned char moves
    unsigned char refuses  # somebody has given up since it was last open
    unsigned char carries  # it has a platform
    unsigned char is_busy  # agents are getting on or off

cdef struct Ground:
    Polygon* polygons  # those of regions that are moving come last
    Edge* sides
    Link* links  # in the order of their ids
    Gate* gates  # the same
    void* footings  # null, except while routes are planned after a tick that has listed the queues
    double* costs  # by the `index` of an area's edges; of areas that overlap, the last counts
    Walls boxes[1]  # the diagonal of each still polygon's bounds, whose `index` is that polygon
    Walls areas[1]  # the outlines of cost areas
    Walls area_boxes[1]  # see areas.py
    Walls doors[1]  # a line across each doorway, whose `index` is the gate's place
    double cheapest  # no way costs less than this times its straight length
    int polygon_count
    int side_count
    int still_count
    int link_count
    int gate_count
    int version  # 0 in a world that has never had a mesh
    int link_version  # changes with the links, while the polygons stay
    bint priced  # a straight way may cost more than another
    bint out_of_memory  # a search could not grow; the engine raises the error

# Selects the walls that concern one agent.
cdef struct QueryFilter:
    Walls* walls
    double feet
    double head
    int mask
    short last_kind  # OPEN_WALL leaves out the closed shapes, and FENCE_SIDE the posts
    unsigned char for_route  # it has the doorways that bar an agent with `keys`
    unsigned char wary
    Vec spared  # a post here is left out too: it is where the agent is going
    int first_branch
    int branch_count
    int fence_count
    int keys  # the navigation layers with which a route may use gates
    Location here  # unless it is OFF_MESH, borders are looked for from this polygon
    double inset  # borders stop the agent's centre, so they count as this much farther off
    int navigation_map
    int navigation_layers

ctypedef Edge* EdgeRef
ctypedef QueryFilter* Filter

# The polygons that a search for borders has reached, in order. flood.pxd keeps it.
cdef struct Flood:
    int done  # -1 before the first
    int count
    int room
    int* queue
    unsigned char* reached  # a bit for each polygon of the mesh; null while the queue is short
    unsigned long long remainders  # until then, a bit for each in the queue, by its remainder
    int short_queue[SHORT_FLOOD]

# A search for the edges that may lie within `pad` of a segment. tree.pxd runs it.
cdef struct EdgeSearch:
    Filter filter
    Vec start
    Vec move
    Vec low
    Vec high
    double pad
    int branch
    int next
    int end
    EdgeRef edge
    # For borders:
    int side
    int last_side
    Flood flood[1]


cdef inline void select_all(Filter filter, Walls* walls, int mask) noexcept nogil:
    """Select the walls on some layers, on every floor."""
    filter.walls, filter.mask, filter.last_kind = walls, mask, FENCE_SIDE
    filter.feet, filter.head = -1e300, 1e300
    filter.branch_count, filter.fence_count = walls.branch_count, walls.fence_count
    filter.here.polygon, filter.inset, filter.first_branch = OFF_MESH, 0, 0
    filter.for_route = False

cdef inline double thickness_of(Filter filter, EdgeRef edge) noexcept nogil:
    return -filter.inset if edge.kind == SIDE else edge.thickness

cdef inline bint has_walls(Filter filter) noexcept nogil:
    return filter.branch_count or filter.here.polygon != OFF_MESH

cdef inline bint is_on_mesh(Filter walls) noexcept nogil:
    return walls.here.polygon != OFF_MESH

cdef inline void leave_out_borders(Filter copy, Filter walls) noexcept nogil:
    copy[0] = walls[0]
    copy.here.polygon = OFF_MESH

cdef inline void leave_out_passing(Filter walls) noexcept nogil:
    walls.first_branch = walls.walls.leaf_branches + walls.walls.passing_branches

cdef inline void select_for_route(Filter walls, int keys, bint wary) noexcept nogil:
    """Put the doorways that an agent may not use in the place of the doors."""
    walls.first_branch = walls.walls.leaf_branches
    walls.for_route, walls.keys, walls.wary = True, keys, wary

cdef inline bint bars(Gate* gate, int keys, bint wary) noexcept nogil:
    return not gate.navigation_layers & keys or (wary and gate.refuses)

cdef inline void select_passing(Filter copy, Filter walls) noexcept nogil:
    leave_out_borders(copy, walls)
    copy.first_branch, copy.fence_count = walls.walls.leaf_branches, 0
    copy.branch_count = copy.first_branch + walls.walls.passing_branches

cdef inline Vec third_corner(EdgeRef edge) noexcept nogil:
    """For its bounds. An edge that has only two gives one of those."""
    return edge.a
