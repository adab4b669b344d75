extends RefCounted
## Finds the triangles of a convex hull. Godot keeps only the points of a convex shape.

## Points nearer to a face than this share of the hull's size count as on it.
const _FLAT := 1e-5


## Returns three corners for each triangle, clockwise from outside.
static func faces_of(points: PackedVector3Array) -> PackedVector3Array:
	if points.size() < 3:
		return []
	var a := _farthest(points, points[0].distance_to)
	var b := _farthest(points, a.distance_to)
	var c := _farthest(
		points, func(point: Vector3) -> float: return (point - a).cross(b - a).length()
	)
	var tolerance := _FLAT * a.distance_to(b)
	if not (c - a).cross(b - a).length() > tolerance * a.distance_to(b):
		return []
	var base := Plane(a, b, c)
	var apex := _farthest(
		points, func(point: Vector3) -> float: return absf(base.distance_to(point))
	)
	if absf(base.distance_to(apex)) <= tolerance:
		return _sheet(points, base, a.direction_to(b))
	var faces := _with(PackedVector3Array([a, b, c, a, c, b]), apex, tolerance)
	for point in points:
		faces = _with(faces, point, tolerance)
	return faces


## Returns a convex polygon as triangles, which keep its winding.
static func fan(corners: PackedVector3Array) -> PackedVector3Array:
	var faces := PackedVector3Array()
	for index in range(2, corners.size()):
		faces.append_array([corners[0], corners[index - 1], corners[index]])
	return faces


static func _with(
	faces: PackedVector3Array, point: Vector3, tolerance: float
) -> PackedVector3Array:
	var kept := PackedVector3Array()
	var bared: Dictionary[PackedVector3Array, bool] = {}
	for index in range(0, faces.size(), 3):
		var face := faces.slice(index, index + 3)
		if Plane(face[0], face[1], face[2]).distance_to(point) <= tolerance:
			kept.append_array(face)
			continue
		for corner in 3:
			if not bared.erase(PackedVector3Array([face[corner], face[corner - 1]])):
				bared[PackedVector3Array([face[corner - 1], face[corner]])] = true
	for edge in bared:
		kept.append_array([edge[0], edge[1], point])
	return kept


## Both sides of a hull that has no thickness.
static func _sheet(points: PackedVector3Array, plane: Plane, along: Vector3) -> PackedVector3Array:
	var across := plane.normal.cross(along)
	var flat := PackedVector2Array()
	for point in points:
		flat.append(Vector2(point.dot(along), point.dot(across)))
	var corners := PackedVector3Array()
	for corner in Geometry2D.convex_hull(flat).slice(1):
		corners.append(plane.get_center() + along * corner.x + across * corner.y)
	var front := fan(corners)
	corners.reverse()
	return front + fan(corners)


static func _farthest(points: PackedVector3Array, measure: Callable) -> Vector3:
	var best := points[0]
	var most := -1.0
	for point in points:
		var distance: float = measure.call(point)
		if distance > most:
			most = distance
			best = point
	return best
