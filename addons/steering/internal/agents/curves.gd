@tool
extends RefCounted
## Reads a Path2D or Path3D as the line of points that the core follows.

const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")


## Everything but the curve's points that the line depends on.
static func state_of(path: Node) -> Array:
	return [path.global_transform, path.curve, options_of(path)]


## A plain path has neither setting, even if the game's script gives it properties of those names.
static func options_of(path: Node) -> Dictionary:
	if path is SteeringPath2D or path is SteeringPath3D:
		return {"closed": path.closed, "width": path.width}
	return {"closed": false, "width": 0.0}


## Returns the path as an Asset message, or nothing if it has no length. Fills [param waypoints]
## with the index of the curve's point at each point of the line, or -1 for those in between. Only
## [param in_air] does the line have heights.
static func describe(path: Node, waypoints := PackedInt32Array(), in_air := false) -> Array:
	return _describe(path, waypoints, in_air, false)


## The same for a patrol: only the curve's own points, and in 3D always with their heights.
static func describe_points(path: Node, waypoints := PackedInt32Array()) -> Array:
	return _describe(path, waypoints, path is Path3D, true)


static func _describe(
	path: Node, waypoints: PackedInt32Array, in_air: bool, only_points: bool
) -> Array:
	var curve: Resource = path.curve
	var fewest := 1 if only_points else 2
	if not curve or curve.point_count < fewest:
		return []
	var line: Variant = PackedVector3Array() if in_air else PackedVector2Array()
	var next := 0
	for local: Variant in curve.tessellate():
		var corner: bool = next < curve.point_count and local == curve.get_point_position(next)
		var point: Variant = path.global_transform * local
		point = point if in_air else Ground.flat(point)
		if line.is_empty() or point != line[-1]:
			line.append(point)
			waypoints.append(next if corner else -1)
		next += int(corner)
	var meets_itself: bool = line.size() > 2 and line[0].is_equal_approx(line[-1])
	if meets_itself:
		line.remove_at(line.size() - 1)
		waypoints.remove_at(waypoints.size() - 1)
	for index: int in range(line.size() - 1, -1, -1) if only_points else []:
		if waypoints[index] < 0:
			line.remove_at(index)
			waypoints.remove_at(index)
	if line.size() < fewest:
		return []
	var options := options_of(path)
	options.closed = options.closed or meets_itself
	return Messages.asset(Messages.AssetKind.PATH, Checks.label(path), Ground.json(options), line)
