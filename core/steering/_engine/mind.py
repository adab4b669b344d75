"""Runs one agent's behaviours and combines their forces."""

import cython
from cython.cimports.steering._engine.state import (
    DRIVE,
    GUARD,
    HAS_GOAL,
    ROUND_DOWN,
    ROW_BITS,
    STOPPED,
    TRAPPED,
    AgentRef,
    Kind,
    Plane,
    StateRef,
    Steer,
    TickRef,
    row_at,
)
from cython.cimports.steering._engine.vec import (
    ROUNDING,
    Vec,
    capped,
    full,
    length,
    length2,
    scaled,
    slim,
    unit,
    vec,
)
from cython.cimports.steering.space._walls import bounding_planes, inside, nearest, sieve_of

# Seconds of travel within which a wall counts as near.
WALL_WARNING = cython.declare(cython.double, 0.25)
# Times that far, walls are looked for; the slack saves looking on every tick.
SURVEY = cython.declare(cython.double, 4.0)
WEIGHED = cython.declare(cython.int, 1 << DRIVE | 1 << GUARD)


def prepare(tick: TickRef, state: StateRef, agent: AgentRef, rank: cython.int) -> cython.void:
    """Make `tick` ready for one agent to think."""
    tick.state = state
    tick.agent = agent
    tick.slot = state.order[rank]
    tick.rank = rank
    tick.gain = agent.mass / max(agent.response, tick.dt)
    tick.events = tick.request = tick.wall_count = tick.near_count = 0
    tick.drag = tick.sight = tick.searched = tick.tally_range = tick.remaining = 0
    tick.near_range = -1
    tick.driven = tick.has_goal = tick.roving = tick.watchful = tick.holding = False
    tick.has_aim = tick.way_clear = tick.settles = tick.falls_short = False
    tick.sieve = sieve_of(state, agent)
    stages: cython.int = 0
    for place in range(agent.link_count):
        link = agent.links[place]
        tick.rows[place] = row_at(state, link)
        stages |= 1 << state.kinds[link >> ROW_BITS].stage
    tick.stages = stages


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def kind_at(tick: TickRef, place: cython.int) -> cython.pointer[Kind]:
    return cython.address(tick.state.kinds[tick.agent.links[place] >> ROW_BITS])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def survey_walls(tick: TickRef) -> cython.void:
    """Find out whether the agent is inside an obstacle, and which walls are near."""
    agent = tick.agent
    sieve = cython.address(tick.sieve)
    if tick.state.walls_changed or agent.wall_gap < 0 or agent.status & TRAPPED:
        agent.wall_gap = 0
        agent.status = TRAPPED if inside(sieve, agent.position) else 0
    near = 1.5 * agent.radius + agent.max_speed * max(WALL_WARNING, tick.dt)
    if agent.wall_gap >= near or agent.status & TRAPPED:
        return
    normal = cython.declare(Vec)
    gap = max(0.0, nearest(sieve, agent.position, SURVEY * near, cython.address(normal)))
    agent.wall_gap = gap * ROUND_DOWN
    if gap < near:
        tick.walls[0] = Plane(normal.real, normal.imag, gap - agent.radius)
        tick.wall_count = bounding_planes(sieve, agent.position, agent.radius, near, tick.walls)


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def run_stage(tick: TickRef, stage: cython.int) -> cython.void:
    for place in range(tick.agent.link_count):
        kind = kind_at(tick, place)
        row = tick.rows[place]
        if kind.stage == stage and row.enabled and row.weight > 0:
            tick.place = place
            before = tick.desired
            row.force = cython.cast(Steer, kind.steer)(tick, row)
            if stage > GUARD:
                # A correction cannot be more than complete.
                part = min(row.weight, 1.0)
                row.force = scaled(row.force, part)
                tick.force += row.force
                tick.desired = before + scaled(tick.desired - before, part)


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def run_stages(tick: TickRef, stages: cython.int) -> cython.void:
    stage: cython.int = 0
    while stages >> stage:
        if stages >> stage & 1:
            run_stage(tick, stage)
        stage += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def weigh(tick: TickRef) -> cython.void:
    """Combine the forces of the first two stages. Each row keeps its part of the total."""
    agent = tick.agent
    total = wanted = vec(0, 0)
    left = agent.max_force
    for place in range(agent.link_count):
        row = tick.rows[place]
        if agent.mind == 0:
            wanted += scaled(row.force, row.weight)
            row.force = scaled(capped(row.force, agent.max_force), row.weight)
        else:
            allowed = min(row.weight * agent.max_force, left)
            wanted += scaled(row.force, allowed / agent.max_force if allowed > 0 else 0.0)
            row.force = capped(row.force, allowed)
            left = max(0.0, left - length(row.force))
        total += row.force
    if tick.has_goal or tick.roving:
        agent.coast = 0
    if not tick.driven and full(agent.push) == 0:
        coasting = scaled(scaled(unit(agent.velocity), agent.coast) - agent.velocity, tick.gain)
        wanted += coasting
        total += capped(coasting, left)
    if length2(total) > agent.max_force * agent.max_force * ROUNDING:
        part = agent.max_force / length(total)
        total = scaled(total, part)
        for place in range(agent.link_count):
            tick.rows[place].force = scaled(tick.rows[place].force, part)
    tick.force = total
    tick.desired = capped(agent.velocity + scaled(wanted, 1 / tick.gain), agent.max_speed)
    if length2(tick.desired) < 1e-18 * length2(agent.velocity):
        tick.desired = 0


def decide(tick: TickRef) -> cython.void:
    """Leave the agent's steering force in `tick.force`."""
    agent = tick.agent
    if tick.state.walls.branch_count:
        survey_walls(tick)
        agent.status &= TRAPPED
    else:
        agent.wall_gap = 1e18
        agent.status = 0
    for place in range(agent.link_count):
        tick.rows[place].force = 0
    run_stages(tick, tick.stages & WEIGHED)
    weigh(tick)
    agent.intent = slim(tick.desired)
    agent.status |= HAS_GOAL if tick.has_goal else 0
    if not tick.roving and (agent.arrived or not tick.has_goal):
        agent.status |= STOPPED
    run_stages(tick, tick.stages & ~WEIGHED)
    if not tick.settles:
        agent.yielding = 0
