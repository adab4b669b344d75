extends "../ground_suite.gd"
## Cost areas.

const START := Vector2(40, 160)
const GOAL := Vector2(540, 160)
const SWAMP := {"position": Vector2(290, 170), "radius": 100.0}


func test_a_swamp_is_shunned_while_it_is_on_in_the_way_and_dear() -> void:
	var swamp: Node = add(SteeringCostArea2D.new(), SWAMP)
	for change: Dictionary in [
		{"enabled": false},
		{"layer": 2},
		{"cost": 1.01},
		{"position": Vector2(290, 400)},
		{"process_mode": PROCESS_MODE_DISABLED}
	]:
		with(swamp, change)
		check(SteeringRoutes2D.find_route(self, START, GOAL, 16.0).size() == 1, change)
		with(swamp, SWAMP.merged({"enabled": true, "layer": 1, "cost": 4.0, "process_mode": 0}))
		check(SteeringRoutes2D.find_route(self, START, GOAL, 16.0).size() > 1, change)
	var unit: Node = navigator(START, GOAL)
	for spot: Vector2 in await journey(unit):
		above(spot.distance_to(swamp.position), 90.0)
	swamp.free()
	unit.target_position = START
	near(span(await journey(unit), 1), Vector2(160, 160), 10.0)


func test_a_road_is_preferred_among_obstacles_and_on_regions() -> void:
	var road := {"shape": SteeringCostArea2D.Shape.RECTANGLE, "size": Vector2(500, 40), "cost": 0.2}
	add(SteeringCostArea2D.new(), road.merged({"position": Vector2(290, 260)}))
	region([Rect2(0, 0, 600, 400)])
	for properties: Dictionary in [{}, ON_REGIONS]:
		var unit: Node = navigator(START, GOAL, properties)
		above(span(await journey(unit), 1).y, 235.0)
		unit.free()


func test_in_3d_an_area_counts_only_on_its_own_floor() -> void:
	level()
	slab(Vector3.ZERO, Vector3(24, 1, 24))
	var square := rectangles([Rect2(-3, -3, 6, 6)]).vertices
	var swamp: Node = add(
		SteeringCostArea3D.new(), {"polygon": square, "position": Vector3(0, 4, 0)}
	)
	var unit := person(false, Vector3(-9, 0, 1), Vector3(9, 0, 1))
	below(span(await journey(unit), 2).y, 1.1)
	swamp.position.y = 0.0
	await ticks(1)
	unit.target_position = Vector3(-9, 0, 1)
	above(span(await journey(unit), 2).y, 2.9)


func test_tiles_have_costs() -> void:
	var layer := tile_layer()
	var area: Node = add(SteeringCostArea2D.new(), {}, layer)
	# A ring has a hole, which no one polygon can have.
	for cell: Vector2i in [
		Vector2i(3, 1),
		Vector2i(4, 1),
		Vector2i(5, 1),
		Vector2i(3, 2),
		Vector2i(5, 2),
		Vector2i(3, 3),
		Vector2i(4, 3),
		Vector2i(5, 3)
	]:
		layer.set_cell(cell, 0, Vector2i.ZERO)
	above(_detour(), 90.0)
	area.custom_data = "cost"
	check('no custom data layer "cost"' in area._get_configuration_warnings()[0])
	same(_detour(), 0.0)
	layer.tile_set.add_custom_data_layer()
	layer.tile_set.set_custom_data_layer_name(0, "cost")
	layer.tile_set.set_custom_data_layer_type(0, TYPE_FLOAT)
	layer.tile_set.get_source(0).get_tile_data(Vector2i.ZERO, 0).set_custom_data("cost", 9.0)
	above(_detour(), 90.0)
	for x: int in [3, 5]:
		layer.set_cell(Vector2i(x, 2), 0, Vector2i(1, 0))
	same(_detour(), 0.0)


func test_bad_values_get_one_error() -> void:
	var swamp: Node = add(SteeringCostArea2D.new(), SWAMP)
	for cost: float in [0.0, -1.0, NAN, INF]:
		swamp.cost = cost
		one_error("cost: must be")
	same(swamp.cost, 4.0)
	swamp.polygon = PackedVector2Array([Vector2.ZERO, Vector2.ONE])
	check("at least 3 points" in swamp._get_configuration_warnings()[0])
	await journey(navigator(START, GOAL))
	one_error(str(swamp.get_path()))


## How far a route strays from the straight line.
func _detour() -> float:
	var reach := span(SteeringRoutes2D.find_route(self, START, GOAL, 16.0), 1)
	return maxf(START.y - reach.x, reach.y - START.y)
