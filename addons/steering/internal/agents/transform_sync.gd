extends RefCounted
## Moves the agents that have no body, and notices when something else has moved them.
##
## The loops over all agents are in bridge/native/transform_sync.c. They use local transforms, which
## cost less than global ones and read back exactly as they were written.

const Bridge := preload("../../bridge/bridge.gd")
const Names := preload("../../bridge/names.gd")
const TransformLoops := preload("transform_loops.gd")


## The agents under one parent.
class Steering_Family:
	## The parent's global transform when it was last seen.
	var frame: Variant
	var handles: Dictionary[int, bool] = {}


const _PLANE_SIZE := 4

var _spatial: bool
var _identity: Variant
## Instance ids, or 0.
var _nodes := PackedInt64Array()
var _turning := PackedByteArray()
# The next two are packed arrays of 2D or 3D vectors, in the parent's frame.
## For each handle, the two axes and the origin of the agent's plane, and the way up.
var _planes: Variant
## For each handle, the position that its node was last given.
var _shown: Variant
var _families: Dictionary[Node, Steering_Family] = {}
var _parents: Dictionary[int, Node] = {}


func _init(spatial: bool) -> void:
	_spatial = spatial
	_identity = Transform3D.IDENTITY if spatial else Transform2D.IDENTITY
	_planes = PackedVector3Array() if spatial else PackedVector2Array()
	_shown = _planes.duplicate()


## [param lift] is as for [method note].
func add(handle: int, node: Node, lift: float) -> void:
	if handle >= _turning.size():
		_turning.resize(handle + 1)
		_nodes.resize(handle + 1)
		_planes.resize(_PLANE_SIZE * (handle + 1))
		_shown.resize(handle + 1)
	elif handle in _parents:
		erase(handle)
	var parent := _carrier_of(node)
	if parent:
		var family: Steering_Family = _families.get(parent)
		if not family:
			family = Steering_Family.new()
			family.frame = parent.get_global_transform()
			_families[parent] = family
		family.handles[handle] = true
		_parents[handle] = parent
	_store(handle, node, parent, lift)


func set_turning(handle: int, turning: bool) -> void:
	if handle < _turning.size():
		_turning[handle] = int(turning)


func erase(handle: int) -> void:
	if handle >= _turning.size():
		return
	_nodes[handle] = 0
	if handle in _parents:
		var children := _families[_parents[handle]].handles
		children.erase(handle)
		if not children:
			_families.erase(_parents[handle])
		_parents.erase(handle)


## Remembers where the node is now, so that this is not seen as a move. From now on, a 3D node is
## kept [param lift] above the core's elevation. With NAN, it keeps its own height.
func note(handle: int, node: Node, lift: float) -> void:
	_store(handle, node, _parents.get(handle), lift)


## Whether [member CanvasItem.top_level] has changed since the node was added.
func is_stale(handle: int, node: Node) -> bool:
	return _carrier_of(node) != _parents.get(handle)


## Returns the handles of the agents whose parent has moved.
func find_carried() -> Array:
	var carried := []
	for parent in _families:
		var family := _families[parent]
		var now: Variant = parent.get_global_transform()
		if now != family.frame:
			family.frame = now
			carried.append_array(family.handles.keys())
	return carried


## Returns the handles of the agents whose position someone has set.
func find_moved() -> PackedInt32Array:
	if TransformLoops.are_used:
		return TransformLoops.find_moved(_nodes, _shown)
	var moved: Variant = null
	if _nodes:
		moved = Bridge.invoke(Names.FIND_MOVED, [_spatial, _nodes, _shown])
	return PackedInt32Array(moved if moved else [])


## Puts the nodes with these handles where [param poses] says.
func move_nodes(handles: PackedInt32Array, poses: PackedVector2Array) -> void:
	if TransformLoops.are_used:
		TransformLoops.move_nodes(handles, poses, _nodes, _planes, _turning, _shown)
	elif handles and _nodes:
		Bridge.invoke(
			Names.MOVE_NODES, [_spatial, handles, poses, _nodes, _planes, _turning, _shown]
		)


func _store(handle: int, node: Node, parent: Node, lift: float) -> void:
	if not (node is Node3D if _spatial else node is Node2D):
		return
	_nodes[handle] = node.get_instance_id()
	_shown[handle] = node.position
	var first := _PLANE_SIZE * handle
	var frame: Variant = parent.get_global_transform() if parent else _identity
	if not (frame.basis if _spatial else frame).determinant():
		# A parent that is scaled to nothing has no frame, so the last frame is kept.
		if _planes[first]:
			return
		frame = _identity
	var local: Variant = frame.affine_inverse()
	if _spatial:
		_planes[first] = local.basis.x
		_planes[first + 1] = local.basis.z
		_planes[first + 2] = (
			local * (Vector3.UP * (node.global_position.y if is_nan(lift) else lift))
		)
		_planes[first + 3] = Vector3.ZERO if is_nan(lift) else local.basis.y
	else:
		_planes[first] = local.x
		_planes[first + 1] = local.y
		_planes[first + 2] = local.origin


func _carrier_of(node: Node) -> Node:
	var parent := node.get_parent()
	var same_kind := parent is Node3D if node is Node3D else parent is CanvasItem
	return parent if same_kind and not node.top_level else null
