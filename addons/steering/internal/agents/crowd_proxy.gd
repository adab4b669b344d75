@tool
extends "proxy.gd"
## Stands for a SteeringCrowd2D or SteeringCrowd3D in its simulation. Its agents share one handle.

## The fields of what [method save] returns. Snapshots store them in this order.
enum Saved { ELEVATION }

const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Steering_CrowdView := preload("crowd_view.gd")
const Steering_Failure := preload("../../bridge/failure.gd")

## Flyers start in a box above the spawn area, as high as this share of its shorter side.
const _SPAWN_HEIGHT := 0.25

## The number of agents. Before the crowd has started, the number that it will start with.
var count := 0
## The SteeringCrowdGait children. Only the first counts.
var gaits: Array[Node] = []

var _view: Steering_CrowdView
var _started := false
var _elevation := 0.0
## Whether the crowd has had no agents yet, by which to tell what it stands on.
var _is_unplaced := true


func notify(what: int) -> void:
	super(what)
	if what == Node.NOTIFICATION_READY:
		_start()


func spawn(positions: Variant, velocities: Variant) -> PackedInt32Array:
	if not _update_core():
		return PackedInt32Array()
	var target: Variant = aim
	if aim is Vector2:
		var point := Ground.flat(node.target_position)
		target = PackedFloat64Array([point.x, point.y])
		if node is Node3D:
			target.append(node.target_position.y)
	# Until it is known whether the crowd walks on the ground, its agents keep the heights given.
	var own_heights: bool = positions is PackedVector3Array and (has_own_heights() or _is_unplaced)
	var answer: Variant = GameApi.crowd_spawn(
		simulation.world_id,
		handle,
		positions,
		velocities,
		row,
		null if own_heights else _elevation,
		footing.map,
		footing.layers,
		behavior_list.text,
		target
	)
	var added: PackedInt32Array = _result(answer, PackedInt32Array())
	count += added.size()
	_view.note_jump(added)
	simulation.leapers.review(self, true)
	if added and _is_unplaced and node is Node3D:
		simulation.navigation.place(self)
	return added


func remove(chosen: PackedInt32Array) -> void:
	if _update_core():
		count = _result(GameApi.crowd_remove(simulation.world_id, handle, chosen), count)


func teleport(chosen: PackedInt32Array, positions: Variant) -> void:
	if set_vectors("position", chosen, positions):
		_view.note_jump(chosen)


func set_targets(chosen: PackedInt32Array, points: Variant) -> void:
	var waits := _inside and (_marks & TARGET or handle in simulation.commands.target_points)
	if waits and not Threads.is_main():
		# The crowd's own new target must be sent first, or it would replace these.
		_set_remaining_targets.call_deferred(chosen.duplicate(), points.duplicate())
	else:
		set_vectors("target", chosen, points)


## Sets "position", "velocity" or "target". Returns false if that was refused.
func set_vectors(property: String, chosen: PackedInt32Array, vectors: Variant) -> bool:
	if not _update_core():
		return false
	var own_heights := node is Node3D and (has_own_heights() or _is_unplaced)
	return _result(
		GameApi.crowd_write(simulation.world_id, handle, property, chosen, vectors, own_heights),
		false
	)


func add_impulses(chosen: PackedInt32Array, impulses: Variant) -> void:
	if _update_core():
		var only_x := behavior_list.side_view != null
		_result(GameApi.crowd_push(simulation.world_id, handle, chosen, impulses, only_x), null)


## Reads "position" or "velocity", as 2D or 3D vectors.
func get_vectors(property: String, chosen: PackedInt32Array) -> Variant:
	var none: Variant = PackedVector3Array() if node is Node3D else PackedVector2Array()
	if not _update_core():
		return none
	var height: Variant = null
	var own_heights := has_own_heights() and property == "position"
	if node is Node3D:
		height = Ground.height_of(node) if property == "position" and _inside else 0.0
		height = footing.lift if own_heights else height
	return _result(
		GameApi.crowd_read(simulation.world_id, handle, property, chosen, height, own_heights), none
	)


func paint(chosen: PackedInt32Array, color: Color) -> void:
	if _update_core():
		var channels: PackedFloat32Array = [color.r, color.g, color.b, color.a]
		_result(GameApi.crowd_paint(simulation.world_id, handle, chosen, channels), null)


## Calls a function of GameApi with this crowd's world and handle, once the core is up to date.
func ask(function: Callable, fallback: Variant = null) -> Variant:
	if not _update_core():
		return fallback
	return _result(function.call(simulation.world_id, handle), fallback)


## Spawns or removes agents until there are [param wanted].
func resize(wanted: int) -> void:
	if not _inside or not _started:
		_started = _started and wanted == count
		count = wanted
	elif wanted < count:
		remove(indices().slice(wanted))
	elif wanted > count:
		var area := Rect2(-node.spawn_area / 2.0, node.spawn_area)
		var corners: PackedVector2Array = [
			area.position, Vector2(area.end.x, area.position.y), area.end
		]
		corners = Ground.frame_of(node) * corners
		var missing := wanted - count
		if _update_core():
			var low := Ground.height_of(node)
			var side := minf(corners[0].distance_to(corners[1]), corners[1].distance_to(corners[2]))
			var heights: PackedFloat64Array = [low, low + _SPAWN_HEIGHT * side] if flies else []
			var answer: Variant = GameApi.crowd_scatter(
				simulation.world_id, handle, corners, missing, node.spawn_speed, heights
			)
			if _result(answer, null) != null:
				spawn(answer[Messages.Scattered.POSITIONS], answer[Messages.Scattered.VELOCITIES])


func indices() -> PackedInt32Array:
	if not _update_core():
		return []
	return _result(GameApi.crowd_indices(simulation.world_id, handle), PackedInt32Array())


## [param point] is a packed array with one 2D or 3D vector.
func indices_within(point: Variant, distance: float) -> PackedInt32Array:
	if not _update_core():
		return []
	var answer: Variant = GameApi.crowd_within(simulation.world_id, handle, point, distance)
	return _result(answer, PackedInt32Array())


func observe() -> void:
	_start()
	if handle >= 0 and Ground.height_of(node) != _elevation:
		_elevation = Ground.height_of(node)
		if not has_own_heights():
			simulation.commands.set_property("elevation", handle, _elevation)
			simulation.navigation.place(self)


func spots() -> PackedVector3Array:
	var all: Variant = Bridge.result(GameApi.crowd_indices(simulation.world_id, handle), [])
	var lift := footing.lift if footing.walks() else 0.0
	var answer: Variant = GameApi.crowd_read(
		simulation.world_id, handle, "position", all, lift, true
	)
	return Bridge.result(answer, PackedVector3Array())


func stand() -> void:
	_is_unplaced = _is_unplaced and not count
	if node is Node3D and not has_own_heights():
		simulation.commands.set_property("elevation", handle, _elevation)


func draw() -> void:
	if _view and handle >= 0 and node.is_visible_in_tree():
		_view.flips = behavior_list.side_view != null and behavior_list.side_view.flip
		_view.lift = footing.lift if has_own_heights() and node is Node3D else NAN
		_view.show_gaits(not gaits.is_empty())
		_view.draw(simulation, handle)


func receive(event: String, details: Variant) -> void:
	var who: PackedInt32Array = details[Messages.Events.WHO]
	if event == "link_reached":
		_announce_links(who, details[Messages.Events.DETAILS], details[Messages.Events.ENDS])
		return
	if event == "waypoint_reached":
		var waypoints: PackedInt64Array = details[Messages.Events.DETAILS]
		var at_curve_points := PackedInt32Array()
		for index in who.size():
			if behavior_list and behavior_list.waypoint(waypoints[index]) >= 0:
				at_curve_points.append(who[index])
		who = at_curve_points
	if event == "took_off" or event == "landed":
		if _inside and behavior_list.jump:
			behavior_list.jump.emit_signal("crowd_" + event, node, who)
	elif _inside and who:
		node.emit_signal(event, who)


func save() -> Array:
	return [_elevation]


func restored(state: Array) -> void:
	super(state)
	_elevation = state[Saved.ELEVATION]
	var answer: Variant = GameApi.crowd_indices(simulation.world_id, handle)
	var all: PackedInt32Array = _result(answer, PackedInt32Array())
	count = all.size()
	_is_unplaced = not count
	_view.note_jump(all)
	draw()


func _change_space() -> void:
	super()
	if not flies:
		simulation.navigation.place(self)


## Emits one signal for each link and direction.
func _announce_links(
	who: PackedInt32Array, keys: PackedInt64Array, ends: PackedVector3Array
) -> void:
	var groups: Dictionary[Array, PackedInt32Array] = {}
	for index in who.size():
		var way := [keys[index], ends[2 * index], ends[2 * index + 1]]
		groups.get_or_add(way, PackedInt32Array()).append(who[index])
	for way in groups:
		if _inside:
			node.link_reached.emit.callv([groups[way]] + _link(way))


## Sets the targets of those of the agents that have not been removed in the meantime.
func _set_remaining_targets(chosen: PackedInt32Array, points: Variant) -> void:
	if not _inside:
		return
	var living := indices()
	var one_each: bool = points.size() == chosen.size()
	var kept := PackedInt32Array()
	var kept_points: Variant = points.slice(0, 0) if one_each else points
	for place in chosen.size():
		var found := living.bsearch(chosen[place])
		if found < living.size() and living[found] == chosen[place]:
			kept.append(chosen[place])
			if one_each:
				kept_points.append(points[place])
	set_vectors("target", kept, kept_points)


## Spawns the agents that [member count] has asked for so far.
func _start() -> void:
	if _started or not _inside or not Bridge.available():
		return
	var wanted := count
	_started = true
	_view = _view if _view else Steering_CrowdView.new(node)
	count = indices().size()
	resize(wanted)
	draw()


## Sends the commands that wait. Returns false if the core cannot be asked about this crowd.
func _update_core() -> bool:
	if not is_running():
		return false
	_start()
	if _started and (handle < 0 or simulation.dirty or not simulation.commands.is_empty()):
		simulation.flush()
	return _started and handle >= 0


## Returns Python's answer. If that is a failure, shows it and returns [param fallback].
func _result(answer: Variant, fallback: Variant) -> Variant:
	if answer is Steering_Failure:
		push_error("%s: %s." % [Checks.label(node), answer.message])
		return fallback
	return answer


func _join() -> void:
	simulation.commands.add_crowd(handle)
	_is_unplaced = true
	_elevation = Ground.height_of(node)


func _keep_velocity(held: bool) -> void:
	simulation.commands.post(Messages.hold_crowd(handle, held))


func _write_behaviors() -> void:
	super()
	if behavior_list.scripts:
		var cause := "GDScript behaviours need a node for each agent, so a crowd ignores them."
		Bridge.report("%s: %s" % [Checks.label(node), cause])


func _enter() -> void:
	super()
	simulation.changes.observers[self] = true
	simulation.crowds[self] = true


func _exit() -> void:
	simulation.changes.observers.erase(self)
	simulation.crowds.erase(self)
	super()


func _leave() -> void:
	_started = false
	super()
