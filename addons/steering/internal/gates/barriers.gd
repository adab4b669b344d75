@tool
extends RefCounted
## Finds what a SteeringGate is the gate of, and says what is wrong with that.

const Level := preload("../obstacles/level.gd")

## All gates are in this group.
const GROUP := &"_steering_gates"
const MISPLACED := (
	"Make it a child of a door's StaticBody or AnimatableBody, of a steering obstacle with a shape "
	+ "of its own, or of a navigation link."
)


## The node whose shapes, with those of its descendants, are the gate's door. Or null.
static func door_of(gate: Node) -> Node:
	var parent := gate.get_parent()
	if _is_obstacle(parent):
		var source := Level.source_of(parent)
		if not source:
			return null if parent.keep_inside else parent
		parent = source
	var is_solid := parent is StaticBody2D or parent is StaticBody3D or Level.is_csg(parent)
	return parent if is_solid else null


static func link_of(gate: Node) -> Node:
	var parent := gate.get_parent()
	return parent if parent is NavigationLink2D or parent is NavigationLink3D else null


## Null unless the gate is on a link, and has a platform in the same space.
static func platform_of(gate: Node) -> Node:
	var link := link_of(gate)
	if not (link and is_instance_valid(gate.platform) and gate.platform.is_inside_tree()):
		return null
	return gate.platform if (gate.platform is Node3D) == (link is Node3D) else null


## Returns [param part] or its nearest ancestor whose instance id is in [param holders], or null.
static func holder_of(part: Node, holders: Dictionary) -> Node:
	while part and part.get_instance_id() not in holders:
		part = part.get_parent()
	return part


## Why the gate does nothing, or an empty string.
static func problem_of(gate: Node) -> String:
	if not (door_of(gate) or link_of(gate)):
		return MISPLACED
	for other in gate.get_parent().get_children():
		if other is SteeringGate and not other.is_queued_for_deletion():
			return "" if other == gate else "Its parent already has a gate."
	return ""


static func warnings_of(gate: Node) -> PackedStringArray:
	if problem_of(gate):
		return ["This node does nothing here. " + problem_of(gate)]
	var door := door_of(gate)
	if not door:
		var is_lost: bool = gate.platform and gate.is_inside_tree() and not platform_of(gate)
		return ["Platform must be in the same space as the link: 2D or 3D."] if is_lost else []
	if _is_obstacle(door) or not door.is_inside_tree():
		return []
	if not Level.parts_of(door, door is Node3D):
		return ['"%s" has no collision shape, so there is no door.' % door.name]
	var region := _region_that_bakes(door)
	var cause := 'Baking "%s" walls up the doorway. Move the door out of that region\'s children.'
	return [cause % region.name] if region else []


static func _is_obstacle(node: Node) -> bool:
	return node is SteeringObstacle2D or node is SteeringObstacle3D


static func _region_that_bakes(door: Node) -> Node:
	var region := door.get_parent()
	while region and region is not NavigationRegion2D and region is not NavigationRegion3D:
		region = region.get_parent()
	var mesh: Resource = (
		region.get(&"navigation_mesh" if region is Node3D else &"navigation_polygon")
		if region
		else null
	)
	var prefix := "geometry_" if region is Node3D else ""
	if not mesh or mesh.get(prefix + "source_geometry_mode"):
		return null
	var mask: int = mesh.get(&"geometry_collision_mask" if prefix else &"parsed_collision_mask")
	var only_colliders: bool = (
		mesh.get(prefix + "parsed_geometry_type") == NavigationMesh.PARSED_GEOMETRY_STATIC_COLLIDERS
	)
	return null if only_colliders and not door.collision_layer & mask else region
