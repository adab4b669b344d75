@tool
extends RefCounted
## Makes Godot's navigation nodes from the meshes, links and gates of a scene file.

const Shapes := preload("../shapes.gd")

const GATE_KEYS: Array[String] = [
	"is_open", "cost", "navigation_layers", "patience", "wait_distance", "capacity"
]


## A scene file's point, which may have an elevation.
static func point(values: Array, spatial: bool) -> Variant:
	if not spatial:
		return Shapes.vector(values)
	return Vector3(values[0], values[2] if values.size() > 2 else 0.0, values[1])


## Returns a static body with a terrain or with triangles, and the obstacle that uses it.
static func surface(table: Dictionary) -> StaticBody3D:
	var collision := CollisionShape3D.new()
	if "triangles" in table:
		var faces := PackedVector3Array()
		for triangle: Array in table.triangles:
			faces.append_array(triangle.map(point.bind(true)))
		collision.shape = ConcavePolygonShape3D.new()
		collision.shape.backface_collision = true
		collision.shape.set_faces(faces)
	else:
		var terrain: Dictionary = table.terrain
		var heights := PackedFloat32Array()
		for row: Array in terrain.heights:
			for height: float in row:
				heights.append(height / terrain.cell)
		var shape := HeightMapShape3D.new()
		shape.map_width = terrain.heights[0].size()
		shape.map_depth = terrain.heights.size()
		shape.map_data = heights
		collision.shape = shape
		collision.scale = Vector3.ONE * terrain.cell
		var half: Vector3 = (
			Vector3(shape.map_width - 1, 0.0, shape.map_depth - 1) * terrain.cell / 2.0
		)
		collision.position = point(terrain.get("origin", [0, 0]), true) + half
	var obstacle := SteeringObstacle3D.new()
	obstacle.layer = table.get("layer", 1)
	obstacle.enabled = table.get("enabled", true)
	var body := StaticBody3D.new()
	body.add_child(collision, true)
	body.add_child(obstacle, true)
	return body


## A region has only one cost, so a mesh gives one for each cost that its polygons have.
static func regions(table: Dictionary, spatial: bool) -> Array[Node]:
	var costs: Variant = table.get("costs", 1.0)
	var meshes: Dictionary[float, Resource] = {}
	for index: int in table.polygons.size():
		var cost: float = costs[index] if costs is Array else costs
		if cost not in meshes:
			meshes[cost] = NavigationMesh.new() if spatial else NavigationPolygon.new()
			meshes[cost].set_vertices(table.vertices.map(point.bind(spatial)))
		meshes[cost].add_polygon(table.polygons[index])
	var nodes: Array[Node] = []
	for cost in meshes:
		var node: Node = NavigationRegion3D.new() if spatial else NavigationRegion2D.new()
		node.set("navigation_mesh" if spatial else "navigation_polygon", meshes[cost])
		nodes.append(_with_settings(node, table, cost))
	return nodes


static func link(table: Dictionary, spatial: bool) -> Node:
	var node: Node = NavigationLink3D.new() if spatial else NavigationLink2D.new()
	node.start_position = point(table.start, spatial)
	node.end_position = point(table.end, spatial)
	node.bidirectional = table.get("both_ways", true)
	return _with_settings(node, table, 1.0)


## Puts a gate on a link, or on the obstacles of a door. The first of those takes the others in.
static func add_gate(table: Dictionary, parts: Array) -> void:
	var gate := SteeringGate.new()
	gate.name = "Gate"
	for key in GATE_KEYS:
		if key in table:
			gate.set(key, table[key])
	parts[0].add_child(gate)
	for part: Node in parts.slice(1):
		part.transform = parts[0].transform.affine_inverse() * part.transform
		part.reparent(parts[0], false)
	if "platform" in table:
		var spatial: bool = parts[0] is Node3D
		gate.platform = Marker3D.new() if spatial else Marker2D.new()
		gate.platform.name = "Platform"
		gate.platform.position = point(table.platform, spatial)
		parts[0].add_child(gate.platform)


## Agents use only the world's own map, so what is on another is switched off.
static func _with_settings(node: Node, table: Dictionary, cost: float) -> Node:
	node.enabled = table.get("enabled", true) and not table.get("navigation_map")
	node.navigation_layers = table.get("navigation_layers", 1)
	node.travel_cost = cost * table.get("cost", 1.0)
	node.enter_cost = table.get("enter_cost", 0.0)
	return node


## An obstacle node cannot be one-way, so this is a physics body.
static func one_way_platform(table: Dictionary) -> StaticBody2D:
	var collision := CollisionShape2D.new()
	if "circle" in table:
		collision.shape = CircleShape2D.new()
		collision.shape.radius = table.circle.radius
		collision.position = Vector2(table.circle.center[0], table.circle.center[1])
	else:
		var corners: Array = table.get("polygon", table.get("polyline", []))
		var ends := PackedVector2Array()
		for index in range(int("polygon" not in table), corners.size()):
			for corner: Array in [corners[index - 1], corners[index]]:
				ends.append(Vector2(corner[0], corner[1]))
		collision.shape = ConcavePolygonShape2D.new()
		collision.shape.segments = ends
	collision.one_way_collision = true
	collision.disabled = not table.get("enabled", true)
	var platform := StaticBody2D.new()
	platform.add_child(collision, true)
	return platform
