# An agent, as it is kept between ticks. NumPy owns the memory; layout.py derives its dtype.

from libc.string cimport memcpy
from steering._math.scalar cimport ANY_FLOOR
from steering._math.turning cimport Turnf
from steering._math.vector cimport IN_AIR, Flat, Vec, Vecf, length, manhattan, unpack, z_of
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
    float bank[IN_AIR]  # radians by which it leans to the right
    double radius

    Vec goal
    double mass
    float remaining  # the distance to the goal, along the way
    int generation  # odd while the slot is in use
    int priority
    unsigned char progress
    unsigned char jam
    unsigned char standing
    unsigned char alarm  # how surely it sees someone in its way, in 255ths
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
    unsigned char avoids  # takes its share of avoiding others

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

    # For arrival.py:
    float rest  # how far from its goal it has come to rest; 0 if unknown
    float drift  # how far the goal has moved since then
    Vecf goal_step
    # For jams.py. They hold only while it is in one:
    float delay  # seconds that it has lost at one place
    float delay_from  # `remaining` at that place
    Vecf claim  # the velocity that those of lower precedence must leave room for
    float held  # seconds for which others have been in its way
    float cornered  # seconds for which it has been unable to give way
    float breaking_out  # seconds since it took the right of way because of that, or 0
    float breakout_left  # seconds for which it still does
    int origin  # the slot of the agent whose right of way it passes on
    unsigned char depth  # its place in that chain, or 0 if it gives way to nobody
    unsigned char opposed  # by someone just ahead who stands, or wants to go the other way

    unsigned char shuffle  # what is left of its pause before it walks; see shuffling.py
    Vecf knock  # the velocity that is left of impulses
    Detour detour[IN_AIR]  # in place of a route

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

cdef inline double elevation_of(TargetRef point) noexcept nogil:
    cdef float elevation
    memcpy(&elevation, &point.slot, sizeof(float))
    return elevation if point.slot else ANY_FLOOR

cdef inline bint notices(AgentRef agent, AgentRef other) noexcept nogil:
    cdef bint same_floor = IN_AIR or abs(agent.elevation - other.elevation) <= agent.height
    return agent.mask & other.layer != 0 and same_floor

cdef inline double pace(AgentRef agent) noexcept nogil:
    """The top speed, of which slow speeds are shares. As it may be set to "no limit", 50 radii a
    second is the most."""
    return min(agent.max_speed, 50 * agent.radius)

cdef inline double stride_of(AgentRef agent, double dt) noexcept nogil:
    """The farthest that the agent can move in this tick, pushed or not."""
    cdef double speed = manhattan(agent.velocity)
    if agent.control != STEERED:
        return speed * dt
    cdef double force = agent.max_force + abs(agent.push.x) + abs(agent.push.y)
    if IN_AIR:
        force += abs(z_of(unpack(agent.push)))
    cdef double own = (speed + force / agent.mass * dt) * dt + agent.radius
    if agent.knocked:
        return (agent.max_speed + length(unpack(agent.knock))) * dt
    return min(agent.max_speed * dt, own)

cdef inline bint has_no_speed(AgentRef agent) noexcept nogil:
    """Less than its radius in a minute is as good as none."""
    return 60 * agent.max_speed < agent.radius

cdef inline bint is_rooted(AgentRef agent) noexcept nogil:
    """Whether others can only go round it."""
    return agent.control == IMMOVABLE or (agent.control == STEERED and has_no_speed(agent))
