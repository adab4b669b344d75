extends "../ground_suite.gd"
## Agents must meet the level that physics and Godot's own navigation have.

const SQUARE: PackedVector2Array = [
	Vector2(-32, -32), Vector2(32, -32), Vector2(32, 32), Vector2(-32, 32)
]
const DOOR_SCRIPT := """extends %s
var doors := []
func _use_tile_data_runtime_update(%s cell: Vector2i) -> bool:
	return cell.x == 3
func _tile_data_runtime_update(%s cell: Vector2i, data: TileData) -> void:
	data.modulate = Color.RED
	if cell in doors:
		data.remove_collision_polygon(0, 0)
"""


func test_bodies_far_from_the_level_do_not_open_its_walls() -> void:
	var world := manual_world()
	slab(Vector3(1, 2, 0), Vector3(20, 1, 20))
	slab(Vector3(1, 3.5, -4), Vector3(0.4, 1.5, 12))
	level()
	for far: Array in [
		[Vector3(1, -9999, 0), Vector3.ONE],
		[Vector3(0, 4e5, -3), Vector3(30, 1, 30)],
		[Vector3(-3e7, -500, 1e7), Vector3(8, 8, 8)],
		[Vector3(1.5, 5000, -8), Vector3(1, 10000, 1)],
	]:
		var parked := slab(far[0], far[1])
		var unit := person(false, Vector3(-4, 2, -3), Vector3(6, 2, -3))
		var trail := _walk(world, unit, 300)
		near(unit.position, unit.target_position, 0.5)
		above(span(trail, 2).y, 2.3)
		near(span(trail, 1), Vector2(2, 2), 0.1)
		dismiss(unit)
		parked.free()


func test_floors_far_apart_both_have_their_ground() -> void:
	var world := manual_world()
	level()
	var units := []
	for height: float in [-3000.0, 7.0, 900.0]:
		slab(Vector3(0, height, 0), Vector3(16, 1, 16))
		slab(Vector3(4, height + 0.2, 0), Vector3(6, 0.2, 16))
		units.append(person(false, Vector3(-4, height, 1), Vector3(5, height + 0.2, 2)))
	step(world, 240)
	for unit: Node in units:
		near(unit.position, unit.target_position, 0.1)


func test_floors_that_rise_too_far_for_the_baker_get_a_warning() -> void:
	var world := manual_world()
	level()
	var faces := PackedVector3Array()
	for shelf in 1200:
		for corner: Vector2 in [Vector2(0.1, 0.1), Vector2(0.15, 0.1), Vector2(0.1, 0.15)]:
			faces.append(Vector3(corner.x, 0.2 * shelf, corner.y))
	body(StaticBody3D.new(), Vector3.ZERO, with(ConcavePolygonShape3D.new(), {"data": faces}))
	agent(Vector3(0.2, 0, 0.2), [], {"radius": 0.05, "height": 0.18})
	step(world, 1)
	one_error("rise too far without a break")


func test_holes_in_a_height_map_leave_the_rest() -> void:
	var world := manual_world()
	level()
	for holes: Array in [[0], [33 * 33 - 1], range(33 * 17).filter(_is_in_first_piece)]:
		var heights := PackedFloat32Array()
		for index in 33 * 33:
			heights.append(NAN if index in holes else (index % 33 - 16) * 0.25)
		var values := {"map_width": 33, "map_depth": 33, "map_data": heights}
		var hill: Node = body(
			StaticBody3D.new(), Vector3.ZERO, with(HeightMapShape3D.new(), values)
		)
		var unit := person(false, Vector3(2, 0.5, 5), Vector3(12, 3, 7))
		step(world, 240)
		near(unit.position, unit.target_position, 0.3)
		dismiss(unit)
		hill.free()


func test_tiles_are_joined_within_the_margin_but_not_inside_a_cell() -> void:
	var layer := tile_layer()
	layer.tile_set.add_navigation_layer()
	var atlas: TileSetAtlasSource = layer.tile_set.get_source(0)
	var meshes := [
		rectangles([Rect2(-32, -32, 63.5, 64)]),
		rectangles([Rect2(-32, -32, 30, 64), Rect2(-1.5, -32, 33, 64)]),
		rectangles([Rect2(-30, -32, 61.5, 64)]),
	]
	for kind in 3:
		atlas.get_tile_data(Vector2i(kind, 0), 0).set_navigation_polygon(0, meshes[kind])
		for x in 6:
			layer.set_cell(Vector2i(x, 2 * kind), 0, Vector2i(kind if x == 3 else 0, 0))
	var world := manual_world()
	var units := [0, 1, 2].map(
		func(kind: int) -> Node:
			var y := 30.0 + 128.0 * kind
			return navigator(Vector2(20, y), Vector2(350, y + 9), ON_REGIONS)
	)
	var saved := world.snapshot()
	for _time in 2:
		world.restore(saved)
		step(world, 240)
		near(units[0].position.x, 350.0, 2.0)
		near(units[1].position.x, 222.0, 2.0)
		near(units[2].position.x, 191.5, 2.0)


func test_grid_map_cells_are_joined_within_the_margin() -> void:
	if lacks("GridMap"):
		return
	var mesh := NavigationMesh.new()
	mesh.vertices = [Vector3(-1, 0, -1), Vector3(0.8, 0, -1), Vector3(0.8, 0, 1), Vector3(-1, 0, 1)]
	mesh.add_polygon([0, 1, 2, 3])
	var grid: Node = ClassDB.instantiate("GridMap")
	add(grid, {"mesh_library": MeshLibrary.new(), "bake_navigation": true})
	grid.mesh_library.create_item(0)
	grid.mesh_library.set_item_navigation_mesh(0, mesh)
	for x in 6:
		grid.set_cell_item(Vector3i(x, 0, 2), 0)
	await journey(navigator(Vector3(1, 1, 4.6), Vector3(11, 1, 5.3), ON_REGIONS))


func test_a_link_waits_until_both_ends_are_near_a_mesh() -> void:
	var world := manual_world()
	region([Rect2(0, 0, 200, 200), Rect2(400, 250, 200, 200)])
	var ends := {"start_position": Vector2(203, 100), "end_position": Vector2(500, 100)}
	add(NavigationLink2D.new(), ends.merged({"name": "Bridge"}))
	var unit: Node = navigator(Vector2(50, 100), Vector2(500, 400), ON_REGIONS)
	step(world, 300)
	below(unit.position.x, 201.0)
	one_error("Bridge: an end is more than 4 from the navigation mesh")
	var room := region([Rect2(400, 50, 200, 200)])
	step(world, 400)
	near(unit.position, unit.target_position, 2.0)
	room.free()
	var map: RID = unit.get_world_2d().navigation_map
	NavigationServer2D.map_set_link_connection_radius(map, 160.0)
	await ticks(2)
	unit.target_position = Vector2(50, 100)
	step(world, 400)
	near(unit.position, unit.target_position, 2.0)
	NavigationServer2D.map_set_link_connection_radius(map, 4.0)


func test_a_link_at_a_ledge_serves_a_giant_too() -> void:
	var world := manual_world()
	level()
	slab(Vector3(0, 1, 0), Vector3(20, 1, 20))
	slab(Vector3(30, 1, 20), Vector3(20, 1, 20))
	var ends := {"start_position": Vector3(10, 1, 10), "end_position": Vector3(20, 1, 10)}
	add(NavigationLink3D.new(), ends)
	var giant := person(false, Vector3(3, 1, -2), Vector3(30, 1, 20), {"radius": 3.0})
	step(world, 700)
	near(giant.position, giant.target_position, 0.5)


func test_a_layers_script_opens_and_shuts_a_door() -> void:
	var layer := tile_layer()
	layer.set_script(_door_script("TileMapLayer", ""))
	_build_ring(layer.tile_set, layer.set_cell, layer)
	await _try_doors(layer)


func test_the_script_of_an_older_tile_map_does_too() -> void:
	var model := tile_layer()
	var map: Node = add(_door_script("TileMap", "_layer: int,").new(), {"tile_set": model.tile_set})
	var put := func(cell: Vector2i, id: int, tile: Vector2i) -> void:
		map.set_cell(0, cell, id, tile)
	_build_ring(model.tile_set, put, map)
	await _try_doors(map)


func test_a_cell_whose_tile_was_deleted_is_no_wall_and_no_error() -> void:
	var layer := tile_layer()
	layer.tile_set.add_navigation_layer()
	_build_ring(layer.tile_set, layer.set_cell, layer)
	add(SteeringCostArea2D.new(), {"custom_data": "mud"}, layer)
	layer.set_cell(Vector2i(3, 0), 0, Vector2i(1, 0))
	layer.set_cell(Vector2i(3, 1), 7, Vector2i.ZERO)
	layer.tile_set.get_source(0).remove_tile(Vector2i(1, 0))
	await journey(navigator(Vector2(40, 20), Vector2(400, 70), ON_REGIONS))


func _try_doors(doors: Node) -> void:
	var unit: Node = navigator(Vector2(40, 20), Vector2(400, 70))
	await wait_for(unit.unreachable)
	doors.doors = [Vector2i(3, 0), Vector2i(3, 1)]
	doors.notify_runtime_tile_data_update()
	await journey(unit)
	doors.doors = []
	doors.notify_runtime_tile_data_update()
	await ticks(2)
	unit.target_position = Vector2(40, 20)
	await wait_for(unit.unreachable)
	await ticks(120)
	above(unit.position.length(), 200.0)


func _door_script(base: String, first_argument: String) -> GDScript:
	var script := GDScript.new()
	script.source_code = DOOR_SCRIPT % [base, first_argument, first_argument]
	script.reload()
	return script


func _build_ring(tile_set: TileSet, put: Callable, source: Node) -> void:
	tile_set.add_physics_layer()
	var data: TileData = tile_set.get_source(0).get_tile_data(Vector2i.ZERO, 0)
	data.add_collision_polygon(0)
	data.set_collision_polygon_points(0, 0, SQUARE)
	for x in range(-3, 4):
		for y in range(-3, 4):
			if maxi(absi(x), absi(y)) == 3:
				put.call(Vector2i(x, y), 0, Vector2i.ZERO)
	add(SteeringObstacle2D.new(), {"shape": SteeringObstacle2D.Shape.LEVEL}, source)


func _is_in_first_piece(index: int) -> bool:
	return index % 33 < 17


func _walk(world: SteeringWorld, unit: Node, count: int) -> Array:
	var trail := []
	for _tick in count:
		step(world, 1)
		trail.append(unit.position)
	return trail
