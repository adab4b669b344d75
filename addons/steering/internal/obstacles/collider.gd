@tool
extends RefCounted
## One 3D collision shape, read from its resource and placed in the world. Walls, the walkable
## surface and what flyers meet are all derived from these.

enum { HULL, CAPSULE, CYLINDER, MESH, PLANE, HEIGHTS }

const Steering_Collider := preload("collider.gd")

## How far a world boundary reaches to each side.
const BOUNDARY := 4000.0
## The sides of a round shape's outline. Each is a wall, so there are fewer than of its surface.
const _OUTLINE_SIDES := 16
const _SURFACE_SIDES := 24
## The angles above the equator at which a ball's surface has rings of points.
const _LATITUDES: Array[float] = [0.0, 0.5, 1.0]

var frame: Transform3D
## Which of the fields below count. A sphere is a capsule.
var kind := HULL
## The corners of a hull, or three for each triangle of a mesh.
var points := PackedVector3Array()
var is_two_sided := false
var radius := 0.0
var half_height := 0.0
var plane: Plane
var heights: HeightMapShape3D
## Its cell, if it is in a GridMap.
var cell := Vector3i.ZERO


## [param part] is a CollisionShape3D, a CollisionPolygon3D, a CSG tree or a GridMap.
static func all_of(part: Node3D) -> Array[Steering_Collider]:
	var found: Array[Steering_Collider] = []
	if part is CollisionPolygon3D:
		for convex in Geometry2D.decompose_polygon_in_convex(part.polygon):
			var prism := of(null, part.global_transform)
			for point in convex:
				prism.points.append(Vector3(point.x, point.y, -part.depth / 2.0))
				prism.points.append(Vector3(point.x, point.y, part.depth / 2.0))
			found.append(prism)
	elif part.is_class("GridMap"):
		_read_grid(part, found)
	elif part is CollisionShape3D:
		found.append(of(part.shape, part.global_transform))
	elif part.get_meshes():
		found.append(of(part.bake_collision_shape(), part.global_transform))
	return found


## A shape that stops nothing, or null, gives a hull with no points.
static func of(shape: Shape3D, placement: Transform3D) -> Steering_Collider:
	var read := Steering_Collider.new()
	read.frame = placement
	if shape is ConvexPolygonShape3D:
		read.points = shape.points
	elif shape is BoxShape3D:
		for corner in 8:
			read.points.append(AABB(-shape.size / 2.0, shape.size).get_endpoint(corner))
	elif shape is SphereShape3D or shape is CapsuleShape3D or shape is CylinderShape3D:
		read.kind = CYLINDER if shape is CylinderShape3D else CAPSULE
		read.radius = shape.radius
		read.half_height = shape.radius if shape is SphereShape3D else shape.height / 2.0
	elif shape is ConcavePolygonShape3D:
		read.kind = MESH
		read.points = shape.get_faces()
		read.is_two_sided = shape.backface_collision
	elif shape is WorldBoundaryShape3D:
		read.kind = PLANE
		read.plane = placement * shape.plane.normalized()
	elif shape is HeightMapShape3D:
		read.kind = HEIGHTS
		read.heights = shape
	return read


static func cell_frame(grid: Node3D, at: Vector3i) -> Transform3D:
	var basis: Basis = grid.get_cell_item_basis(at) * grid.cell_scale
	return grid.global_transform * Transform3D(basis, grid.map_to_local(at))


## Changes whenever a GridMap's cells do.
static func hash_grid(grid: Node3D) -> int:
	return hash([grid.get(&"data"), grid.cell_scale, grid.map_to_local(Vector3i.ONE)])


## Whether a world boundary is flat enough to walk on.
func is_floor(max_slope: float) -> bool:
	return plane.normal.angle_to(Vector3.UP) < minf(max_slope, 1.5) + 1e-4


## The corners of a square on a world boundary, each above or below a corner of a level square.
func floor_corners() -> PackedVector3Array:
	var corners := _square()
	for index in corners.size():
		corners[index].y = -plane.distance_to(corners[index]) / plane.normal.y
	return corners


## The corners of a square on a world boundary of any direction, round its node.
func boundary_corners() -> PackedVector3Array:
	var turn := Basis(Quaternion(Vector3.UP, plane.normal))
	return Transform3D(turn, plane.project(frame.origin)) * _square()


## Global points whose hull holds a convex shape's outline, and its top and bottom. None for others.
func outline_points() -> PackedVector3Array:
	if not _is_round():
		return frame * points if kind == HULL else PackedVector3Array()
	var found: PackedVector3Array = [Vector3.UP * half_height, Vector3.DOWN * half_height]
	var rim := half_height if kind == CYLINDER else half_height - radius
	for index in _OUTLINE_SIDES:
		var out := Vector2.from_angle(TAU * index / _OUTLINE_SIDES)
		_add_pair(found, out * (radius / cos(PI / _OUTLINE_SIDES)), rim)
	return frame * found


## Local points on the surface of a convex shape. None for others.
func surface_points() -> PackedVector3Array:
	if not _is_round():
		return points if kind == HULL else PackedVector3Array()
	var is_flat := kind == CYLINDER
	var found := PackedVector3Array()
	if not is_flat:
		found = [Vector3.UP * half_height, Vector3.DOWN * half_height]
	for latitude: float in [0.0] if is_flat else _LATITUDES:
		var y := half_height if is_flat else half_height - radius * (1.0 - sin(latitude))
		for index in _SURFACE_SIDES:
			var out := Vector2.from_angle(TAU * index / _SURFACE_SIDES) * radius
			_add_pair(found, out * cos(latitude), y)
	return found


func _is_round() -> bool:
	return kind == CAPSULE or kind == CYLINDER


static func _add_pair(into: PackedVector3Array, out: Vector2, y: float) -> void:
	into.append_array([Vector3(out.x, y, out.y), Vector3(out.x, -y, out.y)])


static func _square() -> PackedVector3Array:
	var corners := PackedVector3Array()
	for way: Vector2 in [Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1)]:
		corners.append(Vector3(way.x, 0.0, way.y) * BOUNDARY)
	return corners


static func _read_grid(grid: Node3D, into: Array[Steering_Collider]) -> void:
	var library: MeshLibrary = grid.mesh_library
	var items := library.get_item_list() if library else PackedInt32Array()
	for at: Vector3i in grid.get_used_cells():
		var item: int = grid.get_cell_item(at)
		var shapes := library.get_item_shapes(item) if item in items else []
		for index in range(0, shapes.size(), 2):
			into.append(of(shapes[index], cell_frame(grid, at) * shapes[index + 1]))
			into[-1].cell = at
