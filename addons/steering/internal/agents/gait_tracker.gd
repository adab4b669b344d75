@tool
extends RefCounted
## Works out the values of a SteeringGait after each step of its agent's simulation.
##
## Vectors are 3D here, and a 2D agent lies in the XZ plane. All times are seconds of game time.

const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Pausing := preload("../pausing.gd")
const Threads := preload("../threads.gd")
const Steering_AgentProxy := preload("agent_proxy.gd")
const Steering_OwnMotion := preload("own_motion.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## An agent's pace is its top speed, but no more than this many radii a second. So one that can
## sprint is still seen to stroll.
const _PACE_RADII := 8.0
## The shares of its pace above which an agent starts, and below which it stops.
const _START := 0.1
const _STOP := 0.05
## Velocities are averaged over about this time.
const _SMOOTHING := 0.1
## A shorter halt is no stop: the agent only turns round, or waits for a packet from the server.
const _HALT := 0.15
## A stop or a direction is shown for at least this long.
const _HOLD := 0.25
## The facing must be this far beyond the border of its direction, for this long, to change it.
const _MARGIN := deg_to_rad(8.0)
const _GLANCE := 0.08
## Radians a second. A faster turn toward the velocity is too short to show what lies in between.
const _WHEELING := 2.0 * TAU

var is_moving := false
var direction := 0

var _node: Node
var _proxy: Steering_AgentProxy
var _simulation: Steering_Simulation
var _motion: Steering_OwnMotion
var _directions := 8
var _is_spatial := false
var _is_disabled := false
## What the signals have said so far. The direction is negative before the node has had an agent.
var _told_moving := false
var _told_direction := -1
var _facing := Vector3.RIGHT
## The level part of the facing, or of where a quick turn will end.
var _heading := Vector2.RIGHT
## The smoothed velocity. Trembling cancels out in the first, but not in the agent's own frame.
var _velocity := Vector3.ZERO
var _local_velocity := Vector3.ZERO
var _slow_for := 0.0
var _stood_for := INF
var _looked_away_for := 0.0
var _direction_age := INF


func _init(owner: Node) -> void:
	_node = owner


func find_agent() -> Node:
	var parent := _node.get_parent()
	return parent if parent is SteeringAgent2D or parent is SteeringAgent3D else null


## Returns false if the parent is no agent.
func enter() -> bool:
	var agent := find_agent()
	if not agent:
		return false
	_proxy = agent._steering_proxy
	_is_spatial = agent is Node3D
	_motion = Steering_OwnMotion.new(_proxy)
	_is_disabled = Pausing.is_disabled(_node)
	_simulation = Steering_Simulation.of(agent)
	_simulation.gaits[self] = true
	# Whatever it did before it went into a pool must not hold it back now.
	_velocity = Vector3.ZERO
	_stood_for = INF
	_direction_age = INF
	_slow_for = _HALT
	_looked_away_for = _GLANCE
	if _told_direction < 0:
		_read_facing()
		direction = _nearest_direction()
		_told_direction = direction
	return true


func exit() -> void:
	if _simulation:
		_simulation.gaits.erase(self)
	_simulation = null
	_proxy = null
	_motion = null


## A disabled node stops at once, because its simulation may take no further step.
func review_mode() -> void:
	_is_disabled = Pausing.is_disabled(_node)
	if _is_disabled and is_moving:
		_stop()
		_announce_soon()


func set_directions(count: int) -> void:
	_directions = count
	direction = _nearest_direction()
	_announce_soon()


func get_local_velocity() -> Variant:
	var shown := _local_velocity if is_moving else Vector3.ZERO
	if _is_spatial if _proxy else _node.get_parent() is Node3D:
		return shown
	return Vector2(0.0 - shown.z, shown.x)


## Returns whether there is something to [method announce].
func advance(delta: float) -> bool:
	if _is_disabled or _proxy.handle < 0 or _proxy.hold == Steering_AgentProxy.Hold.PAUSED:
		return false
	_motion.measure(delta)
	var velocity := _motion.velocity
	var faced := Ground.flat(_facing)
	_read_facing()
	_foresee_turn(faced, Ground.flat(velocity), delta)
	var share := 1.0 - exp(-delta / _SMOOTHING)
	_velocity = _velocity.lerp(velocity, share)
	_local_velocity = _local_velocity.lerp(_seen_by_agent(velocity), share)
	var was_moving := is_moving
	_follow_speed(velocity.length(), delta)
	_follow_facing(delta, is_moving and not was_moving)
	return is_moving != _told_moving or direction != _told_direction


## Emits the signals. A handler may remove the node, or change its settings.
func announce() -> void:
	if _simulation and direction != _told_direction:
		_told_direction = direction
		_node.direction_changed.emit(direction)
	if _simulation and is_moving != _told_moving:
		_told_moving = is_moving
		_node.emit_signal(&"started" if is_moving else &"stopped")


func _announce_soon() -> void:
	if Threads.is_main():
		announce()
	else:
		announce.call_deferred()


func _read_facing() -> void:
	if not _node.use_rotation:
		_facing = _motion.facing
	elif _proxy.flies:
		_facing = -_proxy.node.global_basis.z.normalized()
	else:
		var level := Ground.facing_of(_proxy.node)
		_facing = Vector3(level.x, 0.0, level.y)
	_heading = Ground.flat(_facing)


func _foresee_turn(before: Vector2, velocity: Vector2, delta: float) -> void:
	var turn := before.angle_to(_heading)
	if absf(turn) > _WHEELING * delta and turn * _heading.angle_to(velocity) > 0.0:
		_heading = velocity


func _follow_speed(speed: float, delta: float) -> void:
	var agent := _proxy.node
	var pace: float = _PACE_RADII * agent.radius
	if agent.control == Core.STEERED and agent.max_speed > 0.0:
		pace = minf(pace, agent.max_speed)
	var is_slow := minf(speed, _velocity.length()) < _STOP * pace
	_slow_for = _slow_for + delta if is_slow else 0.0
	if is_moving:
		if _slow_for >= _HALT:
			_stop()
	else:
		_stood_for += delta
		is_moving = not is_slow and _stood_for >= _HOLD and _velocity.length() > _START * pace


func _stop() -> void:
	is_moving = false
	_stood_for = 0.0
	_velocity = Vector3.ZERO
	_local_velocity = Vector3.ZERO


## One that sets off takes its direction at once, so that its first step is not drawn backward.
func _follow_facing(delta: float, sets_off: bool) -> void:
	_direction_age += delta
	var sector := TAU / _directions
	var off := absf(angle_difference(direction * sector, _heading.angle())) if _heading else 0.0
	_looked_away_for = _looked_away_for + delta if off > sector / 2.0 + _MARGIN else 0.0
	if _looked_away_for and _direction_age >= _HOLD and (sets_off or _looked_away_for >= _GLANCE):
		direction = _nearest_direction()
		_direction_age = 0.0
		_looked_away_for = 0.0


func _nearest_direction() -> int:
	return posmod(roundi(_heading.angle() * _directions / TAU), _directions)


func _seen_by_agent(velocity: Vector3) -> Vector3:
	var right := _facing.cross(Vector3.UP).normalized()
	return Vector3(velocity.dot(right), velocity.dot(right.cross(_facing)), -velocity.dot(_facing))
