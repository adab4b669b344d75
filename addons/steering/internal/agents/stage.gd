extends RefCounted
## Moves the agents that have no body, and notices when something else has moved them.
##
## The loops over all agents are in bridge/native/stage.c. They use local transforms, which cost
## less than global ones and read back exactly as they were written.

const Bridge := preload("../../bridge/bridge.gd")

var _spatial: bool
## Instance ids, or 0.
var _nodes := PackedInt64Array()
var _turning := PackedByteArray()
# The next two are packed arrays of 2D or 3D vectors, in the parent's frame.
## For each slot, the two axes and the origin of the plane that the agent moves in.
var _planes: Variant
var _shown: Variant
## For each parent: its global transform when last seen, and the set of its agents' slots.
var _families: Dictionary[Node, Array] = {}
var _parents: Dictionary[int, Node] = {}


func _init(spatial: bool) -> void:
	_spatial = spatial
	_planes = PackedVector3Array() if spatial else PackedVector2Array()
	_shown = _planes.duplicate()


func add(slot: int, node: Node, turning: bool) -> void:
	erase(slot)
	if slot >= _turning.size():
		_turning.resize(slot + 1)
		_nodes.resize(slot + 1)
		_planes.resize(3 * (slot + 1))
		_shown.resize(slot + 1)
	_turning[slot] = int(turning)
	var parent := _carrier_of(node)
	if parent:
		if parent not in _families:
			_families[parent] = [parent.get_global_transform(), {}]
		_families[parent][1][slot] = true
		_parents[slot] = parent
	_store(slot, node, parent)


func erase(slot: int) -> void:
	if slot >= _turning.size():
		return
	_nodes[slot] = 0
	if slot in _parents:
		var children: Dictionary = _families[_parents[slot]][1]
		children.erase(slot)
		if not children:
			_families.erase(_parents[slot])
		_parents.erase(slot)


## Accepts the place where the node now is.
func note(slot: int, node: Node) -> void:
	_store(slot, node, _parents.get(slot))


## Whether [member CanvasItem.top_level] has changed since the node was added.
func is_stale(slot: int, node: Node) -> bool:
	return _carrier_of(node) != _parents.get(slot)


## Returns the slots of the agents whose parent has moved.
func find_carried() -> Array:
	var carried := []
	for parent in _families:
		var family := _families[parent]
		var now: Variant = parent.get_global_transform()
		if now != family[0]:
			family[0] = now
			carried.append_array(family[1].keys())
	return carried


## Returns the slots of the agents whose position someone has set.
func find_moved() -> PackedInt32Array:
	var moved: Variant = null
	if _nodes:
		moved = Bridge.invoke("stage.find_moved", [_spatial, _nodes, _shown])
	return PackedInt32Array(moved if moved else [])


## Puts the nodes in the given slots where [param poses] says.
func show(slots: PackedInt32Array, poses: PackedVector2Array) -> void:
	if slots and _nodes:
		Bridge.invoke("stage.show", [_spatial, slots, poses, _nodes, _planes, _turning, _shown])


func _store(slot: int, node: Node, parent: Node) -> void:
	if not (node is Node3D if _spatial else node is Node2D):
		return
	_nodes[slot] = node.get_instance_id()
	_shown[slot] = node.position
	var plane := _plane_in_3d(node, parent) if _spatial else _plane_in_2d(parent)
	# A parent that is scaled to nothing has no frame, so the last one stands.
	if not plane and not _planes[3 * slot]:
		plane = _plane_in_3d(node, null) if _spatial else _plane_in_2d(null)
	for part in plane.size():
		_planes[3 * slot + part] = plane[part]


func _plane_in_2d(parent: CanvasItem) -> Array:
	var frame := parent.get_global_transform() if parent else Transform2D.IDENTITY
	if not frame.determinant():
		return []
	var local := frame.affine_inverse()
	return [local.x, local.y, local.origin]


func _plane_in_3d(node: Node3D, parent: Node3D) -> Array:
	var frame := parent.global_transform if parent else Transform3D.IDENTITY
	if not frame.basis.determinant():
		return []
	var local := frame.affine_inverse()
	return [local.basis.x, local.basis.z, local * Vector3(0.0, node.global_position.y, 0.0)]


func _carrier_of(node: Node) -> Node:
	var parent := node.get_parent()
	var same_kind := parent is Node3D if node is Node3D else parent is CanvasItem
	return parent if same_kind and not node.top_level else null
