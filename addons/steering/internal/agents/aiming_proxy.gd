@abstract
@tool
extends RefCounted
## The part of a proxy that notes what has changed, and has the node's target and its orders.

## What can change.
enum {
	PROPERTIES = 1,
	TARGET = 2,
	BEHAVIORS = 4,
	LIST = 8,  ## The list of behaviours was handed out, and may have been changed in place.
	ATTACHMENT = 16,  ## The parent, or another thing that decides how the node is moved.
	VELOCITY = 32,
	FACING = 64,
	FORCE = 128,
}

const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Threads := preload("../threads.gd")
const Warnings := preload("../warnings.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

var node: Node
var simulation: Steering_Simulation
var handle := -1
## The target as this proxy last sent it: null, a handle, or a point, which the node may have moved.
var aim: Variant
## The queue of its orders, each an errand.gd.
var orders: Array[RefCounted] = []

var _marks := 0
var _inside := false
var _target: Object
var _lock := Threads.lock


func _init(owner: Node) -> void:
	node = owner


func mark(what: int) -> void:
	if not simulation:
		_marks |= what
		if Engine.is_editor_hint() and what != LIST:
			Warnings.refresh(node)
		return
	_lock.lock()
	_marks |= what
	if what & TARGET:
		node._steering_aim_handle = -1
	simulation.dirty[self] = true
	_lock.unlock()


func retarget() -> void:
	mark(TARGET)
	if orders:
		Threads.alone(_leave_orders)


## Sets the node's target, to a point, a node or null, without taking it out of its orders.
func aim_for_order(where: Variant) -> void:
	var kept := orders
	orders = []
	mark(TARGET)
	if where == null:
		node.clear_target()
	else:
		node.set(&"target" if where is Node else &"target_position", where)
	orders = kept


## Returns what stands for a target node in the core: its proxy if it is an agent, else a marker.
func target_for(target: Node) -> Object:
	if not (target is Node3D if node is Node3D else target is Node2D):
		return null
	if target is SteeringAgent2D or target is SteeringAgent3D:
		if not target._steering_proxy.simulation or target._steering_proxy.simulation == simulation:
			return target._steering_proxy
	return simulation.changes.watches.marker(target, simulation)


func _has_unsent_target() -> bool:
	var commands := simulation.commands
	return _marks & TARGET or handle in commands.target_points or handle in commands.target_agents


func _leave_orders() -> void:
	if orders:
		orders[0].leave_all(self)


## A node that has only changed its parent keeps its orders.
func _leave_orders_if_outside() -> void:
	if not _inside:
		_leave_orders()


func _find_aim() -> Variant:
	var target: Node = node.target
	if target or _target:
		_watch_target(target_for(target) if target else null)
	if _target:
		return _target.handle if _target.handle >= 0 else null
	return Ground.flat(node.target_position) if node.use_target_position else null


func _write_target() -> void:
	var now: Variant = _find_aim()
	var commands := simulation.commands
	if now is Vector2:
		if aim is Vector2:
			# The target was taken away and given again, which the core must see to arrive anew.
			commands.target_agents[handle] = Messages.NOBODY
		commands.target_points[handle] = node.target_position
	elif now != null or aim != null:
		commands.target_points.erase(handle)
		commands.target_agents[handle] = Messages.NOBODY if now == null else now
	_set_aim(now)


func _set_aim(now: Variant) -> void:
	aim = now
	node._steering_aim_handle = handle if aim is Vector2 and not orders else -1
	node._steering_aim_points = simulation.commands.target_points


func _watch_target(target: Object) -> void:
	if target != _target:
		if _target:
			_target.changed.disconnect(_on_target_changed)
		if target:
			target.changed.connect(_on_target_changed)
		_target = target


func _on_target_changed() -> void:
	mark(TARGET)
