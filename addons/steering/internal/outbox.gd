extends RefCounted
## Gathers the changes of one tick, so that each kind crosses the bridge once for all agents.

## These go first, in this order. The other kinds do not depend on one another.
const _FIRST: Array[String] = ["spawn", "crowd", "remove", "control"]
## This belongs to a place in the list of behaviours, so it goes after those.
const _LAST := "script_force"

## Each slot's new target: a point, or else another slot or -1 for none. Points apply last.
var points: Dictionary[int, Vector2] = {}
var leaders: Dictionary[int, int] = {}
## Each slot's new list of behaviours.
var recipes: Dictionary[int, RefCounted] = {}

var _singles := []
var _batches: Dictionary[String, Array] = {}


## Adds one agent's numbers to the batch called [param kind].
func put(kind: String, slot: int, values: PackedFloat64Array) -> void:
	if kind not in _batches:
		_batches[kind] = [kind, PackedInt32Array(), PackedFloat64Array()]
	var batch := _batches[kind]
	batch[1].append(slot)
	batch[2].append_array(values)


## Adds a change that concerns no agent: its kind, then its arguments.
func post(change: Array) -> void:
	_singles.append(change)


func is_empty() -> bool:
	return not (_batches or points or leaders or _singles or recipes)


## Empties the outbox. Returns its changes in the order in which they apply, or null if none.
func take() -> Variant:
	if is_empty():
		return null
	var changes := _singles
	_singles = []
	var last: Variant = _batches.get(_LAST)
	_batches.erase(_LAST)
	for kind in _FIRST:
		if kind in _batches:
			changes.append(_batches[kind])
			_batches.erase(kind)
	changes.append_array(_batches.values())
	_batches.clear()
	if leaders:
		var values := PackedInt32Array(leaders.values())
		changes.append(["follow", PackedInt32Array(leaders.keys()), values])
		leaders.clear()
	if points:
		var values := PackedVector2Array(points.values())
		changes.append(["target", PackedInt32Array(points.keys()), values])
		points.clear()
	if recipes:
		changes.append(_take_recipes())
	if last:
		changes.append(last)
	return changes


func _take_recipes() -> Array:
	var users: Dictionary[RefCounted, PackedInt32Array] = {}
	for slot in recipes:
		var recipe := recipes[slot]
		if recipe not in users:
			users[recipe] = PackedInt32Array()
		users[recipe].append(slot)
	recipes.clear()
	var slots := PackedInt32Array()
	var counts := PackedInt32Array()
	var texts := PackedStringArray()
	for recipe in users:
		slots.append_array(users[recipe])
		counts.append(users[recipe].size())
		texts.append(recipe.text)
	return ["behaviors", slots, counts, "[%s]" % ",".join(texts)]
