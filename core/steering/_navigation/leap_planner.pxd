from steering._math.vector cimport Vec, vec, x_of, y_of
from steering._navigation.ballistics cimport Ability
from steering._navigation.leap_graph cimport LeapGraph, Whereabouts
from steering._navigation.leap_search cimport LeapSearch
from steering._spatial.edges cimport Filter
from steering._storage.agent cimport AgentRef
from steering._storage.leapers cimport FROM_SIDE, Foothold, Leaper
from steering._storage.status cimport HAS_GOAL

cdef class LeapPlanner:
    cdef object terrain
    cdef object regions
    cdef tuple versions  # of the regions and their links
    cdef public dict graphs  # by the bytes of an Ability
    cdef dict earlier
    cdef LeapGraph last
    # The last target, which the next agent is likely to have too:
    cdef LeapGraph located_in
    cdef Foothold located
    cdef Whereabouts location

    cdef LeapGraph graph_for(self, AgentRef agent, Leaper* leaper, Filter walls)
    cdef LeapGraph new_graph(self, Ability* ability, Filter walls, earlier)
    cdef LeapSearch search_for(self, LeapGraph graph, Leaper* leaper, Whereabouts* goal)
    cdef Whereabouts start_of(self, LeapGraph graph, AgentRef agent, Leaper* leaper, Filter walls) noexcept
    cdef Whereabouts ground_of(self, LeapGraph graph, Filter walls, Foothold target)
    cdef bint serve(self, AgentRef agent, Leaper* leaper, Filter walls, budget) except -1
    cdef bint can_reach(self, AgentRef agent, Leaper* asking, Filter walls) except -1
    cdef list leaps_ahead(self, AgentRef agent, Leaper* leaper, Filter walls)


cdef inline double feet_of(AgentRef agent, Leaper* leaper) noexcept nogil:
    return leaper.physique.feet if leaper.physique.tall > 0 else agent.radius

cdef inline bint is_flat(Leaper* leaper) noexcept nogil:
    """Whether the plane's y is its way down."""
    return leaper.view == FROM_SIDE and not leaper.physique.upright

cdef inline Foothold foothold_of(AgentRef agent, Leaper* leaper) noexcept nogil:
    if leaper.view != FROM_SIDE:
        return Foothold(agent.position, agent.elevation)
    cdef double below = -y_of(agent.position) - feet_of(agent, leaper)
    return Foothold(vec(x_of(agent.position), 0), below if is_flat(leaper) else agent.elevation)

cdef bint may_be_jumping(Leaper* leaper) noexcept

cdef inline Foothold pose_at(AgentRef agent, Leaper* leaper, Foothold feet) noexcept nogil:
    """The agent's position and elevation, if its feet were there."""
    if is_flat(leaper):
        return Foothold(vec(x_of(feet.point), -feet.height - feet_of(agent, leaper)), agent.elevation)
    if leaper.view == FROM_SIDE:
        return Foothold(vec(x_of(feet.point), y_of(agent.position)), feet.height)
    return feet

cdef inline bint is_planned(AgentRef agent, Leaper* leaper) noexcept nogil:
    """Whether the agent's goal is the one for which it has a plan."""
    return agent.progress & HAS_GOAL and agent.goal == leaper.claimed

cdef inline Foothold spot_for(Leaper* leaper, Vec point, double elevation) noexcept nogil:
    """Where a target is, in the leaper's view."""
    if leaper.view != FROM_SIDE:
        return Foothold(point, elevation)
    return Foothold(vec(x_of(point), 0), -y_of(point) if is_flat(leaper) else elevation)
