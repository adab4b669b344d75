extends "stage.gd"

var _nodes: Array[Node2D] = []
var _to_local: Array[Transform2D] = []
var _shown := PackedVector2Array()


func find_moved() -> PackedInt32Array:
	var moved := PackedInt32Array()
	var shown := _shown
	var slot := 0
	for node in _nodes:
		if node and node.get_position() != shown[slot]:
			moved.append(slot)
		slot += 1
	return moved


func show(slots: PackedInt32Array, poses: PackedVector2Array) -> void:
	var nodes := _nodes
	var shown := _shown
	var turning := _turning
	var count := nodes.size()
	for slot in slots:
		if slot >= count:
			return
		var node := nodes[slot]
		if node:
			var to_local := _to_local[slot]
			var spot := to_local * poses[slot * 3]
			node.set_position(spot)
			shown[slot] = spot
			if turning[slot]:
				node.set_rotation(to_local.basis_xform(poses[slot * 3 + 2]).angle())


func _resize(count: int) -> void:
	_nodes.resize(count)
	_to_local.resize(count)
	_shown.resize(count)


func _store(slot: int, node: Node, parent: Node) -> void:
	_nodes[slot] = node
	if node:
		_shown[slot] = node.position
		var frame: Transform2D = parent.get_global_transform() if parent else Transform2D.IDENTITY
		if frame.determinant():
			_to_local[slot] = frame.affine_inverse()
