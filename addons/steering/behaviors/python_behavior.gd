@tool
@icon("../icons/python_behavior.svg")
class_name SteeringPythonBehavior
extends SteeringBehavior
## A behaviour that you write in Python, in a file of your project.
##
## The file defines a subclass of [code]steering.behaviors.CustomBehavior[/code], which steers all
## of its agents at once with NumPy. If it causes an error, the file and line are reported, and the
## class is not run again.

## The Python file.
@export_file_path("*.py") var file := "":
	set(value):
		file = value
		_touch()

## The name of the class. It can stay empty if the file defines only one behaviour.
@export var python_class := "":
	set(value):
		python_class = value
		_touch()

## Values for the settings that the class declares, by name: numbers, booleans, strings or vectors.
@export var settings: Dictionary[String, Variant] = {}:
	get:
		# The caller may be about to change the dictionary in place.
		if not Engine.is_editor_hint() and _json:
			_touch()
		return _values
	set(value):
		_values = value
		_touch()

var _values: Dictionary[String, Variant] = {}


func _type() -> String:
	return "python"


func _settings() -> Dictionary:
	var values := {}
	for key in _values:
		var value: Variant = _values[key]
		if value is Vector2 or value is Vector3:
			value = _Ground.pairs([_Ground.flat(value)])[0]
		elif value is PackedVector2Array:
			value = _Ground.pairs(value)
		# JSON has no NaN. Null is refused just as it would be.
		values[key] = null if value is float and is_nan(value) else value
	# As bytes, since only Python knows how the file declares its encoding.
	var source: Variant = FileAccess.get_file_as_bytes(file).hex_encode() if _exists() else null
	return {"file": file, "source": source, "class": python_class, "settings": values}


func _warnings() -> PackedStringArray:
	return [] if _exists() else ["A Python behaviour has no file. Choose a .py file for it."]


func _exists() -> bool:
	return file and FileAccess.file_exists(file)
