"""After a tick: works out how the host's physics is to take each body to its agent's position.

Contacts have already settled how agents pass each other, and they allow a slight overlap. The host
would undo that, as it allows none, and sees the others where they stood before this tick. So bodies
that the core keeps apart are *fellows*, which the host hides from each other while they move.
"""

from typing import Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import isfinite
from cython.cimports.libc.string import memcmp
from cython.cimports.steering._math.machine import data_of, numbers_of
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    Vec,
    capped,
    dot,
    length,
    manhattan,
    unit,
    vec,
    x_of,
)
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._simulation.host_body import (
    APPLY_FORCE,
    CARRY,
    FOLLOWED,
    KINEMATIC,
    NO_ORDER,
    SET_VELOCITY,
    SLIDE,
    Errand,
    HostBody,
    HostPose,
    HostRef,
    Rider,
    can_fall,
    fastest,
    from_host,
    posed_position,
    posed_velocity,
    rides_here,
    to_host,
    without_fall,
)
from cython.cimports.steering._spatial.edges import QueryFilter
from cython.cimports.steering._spatial.walls import nearest_wall
from cython.cimports.steering._steering.perception import select_walls
from cython.cimports.steering._steering.state import StateRef, agent_at, other_of
from cython.cimports.steering._storage.agent import ID_SLOT, STEERED, AgentRef, TargetRef
from cython.cimports.steering._storage.leapers import (
    GROUNDED,
    IN_FLIGHT,
    MOVED_AS_CHARACTER,
    OVER_LINK,
    Leaper,
    leaper_at,
)

from steering._kernel import kernel, struct_dtype

ERRAND = struct_dtype(Errand)

TOUCHING: Final[float] = 1.001  # summed radii within which two agents touch
PROBE_DEPTH: Final[float] = 0.05  # summed radii by which a probe would enter the other body
OFF_WALLS: Final[float] = 1.02  # radii from a wall at which a dynamic body walks
NO_FORCE: Final[float] = 1e-4  # share of the most force below which a body is left to sleep


@kernel
def velocity_to_reach(rider: Rider, dt: float) -> Vec:
    """Unlike the agent's velocity, this includes the pushes that part agents and free them."""
    body = rider.body
    body.reach = 2 * fastest(rider) * dt
    wanted = (posed_position(rider) - from_host(rider, body.position)) * (1 / dt)
    barred = vec(body.barred[0], body.barred[1])
    wanted -= barred * max(0.0, dot(wanted, barred) - body.room / dt)
    if body.side_view:
        wanted = vec(0.0 if body.halted else x_of(wanted), 0)
    to_host(rider, body.wanted, wanted)
    return wanted


@kernel
def climb_in_leap(rider: Rider, leaper: pointer[Leaper], dt: float) -> float:
    """Return the speed along the host's Y that keeps a character on its arc.

    Under the gravity that the arc was planned with, that is what the body has anyway. It lands
    with all its speed, so that the host knows at once that it is on the floor.
    """
    body, leap = rider.body, cython.address(leaper.leap)
    climb: float = (body.position[1] - rider.pose.position[1]) / dt
    if rider.spatial:
        climb = (rider.pose.elevation + body.feet - body.position[1]) / dt
    if leaper.phase == GROUNDED:
        climb = min(climb, leap.climb - leap.gravity * (leaper.clock - 0.5 * dt))
    return climb if rider.spatial else -climb


@kernel
def order_slide(rider: Rider, leaper: pointer[Leaper], dt: float, frame: float) -> void:
    """The host moves a body by its velocity times `frame`, which a manual step need not share."""
    body = rider.body
    to_host(rider, body.drive, velocity_to_reach(rider, dt))
    fall: float = body.velocity[1] if can_fall(rider) else 0
    is_on_arc: bint = leaper != cython.NULL and leaper.moved_in == IN_FLIGHT
    if is_on_arc:
        fall = climb_in_leap(rider, leaper, dt)
        body.elevation = rider.pose.elevation  # so that a body that cannot follow is reported
    if not body.moves_body:
        body.order = SET_VELOCITY
        body.drive[1] += fall
    elif frame > 0:
        is_grounded: bint = can_fall(rider) and body.grounded
        if is_grounded and not (body.on_floor or is_on_arc):
            fall += body.gravity[1] * dt
        body.order = SLIDE
        body.drive[1] += fall
        for axis in range(3):
            body.drive[axis] *= dt / frame
        is_leaping: bint = leaper != cython.NULL and leaper.moved_in != GROUNDED
        climbs: bint = rider.spatial and is_grounded and body.climbs and not is_leaping
        body.on_edge = climbs and body.on_edge != 0
        body.may_step = climbs and body.on_floor != 0 and fall <= 0


@kernel
def off_walls(state: StateRef, agent: AgentRef) -> Vec:
    """Return the step that keeps a dynamic body from rubbing on a wall, which could hold it."""
    least: float = OFF_WALLS * agent.radius
    if agent.wall_gap >= least or agent.velocity == ZERO:
        return ZERO
    walls = declare(QueryFilter[1])
    select_walls(walls, state, agent)
    wall = nearest_wall(walls, agent.position, least)
    return wall.normal * clamp(least - wall.distance, 0, least - agent.radius)


@kernel
def order_force(rider: Rider, aside: Vec, dt: float) -> void:
    body = rider.body
    actual = without_fall(rider, from_host(rider, body.velocity))
    wanted = velocity_to_reach(rider, dt)
    if not body.side_view:
        wanted += aside * (0.5 / dt)
    body.reach = max(body.reach, 2 * length(actual) * dt)
    to_host(rider, body.push, wanted - posed_velocity(rider) * (not body.halted))
    most: float = body.max_acceleration * dt
    carried = from_host(rider, body.told) + from_host(rider, body.last_push)
    own = wanted - carried
    # Speed beyond the agent's own, from a blow, is braked no harder than the agent can. What
    # friction and damping took from the last force is added to this one.
    loss = ZERO
    if body.expects:
        loss = from_host(rider, body.expected) - actual
    change = capped(own + capped(loss - (actual - carried), most), max(most, length(own)))
    to_host(rider, body.expected, actual + change)
    body.expects = isfinite(manhattan(actual + change)) != 0
    change = without_fall(rider, change)
    if IN_AIR:  # A flyer carries its own weight.
        change -= from_host(rider, body.gravity) * dt
    if length(change) > NO_FORCE * most and not body.disabled:
        body.order = APPLY_FORCE
        to_host(rider, body.drive, change * (body.mass / dt))


@kernel
def give_order(state: StateRef, rider: Rider, agent: AgentRef, dt: float, frame: float) -> void:
    body = rider.body
    body.order = NO_ORDER
    if body.held or body.kind == FOLLOWED or (body.kind == KINEMATIC and body.disabled):
        return
    # The host would push a body out of one wall and into the next. The core knows the way out.
    is_trapped: bint = agent.control == STEERED and agent.wall_gap < 0 and not body.side_view
    # But a body that stands on nothing may be in the floor, out of which the host lifts it.
    is_trapped &= body.on_floor != 0 or body.crossing != 0 or not can_fall(rider)
    is_carried: bint = rider.pose.on_link != 0
    leaper = leaper_at(state.tables, agent - state.tables.agents)
    if leaper:
        leaper.on_floor = leaper.on_floor > 1 or body.on_floor != 0
        leaper.is_carried = body.carried[0] != 0 or body.carried[1] != 0
        leaps: bint = leaper.phase != GROUNDED or leaper.moved_in != GROUNDED
        if leaps and leaper.leap.kind != OVER_LINK:
            is_trapped, is_carried = (
                False,
                is_carried and leaper.physique.mover != MOVED_AS_CHARACTER,
            )
    if is_carried or is_trapped or body.crossing:
        body.order = CARRY
        body.crossing = is_carried or is_trapped
        body.expects = 0
        to_host(rider, body.push, ZERO)
    elif body.kind == KINEMATIC:
        order_slide(rider, leaper, dt, frame)
    else:
        order_force(rider, off_walls(state, agent), dt)


@kernel
def note_touch(rider: Rider, agent: AgentRef, other: AgentRef, stood: Vec, step: float) -> bint:
    """Return whether the game should hear of this fellow, which the host has where it `stood`."""
    radii = agent.radius + other.radius
    size: cython.size_t = cython.sizeof(TargetRef)
    if (
        length(other.position - agent.position) > TOUCHING * radii
        or rider.body.on_edge
        or not memcmp(cython.address(agent.target), cython.address(other.target), size)
    ):
        return False
    way = stood - agent.position
    gap: float = max(0.0, length(way) - radii) + PROBE_DEPTH * radii
    to_host(rider, rider.body.probe, unit(way) * (gap / step))
    for axis in range(3):
        rider.body.probe[axis] += rider.body.drive[axis]
    return True


@kernel
def hide_neighbors(
    state: StateRef,
    first: Rider,
    fellows: cython.p_int,
    errands: pointer[Errand],
    frame: float,
) -> void:
    """Hide the fellows that met in this tick. `fellows` has 1 + the row of each, by slot."""
    for rank in range(state.grid.count):
        own: cython.int = fellows[state.grid.slots[rank]] - 1
        if own < 0 or not state.has_contacts[rank]:
            continue
        agent = agent_at(state, rank)
        rider = Rider(first.body + own, first.pose + own, first.spatial)
        for index in range(state.bodies[rank].contact_count):
            met = other_of(state.contact_sets[rank].contacts[index])
            row: cython.int = fellows[state.grid.slots[met]] - 1
            if row < 0:
                continue
            other = agent_at(state, met)
            errands[own].hidden_on, errands[row].hidden_on = agent.layer, other.layer
            if not errands[own].probes:
                stood = state.grid.positions[met]
                errands[own].probes = note_touch(rider, agent, other, stood, frame)


def order_bodies(
    engine: Engine,
    ids: np.ndarray,
    rows: np.ndarray,
    poses: np.ndarray,
    spatial: bint,
    dt: float,
    frame: float,
) -> np.ndarray:
    """Write the orders of this space's bodies, and return an `ERRAND` for each row."""
    state: StateRef = engine.state
    first = Rider(
        cython.cast(HostRef, numbers_of(rows, "float64")),
        cython.cast(pointer[HostPose], numbers_of(poses, "float32")),
        spatial,
    )
    agent_ids = cython.cast(cython.p_longlong, numbers_of(ids, "int64"))
    count: cython.int = min(
        len(ids), rows.nbytes // cython.sizeof(HostBody), poses.nbytes // cython.sizeof(HostPose)
    )
    found, by_slot = np.zeros(count, ERRAND), np.zeros(state.tables.slot_count + 1, np.intc)
    errands = cython.cast(pointer[Errand], data_of(found))
    fellows = cython.cast(cython.p_int, data_of(by_slot))
    for index in range(count):
        body, errand = first.body + index, errands + index
        slot: cython.longlong = agent_ids[index] & ID_SLOT
        if not rides_here(body) or agent_ids[index] < 0 or slot >= state.tables.slot_count:
            continue
        agent = state.tables.agents + slot
        give_order(state, Rider(body, first.pose + index, spatial), agent, dt, frame)
        errand.carried = body.order == CARRY
        if body.order != SLIDE:
            continue
        errand.on_edge, errand.slides = body.on_edge != 0, body.on_edge == 0
        errand.barred = (body.barred[0] != 0 or body.barred[1] != 0) and not body.side_view
        errand.listens = body.listens != 0
        if body.fits and not body.side_view:
            fellows[slot], errand.blind_to = index + 1, agent.mask
            # Sleepers list no contacts.
            errand.hidden_on = agent.layer if agent.velocity == ZERO else 0
    hide_neighbors(state, first, fellows, errands, frame)
    return found
