"""What the nodes call, as `game.<function>`. The GDScript side is generated."""

import gc
import importlib
import itertools
import json
from typing import Any

import numpy as np

from steering import SteeringError, _hosting, _rendering
from steering.behaviors import Arrive
from steering.limits import MAX_AGENTS
from steering_bridge.game import command_line, crowd_gaits, refining, snapshots
from steering_bridge.game.decoding import malformed, packed, properties, table, upright
from steering_bridge.game.simulation import Simulation
from steering_bridge.messages import (
    NOBODY,
    ROW,
    Doing,
    Drawn,
    Eye,
    Float32s,
    Float64s,
    Floors,
    GateNews,
    Int32s,
    Int64s,
    Points,
    Refinement,
    Scattered,
    Sightings,
    Spots,
    Tick,
)

__all__ = [
    "activities",
    "arrivals",
    "borders_near",
    "can_reach",
    "close",
    "create",
    "crowd_blend",
    "crowd_draw",
    "crowd_indices",
    "crowd_paint",
    "crowd_push",
    "crowd_read",
    "crowd_read_custom",
    "crowd_remove",
    "crowd_scatter",
    "crowd_spawn",
    "crowd_walk",
    "crowd_within",
    "crowd_write",
    "crowd_write_custom",
    "exchange",
    "explain",
    "find_route",
    "floors",
    "gate_news",
    "has_fixed_fps",
    "look",
    "nearest_goal",
    "nearest_in_sight",
    "observe_bodies",
    "order_bodies",
    "random_point",
    "refine",
    "remaining_distances",
    "restore",
    "restore_sight",
    "routes",
    "save_sight",
    "sees",
    "set_sights",
    "snapshot",
    "walls_near",
    "warm_up",
]

# How far from an agent the debug overlay shows walls, in body radii.
_WALLS_SHOWN = 20
_INSTANCE_2D = 12  # floats: two rows of a transform, and a colour
_CUSTOM_DATA = 4  # floats
_NO_POINTS = np.zeros((0, 2), np.float32)
_NO_SPOTS = np.zeros((0, 3), np.float32)

_simulations: dict[int, Simulation] = {}
_world_ids = itertools.count()


def warm_up() -> None:
    """Do now what would make the first agent's tick slow. No simulation is affected."""
    # NumPy imports these at their first use.
    for module in ("numpy.ma", "numpy.random"):
        importlib.import_module(module)
    simulation = Simulation()
    simulation.world.spawn([(0, 0)], target=(1, 1), behaviors=[Arrive()])
    simulation.world.step(1 / 60)
    simulation.close()


def has_fixed_fps() -> bool:
    """Return whether Godot was started with --fixed-fps, or there is no way to know."""
    return command_line.has_fixed_fps()


def create() -> int:
    """Start a simulation, and return the `world_id` that the other functions take."""
    world_id = next(_world_ids)
    if world_id == 0:
        gc.freeze()  # A full collection would spend a frame on the modules, which never go.
    _simulations[world_id] = Simulation()
    return world_id


def close(world_id: int) -> None:
    """End a simulation."""
    _simulations.pop(world_id).close()


def exchange(world_id: int, commands: list[Any] | None, dt: float | None, poses: Points) -> Tick:
    """Carry out commands, step if there is a `dt`, and write each handle's pose into `poses`."""
    simulation = _simulations[world_id]
    if commands:
        simulation.apply(commands)
    if dt is not None:
        simulation.step(dt)
    return simulation.answer(poses)


def gate_news(world_id: int) -> GateNews | None:
    """Return what has happened at the gates, if anything has. Call it once after each tick."""
    simulation = _simulations[world_id]
    return simulation.gates.news(simulation.registry)


def observe_bodies(
    world_id: int, rows: Float64s, poses: Points, spatial: bool
) -> _hosting.Observed:
    """Return what physics and game code have done to the bodies, whose rows have just been read."""
    return _hosting.observe(_simulations[world_id].world, rows, poses, spatial)


def order_bodies(
    world_id: int, rows: Float64s, poses: Points, spatial: bool, dt: float, frame: float
) -> list[_hosting.Moves]:
    """Write each body's order into its row, and return the Moves of each space."""
    registry = _simulations[world_id].registry
    return _hosting.order(registry.world, registry.ids, rows, poses, spatial, dt, frame)


def arrivals(world_id: int) -> np.ndarray:
    """Return for each handle whether its agent has arrived."""
    registry = _simulations[world_id].registry
    arrived = registry.ids != NOBODY
    arrived[arrived] = registry.world.agents(registry.ids[arrived]).arrived
    return np.asarray(arrived)


def explain(world_id: int, handles: Int32s) -> str:
    """Return the core's explanation of each handle's agent, as JSON."""
    registry = _simulations[world_id].registry
    return json.dumps(registry.world.agents(registry.ids_of(handles)).explain())


def activities(world_id: int, handles: Int32s) -> list[Doing]:
    """Return what each handle's agent is doing, and whom it waits for."""
    registry = _simulations[world_id].registry
    found = []
    for activity, other in _rendering.activities(registry.world.agents(registry.ids_of(handles))):
        if other is None:
            found.append(Doing(int(activity), NOBODY, NOBODY, _NO_POINTS))
        else:
            handle, index = (int(column[0]) for column in registry.owners(other))
            found.append(Doing(int(activity), handle, index, other.position.astype(np.float32)))
    return found


def routes(world_id: int, handles: Int32s) -> list[np.ndarray]:
    """Return the corners ahead of each handle's agent, in 3D: none, if it has no agent."""
    registry = _simulations[world_id].registry
    ids = registry.ids_of(handles)
    found = iter(registry.world.agents(ids[ids != NOBODY]).routes(elevations=True))
    return [_NO_SPOTS if one == NOBODY else packed(next(found)) for one in ids.tolist()]


def remaining_distances(world_id: int, handles: Int32s) -> np.ndarray:
    """Return the length of the way ahead of each handle's agent: 0, if it has no agent any more."""
    registry = _simulations[world_id].registry
    ids = registry.ids_of(handles)
    lengths = np.zeros(len(ids))
    lengths[ids != NOBODY] = registry.world.agents(ids[ids != NOBODY]).remaining_distance
    return lengths


def can_reach(world_id: int, handles: Int32s, point: Any, blocked_by: Points) -> bool:
    """Return whether all agents of these handles have a way to a point, which comes in an array."""
    agents, _ = _simulations[world_id].registry.select(handles)
    polygon = blocked_by if len(blocked_by) else None
    return bool(agents.can_reach(upright(point)[0], blocked_by=polygon).all())


def random_point(world_id: int, handles: Int32s, distance: float, seed: int) -> np.ndarray:
    """Return a point that each agent of these handles can reach."""
    agents, _ = _simulations[world_id].registry.select(handles)
    return packed(agents.random_point(distance, seed, elevations=True))


def nearest_goal(world_id: int, handles: Int32s, goals: Any, within: float) -> int:
    """Return the index of the goal that is nearest by route to the handles' first agent, or -1."""
    agents, _ = _simulations[world_id].registry.select(handles)
    if not isinstance(goals, np.ndarray) or goals.ndim != 2:
        raise malformed("goals")
    return int(agents[:1].nearest_goal(upright(goals), within).max(initial=-1))


def find_route(
    world_id: int,
    ends: Spots,
    radius: float,
    mask: int,
    height: float,
    navigation_map: int,
    blocked_by: Points,
    flies: bool,
) -> np.ndarray:
    """Return the corners of a route from the first of two points to the second, or none."""
    start, end = upright(table(ends, 2, 3))
    corners = _simulations[world_id].world.find_route(
        start,
        end,
        radius=radius,
        mask=mask,
        elevation=start[2],
        height=height,
        navigation_map=navigation_map,
        elevations=True,
        flies=flies,
        blocked_by=blocked_by if len(blocked_by) else None,
    )
    return _NO_SPOTS if corners is None else packed(corners)


def floors(
    world_id: int, points: Spots, navigation_map: int, reach: float, height: float
) -> Floors:
    """Return the ground for a body of this height at each point, as far as `reach` to the side."""
    spots = upright(table(points, len(points), 3))
    return Floors(
        *_rendering.floors(_simulations[world_id].world, spots, navigation_map, reach, height)
    )


def set_sights(world_id: int, count: int, fresh: Int32s, watched: list[Any]) -> None:
    """Make room for `count` sights, of which the `fresh` ones start anew.

    Each of `watched` is a sight's index, and then the handles that it sees on any layer.
    """
    if count > MAX_AGENTS:
        raise malformed("counts")
    watchers = _simulations[world_id].watchers
    watchers.reserve(count)
    for index in fresh.tolist():
        watchers.forget(index)
    for index, *handles in (each.tolist() for each in watched):
        watchers.set_others(index, handles)


def look(world_id: int, eyes: Float64s, nodes: Int64s, dt: float, nearest: Int64s) -> Sightings:
    """Let the sights look whose turn it is. `nodes` has an instance id for each handle."""
    simulation = _simulations[world_id]
    rows = table(eyes, len(nearest), len(Eye._fields))
    counts, news = simulation.watchers.look(rows, simulation.registry.ids, nodes, dt, nearest)
    spots = np.empty((len(news), 3), np.float32)
    spots[:, ::2], spots[:, 1] = news["position"], news["elevation"]
    return Sightings(np.array(counts, np.int32), news["label"].copy(), spots)


def nearest_in_sight(world_id: int, index: int, eye: Float64s, nodes: Int64s) -> int:
    """Return the instance id of the nearest node that one sight sees now, or 0."""
    simulation = _simulations[world_id]
    row = table(eye, 1, len(Eye._fields))
    return simulation.watchers.nearest(index, row, simulation.registry.ids, nodes)


def sees(world_id: int, eye: Float64s, handle: int, bounds: Float64s) -> bool:
    """Return whether a sight sees a handle's agent or, for NOBODY, X, Z, feet and head."""
    simulation = _simulations[world_id]
    row = table(eye, 1, len(Eye._fields))
    return simulation.watchers.sees(row, simulation.registry.ids, handle, bounds.tolist())


def save_sight(world_id: int, index: int) -> np.ndarray | None:
    """Return what a sight has in view, or nothing if it has yet to look."""
    rows = _simulations[world_id].watchers.save(index)
    return None if rows is None else rows.ravel()


def restore_sight(world_id: int, index: int, saved: Float64s, nodes: Int64s) -> int:
    """Take what `save_sight` returned. Returns the instance id of the nearest node, or 0."""
    simulation = _simulations[world_id]
    return simulation.watchers.restore(index, saved, simulation.registry.ids, nodes)


def refine(
    faces: Spots, squares: Float64s, radius: float, height: float, cell: float
) -> list[Refinement]:
    """Return how to bake some squares of a level. Each has X and Z of a corner, and a side."""
    triangles = table(faces, len(faces) // 3, 9).reshape(-1, 3, 3)
    return refining.refine(triangles, table(squares, len(squares) // 3, 3), radius, height, cell)


def walls_near(world_id: int, handles: Int32s) -> np.ndarray:
    """Return the ends of the obstacles' edges round these handles' agents, for drawing."""
    simulation = _simulations[world_id]
    agents = simulation.world.agents(simulation.registry.ids_of(handles))
    distance, baked = _WALLS_SHOWN * agents.radius.max(), not agents.on_mesh.all()
    return simulation.obstacles.edges_near(agents.position, distance, baked)


def borders_near(world_id: int, handles: Int32s) -> np.ndarray:
    """Return the 3D ends of the meshes' borders round these handles' agents, for drawing."""
    registry = _simulations[world_id].registry
    agents = registry.world.agents(registry.ids_of(handles))
    return packed(_rendering.borders_near(agents, _WALLS_SHOWN * agents.radius.max()))


def snapshot(world_id: int) -> snapshots.Saved:
    """Return the state of the world, and which agents each handle stands for."""
    return snapshots.take(_simulations[world_id])


def restore(world_id: int, saved: list[Any], pairs: Int32s, poses: Points) -> None:
    """Go back to a snapshot. Each pair is a handle as saved, or NOBODY, and that handle now."""
    snapshots.restore(_simulations[world_id], snapshots.Saved(*saved), pairs)
    _simulations[world_id].answer(poses)


def crowd_spawn(
    world_id: int,
    handle: int,
    positions: Any,
    velocities: Any,
    row: Float64s,
    elevation: float | None,
    navigation_map: int,
    navigation_layers: int,
    behaviors: str,
    target: Any,
) -> np.ndarray:
    """Add agents to a crowd and return their indices.

    The vectors are 2D or 3D. With no `elevation`, each position has its own. The target is a
    handle, a point or nothing.
    """
    simulation = _simulations[world_id]
    registry = simulation.registry
    crowd = registry.crowd(handle)
    if len(velocities) not in (0, len(positions)):
        raise SteeringError("velocities", f"has {len(velocities)} for {len(positions)} positions")
    if isinstance(target, int):
        target = registry.world.agents(registry.ids_of(np.array([target])))
    agents = registry.world.spawn(
        _flat(positions),
        velocity=upright(velocities) if len(velocities) else (0, 0),
        target=target,
        behaviors=simulation.behavior_lists.build(behaviors),
        elevation=positions[:, 1] if elevation is None else elevation,
        navigation_map=navigation_map,
        navigation_layers=navigation_layers,
        **properties(table(row, 1, len(ROW))),
    )
    indices = crowd.add(agents.ids)
    registry.note_owner(agents.ids, handle, indices)
    return indices


def crowd_scatter(
    world_id: int, handle: int, corners: Points, count: int, speed: float, heights: Float64s
) -> Scattered:
    """Return seeded positions in a parallelogram with these three corners, and velocities.

    They are in 3D if `heights` has the lowest and the highest.
    """
    if count > MAX_AGENTS:
        raise malformed("counts")
    world = _simulations[world_id].world
    random = np.random.default_rng([world.seed, world.ticks, len(world), handle])
    positions = corners[0] + random.random((count, 2)) @ np.diff(corners, axis=0)
    angles = random.random(count) * 2 * np.pi
    velocities = speed * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    if len(heights):
        positions = np.insert(positions, 1, random.uniform(heights[0], heights[1], count), axis=1)
        velocities = np.insert(velocities, 1, 0, axis=1)
    return Scattered(positions.astype(np.float32), velocities.astype(np.float32))


def crowd_remove(world_id: int, handle: int, indices: Int32s) -> int:
    """Remove some of a crowd's agents, and return how many are left."""
    crowd = _simulations[world_id].registry.crowd(handle)
    crowd.remove(indices)
    return len(crowd.indices())


def crowd_indices(world_id: int, handle: int) -> np.ndarray:
    """Return the indices of all of a crowd's agents."""
    return _simulations[world_id].registry.crowd(handle).indices()


def crowd_within(world_id: int, handle: int, point: Any, distance: float) -> np.ndarray:
    """Return the indices of a crowd's agents near a point, which comes in an array of one."""
    registry = _simulations[world_id].registry
    center = upright(point) if registry.crowd(handle).flies() else _flat(point)
    handles, indices = registry.owners(registry.world.agents_within(center[0], distance))
    return np.sort(indices[handles == handle])


def crowd_read(
    world_id: int, handle: int, name: str, indices: Int32s, height: float | None, own_heights: bool
) -> np.ndarray:
    """Return positions or velocities: as 3D vectors, if `height` gives their y.

    With `own_heights`, each agent's elevation is added to that. A flyer's climb always is.
    """
    if name not in ("position", "velocity"):
        raise malformed("names")
    agents = _simulations[world_id].registry.crowd(handle).agents(indices)
    values = getattr(agents, name)
    if height is not None:
        own = agents.climb if name == "velocity" else agents.elevation if own_heights else 0
        values = np.insert(values, 1, height + own, axis=1)
    return np.asarray(values, np.float32)


def crowd_write(
    world_id: int, handle: int, name: str, indices: Int32s, vectors: Any, own_heights: bool
) -> bool:
    """Set positions, velocities or targets: one for all, or one each. Returns True.

    The height of a position counts only with `own_heights`.
    """
    if name not in ("position", "velocity", "target"):
        raise malformed("names")
    agents = _simulations[world_id].registry.crowd(handle).agents(indices)
    if name == "target" and not len(vectors):
        agents.target = None
        return True
    values = _flat(vectors) if name == "position" else upright(vectors)
    setattr(agents, name, values[0] if len(values) == 1 else values)
    if name == "position" and own_heights:
        agents.elevation = vectors[0, 1] if len(vectors) == 1 else vectors[:, 1]
    return True


def crowd_push(world_id: int, handle: int, indices: Int32s, impulses: Any, only_x: bool) -> None:
    """Give some of a crowd's agents an impulse: one for all, or one each."""
    agents = _simulations[world_id].registry.crowd(handle).agents(indices)
    along = _flat(impulses) * (1, 0) if only_x else upright(impulses)
    agents.apply_impulse(along[0] if len(along) == 1 else along)


def crowd_paint(world_id: int, handle: int, indices: Int32s, color: Float32s) -> None:
    """Give some of a crowd's agents a colour: red, green, blue and alpha."""
    crowd = _simulations[world_id].registry.crowd(handle)
    crowd.agents(indices)  # refuses unknown indices
    crowd.colors[indices] = table(color, 1, 4)


def crowd_write_custom(world_id: int, handle: int, indices: Int32s, values: Points) -> None:
    """Give some of a crowd's agents two numbers for their shader: one pair for all, or one each."""
    crowd = _simulations[world_id].registry.crowd(handle)
    crowd.agents(indices)  # refuses unknown indices
    crowd.use_gaits().set_custom_data(indices, values)


def crowd_read_custom(world_id: int, handle: int, indices: Int32s) -> np.ndarray:
    """Return what `crowd_write_custom` has set."""
    crowd = _simulations[world_id].registry.crowd(handle)
    crowd.agents(indices)  # refuses unknown indices
    return crowd.use_gaits().custom_data(indices)


def crowd_walk(world_id: int, handle: int, dt: float, stride_length: float, only_x: bool) -> None:
    """Advance the speed and the phase of each of a crowd's agents, after a step."""
    crowd = _simulations[world_id].registry.crowd(handle)
    gaits = crowd.use_gaits()
    _rendering.follow_gaits(
        crowd.world, crowd.ids, gaits.shown, gaits.averages, dt, stride_length, only_x
    )


def crowd_blend(before: Float32s, now: Float32s, instances: int) -> None:
    """Fit the last tick's buffer of a crowd with gaits to this tick's, for interpolation."""
    stride = len(now) // instances
    crowd_gaits.prepare_blend(table(before, instances, stride), table(now, instances, stride))


def crowd_draw(
    world_id: int,
    handle: int,
    buffer: Float32s,
    view: Points,
    spatial: bool,
    turn: bool,
    flip: bool,
    with_gaits: bool,
) -> Drawn:
    """Fill a MultiMesh's buffer, as far as it reaches.

    `view` is the two axes and the origin of the transform to the node's own coordinates, and then
    the factor and the offset that turn an elevation into a height there.
    """
    simulation = _simulations[world_id]
    crowd = simulation.registry.crowd(handle)
    custom = crowd.use_gaits().shown if with_gaits else None
    bounds = _rendering.write_instances(
        simulation.world, crowd.ids, crowd.colors, custom, table(view, 4, 2), spatial, turn, buffer
    )
    if flip and not spatial:
        _mirror(buffer, _INSTANCE_2D + _CUSTOM_DATA * with_gaits)
    return Drawn(len(crowd.ids), bounds)


def _mirror(buffer: np.ndarray, stride: int) -> None:
    """Make 2D instances upright, and mirror those that face left."""
    instances = table(buffer, len(buffer) // stride, stride)
    shown = instances[:, :2].any(axis=1)
    instances[:, 0], instances[:, 5] = np.copysign(shown, instances[:, 0]), shown
    instances[:, 1] = instances[:, 4] = 0


def _flat(vectors: np.ndarray) -> np.ndarray:
    """Drop the height of 3D vectors."""
    return vectors[:, ::2] if vectors.shape[-1] == 3 else vectors
