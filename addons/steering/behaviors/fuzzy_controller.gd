@tool
@icon("../icons/fuzzy_controller.svg")
class_name SteeringFuzzyController
extends Resource
## The fuzzy sets and rules that tell [SteeringFuzzyContainment] how far to turn from a wall.
##
## The editor turns the rules into a table of results, called a surface, and saves it with this
## resource. This is called baking. An exported game uses the surface and cannot bake, so changing
## the rules there gives an error.

const _Checks := preload("../internal/checks.gd")
const _Core := preload("../internal/core_facts.gd")

## Sets of the distance to the wall, from 0 to 1, where 1 is the probe's full length. Each name maps
## to the three points of a triangle or the four of a trapezium.
@export var distance_sets: Dictionary = _Core.FUZZY.distance.duplicate(true):
	set(value):
		distance_sets = value
		emit_changed()

## Sets of the angle between the probe and the wall's normal, from -90 to 90 degrees.
@export var angle_sets: Dictionary = _Core.FUZZY.angle.duplicate(true):
	set(value):
		angle_sets = value
		emit_changed()

## Sets of the turn away from the wall, from -90 to 90 degrees.
@export var turn_sets: Dictionary = _Core.FUZZY.turn.duplicate(true):
	set(value):
		turn_sets = value
		emit_changed()

## For each distance set and each angle set, the name of a turn set.
@export var rules: Dictionary = _Core.FUZZY.rules.duplicate(true):
	set(value):
		rules = value
		emit_changed()

## The turn in degrees, row by row: distance down the rows and angle along them.
@export_storage var _surface := PackedFloat32Array()
@export_storage var _surface_columns := 0
## A digest of the sets and rules that the surface was baked from.
@export_storage var _baked_from := ""


func _property_can_revert(property: StringName) -> bool:
	return property in [&"distance_sets", &"angle_sets", &"turn_sets", &"rules"]


func _property_get_revert(property: StringName) -> Variant:
	var default: Variant = _Core.FUZZY.get(property.trim_suffix("_sets"))
	return default.duplicate(true) if default else null


## The sets and rules as JSON, in the form that the core's FuzzyController.from_dict() takes.
func _definition() -> String:
	var sets := {"distance": distance_sets, "angle": angle_sets, "turn": turn_sets}
	return JSON.stringify(sets.merged({"rules": rules}))


## Whether the stored surface belongs to the sets and rules as they are now.
func _is_baked() -> bool:
	return _baked_from == _definition().sha256_text()


## Keeps a surface that was baked from [param definition], an earlier result of _definition().
func _store_surface(surface: PackedFloat32Array, columns: int, definition: String) -> void:
	_surface = surface
	_surface_columns = columns
	_baked_from = definition.sha256_text()
	emit_changed()


func _describe() -> Array:
	const Messages := preload("../bridge/messages.gd")
	var options := '{"definition":%s,"columns":%d}' % [_definition(), _surface_columns]
	var surface := _surface if _is_baked() else PackedFloat32Array()
	return Messages.asset(Messages.AssetKind.CONTROLLER, _Checks.label(self), options, surface)
