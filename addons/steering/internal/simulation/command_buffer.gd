extends "../../bridge/batches.gd"
## Gathers the commands of one tick, and puts them in the order in which Python must carry them out.

const Messages := preload("../../bridge/messages.gd")

## These batches go first, in this order. The others follow in the order in which they were begun.
const _FIRST: Array[String] = [SPAWN, ADD_CROWD, REMOVE, "control"]
## These go last. The behaviour lists decide who flies and where a script's force belongs, and a new
## position or velocity would end an impulse. An order is made of the agent's target.
const _LAST: Array[String] = [
	SET_VELOCITY, SET_FACING, APPLY_FORCE, SET_SCRIPT_FORCE, APPLY_IMPULSE, GIVE_ORDER, AMEND_ORDER
]

## Each handle's new target: a point, or else another handle or NOBODY. Points are applied last.
var target_points: Dictionary[int, Variant] = {}
var target_agents: Dictionary[int, int] = {}
## Each handle's new behaviour list.
var behavior_lists: Dictionary[int, RefCounted] = {}
## Each marker's new PutOutline, which must follow its spawn.
var outlines: Dictionary[int, Array] = {}
## By their keys, how shape proxies and regions have moved; see Ground.motion_between().
var obstacle_motions: Dictionary[int, PackedFloat64Array] = {}
var region_motions: Dictionary[int, PackedFloat64Array] = {}

var _posted := []


## Adds a command that Messages has built. These go before all batches.
func post(command: Array) -> void:
	_posted.append(command)


func has_posted() -> bool:
	return not _posted.is_empty()


## Takes the first few of the commands that were posted.
func take_posted(count: int) -> Array:
	var first := _posted.slice(0, count)
	_posted = _posted.slice(count)
	return first


## Adds what an Observed message says of positions and velocities.
func add_observed(seen: Array) -> void:
	_extend("elevation", [SET_PROPERTY, "elevation"], seen, Messages.Observed.LIFTED)
	_extend(PLACE, [PLACE], seen, Messages.Observed.PLACED)
	_extend(PLACE_MOVING, [PLACE_MOVING], seen, Messages.Observed.SLOWED)


func is_empty() -> bool:
	if obstacle_motions or region_motions:
		return false
	return not (_batches or target_points or target_agents or _posted or behavior_lists or outlines)


## Empties the buffer. Returns its commands in order, or null if there are none.
func take() -> Variant:
	if is_empty():
		return null
	var commands := _posted
	_posted = []
	if obstacle_motions:
		commands.append(_take_motions(obstacle_motions, Messages.move_obstacles))
	if region_motions:
		commands.append(_take_motions(region_motions, Messages.move_regions))
	var last := []
	for key in _LAST:
		if key in _batches:
			last.append(_batches[key].command)
			_batches.erase(key)
	for key in _FIRST:
		if key in _batches:
			commands.append(_batches[key].command)
			_batches.erase(key)
	for key in _batches:
		commands.append(_batches[key].command)
	_batches.clear()
	if outlines:
		commands.append_array(outlines.values())
		outlines.clear()
	if target_agents:
		commands.append(Messages.set_target_agents(target_agents.keys(), target_agents.values()))
		target_agents.clear()
	if target_points:
		var all := target_points.values()
		var points: Variant = (
			PackedVector3Array(all) if all[0] is Vector3 else PackedVector2Array(all)
		)
		commands.append(Messages.set_target_points(target_points.keys(), points))
		target_points.clear()
	if behavior_lists:
		commands.append(_take_behavior_lists())
	return commands + last


## [param handles] is a Messages.Observed. The values follow them in [param seen].
func _extend(key: String, head: Array, seen: Array, handles: int) -> void:
	if seen[handles]:
		if key not in _batches:
			_begin(key, head)
		_batches[key].handles.append_array(seen[handles])
		_batches[key].values.append_array(seen[handles + 1])


static func _take_motions(motions: Dictionary[int, PackedFloat64Array], message: Callable) -> Array:
	var keys := PackedInt64Array(motions.keys())
	var all := PackedFloat64Array()
	for motion: PackedFloat64Array in motions.values():
		all.append_array(motion)
	motions.clear()
	return message.call(keys, all)


func _take_behavior_lists() -> Array:
	var users: Dictionary[RefCounted, PackedInt32Array] = {}
	for handle in behavior_lists:
		var list := behavior_lists[handle]
		if list not in users:
			users[list] = PackedInt32Array()
		users[list].append(handle)
	behavior_lists.clear()
	var handles := PackedInt32Array()
	var counts := PackedInt32Array()
	var texts := PackedStringArray()
	for list in users:
		handles.append_array(users[list])
		counts.append(users[list].size())
		texts.append(list.text)
	return Messages.set_behaviors(handles, counts, "[%s]" % ",".join(texts))
