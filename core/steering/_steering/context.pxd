# All that is known while one agent thinks. Every behaviour's kernel is given this.

from steering._math.scalar cimport scramble
from steering._math.turning cimport Turnf
from steering._math.vector cimport AXES, IN_AIR, ZERO, Vec, Vecf
from steering._spatial.cells cimport LANES
from steering._spatial.edges cimport QueryFilter
from steering._spatial.neighbors cimport NeighborList
from steering._steering.state cimport MAX_PLANES, Plane, State
from steering._storage.agent cimport Agent
from steering._storage.rows cimport Asset, RowHeader, kind_at
from steering.limits cimport BEHAVIOR_PLACES

cdef enum:  # BehaviorKind.phase
    BLEND  # the behaviour gives a force, and the mind weighs it against the others
    CORRECT  # it changes the blended total
    DRIVE  # it turns the final intent into what a vehicle can do
    NEVER  # it has no kernel in this space
    OUTLINE  # it has none at all, and only tells others the agent's shape
    CADENCE  # it only says when the agent decides; see cadence.py
    PHASES

cdef enum:  # Intent.way
    NO_AIM
    UNCHECKED_AIM  # walls may lie between the agent and its aim
    CLEAR_AIM  # navigation has found the way free

cdef enum:  # Intent.stance
    ACTIVE
    MAKING_WAY  # has settled, but steps aside for a while
    HOLDING  # has settled, and stays put

cdef enum:  # Mark.kind
    LINE, CIRCLE, POINT

# What steering hands to locomotion. It is also all that one behaviour can tell those after it.
cdef struct Intent:
    Vec force  # the total so far
    Vec desired  # the velocity that this force is heading for
    double drag  # per second
    bint driven  # a behaviour has asked for a velocity; if not, the agent coasts or brakes
    # Where it is going:
    bint has_goal  # Agent.goal holds a point to arrive at
    int leader  # the place of the behaviour that gave it
    bint stands_in  # that point only stands in for a target that cannot be reached
    bint has_room  # it is going round others to a free place at the goal
    bint roving  # it is under way even when at that point, or without one
    double remaining  # the distance to the goal, along the way
    double range  # if it must get within a distance of the goal: that, and else 0
    Vec carried  # the velocity with which it keeps up with a moving goal
    int way
    Vec aim  # the offset that it is heading straight for
    Vec onward  # if the aim slides along a path: the straight stretch of it beyond the aim
    bint flees  # straight away from something; the next two are of the nearest such threat
    Vecf threat  # the offset to it
    float threat_speed
    int stance
    # How it holds itself:
    bint turns  # the facing is chosen, and does not follow the velocity
    Turnf turn  # radians; for a body on wheels that does not `turn`, radians per length
    double turn_rate  # radians a second, for a facing that follows the velocity
    # What others will know of it; see the fields of Agent:
    Vecf preferred
    float yielding
    bint avoids
    int alarm

# What locomotion tells steering about a vehicle, so that it sees bends coming.
cdef struct Handling:
    float turning_radius
    float corner_speed  # in its tightest turn
    float max_climb  # the sine of a flyer's steepest angle
    float max_dive

# The row of a behaviour of the phase DRIVE starts like this.
cdef struct VehicleRow:
    RowHeader head
    Handling handling

# Something that a behaviour looks at, for the debug overlay.
cdef struct Mark:
    Vec a
    Vec b
    double radius
    int kind
    int place

# Sums over neighbours, with a lane for each rank of a block. An agent counts itself too.
cdef struct NeighborSums:
    float count[LANES]
    float on_the_spot[LANES]
    float away[AXES][LANES]  # in 1 / length
    float offset[AXES][LANES]
    float velocity[AXES][LANES]

cdef struct SteeringContext:
    State* state
    Agent* agent
    int slot
    int rank
    double dt
    double gain  # force per unit of missing velocity
    Intent intent
    Handling* handling  # null unless the agent is a vehicle
    int freedom  # which the kernel of its body states

    # The agent's behaviours:
    RowHeader* rows[BEHAVIOR_PLACES]
    int orders[PHASES]  # a bit for each order that one of them has
    int place  # of the one that is running

    # For the scheduler:
    int events
    int waypoint
    int request  # see State.requests
    bint carries_on  # with its last decision
    bint stays_awake  # depends on something that will not wake it

    # What it perceives; see perception.py.
    QueryFilter filter[1]
    bint trapped  # it is inside an obstacle, wedged between two, or beside its mesh
    int wall_count
    Plane walls[MAX_PLANES]  # the nearest first
    double sight  # the farthest that anything has asked to look
    double usual_range  # how far a search reaches at least
    double listed_range  # how far `near` was asked to reach
    double summed_range  # how far neighbour sums have looked
    NeighborList near[1]
    # By place: what an earlier agent has summed for those after it.
    NeighborSums sums[BEHAVIOR_PLACES]
    int summed[BEHAVIOR_PLACES]  # a bit for each lane that is ready

    Mark* marks  # null except while explaining
    int mark_count  # also of those that had no room
    int mark_room

ctypedef SteeringContext* Context
ctypedef Vec (*Steer)(Context, RowHeader*) noexcept nogil


cdef inline Asset* asset(Context context, int index) noexcept nogil:
    return context.state.tables.assets + index

cdef inline bint can_step_aside(Context context) noexcept nogil:
    """Whether its body is no vehicle. Of the flyers, only a plane is one."""
    return not context.handling or (IN_AIR and context.handling.turning_radius == 0)

cdef inline bint walks_in_file(Context context) noexcept nogil:
    """Whether it is in side view, where nobody gets past another."""
    cdef int place
    for place in range(context.agent.behavior_count):
        if kind_at(context.state.tables, context.agent, place).walks_sideways:
            if context.rows[place].enabled and context.rows[place].weight >= 1:
                return True
    return False

cdef inline double random(Context context, long long draw) noexcept nogil:
    """The number at place `draw` of the running behaviour's own stream, from 0 to 1."""
    cdef unsigned long long bits = scramble(scramble(context.state.seed) + context.slot)
    bits = scramble(scramble(bits + context.agent.generation) + context.place)
    return (scramble(bits + draw) >> 11) / 9007199254740992.0

cdef inline void add_mark(Context context, int kind, Vec a, Vec b, double radius) noexcept nogil:
    if context.marks:
        if context.mark_count < context.mark_room:
            context.marks[context.mark_count] = Mark(a, b, radius, kind, context.place)
        context.mark_count += 1

cdef inline void mark_line(Context context, Vec start, Vec end) noexcept nogil:
    add_mark(context, LINE, start, end, 0)

cdef inline void mark_circle(Context context, Vec center, double radius) noexcept nogil:
    add_mark(context, CIRCLE, center, ZERO, radius)

cdef inline void mark_point(Context context, Vec point) noexcept nogil:
    add_mark(context, POINT, point, ZERO, 0)
