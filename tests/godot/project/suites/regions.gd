extends "../ground_suite.gd"
## Agents on Godot's navigation regions. In 2D, two rooms have a near and a far way between them.

const ROOMS := [Rect2(100, 100, 100, 400), Rect2(400, 100, 100, 400)]
const NEAR_WAY := Rect2(200, 100, 200, 60)
const FAR_WAY := Rect2(200, 440, 200, 60)
const START := Vector2(150, 130)
const GOAL := Vector2(450, 130)


func test_routes_follow_switches_layers_costs_moves_and_new_meshes() -> void:
	region(ROOMS + [FAR_WAY])
	var door := region([NEAR_WAY])
	var unit: Node = navigator(START, GOAL, ON_REGIONS.merged({"max_speed": 0.0}))
	var plain := {"enabled": true, "navigation_layers": 1, "travel_cost": 1.0, "enter_cost": 0.0}
	plain.merge({"position": Vector2.ZERO, "navigation_polygon": door.navigation_polygon})
	for change: Dictionary in [
		{"enabled": false},
		{"navigation_layers": 2},
		{"travel_cost": 9.0},
		{"enter_cost": 2000.0},
		{"position": Vector2(0, -200)},
		{"navigation_polygon": rectangles([NEAR_WAY.grow(-20.0)])},
		{"navigation_polygon": null},
	]:
		with(door, change)
		await ticks(40)
		check(unit.get_remaining_distance() > 800.0, change)
		with(door, plain)
		await ticks(40)
		# An agent keeps a detour that is still open, so a new one is asked.
		unit.free()
		unit = navigator(START, GOAL, ON_REGIONS.merged({"max_speed": 0.0}))
		check(unit.get_remaining_distance() < 301.0, change)
	door.navigation_layers = 2
	unit.navigation_layers = 3
	await ticks(20)
	below(unit.get_remaining_distance(), 301.0)
	door.free()
	unit.max_speed = 200.0
	above(span(await journey(unit), 1).y, 439.0)


func test_changes_are_found_among_many_regions_and_a_moving_one_carries_its_agents() -> void:
	var tiles := range(100).map(
		func(index: int) -> Node: return region([Rect2(50 * index, 100, 50, 60)])
	)
	var unit: Node = navigator(START, Vector2(4000, 130), ON_REGIONS)
	var raft := region([Rect2(0, 300, 100, 100)])
	var rider: Node = agent(Vector2(20, 350), [], ON_REGIONS)
	await ticks(5)
	tiles[37].enabled = false
	await wait_for(unit.unreachable, 30)
	for _tick in 50:
		raft.position += Vector2(4, 1)
		await ticks(1)
	near(rider.position, Vector2(220, 400), 0.1)


func test_a_new_bake_is_followed() -> void:
	var mesh := NavigationPolygon.new()
	mesh.add_outline(rectangles([Rect2(100, 50, 400, 400)]).vertices)
	var ground: Node = add(NavigationRegion2D.new(), {"navigation_polygon": mesh})
	ground.bake_navigation_polygon(false)
	var unit: Node = navigator(START, GOAL, ON_REGIONS)
	near(unit.get_remaining_distance(), 300.0, 0.1)
	body(StaticBody2D.new(), Vector2(320, 150), box(Vector2(40, 300)), ground)
	ground.bake_navigation_polygon(false)
	above(span(await journey(unit), 1).y, 309.0)


func test_a_mesh_is_not_shrunk_again_and_nobody_is_pushed_off_it() -> void:
	var strip := Rect2(100, 120, 400, 20)
	region([strip])
	var units := []
	for index in 4:
		units.append(navigator(START + Vector2(40 * index, 0), GOAL, ON_REGIONS))
	for tick in 200:
		units[tick % 4].add_impulse(Vector2(0, 300 if tick % 8 < 4 else -300))
		await ticks(1)
		for unit: Node in units:
			check(strip.grow(0.01).has_point(unit.position), unit.position)
	above(units[-1].position.x, 400.0)


func test_an_agent_that_does_not_ask_ignores_regions() -> void:
	region(ROOMS + [FAR_WAY])
	navigator(START + Vector2(0, 200), GOAL + Vector2(0, 200), ON_REGIONS)
	below(span(await journey(navigator(START, GOAL)), 1).y, 131.0)


func test_a_crowd_asks_for_regions_through_its_behaviour() -> void:
	region(ROOMS + [FAR_WAY])
	region([NEAR_WAY], {"navigation_layers": 2})
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"target_position": GOAL})
	crowd.behaviors = [with(SteeringNavigate.new(), ON_REGIONS)]
	for layers: int in [1, 3]:
		crowd.behaviors[0].crowd_navigation_layers = layers
		var own := crowd.spawn([START])
		await ticks(60)
		same(crowd.get_positions(own)[0].y > 250.0, layers == 1)
		await wait_for(crowd.arrived)
		crowd.remove(own)


func test_the_navigation_of_tiles_is_read_and_watched() -> void:
	var layer := tile_layer()
	layer.tile_set.add_navigation_layer()
	var tile: TileData = layer.tile_set.get_source(0).get_tile_data(Vector2i.ZERO, 0)
	tile.set_navigation_polygon(0, rectangles([Rect2(-32, -32, 64, 64)]))
	for index in 15:
		@warning_ignore("integer_division")
		layer.set_cell(Vector2i(index % 5, index / 5), 0, Vector2i.ZERO)
	layer.erase_cell(Vector2i(2, 0))
	layer.erase_cell(Vector2i(2, 1))
	var unit: Node = navigator(Vector2(30, 30), Vector2(290, 30), ON_REGIONS)
	above(span(await journey(unit), 1).y, 127.0)
	layer.set_cell(Vector2i(2, 0), 0, Vector2i.ZERO)
	await ticks(2)
	unit.target_position = Vector2(30, 30)
	below(span(await journey(unit), 1).y, 64.0)


func test_the_navigation_of_a_grid_map_is_read() -> void:
	var square := NavigationMesh.new()
	square.vertices = [Vector3(-1, 0, -1), Vector3(1, 0, -1), Vector3(1, 0, 1), Vector3(-1, 0, 1)]
	square.add_polygon([0, 1, 2, 3])
	var library := MeshLibrary.new()
	library.create_item(0)
	library.set_item_navigation_mesh(0, square)
	var grid: GridMap = add(GridMap.new(), {"mesh_library": library, "bake_navigation": true})
	for cell: Vector2i in [
		Vector2i(0, 0), Vector2i(0, 1), Vector2i(1, 1), Vector2i(2, 1), Vector2i(2, 0)
	]:
		grid.set_cell_item(Vector3i(cell.x, 1, cell.y), 0)
	var unit: Node = navigator(Vector3(1, 3, 0.5), Vector3(5, 3, 0.5), ON_REGIONS)
	above(span(await journey(unit), 2).y, 1.99)


func test_a_region_that_only_the_server_knows_still_gives_routes() -> void:
	var map := get_viewport().world_2d.navigation_map
	var own := NavigationServer2D.region_create()
	NavigationServer2D.map_set_use_async_iterations(map, false)
	NavigationServer2D.region_set_use_async_iterations(own, false)
	var sides := [Rect2(100, 100, 100, 340), Rect2(400, 100, 100, 340), FAR_WAY]
	sides += [Rect2(100, 440, 100, 60), Rect2(400, 440, 100, 60)]
	NavigationServer2D.region_set_navigation_polygon(own, rectangles(sides))
	NavigationServer2D.region_set_map(own, map)
	await ticks(5)
	var unit: Node = navigator(START, GOAL, ON_REGIONS)
	above(span(await journey(unit), 1).y, 420.0)
	SteeringRoutes2D.can_reach(unit, START, FAR_WAY)
	one_error("regions that have no node")
	NavigationServer2D.free_rid(own)
	await ticks(5)


func test_an_agent_keeps_its_height_over_a_baked_floor_and_climbs_with_it() -> void:
	_build_terrace()
	baked_region()
	var unit := person(false, Vector3(20, 0, 7), Vector3(-3, 3, 2), ON_REGIONS)
	near(unit.get_route()[-1], unit.target_position, 0.05)
	var trail := await journey(unit)
	near(span(trail, 1), Vector2(0, 3), 0.1)


func test_regions_and_a_level_agree_and_a_wall_that_was_not_baked_counts() -> void:
	_build_terrace()
	level()
	baked_region()
	slab(Vector3(-10, 2, 0), Vector3(1, 2, 12))
	for has_body: bool in [true, false]:
		var unit := person(has_body, Vector3(-3, 3, 0), Vector3(-14, 0, 0), ON_REGIONS)
		for spot: Vector3 in await journey(unit, 1200):
			check(absf(spot.x + 10.0) > 0.5 or absf(spot.z) > 6.4, spot)
		dismiss(unit)


func test_a_broken_mesh_gets_one_warning_and_the_others_work() -> void:
	region([Rect2(100, 100, 400, 100)])
	var unit: Node = navigator(START, GOAL, ON_REGIONS)
	await ticks(2)
	var square := rectangles([Rect2(900, 0, 90, 90)]).vertices
	var cases := {
		"names vertex": [square, [[0, 1, 9]]],
		"needs 3 vertices": [square, [[0, 1]]],
		"must be finite": [square.slice(1) + PackedVector2Array([Vector2(NAN, 0)]), [[0, 1, 3]]],
		"no polygon with an area": [square, [[0, 1, 1]]],
		"not convex": [square + PackedVector2Array([Vector2(945, 70)]), [[0, 1, 2, 3, 4]]],
		"overlap": [square, [[0, 1, 2], [0, 1, 3]]],
	}
	for cause: String in cases:
		var mesh: NavigationPolygon = with(NavigationPolygon.new(), {"vertices": cases[cause][0]})
		for polygon: Array in cases[cause][1]:
			mesh.add_polygon(polygon)
		var broken: Node = add(NavigationRegion2D.new(), {"navigation_polygon": mesh})
		await ticks(3)
		# Godot's own server complains of some of these too.
		var ours := errors.take().filter(func(line: String) -> bool: return "Steering" in line)
		check(ours.size() == 1 and cause in ours[0] and str(broken.get_path()) in ours[0], ours)
		broken.free()
	await journey(unit)
	errors.take()


func test_routes_are_as_short_as_those_of_godots_server() -> void:
	var random := RandomNumberGenerator.new()
	var map := get_viewport().world_2d.navigation_map
	var ground: Node = add(NavigationRegion2D.new())
	NavigationServer2D.map_set_use_async_iterations(map, false)
	NavigationServer2D.region_set_use_async_iterations(ground.get_rid(), false)
	var unit: Node = navigator(START, GOAL, ON_REGIONS.merged({"max_speed": 0.0}))
	var ratios := []
	var first := int(OS.get_environment("STEERING_FIRST_MESH"))
	for index in maxi(int(OS.get_environment("STEERING_MESHES")), 10):
		random.seed = first + index
		ground.navigation_polygon = _random_mesh(random)
		await ticks(3)
		for _pair in 20:
			var ends := []
			for _end in 2:
				var spot := Vector2(random.randf(), random.randf()) * 2000.0
				ends.append(NavigationServer2D.map_get_closest_point(map, spot))
			var theirs := NavigationServer2D.map_get_path(map, ends[0], ends[1], true)
			if theirs[-1].distance_to(ends[1]) < 0.1 and ends[0].distance_to(ends[1]) > 100.0:
				with(unit, {"position": ends[0], "target_position": ends[1]})
				await ticks(1)
				var ours: PackedVector2Array = unit.get_route()
				near(ours[-1], ends[1], 1.0)
				ratios.append(_length(PackedVector2Array([ends[0]]) + ours) / _length(theirs))
				check(ratios[-1] < 1.02, [first + index, ends, ratios[-1]])
	above(ratios.size(), 100)
	ratios.sort()
	print("%d routes, from %.3f to %.3f times as long" % [ratios.size(), ratios[0], ratios[-1]])


func _random_mesh(random: RandomNumberGenerator) -> NavigationPolygon:
	var mesh: NavigationPolygon = with(NavigationPolygon.new(), {"agent_radius": 16.0})
	var source := NavigationMeshSourceGeometryData2D.new()
	source.add_traversable_outline(rectangles([Rect2(0, 0, 2000, 2000)]).vertices)
	for _block in random.randi_range(10, 60):
		var size := Vector2(random.randf_range(20, 400), random.randf_range(20, 120))
		var frame := Transform2D(
			random.randf() * TAU, Vector2(random.randf(), random.randf()) * 2000
		)
		source.add_obstruction_outline(frame * rectangles([Rect2(Vector2.ZERO, size)]).vertices)
	NavigationServer2D.bake_from_source_geometry_data(mesh, source)
	return mesh


func _length(points: PackedVector2Array) -> float:
	var length := 0.0
	for index in range(1, points.size()):
		length += points[index - 1].distance_to(points[index])
	return length


func _build_terrace() -> void:
	slab(Vector3.ZERO, Vector3(60, 1, 60))
	slab(Vector3(0, 3, 0), Vector3(12, 3, 12))
	ramp(Vector3(6, 3, 0), Vector3(14, 0, 0), 3.0)
