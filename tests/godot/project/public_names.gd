extends SceneTree
## Prints a line for each name of the addon's classes that a game can use, or can clash with.


func _init() -> void:
	var lines := PackedStringArray()
	for entry in ProjectSettings.get_global_class_list():
		if entry.path.begins_with("res://addons/steering/"):
			for line in _describe(load(entry.path), entry):
				lines.append("%s %s" % [entry["class"], line])
	lines.sort()
	print("RESULT ", JSON.stringify(lines))
	quit()


func _describe(script: Script, entry: Dictionary) -> PackedStringArray:
	var uid := FileAccess.get_file_as_string(entry.path + ".uid").strip_edges()
	var lines: PackedStringArray = ["extends %s at %s %s" % [entry.base, entry.path, uid]]
	var instance: Object = null if script.is_abstract() else script.new()
	for property in script.get_script_property_list():
		if not property.usage & PROPERTY_USAGE_SCRIPT_VARIABLE:
			continue
		var stored: bool = property.usage & PROPERTY_USAGE_STORAGE
		if _is_private(property.name) and not stored:
			lines.append("private %s" % property.name)
			continue
		var default := str(instance.get(property.name)) if instance else "(abstract)"
		var keyword := "@export var" if stored else "var"
		lines.append("%s %s = %s" % [keyword, _typed(property), default])
	for method in script.get_script_method_list():
		if _is_private(method.name):
			lines.append("private %s" % method.name)
		# Godot gives no return type for an abstract method.
		elif method.name == "_steer":
			lines.append("func %s" % _signature(method))
		# Setters and getters are listed as methods, with an @.
		elif not method.name.begins_with("@"):
			lines.append("func %s -> %s" % [_signature(method), _type(method["return"])])
	for declared in script.get_script_signal_list():
		lines.append("signal %s" % _signature(declared))
	var constants := script.get_script_constant_map()
	for name: String in constants:
		if _is_private(name):
			lines.append("private %s" % name)
		elif constants[name] is Dictionary:
			for key: String in constants[name]:
				lines.append("enum %s.%s = %s" % [name, key, constants[name][key]])
		else:
			lines.append("const %s = %s" % [name, var_to_str(constants[name])])
	if instance is Node:
		instance.free()
	return lines


## A game's own behaviour overrides _steer().
func _is_private(name: String) -> bool:
	return name.begins_with("_") and name != "_steer"


func _signature(method: Dictionary) -> String:
	var arguments: Array = method.args.map(_typed)
	var first_default: int = arguments.size() - method.default_args.size()
	for index: int in method.default_args.size():
		arguments[first_default + index] += " = " + var_to_str(method.default_args[index])
	return "%s(%s)" % [method.name, ", ".join(arguments)]


func _typed(value: Dictionary) -> String:
	return "%s: %s" % [value.name, _type(value)]


func _type(value: Dictionary) -> String:
	if value["class_name"]:
		return value["class_name"]
	if value.type == TYPE_NIL:
		return "Variant" if value.usage & PROPERTY_USAGE_NIL_IS_VARIANT else "void"
	var is_typed: bool = value.type in [TYPE_ARRAY, TYPE_DICTIONARY] and value.hint_string
	return type_string(value.type) + ("[%s]" % value.hint_string if is_typed else "")
