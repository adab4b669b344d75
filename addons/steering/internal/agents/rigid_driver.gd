extends "body.gd"
## Drives a RigidBody2D or RigidBody3D with forces.

## The part of the last tick's velocity that only parted agents, and must not become momentum.
var _push := Vector2.ZERO
var _last_push := Vector2.ZERO
## The velocity that the last force should have given, or INF before the first.
var _expected := Vector2.INF
## The velocity that the core began this tick with.
var _told := Vector2.ZERO


func drive(proxy: AgentProxy, delta: float) -> void:
	if _cross_link(proxy):
		_expected = Vector2.INF
		_push = Vector2.ZERO
		return
	var actual := _steered_velocity(proxy)
	var wanted := _velocity_to_reach(proxy, delta)
	_reach = maxf(_reach, 2.0 * actual.length() * delta)
	_push = wanted - proxy.get_velocity()
	var most: float = _agent.max_force / _agent.mass * delta
	var own_change := wanted - (_told + _last_push)
	# Speed beyond the agent's own, from a blow, is braked no harder than the agent can.
	var excess := actual - _last_push - _told
	# What friction and damping took from the last force is added to this one.
	var loss := _expected - actual if _expected.is_finite() else Vector2.ZERO
	var change := own_change + (loss - excess).limit_length(most)
	change = change.limit_length(maxf(most, own_change.length()))
	_expected = actual + change
	if proxy.side_view and body is Node2D:
		change.y = 0.0
	if change.length() > 1e-4 * most and not body.freeze:
		body.apply_central_force(Ground.lift(change * body.mass / delta, body))


func toss(speed: float) -> void:
	var down_or_up: Variant = Vector3(0.0, speed, 0.0) if body is Node3D else Vector2(0.0, speed)
	body.apply_central_impulse(down_or_up * body.mass)


func _learn(proxy: AgentProxy) -> void:
	_last_push = _push
	_told = (_steered_velocity(proxy) - _push).limit_length(_top_speed(proxy))
	if _told.is_finite() and _told != proxy.get_velocity():
		proxy.learn_velocity(_told)


## The part of the body's velocity that the agent answers for. A walker's fall is not in it.
func _steered_velocity(proxy: AgentProxy) -> Vector2:
	var velocity := Ground.flat(body.linear_velocity)
	return Vector2(velocity.x, 0.0) if proxy.side_view and body is Node2D else velocity
