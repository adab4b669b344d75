extends "../ground_suite.gd"
## Roam and Escape under CharacterBody nodes, and goals that are chosen by route.

const RECTANGLE := SteeringObstacle2D.Shape.RECTANGLE


func test_a_roamer_leaves_its_room() -> void:
	_rooms()
	var unit := _character(Vector2(150, 150), with(SteeringRoam.new(), {"wait_time": 0.1}))
	var trail := []
	for _tick in 900:
		await ticks(1)
		trail.append(unit.global_position)
	above(span(trail, 0).y, 340.0)


func test_a_faster_prey_runs_round_a_block_and_is_not_caught() -> void:
	_room(Rect2(0, 0, 600, 400))
	var block: Node = body(StaticBody2D.new(), Vector2(300, 200), box(Vector2(440, 240)))
	add(SteeringObstacle2D.new(), {}, block)
	var hunter := _character(Vector2(40, 40), SteeringNavigate.new())
	var prey := _character(Vector2(300, 40), SteeringEscape.new())
	hunter.max_speed = 170.0
	above(await _least_gap(hunter, prey, 1200), 200.0)
	below(hunter.get_remaining_distance(), 900.0)


func test_in_a_3d_level_a_prey_is_not_caught_and_a_roamer_climbs_a_ramp() -> void:
	slab(Vector3.ZERO, Vector3(24, 1, 24))
	slab(Vector3(0, 3, 0), Vector3(12, 3, 10))
	slab(Vector3(40, 0, 0), Vector3(8, 1, 6))
	ramp(Vector3(44, 0, 0), Vector3(48, 1.5, 0), 3.0)
	slab(Vector3(52, 1.5, 0), Vector3(8, 1, 6))
	level()
	var hunter := person(true, Vector3(-10, 0, -9), Vector3.ZERO, {"max_speed": 4.0})
	var prey := person(true, Vector3(2, 0, -9), Vector3.ZERO)
	var roamer := person(true, Vector3(42, 0, 0), Vector3.ZERO)
	prey.behaviors = [SteeringEscape.new()]
	roamer.behaviors = [with(SteeringRoam.new(), {"wait_time": 0.1})]
	var heights := []
	var note := func() -> void: heights.append(roamer.global_position.y)
	get_tree().physics_frame.connect(note)
	above(await _least_gap(hunter, prey, 1200), 5.0)
	get_tree().physics_frame.disconnect(note)
	near(heights.min(), 0.0, 0.2)
	near(heights.max(), 1.5, 0.2)
	var floors := {}
	for _try in 40:
		var point := SteeringRoutes3D.find_random_point(roamer, 50.0)
		above(point.x, 36.0)
		floors[snappedf(point.y, 1.5)] = true
	same(floors.size(), 2)
	var goals := [Vector3(0, 3, 0), roamer, hunter.get_parent()]
	same(SteeringRoutes3D.find_nearest_goal(prey, goals), 2)


func test_a_crowd_roams_and_escapes_from_a_plain_node_and_replays() -> void:
	var world := manual_world()
	_rooms()
	var threat: Node2D = add(Node2D.new(), {"position": Vector2(40, 40)})
	var crowd: SteeringCrowd2D = with(SteeringCrowd2D.new(), {"count": 8, "target": threat})
	crowd.behaviors = [SteeringRoam.new(), with(SteeringEscape.new(), {"panic_distance": 900.0})]
	add(crowd, {"position": Vector2(170, 250), "spawn_area": Vector2(160, 160)})
	step(world, 20)
	var saved := world.snapshot()
	step(world, 400)
	var ends := crowd.get_positions(crowd.get_indices())
	above(span(ends, 0).x, 330.0)
	world.restore(saved)
	step(world, 400)
	same(crowd.get_positions(crowd.get_indices()), ends)


func test_goals_are_chosen_by_route() -> void:
	_rooms()
	var unit := _character(Vector2(250, 50), SteeringNavigate.new())
	var mine: Node = add(SteeringObstacle2D.new(), {"position": Vector2(120, 60), "radius": 40.0})
	var goals := [Vector2(350, 50), Vector2(100, 300), mine]
	same(SteeringRoutes2D.find_nearest_goal(unit, goals), 1)
	same(SteeringRoutes2D.find_nearest_goal(unit, goals, 60.0), 2)
	same(SteeringRoutes2D.find_nearest_goal(unit, PackedVector2Array([Vector2(900, 0)])), -1)
	same(SteeringRoutes2D.find_nearest_goal(unit, []), -1)
	var points := {}
	for _try in 30:
		var point := SteeringRoutes2D.find_random_point(unit, 200.0)
		check(SteeringRoutes2D.can_reach(unit, point))
		near(point, unit.global_position, 200.01)
		points[point] = true
	same(points.size(), 30)
	seed(4)
	var first := SteeringRoutes2D.find_random_point(unit, 200.0)
	seed(4)
	same(SteeringRoutes2D.find_random_point(unit, 200.0), first)


func test_bad_questions_get_one_error() -> void:
	var unit: SteeringAgent2D = agent(Vector2(30, 40))
	same(SteeringRoutes2D.find_random_point(unit, NAN), unit.position)
	one_error("find_random_point: distance: must be finite")
	same(SteeringRoutes2D.find_random_point(null, 9.0), Vector2.ZERO)
	one_error("agent: must be 2D agents")
	for goal: Variant in [null, Vector3.ONE, self, Vector2.INF]:
		same(SteeringRoutes2D.find_nearest_goal(unit, [Vector2.ONE, goal]), -1)
		one_error("find_nearest_goal: goals: must be")
	same(SteeringRoutes2D.find_nearest_goal(unit, [Vector2.ONE], -1.0), -1)
	one_error("within: must be")
	remove_child(unit)
	same(SteeringRoutes2D.find_nearest_goal(unit, [Vector2.ONE]), -1)
	one_error("agent: must be inside")
	unit.free()


func _least_gap(hunter: Node, prey: Node, count: int) -> float:
	hunter.target = prey
	prey.target = hunter.get_parent()
	var least := INF
	for _tick in count:
		await ticks(1)
		least = minf(least, hunter.global_position.distance_to(prey.global_position))
	return least


func _room(area: Rect2) -> void:
	var room := {"shape": RECTANGLE, "keep_inside": true, "size": area.size}
	add(SteeringObstacle2D.new(), room.merged({"position": area.get_center()}))


## Two rooms, with a door at the foot of the wall between them.
func _rooms() -> void:
	_room(Rect2(0, 0, 600, 400))
	var wall: Node = body(StaticBody2D.new(), Vector2(300, 170), box(Vector2(20, 340)))
	add(SteeringObstacle2D.new(), {}, wall)


func _character(spot: Vector2, behavior: SteeringBehavior) -> SteeringAgent2D:
	var shape: Resource = with(CircleShape2D.new(), {"radius": 16.0})
	return agent(Vector2.ZERO, [behavior], {}, body(CharacterBody2D.new(), spot, shape))
