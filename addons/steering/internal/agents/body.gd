extends RefCounted
## Stands for a node that the transform sync does not move: a physics body, or a scripted agent.

const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Steering_AgentProxy := preload("agent_proxy.gd")
const Steering_BodyShape := preload("body_shape.gd")
const Steering_Collider := preload("../obstacles/collider.gd")

## The shapes are read again this often. Godot has no signal for most changes of them.
const _MEASURE_TICKS := 60

var body: Node
## How far the agent's origin is above the lowest point of a 3D body's collision shapes. A flyer's
## elevation is that of its origin, so it has none.
var feet := 0.0

var _agent: Node
var _shape: Steering_BodyShape
var _measured_at := 0


func _init(agent: Node, moved: Node) -> void:
	_agent = agent
	body = moved
	if body is PhysicsBody3D and not agent._steering_proxy.flies:
		var lowest := INF
		for child in body.get_children():
			if child is CollisionShape3D and child.shape and child.is_inside_tree():
				var collider := Steering_Collider.of(child.shape, child.global_transform)
				for point in collider.outline_points():
					lowest = minf(lowest, point.y)
		if is_finite(lowest):
			feet = agent.global_position.y - lowest


## The collision shapes of a physics body.
func shape() -> Steering_BodyShape:
	if not _shape or Engine.get_physics_frames() > _measured_at + _MEASURE_TICKS:
		_shape = Steering_BodyShape.new(body)
		_measured_at = Engine.get_physics_frames()
	return _shape


## What a snapshot holds of the body. Its position is the core's.
func save() -> Array:
	return [body.get(_velocity_property())] if body != _agent else []


## Puts the body back, so that the agent is at [param spot].
func load(state: Array, spot: Variant) -> void:
	body.global_position = spot + (body.global_position - _agent.global_position)
	if state and body != _agent:
		body.set(_velocity_property(), state[0])


## Whether the body stays as high as it is put.
func floats() -> bool:
	if body is RigidBody3D:
		return not body.gravity_scale or body.axis_lock_linear_y
	return body is not CharacterBody3D or body.motion_mode == CharacterBody3D.MOTION_MODE_FLOATING


## Changes the body's velocity along Y.
func toss(_speed: float) -> void:
	pass


func _is_rigid() -> bool:
	return body is RigidBody2D or body is RigidBody3D


func _velocity_property() -> StringName:
	return &"linear_velocity" if _is_rigid() else &"velocity"
