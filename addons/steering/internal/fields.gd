@tool
extends RefCounted
## Decides which properties the inspector hides, because other settings leave them no effect.

const Core := preload("core_facts.gd")

const _OF_STEERING: Array[String] = [
	"max_force", "mind", "response", "rotate_to_facing", "use_navigation_regions", "velocity"
]
const _OF_LEVELS: Array[String] = ["source", "collision_mask", "step_height", "max_slope"]


## For an agent or a crowd.
static func is_irrelevant(node: Node, property: String) -> bool:
	var steered: bool = node.control == Core.STEERED
	match property:
		"navigation_layers":
			return not steered or not (node.use_navigation_regions or node is Node3D)
		"moves_body":
			var parent := node.get_parent()
			return not steered or not (parent is CharacterBody2D or parent is CharacterBody3D)
	return not steered and property in _OF_STEERING


static func is_irrelevant_to_cost_area(node: Node, property: String) -> bool:
	if property == "custom_data":
		return not node._covers_tiles()
	return is_irrelevant_to_obstacle(node, property)


static func is_irrelevant_to_obstacle(node: Node, property: String) -> bool:
	var kinds := SteeringObstacle3D.Shape
	var shape: int = node._actual_shape()
	match property:
		"polygon":
			return node.shape not in [kinds.AUTO, kinds.POLYGON, kinds.WALL]
		"radius":
			return shape not in [kinds.CIRCLE, kinds.SPHERE]
		"size":
			return shape != kinds.RECTANGLE
		"keep_inside":
			return shape in [kinds.WALL, kinds.LEVEL]
		"height":
			return shape in [kinds.LEVEL, kinds.SPHERE]
	return shape != kinds.LEVEL and property in _OF_LEVELS
