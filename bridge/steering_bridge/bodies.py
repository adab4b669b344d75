"""What body_sync.gd shares with native/body_sync.c. The generator writes it for both."""

from enum import IntEnum
from typing import NamedTuple

SEVERAL = -2  # as `chased`
# A chaser counts once it is within this many times the distance at which it could touch.
NEAR_TARGET = 1.5


class BodyKind(IntEnum):
    """How a physics body is moved. One whose agent is not steered is only followed."""

    STILL = 0
    CHARACTER = 1
    RIGID = 2


class BodyRow(NamedTuple):
    """The numbers that are kept for each physics body. A marker has its position as the offset."""

    # GDScript writes these:
    kind: float
    held: float
    radius: float
    max_speed: float
    max_acceleration: float
    moves_body: float
    turns: float
    side_view: float
    flies: float
    climbs: float
    has_own_velocity: float  # which game code has just set
    offset_x: float  # of the agent in its body
    offset_y: float
    offset_z: float
    feet: float  # how far the agent is above the body's lowest point
    chased: float  # the handle of a marker
    extent: float  # how far the shapes reach from the agent
    barred_x: float  # a direction in which the next move may only go as far as `room`
    barred_y: float
    room: float
    # The loops keep these:
    elevation: float  # as last sent
    reach: float  # how far from the core's position the body can be without a teleport
    crossing: float  # a link moved it on the last tick
    driven: float  # it has moved since the core was told of its collisions
    on_edge: float  # of a step
    start_x: float  # the agent's global position before the move
    start_y: float
    start_z: float
    wanted_x: float  # the velocity of that move
    wanted_y: float
    wanted_up: float  # every upward part is 0 unless it flies
    # And these for a rigid body:
    push_x: float  # the part of the velocity that only parted agents, and must not become momentum
    push_y: float
    push_up: float
    last_push_x: float
    last_push_y: float
    last_push_up: float
    told_x: float  # the velocity that the core began this tick with
    told_y: float
    told_up: float
    expects: float
    expected_x: float  # the velocity that the last force should have given
    expected_y: float
    expected_up: float


class Observed(NamedTuple):
    """What a look at all bodies has found: lists of handles, some followed by their values."""

    strayed: list[int]  # game code has set the agent's position, or it may be out of bounds
    jumped: list[int]
    chasing: list[int]  # near their marker
    placed: list[int]
    places: list[float]
    slowed: list[int]
    motions: list[float]
    lifted: list[int]
    elevations: list[float]
