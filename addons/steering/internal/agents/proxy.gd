@abstract
@tool
extends "aiming_proxy.gd"
## Stands for an agent node or a crowd node in its simulation.
##
## Setters only mark what has changed. The commands are written once, just before the next exchange.

## Emitted when the handle changes, for the agents that have this one as their target.
signal changed

## Why the core must keep the node's agents still.
enum Hold { NONE, PAUSED, DISABLED }

const Checks := preload("../checks.gd")
const Core := preload("../core_facts.gd")
const Footing := preload("../navigation/footing.gd")
const Pausing := preload("../pausing.gd")
const Steering_BehaviorList := preload("behavior_list.gd")
const Steering_Proxy := preload("proxy.gd")

## A node gets many more notifications as it enters and leaves, and a call for each would be felt.
const HEARD := {
	Node.NOTIFICATION_ENTER_TREE: true,
	Node.NOTIFICATION_READY: true,
	Node.NOTIFICATION_EXIT_TREE: true,
	Node.NOTIFICATION_PAUSED: true,
	Node.NOTIFICATION_UNPAUSED: true,
	Node.NOTIFICATION_DISABLED: true,
	Node.NOTIFICATION_ENABLED: true,
	NOTIFICATION_PREDELETE: true,
}

var hold := Hold.NONE
## The values of the core's agent properties, as last sent.
var row := PackedFloat64Array()
var behavior_list: Steering_BehaviorList
var footing := Footing.new()
## Whether the core was last told that the node's agents fly.
var flies := false
## What a SteeringMixer has set for this node alone: by a behaviour's name, its changed settings.
var overrides: Dictionary[String, Dictionary] = {}

## Whether the core was last told of a hold.
var _was_held := false
var _list := []


## The proxy of an agent node or a crowd, or null for anything else.
static func of(other: Node) -> Steering_Proxy:
	return other.get(&"_steering_proxy") as Steering_Proxy if other else null


## Takes the notifications in [constant HEARD].
func notify(what: int) -> void:
	if Engine.is_editor_hint():
		return
	match what:
		Node.NOTIFICATION_ENTER_TREE:
			_enter()
		NOTIFICATION_PREDELETE:
			if _inside:
				_exit()
			if simulation:
				_leave()
			_leave_orders()
		Node.NOTIFICATION_EXIT_TREE:
			if _inside:
				_exit()
				mark(ATTACHMENT)
				if orders:
					_leave_orders_if_outside.call_deferred()
		Node.NOTIFICATION_PAUSED, Node.NOTIFICATION_UNPAUSED:
			review_hold()
		Node.NOTIFICATION_DISABLED, Node.NOTIFICATION_ENABLED:
			Threads.alone(review_hold)


## Returns false, with an error, if the node is not in a running game's tree.
func is_running() -> bool:
	if not _inside:
		push_error("%s: must be inside the running scene tree for this." % Checks.label(node))
	return _inside


## Whether game code has changed where the node should go, and the core does not know yet.
func has_unsent_orders() -> bool:
	return handle < 0 or _marks & (BEHAVIORS | ATTACHMENT) or _has_unsent_target()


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
		if Pausing.is_disabled(node):
			now = Hold.DISABLED
		elif not simulation.manual:
			now = Hold.PAUSED
	if now != hold:
		hold = now
		mark(PROPERTIES)
		if orders:
			orders[0].review()


## Takes or gives up a handle. A node that has only changed its parent keeps its own.
func prepare() -> void:
	if not _inside and simulation:
		_leave()
	elif _inside and handle < 0 and _can_join():
		handle = simulation.claim(self)
		footing = Footing.new() if row else footing
		row = _current_row()
		_marks = TARGET | BEHAVIORS | ATTACHMENT
		_was_held = hold != Hold.NONE
		_join()
		changed.emit()


func write() -> void:
	if handle < 0:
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
	if marks & (PROPERTIES | ATTACHMENT):
		simulation.navigation.review(self)
		simulation.leapers.review(self)


## What a snapshot holds of this proxy beyond the node's settings.
func save() -> Array:
	return []


## Called after a snapshot is restored. The core already has the node's target, so none is sent.
func restored(_state: Array) -> void:
	_set_aim(_find_aim())
	_marks = 0
	simulation.commands.target_points.erase(handle)
	simulation.leapers.review(self, true)
	mark(PROPERTIES)


## Sends the behaviours as [member behavior_list] describes them now.
func resend_behaviors() -> void:
	simulation.commands.behavior_lists[handle] = behavior_list
	if flies != behavior_list.flies:
		flies = not flies
		_change_space()
	simulation.navigation.review(self)
	_review_behaviors()
	simulation.leapers.review(self)


## Whether the node, or its SteeringNavigate, asks for the scene's navigation regions.
func wants_regions() -> bool:
	var navigator := behavior_list.navigator if behavior_list else null
	return navigator != null and navigator.use_navigation_regions and not flies


## Whether the node stays as high as it is put, because no gravity pulls it down.
func floats() -> bool:
	return true


## Whether the core decides how high a 3D node's agents are.
func has_own_heights() -> bool:
	if flies or footing.walks():
		return true
	return behavior_list != null and behavior_list.jump != null and behavior_list.side_view != null


## Whether it is known how the node is moved.
func is_attached() -> bool:
	return _inside


## The CharacterBody or RigidBody that the agent moves, if any.
func physics_body() -> Node:
	return null


func navigation_layers() -> int:
	var navigator := behavior_list.navigator
	return navigator.crowd_navigation_layers if navigator else 1


## Takes an event from the event queue.
@abstract func receive(event: String, details: Variant) -> void

## Where the feet of a 3D node's agents would be if they did not hover.
@abstract func spots() -> PackedVector3Array

## Acts on a new [member footing].
@abstract func stand() -> void

## Writes the command that adds the node to the core.
@abstract func _join() -> void

## The core stops an agent that is held, so its velocity is put aside, and given back afterwards.
@abstract func _keep_velocity(held: bool) -> void


## Writes the commands that only one kind of proxy has.
func _write_more(_changes: int) -> void:
	pass


## Acts on a change of [member flies].
func _change_space() -> void:
	if flies:
		simulation.need_solids()
		footing.send(self, Messages.NO_MAP, footing.layers)


## Acts on the behaviours that also do something outside the core.
func _review_behaviors() -> void:
	pass


## The arguments of link_reached. [param details] is the link's key and its ends in the core.
func _link(details: Array) -> Array:
	var arguments := [instance_from_id(details[0])]
	for end: Vector3 in details.slice(1):
		arguments.append(Ground.lift(Ground.flat(end), node, end.y + _origin_height()))
	return arguments


## How far the node's origin is above the mesh that it walks on.
func _origin_height() -> float:
	return footing.lift


func _can_join() -> bool:
	return true


## Settings that replace those of SteeringNavigate.
func _route() -> Dictionary:
	return {}


func _enter() -> void:
	var home := Steering_Simulation.of(node)
	if simulation and home != simulation:
		_leave()
	simulation = home
	_inside = true
	simulation.present[self] = true
	if hold or not node.can_process():
		review_hold()
	_marks |= ATTACHMENT | BEHAVIORS
	simulation.dirty[self] = true
	if orders:
		orders[0].review()


func _exit() -> void:
	_inside = false
	simulation.present.erase(self)
	simulation.idle.erase(self)
	simulation.navigation.forget(self)
	simulation.leapers.forget(self)


func _leave() -> void:
	simulation.dirty.erase(self)
	if behavior_list:
		behavior_list.leave(self)
		behavior_list = null
	if _target:
		_watch_target(null)
	aim = null
	flies = false
	node._steering_aim_handle = -1
	if handle >= 0:
		simulation.release(handle)
	simulation = null
	handle = -1
	changed.emit()


func _current_row() -> PackedFloat64Array:
	var values: PackedFloat64Array = node._row()
	if hold:
		values[Core.CONTROL] = Core.IMMOVABLE
		values[Core.RESPONSE] = Core.FROZEN
	if hold == Hold.DISABLED:
		values[Core.LAYER] = 0
		values[Core.SOLID] = 0
	return values


func _write_properties() -> void:
	var now := _current_row()
	for column in now.size():
		if now[column] != row[column]:
			simulation.commands.set_property(Core.ROW[column], handle, now[column])
	row = now


func _write_behaviors() -> void:
	_list = node._behaviors.duplicate()
	var fits := _list.size() <= Core.MAX_BEHAVIORS or Checks.behaviors(node, _list)
	if not fits and behavior_list:
		return
	if behavior_list:
		behavior_list.leave(self)
	var used := _list if fits else _list.slice(0, Core.MAX_BEHAVIORS)
	behavior_list = Steering_BehaviorList.use(self, used, _route())
	resend_behaviors()
