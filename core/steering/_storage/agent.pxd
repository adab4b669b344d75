# An agent, as it is kept between ticks. NumPy owns the memory; layout.py derives its dtype.

from libc.string cimport memcpy
from steering._math.scalar cimport ANY_FLOOR
from steering._math.turning cimport Turnf
from steering._math.vector cimport AXES, Flat, Vec, Vecf, length, manhattan, unpack
from steering._spatial.edges cimport Filter, Location, Walls, select_all
from steering.limits cimport BEHAVIOR_PLACES

cdef extern from *:
    const long long ID_SLOT "0xFFFFFFFFLL"  # the bits of an id that are its slot, below its generation

cdef enum:  # Agent.control
    STEERED, IMMOVABLE, SCRIPTED
    CROSSING  # is steered, but a link moves it for now
    GUEST  # is a walker as the flyers see it; see guests.py

cdef enum:  # Agent.mind
    SIMPLE_MIND, PRIORITY_MIND

cdef enum:  # Agent.placed: what game code has told a scripted agent since the last tick
    NOT_PLACED, PLACED, PLACED_WITH_VELOCITY

cdef enum:  # Agent.knocked
    NO_KNOCK
    KNOCKED  # `knock` is a part of `velocity`
    JUST_KNOCKED  # and has not been through a tick

cdef enum:  # Agent.arrived. Game code is told that it has if this is odd.
    UNDER_WAY
    AT_GOAL
    STOPPED_SHORT  # as near as it can get to a target that it cannot reach
    RETURNING  # closes a small gap that has opened since it arrived
    DISPLACED  # was there, and has been pushed well away

cdef enum:  # Agent.status, which its neighbours read in the next tick
    AVOIDS = 1  # takes its share of avoiding others
    STOPPED = 2  # has nowhere to go
    HAS_GOAL = 4
    TURNED = 8  # a behaviour has chosen the facing
    TRAPPED = 16  # its centre is inside an obstacle
    JOSTLED = 32  # touches an agent with the same goal
    HELD_UP = 64  # by agents that have taken its goal, directly or through others
    HEAPED = 128  # is part of a heap round a goal that someone has reached
    INSISTS = 2048  # on its right of way
    GIVES_WAY = 4096  # to Agent.origin, whose right of way it passes on
    SLOWED = 8192  # the timers of a jam are running
    GOAL_MOVES = 16384  # Agent.goal_step holds the last move of a point target
    OPPOSED = 32768  # by someone just ahead who stands, or wants to go the other way
    ALARM_SHIFT = 16  # eight bits that say how surely it sees someone in its way
    ESCAPES = 1 << 24  # it breaks out of a corner along its `claim`, not toward its goal
    HIDDEN = 1 << 26  # it must see its goal to arrive, and a wall is in between
    WHEELED = 1 << 27  # it moves only along its facing
    STANDING_SHIFT = 28  # the bits from here on are its standing; see precedence.pxd

cdef enum:  # TargetRef.generation, unless it is that of an agent
    POINT_TARGET = -1
    NO_TARGET = 0

# A point, or another agent.
cdef struct TargetRef:
    Flat point
    int slot  # of a point: the bits of its elevation as a float, or 0 if it has none
    int generation

# The side on which an agent is going round an obstacle, or 0, and for how long it keeps to it.
cdef struct Detour:
    Turnf side
    float memory
    int obstacle  # the one for which it chose the side

# Six cache lines on the ground. Drawing reads only the first, publishing two, and sorting three.
# An agent that walks freely does not touch the last.
cdef struct Agent:
    Vec position
    Vec velocity
    Vec facing
    Vecf preferred  # the velocity that it wanted before giving way to anyone
    float bank  # air only: radians by which it leans to the right
    double radius

    Vec goal
    double mass
    float remaining  # the distance to the goal, along the way
    int generation  # odd while the slot is in use
    int priority
    int status
    float calm  # seconds for which it has neither moved nor wanted to
    float yielding  # seconds for which it still makes way
    float sight  # how far it wanted its list of neighbours to reach
    float searched  # how far it did look, for that list or for neighbour sums
    unsigned char control
    unsigned char solid
    unsigned char placed
    unsigned char mind
    unsigned char behavior_count
    unsigned char arrived
    unsigned char knocked
    unsigned char depth  # how many agents lie between its `origin` and itself

    double max_speed
    double max_force
    double elevation  # in the air, the one that it was given last
    int layer
    int mask
    TargetRef target
    Vecf push  # force from game code

    double height
    double response
    double coast  # the speed that it keeps while nothing drives it
    Vec anchor  # where it last made progress; if scripted, where it was a tick ago
    Vecf trail[2]  # the two velocities before this one
    float wall_gap  # no wall is nearer to its centre than this; negative if unknown
    float stalled  # seconds without progress

    unsigned int behaviors[BEHAVIOR_PLACES]  # references to rows; see rows.pxd

    Turnf turn  # radians by which a behaviour turns it; if WHEELED and not TURNED, per length
    # For progress.py:
    float rest  # how far from its goal it has come to rest; 0 if unknown
    float drift  # how far the goal has moved since then
    Vecf goal_step
    float delay  # seconds that it has lost at one place
    float delay_from  # `remaining` at that place
    # For right_of_way.py:
    Vecf claim  # the velocity that those of lower precedence must leave room for
    float held  # seconds for which others have been in its way
    float cornered  # seconds for which it has been unable to give way
    float breaking_out  # seconds since it took the right of way because of that, or 0
    float out_in  # seconds for which it still does
    int origin  # a slot
    Vecf knock  # the velocity that is left of impulses
    Detour detour[1]  # air only: in place of a route

ctypedef Agent* AgentRef

# What the other space may know of an agent, by slot. Its layout is the same in both builds.
cdef struct Guest:
    double position[3]
    float velocity[3]
    float facing[3]
    double radius
    float mass
    float calm
    int generation
    int layer
    int mask
    int solid

# Where an agent is on the mesh. It has the agent's slot, in a table that only worlds with a mesh
# have. All zeros is an agent that has yet to look.
#
# An entrance is twice the id of a link, plus 1 for the end from which it is crossed backward.
cdef struct Footing:  # ground only
    Location at  # the agent's position, or the nearest point to it
    int version  # of the ground, or 0 to start anew
    int region  # or 0 off the mesh
    int navigation_map
    int layers  # of navigation, with the first bit flipped: the first layer is the default
    # For links.py:
    int awaited  # the entrance that it has asked for in this tick
    int entered  # the entrance of the link that it is on, or 0
    float waited  # seconds
    unsigned char ready  # it is near enough to be let in
    unsigned char queued  # it was, and it is not yet its turn
    unsigned char started  # it has been at `start`
    Location start
    Location end


cdef inline void set_filter(Filter filter, Walls* walls, AgentRef agent) noexcept nogil:
    """Select the walls that stop an agent that is on no mesh."""
    select_all(filter, walls, agent.mask)
    filter.feet, filter.head = agent.elevation, agent.elevation + agent.height  # ground only
    filter.here.point, filter.here.height = agent.position, agent.elevation  # ground only

cdef inline double elevation_of(TargetRef point) noexcept nogil:
    cdef float elevation
    memcpy(&elevation, &point.slot, sizeof(float))
    return elevation if point.slot else ANY_FLOOR

cdef inline bint notices(AgentRef agent, AgentRef other) noexcept nogil:
    cdef bint same_floor = AXES == 3 or abs(agent.elevation - other.elevation) <= agent.height
    return agent.mask & other.layer != 0 and same_floor

cdef inline bint rolls(AgentRef agent) noexcept nogil:
    """Whether its move must lie along its facing. A blow makes any body skid."""
    return agent.status & WHEELED and agent.control == STEERED and not agent.knocked

cdef inline double stride_of(AgentRef agent, double dt) noexcept nogil:
    """The farthest that the agent can move in this tick, pushed or not."""
    cdef double speed = manhattan(agent.velocity)
    if agent.control != STEERED:
        return speed * dt
    cdef double force = agent.max_force + abs(agent.push.x) + abs(agent.push.y)
    force += abs(agent.push.z)  # air only
    cdef double own = (speed + force / agent.mass * dt) * dt + agent.radius
    if agent.knocked:
        return (agent.max_speed + length(unpack(agent.knock))) * dt
    return min(agent.max_speed * dt, own)
