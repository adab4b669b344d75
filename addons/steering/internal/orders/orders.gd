extends RefCounted
## The orders of one simulation: sends them to the core, ends them, and keeps them in snapshots.

## The fields of each order in what [method save] returns. Snapshots store them in this order.
enum Saved { NUMBER, MEMBERS, WHERE, HAS_BEGUN, IS_SENT }

const Checks := preload("../checks.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Errand := preload("errand.gd")
const Steering_Proxy := preload("../agents/proxy.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## The orders that the core must be told of, or told more of.
var changed: Dictionary[Steering_Errand, bool] = {}
## What the core has said of the last tick, as a Messages.Ended, until [method conclude].
var ended: Variant

var _sent: Dictionary[int, Steering_Errand] = {}
var _unannounced: Array[Steering_Errand] = []


func note(errand: Steering_Errand) -> void:
	changed[errand] = true


## Call this last before a tick, as a group's places are chosen on the ground as it is then.
func write(simulation: Steering_Simulation) -> void:
	var errands := changed.keys()
	changed.clear()
	for errand: Steering_Errand in errands:
		for member: Steering_Proxy in errand.members.keys():
			if member.simulation != simulation or member.handle < 0:
				Steering_Errand.leave_all(member)
		if errand.result != Steering_Errand.RUNNING:
			continue
		var onward := errand.onward()
		for member in errand.members:
			if not errand.is_sent:
				simulation.commands.give_order(member.handle, errand.number)
			if onward or member.hold or errand.is_sent:
				simulation.commands.amend_order(member.handle, onward, float(member.hold))
		errand.is_sent = true
		_sent[errand.number] = errand


## Ends the orders of [member ended]. Their agents' next orders begin.
func conclude() -> void:
	var lists: Array = ended
	ended = null
	var results := {
		Messages.Ended.FULFILLED: Steering_Errand.ARRIVED,
		Messages.Ended.FAILED: Steering_Errand.UNREACHABLE,
		Messages.Ended.LOST: Steering_Errand.CANCELLED,
	}
	for list: int in results:
		for number: int in lists[list]:
			var errand: Steering_Errand = _sent.get(number)
			if errand:
				_sent.erase(number)
				var falls_short := list == Messages.Ended.FULFILLED and _falls_short(errand)
				errand.end(Steering_Errand.UNREACHABLE if falls_short else results[list])
				_unannounced.append(errand)


func announce() -> void:
	var errands := _unannounced
	_unannounced = []
	for errand in errands:
		errand.announce()


func save(simulation: Steering_Simulation) -> Array:
	var saved := []
	for errand in _all(simulation):
		saved.append(_describe(errand))
	return saved


## Empties all queues without ending their orders, and returns those for [method load].
func put_aside(simulation: Steering_Simulation) -> Dictionary[Steering_Errand, Array]:
	var aside: Dictionary[Steering_Errand, Array] = {}
	for errand in _all(simulation):
		aside[errand] = _describe(errand)
	for errand in aside:
		for member in errand.members:
			member.orders = []
		errand.members = {}
	changed.clear()
	_sent.clear()
	return aside


## An order that was running then, and still is, goes on. One that was given since is cancelled.
func load(simulation: Steering_Simulation, saved: Array, aside: Dictionary) -> void:
	var root := simulation.tree.root
	var by_number := {}
	for errand: Steering_Errand in aside:
		by_number[[errand.number, aside[errand][Saved.WHERE]]] = errand
	for fields: Array in saved:
		var where: Variant = fields[Saved.WHERE]
		var errand: Steering_Errand = by_number.get([fields[Saved.NUMBER], where])
		aside.erase(errand)
		errand = errand if errand else Steering_Errand.new()
		errand.number = fields[Saved.NUMBER]
		errand.where = root.get_node_or_null(where) if where is NodePath else where
		errand.has_begun = fields[Saved.HAS_BEGUN]
		errand.is_sent = fields[Saved.IS_SENT]
		Steering_Errand.last_number = maxi(Steering_Errand.last_number, errand.number)
		for path: NodePath in fields[Saved.MEMBERS]:
			var member := Steering_Proxy.of(root.get_node_or_null(path))
			if member and member.simulation == simulation:
				errand.members[member] = true
				member.orders.append(errand)
				member.node._steering_aim_handle = -1
		if errand.is_sent:
			_sent[errand.number] = errand
		errand.review()
		if not errand.members:
			errand.end(Steering_Errand.CANCELLED)
	for errand: Steering_Errand in aside:
		errand.end(Steering_Errand.CANCELLED)


## In the order in which they were given, which is that of every queue.
static func _all(simulation: Steering_Simulation) -> Array[Steering_Errand]:
	var found: Dictionary[int, Steering_Errand] = {}
	for proxy: Steering_Proxy in simulation.present:
		for errand: Steering_Errand in proxy.orders:
			found[errand.number] = errand
	found.sort()
	return found.values()


static func _describe(errand: Steering_Errand) -> Array:
	var paths := []
	for member in errand.members:
		if member.node.is_inside_tree():
			paths.append(member.node.get_path())
	var where: Variant = errand.where
	if typeof(where) == TYPE_OBJECT:
		where = where.get_path() if is_instance_valid(where) and where.is_inside_tree() else ^""
	return [errand.number, paths, where, errand.has_begun, errand.is_sent]


## On regions that only Godot knows, the core takes the end of Godot's path for the target.
static func _falls_short(errand: Steering_Errand) -> bool:
	for member in errand.members:
		if "target" in member._route():
			return true
	return false
