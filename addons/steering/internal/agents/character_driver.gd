extends "body.gd"
## Drives a CharacterBody2D or CharacterBody3D with move_and_slide().

const Pausing := preload("../pausing.gd")

## Whether the body has moved since the core was last told of its collisions.
var _driven := false


func drive(proxy: AgentProxy, delta: float) -> void:
	# A disabled body is outside the physics space, though its agent may have a mode of its own.
	if not body.can_process() and Pausing.is_disabled(body):
		return
	var barred := _barred
	var wanted := _velocity_to_reach(proxy, delta)
	var falls := body is CharacterBody3D or proxy.side_view != null
	var fall: float = body.velocity.y if falls else 0.0
	_driven = true
	if not _agent.moves_body:
		body.velocity = _with_fall(wanted, fall)
		return
	if falls and body.motion_mode == body.MOTION_MODE_GROUNDED and not body.is_on_floor():
		fall += body.get_gravity().y * delta
	# move_and_slide() takes the engine's own time step, which a manual step need not share.
	var frame := body.get_process_delta_time()
	if Engine.is_in_physics_frame():
		frame = body.get_physics_process_delta_time()
	if frame > 0.0:
		var start := Ground.position_of(body)
		body.velocity = _with_fall(wanted, fall) * (delta / frame)
		body.move_and_slide()
		body.velocity *= frame / delta
		# Sliding along another body can turn a move toward what it had to keep off.
		var excess := (Ground.position_of(body) - start).dot(barred) - _room
		if barred and excess > body.safe_margin and not proxy.side_view:
			body.move_and_collide(Ground.lift(-barred * excess, body))


func toss(speed: float) -> void:
	body.velocity.y += speed


func _with_fall(wanted: Vector2, fall: float) -> Variant:
	return Ground.lift(wanted, body, fall) if body is Node3D else wanted + Vector2(0.0, fall)


## Only walls take speed away. If slopes did, the loss would compound on every tick of a climb.
func _learn(proxy: AgentProxy) -> void:
	if not _driven:
		return
	_driven = false
	var before := proxy.get_velocity()
	var velocity := before
	for index: int in body.get_slide_collision_count():
		var normal: Variant = body.get_slide_collision(index).get_normal()
		if (normal is Vector3 or proxy.side_view) and absf(normal.y) >= cos(body.floor_max_angle):
			continue
		var wall := Vector2(normal.x, 0.0) if proxy.side_view else Ground.flat(normal)
		wall = wall.normalized()
		velocity -= wall * minf(velocity.dot(wall), 0.0)
	if velocity != before:
		proxy.learn_velocity(velocity)
