extends RefCounted
## Chooses the navigation mesh that each agent walks on, and keeps those meshes in the core.
##
## An agent uses the scene's regions if it asks for them, or else in 3D the baked surface of the
## level. Nothing is read or baked until an agent needs it.

## Emitted when [member needs_walls] becomes true.
signal walls_needed

const Bridge := preload("../../bridge/bridge.gd")
const Core := preload("../core_facts.gd")
const Footing := preload("footing.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_BodySize := preload("body_size.gd")
const Steering_CommandBuffer := preload("../simulation/command_buffer.gd")
const Steering_LevelSurface := preload("level_surface.gd")
const Steering_Proxy := preload("../agents/proxy.gd")
const Steering_SceneMeshes := preload("scene_meshes.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## Physics may yet drop a body onto the ground, or push it out of it. So one that has found none
## looks again, so many ticks later.
const _SECOND_LOOKS: Array[int] = [8, 32, 128]
## A level's mesh ends at most this many radii from the corner of a ledge, where a link may end.
const _INSET := 2.0

var surface: Steering_LevelSurface
## Whether any agent has moved through a 3D level without a mesh, so that only walls stop it.
var needs_walls := false

var _space: Resource
var _scene: Steering_SceneMeshes
## The proxies of the agents that ask for regions, and the size of each that uses the level.
var _region_users: Dictionary[RefCounted, bool] = {}
var _sizes: Dictionary[RefCounted, Steering_BodySize] = {}
## The proxies whose mesh must be chosen again.
var _waiting: Dictionary[RefCounted, bool] = {}
## The bodies that have found no ground, and for how many ticks.
var _falling: Dictionary[RefCounted, int] = {}
## What the choice of meshes depended on when it was last made.
var _basis := [false, false, false]
var _has_new_surface := false


## [param space] is a World2D or a World3D.
func _init(space: Resource, commands: Steering_CommandBuffer) -> void:
	_space = space
	surface = Steering_LevelSurface.new(commands)
	surface.changed.connect(_on_surface_changed)


## Call this when settings have changed that the choice of a mesh may depend on.
func review(proxy: Steering_Proxy) -> void:
	if (
		surface.has_parts()
		or proxy in _region_users
		or proxy.footing.map != Messages.NO_MAP
		or proxy.wants_regions()
		or proxy.simulation.gates.proxies
	):
		_waiting[proxy] = true


## Call this when game code has put a 3D agent somewhere else.
func place(proxy: Steering_Proxy) -> void:
	proxy.footing.offered = -1
	if proxy in proxy.simulation.crowds:
		_waiting[proxy] = true
	else:
		review(proxy)


## Godot has no signal for a change of the slope that a body can climb.
func check_slope(proxy: Steering_Proxy) -> void:
	if proxy in _sizes and surface.sizes.get(Steering_BodySize.key_of(proxy.node)) != _sizes[proxy]:
		review(proxy)


func forget(proxy: Steering_Proxy) -> void:
	if _waiting or _falling or _region_users or _sizes:
		_waiting.erase(proxy)
		_falling.erase(proxy)
		_leave(proxy)


## Whether this agent, or with null any agent, may not have its mesh yet.
func is_waiting(proxy: Steering_Proxy = null) -> bool:
	return proxy in _waiting if proxy else not _waiting.is_empty()


## Returns the map for a route that no agent takes. [param size] has a radius, a height and a mask.
func map_at(simulation: Steering_Simulation, start: Variant, size: Dictionary) -> int:
	var is_valid: bool = minf(size.radius, size.height) >= Core.MIN_SIZE
	if not (surface.has_parts() and is_valid and size.radius + size.height <= Core.MAX_COORDINATE):
		return Messages.NO_MAP
	var baked := surface.size_like(Steering_BodySize.key_of(size))
	baked.users[self] = true
	update(simulation, true, false)
	baked.users.erase(self)
	var floors := _floors(simulation, [start], baked.map, size)
	var limits := {
		"step_height": surface.step_height(size.mask),
		"drop": size.height,
		"depth": surface.step_height(size.mask)
	}
	if Footing.is_grounded(floors, 0, 1, size.merged(limits)):
		return baked.map
	_need_walls()
	simulation.send_commands()
	return Messages.NO_MAP


## Brings the core's meshes up to date; with [param wait], however long that takes. Returns false if
## agents must wait for the level's first bake.
func update(simulation: Steering_Simulation, wait: bool, time_passes: bool) -> bool:
	simulation.changes.read_shapes(simulation, wait)
	surface.expects_parts = not simulation.changes.unread.is_empty()
	var takes_links: bool = _region_users or simulation.leapers.side_views
	if not (_waiting or takes_links or _has_new_surface or surface.sizes):
		return true
	if _region_users or _waiting.keys().any(_wants_regions):
		_open(simulation).poll_regions(wait or not _region_users)
	if _falling and time_passes:
		_watch_falling()
	var basis := [_scene and _scene.has_regions, _scene and _scene.has_hidden_regions]
	basis.append(surface.has_parts())
	if basis != _basis:
		_basis = basis
		_waiting.merge(simulation.present)
	for proxy: Steering_Proxy in _waiting:
		_enrol(proxy)
	if surface.sizes and not surface.update(wait, time_passes):
		return false
	if _has_new_surface:
		_has_new_surface = false
		_retry_strays()
	var insets: Dictionary[int, float] = {}
	if _region_users or simulation.leapers.side_views:
		insets[Messages.REGIONS_MAP] = 0.0
	for size: Steering_BodySize in surface.sizes.values():
		insets[size.map] = _INSET * size.radius
	if insets:
		_open(simulation).poll_links(insets, wait)
	if _waiting:
		_choose_meshes(simulation)
	return true


func _open(simulation: Steering_Simulation) -> Steering_SceneMeshes:
	if not _scene:
		_scene = Steering_SceneMeshes.new(simulation.tree, _space, simulation.commands)
	return _scene


func _wants_regions(proxy: Steering_Proxy) -> bool:
	return proxy.wants_regions()


func _leave(proxy: Steering_Proxy) -> void:
	_region_users.erase(proxy)
	if proxy in _sizes:
		_sizes[proxy].users.erase(proxy)
		_sizes.erase(proxy)


## Notes which meshes an agent needs. One that game code has taken over keeps its own.
func _enrol(proxy: Steering_Proxy) -> void:
	_leave(proxy)
	if proxy.handle < 0 or proxy.flies:
		return
	# In side view the floors are walls. A 2D walker that cannot jump may have regions drawn for it.
	if proxy.behavior_list.side_view and (proxy.node is Node3D or proxy.behavior_list.jump):
		return
	if proxy.wants_regions():
		_region_users[proxy] = true
		if _scene.has_regions or _scene.has_hidden_regions:
			return
	if surface.has_parts() and (proxy.node.control == Core.STEERED or proxy.footing.walks()):
		_sizes[proxy] = surface.size_for(Steering_BodySize.key_of(proxy.node))
		_sizes[proxy].users[proxy] = true


func _watch_falling() -> void:
	for proxy: Steering_Proxy in _falling.keys():
		_falling[proxy] += 1
		if proxy.footing.walks() or _falling[proxy] > _SECOND_LOOKS[-1]:
			_falling.erase(proxy)
		elif _falling[proxy] in _SECOND_LOOKS:
			place(proxy)


## After a bake, there may be ground for those who had none, or a better fit for their size.
func _retry_strays() -> void:
	for proxy: Steering_Proxy in _sizes:
		if not proxy.footing.walks():
			proxy.footing.offered = -1
		var has_new_steps := proxy.footing.step_height != surface.step_height(proxy.node.mask)
		if has_new_steps or proxy.footing.map != _sizes[proxy].map:
			_waiting[proxy] = true


func _map_for(proxy: Steering_Proxy) -> int:
	if proxy in _sizes:
		return surface.stand_in_for(_sizes[proxy]).map
	var has_regions := proxy in _region_users and not _scene.has_hidden_regions
	return Messages.REGIONS_MAP if has_regions and _scene.has_regions else Messages.NO_MAP


func _choose_meshes(simulation: Steering_Simulation) -> void:
	var proxies := _waiting.keys()
	_waiting.clear()
	var trials: Dictionary[Array, Array] = {}
	for proxy: Steering_Proxy in proxies:
		if proxy.handle < 0:
			continue
		var footing := proxy.footing
		var map := _map_for(proxy)
		footing.asks_server = proxy in _region_users and _scene.has_hidden_regions
		footing.step_height = surface.step_height(proxy.node.mask)
		if map == Messages.REGIONS_MAP:
			footing.step_height = maxf(footing.step_height, _scene.step_height)
		if map == Messages.NO_MAP or proxy.node is Node2D:
			_stand(proxy, map)
		elif map != footing.offered:
			trials.get_or_add([map, proxy.node.radius, proxy.node.height], []).append(proxy)
		else:
			_stand(proxy, map if footing.walks() else Messages.NO_MAP)
		footing.offered = map
	if trials:
		simulation.send_commands()
	for key in trials:
		_try(simulation, trials[key], key[0], {"radius": key[1], "height": key[2]})


## Puts those agents on a map that are near its ground.
func _try(simulation: Steering_Simulation, proxies: Array, map: int, size: Dictionary) -> void:
	var points := PackedVector3Array()
	var starts: PackedInt32Array = [0]
	for proxy: Steering_Proxy in proxies:
		points.append_array(proxy.spots())
		starts.append(points.size())
	var floors := _floors(simulation, points, map, size)
	for index in proxies.size():
		var proxy: Steering_Proxy = proxies[index]
		var body := {
			"radius": size.radius,
			"step_height": proxy.footing.step_height,
			"drop": proxy.node.height if proxy.floats() else INF,
			"depth": INF if proxy.footing.walks() else proxy.footing.step_height,
		}
		var first := starts[index]
		var end := starts[index + 1]
		var on_regions := map == Messages.REGIONS_MAP
		var walks := on_regions or Footing.is_grounded(floors, first, end, body)
		if walks:
			proxy.footing.measure(
				floors, first, end, size.radius, -_scene.lift if on_regions else 0.0
			)
			# A body that was put in the air will not stay there.
			if not proxy.floats():
				proxy.footing.lift = minf(proxy.footing.lift, 0.0)
		elif not proxy.floats():
			_falling.get_or_add(proxy, 0)
		_stand(proxy, map if walks else Messages.NO_MAP)


func _stand(proxy: Steering_Proxy, map: int) -> void:
	var is_crowd := proxy in proxy.simulation.crowds
	var layers := proxy.navigation_layers()
	# The level's ground is on all layers, and is also for an agent that has none.
	if not layers and map != Messages.REGIONS_MAP:
		layers = 1 << 31
	proxy.footing.send(proxy, map, layers & 0xFFFFFFFF)
	proxy.stand()
	var is_empty: bool = is_crowd and proxy.node.count == 0
	if map == Messages.NO_MAP and proxy.node.control == Core.STEERED and not is_empty:
		if surface.has_parts() and not proxy.flies:
			_need_walls()


func _need_walls() -> void:
	if not needs_walls:
		needs_walls = true
		walls_needed.emit()


## Returns a Floors message, or nothing if that fails.
func _floors(
	simulation: Steering_Simulation, points: PackedVector3Array, map: int, size: Dictionary
) -> Array:
	if simulation.world_id < 0 or points.is_empty():
		return []
	if not simulation.commands.is_empty():
		simulation.send_commands()
	return Bridge.result(
		GameApi.floors(simulation.world_id, points, map, Footing.REACH * size.radius, size.height),
		[]
	)


func _on_surface_changed() -> void:
	_has_new_surface = true
