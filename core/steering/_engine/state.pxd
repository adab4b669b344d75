# The memory that kernels share. NumPy owns it; layout.py derives the dtypes from these structs.

from steering._engine.vec cimport Slim, Vec

cdef enum:
    MAX_LINKS = 16  # limits.MAX_BEHAVIORS
    MAX_KINDS = 256
    MAX_NEAR = 512  # candidates that one neighbour search looks at
    MAX_GIANTS = 32
    MAX_CONTACTS = 10
    MAX_MARKS = 128
    LANES = 16  # floats in the widest vector, and ranks in a block
    ROW_BITS = 24  # a link is its kind above its row

cdef extern from *:
    const double ROUND_DOWN "0.9999998"  # keeps a bound true when it is stored as a float

cdef enum:  # Agent.control
    STEERED, IMMOVABLE, SCRIPTED

cdef enum:  # Agent.placed: what game code has told a scripted agent since the last tick
    NOT_PLACED, PLACED, PLACED_WITH_VELOCITY

cdef enum:  # Kind.stage. The mind weighs the first two. The others correct its total, in turn.
    DRIVE, GUARD, SETTLE, QUEUE, SIDESTEP, AVOID_WALLS, AVOID_AGENTS

cdef enum:  # State.events, in the order of events.KINDS
    ARRIVED = 1
    WAYPOINT_REACHED = 2
    PATH_FINISHED = 4
    STUCK = 8
    UNREACHABLE = 16

cdef enum:  # Agent.status and Peer.status
    AVOIDS = 1  # takes its share of avoiding others
    STOPPED = 2  # has nowhere to go
    HAS_GOAL = 4
    TURNED = 8  # a behaviour has chosen the facing
    TRAPPED = 16  # its centre is inside an obstacle
    JOSTLED = 32  # touches an agent with the same goal
    HELD_UP = 64  # by stopped agents, directly or through others
    HEAPED = 128  # is part of a heap round a goal that someone has reached
    SOLID = 256  # this and the rest: peers only
    FIXED = 512
    AWAKE = 1024
    ALARM_SHIFT = 16  # the bits from here on say how surely it sees someone in its way, in 255ths

cdef enum:  # Aim.generation, unless it is that of an agent
    AIM_POINT = -1
    AIM_NONE = 0

cdef enum:  # Edge.kind
    OPEN_WALL, SOLID_SIDE, FENCE_SIDE

cdef enum:  # Mark.kind, in the order of explain.MARKS
    LINE, CIRCLE, POINT


cdef struct Aim:
    Vec point
    int slot
    int generation

# Five cache lines. Drawing reads only the first, publishing two, and sorting three.
cdef struct Agent:
    Vec position
    Vec velocity
    Vec facing
    Slim intent  # the velocity that it wanted before giving way to anyone
    double radius

    Vec goal
    double mass
    Slim push  # force from game code
    int priority
    int status
    float calm  # seconds for which it has neither moved nor wanted to
    float yielding  # seconds for which it still makes way
    float sight  # how far it wanted its list of neighbours to reach
    float searched  # how far it did look, for that list or for a tally
    unsigned char control
    unsigned char solid
    unsigned char placed
    unsigned char mind
    unsigned char link_count
    unsigned char arrived  # 1, or 2 if it has stopped short of a target that it cannot reach

    double max_speed
    double max_force
    double elevation
    int layer
    int mask
    Aim target
    int generation  # odd while the slot is in use
    float turn  # radians by which a behaviour turns it

    double height
    double response
    double coast  # the speed that it keeps while nothing drives it
    Vec anchor  # where it last made progress; if scripted, where it was a tick ago
    Slim trail[2]  # the two velocities before this one
    float wall_gap  # no wall is nearer to its centre than this; negative if unknown
    float stalled  # seconds without progress

    unsigned int links[MAX_LINKS]

# What others may know of an agent while it thinks. Sorted by cell; its index is its rank.
cdef struct Peer:
    Slim heading  # the direction of its intent, or zero
    Slim to_goal
    float radius
    float mass
    float yielding
    int priority
    int status
    int slot

cdef struct Plane:
    float x  # the normal, away from the wall
    float y
    float gap

# An agent's move while contacts are solved, by rank. Passes read one move and write the other.
cdef struct Body:
    Vec move[2]
    float stride  # the longest move allowed; until the agent thinks, how far it looks
    short contact_count
    unsigned char wall_count
    unsigned char sticks
    Slim facing  # as it was when the tick began

# What hems a body in. It is apart from the body, since most have nothing here.
cdef struct Confines:
    unsigned int contacts[MAX_CONTACTS]  # the share of giving way, in 128ths, above the rank
    Plane walls[2]

# Every behaviour's row starts with this.
cdef struct Head:
    Vec force
    double weight
    int enabled
    int slot

cdef struct Asset:
    double* data
    long long rows
    long long columns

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

# A box of the bounding tree, stored in preorder. Leaves have edges.
cdef struct Branch:
    Vec low
    Vec high
    int first
    int count
    int skip

cdef struct Walls:
    Edge* edges
    Branch* branches
    Edge* fences  # one edge of each keep-inside shape
    int branch_count
    int fence_count
    int version

# Selects the walls that concern one agent.
cdef struct Sieve:
    Walls* walls
    double feet
    double head
    int mask
    int last_kind  # OPEN_WALL leaves out the closed shapes

cdef struct Kind:
    void* steer
    char* rows
    int size
    int stage

cdef struct State:
    Agent* agents
    unsigned char* taken  # by slot: whether an agent lives there
    unsigned char* events
    int* requests  # by slot: 1 + the navigate row that wants a route
    int* waypoints  # by slot, beside the event
    int* ranks  # by slot
    int* buckets  # by slot
    float* reaches  # by slot: radius plus stride
    int* order  # slots by rank
    unsigned char* has_contacts  # by rank
    int* touching  # the ranks that have contacts
    Vec* spots  # positions by rank
    Vec* velocities  # by rank; both can be read a block beyond their end
    Peer* peers
    Body* bodies
    Confines* confines
    int* starts  # by bucket: its first rank
    int* awake_before  # by rank
    Asset* assets
    Kind kinds[MAX_KINDS]
    Walls walls
    int slot_count
    int count
    int bucket_count
    Agent* first_agent
    int giants[MAX_GIANTS]  # ranks of the bodies that are too large or fast for the grid
    double giant_reach[MAX_GIANTS]
    int giant_count
    double reach  # the largest radius plus stride of all the others
    double cell
    double per_cell
    double dt
    unsigned long long seed
    long long mixed  # whether layers or floors keep any agents from noticing each other
    bint walls_changed
    int solver_stage
    int source  # which of a body's moves is current
    # Sums over threads. They are integers, so their order does not matter.
    long long unresolved
    long long touching_count
    long long event_count
    long long request_count
    long long sight_sum
    long long busy_count
    long long awake_count

cdef struct Mark:
    Vec a
    Vec b
    double radius
    int kind
    int place

# Sums over neighbours, with a lane for each rank of a block. An agent counts itself too.
cdef struct Tally:
    float count[LANES]
    float on_the_spot[LANES]
    float away_x[LANES]  # in 1 / length
    float away_y[LANES]
    float offset_x[LANES]
    float offset_y[LANES]
    float velocity_x[LANES]
    float velocity_y[LANES]

# All that is known while one agent thinks.
cdef struct Tick:
    State* state
    Agent* agent
    int slot
    int rank
    double dt
    double gain  # force per unit of missing velocity
    Head* rows[MAX_LINKS]
    int stages  # a bit for each that the rows belong to
    int events
    int request
    int waypoint
    Vec force  # the total so far
    Vec desired  # the velocity that this force is heading for
    double drag  # per second
    bint driven  # if not, the agent coasts or brakes
    bint has_goal
    bint roving  # is under way without a goal to arrive at
    bint watchful  # depends on something that will not wake it
    bint holding  # has settled and does not make way
    bint settles  # the settle behaviour runs its yield timer
    bint falls_short  # its goal only stands in for a target that it cannot reach
    bint has_aim
    bint way_clear
    Vec aim  # the offset that it is heading straight for
    double remaining  # distance still to go
    Sieve sieve
    int wall_count
    Plane walls[2]
    double sight
    double searched
    double tally_range  # how far shared passes have looked for it
    double near_range
    int near_count
    int near[MAX_NEAR + MAX_GIANTS + 1]  # ranks
    double near_distance2[MAX_NEAR + MAX_GIANTS + 1]
    # By place in the list of behaviours: what an earlier agent has summed for those after it.
    Tally tallies[MAX_LINKS]
    int tallied[MAX_LINKS]  # a bit for each lane that is ready
    Mark* marks  # null except while explaining
    int mark_count
    int place

ctypedef State* StateRef
ctypedef Agent* AgentRef
ctypedef Tick* TickRef
ctypedef Edge* EdgeRef
ctypedef Sieve* SieveRef
ctypedef Vec (*Steer)(Tick*, Head*) noexcept nogil


cdef inline size_t address(void* pointer) noexcept:
    return <size_t>pointer

cdef inline void* data_of(array) except? NULL:
    return <void*><size_t>array.ctypes.data

cdef inline Vec pair(Asset* table, long long row) noexcept nogil:
    """The first two numbers of a table's row."""
    return (<Vec*>(table.data + row * table.columns))[0]

cdef inline Head* row_at(State* state, unsigned int link) noexcept nogil:
    cdef Kind* kind = &state.kinds[link >> ROW_BITS]
    return <Head*>(kind.rows + <size_t>(link & ((1 << ROW_BITS) - 1)) * kind.size)
