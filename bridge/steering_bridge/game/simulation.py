"""One core world, and the commands that the nodes send to it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from steering import SteeringError, World, _commanding, _hosting, _rendering
from steering._sighting import Watchers
from steering.events import Events
from steering.limits import MAX_COORDINATE
from steering_bridge import messages
from steering_bridge.game import decoding, scripts
from steering_bridge.game.agent_registry import AgentRegistry
from steering_bridge.game.behavior_lists import BehaviorLists
from steering_bridge.game.cost_areas import CostAreas
from steering_bridge.game.crowd import Crowd
from steering_bridge.game.gates import Gates
from steering_bridge.game.meshes import Meshes
from steering_bridge.game.obstacles import Obstacles
from steering_bridge.game.orders import Orders, put_outline
from steering_bridge.game.roles import Roles
from steering_bridge.game.solids import Solids
from steering_bridge.game.tile_layer import TileLayer
from steering_bridge.messages import NOBODY

# Each is a field of the core's events and a signal. They are emitted in this order.
_EVENTS = (
    "waypoint_reached",
    "path_finished",
    "landed",
    "took_off",
    "link_reached",
    "unreachable",
    "stuck",
    "arrived",
)


class Simulation:
    """The command of kind `name` is carried out by the method `_name`."""

    def __init__(self) -> None:
        self.world = World()
        self.registry = AgentRegistry(self.world)
        self.roles = Roles()
        self.obstacles = Obstacles(self.world, self.roles)
        self.solids = Solids(self.world, self.roles)
        self.cost_areas = CostAreas(self.world)
        self.meshes = Meshes(self.world, self._warn)
        self.gates = Gates(self.world, self.obstacles, self.meshes, self._report)
        self.watchers = Watchers(self.world, messages.REGIONS_MAP)
        self.behavior_lists = BehaviorLists(self.registry, self._report)
        self.orders = Orders(self.world)
        self._errors: list[str] = []
        self._warnings: list[str] = []
        self._events: list[messages.Events] = []
        self._moved = np.empty(0, np.int32)
        self._handlers: dict[str, Callable[[Any], None]] = {
            kind: getattr(self, f"_{kind}") for kind in decoding.KINDS
        }

    def close(self) -> None:
        """Break the cycles of references, so that the world's arrays are freed at once."""
        vars(self).clear()

    def apply(self, commands: list[Any]) -> None:
        """Carry out each command. One that fails is reported, and does not hold up the others."""
        for kind, *fields in commands:
            try:
                self._handlers[kind](decoding.command(kind, fields))
            except SteeringError as error:
                self._report(str(error))
            except (TypeError, ValueError, LookupError, AttributeError, OverflowError) as error:
                self._report(f"{decoding.malformed(kind)} ({type(error).__name__}: {error})")
        self.meshes.prepare_staged()
        if self.obstacles.needs_review:
            self.obstacles.review(self.meshes.has_regions())
        if self.gates.needs_review:
            self.gates.review()

    def step(self, dt: float) -> None:
        self.world.step(dt)
        while scripts.failures:
            self._report(scripts.failures.pop(0))
        if events := self.world.events:
            for name in _EVENTS:
                if len(getattr(events, name)):
                    self._announce(name, events)
            if len(lost := events.unreachable):
                self.meshes.warn_of_loose_links(lost.navigation_map[lost.on_mesh])

    def answer(self, poses: np.ndarray) -> messages.Tick:
        """Bring `poses` up to date, and hand over the errors and events since the last answer."""
        ids = self.registry.ids
        if len(self._moved) < len(ids):
            self._moved = np.empty(len(ids), np.int32)
        count = _rendering.write_poses(self.world, ids, poses, self._moved)
        news = self._errors, self._events, self._warnings
        answer = messages.Tick(self._moved[:count], *news, self.orders.take_ended())
        self._errors, self._events, self._warnings = [], [], []
        return answer

    def _report(self, message: str) -> None:
        self._errors.append(message)

    def _warn(self, message: str) -> None:
        self._warnings.append(message)

    def _announce(self, name: str, events: Events) -> None:
        handles, indices = self.registry.owners(getattr(events, name))
        details, ends = np.zeros(len(handles), np.int64), np.zeros((len(handles), 0, 3))
        if name == "waypoint_reached":
            details = events.waypoints.astype(np.int64)
        elif name == "link_reached":
            details = self.meshes.keys_of(events.links)
            ends = np.stack([events.link_starts, events.link_ends], axis=1)
        elif name == "took_off":
            ends = np.stack([events.jump_starts, events.jump_ends], axis=1)
        single = (indices == NOBODY) & (handles != NOBODY)
        groups = [(NOBODY, handles, single)]
        groups += [(each, indices, (handles == each) & ~single) for each in self.registry.crowds]
        for crowd, who, own in groups:
            if own.any():
                spots = decoding.packed(ends[own].reshape(-1, 3))
                self._events.append(messages.Events(name, crowd, who[own], details[own], spots))

    def _configure(self, command: messages.Configure) -> None:
        if command.random_seed != self.world.seed:
            self.world.seed = command.random_seed
        self.world.threads = command.threads

    def _put_asset(self, command: messages.PutAsset) -> None:
        self.behavior_lists.add_asset(command.key, messages.Asset(*command.description))

    def _forget_asset(self, command: messages.ForgetAsset) -> None:
        self.behavior_lists.forget_asset(command.key)

    def _put_obstacle(self, command: messages.PutObstacle) -> None:
        self.obstacles.put(*command)
        self.gates.needs_review = True

    def _put_solid(self, command: messages.PutSolid) -> None:
        self.solids.put(command)

    def _put_tiles(self, command: messages.PutTiles) -> None:
        tiles = TileLayer(command.frame, command.tile_size)
        self.obstacles.put_tiles(command.key, command.layer, tiles)

    def _set_cells(self, command: messages.SetCells) -> None:
        kinds = decoding.whole_numbers(command.kinds, "tiles")
        centers = decoding.table(command.centers, len(kinds), 2)
        new_kinds = decoding.parsed(command.new_kinds, list)
        try:
            self.obstacles.set_cells(command.key, new_kinds, centers, kinds)
        except SteeringError as error:
            raise SteeringError(command.label, str(error)) from None

    def _move_obstacles(self, command: messages.MoveObstacles) -> None:
        poses, too_far = decoding.motions(*command)
        self.obstacles.move(poses)
        self.solids.move(poses)
        if too_far:
            raise SteeringError("position", f"of an obstacle must be within {MAX_COORDINATE:g}")

    def _set_baked(self, command: messages.SetBaked) -> None:
        self.obstacles.set_baked(command.key, command.baked)

    def _set_role(self, command: messages.SetRole) -> None:
        self.roles.set(command.key, messages.ShapeRole(command.role))

    def _put_cost_area(self, command: messages.PutCostArea) -> None:
        self.cost_areas.put(command.key, command.label, command.shapes)

    def _put_outline(self, command: messages.PutOutline) -> None:
        building, _ = self.registry.select(np.array([command.handle]))
        put_outline(building, command.label, command.shapes, complex(command.x, command.y))

    def _put_region(self, command: messages.PutRegion) -> None:
        was_the_scenes = self.meshes.is_the_scenes(command.key)
        self.meshes.put_region(command)
        if was_the_scenes or self.meshes.is_the_scenes(command.key):
            self.obstacles.note_new_meshes()

    def _stage_region(self, command: messages.StageRegion) -> None:
        self.meshes.put_region(messages.PutRegion(*command), enabled=False)

    def _enable_regions(self, command: messages.EnableRegions) -> None:
        for key in decoding.whole_numbers(command.keys, "keys").tolist():
            self.meshes.change_region(key, enabled=True)

    def _move_regions(self, command: messages.MoveRegions) -> None:
        self.meshes.move_regions(*decoding.motions(*command))

    def _set_region(self, command: messages.SetRegion) -> None:
        if self.meshes.is_the_scenes(command.key):
            self.obstacles.note_new_meshes()
        values = command._asdict()
        self.meshes.change_region(values.pop("key"), **values)

    def _put_link(self, command: messages.PutLink) -> None:
        self.meshes.put_link(command)
        self.gates.needs_review = True

    def _put_gate(self, command: messages.PutGate) -> None:
        self.gates.put(command)

    def _set_gate(self, command: messages.SetGate) -> None:
        self.gates.set(command)

    def _hold_crowd(self, command: messages.HoldCrowd) -> None:
        self.registry.crowd(command.handle).hold(command.held)

    def _set_target_points(self, command: messages.SetTargetPoints) -> None:
        agents, rows = self.registry.select(command.handles)
        width = 3 if command.points.shape[-1] == 3 else 2
        points = decoding.table(command.points, len(command.handles), width)
        agents.target = decoding.upright(points)[rows]

    def _set_target_agents(self, command: messages.SetTargetAgents) -> None:
        agents, rows = self.registry.select(command.handles)
        targets = decoding.table(command.targets, len(command.handles), 1)[rows, 0]
        ids = np.full(len(agents), NOBODY, np.int64)
        ids[targets >= 0] = self.registry.ids_of(targets[targets >= 0])
        has_target = ids != NOBODY
        if has_target.any():
            agents[has_target].target = self.world.agents(ids[has_target])
        if not has_target.all():
            agents[~has_target].target = None

    def _set_behaviors(self, command: messages.SetBehaviors) -> None:
        self.behavior_lists.assign(command.handles, command.counts, command.lists)

    def _spawn(self, command: messages.Spawn) -> None:
        handles = self.registry.reserve(command.handles)
        agents = self.world.spawn(
            command.position,
            velocity=command.velocity,
            facing=command.facing,
            elevation=command.elevation,
            **decoding.properties(command.properties),
        )
        self.registry.register(handles, agents.ids)

    def _add_crowd(self, command: messages.AddCrowd) -> None:
        for handle in self.registry.reserve(command.handles).tolist():
            self.registry.register_crowd(handle, Crowd(self.world))

    def _remove(self, command: messages.Remove) -> None:
        self.registry.remove(command.handles)

    def _set_property(self, command: messages.SetProperty) -> None:
        agents, rows = self.registry.select(command.handles)
        setattr(agents, command.name, decoding.property_column(command.name, command.value[rows]))

    def _set_map(self, command: messages.SetMap) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.navigation_map = command.navigation_map[rows]
        agents.navigation_layers = command.navigation_layers[rows]

    def _set_physique(self, command: messages.SetPhysique) -> None:
        agents, rows = self.registry.select(command.handles)
        columns = {name: getattr(command, name)[rows] for name in command._fields[1:]}
        traits = columns.pop("traits")
        columns["upright"] = np.isin(traits, (1, 3)).astype(float)
        columns["meets_target"] = np.isin(traits, (2, 3)).astype(float)
        _hosting.set_physique(agents, columns)

    def _teleport(self, command: messages.Teleport) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.position = command.position[rows]

    def _place(self, command: messages.Place) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.place(command.position[rows])

    def _place_moving(self, command: messages.PlaceMoving) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.place(
            command.position[rows],
            decoding.raised(agents, command.velocity[rows], command.up[rows]),
        )

    def _set_velocity(self, command: messages.SetVelocity) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.velocity = decoding.raised(agents, command.velocity[rows], command.up[rows])

    def _set_facing(self, command: messages.SetFacing) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.facing = decoding.raised(agents, command.facing[rows], command.up[rows])

    def _bar_way(self, command: messages.BarWay) -> None:
        agents, rows = self.registry.select(command.handles)
        _rendering.bar_ways(agents, command.side[rows])

    def _give_order(self, command: messages.GiveOrder) -> None:
        agents, rows = self.registry.select(command.handles)
        self.orders.give(agents, command.number[rows], command.number)

    def _amend_order(self, command: messages.AmendOrder) -> None:
        agents, rows = self.registry.select(command.handles)
        _commanding.amend_orders(agents, command.onward[rows], command.held[rows])

    def _apply_force(self, command: messages.ApplyForce) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.apply_force(decoding.raised(agents, command.force[rows], command.up[rows]))

    def _apply_impulse(self, command: messages.ApplyImpulse) -> None:
        agents, rows = self.registry.select(command.handles)
        agents.apply_impulse(decoding.raised(agents, command.impulse[rows], command.up[rows]))

    def _set_script_force(self, command: messages.SetScriptForce) -> None:
        agents, rows = self.registry.select(command.handles)
        places, forces = command.place[rows], command.force[rows]
        for place in set(places.tolist()):
            here = places == place
            agents[here].configure(int(place), force=forces[here], upward=command.up[rows][here])
