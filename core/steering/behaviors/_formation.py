"""Holding a place in a leader's frame."""

from typing import Final

import cython
import numpy as np
from cython import pointer
from cython.cimports.libc.math import sin
from cython.cimports.steering._math.scalar import HALF_TURN
from cython.cimports.steering._math.turning import size_of, swept, turned
from cython.cimports.steering._math.vector import ZERO, Vec, angle_from, rotation, unit, vec
from cython.cimports.steering._steering.approach import FAST
from cython.cimports.steering._steering.beside_leader import beside_leader
from cython.cimports.steering._steering.context import Context, asset, mark_point
from cython.cimports.steering._steering.forces import unless_set, want
from cython.cimports.steering._steering.perception import locate
from cython.cimports.steering._steering.travel import travel
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader, pair

from steering._kernel import kernel, steers
from steering._math.vectors import as_pairs
from steering._navigation.route import ROUTES
from steering._simulation.simulation import Simulation
from steering._storage.tables import Rows
from steering.behaviors._base import Behavior, own_target
from steering.limits import MAX_AGENTS
from steering.settings import Choice, Integer, Number, Points

# Seconds. A far slot would leap at each of the leader's turns, so the frame swings round after it.
SWING_TIME: Final[float] = 0.6


class Formation(Behavior):
    """Holds a slot that moves and turns with a leader.

    Where walls leave no room, members fall in behind the leader, and form up again afterwards. One
    that is cut off finds its own way. Give the members a higher top speed than the leader, so that
    they keep up in turns.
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
        _auto="1.5 * (agent.radius + max(agent.radius, agent.target_radius))",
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
        """Number the members of each formation, those with a subclass of it included."""
        if not store.edited:
            return
        tables = [each for each in store.kinds if issubclass(each.kind, Formation) and each.count]
        if rows is not tables[0]:
            return
        members = np.concatenate([_members_of(table) for table in tables])
        before = members[["seat", "seats"]].copy()
        _seat(members, store.or_own_targets(members["target"], members["agent"]))
        ends = np.cumsum([table.count for table in tables])
        for table, own in zip(tables, np.split(members, ends), strict=False):
            for name in ("seat", "seats"):
                table.array[name][table.in_use()] = own[name]
        reseated = members["agent"][members[["seat", "seats"]] != before]
        if len(reseated):
            store.wake(reseated)


def _members_of(table: Rows) -> np.ndarray:
    """Return what seating needs of the rows in use. Flyers' rows differ in the rest."""
    rows, names = table.array[table.in_use()], ("target", "slot", "seat", "seats")
    members = np.zeros(len(rows), [("agent", "i4"), *((name, rows.dtype[name]) for name in names)])
    members["agent"] = rows["head"]["slot"]
    for name in names:
        members[name] = rows[name]
    return members


def _seat(members: np.ndarray, leaders: np.ndarray) -> None:
    """Give each member without a slot of its own choice the lowest that is free."""
    keys = np.column_stack([leaders["slot"], leaders["generation"], as_pairs(leaders["point"])])
    formation = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    order = np.lexsort((members["agent"], formation))
    for group in np.split(order, np.flatnonzero(np.diff(formation[order])) + 1):
        seats = members["slot"][group]
        open_seats = seats < 0
        seats[open_seats] = np.setdiff1d(np.arange(len(group)), seats)[: open_seats.sum()]
        members["seat"][group] = seats
        members["seats"][group] = seats.max() + 1


LINE_SHAPE: Final[int] = Formation.shape.choices.index("line")
COLUMN_SHAPE: Final[int] = Formation.shape.choices.index("column")
WEDGE_SHAPE: Final[int] = Formation.shape.choices.index("wedge")
CIRCLE_SHAPE: Final[int] = Formation.shape.choices.index("circle")

Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    spacing=cython.double,
    frame=Vec,
    shape=cython.int,
    slot=cython.int,
    offsets=cython.int,
    seat=cython.int,
    seats=cython.int,
)


@kernel
def offset_of(context: Context, row: pointer[Row], spacing: float) -> Vec:
    seat = max(row.seat, 0)
    file = (seat // 2 + 1.0) * (-1 if seat & 1 else 1)
    if row.shape == LINE_SHAPE:
        return vec(0, file * spacing)
    if row.shape == WEDGE_SHAPE:
        return vec(-abs(file), file) * (spacing * sin(HALF_TURN / 4))
    if row.shape == CIRCLE_SHAPE:
        radius = spacing / (2 * sin(HALF_TURN / max(row.seats, 6)))
        return rotation(2 * HALF_TURN * seat / max(row.seats, 1)) * radius
    table = asset(context, row.offsets)
    if row.shape == COLUMN_SHAPE or table.rows == 0:
        return vec(-(seat + 1.0) * spacing, 0)
    return pair(table, seat % table.rows) - vec((seat // table.rows) * spacing, 0)


@steers(Formation)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    leader = locate(context, row.target)
    if not leader.found:
        return ZERO
    spacing = unless_set(row.spacing, 1.5 * (agent.radius + max(agent.radius, leader.radius)))
    offset = offset_of(context, row, spacing)
    before = row.frame if row.frame != ZERO else leader.facing
    angle = angle_from(before, leader.facing)
    swing = angle * context.dt / (SWING_TIME + context.dt)
    row.frame = unit(turned(before, swing)) if size_of(angle) > 1e-4 else before
    place = beside_leader(context, leader, row.frame, offset)
    place.carries = leader.velocity + swept(offset, before, row.frame) * (1 / context.dt)
    mark_point(context, place.position)
    context.intent.roving |= leader.velocity != ZERO
    return want(context, travel(context, place, FAST, 0))
