@tool
extends RefCounted
## The points of a node that can be dragged, in 2D and 3D alike. An instance is one drag.
##
## They are an obstacle's corners, radius or size, an agent's radius and target position, and a
## sight's distance and angle. All are given on the ground in global coordinates.

const Catalog := preload("../catalog.gd")
const Edits := preload("../edits.gd")
const Ground := preload("../../internal/ground.gd")

const _SMALLEST := 0.001
const _MERGE_PIXELS := 6.0
## Where an agent's radius handle lies: off the axes, along which the editor's own arrows point.
const _RADIUS_ANGLE := 0.75 * PI
## Where a sight's angle handle lies on the edge of its cone, as a share of the distance.
const _ANGLE_HANDLE := 0.75

var _node: Node
var _property: StringName
var _before: Variant
var _index: int
var _inserts: bool


## Starts to drag one of [method points], or with [param inserts] one of [method midpoints].
func _init(node: Node, index: int, inserts: bool) -> void:
	_node = node
	_property = property_of(node, index)
	_before = node.get(_property)
	_index = index + int(inserts)
	_inserts = inserts


## The property that a handle changes, or an empty name if the node has none.
static func property_of(node: Node, index := 0) -> StringName:
	if Catalog.has_behaviors(node):
		return &"radius" if index == 0 else &"target_position"
	if Catalog.is_sight(node):
		return &"distance" if index == 0 else &"angle"
	if not Catalog.has_outline(node) or is_zero_approx(Ground.frame_of(node).determinant()):
		return &""
	match node._actual_shape():
		SteeringObstacle2D.Shape.CIRCLE, SteeringObstacle3D.Shape.SPHERE:
			return &"radius"
		SteeringObstacle2D.Shape.RECTANGLE:
			return &"size"
		SteeringObstacle2D.Shape.POLYGON, SteeringObstacle2D.Shape.WALL:
			return &"polygon"
	return &""


## Where a sight looks from, with +X along the middle of its cone.
static func eye_of(sight: Node) -> Transform2D:
	var owner := sight.get_parent() if Catalog.is_agent(sight.get_parent()) else sight
	return Transform2D(Ground.facing_of(sight).angle(), Ground.position_of(owner))


static func points(node: Node) -> PackedVector2Array:
	if Catalog.has_behaviors(node):
		var rim: Vector2 = (
			Ground.position_of(node) + Vector2.from_angle(_RADIUS_ANGLE) * node.radius
		)
		return [rim, Ground.flat(node.target_position)] if node.use_target_position else [rim]
	match property_of(node):
		&"distance":
			var edge := Vector2.from_angle(node.angle / 2.0) * _ANGLE_HANDLE
			var scaled := eye_of(node).scaled_local(Vector2.ONE * node.distance)
			return scaled * PackedVector2Array([Vector2.RIGHT, edge])
		&"radius":
			return [Ground.frame_of(node) * Vector2(node.radius, 0.0)]
		&"size":
			return [Ground.frame_of(node) * (node.size / 2.0)]
		&"polygon":
			return Ground.frame_of(node) * node.polygon
	return []


## The middle of each edge, from which a new corner can be pulled.
static func midpoints(node: Node) -> PackedVector2Array:
	var middles := PackedVector2Array()
	if property_of(node) == &"polygon":
		var corners := points(node)
		for index in corners.size() - int(node._actual_shape() == SteeringObstacle2D.Shape.WALL):
			middles.append(corners[index].lerp(corners[(index + 1) % corners.size()], 0.5))
	return middles


## Removes a corner, unless the outline cannot spare it.
static func remove(node: Node, index: int) -> void:
	if property_of(node) == &"polygon" and node.polygon.size() > _fewest(node):
		var corners: PackedVector2Array = node.polygon.duplicate()
		corners.remove_at(index)
		Edits.change(node, "Remove Obstacle Point", &"polygon", corners)


## Follows the pointer. [param pixel] is the length on the ground of one pixel of the screen.
func move(spot: Vector2, pixel: float) -> void:
	if not is_instance_valid(_node):
		return
	var step := pow(10.0, floorf(log(pixel * 2.0) / log(10.0)))
	if _property == &"target_position":
		var height: float = _before.y if _node is Node3D else 0.0
		_node.target_position = Ground.lift(spot.snappedf(step), _node, height)
		return
	var frame := Ground.frame_of(_node)
	if Catalog.has_behaviors(_node):
		# An agent's radius does not follow the scale of its node.
		frame = Transform2D(0.0, frame.origin)
	elif Catalog.is_sight(_node):
		frame = eye_of(_node)
	step /= frame.x.length()
	var local := (frame.affine_inverse() * spot).snappedf(step)
	match _property:
		&"radius", &"distance":
			_node.set(_property, maxf(snappedf(local.length(), step), _SMALLEST))
		&"angle":
			_node.angle = deg_to_rad(roundf(rad_to_deg(2.0 * absf(local.angle()))))
		&"size":
			_node.size = (local.abs() * 2.0).maxf(_SMALLEST)
		&"polygon":
			_node.polygon = _corners_with(local, _MERGE_PIXELS * pixel / frame.x.length())


## Ends the drag, as one step of the history unless it is cancelled.
func finish(cancel := false) -> void:
	if not is_instance_valid(_node):
		return
	var after: Variant = _node.get(_property)
	_node.set(_property, _before)
	if not cancel:
		Edits.change(_node, "Drag %s" % _property.capitalize(), _property, after)


static func _fewest(node: Node) -> int:
	return 2 if node._actual_shape() == SteeringObstacle2D.Shape.WALL else 3


## A corner that comes within [param reach] of its neighbour merges with it.
func _corners_with(local: Vector2, reach: float) -> PackedVector2Array:
	var corners: PackedVector2Array = _before.duplicate()
	if not _inserts:
		corners.remove_at(_index)
	if corners.size() >= _fewest(_node):
		var wraps: bool = _node._actual_shape() != SteeringObstacle2D.Shape.WALL
		for neighbor: int in [_index - 1, _index]:
			if wraps or (neighbor >= 0 and neighbor < corners.size()):
				if corners[neighbor % corners.size()].distance_to(local) < reach:
					return corners
	corners.insert(_index, local)
	return corners
