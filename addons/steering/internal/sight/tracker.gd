@tool
extends RefCounted
## Stands for a SteeringSight2D or SteeringSight3D among the sights of its agent's simulation.

const Bridge := preload("../../bridge/bridge.gd")
const Checks := preload("../checks.gd")
const Core := preload("../core_facts.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Pausing := preload("../pausing.gd")
const Threads := preload("../threads.gd")
const Steering_AgentProxy := preload("../agents/agent_proxy.gd")
const Steering_BodyShape := preload("../agents/body_shape.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

const _MISPLACED := "Make it a child of a SteeringAgent%s."
const _NEVER := 1 << 62

var node: Node
var index := -1
## The count of ticks when it entered the tree, or _NEVER. It has news only from later ones.
var joined_at := _NEVER
var is_spatial: bool
var spotted: Signal
var lost: Signal

var _proxy: Steering_AgentProxy
var _simulation: Steering_Simulation
## What stands for each watched node in the core: a proxy or a marker.
var _watched: Array[Object] = []
var _sent_watched := PackedInt32Array([Messages.NOBODY])
## The count of ticks at the last change of a setting. Until the next, the nearest is out of date.
var _changed_at := -1


func _init(owner: Node) -> void:
	node = owner
	is_spatial = owner is Node3D
	spotted = Signal(owner, &"spotted")
	lost = Signal(owner, &"lost")


func notify(what: int) -> void:
	if what == Node.NOTIFICATION_ENTER_TREE:
		node.set_notify_local_transform(true)
	if Engine.is_editor_hint():
		return
	match what:
		Node.NOTIFICATION_ENTER_TREE:
			_enter()
		Node.NOTIFICATION_EXIT_TREE, NOTIFICATION_PREDELETE:
			_exit()
		Node.NOTIFICATION_PAUSED, Node.NOTIFICATION_UNPAUSED:
			mark()
		Node.NOTIFICATION_DISABLED, Node.NOTIFICATION_ENABLED:
			mark()


## A head that turns on every tick is not [param urgent].
func mark(urgent := true) -> void:
	if _simulation:
		_changed_at = _simulation.sights.ticks if urgent else _changed_at
		_simulation.mark(self)
	elif Engine.is_editor_hint():
		node.update_configuration_warnings()


func warnings() -> PackedStringArray:
	if not _find_agent():
		return ["This node does nothing here. " + _MISPLACED % _space()]
	if Ground.flat(node.position):
		return ["The agent looks from its own centre, so this node's position has no effect."]
	return []


func prepare() -> void:
	pass


func write() -> void:
	if not _simulation:
		return
	if node is Node3D:
		_simulation.need_solids()
	var rests := not (node.can_process() or _simulation.manual or Pausing.is_disabled(node))
	var eye := _eye()
	eye[Messages.Eye.HANDLE] = Messages.NOBODY if rests else _proxy.handle
	_simulation.sights.set_eye(index, eye)
	if _watched or node._steering_watched or _sent_watched:
		_write_watched()


func can_see(other: Node) -> bool:
	if not is_instance_valid(other) or not other.is_inside_tree() or not _is_looking():
		return false
	if other is SteeringCrowd2D or other is SteeringCrowd3D:
		push_error("%s: can_see: a crowd's agents cannot be seen." % Checks.label(node))
		return false
	if Steering_Simulation.of(other) != _simulation:
		return false
	_update_core()
	var seen := _agent_of(other)
	var handle := Messages.NOBODY
	var bounds := PackedFloat64Array()
	if seen:
		handle = seen._steering_proxy.handle
		var is_watched: bool = other in node._steering_watched or seen in node._steering_watched
		if handle < 0 or not (is_watched or int(seen._steering_proxy.row[Core.LAYER]) & node.mask):
			return false
	else:
		var spot := Ground.position_of(other)
		var box := Steering_BodyShape.new(other).bounds if other is PhysicsBody3D else AABB()
		var feet := Ground.height_of(other) + box.position.y
		bounds = [spot.x, spot.y, feet, feet + box.size.y]
		if not other.global_position.length() <= Core.MAX_COORDINATE:
			return false
	return Bridge.result(GameApi.sees(_simulation.world_id, _eye(), handle, bounds), false)


func get_nearest() -> Node:
	if not _is_looking():
		return null
	var sights := _simulation.sights
	var found := instance_from_id(sights.nearest[index]) as Node
	while _changed_at == sights.ticks or (sights.nearest[index] and not _is_there(found)):
		var gone := sights.nearest[index]
		var place := _simulation.handles.nodes.find(gone) if _is_dying(found) else -1
		if place >= 0:
			_simulation.handles.nodes[place] = 0
		_update_core()
		_changed_at = -1
		sights.nearest[index] = sights.find_nearest(_simulation, index, _eye())
		found = instance_from_id(sights.nearest[index]) as Node
		if sights.nearest[index] == gone:
			break
	return found if _is_there(found) else null


func _space() -> String:
	return "3D" if node is Node3D else "2D"


func _find_agent() -> Node:
	var parent := node.get_parent()
	var fits := parent is SteeringAgent3D if node is Node3D else parent is SteeringAgent2D
	return parent if fits else null


func _enter() -> void:
	var agent := _find_agent()
	if not agent:
		push_warning("%s: does nothing here. %s" % [Checks.label(node), _MISPLACED % _space()])
		return
	_proxy = agent._steering_proxy
	_proxy.changed.connect(mark)
	_simulation = Steering_Simulation.of(agent)
	index = _simulation.sights.add(self)
	joined_at = _simulation.sights.ticks
	_sent_watched = [Messages.NOBODY]
	mark()


func _exit() -> void:
	if _simulation:
		_watch([])
		_proxy.changed.disconnect(mark)
		_simulation.dirty.erase(self)
		_simulation.sights.erase(index)
	joined_at = _NEVER
	_simulation = null
	_proxy = null


func _is_looking() -> bool:
	if not _simulation or _simulation.world_id < 0:
		return false
	return node.can_process() or not Pausing.is_disabled(node)


## A disabled node has no layers to look at, so it loses all that it saw.
func _eye() -> PackedFloat64Array:
	var turn: float = -node.rotation.y if node is Node3D else node.rotation
	var mask: int = node.mask if _is_looking() else 0
	return [_proxy.handle, node.distance, node.angle, turn if is_finite(turn) else 0.0, mask]


## A thread group may not touch the nodes of others, so it gets the world of the last tick.
func _update_core() -> void:
	if Threads.is_main() and (_simulation.dirty or _simulation.handles.released):
		_simulation.settle(false)
		_simulation.send_commands()


func _write_watched() -> void:
	var stand_ins: Array[Object] = []
	for other: Variant in node._steering_watched if _is_looking() else []:
		if is_instance_valid(other):
			var stand_in := _proxy.target_for(other) if _proxy.simulation else null
			if stand_in and stand_in not in stand_ins:
				stand_ins.append(stand_in)
	_watch(stand_ins)
	var handles := PackedInt32Array(stand_ins.map(func(each: Object) -> int: return each.handle))
	if handles != _sent_watched:
		_sent_watched = handles
		_simulation.sights.set_watched(index, handles)


func _watch(stand_ins: Array[Object]) -> void:
	for stand_in in _watched:
		if stand_in != _proxy:
			stand_in.changed.disconnect(mark)
	_watched = stand_ins
	for stand_in in _watched:
		if stand_in != _proxy:
			stand_in.changed.connect(mark)


## The agent that a node is, or that moves it as its body.
func _agent_of(other: Node) -> Node:
	var is_body := other is PhysicsBody2D or other is PhysicsBody3D
	for each: Node in other.get_children() if is_body else [other]:
		if each is SteeringAgent3D if node is Node3D else each is SteeringAgent2D:
			return each
	return null


func _is_there(other: Node) -> bool:
	return other and other.is_inside_tree() and not _is_dying(other)


func _is_dying(other: Node) -> bool:
	var parent := other.get_parent() if other else null
	return (
		other and (other.is_queued_for_deletion() or (parent and parent.is_queued_for_deletion()))
	)
