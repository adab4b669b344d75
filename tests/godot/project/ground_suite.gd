extends "suite.gd"
## The base of the suites that build navigation regions and 3D levels.

const ON_REGIONS := {"use_navigation_regions": true}


## Adds a Level obstacle for all that is in the suite.
func level() -> SteeringObstacle3D:
	return add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})


## Adds a box whose top face has its centre at [param top].
func slab(top: Vector3, size: Vector3, node: Node = null) -> Node3D:
	return body(node if node else StaticBody3D.new(), top + Vector3.DOWN * size.y / 2.0, box(size))


## Adds a plank whose top runs from one point to another.
func ramp(from: Vector3, to: Vector3, width: float) -> Node3D:
	var plank := slab(Vector3.ZERO, Vector3(width, 0.2, from.distance_to(to)))
	plank.basis = Basis.looking_at(to - from)
	plank.position = (from + to) / 2.0 - plank.basis.y * 0.1
	return plank


## Adds an agent that finds its way to [param goal], a point or a node.
func navigator(spot: Variant, goal: Variant, properties := {}, parent: Node = self) -> Variant:
	var node: Node = agent(spot, [SteeringNavigate.new()], properties, parent)
	node.set("target" if goal is Node else "target_position", goal)
	return node


## The same under a CharacterBody3D, or without one. The agent is at the feet.
func person(has_body: bool, spot: Vector3, goal: Variant, properties := {}) -> SteeringAgent3D:
	if not has_body:
		return navigator(spot, goal, properties)
	var character: Node = body(CharacterBody3D.new(), spot, CapsuleShape3D.new())
	character.get_child(0).position.y = 1.0
	return navigator(Vector3.ZERO, goal, properties, character)


func dismiss(unit: Node) -> void:
	(unit if unit.get_parent() == self else unit.get_parent()).free()


func rectangles(areas: Array) -> NavigationPolygon:
	var mesh := NavigationPolygon.new()
	for area: Rect2 in areas:
		var across := Vector2(area.size.x, 0.0)
		var first := mesh.vertices.size()
		mesh.vertices += PackedVector2Array(
			[area.position, area.position + across, area.end, area.end - across]
		)
		mesh.add_polygon(range(first, first + 4))
	return mesh


func region(areas: Array, properties := {}) -> NavigationRegion2D:
	return add(
		NavigationRegion2D.new(), properties.merged({"navigation_polygon": rectangles(areas)})
	)


## Adds a region that Godot has baked from the suite's collision, on default settings.
func baked_region() -> NavigationRegion3D:
	var mesh := NavigationMesh.new()
	var source := NavigationMeshSourceGeometryData3D.new()
	NavigationServer3D.parse_source_geometry_data(mesh, source, self)
	NavigationServer3D.bake_from_source_geometry_data(mesh, source)
	return add(NavigationRegion3D.new(), {"navigation_mesh": mesh})


## A layer with three kinds of tile, 64 pixels wide.
func tile_layer() -> TileMapLayer:
	var tile_set: TileSet = with(TileSet.new(), {"tile_size": Vector2i(64, 64)})
	var image := Image.create_empty(192, 64, false, Image.FORMAT_RGBA8)
	var atlas := TileSetAtlasSource.new()
	atlas.texture = ImageTexture.create_from_image(image)
	atlas.texture_region_size = tile_set.tile_size
	tile_set.add_source(atlas, 0)
	for kind in 3:
		atlas.create_tile(Vector2i(kind, 0))
	return add(TileMapLayer.new(), {"tile_set": tile_set})


## Waits until an agent has arrived, checks that it is at its target, and returns where it has been.
func journey(unit: Node, limit := 900) -> Array:
	var trail := [unit.global_position]
	for _tick in limit:
		await ticks(1)
		trail.append(unit.global_position)
		if unit.has_arrived():
			break
	check(unit.has_arrived(), "has not arrived, and is at %s" % unit.global_position)
	near(unit.global_position, unit.target_position, unit.radius)
	return trail


## The least and the greatest value along one axis.
func span(points: Variant, axis: int) -> Vector2:
	var values := Array(points).map(func(point: Variant) -> float: return point[axis])
	return Vector2(values.min(), values.max()) if values else Vector2(NAN, NAN)
