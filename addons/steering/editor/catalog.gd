@tool
extends RefCounted
## Finds the behaviour classes, and the nodes of a scene that use them.

const _BEHAVIORS := "res://addons/steering/behaviors"
const _ICONS := "res://addons/steering/icons"


## The built-in behaviours' entries in the project's class list, by the behaviours' types.
static func behaviors() -> Dictionary[String, Dictionary]:
	var found: Dictionary[String, Dictionary] = {}
	for entry in ProjectSettings.get_global_class_list():
		var type: String = entry.path.get_file().get_basename()
		var built_in: bool = (
			entry.path.get_base_dir() == _BEHAVIORS and not type.ends_with("behavior")
		)
		if built_in and entry.base == &"SteeringBehavior":
			found[type] = entry
	found.sort()
	return found


static func new_behavior(type: String) -> SteeringBehavior:
	var behavior: SteeringBehavior = load(_BEHAVIORS.path_join(type + ".gd")).new()
	behavior.resource_name = type.capitalize()
	return behavior


static func icon_of(behavior: SteeringBehavior) -> Texture2D:
	var path: String = behavior.get_script().resource_path
	var stem := path.get_file().get_basename()
	return load(
		"%s/%s.svg" % [_ICONS, stem if path.get_base_dir() == _BEHAVIORS else "script_behavior"]
	)


static func is_agent(node: Object) -> bool:
	return node is SteeringAgent2D or node is SteeringAgent3D


static func is_crowd(node: Object) -> bool:
	return node is SteeringCrowd2D or node is SteeringCrowd3D


static func has_behaviors(node: Object) -> bool:
	return is_agent(node) or is_crowd(node)


static func is_obstacle(node: Object) -> bool:
	return node is SteeringObstacle2D or node is SteeringObstacle3D


static func is_path(node: Object) -> bool:
	return node is SteeringPath2D or node is SteeringPath3D


## Whether the behaviour runs code of the user's, which the editor never does.
static func is_custom(behavior: SteeringBehavior) -> bool:
	var script: Script = behavior.get_script()
	return behavior is SteeringPythonBehavior or script.resource_path.get_base_dir() != _BEHAVIORS


## [param root] and all nodes below it, in the order of the tree.
static func nodes_of(root: Node) -> Array[Node]:
	var nodes: Array[Node] = []
	if root:
		nodes = root.find_children("*", "", true, false)
		nodes.push_front(root)
	return nodes
