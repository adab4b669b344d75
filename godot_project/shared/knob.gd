class_name Knob
extends Node
## A setting that the player can change. Put it under the [Hud], which shows it as a slider or, if
## it has [member options], as a row of buttons. The node's name is the label.

## The group of the nodes that it changes.
@export var group := &"agents"
## The class of the behaviour that has the property. If empty, the nodes have it themselves.
@export var behavior := &""
@export var property := &""
@export var low := 0.0
@export var high := 1.0
@export var step := 1.0
## A name for each value from 0 up.
@export var options := PackedStringArray()


func get_value() -> float:
	return _subjects()[0].get(property)


func set_value(value: float) -> void:
	for subject in _subjects():
		subject.set(property, type_convert(value, typeof(subject.get(property))))


func _subjects() -> Array[Object]:
	var found: Dictionary[Object, bool] = {}
	for node in get_tree().get_nodes_in_group(group):
		for subject: Object in node.behaviors if behavior else [node]:
			if not behavior or subject.get_script().get_global_name() == behavior:
				found[subject] = true
	return found.keys()
