extends RefCounted
## Follows a node that the transform sync does not move: a physics body, or a scripted agent.

const AgentProxy := preload("agent_proxy.gd")
const BodyShape := preload("body_shape.gd")
const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Shapes3D := preload("../obstacles/shapes_3d.gd")

## The shapes are read again this often. Godot has no signal for most changes of them.
const _MEASURE_TICKS := 60

var body: Node
## How far the agent's origin is above the lowest point of a 3D body's collision shapes.
var feet := 0.0

var _agent: Node
var _offset: Variant
## How far from the core's position the body can be without having been teleported.
var _reach := 0.0
var _shape: BodyShape
var _measured_at := 0
## For the next move: a direction, and how far the body may go in it. If negative, it backs off.
var _barred := Vector2.ZERO
var _room := 0.0
## Whether a link moved the body on the last tick.
var _crossing := false


func _init(agent: Node, moved: Node) -> void:
	_agent = agent
	body = moved
	_offset = agent.position
	if body is PhysicsBody3D:
		var lowest := INF
		for child in body.get_children():
			if child is CollisionShape3D and child.shape and child.is_inside_tree():
				for point: Vector3 in child.global_transform * Shapes3D.points_of(child.shape):
					lowest = minf(lowest, point.y)
		if is_finite(lowest):
			feet = agent.global_position.y - lowest


## Tells the core where the body really is.
func observe(proxy: AgentProxy) -> void:
	if body != _agent and _agent.position != _offset:
		# Setting the agent's position teleports the whole body.
		var wanted: Variant = _agent.global_position
		_agent.position = _offset
		if Checks.vector(_agent, "global_position", wanted):
			body.global_position += wanted - _agent.global_position
			proxy.follow_node(true)
		return
	var spot := Ground.position_of(_agent)
	var miss := spot - proxy.get_position()
	if _crossing and miss.length() < _agent.radius:
		return
	# A walker's fall is not the core's doing, however fast it is.
	var stray := absf(miss.x) if proxy.side_view else miss.length()
	var jumped: bool = _reach > 0.0 and stray > _reach + 2.0 * _agent.radius
	if miss or body is Node3D:
		proxy.follow_node(jumped)
	if not jumped and not proxy.hold:
		_learn(proxy)


## The collision shapes of a physics body.
func shape() -> BodyShape:
	if not _shape or Engine.get_physics_frames() > _measured_at + _MEASURE_TICKS:
		_shape = BodyShape.new(body)
		_measured_at = Engine.get_physics_frames()
	return _shape


## Limits the next move in one direction, even if other agents push this one.
func keep_off(direction: Vector2, room: float) -> void:
	_barred = direction
	_room = room


## What a snapshot holds of the body. Its position is the core's.
func save() -> Array:
	return [body.get(_velocity_property())] if body != _agent else []


## Puts the body back, so that the agent is at [param spot].
func load(state: Array, spot: Variant) -> void:
	body.global_position = spot + (body.global_position - _agent.global_position)
	if state and body != _agent:
		body.set(_velocity_property(), state[0])


## Moves the body as the core wants.
func drive(_link: AgentProxy, _delta: float) -> void:
	pass


## Whether the body stays as high as it is put.
func floats() -> bool:
	if body is RigidBody3D:
		return not body.gravity_scale or body.axis_lock_linear_y
	return body is not CharacterBody3D or body.motion_mode == CharacterBody3D.MOTION_MODE_FLOATING


## Changes the body's velocity along Y.
func toss(_speed: float) -> void:
	pass


## While the agent is on a link, carries the body along it, through anything, and returns true.
func _cross_link(proxy: AgentProxy) -> bool:
	var was_crossing := _crossing
	_crossing = proxy.is_on_link()
	if not (_crossing or was_crossing):
		return false
	var height := proxy.get_elevation() + proxy.footing.lift + feet
	body.global_position += Ground.lift(proxy.get_position(), body, height) - _agent.global_position
	var is_rigid := body is RigidBody2D or body is RigidBody3D
	var velocity := Vector2.ZERO if is_rigid and _crossing else proxy.get_velocity()
	body.set(_velocity_property(), Ground.lift(velocity, body))
	return true


func _velocity_property() -> StringName:
	return &"linear_velocity" if body is RigidBody2D or body is RigidBody3D else &"velocity"


## Tells the core what physics has done to the velocity.
func _learn(_link: AgentProxy) -> void:
	pass


## The agent's own top speed, or more while it has an impulse.
func _top_speed(proxy: AgentProxy) -> float:
	return maxf(_agent.max_speed, proxy.get_velocity().length())


## The velocity that takes the body to the core's new position. Unlike the core's velocity, this
## includes the pushes that part agents and keep them out of walls.
func _velocity_to_reach(proxy: AgentProxy, delta: float) -> Vector2:
	_reach = 2.0 * _top_speed(proxy) * delta
	var wanted := (proxy.get_position() - Ground.position_of(_agent)) / delta
	wanted -= _barred * maxf(0.0, wanted.dot(_barred) - _room / delta)
	_barred = Vector2.ZERO
	if not proxy.side_view:
		return wanted
	return Vector2(proxy.side_view.allowed_speed(proxy, self, wanted.x, delta), 0.0)
