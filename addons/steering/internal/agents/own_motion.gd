extends RefCounted
## Tells how an agent node moves on its own feet. A 2D agent lies in the XZ plane here.
##
## The core's velocity leaves out teleports, and what carries a steered agent. But it does not yet
## know that physics has stopped the body. The body's real move has the opposite faults. So the
## slower of the two counts.

const Core := preload("../core_facts.gd")
const Steering_AgentProxy := preload("agent_proxy.gd")

var _proxy: Steering_AgentProxy
## The body's position in its parent's frame, at the last measurement.
var _last_spot: Variant
var _velocity := Vector3.ZERO
## Whether the core's facing is of no use, as it has followed a move that was not the agent's own.
var _is_misled := false


func _init(proxy: Steering_AgentProxy) -> void:
	_proxy = proxy


## Returns the velocity over the last step. Call this once after each.
func measure(delta: float) -> Vector3:
	var level := _proxy.get_velocity()
	_velocity = Vector3(level.x, _proxy.get_climb(), level.y)
	var body: Node = _proxy.driver.body if _proxy.driver else null
	var is_scripted: bool = _proxy.node.control == Core.SCRIPTED
	var carry := Vector3.ZERO
	if body is CharacterBody2D or body is CharacterBody3D:
		carry = _spatial(body.get_platform_velocity())
	if is_scripted:
		_velocity -= carry
	_velocity = _walked(_velocity)
	if body and body != _proxy.node:
		if _last_spot != null:
			var real := _walked(_move_of(body) / delta - carry)
			_velocity = real if real.length_squared() < _velocity.length_squared() else _velocity
		_last_spot = body.position
	else:
		_last_spot = null
	_is_misled = is_scripted and (carry or _proxy.side_view or (_is_misled and not _velocity))
	return _velocity


## The way that the agent looks, or else [param before].
func facing(before: Vector3) -> Vector3:
	if not _is_misled:
		return _spatial(_proxy.get_facing())
	return _velocity.normalized() if _velocity.length() > _proxy.node.radius else before


func _move_of(body: Node) -> Vector3:
	var move: Variant = body.position - _last_spot
	var parent: Node = null if body.top_level else body.get_parent()
	if body is Node3D and parent is Node3D:
		move = parent.global_basis * move
	elif body is Node2D and parent is CanvasItem:
		move = parent.get_global_transform().basis_xform(move)
	return _spatial(move)


## Leaves out falls and jumps.
func _walked(velocity: Vector3) -> Vector3:
	if _proxy.flies:
		return velocity
	return Vector3(velocity.x, 0.0, 0.0 if _proxy.side_view else velocity.z)


static func _spatial(vector: Variant) -> Vector3:
	return vector if vector is Vector3 else Vector3(vector.x, 0.0, vector.y)
