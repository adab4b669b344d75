"""Holding a place in a leader's frame."""

from itertools import pairwise
from typing import Final

import cython
import numpy as np
from cython import cast, pointer
from cython.cimports.libc.math import sin
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import HALF_TURN
from cython.cimports.steering._math.turning import limited, size_of, swept, turned
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    angle_from,
    dot,
    length,
    rotation,
    unit,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._steering.approach import FAST
from cython.cimports.steering._steering.beside_leader import beside_leader
from cython.cimports.steering._steering.context import Context, asset, mark_point
from cython.cimports.steering._steering.forces import unless_set, want
from cython.cimports.steering._steering.lead import Lead, follow_lead
from cython.cimports.steering._steering.perception import TargetState, locate
from cython.cimports.steering._steering.travel import travel
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import Asset, RowHeader, pair

from steering._kernel import kernel, steers
from steering._navigation.route import ROUTES
from steering._simulation.simulation import Simulation
from steering._steering import seating
from steering._storage.layout import IS_CROSSING, IS_STEERED
from steering._storage.tables import Rows
from steering.behaviors._base import Behavior, own_target
from steering.limits import MAX_AGENTS, MAX_COORDINATE, MIN_SIZE
from steering.settings import Choice, Integer, Number, Points

# Seconds. A far slot would leap at each of the leader's turns, so the frame swings round after it.
SWING_TIME: Final[float] = 0.6
USUAL_SPACING: Final[float] = 1.5  # times the two radii together
LEAST_SPARE: Final[float] = 0.5  # share of top speed that a wing has for wheeling, at any pace
ABOUT_TURN: Final[float] = 2.1  # radians, beyond which members change slots instead of wheeling
FULL_ENOUGH = 0.75  # share of a circle's slots; with fewer members it closes its gaps

# Row.turn. An about-turn changes everybody's seat, so the kernel asks seating for it.
WHEELS: Final[int] = 0
MAY_TURN_ABOUT: Final[int] = 1
ASKS: Final[int] = 2
TURNS_ABOUT: Final[int] = 3
AWAY: Final[int] = 4  # the kernel does not run, so its frame is out of date


class Formation(Behavior):
    """Holds a slot that moves and turns with a leader.

    Where walls leave no room, members fall in behind the leader, and form up again afterwards. One
    that is cut off finds its own way. Give the members a higher top speed than the leader, so that
    they keep up in turns.

    It turns when the leader sets off or is turned, and not when it is pushed. When a member is
    removed, at most three others move. On an about-turn the members change slots, unless one has a
    `slot` of its own. Then the whole formation wheels round.
    """

    needs_target = True
    _side_table = ROUTES

    target = own_target("The leader.")
    shape = Choice(
        ("line", "column", "wedge", "circle", "offsets"), help="The pattern of the slots."
    )
    slot = Integer(
        -1,
        low=-1,
        high=MAX_AGENTS,
        help="This agent's slot, from 0. With -1, the members take the free slots in turn.",
    )
    spacing = Number(
        0,
        unit="length",
        _auto=f"{USUAL_SPACING} * (agent.radius + max(agent.radius, agent.target_radius))",
        shown_when=("shape", ("line", "column", "wedge", "circle")),
        help="Distance between slots. 0 means one and a half times the two radii together.",
    )
    offsets = Points(
        unit="length",
        shown_when=("shape", ("offsets",)),
        help="The slots as (ahead, to the right) of the leader. Extra members line up behind them.",
    )

    @classmethod
    def _before_tick(cls, store: Simulation, rows: Rows, dt: float) -> None:
        """Seat the members of each formation, those with a subclass of it included."""
        tables = [each for each in store.kinds if issubclass(each.kind, Formation) and each.count]
        if rows is not tables[0]:
            return
        asks = any((each.array["turn"][each.in_use()] == ASKS).any() for each in tables)
        if not (store.edited or asks):
            return
        members = np.concatenate([_members_of(store, table) for table in tables])
        if members.tobytes() in rows.settled:
            return
        before = members[["seat", "seats"]].copy()
        rows.settled = _seat_all(store, tables, members, rows.settled)
        ends = np.cumsum([table.count for table in tables])
        for table, own in zip(tables, np.split(members, ends), strict=False):
            for name in _SEATING:
                table.array[name][table.in_use()] = own[name]
        reseated = members["agent"][members[["seat", "seats"]] != before]
        if len(reseated):
            store.wake(reseated)
            store.prompt(reseated)


LINE_SHAPE: Final[int] = Formation.shape.choices.index("line")
COLUMN_SHAPE: Final[int] = Formation.shape.choices.index("column")
WEDGE_SHAPE: Final[int] = Formation.shape.choices.index("wedge")
CIRCLE_SHAPE: Final[int] = Formation.shape.choices.index("circle")

Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    spacing=cython.double,
    frame=Vec,
    lead=Lead,
    shape=cython.int,
    slot=cython.int,
    offsets=cython.int,
    # What seating tells the kernel:
    seat=cython.int,
    seats=cython.int,  # 0 until it has been seated
    turn=cython.int,
    leader=cython.longlong,  # the id of the one under whom it was seated
    half_width=cython.double,  # of the whole formation
    pace=cython.double,  # the top speed of its slowest member
    size=cython.double,  # the radius of its largest
)
_SEATING = ("seat", "seats", "turn", "leader", "half_width", "pace", "size")
_FROM_ROW = ("target", "spacing", "shape", "slot", "offsets", *_SEATING)


def _members_of(store: Simulation, table: Rows) -> np.ndarray:
    """Return all that seating depends on, for the rows in use. Flyers' rows differ in the rest."""
    rows = table.array[table.in_use()]
    more = [("agent", "i4"), ("runs", "?"), ("max_speed", "f8"), ("radius", "f8")]
    members = np.zeros(len(rows), [*more, *((name, rows.dtype[name]) for name in _FROM_ROW)])
    for name in _FROM_ROW:
        members[name] = rows[name]
    members["agent"] = slots = rows["head"]["slot"]
    members["target"] = leaders = store.or_own_targets(rows["target"], slots)
    members["max_speed"] = store.agents["max_speed"][slots]
    members["runs"] = (rows["head"]["enabled"] != 0) & (rows["head"]["weight"] > 0)
    control = store.agents["control"][slots]
    members["runs"] &= (control == IS_STEERED) | (control == IS_CROSSING)
    radii, is_agent = store.agents["radius"], leaders["generation"] > 0
    members["radius"] = radii[slots]
    larger = np.maximum(radii[slots], radii[leaders["slot"] * is_agent] * is_agent)
    automatic = USUAL_SPACING * (radii[slots] + larger)
    members["spacing"] = np.where(rows["spacing"] > 0, rows["spacing"], automatic)
    return members


def _seat_all(
    store: Simulation, tables: list[Rows], members: np.ndarray, settled: set[bytes]
) -> set[bytes]:
    """Seat each formation that is not among the `settled`. Returns those that now are."""
    groups = seating.groups_of(members["target"])
    order = np.lexsort((members["agent"], groups))
    ordered = members[order]
    ordered["target"]["point"] = 0
    kinds = np.repeat(np.arange(len(tables)), [table.count for table in tables])[order]
    rows = np.concatenate([table.in_use() for table in tables])[order]
    now = set()
    for first, end in pairwise([0, *np.cumsum(np.bincount(groups)).tolist()]):
        own = ordered[first:end]
        if own.tobytes() not in settled:
            _share_memory(own, [tables[kind] for kind in kinds[first:end]], rows[first:end])
            _seat(store, own)
        now.add(own.tobytes())
    for name in _SEATING:
        members[name][order] = ordered[name]
    return now | {members.tobytes()}


def _share_memory(members: np.ndarray, tables: list[Rows], rows: np.ndarray) -> None:
    """Give all the frame of one who has kept up with the leader, and note who that leader is."""
    leader = seating.ids_of(members["target"])
    stays = (members["leader"] == leader) & (members["seats"] > 0)
    if stays.any():
        members["seats"][~stays] = 0
    members["leader"] = leader
    asks = members["turn"] == ASKS
    if 2 * asks.sum() <= members["runs"].sum():
        members["turn"][asks] = AWAY  # they have missed the others' turn
    is_behind = ~stays | (members["turn"] == AWAY)
    models: dict[bool, np.void] = {}
    for index in np.lexsort((~stays, is_behind)).tolist():
        table, row = tables[index], rows[index]
        if not stays[index]:
            table.array["lead"][row] = np.zeros((), table.array.dtype["lead"])
        model = models.setdefault(table.flies, table.array[row])
        if is_behind[index]:
            table.array["frame"][row], table.array["lead"][row] = model["frame"], model["lead"]


def _places(store: Simulation, model: np.void, seats: np.ndarray, count: int) -> np.ndarray:
    """Return (ahead, to the right) for some of `count` seats in one member's pattern."""
    table = cast(pointer[Asset], data_of(store.assets.directory)) + cast(
        cython.int, model["offsets"]
    )
    shape: cython.int = model["shape"]
    spacing: float = model["spacing"]
    places = []
    for seat in seats.tolist():
        offset = offset_of(shape, table, seat, count, spacing)
        places.append((x_of(offset), y_of(offset)))
    return np.array(places).reshape(-1, 2)


def _seat(store: Simulation, members: np.ndarray) -> None:
    """Set the fields of `_SEATING` for one formation."""
    model, movable = members[0], members["slot"] < 0
    is_known = (members["seats"] > 0) & (members["seat"] <= MAX_AGENTS)
    seats = seating.seated(members["slot"], np.where(is_known, members["seat"], seating.NO_SEAT))
    count = max(int(members["seats"].max()), int(seats.max()) + 1)
    if model["shape"] != CIRCLE_SHAPE:
        places = _places(store, model, np.arange(seats[movable].max(initial=-1) + 1), count)
        sides = np.sign(places) if model["shape"] <= WEDGE_SHAPE else places * (0, 1)
        spacing = max(model["spacing"], MIN_SIZE)
        files = np.round(sides[:, 1] / spacing, 3) + 1j * (places[:, 0] > 0)
        seating.close_gaps(seats, movable, files)
        count = int(seats.max()) + 1
    elif len(members) < FULL_ENOUGH * count:
        free = np.setdiff1d(np.arange(len(members)), seats[~movable])
        seats[movable] = free[np.argsort(np.argsort(seats[movable]))]
        count = int(seats.max()) + 1
    turns = movable.all() and (members["turn"] == ASKS).any()
    if turns:
        before, count = -_places(store, model, seats, count), len(members)
        seats = seating.matched(before, _places(store, model, np.arange(count), count))
    members["seat"], members["seats"] = seats, count
    turn = TURNS_ABOUT if turns else MAY_TURN_ABOUT if movable.all() else WHEELS
    is_pending = members["turn"] == TURNS_ABOUT
    members["turn"] = np.select([~members["runs"], is_pending], [AWAY, TURNS_ABOUT], turn)
    members["size"] = members["radius"].max()
    members["half_width"] = np.abs(_places(store, model, seats, count)[:, 1]).max()
    members["pace"] = members["max_speed"][members["runs"]].min(initial=MAX_COORDINATE)


@kernel
def offset_of(
    shape: cython.int, table: pointer[Asset], seat: cython.int, seats: cython.int, spacing: float
) -> Vec:
    seat = max(seat, 0)
    file = (seat // 2 + 1.0) * (-1 if seat & 1 else 1)
    if shape == LINE_SHAPE:
        return vec(0, file * spacing)
    if shape == WEDGE_SHAPE:
        return vec(-abs(file), file) * (spacing * sin(HALF_TURN / 4))
    if shape == CIRCLE_SHAPE:
        radius = spacing / (2 * sin(HALF_TURN / max(seats, 6)))
        return rotation(2 * HALF_TURN * seat / max(seats, 1)) * radius
    if shape == COLUMN_SHAPE or table.rows == 0:
        return vec(-(seat + 1.0) * spacing, 0)
    return pair(table, seat % table.rows) - vec((seat // table.rows) * spacing, 0)


@kernel
def swing_frame(context: Context, row: pointer[Row], leader: TargetState) -> Vec:
    """Turn the frame after the leader, no faster than the wings can follow. Returns the old one."""
    if follow_lead(context, cython.address(row.lead), row.target, leader, row.size):
        row.lead.heading = leader.facing
    before = row.frame if row.frame != ZERO else row.lead.heading
    if row.turn == TURNS_ABOUT:
        before = -before if dot(before, row.lead.heading) < 0 else before
        row.turn = MAY_TURN_ABOUT
    angle = angle_from(before, row.lead.heading)
    if row.turn == MAY_TURN_ABOUT and size_of(angle) > ABOUT_TURN:
        row.turn, context.stays_awake = ASKS, True
    swing = angle * context.dt / (SWING_TIME + context.dt)
    if row.half_width > 0:
        spare = max(row.pace - length(leader.velocity), LEAST_SPARE * row.pace)
        swing = limited(swing, spare / row.half_width * context.dt)
    row.frame = unit(turned(before, swing)) if size_of(angle) > 1e-4 else before
    return before


@steers(Formation)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    leader = locate(context, row.target)
    if not leader.found:
        return ZERO
    usual = USUAL_SPACING * (agent.radius + max(agent.radius, leader.radius))
    table = asset(context, row.offsets)
    offset = offset_of(row.shape, table, row.seat, row.seats, unless_set(row.spacing, usual))
    before = swing_frame(context, row, leader)
    place = beside_leader(context, leader, row.frame, offset)
    place.carries = leader.velocity + swept(offset, before, row.frame) * (1 / context.dt)
    mark_point(context, place.position)
    context.intent.roving |= leader.velocity != ZERO
    return want(context, travel(context, place, FAST, 0))
