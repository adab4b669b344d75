@tool
extends RefCounted
## Makes changes that the editor can undo.


## Sets each property in [param values], as one step of the history.
static func change(object: Object, title: String, values: Dictionary) -> void:
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action(title, UndoRedo.MERGE_DISABLE, object)
	for property: StringName in values:
		history.add_do_property(object, property, values[property])
		history.add_undo_property(object, property, object.get(property))
	history.commit_action()
