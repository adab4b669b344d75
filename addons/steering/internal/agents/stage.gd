@abstract
extends RefCounted
## Moves the agents that have no body, and notices when something else has moved them.
##
## The loops over all agents are in the 2D and 3D subclasses, where their types are known. They use
## local transforms, which cost less than global ones and read back exactly as they were written.

var _turning := PackedByteArray()
## For each parent: its global transform when last seen, and the set of its agents' slots.
var _families: Dictionary[Node, Array] = {}
var _parents: Dictionary[int, Node] = {}


func add(slot: int, node: Node, turning: bool) -> void:
	erase(slot)
	if slot >= _turning.size():
		_turning.resize(slot + 1)
		_resize(slot + 1)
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
	_store(slot, null, null)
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
@abstract func find_moved() -> PackedInt32Array

## Puts the nodes in the given slots where [param poses] says.
@abstract func show(slots: PackedInt32Array, poses: PackedVector2Array) -> void

@abstract func _resize(count: int) -> void

@abstract func _store(slot: int, node: Node, parent: Node) -> void


func _carrier_of(node: Node) -> Node:
	var parent := node.get_parent()
	var same_kind := parent is Node3D if node is Node3D else parent is CanvasItem
	return parent if same_kind and not node.top_level else null
