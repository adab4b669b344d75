from steering._spatial.edges cimport Location

cdef enum:  # GateCall.news: what the agent has done in this tick
    COMES = 1  # is near the place to wait
    WAITS = 2
    ASKS = 4
    GIVES_UP = 8
    IS_NEXT = 16  # could get on a platform from here
    RIDES = 32

cdef enum:  # GateCall.stage, while the agent is on a link with a platform
    NO_RIDE, ENTERING, BOARDING, SEATED, ALIGHTING

# An agent's dealings with the gate on its route.
cdef struct GateCall:
    long long tick  # in which that was last on its route
    int gate
    int openings  # of the gate, when `time` began
    int entrance  # of the gate's link
    float time  # seconds of its patience that are used up
    float left  # the way to the place to wait
    # What others may read of its last tick:
    int waited_for  # the gate, or 0
    float waited_at  # `left`
    unsigned char news
    unsigned char has_asked
    unsigned char stage
    int place  # the number of its seat
    Location seat
    Location platform  # where that was then

# Where an agent is on the mesh. It has the agent's slot, in a table that only worlds with a mesh
# or a gate have. All zeros is an agent that has yet to look.
#
# An entrance is twice the id of a link, plus 1 for the end from which it is crossed backward.
cdef struct Footing:
    Location at  # the agent's position, or the nearest point to it
    int version  # of the ground, or 0 to start anew
    int region  # or 0 off the mesh
    int navigation_map
    int layers  # of navigation, with the first bit flipped: the first layer is the default
    float to_exit  # how far it is from `at`, if that is its way out of a hole in the mesh; or 0
    # For links.py:
    int awaited  # the entrance that it has asked for in this tick
    int entered  # the entrance of the link that it is on, or 0
    int bound_for  # the entrance that its route leads to, however far that is
    int next_in_line  # 1 + the slot of another who is bound for it, or 0
    float turn_time  # seconds for which it will keep the next one waiting
    float others_time  # the same of all the others together
    float waited  # seconds
    unsigned char ready  # it is near enough to be let in
    unsigned char queued  # it was, and it is not yet its turn
    unsigned char started  # it has been at `start`
    Location start
    Location end
    GateCall call[1]
