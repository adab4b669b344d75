@tool
extends RefCounted
## Compares a steered agent's disc with the collision shapes of the body that it moves.

const Core := preload("../core_facts.gd")
const Flight := preload("flight.gd")
const Steering_BodyShape := preload("body_shape.gd")

## The shapes may reach this many of the agent's radii from it.
const OVERHANG := 1.1
## The agent may be this many times as wide as the shapes.
const _ROOMY := 1.5
## It may be this share of their radius from their middle.
const _OFF_CENTER := 0.25

## What does not fit, or an empty string.
var problem := ""
## The radius that fits, and the move of the agent that does, in its parent's frame.
var radius := 0.0
var shift: Variant

var _agent: Node


## [param agent] may be any node.
func _init(agent: Node) -> void:
	_agent = agent
	if not moves_a_body(agent) or not agent.is_inside_tree():
		return
	var body := agent.get_parent()
	var frame: Variant = body.global_transform
	var points := Steering_BodyShape.points_of(body).map(_counted)
	if points.is_empty() or not (frame.basis if body is Node3D else frame).determinant():
		return
	var low: Variant = points[0]
	var high: Variant = low
	for point: Variant in points:
		low = low.min(point)
		high = high.max(point)
	var middle: Variant = (low + high) / 2.0
	var own: Variant = _counted(agent.global_position - body.global_position)
	var needed := _reach(points, middle)
	if not (Core.MIN_SIZE < needed and needed < Core.MAX_COORDINATE and own.is_finite()):
		return
	radius = _rounded(needed, needed)
	frame.origin *= 0.0
	shift = frame.affine_inverse() * (middle - own)
	for axis in 3 if body is Node3D else 2:
		shift[axis] = (
			_rounded(shift[axis], shift.length())
			if middle.distance_to(own) > 1e-3 * needed
			else 0.0
		)
	problem = _judge(middle.distance_to(own), _reach(points, own))


static func moves_a_body(node: Node) -> bool:
	var parent := node.get_parent()
	if node is SteeringAgent2D and (parent is CharacterBody2D or parent is RigidBody2D):
		return node.control == Core.STEERED
	if node is SteeringAgent3D and (parent is CharacterBody3D or parent is RigidBody3D):
		return node.control == Core.STEERED
	return false


func _judge(off_center: float, reach: float) -> String:
	var unit := "m" if _agent is Node3D else "px"
	var sticks_out: bool = reach > OVERHANG * _agent.radius
	if off_center > _OFF_CENTER * radius or (sticks_out and radius <= _agent.radius):
		var text := "The agent is %s %s from the middle of the body's shape, which may catch on walls."
		return text % [String.num(_rounded(off_center, off_center)), unit]
	var sizes := [String.num(_agent.radius), unit, String.num(radius), unit]
	if sticks_out:
		return (
			"The radius is %s %s, but the body's shape needs %s %s. It may catch on walls." % sizes
		)
	if _agent.radius > _ROOMY * radius:
		return "The radius is %s %s, but the body's shape needs only %s %s." % sizes
	return ""


## The part of a vector that lies along the axes on which the agent steers.
func _counted(vector: Variant) -> Variant:
	if Flight.is_wanted(_agent):
		return vector
	for behavior: SteeringBehavior in _agent._behaviors:
		if behavior is SteeringSideView and Flight.is_on(behavior):
			return vector * (Vector3.RIGHT if vector is Vector3 else Vector2.RIGHT)
	return vector * Vector3(1, 0, 1) if vector is Vector3 else vector


static func _reach(points: Array, from: Variant) -> float:
	var farthest := 0.0
	for point: Variant in points:
		farthest = maxf(farthest, point.distance_to(from))
	return farthest


## Rounds to the third digit of [param size].
static func _rounded(value: float, size: float) -> float:
	return snappedf(value, pow(10.0, floorf(log(size) / log(10.0)) - 2.0))
