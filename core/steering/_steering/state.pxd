# What all agents share during one tick. Nothing here outlives it, so none of it is in snapshots.
#
# A struct inside another is declared as an array of one. It is then passed on as a pointer.

from steering._math.checks cimport ensure
from steering._math.turning cimport Turnf
from steering._math.vector cimport Vecf
from steering._spatial.edges cimport Walls
from steering._spatial.grid cimport Grid
from steering._storage.agent cimport Agent, AgentRef, Guest
from steering._storage.rows cimport ROW_BITS, Tables

cdef enum:
    # Six equal discs fit round one, and twelve spheres. Of more, the most pressing are kept.
    MAX_CONTACTS = 10
    MAX_PLANES = 2  # the nearest walls; on the ground, a corridor or a corner has two
    HEMMED_IN = MAX_PLANES + 1  # as `Body.wall_count`: contacts must test the walls themselves

cdef enum:  # State.events
    ARRIVED = 1
    WAYPOINT_REACHED = 2
    PATH_FINISHED = 4
    STUCK = 8
    UNREACHABLE = 16
    LINK_REACHED = 32
    TOOK_OFF = 64
    LANDED = 128

# What others may know of an agent while it thinks. Its index is its rank.
cdef struct Peer:
    Vecf heading  # the direction of its preferred velocity, or zero
    Vecf to_goal
    float speed  # that it prefers
    float remaining
    float radius
    float mass
    float yielding
    int priority
    int status
    unsigned char standing
    unsigned char alarm

# What an agent that INSISTS or GIVES_WAY asks of those after it, by rank.
cdef struct Claim:
    Vecf velocity
    int origin  # the rank of the agent whose right of way this is
    int depth
    float breaking_out

# A wall near an agent.
cdef struct Plane:
    Vecf normal  # away from the wall
    float gap  # to the agent's skin

cdef enum:  # The directions in which a body can move. Right of way and contacts keep to them.
    ANY_WAY
    ALONG_FACING
    ALONG_X

# What locomotion hands to the contact solver, by rank. Passes read one move and write the other.
cdef struct Body:
    Vecf move[2]
    float stride  # the longest move allowed; until the agent thinks, how far it looks
    unsigned char contact_count
    unsigned char wall_count
    unsigned char sticks  # has static friction
    unsigned char freedom  # in this tick, in which a blow may make it skid
    Vecf facing  # as it was when the tick began
    Turnf turn  # as in the intent
    float turn_rate
    unsigned char turns
    unsigned char crowded  # is a walker that touches others, or is held up by them
    unsigned char wheeled
    unsigned char trapped  # as in the context

# The agents and walls that a body touches. It is apart from the body, since most touch nothing.
cdef struct ContactSet:
    unsigned int contacts[MAX_CONTACTS]  # the share of giving way, in 128ths, above the rank
    Plane walls[MAX_PLANES]

# Sums over threads. They are integers, so their order does not matter.
cdef struct Totals:
    long long touching
    long long events
    long long requests
    long long busy
    long long unresolved
    long long at_links

cdef struct State:
    Tables tables[1]
    Grid grid[1]
    Walls walls[1]
    # By slot:
    unsigned char* events
    int* waypoints  # beside the event
    unsigned char* requests  # 1 + the place of the behaviour that wants a route, or 0
    # 1 + the place of the only row that the agent is likely to read in the next tick, or 0. This
    # does outlive the tick, but decides only what is fetched ahead.
    unsigned char* lone_rows
    Guest* guests  # null until somebody flies, as is the next
    unsigned char* at_home  # whether the agent is no guest in this space
    # By rank:
    Vecf* velocities  # can be read a block beyond its end
    Peer* peers
    Claim* claims
    Body* bodies
    ContactSet* contact_sets
    unsigned char* has_contacts
    int* awake_before  # how many of the lower ranks are awake

    int* touching  # the ranks that have contacts
    Agent* first_agent
    double dt
    unsigned long long seed
    long long ticks  # that have passed
    bint walls_changed
    int solver_step
    int source  # which of a body's moves is current
    long long mixed  # whether layers or floors keep any agents from noticing each other
    int own_count  # of those in the grid that are no guests
    long long sight_sum
    long long awake_count
    long long claim_count
    Totals totals

ctypedef State* StateRef


cdef inline AgentRef agent_at(StateRef state, int rank) noexcept nogil:
    ensure(0 <= rank < state.grid.count)
    return state.tables.agents + state.grid.slots[rank]

cdef inline int other_of(unsigned int contact) noexcept nogil:
    """The rank of the agent that a contact is with."""
    return contact & ((1 << ROW_BITS) - 1)
