@tool
extends RefCounted
## Lets setters refuse what the core refuses, also where the core is not running.

const Core := preload("core_facts.gd")


static func number(owner: Object, key: String, value: float, low: float, high: float) -> bool:
	if low <= value and value <= high:
		return true
	if not is_finite(value):
		return refuse(owner, key, "must be finite, got %s" % value)
	var bound := "at least %s" % _brief(low) if value < low else "at most %s" % _brief(high)
	return refuse(owner, key, "must be %s, got %s" % [bound, _brief(value)])


static func length(owner: Object, key: String, value: float) -> bool:
	return number(owner, key, value, 0.0, Core.MAX_COORDINATE)


static func size(owner: Object, key: String, value: float) -> bool:
	return number(owner, key, value, Core.MIN_SIZE, Core.MAX_COORDINATE)


## Checks a Vector2 or a Vector3.
static func vector(
	owner: Object, key: String, value: Variant, limit := Core.MAX_COORDINATE
) -> bool:
	if value.length() <= limit:
		return true
	for axis in 3 if value is Vector3 else 2:
		if not absf(value[axis]) <= limit:
			return number(owner, key, value[axis], -limit, limit)
	return true


static func points(owner: Object, key: String, values: PackedVector2Array) -> bool:
	for value in values:
		if not vector(owner, key, value):
			return false
	return true


## In the editor, an outline that is being drawn may have a single point.
static func outline(owner: Object, key: String, values: PackedVector2Array) -> bool:
	if not values.is_empty() and values.count(values[0]) == values.size():
		if not Engine.is_editor_hint():
			return refuse(owner, key, "needs at least 2 different points")
	return points(owner, key, values)


static func behaviors(owner: Object, values: Array) -> bool:
	if values.size() <= Core.MAX_BEHAVIORS:
		return true
	var cause := "has %d entries; the limit is %d" % [values.size(), Core.MAX_BEHAVIORS]
	return refuse(owner, "behaviors", cause)


## Reports a refused value and returns false.
static func refuse(owner: Object, key: String, cause: String) -> bool:
	push_error("%s: %s: %s. The old value stays." % [label(owner), key, cause])
	return false


## Names a node or a resource in a way that lets the user find it.
static func label(owner: Object) -> String:
	if owner is Node and owner.is_inside_tree():
		return str(owner.get_path())
	if owner is Resource and owner.resource_path:
		return owner.resource_path
	var script: Script = owner.get_script()
	return script.get_global_name() if script and script.get_global_name() else owner.get_class()


static func _brief(value: float) -> String:
	return String.num_scientific(value)
