"""The steps round a tick that only a world with leapers has. They run on one thread."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, p_char, pointer, void
from cython.cimports.steering._locomotion.footwork import (
    fall,
    is_knocked_over_border,
    keep_to_floor,
    throw_off_mesh,
)
from cython.cimports.steering._locomotion.leaps import (
    Stride,
    aim_along_leap,
    finish_move,
    note_landing,
    steady_landing,
)
from cython.cimports.steering._locomotion.side_view import SideViewRow
from cython.cimports.steering._locomotion.take_off import may_take_off, take_off
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import from_python, length, to_python, x_of
from cython.cimports.steering._navigation.ballistics import along_leap, next_bend
from cython.cimports.steering._navigation.footing import (
    find_footing,
    footing_of,
    select_for,
    select_map,
    set_filter,
)
from cython.cimports.steering._navigation.leap_planner import (
    LeapPlanner,
    feet_of,
    foothold_of,
    is_flat,
    pose_at,
    spot_for,
)
from cython.cimports.steering._navigation.ledges import Ledges
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._spatial.edges import is_on_mesh
from cython.cimports.steering._steering.forces import unless_set
from cython.cimports.steering._storage.agent import CROSSING, SCRIPTED, STEERED
from cython.cimports.steering._storage.footings import Footing
from cython.cimports.steering._storage.leapers import (
    FROM_ABOVE,
    FROM_SIDE,
    GROUNDED,
    IN_FLIGHT,
    MISSED,
    MOVED_AS_CHARACTER,
    MOVED_BY_CORE,
    NO_PLAN,
    NO_VIEW,
    RUNNING_UP,
    Leap,
    Leaper,
    LeapingRow,
    is_in_leap,
    leaper_at,
)
from cython.cimports.steering._storage.rows import RowHeader

from steering._navigation.leap_budget import LeapBudget
from steering.limits import MAX_COORDINATE

# What 0 stands for in the settings:
JUMP_RADII: Final[float] = 4.0
DROP_JUMPS: Final[float] = 3.0
GRAVITY_RADII: Final[float] = 20.0
ANY_DROP: Final[float] = 200.0  # radii that one falls who has no behaviour for leaps
TELEPORT: Final[float] = 4.0  # radii beyond a tick's walk
LONGEST_AGE: Final[float] = MAX_COORDINATE


class Leaping:
    def __init__(self, engine: Engine) -> None:
        self.engine, self.state, self.planner = engine, engine.state, LeapPlanner()
        self.state.tables.leapers = cython.NULL

    def enrol(self, store: Any) -> None:
        """Find who leaps and how, from their behaviours as they are now."""
        if store.leapers is None and not has_jumpers(store.kinds):
            return
        if self.table is not store.leaper_rows():
            self.attach(store)
        elif not store.edited and self.versions == versions_of(store):
            return
        leapers, slots = cast(pointer[Leaper], self.state.tables.leapers), self.slots
        before = self.arrays[0][: self.count].copy()
        for index in range(self.count):
            leaper = leapers + slots[index]
            leaper.last_view, leaper.view = leaper.view, NO_VIEW
        self.count = 0
        for rows in store.kinds:
            if rows.kind._leaps and rows.count and not rows.flies:
                self.enrol_jumpers(rows)
        for rows in store.kinds:
            if rows.kind._walks_sideways and rows.count and not rows.flies:
                self.enrol_side_views(rows)
        self.arrays[0][: self.count].sort()
        for index in range(len(before)):
            slot: cython.int = cast(cython.p_int, data_of(before))[index]
            if leapers[slot].view != leapers[slot].last_view:
                store.end_crossings(np.array([slot]))
                leapers[slot].phase, leapers[slot].plan = GROUNDED, NO_PLAN
                self.state.tables.agents[slot].wall_gap = -1
            leapers[slot].last_view = NO_VIEW
        if self.count and self.versions != versions_of(store):
            self.planner.prepare(store.level, store.regions)
            self.versions = versions_of(store)
            self.version = (sum(self.versions) - store.level.passing_changes) % 2**31

    def attach(self, store: Any) -> void:
        self.table = store.leapers
        self.state.tables.leapers = data_of(self.table)
        self.arrays = np.zeros(len(self.table) + 1, np.intc), np.zeros(len(self.table), np.uintp)
        self.slots = cast(cython.p_int, data_of(self.arrays[0]))
        self.side_views = cast(pointer[pointer[SideViewRow]], data_of(self.arrays[1]))
        listed = np.flatnonzero(self.table["view"])
        self.count, self.versions = len(listed), (-1, -1, -1)
        self.arrays[0][: self.count] = listed

    def join(self, slot: cython.int) -> pointer[Leaper]:
        leaper = cast(pointer[Leaper], self.state.tables.leapers) + slot
        self.slots[self.count] = slot
        self.count += 1
        usual = GRAVITY_RADII * self.state.tables.agents[slot].radius
        leaper.view, leaper.reach = FROM_ABOVE, 0
        leaper.gravity = unless_set(leaper.physique.gravity, usual)
        return leaper

    def enrol_jumpers(self, rows: Any) -> void:
        first, size = cast(p_char, data_of(rows.array)), cast(cython.size_t, rows.array.itemsize)
        taken = cast(cython.p_uchar, data_of(rows.taken))
        for index in range(cast(cython.size_t, rows.top)):
            row = cast(pointer[LeapingRow], first + index * size)
            known = cast(pointer[Leaper], self.state.tables.leapers) + row.head.slot
            if not (taken[index] and is_on(cython.address(row.head))) or known.view:
                continue
            leaper, radius = (
                self.join(row.head.slot),
                self.state.tables.agents[row.head.slot].radius,
            )
            leaper.jump_height = unless_set(row.jump_height, JUMP_RADII * radius)
            leaper.max_drop = unless_set(row.max_drop, DROP_JUMPS * leaper.jump_height)
            leaper.gravity = unless_set(row.gravity, leaper.gravity)
            leaper.is_passive, leaper.can_be_knocked_off = False, row.can_be_knocked_off

    def enrol_side_views(self, rows: Any) -> void:
        """One that cannot jump still takes links and drops, if a host gives it gravity."""
        first, size = cast(p_char, data_of(rows.array)), cast(cython.size_t, rows.array.itemsize)
        taken = cast(cython.p_uchar, data_of(rows.taken))
        for index in range(cast(cython.size_t, rows.top)):
            row = cast(pointer[SideViewRow], first + index * size)
            if not (taken[index] and is_on(cython.address(row.head))):
                continue
            slot: cython.int = row.head.slot
            leaper = cast(pointer[Leaper], self.state.tables.leapers) + slot
            agent = self.state.tables.agents + slot
            if not leaper.view and leaper.physique.mover != MOVED_BY_CORE:
                self.join(slot)
                leaper.is_passive, leaper.jump_height = True, 0
                step = unless_set(row.max_drop, agent.radius)
                leaper.max_drop = step if row.turn_at_ledges else ANY_DROP * agent.radius
            if leaper.view:
                leaper.view, leaper.shuns_ledges = FROM_SIDE, row.turn_at_ledges
                leaper.reach = unless_set(row.reach, 2 * agent.radius)
                leaper.reach += feet_of(agent, leaper) * is_flat(leaper)
                self.side_views[slot] = row

    def stride_of(self, slot: cython.int) -> pointer[Stride]:
        stride, tables = cython.address(self.stride[0]), self.state.tables
        stride.state, stride.agent, stride.slot = self.state, tables.agents + slot, slot
        stride.leaper, stride.walls = cast(pointer[Leaper], tables.leapers) + slot, self.walls
        footing: pointer[Footing] = footing_of(tables, self.state.walls, stride.agent)
        set_filter(self.walls, self.state.walls, stride.agent)
        if footing and stride.leaper.view == FROM_ABOVE:
            if stride.agent.control == STEERED:
                find_footing(self.state.walls, stride.agent, footing)
                select_for(self.walls, self.state.walls, stride.agent, footing)
            select_map(self.walls, footing)
        return stride

    def before_tick(self, dt: float) -> None:
        self.state.dt = dt
        for index in range(self.count):
            slot: cython.int = self.slots[index]
            agent = self.state.tables.agents + slot
            leaper = cast(pointer[Leaper], self.state.tables.leapers) + slot
            feet = foothold_of(agent, leaper)
            walked = length(feet.point - leaper.last.point) - 2 * length(agent.velocity) * dt
            is_elsewhere: bint = walked > TELEPORT * agent.radius
            if is_elsewhere or leaper.version != self.version:
                leaper.pending |= leaper.plan != NO_PLAN
                leaper.shun_count, leaper.version, agent.calm = 0, self.version, 0
            leaper.last, leaper.moved_in = feet, GROUNDED
            leaper.side = 1 if x_of(agent.facing) >= 0 else -1
            is_leaping: bint = is_in_leap(self.state.tables, slot)
            if agent.control == SCRIPTED:
                leaper.phase = GROUNDED if leaper.phase == RUNNING_UP else leaper.phase
                leaper.phase, leaper.plan = MISSED if leaper.phase else GROUNDED, NO_PLAN
            elif is_leaping and (agent.control == STEERED or agent.control == CROSSING):
                aim_along_leap(self.stride_of(slot))
            if leaper.phase == MISSED and agent.control == STEERED:
                self.come_down(slot)
            elif agent.knocked and agent.control == STEERED and leaper.view == FROM_ABOVE:
                stride = self.stride_of(slot)
                if is_on_mesh(self.walls) and leaper.stands and is_knocked_over_border(stride):
                    throw_off_mesh(stride, self.planner.graph_for(agent, leaper, self.walls))
                    if leaper.phase == RUNNING_UP:
                        aim_along_leap(stride)

    def come_down(self, slot: cython.int) -> void:
        """Let one fall who has left its arc, unless a host's physics does that."""
        agent = self.state.tables.agents + slot
        leaper = cast(pointer[Leaper], self.state.tables.leapers) + slot
        has_ground: bint = leaper.view == FROM_SIDE or self.state.walls.ground.version != 0
        if leaper.physique.mover == MOVED_BY_CORE and has_ground:
            agent.control = CROSSING  # or it would be put on the mesh
            stride = self.stride_of(slot)
            fall(stride, self.planner.graph_for(agent, leaper, self.walls))
            aim_along_leap(stride)

    def after_tick(self, store: Any) -> tuple[bool, int]:
        """Returns whether any leaper is busy, and how many events there are."""
        tables, in_leaps = self.state.tables, []
        for index in range(self.count):
            if is_in_leap(tables, self.slots[index]) and tables.agents[self.slots[index]].solid:
                in_leaps.append(self.slots[index])
        is_busy: bint = False
        for index in range(self.count):
            slot: cython.int = self.slots[index]
            leaper = cast(pointer[Leaper], tables.leapers) + slot
            leaper.age = min(leaper.age + self.state.dt, LONGEST_AGE)
            leaper.goal_age = min(leaper.goal_age + self.state.dt, LONGEST_AGE) * (
                leaper.goal_age > 0
            )
            if leaper.moved_in != GROUNDED:
                finish_move(self.stride_of(slot))
            elif tables.agents[slot].control == STEERED:
                self.follow_up(self.stride_of(slot), in_leaps)
            is_busy |= leaper.phase != GROUNDED or leaper.pending or tables.agents[slot].calm == 0
        self.plan(store)
        return is_busy, self.state.totals.events

    def follow_up(self, stride: pointer[Stride], in_leaps: list) -> void:
        """For one who has walked in this tick."""
        agent, leaper = stride.agent, stride.leaper
        stood: bint = leaper.stands
        is_carried: bint = leaper.physique.mover == MOVED_AS_CHARACTER and leaper.on_floor
        if leaper.view == FROM_SIDE:
            ledges = cast(Ledges, self.planner.graph_for(agent, leaper, self.walls))
            side: cython.int = keep_to_floor(stride, ledges)
            self.side_views[stride.slot].barred = side or self.side_views[stride.slot].barred
        else:
            is_down: bint = leaper.on_floor or leaper.physique.mover != MOVED_AS_CHARACTER
            leaper.stands = is_on_mesh(self.walls) and is_down
        if agent.control != STEERED:
            return
        is_down = leaper.stands or is_carried or (leaper.view == FROM_ABOVE and is_down)
        if (leaper.phase == MISSED and is_down) or (leaper.stands and not stood):
            note_landing(stride)
        if not may_take_off(stride):
            leaper.waited, leaper.backs_off = 0, max(0.0, leaper.backs_off - self.state.dt)
        elif take_off(stride, self.planner.graph_for(agent, leaper, self.walls), in_leaps):
            in_leaps.extend([stride.slot] * agent.solid)

    def plan(self, store: Any) -> void:
        """Serve the requests in turn. One whose search is cut short is first in the next tick."""
        budget, cursor = None, cast(cython.int, store.leap_cursor)
        is_cut: bint = False
        for step in range(self.count):
            index: cython.int = (cursor + step) % self.count
            leaper = cast(pointer[Leaper], self.state.tables.leapers) + self.slots[index]
            if not leaper.pending or leaper.phase != GROUNDED:
                continue
            stride = self.stride_of(self.slots[index])
            has_ground: bint = is_on_mesh(self.walls) or leaper.view == FROM_SIDE
            if stride.agent.control != STEERED or not has_ground:
                leaper.pending = stride.agent.control == CROSSING
                continue
            budget = budget or LeapBudget(store.leap_ledger, self.version, store.ticks)
            stride.agent.calm = 0
            if not self.planner.serve(stride.agent, leaper, self.walls, budget):
                store.leap_cursor, is_cut = store.leap_cursor if is_cut else index, True
            elif leaper.moved_in == IN_FLIGHT:
                steady_landing(stride)

    def plan_one(self, slot: cython.int) -> void:
        """Serve one request, whatever the budget."""
        stride = self.stride_of(slot)
        if is_on_mesh(self.walls) or stride.leaper.view == FROM_SIDE:
            self.planner.serve(stride.agent, stride.leaper, self.walls, None)

    def count_leaps(self, slots: list, goals: list, reaches: np.ndarray) -> None:
        """Correct for those who leap whether each can reach a point with its elevation."""
        asking = declare(Leaper[1])
        for index, (point, height) in enumerate(goals if self.count else ()):
            if not leaper_at(self.state.tables, slots[index]):
                continue
            stride = self.stride_of(slots[index])
            asking[0] = stride.leaper[0]
            if asking.view == FROM_SIDE or (is_on_mesh(self.walls) and not reaches[index]):
                asking.wanted = spot_for(asking, from_python(point), height)
                reaches[index] = self.planner.can_reach(stride.agent, asking, self.walls)

    def arcs_ahead(self, slot: cython.int) -> list:
        """Return the agent's positions and elevations along each leap that is left of its way."""
        stride, arcs = self.stride_of(slot), []
        data: bytes
        for data in self.planner.leaps_ahead(stride.agent, stride.leaper, self.walls):
            arcs.append(points_along(stride, cast(pointer[Leap], cast(p_char, data)), -1))
        return arcs

    def rest_of_leap(self, slot: cython.int) -> list:
        """Return the same for the leap that the agent is in, if any."""
        if not is_in_leap(self.state.tables, slot):
            return []
        stride = self.stride_of(slot)
        time = stride.leaper.clock if stride.leaper.phase == IN_FLIGHT else -1.0
        return points_along(stride, cython.address(stride.leaper.leap), time)[1:]

    def ends_of(self, slots: list) -> list:
        """Return the start and the end of each agent's leap, each as a point and an elevation."""
        ends = []
        for slot in slots:
            agent = self.state.tables.agents + cast(cython.int, slot)
            leaper = cast(pointer[Leaper], self.state.tables.leapers) + cast(cython.int, slot)
            feet = leaper.leap.end
            feet.height += leaper.leap.above
            end = pose_at(agent, leaper, feet)
            here = to_python(agent.position), agent.elevation
            ends.append((here, (to_python(end.point), end.height)))
        return ends


def has_jumpers(kinds: list[Any]) -> bool:
    return any(rows.kind._leaps for rows in kinds)


def versions_of(store: Any) -> tuple[int, int, int]:
    return store.level.version, store.regions.version, store.regions.link_version


@cython.cfunc
def is_on(row: pointer[RowHeader]) -> bint:
    return row.enabled and row.weight > 0


@cython.cfunc
def points_along(stride: pointer[Stride], leap: pointer[Leap], time: float) -> list:
    """Return poses from a time on, which is negative for the start of the run-up."""
    feet, points = leap.start if time < 0 else along_leap(leap, time), []
    while True:
        feet.height += leap.above
        pose = pose_at(stride.agent, stride.leaper, feet)
        points.append((to_python(pose.point), pose.height))
        if time >= leap.duration:
            return points
        is_at_brink: bint = time >= 0 or leap.brink == leap.start.point
        time = next_bend(leap, max(time, 0.0)) if is_at_brink else 0.0
        feet = along_leap(leap, time)
