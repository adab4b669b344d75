"""Plays a level on default settings, and records what a player could see."""

from dataclasses import dataclass

import numpy as np

from steering import World
from steering.behaviors import UpdateRate, registry
from tests.core.meshes import free_ground, triangulated

from .level import Role

EXIT_RANGE = 3  # body widths from the goal at which an agent that `leaves` is removed
REST_SECONDS = 5  # a run ends early once everyone has arrived and stood still for this long
CONTROL = {Role.IMMOVABLE: "immovable", Role.PLAYER: "scripted"}


@dataclass
class Recording:
    positions: np.ndarray  # (ticks, agents, 2); NaN once an agent has been removed
    arrived: np.ndarray  # (ticks, agents)
    facings: np.ndarray | None = None  # like the positions; only vehicles are judged by them


def simulate(level, on_mesh=False, interval=None):
    world, spawned = build(level, on_mesh, interval)
    everyone = present = world.agents(np.concatenate([agents.ids for agents in spawned]))
    exits = np.full((len(everyone), 2), np.nan)
    for group, own in level.columns():
        if group.leaves:
            exits[own] = group.destination
    here, positions, arrived, rested = np.ones(len(everyone), bool), [], [], 0
    facings = []
    while world.time < level.deadline and rested < REST_SECONDS and here.any():
        for group, agents in zip(level.groups, spawned, strict=True):
            if group.role is Role.PLAYER:
                agents.place(point_on_lap(group.lap, level.speed * group.speeds * world.time))
        world.step(level.dt)
        points, flags = np.full((len(everyone), 2), np.nan), np.zeros(len(everyone), bool)
        points[here], flags[here] = present.position, present.arrived
        facings.append(np.full_like(points, np.nan))
        facings[-1][here] = present.facing
        leaving = np.linalg.norm(points - exits, axis=1) < EXIT_RANGE * level.body_width
        if leaving.any():
            everyone[leaving].remove()
            here &= ~leaving
            points[leaving] = np.nan
            present = everyone[here]
        at_rest = positions and flags.all() and np.array_equal(points, positions[-1])
        rested = rested + level.dt if at_rest else 0
        positions.append(points)
        arrived.append(flags)
    return Recording(np.array(positions), np.array(arrived), np.array(facings))


def build(level, on_mesh=False, interval=None):
    """Return the world, and the agents of each group. The player must come before its guards."""
    world, spawned, player = World(threads=1), [], None
    if on_mesh:
        ground = free_ground(level.bounds, level.walls, level.radii.max())
        world.add_navigation_mesh(triangulated(ground))
    else:
        world.add_obstacle(polygon=level.bounds, keep_inside=True)
        for wall in level.walls:
            world.add_obstacle(polygon=wall)
    rate = [UpdateRate(interval=interval)] if interval else []
    for group, own in level.columns():
        behaviors = [registry()[name]() for name in group.behaviors]
        agents = world.spawn(
            group.positions,
            facing=group.facings,
            radius=level.radii[own],
            max_speed=level.speed * np.ones(len(group)) * group.speeds,
            max_force=level.force,
            target=player if group.role is Role.GUARD else group.destination,
            control=CONTROL.get(group.role, "steered"),
            behaviors=behaviors + rate if behaviors else [],
        )
        if group.role is Role.PLAYER:
            player = agents
        spawned.append(agents)
    return world, spawned


def point_on_lap(lap, distance):
    closed = np.vstack([lap, lap[:1]])
    marks = np.r_[0, np.linalg.norm(np.diff(closed, axis=0), axis=1).cumsum()]
    return [[np.interp(distance % marks[-1], marks, closed[:, axis]) for axis in (0, 1)]]
