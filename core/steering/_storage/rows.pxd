# Where kernels find a world's tables. NumPy owns the memory.

from steering._math.checks cimport ensure
from steering._math.vector cimport Vec, vec
from steering._storage.agent cimport Agent, AgentRef

cdef enum:
    MAX_KINDS = 256  # the store refuses more
    ROW_BITS = 24  # a reference to a row is its kind above its index

# Every behaviour's row starts with this.
cdef struct RowHeader:
    Vec force
    double weight
    int enabled
    int slot

# A table of numbers that rows share, such as a path.
cdef struct Asset:
    double* data
    long long rows
    long long columns

# One class of behaviour: its kernel, when that runs, and its tables.
cdef struct BehaviorKind:
    void* steer
    char* rows
    void* side_rows  # one beside each row, if the kind has a side table
    void* mesh_rows  # the same, in a world with a mesh
    int size  # of a row, in bytes
    unsigned char phase
    unsigned char order
    unsigned char only_turns  # so it also runs for an immovable agent
    unsigned char walks_sideways

cdef struct Tables:
    Agent* agents
    void* footings  # by slot, in a world with a mesh; see footings.pxd
    void* orders  # by slot, while there are any; see orders.pxd
    void* leapers  # by slot, in a world with any; see leapers.pxd
    unsigned char* taken  # by slot: whether an agent lives there, and is in this space's grid
    Asset* assets
    int slot_count
    int count
    BehaviorKind kinds[MAX_KINDS]


cdef inline BehaviorKind* kind_at(Tables* tables, AgentRef agent, int place) noexcept nogil:
    ensure(0 <= place < agent.behavior_count)
    return &tables.kinds[agent.behaviors[place] >> ROW_BITS]

cdef inline size_t row_index(AgentRef agent, int place) noexcept nogil:
    return agent.behaviors[place] & ((1 << ROW_BITS) - 1)

cdef inline RowHeader* row_at(Tables* tables, AgentRef agent, int place) noexcept nogil:
    cdef BehaviorKind* kind = kind_at(tables, agent, place)
    return <RowHeader*>(kind.rows + row_index(agent, place) * kind.size)

cdef inline Vec pair(Asset* table, long long row) noexcept nogil:
    """The first two numbers of a table's row."""
    ensure(0 <= row < table.rows and table.columns >= 2)
    cdef double* numbers = table.data + row * table.columns
    return vec(numbers[0], numbers[1])
