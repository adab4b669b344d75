extends "stage.gd"

var _nodes: Array[Node3D] = []
var _to_local: Array[Transform3D] = []
var _shown := PackedVector3Array()
var _heights := PackedFloat32Array()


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
	for slot in slots:
		if slot >= _nodes.size():
			return
		var node := _nodes[slot]
		if node:
			var to_local := _to_local[slot]
			var flat := poses[slot * 3]
			var spot := to_local * Vector3(flat.x, _heights[slot], flat.y)
			node.set_position(spot)
			_shown[slot] = spot
			if _turning[slot]:
				flat = poses[slot * 3 + 2]
				var ahead := to_local.basis * Vector3(flat.x, 0.0, flat.y)
				var angles := node.get_rotation()
				angles.y = atan2(-ahead.x, -ahead.z)
				node.set_rotation(angles)


func _resize(count: int) -> void:
	_nodes.resize(count)
	_to_local.resize(count)
	_shown.resize(count)
	_heights.resize(count)


func _store(slot: int, node: Node, parent: Node) -> void:
	_nodes[slot] = node
	if node:
		_shown[slot] = node.position
		_heights[slot] = node.global_position.y
		var frame: Transform3D = parent.global_transform if parent else Transform3D.IDENTITY
		if frame.basis.determinant():
			_to_local[slot] = frame.affine_inverse()
