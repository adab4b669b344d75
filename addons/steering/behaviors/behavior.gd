@tool
@abstract
@icon("../icons/behavior.svg")
class_name SteeringBehavior
extends Resource
## The base class of all behaviours. A behaviour is one rule for how an agent moves.
##
## Put behaviours in an agent's [member SteeringAgent2D.behaviors]. A behaviour holds only settings,
## so many agents can share one, and a change reaches all of them on the next physics tick.

# A script has read one of the arrays, and may be about to edit it.
signal _steering_array_read  # gdlint: ignore=signal-name

const _Checks := preload("../internal/checks.gd")
const _Core := preload("../internal/core_facts.gd")
const _Ground := preload("../internal/ground.gd")
const _SteeringThreads := preload("../internal/threads.gd")

## Switches the behaviour on or off without taking it out of the list.
@export var enabled := true:
	set(value):
		enabled = value
		_touch()

## Multiplies the behaviour's force. When [member SteeringAgent2D.mind] is Priority, it is instead
## the part of [member SteeringAgent2D.max_force] that the behaviour may use: 0.8 is 80%.
@export_range(0.0, 4.0, 0.001, "or_greater") var weight := 1.0:
	set(value):
		if _Checks.number(self, "weight", value, _Core.MIN_WEIGHT, _Core.MAX_WEIGHT):
			weight = value
			_touch()

var _json := ""
## What each array held when a script read it.
var _steering_arrays := {}

## The behaviour's name in the core.
@abstract func _type() -> String


## The settings that are the same for each agent, as JSON can hold them.
func _settings() -> Dictionary:
	return {}


## The properties that refer to something else, each with its kind: "target", "path" or "table".
func _references() -> Dictionary:
	return {}


func _needs_target() -> bool:
	return false


## For each setting in which 0 means automatic, the value that this comes to for an agent.
func _steering_automatic(_agent: Dictionary) -> Dictionary:
	return {}


## What a flyer must be told of this behaviour, after its name. Empty if it works in the air.
func _steering_air_warning() -> String:
	return ""


func _warnings() -> PackedStringArray:
	return []


## Getters of arrays call this, because no setter runs for [code]via.append(point)[/code], nor from
## Godot 4.7 on for [code]via[0] = point[/code].
func _steering_watch(property: String, points: PackedVector2Array) -> void:
	_SteeringThreads.lock.lock()
	var is_first := not _json.is_empty() and property not in _steering_arrays
	if is_first:
		_steering_arrays[property] = points.duplicate()
	_SteeringThreads.lock.unlock()
	if is_first:
		_steering_array_read.emit()


## Takes over what scripts have edited in the arrays that they read.
func _steering_review_arrays() -> void:
	var before := _steering_arrays.duplicate()
	for property: String in before:
		var now: PackedVector2Array = get(property)
		if now != before[property]:
			set(property, now if _Checks.points(self, property, now) else before[property])
	_steering_arrays.clear()


func _text() -> String:
	if _steering_arrays:
		_steering_review_arrays()
	if not _json:
		var settings := {"type": _type(), "enabled": enabled, "weight": weight}
		_json = _Ground.json(settings.merged(_settings()))
	return _json


func _touch() -> void:
	_SteeringThreads.lock.lock()
	_json = ""
	_steering_arrays.clear()
	_SteeringThreads.lock.unlock()
	emit_changed()
