extends RefCounted
## Reads a part of a 3D level as solids: a collision shape or polygon, a CSG tree or a GridMap.

const Hull := preload("hull.gd")
const Shapes3D := preload("../obstacles/shapes_3d.gd")
const Steering_Solid := preload("solid.gd")

## A height map or a GridMap is cut into pieces of this many cells a side, so that the baker gets
## only what is near, and a change leaves most pieces as they were.
const _CHUNK := 16
const _ROUND_POINTS := 24
## The angles above the equator at which a ball has rings of points.
const _LATITUDES: Array[float] = [0.0, 0.5, 1.0]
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
	if part.is_class("GridMap"):
		_read_grid(part)
	elif part is CollisionShape3D and part.shape is HeightMapShape3D:
		_read_heights(part.shape, frame)
	else:
		var solid := _begin()
		if part is CollisionPolygon3D:
			for points in Shapes3D.prisms_of(part):
				solid.add(convex_faces(points, frame), true)
		else:
			_add(solid, Shapes3D.shape_of(part), frame)
		if solid.close():
			_found.append(solid)
	return _found


## The triangles of the hull of some points, clockwise from outside.
static func convex_faces(points: PackedVector3Array, frame: Transform3D) -> PackedVector3Array:
	return _placed(_hull_of(points), frame)


func _begin() -> Steering_Solid:
	var solid := Steering_Solid.new()
	solid.step_height = _obstacle.step_height
	solid.max_slope = _obstacle.max_slope
	return solid


func _add(solid: Steering_Solid, shape: Shape3D, frame: Transform3D) -> void:
	if shape is ConcavePolygonShape3D:
		var faces := _placed(shape.get_faces(), frame)
		solid.add(faces, false)
		if shape.backface_collision:
			faces.reverse()
			solid.add(faces, false)
	elif shape is WorldBoundaryShape3D:
		if Shapes3D.is_floor(shape, frame, solid.max_slope):
			solid.add(_endless_floor(frame * shape.plane.normalized()), false)
	elif shape:
		solid.add(convex_faces(points_of(shape), frame), true)


func _read_grid(grid: Node3D) -> void:
	var chunks: Dictionary[Vector2i, Steering_Solid] = {}
	for cell: Vector3i in grid.get_used_cells():
		var key := Vector2i((Vector2(cell.x, cell.z) / _CHUNK).floor())
		if key not in chunks:
			chunks[key] = _begin()
		for placed: Array in Shapes3D.shapes_in_cell(grid, cell):
			_add(chunks[key], placed[0], placed[1])
	for solid: Steering_Solid in chunks.values():
		if solid.close():
			_found.append(solid)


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
			if solid.defer(_terrain.bind(own, size, corner), box, hash([own, corner])):
				_found.append(solid)


## The least and the greatest height. They are not numbers if there are only holes.
static func _span_of(heights: Array) -> Vector2:
	var span := Vector2(heights.min(), heights.max())
	if not span.is_finite():
		heights = heights.filter(func(height: float) -> bool: return is_finite(height))
		span = Vector2(heights.min(), heights.max()) if heights else Vector2(NAN, NAN)
	return span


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


static func _endless_floor(plane: Plane) -> PackedVector3Array:
	var corners := PackedVector3Array()
	for way: Vector2 in [Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1)]:
		var corner := Vector3(way.x, 0.0, way.y) * Shapes3D.BOUNDARY
		corner.y = -plane.distance_to(corner) / plane.normal.y
		corners.append(corner)
	return Hull.fan(corners)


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


## Points on the surface of a convex shape.
static func points_of(shape: Shape3D) -> PackedVector3Array:
	if not (shape is SphereShape3D or shape is CapsuleShape3D or shape is CylinderShape3D):
		return Shapes3D.points_of(shape)
	var half: float = shape.radius if shape is SphereShape3D else shape.height / 2.0
	var flat_ends := shape is CylinderShape3D
	var points: PackedVector3Array = [] if flat_ends else [Vector3.UP * half, Vector3.DOWN * half]
	for latitude: float in [0.0] if flat_ends else _LATITUDES:
		var y: float = half if flat_ends else half - shape.radius * (1.0 - sin(latitude))
		for index in _ROUND_POINTS:
			var out: Vector2 = Vector2.from_angle(TAU * index / _ROUND_POINTS) * shape.radius
			out *= cos(latitude)
			points.append_array([Vector3(out.x, y, out.y), Vector3(out.x, -y, out.y)])
	return points
