@tool
extends RefCounted
## Gives the outline of an obstacle or of a collision shape in the plane, in global coordinates.
##
## Each shape is a dictionary with the keywords of the core's add_obstacle().

const Ground := preload("../ground.gd")
const Shapes3D := preload("shapes_3d.gd")

const _ROUND_POINTS := 24
## How far a world boundary reaches to each side.
const _BOUNDARY := 20000.0


## [param part] is [param obstacle] itself, or a collision shape that it has found.
static func of(part: Node, obstacle: Node) -> Array:
	if part == obstacle:
		return _of_obstacle(obstacle)
	if part is Node3D:
		return Shapes3D.walls_of(part, obstacle.step_height, obstacle.max_slope)
	var frame: Transform2D = part.global_transform
	if part is CollisionShape2D:
		return _of_shape(part.shape, frame)
	var points: PackedVector2Array = frame * part.polygon
	if points.size() < 2:
		return []
	if part.build_mode == CollisionPolygon2D.BUILD_SOLIDS:
		return [_polygon(points)] if points.size() > 2 else []
	points.append(points[0])
	return [_polyline(points)]


## Points whose hull holds the shape, or none for a shape without bounds.
static func points_of(shape: Shape2D) -> PackedVector2Array:
	if shape is CircleShape2D:
		return _rounded(shape.radius, 0.0)
	var points := PackedVector2Array()
	if shape is not WorldBoundaryShape2D:
		for outline: Dictionary in _of_shape(shape, Transform2D.IDENTITY):
			for pair: Array in outline.values()[0]:
				points.append(Vector2(pair[0], pair[1]))
	return points


static func _of_obstacle(obstacle: Node) -> Array:
	var frame := Ground.frame_of(obstacle)
	var kind: int = obstacle._actual_shape()
	var shape: Dictionary
	if kind == SteeringObstacle3D.Shape.SPHERE:
		return [_sphere(obstacle)]
	if kind == SteeringObstacle2D.Shape.CIRCLE:
		shape = _circle(obstacle.radius, frame)
	elif kind == SteeringObstacle2D.Shape.RECTANGLE:
		shape = _rectangle(obstacle.size, frame)
	elif obstacle.polygon.is_empty():
		return []
	elif kind == SteeringObstacle2D.Shape.WALL:
		shape = _polyline(frame * obstacle.polygon)
	else:
		shape = _polygon(frame * obstacle.polygon)
	var is_area := obstacle is SteeringCostArea2D or obstacle is SteeringCostArea3D
	if not is_area and obstacle.keep_inside and kind != SteeringObstacle2D.Shape.WALL:
		shape["keep_inside"] = true
	if obstacle is Node3D:
		shape["bottom"] = obstacle.global_position.y
		shape["top"] = (obstacle.global_transform * (Vector3.UP * obstacle.height)).y
	return [shape]


static func _of_shape(shape: Shape2D, frame: Transform2D) -> Array:
	var shapes := []
	if shape is CircleShape2D and shape.radius > 0.0:
		shapes.append(_circle(shape.radius, frame))
	elif shape is RectangleShape2D and shape.size.x > 0.0 and shape.size.y > 0.0:
		shapes.append(_rectangle(shape.size, frame))
	elif shape is CapsuleShape2D and shape.radius > 0.0:
		shapes.append(_polygon(frame * _rounded(shape.radius, shape.height / 2.0 - shape.radius)))
	elif shape is ConvexPolygonShape2D and shape.points.size() > 2:
		shapes.append(_polygon(frame * shape.points))
	elif shape is SegmentShape2D and shape.a != shape.b:
		shapes.append(_polyline([frame * shape.a, frame * shape.b]))
	elif shape is ConcavePolygonShape2D:
		var ends: PackedVector2Array = frame * shape.segments
		for index in range(1, ends.size(), 2):
			if ends[index - 1] != ends[index]:
				shapes.append(_polyline(ends.slice(index - 1, index + 1)))
	elif shape is WorldBoundaryShape2D:
		var middle: Vector2 = shape.normal.normalized() * shape.distance
		var along: Vector2 = shape.normal.normalized().orthogonal() * _BOUNDARY
		shapes.append(_polyline([frame * (middle - along), frame * (middle + along)]))
	return shapes


static func _circle(radius: float, frame: Transform2D) -> Dictionary:
	if frame.is_conformal():
		return {"circle": [[frame.origin.x, frame.origin.y], radius * frame.x.length()]}
	return _polygon(frame * _rounded(radius, 0.0))


## If the obstacle is scaled unevenly, the largest factor counts.
static func _sphere(obstacle: Node3D) -> Dictionary:
	var center := obstacle.global_position
	var scale := obstacle.global_basis.get_scale().abs()
	var radius: float = obstacle.radius * scale[scale.max_axis_index()]
	return {"sphere": [[center.x, center.z, center.y], radius], "keep_inside": obstacle.keep_inside}


## A polygon round a circle that is pulled apart by [param stretch] to either side along Y.
static func _rounded(radius: float, stretch: float) -> PackedVector2Array:
	var points := PackedVector2Array()
	for index in _ROUND_POINTS:
		var out := Vector2.from_angle(TAU * (index + 0.5) / _ROUND_POINTS)
		points.append(out * radius / cos(PI / _ROUND_POINTS) + Vector2(0, signf(out.y) * stretch))
	return points


static func _rectangle(size: Vector2, frame: Transform2D) -> Dictionary:
	var half := size / 2.0
	var corners: PackedVector2Array = [-half, half * Vector2(1, -1), half, half * Vector2(-1, 1)]
	return _polygon(frame * corners)


static func _polygon(points: PackedVector2Array) -> Dictionary:
	return {"polygon": Ground.pairs(points)}


static func _polyline(points: PackedVector2Array) -> Dictionary:
	return {"polyline": Ground.pairs(points)}
