@tool
extends RefCounted
## Builds nodes from the plan that Python makes of a scene file.

const Catalog := preload("../catalog.gd")
const Ground := preload("../../internal/ground.gd")
const GroundNodes := preload("ground_nodes.gd")
const Shapes := preload("../shapes.gd")

## The parent of all the new nodes. It is not in the tree.
var level: Node

var _spatial: bool
var _agents: Array[Node] = []
var _paths: Array[Node] = []
var _tables := {}
var _markers: Dictionary[Variant, Node] = {}
## The nodes by the names that the file gives them.
var _titled: Dictionary[String, Array] = {}
var _uses: Dictionary[String, int] = {}
## The elevations between which there are agents, for obstacles that have none of their own.
var _low := 0.0
var _high := 2.0


func _init(plan: Dictionary, spatial: bool, needs_world: bool) -> void:
	_spatial = spatial
	level = Node3D.new() if spatial else Node2D.new()
	if needs_world and plan.seed != "0":
		_add(SteeringWorld.new(), "SteeringWorld").seed = plan.seed.to_int()
	for table: Dictionary in plan.agents:
		_low = minf(_low, table.properties.elevation)
		_high = maxf(_high, table.properties.elevation + table.properties.height)
	for table: Dictionary in plan.meshes:
		for vertex: Array in table.vertices if table.vertices[0].size() > 2 else []:
			_low = minf(_low, vertex[2])
			_high = maxf(_high, vertex[2] + 2.0)
	for table: Dictionary in plan.obstacles:
		if "triangles" in table or "terrain" in table:
			_add(GroundNodes.surface(table), table.get("name", "Surface"))
		elif table.get("one_way") and not spatial:
			_add(GroundNodes.one_way_platform(table), table.get("name", "Platform"))
		else:
			_outline(
				SteeringObstacle3D.new() if spatial else SteeringObstacle2D.new(), table, "Obstacle"
			)
	for table: Dictionary in plan.cost_areas:
		_outline(
			SteeringCostArea3D.new() if spatial else SteeringCostArea2D.new(), table, "CostArea"
		)
	for table: Dictionary in plan.meshes:
		for region in GroundNodes.regions(table, spatial):
			_add(region, table.get("name", "Region"))
	for table: Dictionary in plan.links:
		_add(GroundNodes.link(table, spatial), table.get("name", "Link"))
	for table: Dictionary in plan.gates:
		var kind := "link" if "link" in table else "obstacle"
		GroundNodes.add_gate(table, _titled[table[kind]].filter(_is_a.bind(kind)))
	_paths.assign(plan.paths.map(_path))
	_tables = {"field": plan.fields.map(_field), "controller": plan.controllers.map(_controller)}
	_agents.assign(plan.agents.map(_agent))
	var behaviors: Array = plan.behaviors.map(_behavior)
	for index in _agents.size():
		_set_target_and_behaviors(_agents[index], plan.agents[index], behaviors)


# Godot's own search for a free name takes quadratic time.
func _add(node: Node, title: String) -> Node:
	var stem := title.get_file().validate_node_name().lpad(1, "_")
	_uses[stem] = _uses.get(stem, 0) + 1
	node.name = stem if _uses[stem] == 1 else "%s%d" % [stem, _uses[stem]]
	level.add_child(node, true)
	_titled.get_or_add(title, []).append(node)
	return node


func _is_a(node: Node, kind: String) -> bool:
	if kind == "link":
		return node is NavigationLink2D or node is NavigationLink3D
	return Catalog.is_obstacle(node)


## Sets up an obstacle or a cost area.
func _outline(node: Node, table: Dictionary, title: String) -> void:
	var center := Vector2.ZERO
	if "sphere" in table:
		node.shape = SteeringObstacle3D.Shape.SPHERE
		node.radius = table.sphere.radius
		center = Shapes.vector(table.sphere.center)
		table = table.merged({"bottom": table.sphere.center[2]}, true)
	elif "circle" in table:
		node.shape = SteeringObstacle2D.Shape.CIRCLE
		node.radius = table.circle.radius
		center = Shapes.vector(table.circle.center)
	else:
		var kinds := SteeringObstacle2D.Shape
		node.shape = kinds.POLYGON if "polygon" in table else kinds.WALL
		node.polygon = Shapes.vectors(table.get("polygon", table.get("polyline")))
	var bottom: float = table.get("bottom", minf(_low, table.get("top", INF) - 1.0))
	node.position = Ground.lift(center, node, bottom)
	if _spatial:
		node.height = maxf(table.get("top", maxf(_high, bottom + 1.0)) - bottom, 0.001)
	for property: String in ["keep_inside", "layer", "enabled", "cost"]:
		if property in table:
			node.set(property, table[property])
	_add(node, table.get("name", title))


func _path(table: Dictionary) -> Node:
	var node: Node = SteeringPath3D.new() if _spatial else SteeringPath2D.new()
	node.curve = Curve3D.new() if _spatial else Curve2D.new()
	for point: Array in table.points:
		node.curve.add_point(GroundNodes.point(point, _spatial))
	node.closed = table.get("closed", false)
	node.width = table.get("width", 0.0)
	return _add(node, table.get("name", "Path"))


func _field(table: Dictionary) -> SteeringDirectionGrid:
	var grid := SteeringDirectionGrid.new()
	var directions := PackedVector2Array()
	for row: Array in table.directions:
		directions.append_array(Shapes.vectors(row))
	grid.columns = table.directions[0].size()
	grid.cell_size = table.cell
	grid.origin = Shapes.vector(table.get("origin", [0, 0]))
	grid.directions = directions
	return grid


func _controller(table: Dictionary) -> SteeringFuzzyController:
	var controller := SteeringFuzzyController.new()
	controller.distance_sets = table.distance
	controller.angle_sets = table.angle
	controller.turn_sets = table.turn
	controller.rules = table.rules
	return controller


func _agent(table: Dictionary) -> Node:
	var node: Node = SteeringAgent3D.new() if _spatial else SteeringAgent2D.new()
	for property: String in table.properties:
		if property in node:
			node.set(property, table.properties[property])
	node.position = Ground.lift(Shapes.vector(table.position), node, table.properties.elevation)
	node.velocity = GroundNodes.point(table.velocity, _spatial)
	var ahead: Vector3 = GroundNodes.point(table.facing if table.facing else table.velocity, true)
	var facing := Ground.flat(ahead) if Ground.flat(ahead) else Vector2.RIGHT
	var pitch := atan2(ahead.y, Ground.flat(ahead).length())
	node.rotation = Vector3(pitch, atan2(-facing.x, -facing.y), 0.0) if _spatial else facing.angle()
	return _add(node, table.name)


func _set_target_and_behaviors(agent: Node, table: Dictionary, behaviors: Array) -> void:
	if table.target is Array:
		agent.target_position = GroundNodes.point(table.target, _spatial)
	elif table.target != null and _agents[table.target] != agent:
		agent.target = _agents[table.target]
	var list: Array[SteeringBehavior] = []
	for index: int in table.behaviors:
		list.append(behaviors[index])
	agent.behaviors = list


func _behavior(entry: Dictionary) -> SteeringBehavior:
	var behavior := Catalog.new_behavior(entry.type)
	var kinds := behavior._references()
	for key: String in entry.settings:
		var value: Variant = entry.settings[key]
		if value == null:
			continue
		if kinds.get(key) == "table":
			value = _tables[key][value]
		elif key in kinds:
			value = NodePath("../" + _node_for(kinds[key], value).name)
		elif value is Array:
			value = Shapes.vector(value) if behavior.get(key) is Vector2 else Shapes.vectors(value)
		behavior.set(key, value)
	return behavior


## A behaviour refers to nodes only, so a point gets a marker.
func _node_for(kind: String, value: Variant) -> Node:
	if value is not Array:
		return _paths[value] if kind == "path" else _agents[value]
	var point: Variant = GroundNodes.point(value, _spatial)
	if point not in _markers:
		_markers[point] = _add(Marker3D.new() if _spatial else Marker2D.new(), "Target")
		_markers[point].position = point
	return _markers[point]
