@tool
extends "case.gd"
## What the cases share that work the inspector.


## The rows of the behaviour list.
func rows() -> Array:
	return EditorInterface.get_inspector().find_child("Rows", true, false).get_children()


func titles() -> Array:
	return rows().map(func(row: Node) -> String: return row.title.text)


func field(property: StringName, below: Node) -> EditorProperty:
	for found: EditorProperty in below.find_children("*", "EditorProperty", true, false):
		if found.get_edited_property() == property:
			return found
	return null


func press(control: Control) -> void:
	EditorInterface.get_inspector().ensure_control_visible(control)
	await frames(2)
	for pressed: bool in [true, false]:
		await click(control, control.size / 2.0, pressed)
	await frames()
