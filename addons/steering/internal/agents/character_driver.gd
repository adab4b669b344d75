extends "body.gd"
## Drives a CharacterBody2D or CharacterBody3D with move_and_slide().

const Pausing := preload("../pausing.gd")
const Stairs := preload("stairs.gd")

## Whether the body has moved since the core was last told of its collisions.
var _driven := false
var _stairs: Stairs


func observe(proxy: AgentProxy) -> void:
	super(proxy)
	# The core carries riders too. This undoes that, because move_and_slide() is about to do it.
	if body is CharacterBody3D and body.get_platform_velocity() and not _crossing:
		proxy.move_to(proxy.get_position(), false)


func drive(proxy: AgentProxy, delta: float) -> void:
	# A disabled body is outside the physics space, though its agent may have a mode of its own.
	if not body.can_process() and Pausing.is_disabled(body):
		return
	if _cross_link(proxy):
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
		_slide(proxy, frame)
		body.velocity *= frame / delta
		# Sliding along another body can turn a move toward what it had to keep off.
		var excess := (Ground.position_of(body) - start).dot(barred) - _room
		if barred and excess > body.safe_margin and not proxy.side_view:
			body.move_and_collide(Ground.lift(-barred * excess, body))


func toss(speed: float) -> void:
	body.velocity.y += speed


func _slide(proxy: AgentProxy, frame: float) -> void:
	var step := proxy.footing.step_height
	if not step or body is not CharacterBody3D or floats():
		body.move_and_slide()
		return
	_stairs = _stairs if _stairs else Stairs.new(body)
	# The step that stopped the body must not take its speed away.
	_driven = not _stairs.walk(frame, _agent.global_position.y - feet, step)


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
