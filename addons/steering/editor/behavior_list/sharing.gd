@tool
extends RefCounted
## Knows whom else a change to one of a node's behaviours would reach.

const Catalog := preload("../catalog.gd")

## For the instance id of each behaviour, how many other nodes of the scene have it.
var _others: Dictionary[int, int] = {}


## Whether the behaviour is stored in another scene, so that a change made here would not be saved.
static func is_foreign(behavior: SteeringBehavior) -> bool:
	var file := behavior.resource_path.get_slice("::", 0)
	var root := EditorInterface.get_edited_scene_root()
	var in_scene := file.get_extension() in ["tscn", "scn"]
	return in_scene and not (root and root.scene_file_path == file)


## Looks through the scene for the nodes other than this one.
func survey(node: Node) -> void:
	_others.clear()
	for other in Catalog.nodes_of(EditorInterface.get_edited_scene_root()):
		if other != node and Catalog.has_behaviors(other):
			for behavior: SteeringBehavior in other._behaviors:
				if behavior:
					_others[behavior.get_instance_id()] = _count(behavior) + 1


## A sentence for the user, or nothing if a change reaches only the node.
func note(behavior: SteeringBehavior) -> String:
	var file := behavior.resource_path.get_slice("::", 0).get_file()
	if is_foreign(behavior):
		return "Stored in %s. Change it there, or make it unique." % file
	if not behavior.is_built_in():
		return "Stored in %s. A change reaches all who use that file." % file
	var count := _count(behavior)
	return "Shared with %d other node%s." % [count, "s" if count > 1 else ""] if count else ""


func _count(behavior: SteeringBehavior) -> int:
	return _others.get(behavior.get_instance_id(), 0)
