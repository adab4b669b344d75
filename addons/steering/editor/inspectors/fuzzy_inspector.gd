@tool
extends EditorInspectorPlugin
## Shows a fuzzy controller as curves, a rule grid and a surface.

const FuzzyPanel := preload("../fuzzy/panel.gd")
const Steering_Baker := preload("../fuzzy/baker.gd")

var _baker: Steering_Baker


func _init(baker: Steering_Baker) -> void:
	_baker = baker


func _can_handle(object: Object) -> bool:
	return object is SteeringFuzzyController


func _parse_begin(object: Object) -> void:
	add_custom_control(FuzzyPanel.new(object, _baker))
