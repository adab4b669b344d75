extends "../suite.gd"
## Flyers that find their way through a window, which is high in the wall between two rooms.

const LEFT := Vector3(-4, 1, -2)
const RIGHT := Vector3(4, 1, -2)
const WINDOW := Vector3(0, 4, 2)


func test_a_drone_tells_its_route_and_flies_it() -> void:
	_build_rooms()
	var unit := _drone(LEFT)
	unit.target_position = RIGHT
	await ticks(1)
	var route := unit.get_route()
	near(route[-1], RIGHT, 0.01)
	near(route[0], WINDOW, 1.2)
	near(unit.get_remaining_distance(), 2.0 * LEFT.distance_to(WINDOW), 1.0)
	await wait_for(unit.arrived)
	near(unit.global_position, RIGHT, 0.3)


func test_a_shutter_makes_the_target_unreachable_until_it_is_gone() -> void:
	_build_rooms()
	var shutter: Node = body(StaticBody3D.new(), WINDOW, box(Vector3(0.2, 2, 2)))
	var unit := _drone(LEFT)
	unit.target_position = RIGHT
	var failures := listen(unit.unreachable)
	await ticks(180)
	same(failures.size(), 1)
	near(unit.global_position, Vector3(-0.7, 1, -2), 0.3)
	shutter.free()
	await wait_for(unit.arrived)
	same(failures.size(), 1)


func test_questions_about_flyers_are_answered_in_the_air() -> void:
	_build_rooms()
	var unit := _drone(LEFT)
	await ticks(1)
	check(SteeringRoutes3D.can_reach(unit, RIGHT))
	check(not SteeringRoutes3D.can_reach(unit, RIGHT, Rect2(-1, 0, 2, 4)))
	check(not SteeringRoutes3D.can_reach(unit, Vector3(4, 9, 0)))
	same(SteeringRoutes3D.find_nearest_goal(unit, [Vector3(1, 1, -2), Vector3(-4, 5, 3)]), 1)
	var route := SteeringRoutes3D.find_route(self, LEFT, RIGHT, 0.5, null, 1, 2.0, true)
	near(route[0], WINDOW, 1.2)
	same(route[-1], RIGHT)
	same(SteeringRoutes3D.find_route(self, LEFT, RIGHT, 0.8, null, 1, 2.0, true).size(), 0)
	var highest := 0.0
	for _draw in 30:
		var point := SteeringRoutes3D.find_random_point(unit, 6.0)
		check(AABB(Vector3(-8, 0, -4), Vector3(16, 6, 8)).has_point(point), point)
		highest = maxf(highest, point.y)
	above(highest, 2.0)


func test_orders_lead_a_group_through_the_window_or_fail() -> void:
	_build_rooms()
	var units := [_drone(LEFT), _drone(LEFT + Vector3.UP * 1.5), _drone(LEFT + Vector3.BACK * 1.5)]
	var order := SteeringOrder.move(units, RIGHT)
	await wait_for(order.finished, 900)
	same(order.result, SteeringOrder.Result.ARRIVED)
	for unit: Node3D in units:
		near(unit.global_position, RIGHT, 2.5)
	order = SteeringOrder.move(units, Vector3(4, 9, 0))
	await wait_for(order.finished, 900)
	same(order.result, SteeringOrder.Result.UNREACHABLE)


func test_a_patrol_and_a_crowd_pass_the_window() -> void:
	_build_rooms()
	var unit: Node3D = agent(LEFT, [SteeringPatrol.new(), SteeringFlight.new()])
	unit.path = path_through([LEFT, RIGHT])
	var visits := listen(unit.waypoint_reached)
	var behaviors: Array[SteeringBehavior] = []
	behaviors.assign(_orders())
	var goal := Vector3(5, 3, 1)
	var crowd: Node = add(SteeringCrowd3D.new(), {"behaviors": behaviors, "target_position": goal})
	crowd.spawn([Vector3(-6, 1, 0), Vector3(-6, 3, 0), Vector3(-6, 5, 0), Vector3(-6, 3, 2)])
	await ticks(720)
	above(visits.size(), 2)
	for spot: Vector3 in crowd.get_positions(crowd.get_indices()):
		near(spot, goal, 2.0)


func _build_rooms() -> void:
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	for side: float in [-1.0, 1.0]:
		_slab(Vector3(0, 3 + 3.25 * side, 0), Vector3(17, 0.5, 9))
		_slab(Vector3(8.25 * side, 3, 0), Vector3(0.5, 7, 9))
		_slab(Vector3(0, 3, 4.25 * side), Vector3(17, 7, 0.5))
	# The wall between the rooms, round a window that is 1.3 m square.
	_slab(Vector3(0, 1.675, 0), Vector3(0.2, 3.35, 8))
	_slab(Vector3(0, 5.325, 0), Vector3(0.2, 1.35, 8))
	_slab(Vector3(0, WINDOW.y, -1.325), Vector3(0.2, 1.3, 5.35))
	_slab(Vector3(0, WINDOW.y, 3.325), Vector3(0.2, 1.3, 1.35))


func _slab(center: Vector3, size: Vector3) -> void:
	body(StaticBody3D.new(), center, box(size))


func _orders() -> Array:
	return [
		SteeringNavigate.new(),
		SteeringAvoidAgents.new(),
		SteeringSettle.new(),
		SteeringFlight.new()
	]


func _drone(start: Vector3) -> SteeringAgent3D:
	var carrier: CharacterBody3D = body(CharacterBody3D.new(), start, SphereShape3D.new())
	carrier.motion_mode = CharacterBody3D.MOTION_MODE_FLOATING
	return agent(Vector3.ZERO, _orders(), {}, carrier)
