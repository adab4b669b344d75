@tool
extends RefCounted
## Converts between Godot's 2D or 3D values and the core's plane, which in 3D is XZ.


## Drops a 3D vector's height. A 2D vector passes unchanged.
static func flat(vector: Variant) -> Vector2:
	return Vector2(vector.x, vector.z) if vector is Vector3 else vector


## What [method flat] drops.
static func up(vector: Variant) -> float:
	return vector.y if vector is Vector3 else 0.0


## Returns a vector of the plane as the kind of vector that [param node] uses.
static func lift(vector: Vector2, node: Node, height := 0.0) -> Variant:
	if node is Node3D:
		return Vector3(vector.x, height, vector.y)
	return vector


static func position_of(node: Node) -> Vector2:
	return flat(node.global_position)


## The global transform, as it acts on the plane.
static func frame_of(node: Node) -> Transform2D:
	return flat_frame(node.global_transform) if node is Node3D else node.global_transform


static func flat_frame(frame: Transform3D) -> Transform2D:
	return Transform2D(flat(frame.basis.x), flat(frame.basis.z), flat(frame.origin))


static func height_of(node: Node) -> float:
	return node.global_position.y if node is Node3D else 0.0


## The way a node looks: along +X in 2D and along -Z in 3D.
static func facing_of(node: Node) -> Vector2:
	var ahead: Vector2 = flat(-node.global_basis.z) if node is Node3D else node.global_transform.x
	return ahead.normalized() if ahead.is_finite() and ahead.length() > 1e-6 else Vector2.RIGHT


## Makes a node look along [param facing].
static func turn(node: Node, facing: Vector2) -> void:
	if node is Node3D:
		node.global_rotation.y = atan2(-facing.x, -facing.y)
	else:
		node.global_rotation = facing.angle()


## Returns packed 2D or 3D points as points of the plane.
static func flat_points(points: Variant) -> PackedVector2Array:
	if points is PackedVector2Array:
		return points
	var result := PackedVector2Array()
	for point: Variant in points:
		result.append(flat(point))
	return result


static func lift_points(points: PackedVector2Array, height: float) -> PackedVector3Array:
	var result := PackedVector3Array()
	for point in points:
		result.append(Vector3(point.x, height, point.y))
	return result


## Returns 2D or 3D points as 3D ones. Those of the plane have no height.
static func spatial_points(points: Array) -> PackedVector3Array:
	return (
		lift_points(points, 0.0) if points and points[0] is Vector2 else PackedVector3Array(points)
	)


## How a node has moved between two global transforms, as the core takes it: a shift along x, y and
## up, after a turn round the origin. Empty if it has also been tilted or scaled.
static func motion_between(before: Variant, now: Variant) -> PackedFloat64Array:
	if now is Transform3D and now.basis == before.basis and now.is_finite():
		var shift: Vector3 = now.origin - before.origin
		return [shift.x, shift.z, shift.y, 0.0]
	if not (before.basis.determinant() if before is Transform3D else before.determinant()):
		return []
	var motion: Variant = now * before.affine_inverse()
	var rise := 0.0
	if motion is Transform3D:
		if not motion.basis.y.is_equal_approx(Vector3.UP):
			return []
		rise = motion.origin.y
		motion = flat_frame(motion)
	var angle: float = motion.get_rotation()
	if not motion.is_equal_approx(Transform2D(angle, motion.origin)):
		return []
	return [motion.origin.x, motion.origin.y, rise, angle]


## Returns points as the [x, y] pairs that JSON can hold.
static func pairs(points: PackedVector2Array) -> Array:
	var result := []
	for point in points:
		result.append([point.x, point.y])
	return result


## Writes JSON from which Python reads back the very same numbers.
static func json(data: Variant) -> String:
	return JSON.stringify(data, "", false, true)
