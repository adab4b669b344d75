extends "stage.gd"
## The loops themselves are in bridge/native/stage.c.

const Bridge := preload("../../bridge/bridge.gd")

## Instance ids, or 0.
var _nodes := PackedInt64Array()
## For each slot, the two axes and the origin of the transform to its parent's frame.
var _to_local := PackedVector2Array()
var _shown := PackedVector2Array()


func find_moved() -> PackedInt32Array:
	var moved: Variant = Bridge.invoke("stage.find_moved", [_nodes, _shown]) if _nodes else null
	return PackedInt32Array(moved if moved else [])


func show(slots: PackedInt32Array, poses: PackedVector2Array) -> void:
	if slots and _nodes:
		Bridge.invoke("stage.show", [slots, poses, _nodes, _to_local, _turning, _shown])


func _resize(count: int) -> void:
	_nodes.resize(count)
	_to_local.resize(3 * count)
	_shown.resize(count)


func _store(slot: int, node: Node, parent: Node) -> void:
	_nodes[slot] = node.get_instance_id() if node is Node2D else 0
	if node:
		_shown[slot] = node.position
		var frame: Transform2D = parent.get_global_transform() if parent else Transform2D.IDENTITY
		if frame.determinant() or not _to_local[3 * slot]:
			var to_local := frame.affine_inverse() if frame.determinant() else Transform2D.IDENTITY
			for column in 3:
				_to_local[3 * slot + column] = to_local[column]
