# What an agent has that may jump and drop. It has the agent's slot, in a table that exists only in
# worlds with such agents. _simulation/leaping.py keeps it.

from steering._math.vector cimport Flat
from steering._storage.rows cimport RowHeader, Tables

cdef enum:  # Leaper.view
    NO_VIEW  # it does not leap
    FROM_ABOVE  # its ground is a mesh
    FROM_SIDE  # its ground is the top of the walls

cdef enum:  # Leap.kind
    JUMP
    DROP  # it runs off a ledge
    OVER_LINK  # in side view. On a mesh, a link is part of a walk
    FALL  # that it did not choose

cdef enum:  # Leaper.phase
    GROUNDED
    RUNNING_UP  # to the brink
    IN_FLIGHT
    MISSED  # it has left its arc, and has yet to land

cdef enum:  # Leaper.plan
    NO_PLAN
    WALKS  # no leap is left on its way
    LEAPS

cdef enum:  # Physique.mover
    MOVED_BY_CORE, MOVED_AS_CHARACTER, MOVED_BY_FORCES

cdef enum:
    SHUNNED = 4  # take-offs that an agent remembers as bad; the oldest is forgotten

# Where feet are. In side view the point's y is 0, and the height counts upward.
cdef struct Foothold:
    Flat point
    double height

# A run from `start` to the `brink`, and a parabola from there. The body goes sideways at a steady
# speed between two times, so it can rise beside a wall or fall down a shaft.
cdef struct Leap:
    Foothold start
    Flat brink
    Foothold end
    double climb  # the upward speed at the brink
    double gravity
    double duration
    double sets_off
    double arrives
    double above  # how far the mesh is above the true floor at the end
    int kind
    int link  # its id

# What a game engine knows of the body. Zero stands for what follows from the agent's own size.
cdef struct Physique:
    double width  # half of it
    double tall
    double feet  # how far they are below the agent's position, in a 2D side view
    double slope  # radians; the steepest floor
    double gravity
    int platforms  # the layers of the obstacles that only leapers meet
    int navigation_layers
    int mover
    int upright  # its side view is that of a 3D level
    int meets_target  # its body collides with the target's

# The row of the behaviour that lets an agent leap.
cdef struct LeapingRow:
    RowHeader head
    double jump_height
    double max_drop
    double gravity
    int can_be_knocked_off

cdef struct Leaper:
    Physique physique
    # From its behaviours, on each tick:
    double jump_height
    double max_drop
    double gravity
    double reach  # how far a target may be above its floor, in side view
    unsigned char view
    unsigned char last_view
    bint is_passive  # it has no behaviour for leaps, and takes only links and drops
    bint shuns_ledges
    bint can_be_knocked_off
    # What it asks of the planner:
    Foothold wanted  # the target
    double range  # from the target, that is near enough
    Flat claimed  # the goal for which it last followed the plan
    float still  # seconds for which the target has not moved
    bint pending
    bint asks_again  # for the way to `asked`, whose search is under way or done
    # The answer:
    unsigned char plan
    bint blocked  # `end` only stands in for the target
    bint aloft  # the target has no ground under its feet, but may yet land
    bint is_news  # for steering
    Foothold asked  # `wanted`, as it was
    Foothold goal  # the ground that the target stands for
    Foothold end
    double low  # in side view: the ends of the floor at `end`
    double high
    float beyond  # the length of the way after the next take-off
    float age  # seconds
    float goal_age
    int version  # of the level
    Leap leap  # the next, or the one that it is in
    # For locomotion:
    Foothold last  # where the tick began
    double clock  # seconds since the brink
    double lift  # how far it was above the arc there
    float waited  # seconds at the take-off
    float backs_off  # seconds for which it still leaves room for one who wants to land here
    float to_end[2]  # in side view, the distances to the left and right ends of its floor
    int misses  # since its target was new
    int shun_count
    Foothold shunned[SHUNNED]
    unsigned char phase
    unsigned char moved_in  # the phase of this tick's move
    unsigned char on_floor  # as a host has last reported
    bint is_carried  # by a platform, as a host has last reported
    bint rides  # a platform that has moved, with no floor below it
    int waits_for  # the slot of who is in its way, while it waits
    bint crowded_out  # those who have arrived leave it no room to land
    bint stands  # on a floor that the planner knows
    int side  # that it faced when the tick began


cdef inline Leaper* leaper_at(Tables* tables, Py_ssize_t slot) noexcept nogil:
    """Null if the agent does not leap."""
    cdef Leaper* leaper = <Leaper*>tables.leapers
    return leaper + slot if leaper and leaper[slot].view else NULL

cdef inline bint is_in_leap(Tables* tables, Py_ssize_t slot) noexcept nogil:
    cdef Leaper* leaper = leaper_at(tables, slot)
    return leaper and (leaper.phase == RUNNING_UP or leaper.phase == IN_FLIGHT)

cdef inline bint walks_on_walls(Leaper* leaper) noexcept nogil:
    """Whether the walls are its floors, so that they do not stop it as they stop others."""
    return leaper and leaper.view == FROM_SIDE and not leaper.is_passive
