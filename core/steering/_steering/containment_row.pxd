# What the parts of containment share: its row, its probes and its rules.

from steering._math.scalar cimport clamp
from steering._math.turning cimport Turnf
from steering._math.vector cimport Vec, Vecf
from steering._storage.rows cimport Asset, RowHeader

# How a fleeing agent means to get past its threat; see getaway.py.
cdef struct Getaway:
    Vecf way  # the straight stretch that it runs first, or zero
    int side  # to which it means to follow the walls from there
    float wait  # seconds to the next plan
    float threat_speed  # the highest of late

cdef struct ContainmentRow:
    RowHeader head
    double front_distance
    float side_x
    float side_y
    int controller
    Turnf side  # to which it is turning, or 0 before the first wall
    float memory  # seconds for which it keeps that side
    int obstacle  # the one for which it chose the side
    Vecf leaving  # the normal of the wall that a roaming agent is turning from, or zero
    Getaway getaway

# The settings, with their automatic values worked out.
cdef struct Probes:
    double front
    Vec side  # where the right probe ends, in the agent's frame
    double feel  # the gap within which a wall turns an agent that has somewhere to go
    Asset* rules  # the baked surface; null for plain containment


cdef inline double look_up(Asset* surface, double distance, double degrees) noexcept nogil:
    """The rules' turn in degrees, for a share of the probe's length and an angle to the wall."""
    cdef double y = clamp(distance, 0, 1) * (surface.rows - 1)
    cdef double x = clamp(0.5 + degrees / 180, 0, 1) * (surface.columns - 1)
    cdef long long top = min(<long long>y, surface.rows - 2)
    cdef long long left = min(<long long>x, surface.columns - 2)
    cdef double* upper = surface.data + top * surface.columns + left
    cdef double* lower = upper + surface.columns
    x, y = x - left, y - top
    return (upper[0] * (1 - x) + upper[1] * x) * (1 - y) + (lower[0] * (1 - x) + lower[1] * x) * y
