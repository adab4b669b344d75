# An agent's body in the physics of a game engine, the *host*. Both sides share a row for each.
#
# All fields are doubles, so that a script can index a row. Vectors are in the host's axes, where Y
# is up in 3D and down in side view.

from steering._math.vector cimport IN_AIR, Vec, length, vec, vec3, x_of, y_of, z_of

cdef enum:  # HostBody.kind
    NO_BODY
    FOLLOWED  # its agent is not steered
    KINEMATIC
    DYNAMIC

cdef enum:  # HostBody.order
    NO_ORDER
    SET_VELOCITY  # the game moves the body
    SLIDE
    APPLY_FORCE
    CARRY  # to the agent's position, through anything

cdef enum:
    MAX_HITS = 6  # as many as a character makes in one move, unless the game allows more
    SEVERAL_CHASED = -2

cdef struct HostBody:
    # The host's settings:
    double kind
    double held
    double radius
    double max_speed
    double max_acceleration
    double moves_body
    double turns
    double side_view
    double flies
    double climbs
    double fits  # the agent is solid, and the shapes lie within its radius
    double name  # by which collisions know it
    double has_own_velocity  # which game code has just set
    double offset[3]  # of the agent in its body
    double feet  # how far the agent is above the body's lowest point
    double chased  # the row of a target that is no agent
    double extent  # how far the shapes reach from the agent
    double spot[2]  # of such a target, in the plane
    double barred[2]  # a direction in the plane in which the next move may only go as far as `room`
    double room
    double halted  # in side view, by a ledge or a wall
    double on_edge  # of a step

    # What the host reads off the body:
    double own_position[3]  # of the agent in its body
    double position[3]  # of the agent, before the move
    double velocity[3]
    double carried[3]  # the velocity of the platform under it
    double gravity[3]
    double mass
    double disabled
    double grounded
    double on_floor
    double listens  # the game hears at once of each move
    double floor_angle
    double hit_count
    double normals[3 * MAX_HITS]
    double colliders[MAX_HITS]  # their names; only if the game moves the body

    # The core's orders:
    double order
    double drive[3]  # a velocity or a force
    double wanted[3]  # the velocity of the move, without a fall
    double may_step
    double probe[3]  # the velocity that takes it into an agent that it touches

    # The core's memory:
    double elevation  # as last reported
    double reach  # how far from the core's position the body can be without a teleport
    double crossing  # it was carried on the last tick
    # And for a dynamic body:
    double push[3]  # the part of the velocity that only parted agents, and must not become momentum
    double last_push[3]
    double told[3]  # the velocity that the core began this tick with
    double expects
    double expected[3]  # the velocity that the last force should have given

ctypedef HostBody* HostRef

# What the host must do for a body that slides or is carried.
cdef struct Errand:
    int hidden_on  # the layers on which others must not see it
    int blind_to  # the layers on which it must not see those
    unsigned char slides
    unsigned char on_edge
    unsigned char barred
    unsigned char probes
    unsigned char carried
    unsigned char listens

# What poses.py writes for an agent.
cdef struct HostPose:
    float position[2]
    float velocity[2]
    float facing[2]
    float elevation
    float on_link
    float climb
    float pitch
    float lean[2]

# A body with its pose. If `spatial`, the plane is the host's XZ.
cdef struct Rider:
    HostRef body
    HostPose* pose
    bint spatial

cdef inline bint rides_here(HostRef body) noexcept nogil:
    return body.kind != NO_BODY and (body.flies != 0) == IN_AIR

cdef inline bint can_fall(Rider rider) noexcept nogil:
    return not IN_AIR and (rider.spatial or rider.body.side_view != 0)

cdef inline Vec from_host(Rider rider, double* v) noexcept nogil:
    """The part of one of the host's vectors that the core steers."""
    return vec3(v[0], v[2 if rider.spatial else 1], v[1])

cdef inline void to_host(Rider rider, double* out, Vec v) noexcept nogil:
    out[0] = x_of(v)
    out[1] = z_of(v) if rider.spatial else y_of(v)
    out[2] = y_of(v) if rider.spatial else 0

cdef inline Vec posed_position(Rider rider) noexcept nogil:
    return vec3(rider.pose.position[0], rider.pose.position[1], rider.pose.elevation)

cdef inline Vec posed_velocity(Rider rider) noexcept nogil:
    return vec3(rider.pose.velocity[0], rider.pose.velocity[1], rider.pose.climb)

cdef inline double fastest(Rider rider) noexcept nogil:
    """The agent's top speed, or more while it has an impulse."""
    return max(rider.body.max_speed, length(posed_velocity(rider)))

cdef inline Vec without_fall(Rider rider, Vec v) noexcept nogil:
    if rider.body.side_view != 0 and not rider.spatial:
        return vec(x_of(v), 0)
    return v
