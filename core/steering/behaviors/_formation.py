"""Holding a place in a leader's frame."""

from typing import TYPE_CHECKING

import cython
import numpy as np
from cython.cimports.libc.math import atan2, sin
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    AIM_NONE,
    DRIVE,
    POINT,
    Aim,
    Head,
    TickRef,
    address,
    pair,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    cross,
    dot,
    rotation,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.behaviors._vehicle import (
    FAST,
    Quarry,
    arrival,
    locate,
    mark,
    unless_set,
    want,
)

from steering.behaviors._base import Behavior, own_target
from steering.limits import MAX_AGENTS
from steering.settings import Choice, Integer, Number, Points

if TYPE_CHECKING:
    from steering._engine.store import Store
    from steering._engine.tables import Rows

SWING_TIME = cython.declare(cython.double, 0.6)  # seconds
HALF_TURN = cython.declare(cython.double, 3.141592653589793)
# As in `Formation.shape`:
LINE = cython.declare(cython.int, 0)
COLUMN = cython.declare(cython.int, 1)
WEDGE = cython.declare(cython.int, 2)
CIRCLE = cython.declare(cython.int, 3)


class Formation(Behavior):
    """Holds a slot that moves and turns with a leader.

    Give the members a higher top speed than the leader, so that they keep up in turns.
    """

    needs_target = True
    target = own_target("The leader.")
    shape = Choice(("line", "column", "wedge", "circle", "offsets"), help="How the slots lie.")
    slot = Integer(
        -1,
        low=-1,
        high=MAX_AGENTS,
        help="This agent's slot, from 0. With -1, the members take the free slots in turn.",
    )
    spacing = Number(
        0,
        unit="length",
        shown_when=("shape", ("line", "column", "wedge", "circle")),
        help="Distance between slots. 0 means one and a half times the two radii together.",
    )
    offsets = Points(
        unit="length",
        shown_when=("shape", ("offsets",)),
        help="The slots as (ahead, to the right) of the leader. Further members line up behind.",
    )

    @classmethod
    def _before_tick(cls, store: "Store", rows: "Rows", dt: float) -> None:
        """Number the members of each formation."""
        if not store.edited:
            return
        members = rows.in_use()
        table = rows.array
        slots = table["head"]["slot"][members]
        order = np.argsort(slots, kind="stable")
        members, slots = members[order], slots[order]
        aims = table["target"][members]
        aims = np.where(aims["generation"] == AIM_NONE, store.agents["target"][slots], aims)
        leaders = np.column_stack(
            [aims["slot"], aims["generation"], aims["point"].real, aims["point"].imag]
        )
        formation = np.unique(leaders, axis=0, return_inverse=True)[1].ravel()
        by_formation = members[np.argsort(formation, kind="stable")]
        before = table[["seat", "seats"]][members]
        for group in np.split(by_formation, np.flatnonzero(np.diff(np.sort(formation))) + 1):
            seats = table["slot"][group]
            open_seats = seats < 0
            seats[open_seats] = np.setdiff1d(np.arange(len(group)), seats)[: open_seats.sum()]
            table["seat"][group] = seats
            table["seats"][group] = seats.max() + 1
        reseated = slots[table[["seat", "seats"]][members] != before]
        if len(reseated):
            store.wake(reseated)


Row = cython.struct(
    head=Head,
    target=Aim,
    spacing=cython.double,
    frame=Vec,
    shape=cython.int,
    slot=cython.int,
    offsets=cython.int,
    seat=cython.int,
    seats=cython.int,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def offset_of(tick: TickRef, row: cython.pointer[Row], spacing: float) -> Vec:
    seat = max(row.seat, 0)
    file = (seat // 2 + 1.0) * (-1 if seat & 1 else 1)
    if row.shape == LINE:
        return vec(0, file * spacing)
    if row.shape == WEDGE:
        return scaled(vec(-abs(file), file), spacing * sin(HALF_TURN / 4))
    if row.shape == CIRCLE:
        radius = spacing / (2 * sin(HALF_TURN / max(row.seats, 6)))
        return scaled(rotation(2 * HALF_TURN * seat / max(row.seats, 1)), radius)
    table = cython.address(tick.state.assets[row.offsets])
    if row.shape == COLUMN or table.rows == 0:
        return vec(-(seat + 1.0) * spacing, 0)
    return pair(table, seat % table.rows) - (seat // table.rows) * spacing


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    leader = cython.declare(Quarry)
    if not locate(tick, cython.address(row.target), cython.address(leader)):
        return 0
    spacing = unless_set(row.spacing, 1.5 * (agent.radius + max(agent.radius, leader.radius)))
    offset = offset_of(tick, row, spacing)
    before = row.frame if row.frame != 0 else leader.facing
    # A far slot would leap at each of the leader's turns, so the frame swings round after it.
    angle = atan2(cross(before, leader.facing), dot(before, leader.facing))
    swing = angle * tick.dt / (SWING_TIME + tick.dt)
    row.frame = unit(before * rotation(swing)) if abs(angle) > 1e-4 else before
    place = leader.position + offset * row.frame
    carried = leader.velocity + offset * (row.frame - before) * (1 / tick.dt)
    mark(tick, POINT, place, 0, 0)
    tick.roving |= leader.velocity != 0
    return want(tick, capped(arrival(tick, place, 0, FAST, 0) + carried, agent.max_speed))


Formation._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
