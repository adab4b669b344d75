@tool
extends RefCounted
## Makes Godot's navigation nodes from the meshes and links of a scene file.

const Shapes := preload("../shapes.gd")


## A scene file's point, which may have an elevation.
static func point(values: Array, spatial: bool) -> Variant:
	if not spatial:
		return Shapes.vector(values)
	return Vector3(values[0], values[2] if values.size() > 2 else 0.0, values[1])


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


## Agents use only the world's own map, so what is on another is switched off.
static func _with_settings(node: Node, table: Dictionary, cost: float) -> Node:
	node.enabled = table.get("enabled", true) and not table.get("navigation_map")
	node.navigation_layers = table.get("navigation_layers", 1)
	node.travel_cost = cost * table.get("cost", 1.0)
	node.enter_cost = table.get("enter_cost", 0.0)
	return node
