extends "../suite.gd"
## An agent's route, and questions about routes. A wall crosses a room, but for a gap at its foot.

const START := Vector2(100, 100)
const GOAL := Vector2(500, 100)
const GAP := Rect2(280, 300, 40, 100)
const RECTANGLE := SteeringObstacle2D.Shape.RECTANGLE


func _ready() -> void:
	var room := {"shape": RECTANGLE, "keep_inside": true, "size": Vector2(600, 400)}
	add(SteeringObstacle2D.new(), room.merged({"position": Vector2(300, 200)}))
	_block(Rect2(280, 0, 40, 300))


func test_the_route_is_right_at_once_and_is_the_way_that_the_agent_goes() -> void:
	var squad: Node2D = add(Node2D.new(), {"position": Vector2(40, 30), "rotation": 1.0})
	var unit: SteeringAgent2D = agent(squad.to_local(START), [SteeringNavigate.new()], {}, squad)
	same([unit.get_route(), unit.get_remaining_distance()], [PackedVector2Array(), 0.0])
	unit.target_position = GOAL
	var route := unit.get_route()
	same(route[-1], GOAL)
	near(route[0].distance_to(GAP.position), 1.5 * unit.radius, 0.5 * unit.radius)
	var promised := unit.get_remaining_distance()
	near(promised, _length(START, route), 0.5)
	var walked := 0.0
	for _tick in 300:
		var before := unit.global_position
		await ticks(1)
		walked += before.distance_to(unit.global_position)
		near(unit.get_remaining_distance(), _length(unit.global_position, unit.get_route()), 1.0)
	near(walked, promised, 30.0)
	below(unit.get_remaining_distance(), 1.0)
	unit.target_position = GOAL + Vector2(0, 200)
	near(unit.get_remaining_distance(), 200.0, 1.0)
	unit.clear_target()
	same(unit.get_route(), PackedVector2Array())


func test_two_hundred_agents_get_their_own_answers_while_others_come_and_go() -> void:
	var units := []
	for index in 200:
		var values := {"max_speed": 0.0, "solid": false}
		units.append(walker(Vector2(20 + index, 50), Vector2(20 + index, 100 + index), values))
	for _tick in 5:
		for unit: Node in units:
			near(unit.get_remaining_distance(), unit.target_position.y - 50.0, 0.01)
		units.pop_front().free()
		await ticks(1)
		add(SteeringCrowd2D.new())
	units[0].get_route().clear()
	same(units[0].get_route().size(), 1)


func test_asking_changes_no_motion() -> void:
	var world := manual_world()
	var unit: SteeringAgent2D = agent(START, [SteeringNavigate.new()], {"target_position": GOAL})
	var saved := world.snapshot()
	step(world, 100)
	var unasked := unit.position
	world.restore(saved)
	for _tick in 100:
		check(unit.get_route().size() > 0 and not SteeringRoutes2D.can_reach(unit, GOAL, GAP))
		step(world, 1)
	same(unit.position, unasked)


func test_in_3d() -> void:
	var wall := {"shape": RECTANGLE, "size": Vector2(1, 8), "position": Vector3(5, 3, 1)}
	add(SteeringObstacle3D.new(), wall)
	var start := Vector3(1, 3, 0)
	var goal := Vector3(9, 3, 0)
	var unit: SteeringAgent3D = agent(start, [SteeringNavigate.new()], {"target_position": goal})
	var route := unit.get_route()
	same(route[-1], goal)
	near(route[0].distance_to(Vector3(4.5, 3, -3)), 1.5 * unit.radius, 0.5 * unit.radius)
	near(unit.get_remaining_distance(), _length(start, route), 0.01)
	same(SteeringRoutes3D.find_route(self, start, goal, unit.radius), route)
	var below_wall := SteeringRoutes3D.find_route(self, start * Vector3(1, -1, 1), goal, 0.5)
	same(below_wall, PackedVector3Array([Vector3(9, -3, 0)]))
	check(SteeringRoutes3D.can_reach(unit, goal))
	check(not SteeringRoutes3D.can_reach(unit, goal, Rect2(7, -2, 4, 4)))


func test_on_navigation_regions_the_route_is_right_at_once_and_has_their_heights() -> void:
	var mesh := NavigationMesh.new()
	var corners := [[0, 0, 0], [2, 0, 0], [2, 1, 6], [0, 1, 8], [6, 2, 6], [8, 2, 8], [6, 3, 0]]
	mesh.vertices = (corners + [[8, 3, 0]]).map(
		func(at: Array) -> Vector3: return Vector3(at[0], at[1], at[2])
	)
	for polygon: Array in [[0, 1, 2, 3], [3, 2, 4, 5], [4, 6, 7, 5]]:
		mesh.add_polygon(polygon)
	var region: Node = add(NavigationRegion3D.new(), {"navigation_mesh": mesh})
	NavigationServer3D.map_set_use_async_iterations(region.get_navigation_map(), false)
	NavigationServer3D.region_set_use_async_iterations(region.get_rid(), false)
	await ticks(5)
	var start := Vector3(1, 0, 0)
	var goal := Vector3(7, 3, 0)
	var values := {"use_navigation_regions": true, "target_position": goal}
	var unit: SteeringAgent3D = agent(start, [SteeringNavigate.new()], values)
	for _tick in 3:
		var route := unit.get_route()
		same([route.size(), route[-1]], [3, goal])
		# The corners of a border are rounded from just inside it.
		near(route[0], Vector3(2, 1, 6), 0.15 * unit.radius)
		near(route[1], Vector3(6, 2, 6), 0.15 * unit.radius)
		near(unit.get_remaining_distance(), 16.33, 0.1)
		await ticks(1)
	unit.target_position = Vector3(1, 0.5, 4)
	same(unit.get_route().size(), 1)
	check(SteeringRoutes3D.can_reach(unit, goal))
	check(not SteeringRoutes3D.can_reach(unit, Vector3(4, 0, 1)))
	check(not SteeringRoutes3D.can_reach(unit, goal + Vector3(0, 9, 0)))
	check(SteeringRoutes3D.can_reach(unit, goal, GAP))
	check(not SteeringRoutes3D.can_reach(unit, goal, Rect2(3, 5, 2, 4)))


func test_a_route_is_found_with_no_agent_and_sees_a_new_obstacle_at_once() -> void:
	var route := SteeringRoutes2D.find_route(self, START, GOAL, 16.0)
	same(route[-1], GOAL)
	near(_length(START, route), 620.0, 25.0)
	same(SteeringRoutes2D.find_route(self, START, GOAL, 60.0).size(), 0)
	same(SteeringRoutes2D.find_route(self, START, GOAL, 16.0, null, 2).size(), 1)
	var triangle := [Vector2(300, 280), Vector2(350, 400), Vector2(250, 400)]
	for shape: Variant in [GAP, Rect2i(GAP), triangle, PackedVector2Array(triangle)]:
		same(SteeringRoutes2D.find_route(self, START, GOAL, 16.0, shape).size(), 0)
	var tower := _block(GAP)
	same(SteeringRoutes2D.find_route(self, START, GOAL, 16.0).size(), 0)
	tower.position.x += 200.0
	same(SteeringRoutes2D.find_route(self, START, GOAL, 16.0), route)


func test_all_who_are_asked_about_must_have_a_way() -> void:
	var behind: Node = agent(START)
	var past: Node = agent(GOAL + Vector2(0, 90))
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	crowd.spawn([GOAL + Vector2(50, 0)])
	check(SteeringRoutes2D.can_reach([behind, past, crowd], GOAL))
	check(SteeringRoutes2D.can_reach([past, crowd], GOAL, GAP))
	check(not SteeringRoutes2D.can_reach([past, behind], GOAL, GAP))
	check(SteeringRoutes2D.can_reach([], GOAL, GAP))
	crowd.spawn([START + Vector2(50, 0)])
	check(not SteeringRoutes2D.can_reach(crowd, GOAL, GAP))
	behind.radius = 60.0
	check(not SteeringRoutes2D.can_reach(behind, GOAL))


func test_bad_input_gets_one_error() -> void:
	var unit: Node = agent(START)
	var outside := SteeringAgent2D.new()
	var freed := SteeringAgent2D.new()
	var cases := [
		[[null, GOAL], "who: must be 2D agents or crowds"],
		[[[unit, freed], GOAL], "who: must be 2D"],
		[[[unit, 3], GOAL], "who: must be 2D"],
		[[agent(Vector3.ZERO), GOAL], "who: must be 2D"],
		[[outside, GOAL], "inside the running scene tree"],
		[[[unit, agent(START, [], {}, add(SubViewport.new()))], GOAL], "in the same world"],
		[[unit, Vector2.INF], "point: must be finite"],
		[[unit, GOAL, "tower"], "blocked_by: must be a Rect2"],
		[[unit, GOAL, Rect2(5, 5, 0, 9)], "blocked_by: must have a width"],
		[[unit, GOAL, [START, GOAL]], "blocked_by: needs at least 3"],
		[[unit, GOAL, Rect2(NAN, 0, 9, 9)], "blocked_by: must be finite"],
	]
	freed.free()
	for case: Array in cases:
		same(SteeringRoutes2D.can_reach.callv(case[0]), false)
		one_error(case[1])
	for case: Array in [
		[[null, START, GOAL, 9.0], "node: must be inside"],
		[[self, START, GOAL, -1.0], "radius: must be"],
		[[self, Vector2.INF, GOAL, 9.0], "from: must be finite"],
		[[self, START, GOAL * 1e9, 9.0], "to: must be"],
	]:
		same(SteeringRoutes2D.find_route.callv(case[0]).size(), 0)
		one_error(case[1])
	same([outside.get_route().size(), outside.get_remaining_distance()], [0, 0.0])
	outside.free()


func _block(area: Rect2) -> SteeringObstacle2D:
	var values := {"shape": RECTANGLE, "size": area.size, "position": area.get_center()}
	return add(SteeringObstacle2D.new(), values)


func _length(from: Variant, corners: Variant) -> float:
	var length := 0.0
	for corner: Variant in corners:
		length += from.distance_to(corner)
		from = corner
	return length
