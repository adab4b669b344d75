@abstract
@tool
extends "placed_proxy.gd"
## The part of an agent node's proxy that has its velocity, its facing and added forces.
##
## The upward parts are kept, but count only for a flyer.

const Flight := preload("flight.gd")

# These three are the node's values while it has no handle, or while they wait to be sent.
var _velocity := Vector2.ZERO
var _climb := 0.0
var _facing := Vector3.ZERO
var _force := Vector3.ZERO


func get_velocity() -> Vector2:
	return _velocity if handle < 0 or _marks & VELOCITY else _pose(Messages.Pose.VELOCITY)


func get_climb() -> float:
	if handle < 0 or _marks & VELOCITY:
		return _climb if _climb and _may_fly() else 0.0
	return _pose(Messages.Pose.CLIMB).x


## [param value] is a Vector2 or a Vector3.
func set_velocity(value: Variant) -> void:
	_lock.lock()
	_velocity = Ground.flat(value)
	_climb = Ground.up(value)
	mark(VELOCITY)
	if simulation:
		simulation.impulses.waiting.erase(self)
	if _body is Steering_PhysicsBody:
		_body.forget_velocity()
	_lock.unlock()


## Tells the core the velocity that physics gave the body, unless game code has just set one.
func learn_velocity(value: Vector2, climb := 0.0) -> void:
	if not _marks & VELOCITY:
		_show_velocity(value, climb)
		simulation.commands.place_moving(handle, get_position(), value, climb)


## Returns a Vector2 or a Vector3.
func get_facing() -> Variant:
	if handle >= 0 and not _marks & FACING:
		return Ground.lift(_pose(Messages.Pose.FACING), node, _pose(Messages.Pose.CLIMB).y)
	var is_shown := not _facing and node.is_inside_tree()
	if _may_fly():
		return -node.global_basis.z.normalized() if is_shown else _facing.normalized()
	return Ground.lift(
		Ground.facing_of(node) if is_shown else Ground.flat(_facing).normalized(), node
	)


func set_facing(value: Variant) -> void:
	var level := Ground.flat(value)
	if level.length() > 0.0 or (value.length() > 0.0 and _may_fly()):
		_facing = Vector3(level.x, Ground.up(value), level.y)
		mark(FACING)
	else:
		Checks.refuse(node, "facing", "must have a direction, got %s" % level)


func add_force(force: Variant) -> void:
	if _inside and not hold:
		_lock.lock()
		_force += force if force is Vector3 else Vector3(force.x, 0.0, force.y)
		mark(FORCE)
		_lock.unlock()


func _may_fly() -> bool:
	return flies or Flight.is_wanted(node)


## An agent is spawned as a walker. Returns the marks that give a flyer the upward parts.
func _launch() -> int:
	if not _facing:
		_facing = Vector3(_velocity.x, _climb, _velocity.y)
	if not _facing:
		_facing = -node.global_basis.z
	return VELOCITY | FACING


func _write_motion(marks: int) -> void:
	var commands := simulation.commands
	if marks & VELOCITY:
		_show_velocity(_velocity, _climb)
		commands.set_velocity(handle, _velocity, _climb)
	if marks & FACING:
		var whole := _facing.normalized()
		var level := Ground.flat(whole) if flies else Ground.flat(_facing).normalized()
		if level or (flies and whole):
			commands.set_facing(handle, level, whole.y)
	if _force:
		commands.apply_force(handle, Ground.flat(_force), _force.y)
		_force = Vector3.ZERO


func _keep_velocity(held: bool) -> void:
	if held:
		_climb = get_climb()
		_velocity = get_velocity()
	else:
		learn_velocity(_velocity, _climb)


func _show_velocity(level: Vector2, climb: float) -> void:
	var first := handle * Messages.POSE_SIZE
	simulation.poses[first + Messages.Pose.VELOCITY] = level
	simulation.poses[first + Messages.Pose.CLIMB].x = climb if flies else 0.0
