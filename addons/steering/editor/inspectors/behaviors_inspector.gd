@tool
extends EditorInspectorPlugin
## Shows the behaviours of an agent or a crowd as a list, in place of Godot's editor for arrays.

const Catalog := preload("../catalog.gd")
const Steering_BehaviorList := preload("../behavior_list/list.gd")

## The instance ids of the behaviours whose settings are shown. This outlasts a selection.
var _unfolded: Dictionary[int, bool] = {}


func _can_handle(object: Object) -> bool:
	return Catalog.has_behaviors(object)


func _parse_property(
	object: Object,
	_type: Variant.Type,
	name: String,
	_hint: PropertyHint,
	_hint_text: String,
	_usage: int,
	_wide: bool
) -> bool:
	if name == "behaviors":
		add_property_editor(name, Steering_BehaviorList.new(object, _unfolded))
	return name == "behaviors"
