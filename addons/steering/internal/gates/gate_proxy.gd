@tool
extends RefCounted
## Stands for a SteeringGate in its simulation.
##
## A door's walls are those of the obstacles that have its shapes. If none has, the gate adds one.

const Barriers := preload("barriers.gd")
const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## Obstacles that are as new as the gate have read their shapes after so many rounds of writing.
const _ROUNDS_TO_READ := 2

var wanted_end := -1
## The instance id of its door or its platform, or 0.
var holder := 0

var _node: Node
var _simulation: Steering_Simulation
var _door: Node
## The proxies of the door's shapes, each with its obstacle.
var _leaves: Dictionary[RefCounted, Node] = {}
var _own_obstacle: Node
var _rounds := 0
var _sent := []
var _platform_at := PackedVector3Array()


func _init(node: Node) -> void:
	_node = node


## Takes every notification that the node gets.
func notify(what: int) -> void:
	if what == Node.NOTIFICATION_ENTER_TREE:
		_node.add_to_group(Barriers.GROUP)
		if not Engine.is_editor_hint():
			_enter()
	elif what == Node.NOTIFICATION_EXIT_TREE and _simulation:
		_exit()


func mark() -> void:
	if _simulation:
		_simulation.mark(self)
	elif Engine.is_editor_hint():
		_node.update_configuration_warnings()


## A shape's proxy says that it is the gate's. With null for [param obstacle], it is not any more.
func put_leaf(shape: RefCounted, obstacle: Node) -> void:
	if obstacle and _door and _simulation:
		_leaves[shape] = obstacle
	else:
		_leaves.erase(shape)
	mark()


func observe() -> void:
	if not _door and _where_is_platform() != _platform_at:
		mark()


func prepare() -> void:
	_simulation.gates.hold(self, _door if _door else Barriers.platform_of(_node))


func write() -> void:
	# A door is often opened in a way that only a full check finds.
	for shape: RefCounted in _leaves.keys():
		shape.check()
	if _door:
		_cover_door()
	var settings := {}
	for key: String in ["cost", "navigation_layers", "patience", "wait_distance", "capacity"]:
		settings[key] = _node.get(key)
	var put := Messages.put_gate(
		get_instance_id(),
		Checks.label(_node),
		Ground.json(settings),
		_leaves.keys().map(func(shape: RefCounted) -> int: return shape.get_instance_id()),
		0 if _door else _node.get_parent().get_instance_id()
	)
	if put != _sent:
		_sent = put
		_simulation.commands.post(put)
	_platform_at = _where_is_platform()
	var is_in_place: bool = not (_door and _node.is_open and _door.is_visible_in_tree())
	_simulation.commands.post(
		Messages.set_gate(get_instance_id(), _node.is_open, is_in_place, _platform_at)
	)


## A signal's handler may have freed the gate or the agent.
func announce(agent: Variant) -> void:
	if _simulation and is_instance_valid(agent):
		_node.requested.emit(agent)


func _enter() -> void:
	var problem := Barriers.problem_of(_node)
	if problem:
		push_warning("%s: does nothing here. %s" % [Checks.label(_node), problem])
		return
	_door = Barriers.door_of(_node)
	_simulation = Steering_Simulation.of(_node, _node.get_parent() is Node3D)
	_simulation.gates.add(_simulation, self)
	_simulation.changes.observers[self] = true
	prepare()
	mark()


func _exit() -> void:
	var simulation := _simulation
	_simulation = null
	simulation.gates.hold(self, null)
	simulation.gates.proxies.erase(get_instance_id())
	simulation.changes.observers.erase(self)
	simulation.dirty.erase(self)
	simulation.commands.post(Messages.put_gate(get_instance_id(), "", "", [], 0))
	for shape: RefCounted in _leaves.keys():
		shape.leave_gate()
	_drop_own_obstacle()
	_rounds = 0
	_sent = []
	wanted_end = -1


func _drop_own_obstacle() -> void:
	if _own_obstacle:
		_own_obstacle.queue_free()
	_own_obstacle = null


func _where_is_platform() -> PackedVector3Array:
	var platform := Barriers.platform_of(_node)
	return Ground.spatial_points([platform.global_position] if platform else [])


## Agents on navigation regions need no obstacle, so the level may have none.
func _cover_door() -> void:
	var has_others := _leaves.values().any(func(each: Node) -> bool: return each != _own_obstacle)
	if _own_obstacle and has_others:
		_drop_own_obstacle()
	elif not (_own_obstacle or has_others) and _rounds < _ROUNDS_TO_READ:
		_rounds += 1
		mark()
	elif not (_own_obstacle or has_others):
		_own_obstacle = SteeringObstacle3D.new() if _door is Node3D else SteeringObstacle2D.new()
		_own_obstacle.shape = SteeringObstacle2D.Shape.LEVEL
		_own_obstacle.source = _door
		_node.add_child(_own_obstacle, false, Node.INTERNAL_MODE_BACK)
