from steering._math.vector cimport Vec
from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.danger cimport Danger
from steering._navigation.route cimport Trip
from steering._spatial.edges cimport Location
from steering._storage.agent cimport AgentRef

cdef enum:
    RUN_NODES = 200  # nearest to the one who escapes, that its search goes through

# A place on a safe way.
cdef struct Stop:
    Location at
    double lead  # the length of the threat's way to it
    double run  # and of the agent's
    int node  # that it is, or that it comes after; -1 for the start

# One agent's search.
cdef struct Run:
    AgentRef agent
    Danger* danger
    Stop start
    double share  # the threat's speed over the agent's
    double need  # the lead that a safe way keeps
    int base  # of the stages' `run_state`
    int count
    int closed[RUN_NODES]
    # For refuge.py:
    double room  # the lead that the agent would like to keep
    double reach  # of a probe
    double loop_worth
    Vec last  # the refuge of its last plan
    bint has_last
    double score
    Stop best
    Location bend  # between the last node and `best`
    bint has_bend

cdef Stop stop_at_node(CornerGraph graph, Run* run, int index) noexcept nogil
cdef double run_to(Run* run, Stop start, Vec point) noexcept nogil
cdef bint is_safe(CornerGraph graph, Run* run, Stop start, Stop end) noexcept nogil
cdef Stop cut_short(CornerGraph graph, Run* run, Stop end) noexcept nogil
cdef void spread_safely(CornerGraph graph, Run* run) noexcept nogil
cdef void write_way(CornerGraph graph, Trip trip, Run* run) noexcept nogil
