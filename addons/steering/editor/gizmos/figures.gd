@tool
extends RefCounted
## What the viewports draw for a steering node, as lines on the ground in global coordinates.

const Catalog := preload("../catalog.gd")
const Curves := preload("../../internal/agents/curves.gd")
const EditorApi := preload("../editor_api.gd")
const Ground := preload("../../internal/ground.gd")
const Handles := preload("handles.gd")
const Messages := preload("../../bridge/messages.gd")
const Shapes := preload("../shapes.gd")
const Steering_Failure := preload("../../bridge/failure.gd")
const Steering_Figure := preload("figure.gd")

const BODY := Color("8da5f3")
const TARGET := Color("ffffff", 0.5)
const SOLID := Color("ff7b54")
const ROOM := Color("ffca5f")
const SHUNNED := Color("b8a1ff")
const PREFERRED := Color("80ed99")
const DISABLED := Color("a0a0a0")
const PATH := Color("4cc9f0")
const SIGHT := Color("ffe66d")
const MARKS: Array[Color] = [Color("80ed99"), Color("ffb703"), Color("f15bb5"), Color("b8a1ff")]

## Godot rounds a polyline's offset to a fixed precision, so bands are worked out at this width.
const _BAND_WIDTH := 64.0
const _ARC_STEP := deg_to_rad(4.0)


## A [param selected] node shows more.
static func of(node: Node, selected: bool) -> Array[Steering_Figure]:
	if Catalog.has_outline(node):
		return _of_obstacle(node, selected)
	if Catalog.is_path(node):
		return _of_path(node)
	if Catalog.is_sight(node):
		return [_of_sight(node, selected)]
	var center := Ground.position_of(node)
	var nose: Vector2 = center + Ground.facing_of(node) * node.radius
	var figures: Array[Steering_Figure] = [
		Steering_Figure.ring(center, node.radius, BODY, "Radius"),
		Steering_Figure.new([center, nose], BODY)
	]
	if Catalog.is_crowd(node):
		figures.append(Steering_Figure.new(_box(center, node.spawn_area), BODY, "Spawn Area"))
	if selected:
		figures.append_array(_of_behaviors(node))
		if node.has_target() and (not node.target or node.target.is_inside_tree()):
			var goal: Variant = node.target.global_position if node.target else node.target_position
			figures.append(Steering_Figure.new([center, Ground.flat(goal)], TARGET, "Target"))
	return figures


static func _of_behaviors(node: Node) -> Array[Steering_Figure]:
	var figures: Array[Steering_Figure] = []
	var texts := PackedStringArray()
	for behavior: SteeringBehavior in node.behaviors:
		if behavior and not Catalog.is_custom(behavior) and behavior.enabled:
			texts.append(behavior._text())
	if texts.is_empty():
		return figures
	var list := "[%s]" % ",".join(texts)
	var answer: Variant = EditorApi.marks(
		node.radius, node.max_speed, node.max_force, node.mass, list
	)
	# The node's configuration warning already says why Python does not run.
	if answer is Steering_Failure:
		return figures
	var frame := Transform2D(Ground.facing_of(node).angle(), Ground.position_of(node))
	var shown := 0
	for entry: Array in answer:
		var label: String = entry[Messages.BehaviorMarks.TYPE].capitalize()
		var color := MARKS[shown % MARKS.size()]
		var named := false
		for mark: Array in entry[Messages.BehaviorMarks.MARKS]:
			var line: PackedVector2Array = frame * mark[Messages.Mark.POINTS]
			if mark[Messages.Mark.RADIUS] > 0.0:
				figures.append(
					Steering_Figure.ring(line[0], mark[Messages.Mark.RADIUS], color, label)
				)
			else:
				figures.append(Steering_Figure.new(line, color, "" if named else label))
			named = true
		shown += int(named)
	return figures


static func _of_obstacle(obstacle: Node, selected: bool) -> Array[Steering_Figure]:
	var figures: Array[Steering_Figure] = []
	# The editor draws a level's collision itself, and reading all of it takes time.
	if not selected and obstacle._actual_shape() == SteeringObstacle2D.Shape.LEVEL:
		return figures
	for shape: Dictionary in Shapes.of(obstacle):
		var inside: bool = shape.get("keep_inside", false)
		var color := ROOM if inside else SOLID
		if Catalog.is_cost_area(obstacle):
			color = SHUNNED if obstacle.cost > 1.0 else PREFERRED
		color = color if obstacle.enabled else DISABLED
		if "sphere" in shape:
			figures.append_array(_of_sphere(shape.sphere[0], shape.sphere[1], color))
			continue
		var figure := _outline(shape, color)
		figure.filled = not inside and "polyline" not in shape
		figure.bottom = shape.get("bottom", NAN)
		figure.top = shape.get("top", NAN)
		figures.append(figure)
	return figures


## Rings at several heights.
static func _of_sphere(center: Array, radius: float, color: Color) -> Array[Steering_Figure]:
	var figures: Array[Steering_Figure] = []
	for latitude: float in [-1.3, -0.9, -0.45, 0.0, 0.45, 0.9, 1.3]:
		var figure := Steering_Figure.ring(Shapes.vector(center), radius * cos(latitude), color)
		figure.bottom = center[2] + radius * sin(latitude)
		figure.top = figure.bottom
		figures.append(figure)
	return figures


static func _of_path(path: Node) -> Array[Steering_Figure]:
	var figures: Array[Steering_Figure] = []
	var description := Curves.describe(path)
	if description.is_empty():
		return figures
	var line: PackedVector2Array = description[Messages.Asset.DATA]
	var closed: bool = JSON.parse_string(description[Messages.Asset.OPTIONS]).closed
	if path.closed:
		figures.append(Steering_Figure.new([line[-1], line[0]], PATH))
	if path.width > 0.0:
		var zoom := Transform2D.IDENTITY.scaled(Vector2.ONE * _BAND_WIDTH / path.width)
		var ends := Geometry2D.END_JOINED if closed else Geometry2D.END_ROUND
		var half := _BAND_WIDTH / 2.0
		for edge in Geometry2D.offset_polyline(zoom * line, half, Geometry2D.JOIN_ROUND, ends):
			edge.append(edge[0])
			figures.append(Steering_Figure.new(zoom.affine_inverse() * edge, PATH))
	return figures


## The cone, as it is on level ground.
static func _of_sight(sight: Node, selected: bool) -> Steering_Figure:
	var eye := Handles.eye_of(sight)
	var steps := maxi(ceili(sight.angle / _ARC_STEP), 1)
	var arc := PackedVector2Array()
	for step in steps + 1:
		arc.append(Vector2.from_angle(sight.angle * (float(step) / steps - 0.5)) * sight.distance)
	var apex := PackedVector2Array([] if is_equal_approx(sight.angle, TAU) else [Vector2.ZERO])
	var figure := Steering_Figure.new(eye * (apex + arc + apex), SIGHT, "Sight")
	figure.filled = selected
	return figure


static func _outline(shape: Dictionary, color: Color) -> Steering_Figure:
	if "circle" in shape:
		return Steering_Figure.ring(Shapes.vector(shape.circle[0]), shape.circle[1], color)
	var points := Shapes.vectors(shape.get("polygon", shape.get("polyline")))
	if "polygon" in shape:
		points.append(points[0])
	return Steering_Figure.new(points, color)


static func _box(center: Vector2, size: Vector2) -> PackedVector2Array:
	var unit: PackedVector2Array = [
		Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN, Vector2.ZERO
	]
	return Transform2D(0.0, size, 0.0, center - size / 2.0) * unit
