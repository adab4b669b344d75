extends RefCounted
## Turns the colliders of a part of a 3D level into solids for the baker.

const Hull := preload("hull.gd")
const Steering_Collider := preload("../obstacles/collider.gd")
const Steering_Solid := preload("solid.gd")

## A height map or a GridMap is cut into pieces of this many cells a side, so that the baker gets
## only what is near, and a change leaves most pieces as they were.
const _CHUNK := 16
const _MOST_HULLS := 512

## The triangles of the hulls of some points. Levels use the same shapes over and over.
static var _hulls: Dictionary[PackedVector3Array, PackedVector3Array] = {}

var _obstacle: Node
var _found: Array[Steering_Solid] = []


func _init(obstacle: Node) -> void:
	_obstacle = obstacle


func of(part: Node3D) -> Array[Steering_Solid]:
	var frame := part.global_transform
	if not frame.is_finite() or not frame.basis.determinant():
		return []
	var chunks: Dictionary[Vector2i, Steering_Solid] = {}
	for collider in Steering_Collider.all_of(part):
		var key := Vector2i((Vector2(collider.cell.x, collider.cell.z) / _CHUNK).floor())
		if key not in chunks:
			chunks[key] = _begin()
		_add(chunks[key], collider)
	for solid: Steering_Solid in chunks.values():
		if solid.close():
			_found.append(solid)
	return _found


## The triangles of a convex shape, clockwise from outside.
static func convex_faces(collider: Steering_Collider) -> PackedVector3Array:
	return _placed(_hull_of(collider.surface_points()), collider.frame)


func _begin() -> Steering_Solid:
	var solid := Steering_Solid.new()
	solid.step_height = _obstacle.step_height
	solid.max_slope = _obstacle.max_slope
	return solid


func _add(solid: Steering_Solid, collider: Steering_Collider) -> void:
	match collider.kind:
		Steering_Collider.MESH:
			var faces := _placed(collider.points, collider.frame)
			solid.add(faces, false)
			if collider.is_two_sided:
				faces.reverse()
				solid.add(faces, false)
		Steering_Collider.PLANE:
			if collider.is_floor(solid.max_slope):
				solid.add(Hull.fan(collider.floor_corners()), false)
		Steering_Collider.HEIGHTS:
			_read_heights(collider.heights, collider.frame)
		_:
			solid.add(convex_faces(collider), true)


func _read_heights(shape: HeightMapShape3D, frame: Transform3D) -> void:
	var heights := shape.map_data
	var last := Vector2i(shape.map_width - 1, shape.map_depth - 1)
	frame = frame.translated_local(Vector3(last.x, 0.0, last.y) / -2.0)
	for z in range(0, last.y, _CHUNK):
		for x in range(0, last.x, _CHUNK):
			var size := (last - Vector2i(x, z)).mini(_CHUNK)
			var own := PackedFloat32Array()
			for row in range(z, z + size.y + 1):
				var first := row * shape.map_width + x
				own.append_array(heights.slice(first, first + size.x + 1))
			var corner := frame.translated_local(Vector3(x, 0.0, z))
			var span := _span_of(own)
			var box := (
				corner * AABB(Vector3(0.0, span.x, 0.0), Vector3(size.x, span.y - span.x, size.y))
			)
			var solid := _begin()
			var steepest := _steepest.bind(own, size, corner.basis)
			if solid.defer(_terrain.bind(own, size, corner), steepest, box, hash([own, corner])):
				_found.append(solid)


## The least and the greatest height. They are not numbers if there are only holes.
static func _span_of(heights: Array) -> Vector2:
	var span := Vector2(heights.min(), heights.max())
	if not span.is_finite():
		heights = heights.filter(func(height: float) -> bool: return is_finite(height))
		span = Vector2(heights.min(), heights.max()) if heights else Vector2(NAN, NAN)
	return span


## An angle that no triangle of a piece of a height map is steeper than.
static func _steepest(heights: PackedFloat32Array, size: Vector2i, basis: Basis) -> float:
	var is_upright := basis.y.normalized().is_equal_approx(Vector3.UP)
	if not (is_upright and is_zero_approx(absf(basis.x.y) + absf(basis.z.y))):
		return PI / 2.0
	var most := Vector2.ZERO
	for z in size.y + 1:
		for index in range(z * (size.x + 1), (z + 1) * (size.x + 1) - 1):
			var rise := absf(heights[index + 1] - heights[index])
			most.x = rise if rise > most.x else most.x
	for index in heights.size() - size.x - 1:
		var rise := absf(heights[index + size.x + 1] - heights[index])
		most.y = rise if rise > most.y else most.y
	return atan((most / Vector2(basis.x.length(), basis.z.length())).length() * basis.y.length())


## A cell with a height that is not a number is a hole.
static func _terrain(
	heights: PackedFloat32Array, size: Vector2i, frame: Transform3D
) -> PackedVector3Array:
	var faces := PackedVector3Array()
	for z in size.y:
		for x in size.x:
			var first := z * (size.x + 1) + x
			var a := Vector3(x, heights[first], z)
			var b := Vector3(x + 1, heights[first + 1], z)
			var c := Vector3(x, heights[first + size.x + 1], z + 1)
			var d := Vector3(x + 1, heights[first + size.x + 2], z + 1)
			if is_finite(a.y + b.y + c.y + d.y):
				faces.append_array([a, b, c, b, d, c])
	return _placed(faces, frame)


## A mirroring transform would turn the triangles inside out.
static func _placed(faces: PackedVector3Array, frame: Transform3D) -> PackedVector3Array:
	var placed := frame * faces
	if frame.basis.determinant() < 0.0:
		placed.reverse()
	return placed


static func _hull_of(points: PackedVector3Array) -> PackedVector3Array:
	if points not in _hulls:
		if _hulls.size() >= _MOST_HULLS:
			_hulls.clear()
		_hulls[points] = Hull.faces_of(points)
	return _hulls[points]
