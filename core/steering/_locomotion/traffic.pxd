from steering._math.vector cimport Vec, Vecf
from steering._spatial.neighbors cimport MAX_CHOSEN
from steering._steering.context cimport Context

cdef enum:
    TRACK_POINTS = 14  # the track ends where they run out

# The way that a car is about to drive, and its place in the order of who goes first.
cdef struct Track:
    Vec start
    Vecf points[TRACK_POINTS]  # offsets from there
    long long tick  # in which others read it
    int standing  # as in the agent, but by the car's own account
    float turn  # among equals in that, the lower goes first
    float lag  # how far down a chain of those who make way it is; 0 if it goes its own way
    int origin  # the slot of the car at the head of that chain
    int count

# A car's place in that order, with any right of way that was passed on to it.
cdef struct Precedence:
    int priority
    int standing
    float turn
    int origin
    float lag
    int slot

# A solid neighbour, as a car sees it.
cdef struct RoadUser:
    Vec offset
    Vec velocity
    Vec heading  # that it prefers, or zero
    double radii  # summed
    Track* track  # null if it has none
    Precedence place
    bint goes_first
    bint is_firm  # it will not make way
    bint is_rival
    bint covers  # the car stands on its track

cdef struct Traffic:
    int count
    bint is_mixed  # someone who is no car moves nearby
    int pusher  # the first of those whose track the car must leave, or -1
    Precedence place
    RoadUser users[MAX_CHOSEN]

# How a point lies to a track.
cdef struct Overlap:
    double depth  # by which a car there would be in the way; negative if it is not
    double along  # the track
    double rest  # of the track
    double agreement  # the cosine between the track and the car's way

cdef double track_length(Context context) noexcept nogil
cdef Overlap overlap_with(Context context, RoadUser* user, Vec point, Vec way, bint whole) noexcept nogil
cdef void survey_traffic(Context context, Track* own, Vec way, bint is_held, Traffic* traffic) noexcept nogil
