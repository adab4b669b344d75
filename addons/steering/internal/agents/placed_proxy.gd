@abstract
@tool
extends "proxy.gd"
## The part of an agent node's proxy that keeps the node and the core agreed on where the agent is.

const Steering_Body := preload("body.gd")
const Steering_PhysicsBody := preload("physics_body.gd")

## The elevation as last sent. For a node that follows the ground, the core's own counts.
var _elevation := 0.0
## Null for an agent that the transform sync moves.
var _body: Steering_Body


func get_position() -> Vector2:
	return _pose(Messages.Pose.POSITION)


func get_elevation() -> float:
	return _pose(Messages.Pose.FOOTING).x


func is_on_link() -> bool:
	return _pose(Messages.Pose.FOOTING).y > 0.0


## Tells the core where something else has put the node. A node that is only carried along by its
## parent, or lifted, does not count as teleported. With [param keeps_lift], it goes back to the
## height above the ground that it had.
func follow_node(teleport: bool, keeps_lift := false) -> void:
	keep_in_bounds()
	var spot := Ground.position_of(node)
	if not _body:
		simulation.transform_sync.note(handle, node, _sync_lift())
	var is_lifted := note_height()
	var is_moved := spot.distance_to(get_position()) > _rounding(spot.length())
	if is_moved:
		move_to(spot, teleport)
	elif flies and is_lifted:
		move_to(spot, teleport)
	if flies:
		return
	var may_change := (is_lifted and not keeps_lift) if footing.walks() else (is_lifted or is_moved)
	if teleport and may_change and node is Node3D and node.control == Core.STEERED:
		simulation.navigation.place(self)


## If the node is somewhere that the core refuses: says so, puts it back and returns false.
func keep_in_bounds() -> bool:
	if Checks.vector(node, "global_position", node.global_position):
		return true
	node.global_position = Ground.lift(get_position(), node, _known_elevation() + _feet())
	return false


func move_to(spot: Vector2, teleport: bool) -> void:
	simulation.poses[handle * Messages.POSE_SIZE + Messages.Pose.POSITION] = spot
	if teleport:
		simulation.commands.teleport(handle, spot)
		(_body.body if _body else node).reset_physics_interpolation()
	else:
		simulation.commands.place(handle, spot)


## Tells the core how high the node is. Returns whether that is news.
func note_height() -> bool:
	var now := Ground.height_of(node) - _feet()
	var slack := 0.0 if is_nan(_sync_lift()) else _rounding(node.global_position.length())
	if absf(now - _known_elevation()) <= slack:
		return false
	_set_elevation(now)
	simulation.poses[handle * Messages.POSE_SIZE + Messages.Pose.FOOTING].x = now
	simulation.commands.set_property("elevation", handle, now)
	return true


func wants_regions() -> bool:
	return super() or (node.use_navigation_regions and not flies)


func physics_body() -> Node:
	return _body.body if _body is Steering_PhysicsBody else null


func navigation_layers() -> int:
	return node.navigation_layers


func floats() -> bool:
	return not _body or _body.floats()


func spots() -> PackedVector3Array:
	return [node.global_position + Vector3.DOWN * (_body.feet if _body else 0.0)]


## [param part] is a Messages.Pose.
func _pose(part: int) -> Vector2:
	return simulation.poses[handle * Messages.POSE_SIZE + part]


## How far the node's origin is above the elevation that the core is told.
func _feet() -> float:
	return _body.feet if _body else footing.lift


func _origin_height() -> float:
	return footing.lift + (_body.feet if _body else 0.0)


## What the transform sync adds to the core's elevation, or NAN if the node does not follow that.
func _sync_lift() -> float:
	var follows := has_own_heights() and node is Node3D and not _body
	return footing.lift if follows else NAN


func _set_elevation(now: float) -> void:
	_elevation = now
	if _body is Steering_PhysicsBody:
		_body.set_elevation(now)


func _known_elevation() -> float:
	if _body is Steering_PhysicsBody:
		return get_elevation() if flies else _body.get_elevation()
	return _elevation if is_nan(_sync_lift()) else get_elevation()


## Converting to the parent's frame and back leaves errors of this size, this far from the origin.
func _rounding(distance: float) -> float:
	return 1e-6 * distance + 1e-4 * node.radius
