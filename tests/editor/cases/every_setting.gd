@tool
extends "case.gd"
## Saves a scene with one of every class, in which every setting is off its default.

const Catalog := preload("res://addons/steering/editor/catalog.gd")


func play():
	await new_scene("every_setting", Node.new())
	var behaviors: Array = Catalog.behaviors().keys().map(Catalog.new_behavior)
	behaviors.append(SteeringPythonBehavior.new())
	behaviors.map(_change_all)
	for entry in ProjectSettings.get_global_class_list():
		if entry.path.begins_with("res://addons/steering/nodes/") and entry.base != &"RefCounted":
			add(load(entry.path).new(), entry["class"])
	for node in root.get_children():
		_change_all(node)
		if Catalog.has_behaviors(node):
			node.behaviors = list(behaviors.slice(0, 16))
			behaviors = behaviors.slice(16)
		# A target node replaces the target position, so crowds keep the one and agents the other.
		if Catalog.is_agent(node):
			node.target_position *= 0.0
			node.target = root.get_node("SteeringPath2D" if node is Node2D else "SteeringPath3D")
		await select(node)
	seen = settings_of(root)
	save()


## Each setting's path, with its value and its default as text.
func settings_of(scene):
	var found := {}
	for node in scene.get_children():
		_collect(node, node.name, found)
	return found


func _collect(object, path, found):
	var fresh = object.get_script().new()
	for property in _exported(object):
		var key := "%s.%s" % [path, property.name]
		var value = object.get(property.name)
		if property.name == "behaviors":
			for behavior in value:
				_collect(behavior, "%s.%s" % [key, behavior._type()], found)
		elif value is Resource and value.get_script():
			_collect(value, key, found)
		else:
			found[key] = [_text(value), _text(fresh.get(property.name))]
	if fresh is Node:
		fresh.free()


func _text(value):
	if value is Array and value and value[0] is Node:
		return value[0].name
	if value is Object:
		return value.name if value is Node else value.get_class()
	return JSON.stringify(value) if value is Dictionary else var_to_str(value)


func _exported(object):
	var is_setting := func(property):
		var declared = property.usage & PROPERTY_USAGE_SCRIPT_VARIABLE
		var stored = property.usage & PROPERTY_USAGE_STORAGE
		return (
			(declared and stored and property.name[0] != "_") or property.name == "target_position"
		)
	return object.get_property_list().filter(is_setting)


func _change_all(object):
	for property in _exported(object):
		if property.name not in ["behaviors", "use_target_position"]:
			object.set(property.name, _other(object, property, object.get(property.name)))
	return object


func _other(object, property, value):
	var by_type := {
		TYPE_VECTOR2: Vector2(3.5, 4.25),
		TYPE_VECTOR3: Vector3(3.5, 1.0, 4.25),
		TYPE_STRING: "res://behavior.py",
		TYPE_NODE_PATH: ^"../SteeringPath2D",
		TYPE_PACKED_VECTOR2_ARRAY: PackedVector2Array([Vector2.ONE, Vector2(9, 2), Vector2(4, 7)]),
	}
	if object is SteeringGait and property.name == "directions":
		return 4
	if property.name == "watched":
		var nodes: Array = value.duplicate()
		nodes.append(object)
		return nodes
	match property.type:
		TYPE_BOOL:
			value = not value
		TYPE_INT:
			value = (
				value - 1
				if value > 1 or (value and property.hint == PROPERTY_HINT_ENUM)
				else value + 1
			)
		TYPE_FLOAT:
			value = snappedf(value / 2.0, 1.0 / 64.0) if value > 0.1 else 0.125
		TYPE_DICTIONARY:
			value = value.duplicate(true)
			value["extra"] = [0.0, 0.5, 1.0]
		TYPE_ARRAY:
			value = value.duplicate()
			value.append(Vector2i(2, 3))
		TYPE_OBJECT:
			value = _other_object(object, property.name)
	return by_type.get(property.type, value)


func _other_object(object, property):
	match property:
		"controller":
			return _change_all(SteeringFuzzyController.new())
		"field":
			var grid = _change_all(SteeringDirectionGrid.new())
			grid.columns = 3
			return grid
		"mesh":
			return QuadMesh.new()
	return root.get_node("SteeringPath2D" if object is Node2D else "SteeringPath3D")
