"""RVO2, the library that Godot's own avoidance is built on, through pyrvo."""

from itertools import pairwise
from typing import Any

import numpy as np

from benchmarks.timing import Tick
from benchmarks.workloads import DT, Crowd, Points

# Its settings in the trials, in proportion to those of the workload `avoid`.
_RANGE_IN_RADII = 4 / 0.3
_NEIGHBORS = 10
_HORIZON = 2.0
_BRAKING_TIME = 0.5


def start(crowd: Crowd) -> Tick:
    """Return a tick of the workload `avoid`.

    Targets are so far that each preferred velocity is set once: only RVO2's own C++ is timed.
    """
    settings, body = crowd.behaviors["avoid_agents"], crowd.properties
    simulator = _simulator(DT)
    looks = settings["radius"], settings["max_neighbors"], settings["horizon"], settings["horizon"]
    for position, velocity in zip(crowd.positions.tolist(), crowd.velocities.tolist(), strict=True):
        agent = simulator.add_agent(position, *looks, body["radius"], body["max_speed"], velocity)
        simulator.set_agent_pref_velocity(agent, velocity)
    tick: Tick = simulator.do_step
    return tick


def play(scene: dict[str, Any]) -> Points:
    """Return a trial's trajectories, with each agent aimed straight at its target."""
    simulator = _simulator(scene["world"]["dt"])
    _add_obstacles(simulator, scene["obstacles"])
    goals: list[list[float]] = []
    speeds: list[float] = []
    for group in scene["agents"]:
        radius, speed, count = group["radius"], group["max_speed"], len(group["positions"])
        looks = _RANGE_IN_RADII * radius, _NEIGHBORS, _HORIZON, _HORIZON
        for position in group["positions"]:
            simulator.add_agent(position, *looks, radius, speed)
        goals += group.get("targets") or [group.get("target", [np.nan] * 2)] * count
        speeds += [speed] * count

    def positions() -> Points:
        places = map(simulator.get_agent_position, range(len(goals)))
        return np.array([(place.x, place.y) for place in places])

    track = [positions()]
    for _ in range(round(scene["world"]["duration"] / scene["world"]["dt"])):
        wanted = np.nan_to_num(np.array(goals) - track[-1]) / _BRAKING_TIME
        wanted /= np.maximum(1, np.linalg.norm(wanted, axis=1) / speeds)[:, None]
        for agent, velocity in enumerate(wanted.tolist()):
            simulator.set_agent_pref_velocity(agent, velocity)
        simulator.do_step()
        track.append(positions())
    return np.array(track)


def _simulator(dt: float) -> Any:
    import pyrvo  # only `make bench` installs it

    simulator = pyrvo.RVOSimulator()
    simulator.set_time_step(dt)
    return simulator


def _add_obstacles(simulator: Any, obstacles: list[dict[str, Any]]) -> None:
    for obstacle in obstacles:
        if polygon := obstacle.get("polygon"):
            x, y = np.transpose(polygon)
            is_anticlockwise = x @ np.roll(y, -1) > y @ np.roll(x, -1)
            simulator.add_obstacle(polygon if is_anticlockwise else polygon[::-1])
        for edge in pairwise(obstacle.get("polyline", [])):
            simulator.add_obstacle(list(edge))
    simulator.process_obstacles()
