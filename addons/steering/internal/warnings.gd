@tool
extends RefCounted
## The configuration warnings of all nodes: each names a common mistake and says how to fix it.

const Bridge := preload("../bridge/bridge.gd")
const Core := preload("core_facts.gd")
const Curves := preload("agents/curves.gd")
const Flight := preload("agents/flight.gd")
const Level := preload("obstacles/level.gd")
const ObstacleWarnings := preload("obstacles/obstacle_warnings.gd")
const Steering_BodyFit := preload("agents/body_fit.gd")


## Shows the warnings of an agent or a crowd anew, now and whenever one of its behaviours changes.
static func refresh(node: Node) -> void:
	for behavior: SteeringBehavior in node._behaviors:
		if behavior and not behavior.changed.is_connected(node.update_configuration_warnings):
			behavior.changed.connect(node.update_configuration_warnings)
	node.update_configuration_warnings()


## For an agent or a crowd.
static func of_agent_or_crowd(node: Node) -> PackedStringArray:
	var found := PackedStringArray()
	var behaviors: Array = node._behaviors
	if node.control == Core.STEERED and behaviors.is_empty():
		found.append("No behaviour is set, so nothing will move. Add one to Behaviors.")
	if behaviors.has(null):
		found.append("An entry of Behaviors is empty. Choose a behaviour for it, or remove it.")
	for behavior: SteeringBehavior in behaviors:
		# The editor cannot call a script that lacks @tool.
		if behavior and behavior.get_script().is_tool() and behavior.enabled:
			found.append_array(_of_behavior(node, behavior))
	var parent := node.get_parent()
	if Flight.is_wanted(node) and node.control == Core.STEERED and node is SteeringAgent3D:
		if parent is CharacterBody3D and parent.motion_mode == CharacterBody3D.MOTION_MODE_GROUNDED:
			found.append("The body sticks to floors. For Flight, set its Motion Mode to Floating.")
	var walks := behaviors.any(func(one: Resource) -> bool: return one is SteeringSideView)
	var jumps := behaviors.any(func(one: Resource) -> bool: return one is SteeringJump)
	if jumps and node is Node2D and not walks:
		found.append("In 2D, Jump works only beside Side View. Add that, or use navigation links.")
	if node.control == Core.STEERED and node is SteeringAgent2D and walks:
		if parent is CharacterBody2D and parent.motion_mode == CharacterBody2D.MOTION_MODE_FLOATING:
			found.append(
				"Side View needs a body that knows floors. Set its Motion Mode to Grounded."
			)
	elif node.control == Core.STEERED and node is SteeringAgent2D:
		if parent is CharacterBody2D and parent.motion_mode == CharacterBody2D.MOTION_MODE_GROUNDED:
			found.append("The body treats some walls as floors. Set its Motion Mode to Floating.")
		if parent is RigidBody2D and parent.gravity_scale != 0.0:
			found.append("The body will fall down the screen. Set its Gravity Scale to 0.")
	if (
		node.control == Core.STEERED
		and node.get_child_count() == 0
		and _looks_like_a_character(parent)
	):
		var cure := (
			"Make that node a child of the agent,"
			+ " or make the agent a child of a CharacterBody or RigidBody."
		)
		if node is SteeringAgent2D or node is SteeringAgent3D:
			found.append(
				'The agent moves its children, but not its parent "%s". %s' % [parent.name, cure]
			)
	var misfit := Steering_BodyFit.new(node).problem
	if misfit:
		found.append(misfit + " Click Fit to Body in the inspector.")
	if Bridge.problem():
		found.append(Bridge.problem().left(1).to_upper() + Bridge.problem().substr(1))
	return found


static func of_obstacle(node: Node) -> PackedStringArray:
	var source := Level.source_of(node)
	if source:
		return ObstacleWarnings.of_level(node, source)
	var shape: int = node._actual_shape()
	if shape == SteeringObstacle2D.Shape.CIRCLE and node.shape == SteeringObstacle2D.Shape.AUTO:
		return ObstacleWarnings.of_fallback(node.get_parent())
	if shape == SteeringObstacle2D.Shape.WALL and node.polygon.size() < 2:
		return ["A wall needs at least 2 points in Polygon."]
	return _of_polygon(node)


static func of_cost_area(node: Node) -> PackedStringArray:
	if not node._covers_tiles():
		return _of_polygon(node)
	var tile_set: TileSet = node.get_parent().tile_set
	if (
		node.custom_data
		and tile_set
		and tile_set.get_custom_data_layer_by_name(node.custom_data) < 0
	):
		return ['The tile set has no custom data layer "%s".' % node.custom_data]
	return []


static func of_path(node: Node) -> PackedStringArray:
	if node.is_inside_tree() and Curves.describe(node, [], node is Path3D).is_empty():
		return ["The path has no length. Give its curve at least 2 different points."]
	return []


static func of_world(node: Node) -> PackedStringArray:
	var scene := node.owner if node.owner else node
	for other in scene.find_children("", "SteeringWorld") + [scene]:
		if other is SteeringWorld and other != node and other.get_viewport() == node.get_viewport():
			return ["This viewport has another SteeringWorld, and only one is used. Remove one."]
	return []


static func _of_polygon(node: Node) -> PackedStringArray:
	if node._actual_shape() == SteeringObstacle2D.Shape.POLYGON:
		if node.polygon.size() < 3:
			return ["Polygon needs at least 3 points."]
		if _crosses_itself(node.polygon):
			return ["The outline in Polygon crosses itself. Move or remove a point."]
	return []


## Whether a node looks like a character, and not like a level or a group of agents.
static func _looks_like_a_character(node: Node) -> bool:
	var kinds := ["Sprite2D", "AnimatedSprite2D", "Area2D", "MeshInstance3D", "Area3D"]
	return node != null and kinds.any(node.is_class)


static func _of_behavior(node: Node, behavior: SteeringBehavior) -> PackedStringArray:
	var found := behavior._warnings()
	var problem := Flight.problem_with(behavior, node, Flight.is_wanted(node))
	if problem:
		found.append(problem)
	var title := behavior._type().capitalize()
	var kinds := behavior._references()
	var falls_back := false
	for key: String in kinds:
		var value: Variant = behavior.get(key)
		if value is NodePath and not value.is_empty():
			var other := node.get_node_or_null(value) if node.is_inside_tree() else null
			if not other and not value.is_absolute():
				found.append('%s: there is no node "%s" for its %s.' % [title, value, key])
			elif other and kinds[key] == "path" and not (other is Path2D or other is Path3D):
				found.append('%s: "%s" is not a Path2D or Path3D.' % [title, value])
		elif kinds[key] == "path" and not node.path:
			found.append("%s has no path. Set this node's Path, or the behaviour's Path." % title)
		elif kinds[key] == "target":
			falls_back = true
	if behavior._needs_target() and (falls_back or "target" not in kinds.values()):
		if not node.has_target():
			var cure := "Set Target or Target Position, here or from a script."
			found.append("%s has no target. %s" % [title, cure])
	return found


static func _crosses_itself(polygon: PackedVector2Array) -> bool:
	for first in polygon.size():
		for second in range(first + 2, polygon.size()):
			var a := polygon[first - 1]
			var b := polygon[first]
			var c := polygon[second - 1]
			var d := polygon[second]
			if _separates(a, b, c, d) and _separates(c, d, a, b):
				return true
	return false


## Whether the line through the first two points has one of the others strictly on each side.
static func _separates(from: Vector2, to: Vector2, one: Vector2, other: Vector2) -> bool:
	return (to - from).cross(one - from) * (to - from).cross(other - from) < 0.0
