extends RefCounted
## Reads a part of a 3D level as what flyers meet: its whole surface, and not only its walls.

const Checks := preload("../checks.gd")
const Hull := preload("../navigation/hull.gd")
const Messages := preload("../../bridge/messages.gd")
const Solids := preload("../navigation/solids.gd")
const Steering_Collider := preload("collider.gd")

var _open := PackedVector3Array()
var _closed := PackedVector3Array()
var _capsules := PackedVector3Array()
var _radii := PackedFloat32Array()
var _heights := PackedFloat32Array()
var _columns := 0
var _frame := PackedVector3Array()


## Returns the PutSolid command for a part, or with null the one that removes it.
func put(key: int, part: Node3D, layer: int) -> Array:
	if part and part.global_transform.is_finite() and part.global_basis.determinant():
		for collider in Steering_Collider.all_of(part):
			_add(collider)
	var label := Checks.label(part) if part else ""
	return Messages.put_solid(
		key, label, layer, _open, _closed, _capsules, _radii, _heights, _columns, _frame
	)


func _add(collider: Steering_Collider) -> void:
	var frame := collider.frame
	var is_capsule := collider.kind == Steering_Collider.CAPSULE
	if collider.kind == Steering_Collider.MESH:
		_open.append_array(frame * collider.points)
	elif collider.plane.normal:
		_closed.append_array(Hull.fan(collider.boundary_corners()))
	elif collider.heights:
		_add_heights(collider.heights, frame)
	elif is_capsule and frame.basis.is_conformal() and collider.radius > 0.0:
		var half := collider.half_height - collider.radius
		_capsules.append_array([frame * (Vector3.DOWN * half), frame * (Vector3.UP * half)])
		_radii.append(collider.radius * frame.basis.x.length())
	else:
		_closed.append_array(Solids.convex_faces(collider))


func _add_heights(shape: HeightMapShape3D, frame: Transform3D) -> void:
	if mini(shape.map_width, shape.map_depth) >= 2:
		var first := frame * (Vector3(shape.map_width - 1, 0.0, shape.map_depth - 1) / -2.0)
		_heights = shape.map_data
		_columns = shape.map_width
		_frame = [frame.basis.x, frame.basis.z, frame.basis.y, first]
