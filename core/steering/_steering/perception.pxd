from libc.math cimport sqrt
from steering._math.checks cimport ensure
from steering._math.scalar cimport ANY_FLOOR
from steering._math.vector cimport (
    IN_AIR, ZERO, Vec, from_doubles, from_floats, raised, unit, unpack, vec,
)
from steering._navigation.footing cimport select_own
from steering._spatial.edges cimport Filter, is_on_mesh
from steering._spatial.walls cimport WallHit
from steering._steering.context cimport Context
from steering._steering.state cimport Peer, StateRef
from steering._storage.agent cimport (
    NO_TARGET, POINT_TARGET, AgentRef, Guest, TargetRef, elevation_of,
)
from steering._storage.leapers cimport leaper_at
from steering._storage.status cimport FIXED, HAS_GOAL, STOPPED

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
    double overhead  # how far a flyer is above the walker whose target it is

cdef void survey_walls(Context context) noexcept nogil
cdef void list_neighbors(Context context, double distance) noexcept nogil
cdef WallHit probe(Context context, Vec move, double radius) noexcept nogil


cdef inline TargetState fixed_point(Vec point) noexcept nogil:
    return TargetState(True, False, False, False, point, ZERO, ZERO, vec(1, 0), 0, 0, 0, ANY_FLOOR, 0)

cdef inline Vec point_of(AgentRef agent, TargetRef ref) noexcept nogil:
    """For a flyer, a point without an elevation is at the one that the flyer was given."""
    return raised(ref.point, elevation_of(ref) if ref.slot else agent.elevation)

cdef inline TargetState seen_from_below(AgentRef agent, Guest* flyer) noexcept nogil:
    cdef TargetState target = fixed_point(from_doubles(flyer.position, 1))
    target.velocity = target.carries = from_floats(flyer.velocity, 1)
    cdef Vec facing = unit(from_floats(flyer.facing, 1))
    target.facing = facing if facing != ZERO else target.facing
    target.radius, target.overhead = flyer.radius, flyer.position[2] - agent.elevation
    return target

cdef inline void select_walls(Filter filter, StateRef state, AgentRef agent) noexcept nogil:
    """Select the walls that stop an agent."""
    select_own(filter, state.tables, state.walls, agent)

cdef inline TargetState locate(Context context, TargetRef ref) noexcept nogil:
    """Find a behaviour's target, which is the agent's unless it has its own."""
    cdef AgentRef agent = context.agent
    cdef StateRef state = context.state
    if ref.generation == NO_TARGET:
        ref = agent.target
    cdef TargetState target = fixed_point(point_of(agent, ref))
    if ref.generation == POINT_TARGET:
        target.is_point, target.elevation = True, elevation_of(ref)
        return target
    ensure(ref.generation == NO_TARGET or 0 <= ref.slot < state.tables.slot_count)
    cdef AgentRef other = state.tables.agents + ref.slot
    target.found = ref.generation != NO_TARGET and other.generation == ref.generation
    if not target.found:
        return target
    if not IN_AIR and not state.tables.taken[ref.slot]:
        context.stays_awake = True
        return seen_from_below(agent, state.guests + ref.slot)
    # The other may have moved already in this tick, so what it published counts.
    cdef int rank = state.grid.ranks[ref.slot]
    target.position, target.velocity = state.grid.positions[rank], unpack(state.velocities[rank])
    target.facing = unit(unpack(state.bodies[rank].facing))
    target.radius = other.radius
    if is_on_mesh(context.filter) or leaper_at(state.tables, context.slot):
        target.elevation = other.elevation
    # Two who have arrived at each other would otherwise carry each other off.
    cdef Peer* peer = state.peers + rank
    cdef bint at_rest = peer.speed == 0 or peer.status & (STOPPED | HAS_GOAL) == STOPPED | HAS_GOAL
    target.carries = target.velocity if peer.status & FIXED or not at_rest else ZERO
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
    ensure(0 <= other < context.state.grid.count)
    return context.state.grid.positions[other] - context.agent.position

cdef inline double gap_at(Context context, int index) noexcept nogil:
    """The distance between the skins of the agent and of one in `context.near`."""
    ensure(0 <= index < context.near.count)
    cdef double radius = context.state.peers[context.near.ranks[index]].radius
    return sqrt(context.near.distances2[index]) - context.agent.radius - radius
