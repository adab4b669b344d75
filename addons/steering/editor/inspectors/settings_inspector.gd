@tool
extends EditorInspectorPlugin
## Shows a behaviour's settings as they apply to the inspected agent: in its unit, and with the
## values of its automatic distances.

const Automatic := preload("../automatic.gd")
const AutomaticField := preload("automatic_field.gd")
const Catalog := preload("../catalog.gd")
const Units := preload("../units.gd")

## A row of the behaviour list shows these itself, or leads to them by its menu.
const _IN_ROW: Array[String] = [
	"enabled", "weight", "resource_local_to_scene", "resource_path", "resource_name"
]


func _can_handle(object: Object) -> bool:
	return object is SteeringBehavior or object is SteeringDirectionGrid


func _parse_property(
	object: Object,
	type: Variant.Type,
	name: String,
	hint: PropertyHint,
	hint_text: String,
	usage: int,
	wide: bool
) -> bool:
	var inspected := EditorInterface.get_inspector().get_edited_object()
	if name in _IN_ROW and object is SteeringBehavior and Catalog.has_behaviors(inspected):
		if inspected._behaviors.has(object):
			return true
	if _is_for_crowds(object, name) and Catalog.is_agent(_user_of(object, inspected)):
		return true
	if Units.EITHER not in hint_text:
		return false
	var node := _user_of(object, inspected)
	var own_hint := Units.hint_for(node, hint, hint_text)
	if object is SteeringBehavior and name in Automatic.values(object, node):
		add_property_editor(name, AutomaticField.new(node, own_hint))
	else:
		# This asks the plugins again, but the new hint does not get this far.
		var field := EditorInspector.instantiate_property_editor(
			object, type, name, hint, own_hint, usage, wide
		)
		add_property_editor(name, field)
	return true


## An agent node has such settings itself. A switch that is on still counts for it, so that shows.
func _is_for_crowds(object: Object, name: String) -> bool:
	if object is not SteeringNavigate:
		return false
	var is_off: bool = name == "use_navigation_regions" and not object.use_navigation_regions
	return is_off or name == "crowd_navigation_layers"


## The agent or crowd for which a resource is shown, or null if it is open by itself.
func _user_of(resource: Resource, inspected: Object) -> Node:
	if Catalog.has_behaviors(inspected):
		return inspected
	for node in EditorInterface.get_selection().get_selected_nodes():
		for behavior: SteeringBehavior in node._behaviors if Catalog.has_behaviors(node) else []:
			if (
				behavior == resource
				or (behavior is SteeringFlowField and behavior.field == resource)
			):
				return node
	return null
