@tool
extends RefCounted
## Stands for a SteeringObstacle2D or SteeringObstacle3D in its simulation. It has one shape proxy
## for its own shape, or one for each collision shape and tile layer of the level.

const Level := preload("level.gd")
const Steering_ShapeProxy := preload("shape_proxy.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## A Messages.ShapeRole. An obstacle that reads platforms is in no tree.
var role := 0

var _node: Node
var _simulation: Steering_Simulation
var _shapes: Dictionary[Node, Steering_ShapeProxy] = {}
## The node whose collision is used, or null for the obstacle's own shape.
var _source: Node


func _init(node: Node) -> void:
	_node = node


## Takes every notification that the node gets.
func notify(what: int) -> void:
	if Engine.is_editor_hint():
		return
	match what:
		Node.NOTIFICATION_ENTER_TREE:
			_simulation = Steering_Simulation.of(_node)
			_node.set_notify_transform(true)
			mark()
		Node.NOTIFICATION_EXIT_TREE:
			_use(null)
			_simulation.dirty.erase(self)
			_simulation = null
		# Node3D has the same number for this.
		CanvasItem.NOTIFICATION_TRANSFORM_CHANGED:
			if not _source:
				mark()
		Node.NOTIFICATION_DISABLED, Node.NOTIFICATION_ENABLED:
			mark()


## Begins to read, for platform_reader.gd.
func read_platforms(simulation: Steering_Simulation, as_role: int) -> void:
	_simulation = simulation
	role = as_role
	mark()


func mark() -> void:
	if _simulation:
		_simulation.mark(self)
	elif Engine.is_editor_hint():
		_node.update_configuration_warnings()


func prepare() -> void:
	var source := Level.source_of(_node)
	if source != _source or (not source and _node not in _shapes):
		_use(source)
		for part: Node in Level.parts_of(source, _node is Node3D) if source else [_node]:
			_add(part)


func write() -> void:
	for shape: Steering_ShapeProxy in _shapes.values():
		shape.check()


func _use(source: Node) -> void:
	for part: Node in _shapes.keys():
		_remove(part)
	var added := _simulation.tree.node_added
	if added.is_connected(_on_node_added):
		added.disconnect(_on_node_added)
	if source:
		added.connect(_on_node_added)
	_source = source


func _add(part: Node) -> void:
	if role and not _simulation.is_home_of(part):
		return
	_shapes[part] = Steering_ShapeProxy.new(_node, part, _simulation)
	if part != _node:
		part.tree_exiting.connect(_remove.bind(part))


func _remove(part: Node) -> void:
	_shapes[part].drop()
	_shapes.erase(part)
	if part != _node:
		part.tree_exiting.disconnect(_remove.bind(part))


func _on_node_added(added: Node) -> void:
	if added in _shapes or not is_instance_valid(_source):
		return
	var spatial := _node is Node3D
	var own := Level.own_body(_source, spatial) if added.get_parent() == _source else null
	if Level.is_part(added, spatial, own) and (added == _source or _source.is_ancestor_of(added)):
		_add(added)
