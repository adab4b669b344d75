extends RefCounted
## What lies behind a SteeringOrder: its place in its agents' queues, from being given to its end.
##
## It begins when it is the first in all those queues. The core moves the agents and decides when
## they are done.

## The same as SteeringOrder.Result.
enum { RUNNING, ARRIVED, UNREACHABLE, CANCELLED }

const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Steering_Errand := preload("errand.gd")
const Steering_Proxy := preload("../agents/proxy.gd")

static var last_number := 0

var number := 0
var result := RUNNING
var members: Dictionary[Steering_Proxy, bool] = {}
## A point or a node.
var where: Variant
var has_begun := false
## Whether the core knows it.
var is_sent := false

## The SteeringOrder, until its signal is emitted. An order that a snapshot brought back has none.
var _order: RefCounted


func give(order: RefCounted, who: Variant, place: Variant, queued: bool) -> void:
	_order = order
	where = place
	if typeof(place) in [TYPE_VECTOR2I, TYPE_VECTOR3I]:
		where = place * 1.0
	var problem := _problem_with_target()
	if not problem:
		problem = _choose_members(who if typeof(who) == TYPE_ARRAY else [who])
	if problem:
		push_error("SteeringOrder.move: %s." % problem)
		members.clear()
	if not members:
		end(CANCELLED)
		return
	last_number += 1
	number = last_number
	for member in members:
		if not queued:
			leave_all(member)
		elif member.orders:
			member.orders[-1].review()
		member.orders.append(self)
	_try_to_begin()


func cancel() -> void:
	if result == RUNNING and number:
		for member in members if has_begun else {}:
			member.aim_for_order(null)
		end(CANCELLED)


## Takes an agent out of all its orders. It keeps its target.
static func leave_all(member: Steering_Proxy) -> void:
	var left := member.orders
	member.orders = []
	for errand: Steering_Errand in left:
		errand.members.erase(member)
	for errand: Steering_Errand in left:
		if not errand.members:
			errand.end(CANCELLED)
		elif not errand.has_begun:
			errand._try_to_begin()


func end(how: int) -> void:
	if result != RUNNING:
		return
	result = how
	var former := members
	members = {}
	for member in former:
		member.orders.erase(self)
	for member in former:
		if member.orders:
			member.orders[0].review()
			member.orders[0]._try_to_begin()
	if _is_quitting():
		_order = null  # A deferred call would come after the scripts are gone.
		return
	# Unlike a method, a lambda keeps this object alive.
	var later := func() -> void: announce()
	later.call_deferred()


func announce() -> void:
	var order := _order
	_order = null
	if order:
		order.finished.emit(result)


## Has the simulation tell the core of this order, or of what has changed about it.
func review() -> void:
	for member in members if has_begun else {}:
		if member.simulation:
			member.simulation.orders.note(self)
			return


## The way from this order's point to that of the next, if all its agents go on together. Else zero.
func onward() -> Vector2:
	var next: Steering_Errand
	for member in members:
		if member.orders.size() < 2 or (next and member.orders[1] != next):
			return Vector2.ZERO
		next = member.orders[1]
	if not (next and _is_point() and next._has_target()) or next.members.size() != members.size():
		return Vector2.ZERO
	var after := Ground.flat(next.where) if next._is_point() else Ground.position_of(next.where)
	return after - Ground.flat(where)


func _is_point() -> bool:
	return typeof(where) in [TYPE_VECTOR2, TYPE_VECTOR3]


func _has_target() -> bool:
	return _is_point() or (is_instance_valid(where) and where.is_inside_tree())


func _try_to_begin() -> void:
	if has_begun or result != RUNNING:
		return
	for member in members:
		if member.orders[0] != self:
			return
	if not (_is_point() or is_instance_valid(where)):
		end(CANCELLED)
		return
	has_begun = true
	for member in members:
		member.aim_for_order(where)
	review()


func _problem_with_target() -> String:
	if typeof(where) == TYPE_OBJECT and not is_instance_valid(where):
		return "where has been freed"
	if not (_is_point() or where is Node2D or where is Node3D):
		return "where must be a Vector2, a Vector3, a Node2D or a Node3D, got %s" % [where]
	if _is_point() and not where.length() <= Checks.Core.MAX_COORDINATE:
		return "where must be finite and not so far away, got %s" % [where]
	return ""


## Returns what is wrong, or an empty string. A selection may hold agents that have been freed.
func _choose_members(listed: Array) -> String:
	var spatial: bool = where is Vector3 or where is Node3D
	for each: Variant in listed:
		if typeof(each) == TYPE_OBJECT and not is_instance_valid(each):
			continue
		var member := _proxy_in(each) if each is Node else null
		if not member:
			return "who must be an agent, its body, a crowd or an Array of those, got %s" % [each]
		if member.node is Node3D != spatial:
			var size := 2 if spatial else 3
			return "%s is %dD, and where is not" % [Checks.label(member.node), size]
		if _is_point() or member.node != where:
			members[member] = true
		elif listed.size() == 1:
			return "%s cannot be sent to itself" % Checks.label(member.node)
	return ""


static func _is_quitting() -> bool:
	var tree := Engine.get_main_loop() as SceneTree
	return (
		not (tree and tree.root) or (tree.root.is_node_ready() and not tree.root.is_inside_tree())
	)


static func _proxy_in(node: Node) -> Steering_Proxy:
	var found := Steering_Proxy.of(node)
	var is_body := node is PhysicsBody2D or node is PhysicsBody3D
	for child in node.get_children() if is_body else []:
		found = found if found else Steering_Proxy.of(child)
	return found
