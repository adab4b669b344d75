"""Circling a target at a distance."""

from typing import Final

import cython
import numpy as np
from cython import bint, pointer
from cython.cimports.libc.math import atan2, copysign, sin, sqrt
from cython.cimports.steering._math.scalar import HALF_TURN, TINY, clamp
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    Vec,
    capped,
    dot,
    length,
    level,
    perp,
    rotated,
    rotation,
    unit,
    unpack,
    upward,
    z_of,
)
from cython.cimports.steering._spatial.walls import SNUG
from cython.cimports.steering._steering.approach import FAST, arrival_speed, stopping_distance
from cython.cimports.steering._steering.attack_range import with_range
from cython.cimports.steering._steering.context import Context, random
from cython.cimports.steering._steering.forces import unless_set, want
from cython.cimports.steering._steering.perception import (
    TargetState,
    locate,
    look,
    offset_to,
    probe,
)
from cython.cimports.steering._steering.travel import end_travel, never_went_round, travel
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering._storage.status import FIXED, STOPPED

from steering._kernel import kernel, steers
from steering._navigation.route import ROUTES
from steering._simulation.simulation import Simulation
from steering._steering import seating
from steering._storage.tables import Rows
from steering.behaviors._base import Behavior, own_target
from steering.limits import MAX_COORDINATE
from steering.settings import Choice, Number

USUAL_DISTANCE: Final[float] = 4.0  # times the two radii together
USUAL_SPEED: Final[float] = 0.7  # share of top speed; the rest keeps up with the target
GRIP: Final[float] = 0.6  # share of max_force that the bend may take
SPIRAL: Final[float] = 0.5  # share of the distance by which it may be off, and already circle
# Radii. It turns back this far from a wall, and only if the other way has this much more room.
WALL_GAP: Final[float] = 0.5
WORTH_TURNING: Final[float] = 1.0
OUT_OF_SIGHT: Final[float] = 1.5  # seconds; passing behind a pillar takes less
HEEDED: Final[float] = 1.5  # even gaps within which it keeps apart from the others on its circle
# Shares of its speed: what a difference of one even gap changes, and the least and the most.
EVENING: Final[float] = 1.0
CRAWL: Final[float] = 0.15
HURRY: Final[float] = 1.25
NEW_VOTE = 2**-24  # a newcomer's way counts only where all are new


class Orbit(Behavior):
    """Keeps a distance from the target and circles it, as an enemy that shoots does.

    It turns back at walls. If it is far away, or a wall hides the target, it finds its own way
    there. It never arrives. Those who circle one target at one distance spread out evenly.
    """

    needs_target = True
    _yields_name = True
    _side_table = ROUTES
    _restarts = ("direction",)

    target = own_target("What to circle.")
    distance = Number(
        0,
        unit="length",
        _auto=f"{USUAL_DISTANCE} * (agent.radius + agent.target_radius)",
        help="The radius of the circle. 0 means four times the two radii together.",
    )
    speed = Number(
        0,
        unit="speed",
        _auto=f"{USUAL_SPEED} * agent.max_speed",
        help="The speed along the circle. It is lower if `max_force` cannot hold the bend. "
        "0 means 70% of the top speed.",
    )
    direction = Choice(
        ("either", "clockwise", "counterclockwise"),
        help="The way in which it starts to circle, as seen on the screen or from above. "
        "With either, it goes the same way as the others on its circle.",
    )
    height = Number(
        0,
        low=-MAX_COORDINATE,
        unit="length",
        help="For a flyer, how far above the target the circle is.",
    )

    @classmethod
    def _before_tick(cls, store: Simulation, rows: Rows, dt: float) -> None:
        """Tell each how many share its circle, and which way they go."""
        tables = [each for each in store.kinds if issubclass(each.kind, Orbit) and each.count]
        if not store.edited or rows is not tables[0]:
            return
        circlers = np.concatenate([_circlers_of(store, table) for table in tables])
        if circlers.tobytes() in rows.settled:
            return
        _share_circles(circlers, store.seed)
        ends = np.cumsum([table.count for table in tables])
        for table, own in zip(tables, np.split(circlers, ends), strict=False):
            for name in ("hand", "fellows", "target_id"):
                table.array[name][table.in_use()] = own[name]
        rows.settled = {circlers.tobytes()}


EITHER: Final[int] = Orbit.direction.choices.index("either")
CLOCKWISE: Final[int] = Orbit.direction.choices.index("clockwise")

Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    distance=cython.double,
    speed=cython.double,
    height=cython.double,
    direction=cython.int,
    hand=cython.int,  # 1 for clockwise, -1 for the other way, or 0 before it has chosen
    patience=cython.double,  # seconds for which it goes on circling without seeing the target
    fellows=cython.int,  # how many others share its circle
    target_id=cython.longlong,  # of the agent for which it has chosen its hand
)
_FROM_ROW = ("target", "distance", "height", "direction", "hand", "fellows", "target_id")


def _circlers_of(store: Simulation, table: Rows) -> np.ndarray:
    rows = table.array[table.in_use()]
    fields = [(name, rows.dtype[name]) for name in _FROM_ROW]
    circlers = np.zeros(len(rows), [("runs", "?"), *fields])
    for name in _FROM_ROW:
        circlers[name] = rows[name]
    circlers["target"] = store.or_own_targets(rows["target"], rows["head"]["slot"])
    circlers["runs"] = (rows["head"]["enabled"] != 0) & (rows["head"]["weight"] > 0)
    return circlers


def _share_circles(circlers: np.ndarray, seed: int) -> None:
    """A newcomer who may go either way takes that of the most who are there, or who must."""
    targets, runs = circlers["target"], circlers["runs"]
    circles = seating.groups_of(targets, circlers["distance"], circlers["height"], runs)
    ids, fellows = seating.ids_of(targets), (np.bincount(circles)[circles] - 1) * runs
    is_free = circlers["direction"] == EITHER
    is_new = (circlers["hand"] == 0) | (circlers["target_id"] != ids) | (circlers["fellows"] == 0)
    given = np.where(circlers["direction"] == CLOCKWISE, 1, -1)
    votes = np.where(is_free, circlers["hand"] * np.where(is_new, NEW_VOTE, 1), given)
    hands = np.sign(np.bincount(circles, votes))[circles]
    hands = np.where(hands, hands, 1 - 2 * ((seed % 2 + ids) % 2))
    circlers["hand"] = np.where(is_free & is_new & (fellows > 0), hands, circlers["hand"])
    circlers["fellows"], circlers["target_id"] = fellows, ids


@kernel
def spacing_share(context: Context, row: pointer[Row], outward: Vec) -> float:
    """Return the share of its speed that evens out the gaps to the next ahead and behind."""
    agent, distance = context.agent, length(outward)
    even = 2 * HALF_TURN / (row.fellows + 1)
    ahead = behind = min(HEEDED * even, HALF_TURN)
    band = max(2 * agent.radius, 0.5 * SPIRAL * distance)
    look(context, 2 * distance * sin(0.5 * ahead) + band)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer, offset = context.state.peers + other, offset_to(context, other)
        spot = outward + level(offset)
        if max(abs(length(spot) - distance), abs(z_of(offset))) > band or peer.status & FIXED:
            continue
        if peer.status & STOPPED or row.hand * dot(unpack(peer.heading), perp(spot)) < 0:
            continue
        angle = row.hand * atan2(dot(spot, perp(outward)), dot(spot, outward))
        if angle > 0 or (angle == 0 and other > context.rank):
            ahead = min(ahead, angle)
        else:
            behind = min(behind, -angle)
    return clamp(1 + EVENING * (ahead - behind) / even, CRAWL, HURRY)


@kernel
def choose_hand(context: Context, row: pointer[Row]) -> cython.int:
    clockwise: bint = (
        random(context, 1) < 0.5 if row.direction == EITHER else row.direction == CLOCKWISE
    )
    return 1 if clockwise else -1


@kernel
def room_along(context: Context, outward: Vec, hand: float, far: float) -> float:
    """Return how far the agent can go along its circle, looking no farther than `far`."""
    angle = min(far / (length(outward) + TINY), 0.5 * HALF_TURN)
    chord = rotated(outward, rotation(hand * angle)) - outward
    hit = probe(context, chord, SNUG * context.agent.radius)
    return far * hit.share if hit.edge else far


@kernel
def speed_round(context: Context, row: pointer[Row], outward: Vec) -> float:
    """Return the clockwise speed along the circle, and turn back before a wall."""
    agent = context.agent
    bend = sqrt(GRIP * agent.max_force / agent.mass * length(outward))
    speed = min(unless_set(row.speed, USUAL_SPEED * agent.max_speed), agent.max_speed, bend)
    if row.fellows > 0:
        speed = min(speed * spacing_share(context, row, outward), agent.max_speed)
    gap = WALL_GAP * agent.radius
    stopping = stopping_distance(context, speed)
    far = 2 * gap + WORTH_TURNING * agent.radius + stopping
    room = room_along(context, outward, row.hand, far)
    if room < 2 * gap:
        behind = room_along(context, outward, -row.hand, far)
        if behind >= 2 * gap + WORTH_TURNING * agent.radius:
            row.hand, room = -row.hand, behind
    return row.hand * min(speed, speed if room == far else arrival_speed(context, room - gap, FAST))


@kernel
def circle(context: Context, row: pointer[Row], target: TargetState) -> Vec:
    agent = context.agent
    outward = level(agent.position - target.position)
    distance = length(outward)
    away = unit(outward) if distance > TINY else perp(perp(agent.facing))
    error = target.touch - distance
    if error > 0:  # it backs off only as far as the walls let it
        hit = probe(context, away * (error + WALL_GAP * agent.radius), SNUG * agent.radius)
        if hit.edge:
            error = max(
                0.0, hit.share * (error + WALL_GAP * agent.radius) - WALL_GAP * agent.radius
            )
    radial = copysign(arrival_speed(context, abs(error), FAST), error)
    speed = speed_round(context, row, outward)
    speed *= clamp(2 - (distance - target.touch) / (0.5 * SPIRAL * target.touch), 0, 1)
    # The body lags behind the velocity that it wants, and would swing wide without this lead.
    lead = speed * speed / (distance + TINY) * (agent.mass / context.gain - 0.5 * context.dt)
    held = target.carries + away * (radial - lead)
    if IN_AIR:
        rise = z_of(target.position - agent.position)
        held += upward(copysign(arrival_speed(context, abs(rise), FAST), rise))
    held = capped(held, agent.max_speed)
    # Holding the distance comes first, and circling takes the speed that is left.
    along = dot(held, perp(away))
    spare = sqrt(max(0.0, agent.max_speed**2 - dot(held, away) ** 2 - z_of(held) ** 2))
    return held + perp(away) * (clamp(along + speed, -spare, spare) - along)


@steers(Orbit)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    target = locate(context, row.target)
    if not target.found:
        end_travel(context)
        return ZERO
    target.position += upward(row.height)
    distance = unless_set(row.distance, USUAL_DISTANCE * (agent.radius + target.radius))
    target = with_range(context, target, distance)
    row.hand = row.hand or choose_hand(context, row)
    off = length(target.position - agent.position) - max(distance, target.touch)
    straight: bint = never_went_round(context) or row.patience > 0
    if off > max(2 * agent.radius, SPIRAL * distance if straight else 0.0):
        row.patience = 0
    elif not target.hidden:
        row.patience = OUT_OF_SIGHT
    elif row.patience > 0:
        row.patience -= context.dt
        row.hand = row.hand if row.patience > 0 else -row.hand
    if row.patience <= 0:
        desired = travel(context, target, FAST, 0)
        context.intent.roving |= not context.intent.stands_in
        return want(context, desired)
    end_travel(context)
    context.intent.roving = context.stays_awake = True
    target.touch = max(distance, target.touch)
    return want(context, circle(context, row, target))
