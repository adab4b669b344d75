extends RefCounted
## Reads a part of a 3D level as what flyers meet: its whole surface, and not only its walls.

const Checks := preload("../checks.gd")
const Hull := preload("../navigation/hull.gd")
const Messages := preload("../../bridge/messages.gd")
const Shapes3D := preload("shapes_3d.gd")
const Solids := preload("../navigation/solids.gd")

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
		_read(part, part.global_transform)
	var label := Checks.label(part) if part else ""
	return Messages.put_solid(
		key, label, layer, _open, _closed, _capsules, _radii, _heights, _columns, _frame
	)


func _read(part: Node3D, frame: Transform3D) -> void:
	if part.is_class("GridMap"):
		for cell: Vector3i in part.get_used_cells():
			for placed: Array in Shapes3D.shapes_in_cell(part, cell):
				_add(placed[0], placed[1])
	elif part is CollisionPolygon3D:
		for points in Shapes3D.prisms_of(part):
			_closed.append_array(Solids.convex_faces(points, frame))
	elif part is CollisionShape3D and part.shape is HeightMapShape3D:
		_add_heights(part.shape, frame)
	else:
		_add(Shapes3D.shape_of(part), frame)


func _add(shape: Shape3D, frame: Transform3D) -> void:
	var is_round := shape is SphereShape3D or shape is CapsuleShape3D
	if shape is ConcavePolygonShape3D:
		_open.append_array(frame * shape.get_faces())
	elif shape is WorldBoundaryShape3D:
		_add_boundary(frame * shape.plane.normalized(), frame.origin)
	elif is_round and frame.basis.is_conformal() and shape.radius > 0.0:
		var half: float = shape.height / 2.0 - shape.radius if shape is CapsuleShape3D else 0.0
		_capsules.append_array([frame * (Vector3.DOWN * half), frame * (Vector3.UP * half)])
		_radii.append(shape.radius * frame.basis.x.length())
	elif shape:
		_closed.append_array(Solids.convex_faces(Solids.points_of(shape), frame))


func _add_heights(shape: HeightMapShape3D, frame: Transform3D) -> void:
	if mini(shape.map_width, shape.map_depth) >= 2:
		var first := frame * (Vector3(shape.map_width - 1, 0.0, shape.map_depth - 1) / -2.0)
		_heights = shape.map_data
		_columns = shape.map_width
		_frame = [frame.basis.x, frame.basis.z, frame.basis.y, first]


func _add_boundary(plane: Plane, near: Vector3) -> void:
	if not plane.normal:
		return
	var turned := Transform3D(Basis(Quaternion(Vector3.UP, plane.normal)), plane.project(near))
	var corners := PackedVector3Array()
	for way: Vector2 in [Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1)]:
		corners.append(turned * (Vector3(way.x, 0.0, way.y) * Shapes3D.BOUNDARY))
	_closed.append_array(Hull.fan(corners))
