@tool
extends RefCounted
## Knows which of a node's properties count. The inspector hides those that have no effect.
##
## A game's subclass may declare a name that only another of our nodes has. That one is left alone.

const Barriers := preload("gates/barriers.gd")
const Core := preload("core_facts.gd")

const _OF_STEERING: Array[String] = [
	"max_force", "mind", "response", "use_navigation_regions", "velocity"
]
const _OF_AGENT_NODES: Array[String] = [
	"moves_body", "navigation_layers", "use_navigation_regions", "velocity"
]
const _OF_3D: Array[String] = ["height", "step_height", "max_slope"]
const _OF_COST_AREAS: Array[String] = ["polygon", "radius", "size", "height"]
const _OF_LEVELS: Array[String] = ["source", "collision_mask", "step_height", "max_slope"]


## The core's agent properties that an agent or a crowd has. In 2D, a height is the game's own.
static func core_settings(node: Node) -> Dictionary:
	var settings := {}
	for key in Core.ROW:
		if key != "height" or node is Node3D:
			settings[key] = node.get(key)
	return settings


## Whether a property of an agent or a crowd is neither shown nor stored.
static func is_unused(node: Node, property: String) -> bool:
	if property == "multimesh":
		return _is_crowd(node)
	return property == "target_position" and not node.use_target_position


## For an agent or a crowd.
static func is_irrelevant(node: Node, property: String) -> bool:
	var steered: bool = node.control == Core.STEERED
	if property in _OF_AGENT_NODES and _is_crowd(node):
		return false
	match property:
		"navigation_layers":
			var has_gates := node.is_inside_tree() and node.get_tree().has_group(Barriers.GROUP)
			return not steered or not (node.use_navigation_regions or node is Node3D or has_gates)
		"rotate_to_facing":
			return node.control == Core.SCRIPTED
		"moves_body":
			var parent := node.get_parent()
			return not steered or not (parent is CharacterBody2D or parent is CharacterBody3D)
	return not steered and property in _OF_STEERING


static func is_irrelevant_to_cost_area(node: Node, property: String) -> bool:
	if property == "custom_data":
		return not node._covers_tiles()
	return property in _OF_COST_AREAS and is_irrelevant_to_obstacle(node, property)


static func is_irrelevant_to_obstacle(node: Node, property: String) -> bool:
	if node is Node2D and property in _OF_3D:
		return false
	var kinds := SteeringObstacle3D.Shape
	var shape: int = node._actual_shape()
	match property:
		"polygon":
			return node.shape not in [kinds.AUTO, kinds.POLYGON, kinds.WALL]
		"radius", "size":
			var users := [kinds.RECTANGLE] if property == "size" else [kinds.CIRCLE, kinds.SPHERE]
			return shape not in users
		"keep_inside":
			return shape in [kinds.WALL, kinds.LEVEL]
		"height":
			return shape in [kinds.LEVEL, kinds.SPHERE]
	return shape != kinds.LEVEL and property in _OF_LEVELS


static func _is_crowd(node: Node) -> bool:
	return node is SteeringCrowd2D or node is SteeringCrowd3D
