@tool
extends RefCounted
## Finds the walls in 3D collision shapes: what is too steep to walk up and too high to step on.
##
## Each wall's top is lowered by the step height, so floors and kerbs vanish, and an agent that
## comes up a ramp is not stopped by the edge of the platform at its end.

const Ground := preload("../ground.gd")

## How far a world boundary reaches to each side.
const BOUNDARY := 4000.0
const _ROUND_POINTS := 16
const _ON_EDGE := 0.001


## [param part] is a CollisionShape3D, a CollisionPolygon3D, a CSG tree or a GridMap.
static func walls_of(part: Node3D, step_height: float, max_slope: float) -> Array:
	var frame := part.global_transform
	var walls := []
	if part is CollisionPolygon3D:
		for prism in prisms_of(part):
			walls.append_array(_walls_of_solid(frame * prism, step_height, _gradient(max_slope)))
	elif part.is_class("GridMap"):
		for cell: Vector3i in part.get_used_cells():
			for placed: Array in shapes_in_cell(part, cell):
				walls.append_array(_walls_of_shape(placed[0], placed[1], step_height, max_slope))
	else:
		walls = _walls_of_shape(shape_of(part), frame, step_height, max_slope)
	return walls


## The shape of a CollisionShape3D or of a CSG tree, or null.
static func shape_of(part: Node3D) -> Shape3D:
	if part is CollisionShape3D:
		return part.shape
	return part.bake_collision_shape() if part.get_meshes() else null


## The corners of each convex piece.
static func prisms_of(part: CollisionPolygon3D) -> Array[PackedVector3Array]:
	var prisms: Array[PackedVector3Array] = []
	for convex in Geometry2D.decompose_polygon_in_convex(part.polygon):
		var points := PackedVector3Array()
		for point in convex:
			points.append(Vector3(point.x, point.y, -part.depth / 2.0))
			points.append(Vector3(point.x, point.y, part.depth / 2.0))
		prisms.append(points)
	return prisms


## Each collision shape in a cell of a GridMap, with its global transform.
static func shapes_in_cell(grid: Node3D, cell: Vector3i) -> Array[Array]:
	var placed: Array[Array] = []
	var library: MeshLibrary = grid.mesh_library
	var item: int = grid.get_cell_item(cell)
	var shapes := (
		library.get_item_shapes(item) if library and item in library.get_item_list() else []
	)
	for index in range(0, shapes.size(), 2):
		placed.append([shapes[index], cell_frame(grid, cell) * shapes[index + 1]])
	return placed


static func cell_frame(grid: Node3D, cell: Vector3i) -> Transform3D:
	var basis: Basis = grid.get_cell_item_basis(cell) * grid.cell_scale
	return grid.global_transform * Transform3D(basis, grid.map_to_local(cell))


## Changes whenever a GridMap's cells do.
static func hash_grid(grid: Node3D) -> int:
	return hash([grid.get(&"data"), grid.cell_scale, grid.map_to_local(Vector3i.ONE)])


static func is_floor(boundary: WorldBoundaryShape3D, frame: Transform3D, max_slope: float) -> bool:
	return (frame.basis * boundary.plane.normal).angle_to(Vector3.UP) < minf(max_slope, 1.5) + 1e-4


## Points whose hull is the shape, or none for a shape that is not convex.
static func points_of(shape: Shape3D) -> PackedVector3Array:
	var points := PackedVector3Array()
	if shape is ConvexPolygonShape3D:
		return shape.points
	if shape is BoxShape3D:
		for corner in 8:
			points.append(AABB(-shape.size / 2.0, shape.size).get_endpoint(corner))
	elif shape is SphereShape3D or shape is CapsuleShape3D or shape is CylinderShape3D:
		var half: float = shape.radius if shape is SphereShape3D else shape.height / 2.0
		var rim: float = half if shape is CylinderShape3D else half - shape.radius
		points.append_array([Vector3.UP * half, Vector3.DOWN * half])
		for index in _ROUND_POINTS:
			var out := Vector2.from_angle(TAU * index / _ROUND_POINTS)
			out *= shape.radius / cos(PI / _ROUND_POINTS)
			points.append_array([Vector3(out.x, rim, out.y), Vector3(out.x, -rim, out.y)])
	return points


static func _gradient(slope: float) -> float:
	return tan(minf(slope, PI / 2.0 - 0.001))


static func _walls_of_shape(shape: Shape3D, frame: Transform3D, step: float, slope: float) -> Array:
	if shape is ConcavePolygonShape3D:
		return _walls_of_mesh(frame * shape.get_faces(), step, _gradient(slope))
	if shape is not WorldBoundaryShape3D:
		return _walls_of_solid(frame * points_of(shape), step, _gradient(slope)) if shape else []
	var plane: Plane = frame * shape.plane.normalized()
	var out := Ground.flat(plane.normal)
	# Neither a floor nor a ceiling is a wall. One that leans counts where it is level with its node.
	if is_floor(shape, frame, slope) or out.length() < -plane.normal.y or not out:
		return []
	var middle := Ground.flat(frame.origin) - out * plane.distance_to(frame.origin) / out.dot(out)
	var along := out.normalized().orthogonal() * BOUNDARY
	return [{"polyline": Ground.pairs([middle - along, middle + along])}]


static func _walls_of_solid(points: PackedVector3Array, step: float, steepest: float) -> Array:
	var hull := Geometry2D.convex_hull(Ground.flat_points(points))
	var bottom := INF
	var highest := -INF
	for point in points:
		bottom = minf(bottom, point.y)
		highest = maxf(highest, point.y)
	var walls := []
	var is_block := hull.size() > 3
	for index in range(1, hull.size()):
		if hull[index - 1].distance_to(hull[index]) <= _ON_EDGE:
			continue
		var top := _top_of_side(points, hull[index - 1], hull[index], steepest)
		is_block = is_block and top - step > bottom and top >= (bottom + highest) / 2.0 - _ON_EDGE
		if top - step > bottom:
			walls.append(_wall(hull[index - 1], hull[index], bottom, top - step))
	if is_block and walls:
		var lowest_top: float = walls.map(func(wall: Dictionary) -> float: return wall.top).min()
		return [{"polygon": Ground.pairs(hull), "bottom": bottom, "top": lowest_top}]
	return walls


## How high a solid rises from one edge of its outline before it becomes flat enough to walk on.
static func _top_of_side(
	points: PackedVector3Array, from: Vector2, to: Vector2, steepest: float
) -> float:
	var inward := from.direction_to(to).orthogonal()
	var best := -INF
	var top := -INF
	for point in points:
		var depth := absf((Ground.flat(point) - from).dot(inward))
		var rise := point.y - depth * steepest
		if rise > best:
			best = rise
			top = point.y
	return top


static func _walls_of_mesh(corners: PackedVector3Array, step: float, steepest: float) -> Array:
	var spans: Dictionary[PackedVector2Array, Vector2] = {}
	for index in range(2, corners.size(), 3):
		var face := corners.slice(index - 2, index + 1)
		var normal := (face[1] - face[0]).cross(face[2] - face[0])
		if Ground.flat(normal).length() <= absf(normal.y) * steepest:
			continue
		var span := Vector2(INF, -INF)
		for corner in face:
			span = Vector2(minf(span.x, corner.y), maxf(span.y, corner.y))
		var ends := _longest_side(Ground.flat_points(face))
		if span.y - step > span.x and ends[0].distance_to(ends[1]) > _ON_EDGE:
			# The two halves of a wall's quad have the same ends, and become one wall.
			var known: Vector2 = spans.get(ends, span)
			spans[ends] = Vector2(minf(known.x, span.x), maxf(known.y, span.y))
	var walls := []
	for ends in spans:
		walls.append(_wall(ends[0], ends[1], spans[ends].x, spans[ends].y - step))
	return walls


static func _longest_side(triangle: PackedVector2Array) -> PackedVector2Array:
	var best: PackedVector2Array = [triangle[0], triangle[0]]
	for index in 3:
		if triangle[index].distance_to(triangle[index - 1]) > best[0].distance_to(best[1]):
			best = [triangle[index], triangle[index - 1]]
	best.sort()
	return best


static func _wall(from: Vector2, to: Vector2, bottom: float, top: float) -> Dictionary:
	return {"polyline": Ground.pairs([from, to]), "bottom": bottom, "top": top}
