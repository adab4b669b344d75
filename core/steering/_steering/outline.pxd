from steering._math.vector cimport IN_AIR, Turn, Vec, dot, length, z_of
from steering._spatial.walls cimport WallHit
from steering._steering.context cimport Context

cdef extern from *:
    const double WIDE "1.06"  # radii from a wall that a free way keeps; nearer looks like touching
    const double PASSING "1.1"  # radii from a corner; more than WIDE, so that the way past is free
    # Radians from the wanted direction. An outline that goes on past this encloses the agent.
    const double ENCLOSED "4.0"
    const double NO_WAY "1e300"  # as a length
    # Seconds of travel that turning round is taken to cost, so that an agent in motion carries on.
    const double TURNING_COST "0.5"

# Where an agent wants to go.
cdef struct Course:
    Vec direction
    double distance  # to the aim; the probe's length if there is none
    bint has_aim
    bint blocked  # a wall is in the way
    double detour  # 1 while blocked; falls to 0 as the agent forgets the wall
    Vec heading  # the direction, or the nearest one that leads round that wall

cdef struct Way:
    Vec heading
    double cost
    double distance  # to just past the outline, for a flyer

cdef Way trace(Context context, Course* course, WallHit hit, Turn side) noexcept nogil


cdef inline double way_length(Context context, Vec move) noexcept nogil:
    """A flyer takes a longer way where the straight one is too steep."""
    if IN_AIR and context.handling and context.handling.max_climb > 0:
        return max(
            length(move),
            z_of(move) / context.handling.max_climb,
            -z_of(move) / context.handling.max_dive,
        )
    return length(move)

cdef inline double cost_of(
    Context context, Course* course, Vec heading, Vec corner, double turned
) noexcept nogil:
    """The length of the way by a corner. With no aim, only the turn counts."""
    cdef Vec velocity = context.agent.velocity
    cdef double cost = 0.5 * TURNING_COST * (length(velocity) - dot(velocity, heading))
    if not course.has_aim:
        return cost + turned * course.distance * (way_length(context, heading) if IN_AIR else 1.0)
    cdef Vec onward = course.direction * course.distance - corner
    return cost + way_length(context, corner) + way_length(context, onward)
