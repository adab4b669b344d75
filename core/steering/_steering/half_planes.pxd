from steering._math.scalar cimport TINY2, clamp
from steering._math.turning cimport size2
from steering._math.vector cimport AXES, ZERO, Vec, cross, dot, length2, to_doubles

cdef enum:
    PLANE_LANES = 40  # for MAX_CHOSEN neighbours and MAX_PLANES walls, padded to whole vectors

# One agent's problem of avoidance. Each array has a lane for each neighbour.
cdef struct HalfPlanes:
    int count
    # What the agent would like to do:
    Vec heading
    double speed
    double horizon
    # Each neighbour's offset and velocity, and the terms on which it is avoided:
    double offsets[AXES][PLANE_LANES]
    double velocities[AXES][PLANE_LANES]
    double radii[PLANE_LANES]
    double share[PLANE_LANES]
    double per_horizon[PLANE_LANES]
    double give[PLANE_LANES]  # 0 is a wall, and more is a softer spring
    # Its half-plane, which allows the velocities v with dot(v, normal) >= least:
    double normals[AXES][PLANE_LANES]
    double least[PLANE_LANES]
    double blocks[PLANE_LANES]  # its `obstruction`
    # Its spring, for the solver:
    double firmness[PLANE_LANES]  # the share of a shortfall that it makes up
    double pulls[PLANE_LANES]

cdef void draw_half_planes(HalfPlanes* planes, Vec own) noexcept nogil
cdef Vec nearest_allowed(HalfPlanes* planes, Vec velocity) noexcept nogil


cdef inline void set_neighbor(
    HalfPlanes* planes, Py_ssize_t lane, Vec offset, Vec velocity
) noexcept nogil:
    to_doubles(planes.offsets[0] + lane, PLANE_LANES, offset)
    to_doubles(planes.velocities[0] + lane, PLANE_LANES, velocity)

cdef inline void add_limit(HalfPlanes* planes, Vec normal, double least) noexcept nogil:
    """Add a half-plane that does not give, after those of the neighbours have been drawn."""
    cdef int lane = planes.count
    to_doubles(planes.normals[0] + lane, PLANE_LANES, normal)
    planes.least[lane], planes.firmness[lane], planes.pulls[lane] = least, 1, 0
    planes.count += 1
    for lane in range(planes.count, planes.count + 3):  # the solver reads whole vectors
        to_doubles(planes.normals[0] + lane, PLANE_LANES, ZERO)
        planes.least[lane] = 0

cdef inline double obstruction(
    Vec offset, Vec velocity, double radii, Vec heading, double speed, double horizon
) noexcept nogil:
    """How surely the desired velocity runs into an agent that is not going along: from 0 to 1."""
    cdef Vec relative = heading * speed - velocity
    cdef double closing = dot(relative, offset)
    cdef double width2 = length2(relative) * radii * radii
    cdef double late = max(0.0, closing - 1.5 * horizon * length2(relative))
    cdef double squarely = clamp(2 - size2(cross(relative, offset)) / (width2 + TINY2), 0, 1)
    cdef double opposed = clamp(1 - dot(velocity, heading) / (speed + TINY2), 0, 1)
    cdef double near = squarely * opposed if late * late < 1.2 * width2 else 0.0
    return near if min(closing, dot(offset, heading)) > 0 else 0.0
