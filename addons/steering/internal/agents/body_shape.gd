@tool
extends RefCounted
## The convex outline of a physics body's collision shapes, as it was when this was made.

const Ground := preload("../ground.gd")
const Outlines := preload("../obstacles/outlines.gd")
const Steering_Collider := preload("../obstacles/collider.gd")

## The distance from the body's origin to the farthest point of the outline. 0 if it has no shape.
var radius := 0.0
## The box round the shapes, from the body's origin, along the global axes. In 2D, z is 0.
var bounds := AABB()

var _body: Node
## The outline in the plane, from the body's origin. Its last point is its first.
var _hull := PackedVector2Array()
var _facing: Vector2


func _init(body: Node) -> void:
	_body = body
	_facing = Ground.facing_of(body)
	var all := points_of(body)
	for index in all.size():
		var point: Vector3 = (
			all[index] if body is Node3D else Vector3(all[index].x, all[index].y, 0)
		)
		bounds = bounds.expand(point) if index else AABB(point, Vector3.ZERO)
		radius = maxf(radius, Ground.flat(all[index]).length())
	if all:
		_hull = Geometry2D.convex_hull(Ground.flat_points(all))


## Points whose hull holds a body's shapes, from its origin, along the global axes.
static func points_of(body: Node) -> Array:
	var all := []
	for owner: int in body.get_shape_owners():
		if body.is_shape_owner_disabled(owner):
			continue
		var frame: Variant = body.global_transform * body.shape_owner_get_transform(owner)
		frame.origin -= body.global_position
		for index: int in body.shape_owner_get_shape_count(owner):
			var shape: Resource = body.shape_owner_get_shape(owner, index)
			all.append_array(frame * _points_of(shape))
	return all


## The shortest way from a global point of the plane to the outline, or zero from inside it.
func way_from(point: Vector2) -> Vector2:
	var turn := _facing.angle_to(Ground.facing_of(_body))
	var local := (point - Ground.position_of(_body)).rotated(-turn)
	if _hull.size() < 2 or Geometry2D.is_point_in_polygon(local, _hull):
		return Vector2.ZERO
	var way := Vector2.INF
	for index in range(1, _hull.size()):
		var closest := Geometry2D.get_closest_point_to_segment(
			local, _hull[index - 1], _hull[index]
		)
		if closest.distance_squared_to(local) < way.length_squared():
			way = closest - local
	return way.rotated(turn)


## How far the outline reaches from the body's origin in a global direction.
func extent(direction: Vector2) -> float:
	var local := direction.rotated(-_facing.angle_to(Ground.facing_of(_body)))
	var farthest := 0.0
	for point in _hull:
		farthest = maxf(farthest, point.dot(local))
	return farthest


## How far the outline reaches from a node that moves with the body.
func reach_from(node: Node) -> float:
	var local := Ground.position_of(node) - Ground.position_of(_body)
	if not local:
		return radius
	local = local.rotated(-_facing.angle_to(Ground.facing_of(_body)))
	var farthest := 0.0
	for point in _hull:
		farthest = maxf(farthest, point.distance_to(local))
	return farthest


static func _points_of(shape: Resource) -> Variant:
	if shape is Shape2D:
		return Outlines.points_of(shape)
	var collider := Steering_Collider.of(shape, Transform3D.IDENTITY)
	return collider.points if collider.kind == Steering_Collider.MESH else collider.outline_points()
