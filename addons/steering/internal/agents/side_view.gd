extends RefCounted
## Does the parts of [SteeringSideView] that need the scene: feels for ledges and walls in Godot's
## physics, and mirrors the node.

const Steering_AgentProxy := preload("agent_proxy.gd")
const Steering_Body := preload("body.gd")

## A surface is a wall if its normal points back at the walker by more than this: 46 degrees.
const _WALL := 0.72
## A floor is a slope if its normal leans by more than this: 6 degrees.
const _SLOPE := 0.1
## How far beyond its front a body feels for a wall, as a share of its half width.
const _FEELER := 0.05
## A walker at this many times its top speed has had a blow, which may carry it over a ledge.
const _KNOCKED := 1.01

var settings: SteeringSideView

var _upright := false
var _mirrored := false


func may_halt(proxy: Steering_AgentProxy) -> bool:
	return _minds_ledges(proxy) or settings.patrol_speed > 0.0


## Whether a ledge or a wall forbids a move along X. The core is told what stops a patrol.
func halts(proxy: Steering_AgentProxy, driver: Steering_Body, move: float) -> bool:
	if not move:
		return false
	if absf(proxy.get_velocity().x) > _KNOCKED * proxy.node.max_speed:
		return false
	var body := driver.body
	var bounds := driver.shape().bounds
	var way := signf(move)
	var front := (bounds.end.x if way > 0.0 else bounds.position.x) + move
	if not (_minds_ledges(proxy) and _is_at_ledge(body, bounds, front, proxy.node.radius)):
		var feeler := way * _FEELER * bounds.size.x / 2.0
		if not settings.patrol_speed or not _is_at_wall(body, feeler):
			return false
	if settings.patrol_speed:
		proxy.simulation.commands.bar_way(proxy.handle, way)
	proxy.learn_velocity(Vector2.ZERO)
	return true


func flips(node: Node) -> bool:
	return settings.flip and node is Node2D and node.rotate_to_facing


## Mirrors the node if it looks the other way.
func flip(node: Node2D, facing: Vector2) -> void:
	if not _upright:
		_upright = true
		_mirrored = node.transform.determinant() < 0.0
		node.rotation = 0.0
		node.scale = node.scale.abs() * Vector2(-1.0 if _mirrored else 1.0, 1.0)
	if node.global_transform.x.x * facing.x < 0.0:
		node.scale.x = -node.scale.x
		_mirrored = not _mirrored


## Undoes [method flip], so that the node can be rotated again.
func unflip(node: Node) -> void:
	if _mirrored:
		node.scale.x = -node.scale.x
	_upright = false
	_mirrored = false


## The core knows the ledges of one who jumps, and when it means to leave them.
func _minds_ledges(proxy: Steering_AgentProxy) -> bool:
	return settings.turn_at_ledges and not proxy.behavior_list.jump


func _is_at_ledge(body: Node, bounds: AABB, front: float, radius: float) -> bool:
	var middle := bounds.get_center()
	var drop := bounds.size.y / 2.0 + (settings.max_drop if settings.max_drop else radius)
	var is_character := body is CharacterBody2D or body is CharacterBody3D
	if not (body.is_on_floor() if is_character else _floor_below(body, middle, drop)):
		return false
	var ahead := Vector3(front, middle.y, middle.z)
	if _floor_below(body, ahead, drop):
		return false
	# A slope of 45 degrees falls this much further between the body's back and its front.
	var lower := _floor_below(body, ahead, drop + bounds.size.x)
	var on_slope: bool = is_character and absf(body.get_floor_normal().x) > _SLOPE
	return not lower or not (on_slope or absf(lower.normal.x) > _SLOPE)


## What the body could stand on within [param depth] below a point, which is given from its origin.
func _floor_below(body: Node, offset: Vector3, depth: float) -> Dictionary:
	var from: Variant = body.global_position
	var ray: RefCounted
	var world: Resource
	if body is Node3D:
		from += offset
		ray = PhysicsRayQueryParameters3D.create(from, from + Vector3.DOWN * depth)
		world = body.get_world_3d()
	else:
		from += Vector2(offset.x, offset.y)
		ray = PhysicsRayQueryParameters2D.create(from, from + Vector2.DOWN * depth)
		world = body.get_world_2d()
	ray.collision_mask = body.collision_mask
	var own: Array[RID] = [body.get_rid()]
	ray.exclude = own
	ray.hit_from_inside = true
	return world.direct_space_state.intersect_ray(ray)


func _is_at_wall(body: Node, step: float) -> bool:
	if not body.can_process():
		return false
	var hit: RefCounted = (
		KinematicCollision3D.new() if body is Node3D else KinematicCollision2D.new()
	)
	var move: Variant = Vector3(step, 0.0, 0.0) if body is Node3D else Vector2(step, 0.0)
	if not body.test_move(body.global_transform, move, hit):
		return false
	return -hit.get_normal().x * signf(step) > _WALL
