extends RefCounted
## Tells the core what only the scene knows of the agents that jump and drop: their bodies, the
## gravity, and the collision that they stand on.

## The fields of a SetPhysique, after its handles.
enum Field { WIDTH, TALL, FEET, SLOPE, GRAVITY, PLATFORMS, NAVIGATION_LAYERS, MOVER, TRAITS }
enum Trait { UPRIGHT = 1, MEETS_TARGET = 2 }

const Messages := preload("../../bridge/messages.gd")
const Steering_PlatformReader := preload("../obstacles/platform_reader.gd")
const Steering_Proxy := preload("proxy.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

const _ALL_LAYERS := 0xFFFFFFFF
## Each collision mask in use has one of the core's layers. With more masks, some share one.
const _MOST_MASKS := 31

## The proxies in side view, which take links although they are on no mesh.
var side_views: Dictionary[RefCounted, bool] = {}

## What was last sent for each proxy.
var _sent: Dictionary[RefCounted, Array] = {}
var _readers: Dictionary[int, Steering_PlatformReader] = {}


## Whether the core plans leaps for a proxy. Under a body, a walker in side view has gravity even
## without SteeringJump, so its routes can drop and take links.
static func leaps(proxy: Steering_Proxy) -> bool:
	var list := proxy.behavior_list
	if not list or proxy.flies or proxy.handle < 0:
		return false
	if list.jump:
		return true
	return list.side_view and list.navigator and proxy.physics_body() and not proxy.footing.walks()


## Call this when a proxy's behaviours, body or mesh may have changed.
func review(proxy: Steering_Proxy, has_new_agents := false) -> void:
	var is_leaper := leaps(proxy)
	if not ((is_leaper or proxy in _sent) and proxy.is_attached()):
		return
	var physique := _physique_of(proxy) if is_leaper else [0, 0, 0, 0, 0, 0, 0, 0, 0]
	if has_new_agents or physique != _sent.get(proxy):
		proxy.simulation.commands.set_physique.callv([proxy.handle] + physique)
	_sent[proxy] = physique
	side_views.erase(proxy)
	if not is_leaper:
		_sent.erase(proxy)
	elif proxy.behavior_list.side_view:
		side_views[proxy] = true


## The level stays read until the last agent has left.
func forget(proxy: Steering_Proxy) -> void:
	if _sent:
		_sent.erase(proxy)
		side_views.erase(proxy)
	if _readers and not proxy.simulation.present:
		for reader: Steering_PlatformReader in _readers.values():
			reader.stop()
		_readers.clear()


func _physique_of(proxy: Steering_Proxy) -> Array:
	var node := proxy.node
	var body := proxy.physics_body()
	var in_side_view := proxy.behavior_list.side_view != null
	var physique := [0.0, 0.0, 0.0, 0.0, _gravity_round(node), 0, 1, Messages.Mover.CORE, 0]
	physique[Field.TRAITS] = Trait.UPRIGHT if node is Node3D else 0
	physique[Field.NAVIGATION_LAYERS] = proxy.navigation_layers()
	if body:
		var is_character := body is CharacterBody2D or body is CharacterBody3D
		var falls: bool = is_character and body.motion_mode == body.MOTION_MODE_GROUNDED
		physique[Field.MOVER] = Messages.Mover.CHARACTER if falls else Messages.Mover.FORCES
		physique[Field.SLOPE] = body.floor_max_angle + 0.01 if falls else 0.0
		physique[Field.GRAVITY] *= 1.0 if is_character else body.gravity_scale
		var target: Variant = node.target
		if is_instance_valid(target) and (target is PhysicsBody2D or target is PhysicsBody3D):
			if body.collision_mask & target.collision_layer:
				physique[Field.TRAITS] |= Trait.MEETS_TARGET
	if body and in_side_view:
		var bounds: AABB = proxy.driver.shape().bounds
		var offset: Variant = node.global_position - body.global_position
		var width := maxf(bounds.end.x - offset.x, offset.x - bounds.position.x)
		physique[Field.WIDTH] = _rounded(width)
		physique[Field.TALL] = _rounded(bounds.size.y)
		physique[Field.FEET] = _rounded(bounds.end.y - offset.y)
	if node is Node3D and not in_side_view and proxy.simulation.navigation.surface.has_parts():
		proxy.simulation.need_solids()
	else:
		physique[Field.PLATFORMS] = _layer_for(proxy, body.collision_mask if body else _ALL_LAYERS)
	return physique


func _layer_for(proxy: Steering_Proxy, mask: int) -> int:
	if mask not in _readers:
		var layer := 1 << _readers.size() % _MOST_MASKS
		_readers[mask] = Steering_PlatformReader.new(proxy.simulation, proxy.node, mask, layer)
	return _readers[mask].layer


static func _gravity_round(node: Node) -> float:
	if node is Node3D:
		var space: RID = node.get_world_3d().space
		return PhysicsServer3D.area_get_param(space, PhysicsServer3D.AREA_PARAM_GRAVITY)
	return PhysicsServer2D.area_get_param(
		node.get_world_2d().space, PhysicsServer2D.AREA_PARAM_GRAVITY
	)


## Global positions are rounded, and a body must not seem to change as it moves.
static func _rounded(length: float) -> float:
	return snappedf(length, pow(2.0, floorf(log(absf(length) + 1e-3) / log(2.0)) - 8.0))
