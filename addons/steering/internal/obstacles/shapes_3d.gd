@tool
extends RefCounted
## Finds the walls in 3D collision shapes: what is too steep to walk up and too high to step on.
##
## Each wall's top is lowered by the step height, so floors and kerbs vanish, and an agent that
## comes up a ramp is not stopped by the edge of the platform at its end.

const Ground := preload("../ground.gd")
const Steering_Collider := preload("collider.gd")

const _ON_EDGE := 0.001


## [param part] is a CollisionShape3D, a CollisionPolygon3D, a CSG tree or a GridMap.
static func walls_of(part: Node3D, step_height: float, max_slope: float) -> Array:
	var walls := []
	for collider in Steering_Collider.all_of(part):
		walls.append_array(_walls_of_collider(collider, step_height, max_slope))
	return walls


static func _gradient(slope: float) -> float:
	return tan(minf(slope, PI / 2.0 - 0.001))


static func _walls_of_collider(collider: Steering_Collider, step: float, slope: float) -> Array:
	var frame := collider.frame
	if collider.kind == Steering_Collider.MESH:
		return _walls_of_mesh(frame * collider.points, step, _gradient(slope))
	if collider.kind != Steering_Collider.PLANE:
		return _walls_of_solid(collider.outline_points(), step, _gradient(slope))
	var plane := collider.plane
	var out := Ground.flat(plane.normal)
	# Neither a floor nor a ceiling is a wall. One that leans counts where it is level with its node.
	if collider.is_floor(slope) or out.length() < -plane.normal.y or not out:
		return []
	var middle := Ground.flat(frame.origin) - out * plane.distance_to(frame.origin) / out.dot(out)
	var along := out.normalized().orthogonal() * Steering_Collider.BOUNDARY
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
