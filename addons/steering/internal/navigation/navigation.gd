extends RefCounted
## Chooses the navigation mesh that each agent walks on, and keeps those meshes in the core.
##
## An agent uses the scene's regions if it asks for them, or else in 3D the baked surface of the
## level. Nothing is read or baked until an agent needs it.

const BodySize := preload("body_size.gd")
const CommandBuffer := preload("../simulation/command_buffer.gd")
const Core := preload("../core_facts.gd")
const LevelSurface := preload("level_surface.gd")
const Messages := preload("../../bridge/messages.gd")
const Proxy := preload("../agents/proxy.gd")
const SceneMeshes := preload("scene_meshes.gd")
const Simulation := preload("../simulation/simulation.gd")

var surface: LevelSurface
## The obstacles that stand for a 3D level.
var level_obstacles: Dictionary[Node, bool] = {}

var _space: Resource
var _scene: SceneMeshes
## The proxies of the agents that ask for regions, and the size of each that uses the level.
var _region_users: Dictionary[RefCounted, bool] = {}
var _sizes: Dictionary[RefCounted, BodySize] = {}
## What the choice of meshes depended on when it was last made.
var _basis := [false, false, false, []]
var _review := false


## [param space] is a World2D or a World3D.
func _init(space: Resource, commands: CommandBuffer) -> void:
	_space = space
	surface = LevelSurface.new(commands)
	surface.changed.connect(_on_surface_changed)


## Returns the core's navigation map for an agent or a crowd.
func map_for(proxy: Proxy) -> int:
	var node := proxy.node
	var wants_regions: bool = node.get(&"use_navigation_regions") == true
	if not (wants_regions or _region_users or _sizes or surface.has_parts()):
		return Messages.NO_MAP
	forget(proxy)
	if node.control != Core.STEERED or proxy.behavior_list.side_view:
		return Messages.NO_MAP
	if wants_regions:
		_region_users[proxy] = true
		if not _scene:
			_open(proxy.simulation).poll_regions(true)
		if _scene.has_hidden_regions:
			return Messages.NO_MAP
		if _scene.has_regions:
			return Messages.REGIONS_MAP
	if not surface.has_parts():
		return Messages.NO_MAP
	_sizes[proxy] = surface.size_for(BodySize.key_of(node))
	_sizes[proxy].users[proxy] = true
	return surface.stand_in_for(_sizes[proxy]).map


## Whether an agent must have its routes planned by the NavigationServer.
func needs_server(proxy: Proxy) -> bool:
	return proxy in _region_users and _scene.has_hidden_regions


func forget(proxy: Proxy) -> void:
	_region_users.erase(proxy)
	if proxy in _sizes:
		_sizes[proxy].users.erase(proxy)
		_sizes.erase(proxy)


## Returns the map for a route that no agent takes. [param body] has a radius, a height and a mask.
func map_for_question(simulation: Simulation, body: Dictionary) -> int:
	if not surface.has_parts():
		return Messages.NO_MAP
	var size := surface.size_for(BodySize.key_of(body))
	size.users[self] = true
	update(simulation, true, false)
	size.users.erase(self)
	return size.map


## The highest step that an agent's body climbs.
func step_height_for(proxy: Proxy) -> float:
	var highest := _scene.step_height if proxy in _region_users else 0.0
	for obstacle: Node in level_obstacles if surface.has_parts() else {}:
		if obstacle.enabled and obstacle.layer & proxy.node.mask:
			highest = maxf(highest, obstacle.step_height)
	return highest


## Brings the core's meshes up to date; with [param wait], however long that takes. Returns false if
## agents must wait for the level's first bake.
func update(simulation: Simulation, wait: bool, time_passes: bool) -> bool:
	if not (_region_users or _review or surface.sizes):
		return true
	if _region_users:
		_scene.poll_regions(wait)
	_review_choices(simulation)
	var is_ready := surface.update(wait, time_passes) if surface.sizes else true
	_review_choices(simulation)
	var maps: PackedInt32Array = [Messages.REGIONS_MAP] if _region_users else []
	for size: BodySize in surface.sizes.values():
		maps.append(size.map)
	if maps:
		_open(simulation).poll_links(maps)
	return is_ready


func _open(simulation: Simulation) -> SceneMeshes:
	if not _scene:
		_scene = SceneMeshes.new(simulation.tree, _space, simulation.commands)
	return _scene


func _review_choices(simulation: Simulation) -> void:
	_review = false
	var ready := surface.sizes.values().filter(func(size: BodySize) -> bool: return size.ready)
	var has_regions := _scene != null and _scene.has_regions
	var basis := [has_regions, _scene and _scene.has_hidden_regions, surface.has_parts(), ready]
	if basis != _basis:
		_basis = basis
		for proxy: Proxy in simulation.present:
			proxy.choose_mesh()


func _on_surface_changed() -> void:
	_review = true
