@abstract
@tool
extends RefCounted
## What an agent and a crowd share: the tie between a node and its simulation.
##
## Setters only mark what has changed. It is described once, just before the next message.

## Emitted when the slot changes, for those whose target this is.
signal changed

enum {
	PROPERTIES = 1,
	TARGET = 2,
	BEHAVIORS = 4,
	LIST = 8,  ## The list of behaviours was handed out, and may have been changed in place.
	PLACE = 16,  ## The parent, or how the node is to be moved.
	VELOCITY = 32,
	FACING = 64,
	FORCE = 128,
}
enum Hold { NONE, PAUSED, DISABLED }

const Checks := preload("../checks.gd")
const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Recipe := preload("recipe.gd")
const Simulation := preload("../simulation.gd")

var node: Node
var simulation: Simulation
var slot := -1
var hold := Hold.NONE
## The values of the core's agent properties, as last sent.
var row := PackedFloat64Array()
var recipe: Recipe
## The target as this link last sent it: null, a slot, or a point, which the node may have moved.
var aim: Variant

var _marks := 0
var _inside := false
## Whether the core was last told of a hold.
var _was_held := false
var _list := []
var _target: Object


func _init(owner: Node) -> void:
	node = owner


## Takes every notification that the node gets.
func notify(what: int) -> void:
	if Engine.is_editor_hint():
		return
	match what:
		Node.NOTIFICATION_ENTER_TREE:
			_enter()
		Node.NOTIFICATION_EXIT_TREE:
			_exit()
		Node.NOTIFICATION_PAUSED, Node.NOTIFICATION_UNPAUSED:
			review_hold()
		Node.NOTIFICATION_DISABLED, Node.NOTIFICATION_ENABLED:
			review_hold()
		NOTIFICATION_PREDELETE:
			_exit()
			_leave()


func mark(what: int) -> void:
	_marks |= what
	if what & TARGET:
		node._steering_aim_slot = -1
	if simulation:
		simulation.dirty[self] = true
	elif Engine.is_editor_hint() and what != LIST:
		_show_in_editor()


func retarget() -> void:
	mark(TARGET)


## Looks for a change of the behaviour list that was made through a reference kept from earlier.
func check() -> void:
	if node._behaviors != _list:
		mark(LIST)


func review_hold() -> void:
	if not _inside:
		return
	var now := Hold.NONE
	if node.can_process():
		simulation.idle.erase(self)
	else:
		simulation.idle[self] = true
		if Simulation.is_disabled(node):
			now = Hold.DISABLED
		elif not simulation.manual:
			now = Hold.PAUSED
	if now != hold:
		hold = now
		mark(PROPERTIES)


## Takes or gives up a slot. A node that has only changed its parent keeps its own.
func settle() -> void:
	if not _inside:
		_leave()
	elif slot < 0 and _can_join():
		slot = simulation.claim(self)
		row = _current_row()
		_marks = TARGET | BEHAVIORS | PLACE
		_was_held = hold != Hold.NONE
		_join()
		changed.emit()


func write() -> void:
	if slot < 0:
		return
	if _was_held != (hold != Hold.NONE):
		_was_held = not _was_held
		_keep_velocity(_was_held)
	var marks := _marks
	_marks = 0
	if marks & PROPERTIES:
		_write_properties()
	if marks & TARGET:
		_write_target()
	if marks & BEHAVIORS or (marks & LIST and node._behaviors != _list):
		_write_behaviors()
	_write_more(marks)


## Returns what has a slot on behalf of a target: its own link if it is an agent, else a marker.
func stand_in_for(target: Node) -> Object:
	if not (target is Node3D if node is Node3D else target is Node2D):
		return null
	if target is SteeringAgent2D or target is SteeringAgent3D:
		if not target._link.simulation or target._link.simulation == simulation:
			return target._link
	return simulation.watches.marker(target, simulation)


## What a snapshot holds of this link beyond the node's settings.
func save() -> Array:
	return []


## Takes the node's target for the one that the core now has, since both came from one snapshot.
func restored(_state: Array) -> void:
	_set_aim(_find_aim())
	_marks = 0
	simulation.outbox.points.erase(slot)
	mark(PROPERTIES)


## Sends the behaviours again, although they have not changed.
func resend_behaviors() -> void:
	simulation.outbox.recipes[slot] = recipe


## Takes an event from Python.
@abstract func receive(event: String, details: Variant) -> void

@abstract func _join() -> void

## The core stops an agent that is held, so its velocity is put aside, and given back afterwards.
@abstract func _keep_velocity(held: bool) -> void


func _write_more(_changes: int) -> void:
	pass


## The index of the curve's point at a point of the core's path, or -1 if there is none.
func _waypoint(point: int) -> int:
	var path := recipe.path if recipe else null
	return path.waypoints[point] if path and point >= 0 and point < path.waypoints.size() else -1


func _can_join() -> bool:
	return true


## Settings that replace those of SteeringNavigate.
func _route() -> Dictionary:
	return {}


func _enter() -> void:
	var home := Simulation.of(node)
	if home != simulation:
		_leave()
	simulation = home
	_inside = true
	simulation.present[self] = true
	simulation.agent_checks.add(self)
	review_hold()
	mark(PLACE | BEHAVIORS)


func _exit() -> void:
	if _inside:
		_inside = false
		simulation.present.erase(self)
		simulation.idle.erase(self)
		simulation.agent_checks.erase(self)
		mark(PLACE)


func _leave() -> void:
	if not simulation:
		return
	simulation.dirty.erase(self)
	if recipe:
		recipe.leave(self)
		recipe = null
	_watch_target(null)
	_set_aim(null)
	if slot >= 0:
		simulation.release(slot)
	simulation = null
	slot = -1
	changed.emit()


func _current_row() -> PackedFloat64Array:
	var values: PackedFloat64Array = node._row()
	if hold:
		values[Core.CONTROL] = Core.IMMOVABLE
	if hold == Hold.DISABLED:
		values[Core.LAYER] = 0
		values[Core.SOLID] = 0
	return values


func _write_properties() -> void:
	var now := _current_row()
	for column in now.size():
		if now[column] != row[column]:
			simulation.outbox.put(Core.ROW[column], slot, [now[column]])
	row = now


func _find_aim() -> Variant:
	_watch_target(stand_in_for(node.target) if node.target else null)
	if _target:
		return _target.slot if _target.slot >= 0 else null
	return Ground.flat(node.target_position) if node.use_target_position else null


func _write_target() -> void:
	var now: Variant = _find_aim()
	var outbox := simulation.outbox
	if now is Vector2:
		if aim is Vector2:
			# The target was taken away and given again, which the core must see to arrive anew.
			outbox.leaders[slot] = -1
		outbox.points[slot] = now
	elif now != null or aim != null:
		outbox.points.erase(slot)
		outbox.leaders[slot] = -1 if now == null else now
	_set_aim(now)


func _set_aim(now: Variant) -> void:
	aim = now
	node._steering_aim_slot = slot if aim is Vector2 else -1
	node._steering_aim_points = simulation.outbox.points


func _watch_target(target: Object) -> void:
	if target != _target:
		if _target:
			_target.changed.disconnect(_on_target_changed)
		if target:
			target.changed.connect(_on_target_changed)
		_target = target


func _write_behaviors() -> void:
	_list = node._behaviors.duplicate()
	if not Checks.behaviors(node, _list) and recipe:
		return
	if recipe:
		recipe.leave(self)
	recipe = Recipe.use(self, _list.slice(0, Core.MAX_BEHAVIORS), _route())
	resend_behaviors()


func _show_in_editor() -> void:
	for behavior: SteeringBehavior in node._behaviors:
		if behavior and not behavior.changed.is_connected(node.update_configuration_warnings):
			behavior.changed.connect(node.update_configuration_warnings)
	node.update_configuration_warnings()


func _on_target_changed() -> void:
	mark(TARGET)
