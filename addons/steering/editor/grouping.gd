@tool
extends Node
## Switches Godot's "Group Selected Nodes" on for each agent that the user creates.
##
## A click in the viewport picks what is drawn there, which is the agent's sprite or mesh. Without
## the group, a drag would move that child and leave the agent behind.

const Catalog := preload("catalog.gd")


func _enter_tree() -> void:
	get_tree().node_added.connect(_on_node_added)


func _on_node_added(node: Node) -> void:
	if not Catalog.is_agent(node) or node.get_child_count() > 0 or node.scene_file_path:
		return
	# While a scene opens, the parent is not ready. After undo or a change of tab, the node is.
	var is_new := node.get_parent().is_node_ready() and not node.is_node_ready()
	var root := EditorInterface.get_edited_scene_root()
	if is_new and root and root.is_ancestor_of(node):
		node.set_meta(&"_edit_group_", true)
