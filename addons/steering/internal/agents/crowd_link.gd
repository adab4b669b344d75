@tool
extends "member.gd"
## Ties a SteeringCrowd2D or SteeringCrowd3D to its simulation. All of its agents share one slot.

const CrowdView := preload("crowd_view.gd")

## Until the crowd has started, how many agents it is to start with.
var count := 0

var _view: CrowdView
var _started := false
var _elevation := 0.0


func notify(what: int) -> void:
	super(what)
	if what == Node.NOTIFICATION_READY:
		_start()


## Calls one of Python's crowd functions once the core is up to date. Returns null on failure.
func ask(function: String, arguments := []) -> Variant:
	if not _prepare():
		return null
	var full := [simulation.handle, slot] + arguments
	var answer: Variant = Simulation.Bridge.attempt("game.crowd_" + function, full)
	if answer is Simulation.Bridge.Failure:
		push_error("%s: %s." % [Checks.label(node), answer.message])
		return null
	return answer


func spawn(positions: Variant, velocities: Variant) -> PackedInt32Array:
	if not _prepare():
		return PackedInt32Array()
	var target: Variant = aim
	if aim is Vector2:
		var point := Ground.flat(node.target_position)
		target = PackedFloat64Array([point.x, point.y])
	var added := indices("spawn", [positions, velocities, [row, _elevation, recipe.text, target]])
	count += added.size()
	_view.note_jump(added)
	return added


func remove(chosen: PackedInt32Array) -> void:
	var left: Variant = ask("remove", [chosen])
	if left != null:
		count = left


func teleport(chosen: PackedInt32Array, positions: Variant) -> void:
	if ask("write", ["position", chosen, positions]):
		_view.note_jump(chosen)


## Spawns or removes agents until there are [param wanted].
func resize(wanted: int) -> void:
	if not _inside or not _started:
		_started = _started and wanted == count
		count = wanted
	elif wanted < count:
		remove(indices("indices").slice(wanted))
	elif wanted > count:
		var area := Rect2(-node.spawn_area / 2.0, node.spawn_area)
		var corners: PackedVector2Array = [
			area.position, Vector2(area.end.x, area.position.y), area.end
		]
		corners = Ground.frame_of(node) * corners
		var drawn: Variant = ask("scatter", [corners, wanted - count, node.spawn_speed])
		if drawn != null:
			spawn(drawn[0], drawn[1])


func indices(function: String, arguments := []) -> PackedInt32Array:
	var found: Variant = ask(function, arguments)
	return PackedInt32Array() if found == null else found


func read(property: String, chosen: PackedInt32Array) -> Variant:
	var height: Variant = null
	if node is Node3D:
		height = Ground.height_of(node) if property == "position" and _inside else 0.0
	var found: Variant = ask("read", [property, chosen, height])
	if found == null:
		return PackedVector3Array() if node is Node3D else PackedVector2Array()
	return found


func observe() -> void:
	_start()
	if slot >= 0 and Ground.height_of(node) != _elevation:
		_elevation = Ground.height_of(node)
		simulation.outbox.put("elevation", slot, [_elevation])


func draw() -> void:
	if _view and slot >= 0 and node.is_visible_in_tree():
		_view.draw(simulation, slot)


func receive(event: String, details: Variant) -> void:
	var who: PackedInt32Array = details[0]
	if event == "waypoint_reached":
		who = PackedInt32Array()
		for index: int in details[0].size():
			if _waypoint(details[1][index]) >= 0:
				who.append(details[0][index])
	if _inside and who:
		node.emit_signal(event, who)


func save() -> Array:
	return [_elevation]


func restored(state: Array) -> void:
	super(state)
	_elevation = state[0]
	var all: PackedInt32Array = simulation.ask("crowd_indices", [slot])
	count = all.size()
	_view.note_jump(all)
	draw()


## Spawns the agents that [member count] has asked for so far.
func _start() -> void:
	if _started or not _inside or not Simulation.Bridge.available():
		return
	var wanted := count
	_started = true
	_view = _view if _view else CrowdView.new(node)
	count = indices("indices").size()
	resize(wanted)
	draw()


func _prepare() -> bool:
	if not _inside:
		push_error("%s: must be inside the running scene tree for this." % Checks.label(node))
		return false
	_start()
	if _started and (slot < 0 or simulation.dirty or not simulation.outbox.is_empty()):
		simulation.flush()
	return _started and slot >= 0


func _join() -> void:
	simulation.outbox.put("crowd", slot, [])
	_elevation = Ground.height_of(node)


func _keep_velocity(held: bool) -> void:
	simulation.outbox.post(["hold_crowd", slot, held])


func _write_behaviors() -> void:
	super()
	if recipe.scripts:
		var cause := "GDScript behaviours need a node for each agent, so a crowd ignores them."
		Simulation.Bridge.report("%s: %s" % [Checks.label(node), cause])


func _enter() -> void:
	super()
	simulation.observers[self] = true
	simulation.crowds[self] = true


func _exit() -> void:
	if _inside:
		simulation.observers.erase(self)
		simulation.crowds.erase(self)
	super()


func _leave() -> void:
	_started = false
	super()
