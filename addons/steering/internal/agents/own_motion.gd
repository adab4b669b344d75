extends RefCounted
## Tells how an agent node moves on its own feet. A 2D agent lies in the XZ plane here.
##
## The core's velocity leaves out teleports, and what carries a steered agent. But it does not yet
## know that physics has stopped the body. The body's real move has the opposite faults. So the
## slower of the two counts.

const Core := preload("../core_facts.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_AgentProxy := preload("agent_proxy.gd")

var velocity := Vector3.ZERO
var facing: Vector3

var _proxy: Steering_AgentProxy
## The body's position in its parent's frame, at the last measurement.
var _last_spot: Variant
## Whether the core's facing is of no use, as it has followed a move that was not the agent's own.
var _is_misled := false


func _init(proxy: Steering_AgentProxy) -> void:
	_proxy = proxy
	facing = _spatial(proxy.get_facing())


## Sets [member velocity] and [member facing]. Call this once after each step.
func measure(delta: float) -> void:
	var poses := _proxy.simulation.poses
	var first := _proxy.handle * Messages.POSE_SIZE
	var level := poses[first + Messages.Pose.VELOCITY]
	var ahead := poses[first + Messages.Pose.FACING]
	var upward := poses[first + Messages.Pose.CLIMB]
	var walked := Vector3(1.0, float(_proxy.flies), 0.0 if _proxy.side_view else 1.0)
	velocity = Vector3(level.x, upward.x, level.y) * walked
	var driver := _proxy.driver
	if driver:
		_compare_with(driver.body, walked, delta)
	else:
		_last_spot = null
		_is_misled = false
	if not _is_misled:
		facing = Vector3(ahead.x, upward.y, ahead.y)
	elif velocity.length() > _proxy.node.radius:
		facing = velocity.normalized()


## [param walked] is 0 for each axis along which the agent only falls or jumps.
func _compare_with(body: Node, walked: Vector3, delta: float) -> void:
	var is_scripted := _proxy.row[Core.CONTROL] == Core.SCRIPTED
	var carry := Vector3.ZERO
	if body is CharacterBody2D or body is CharacterBody3D:
		carry = _spatial(body.get_platform_velocity())
	if is_scripted:
		velocity -= carry * walked
	if _last_spot != null and velocity:
		var real := (_move_of(body) / delta - carry) * walked
		velocity = real if real.length_squared() < velocity.length_squared() else velocity
	_last_spot = body.position if body != _proxy.node else null
	_is_misled = is_scripted and (carry or _proxy.side_view or (_is_misled and not velocity))


func _move_of(body: Node) -> Vector3:
	var move: Variant = body.position - _last_spot
	var parent: Node = null if body.top_level else body.get_parent()
	if body is Node3D and parent is Node3D:
		move = parent.global_basis * move
	elif body is Node2D and parent is CanvasItem:
		move = parent.get_global_transform().basis_xform(move)
	return _spatial(move)


static func _spatial(vector: Variant) -> Vector3:
	return vector if vector is Vector3 else Vector3(vector.x, 0.0, vector.y)
