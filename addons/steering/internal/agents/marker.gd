extends RefCounted
## Stands in the core for a node that is a target but no agent, such as a ball or the player.
##
## The marker of a physics body is solid and has a size, so agents that are after it stop where they
## touch it. It is on no layer, so it is in nobody's way. That of a building also has its outline.

signal changed

const Building := preload("building.gd")
const Checks := preload("../checks.gd")
const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_BodyShape := preload("body_shape.gd")
const Steering_PhysicsBody := preload("physics_body.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## A body's shapes are read again this often. Godot has no signal for most changes of them.
const _MEASURE_TICKS := 60
## Radii that a chaser stays away from a character. That is still near enough to have arrived.
const _SKIN := 0.05

var node: Node
## Negative while the node is freed, outside the tree or at a position that the core refuses.
var handle := -1

var _seen := Vector2.INF
var _elevation := 0.0
## Null unless the node is a physics body.
var _shape: Steering_BodyShape
var _measure_in := 0
## The radius of a solid agent that is the body's child. Nobody can come nearer than that allows.
var _least_radius := 0.0
## The largest radius that a chaser has needed since the last poll, or 0.
var _needed_radius := 0.0
## The radius as last sent: 0 for a point, and negative if the core's is not known.
var _radius := 0.0
## What a building's outline was made from, when it was last sent.
var _outlined: Variant
var _is_building := false
var _outline_in := 0
## In 3D, the height as last sent, or a negative number. Sights look at a share of it.
var _height := -1.0


func _init(target: Node) -> void:
	node = target
	_is_building = Building.is_one(target)


func poll(simulation: Steering_Simulation) -> void:
	var spot := Vector2.INF
	if is_instance_valid(node) and node.is_inside_tree():
		spot = Ground.position_of(node)
	if not spot.length() <= Core.MAX_COORDINATE:
		drop(simulation)
	elif handle < 0:
		handle = simulation.claim(self)
		var facing := Ground.facing_of(node)
		simulation.commands.spawn(handle, spot, Vector2.ZERO, facing, 0.0, Core.MARKER_ROW)
		_elevation = 0.0
		_radius = 0.0
		_height = -1.0
		_measure_in = 0
		_outlined = null
		_outline_in = 0
		changed.emit()
	elif spot != _seen:
		simulation.commands.place(handle, spot)
	_seen = spot
	if handle >= 0 and (node is PhysicsBody2D or node is PhysicsBody3D):
		_write_size(simulation)
	if handle >= 0 and _is_building:
		_write_outline(simulation)
	if handle >= 0:
		simulation.body_sync.note_target(handle, spot, _shape.radius if _shape else 0.0)
	if handle >= 0 and node is Node3D:
		var feet: float = node.global_position.y + (_shape.bounds.position.y if _shape else 0.0)
		if feet != _elevation and absf(feet) <= Core.MAX_COORDINATE:
			_elevation = feet
			simulation.commands.set_property("elevation", handle, feet)
		var height := clampf(
			_shape.bounds.size.y if _shape else 0.0, Core.MIN_SIZE, Core.MAX_COORDINATE
		)
		if height != _height:
			_height = height
			simulation.commands.set_property("height", handle, height)


## Makes the marker as large as it must be for [param agent] to stop where its own body touches the
## target's shapes. The core knows only circles, and the shapes need not be round.
func note_chaser(agent: Node, driver: Steering_PhysicsBody) -> void:
	if handle < 0 or not _shape or not _shape.radius or not is_instance_valid(node):
		return
	var spot := Ground.position_of(driver.body)
	var shape := driver.shape()
	if (
		spot.distance_to(_seen)
		> Messages.NEAR_TARGET * (_shape.radius + maxf(shape.radius, agent.radius))
	):
		return
	var way := _shape.way_from(spot)
	var gap := way.length() - shape.extent(way.normalized())
	if way and agent.solid and _is_shoved_by(driver.body):
		driver.bar(way.normalized(), maxf(gap, 0.0) - _SKIN * agent.radius)
	var distance := Ground.position_of(agent).distance_to(_seen)
	var touch: float = distance - minf(gap, way.length() - agent.radius)
	_needed_radius = maxf(_needed_radius, maxf(touch - agent.radius, Core.MIN_SIZE))


func drop(simulation: Steering_Simulation) -> void:
	if handle >= 0:
		simulation.release(handle)
		handle = -1
		changed.emit()


## Called after a snapshot is restored, so that the next poll sends the node's position again.
func restored(simulation: Steering_Simulation) -> void:
	_seen = simulation.poses[handle * Messages.POSE_SIZE + Messages.Pose.POSITION]
	_elevation = NAN
	_radius = -1.0
	_outlined = null
	_outline_in = 0
	_height = -1.0


## A character's move_and_slide() backs away from whatever presses on it.
func _is_shoved_by(body: Node) -> bool:
	var is_character := node is CharacterBody2D or node is CharacterBody3D
	return is_character and node.collision_mask & body.collision_layer != 0


func _write_size(simulation: Steering_Simulation) -> void:
	_measure_in -= 1
	if _measure_in < 0 or simulation.changes.thorough:
		_measure()
	var radius := maxf(_needed_radius if _needed_radius else _shape.radius, _least_radius)
	radius = minf(radius, Core.MAX_COORDINATE) if radius >= Core.MIN_SIZE else 0.0
	_needed_radius = 0.0
	if radius != _radius:
		simulation.commands.set_property("solid", handle, float(radius > 0.0))
		simulation.commands.set_property("radius", handle, radius if radius else Core.MARKER_ROW[0])
		_radius = radius


## A body's shapes may be large meshes, so they are described only when their bounds change.
func _write_outline(simulation: Steering_Simulation) -> void:
	_outline_in -= 1
	if _outline_in >= 0:
		return
	_outline_in = _MEASURE_TICKS
	var shapes: Variant = null if _shape and _shape.radius else Building.shapes_of(node)
	var source := [Ground.facing_of(node), _shape.bounds if shapes == null else shapes]
	if source != _outlined:
		_outlined = source
		var text := Ground.json(Building.shapes_of(node) if shapes == null else shapes)
		simulation.commands.outlines[handle] = Messages.put_outline(
			handle, Checks.label(node), text, _seen.x, _seen.y
		)


func _measure() -> void:
	_measure_in = _MEASURE_TICKS
	_shape = Steering_BodyShape.new(node)
	_least_radius = 0.0
	for child in node.get_children():
		if (child is SteeringAgent2D or child is SteeringAgent3D) and child.solid:
			_least_radius = child.radius + Ground.position_of(child).distance_to(_seen)
