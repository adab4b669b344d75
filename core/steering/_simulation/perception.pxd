from libc.math cimport sqrt
from steering._math.vector cimport Vec, unit, unpack, vec
from steering._simulation.context cimport Context
from steering._simulation.state cimport FIXED, Peer, StateRef
from steering._spatial.edges cimport OFF_MESH, Location
from steering._spatial.surface cimport ANY_FLOOR
from steering._spatial.walls cimport WallHit
from steering._storage.agent cimport (
    HAS_GOAL, NO_TARGET, POINT_TARGET, STOPPED, AgentRef, TargetRef, elevation_of
)

# A behaviour's target as it is now.
cdef struct TargetState:
    bint found
    bint is_point  # given by game code
    bint stands_in  # for a target that cannot be reached
    bint hidden  # by a wall, from an agent that must see it
    Vec position
    Vec velocity
    Vec carries  # the velocity to keep up with: that of one who is only being pushed is 0
    Vec facing
    double radius
    double touch  # the distance at which the two bodies meet, if they can; or `range`, in sight
    double range  # the distance at which the agent stops if it sees the target, or 0
    double elevation  # or ANY_FLOOR

cdef void survey_walls(Context context) noexcept nogil
cdef Location floor_of(Context context, TargetState target) noexcept nogil
cdef bint is_on_other_floor(Context context, TargetState target) noexcept nogil
cdef void list_neighbors(Context context, double distance) noexcept nogil
cdef WallHit probe(Context context, Vec move, double radius) noexcept nogil


cdef inline TargetState fixed_point(Vec point) noexcept nogil:
    return TargetState(True, False, False, False, point, 0, 0, vec(1, 0), 0, 0, 0, ANY_FLOOR)

cdef inline TargetState locate(Context context, TargetRef ref) noexcept nogil:
    """Find a behaviour's target, which is the agent's unless it has its own."""
    cdef AgentRef agent = context.agent
    cdef StateRef state = context.state
    if ref.generation == NO_TARGET:
        ref = agent.target
    cdef TargetState target = fixed_point(ref.point)
    if ref.generation == POINT_TARGET:
        target.is_point, target.elevation = True, elevation_of(ref)
        return target
    cdef AgentRef other = state.tables.agents + ref.slot
    target.found = ref.generation != NO_TARGET and other.generation == ref.generation
    if not target.found:
        return target
    # The other may have moved already in this tick, so what it published counts.
    cdef int rank = state.grid.ranks[ref.slot]
    target.position, target.velocity = state.grid.positions[rank], unpack(state.velocities[rank])
    target.facing = unit(unpack(state.bodies[rank].facing))
    target.radius = other.radius
    if context.filter.here.polygon != OFF_MESH:
        target.elevation = other.elevation
    # Two who have arrived at each other would otherwise carry each other off.
    cdef Peer* peer = state.peers + rank
    cdef bint at_rest = peer.speed == 0 or peer.status & (STOPPED | HAS_GOAL) == STOPPED | HAS_GOAL
    target.carries = target.velocity if peer.status & FIXED or not at_rest else vec(0, 0)
    # One with neither layer nor mask is in nobody's way, but those who are after it stop beside it.
    if agent.solid and other.solid and (agent.mask & other.layer or not other.layer | other.mask):
        target.touch = agent.radius + other.radius
    context.stays_awake = True
    return target

cdef inline double look(Context context, double distance) noexcept nogil:
    """Make `context.near` hold the agents within `distance`. It may hold farther ones too.

    Returns the squared distance beyond which a caller that allows for `Grid.reach` may skip them.
    """
    context.sight = max(context.sight, distance)
    if distance > context.listed_range:
        list_neighbors(context, distance)
    return distance * distance if context.state.grid.giant_count == 0 else 1e300

cdef inline double look_past(Context context, double reach) noexcept nogil:
    """Like `look`, for all whose bodies can come within `reach` of the agent's centre."""
    return look(context, reach + context.state.grid.reach)

cdef inline Vec offset_to(Context context, int other) noexcept nogil:
    return context.state.grid.positions[other] - context.agent.position

cdef inline double gap_at(Context context, int index) noexcept nogil:
    """The distance between the skins of the agent and of one in `context.near`."""
    cdef double radius = context.state.peers[context.near.ranks[index]].radius
    return sqrt(context.near.distances2[index]) - context.agent.radius - radius
