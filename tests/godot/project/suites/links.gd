extends "../ground_suite.gd"
## Navigation links. In 3D, a gap parts a floor from a ledge that is 2 m higher.

const ENTRY := Vector3(3, 0, 1)
const EXIT := Vector3(9, 2, 1)
const START := Vector3(-2, 0, -2)
const GOAL := Vector3(13, 2, 3)


func test_an_agent_crosses_by_itself_with_and_without_a_body() -> void:
	var link := _build_gap()
	for has_body: bool in [false, true]:
		var unit := person(has_body, START, GOAL)
		var heard := listen(unit.link_reached)
		var trail := await journey(unit)
		same(heard.size(), 1)
		same(heard[0][0], link)
		near(heard[0][1], ENTRY, 0.1)
		near(heard[0][2], EXIT, 0.1)
		near(span(trail, 1), Vector2(0, 2), 0.1)
		for index in range(1, trail.size()):
			below(trail[index - 1].distance_to(trail[index]), 0.2)
		dismiss(unit)


func test_a_rigid_body_is_carried_across() -> void:
	_build_gap()
	var ball: Node = body(RigidBody3D.new(), START + Vector3.UP * 0.5, SphereShape3D.new())
	await journey(navigator(Vector3.ZERO, GOAL + Vector3.UP * 0.5, {}, ball))


func test_game_code_plays_the_move_and_hands_the_agent_back() -> void:
	_build_gap()
	for has_body: bool in [false, true]:
		var unit := person(has_body, START, GOAL)
		var moved: Node3D = unit.get_parent() if has_body else unit
		var heard := listen(unit.link_reached)
		await wait_for(unit.link_reached)
		unit.control = SteeringAgent3D.ControlMode.SCRIPTED
		moved.position = Vector3(6, 7, 1)
		await ticks(30)
		same(unit.global_position, Vector3(6, 7, 1))
		moved.position = heard[0][2] + Vector3(0.5, 0.3, 0)
		unit.control = SteeringAgent3D.ControlMode.STEERED
		await journey(unit)
		near(unit.global_position.y, 2.0, 0.05)
		same(heard.size(), 1)
		dismiss(unit)


func test_a_crowd_takes_a_link_in_turn_or_is_teleported() -> void:
	var link := _build_gap()
	var crowd: SteeringCrowd3D = add(SteeringCrowd3D.new(), {"target_position": GOAL})
	crowd.behaviors = [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	var heard := listen(crowd.link_reached)
	var spots := range(5).map(
		func(index: int) -> Vector3: return START + Vector3.BACK * 1.2 * index
	)
	var all := crowd.spawn(spots)
	await ticks(600)
	same(heard.size(), 5)
	same(heard[0][1], link)
	near(span(crowd.get_positions(all), 1), Vector2(2, 2), 0.05)
	crowd.remove(all)
	var one := crowd.spawn([START])
	crowd.link_reached.connect(
		func(who: PackedInt32Array, _link: Node, _start: Vector3, end: Vector3) -> void:
			crowd.set_positions(who, [end])
	)
	await wait_for(crowd.link_reached)
	await ticks(2)
	near(crowd.get_positions(one)[0], EXIT, 0.3)
	await wait_for(crowd.arrived)


func test_in_2d_a_link_can_be_one_way_switched_moved_and_freed() -> void:
	region([Rect2(100, 100, 100, 200), Rect2(400, 100, 100, 200)])
	var ends := {"start_position": Vector2(190, 150), "end_position": Vector2(410, 150)}
	var link: Node = add(NavigationLink2D.new(), ends.merged({"bidirectional": false}))
	var unit: Node = navigator(Vector2(130, 250), Vector2(470, 250), ON_REGIONS)
	for off: Dictionary in [
		{"enabled": false}, {"navigation_layers": 2}, {"end_position": Vector2(110, 150)}
	]:
		with(link, off)
		check(not SteeringRoutes2D.can_reach(unit, unit.target_position), off)
		with(link, ends.merged({"enabled": true, "navigation_layers": 1}))
		check(SteeringRoutes2D.can_reach(unit, unit.target_position), off)
	link.position.y = 100.0
	var heard := listen(unit.link_reached)
	await journey(unit)
	same(heard, [[link, Vector2(190, 250), Vector2(410, 250)]])
	check(not SteeringRoutes2D.can_reach(unit, Vector2(130, 250)))
	link.bidirectional = true
	unit.target_position = Vector2(130, 250)
	await wait_for(unit.link_reached)
	link.free()
	await journey(unit)


func test_a_pause_on_a_link_only_delays_the_crossing() -> void:
	_build_gap()
	agent(Vector3(-3, 0, 4), [], {"process_mode": PROCESS_MODE_ALWAYS})
	for has_body: bool in [false, true]:
		var unit := person(has_body, START, GOAL)
		await wait_for(unit.link_reached)
		await ticks(30)
		var before := unit.global_position
		get_tree().paused = true
		await ticks(20)
		near(unit.global_position, before, 0.1)
		get_tree().paused = false
		var trail := await journey(unit)
		above(span(trail, 1).x, before.y - 0.01)
		for index in range(1, trail.size()):
			below(trail[index - 1].distance_to(trail[index]), 0.2)
		dismiss(unit)


func test_a_link_that_is_not_finite_gets_one_warning() -> void:
	var link := _build_gap()
	var unit := person(false, START, GOAL)
	link.enter_cost = INF
	await wait_for(unit.unreachable)
	one_error("Agents do not use this link")


func test_a_snapshot_replays_a_crossing_exactly() -> void:
	var world := manual_world()
	_build_gap()
	add(SteeringCostArea3D.new(), {"position": Vector3(0, 0, -1)})
	var unit := person(false, START + Vector3.UP * 0.5, GOAL)
	var crowd: SteeringCrowd3D = add(SteeringCrowd3D.new(), {"target_position": GOAL})
	crowd.behaviors = [SteeringNavigate.new()]
	var all := crowd.spawn([Vector3(-3, 0, 3)])
	for _part in 6:
		var saved := world.snapshot()
		step(world, 50)
		var reached := [unit.position, crowd.get_positions(all)]
		same(world.restore(saved), OK)
		step(world, 50)
		same([unit.position, crowd.get_positions(all)], reached)
	near(unit.position.y, 2.5, 0.05)


func test_a_snapshot_fits_a_level_that_has_changed() -> void:
	var world := manual_world()
	var link := _build_gap()
	var unit := person(false, START, GOAL)
	var saved := world.snapshot()
	link.free()
	ramp(Vector3(4, 0, -3), Vector3(8, 2, -3), 2.0)
	step(world, 50)
	same(world.restore(saved), OK)
	near(unit.position, START, 0.001)
	var heard := listen(unit.link_reached)
	step(world, 400)
	near(unit.position, GOAL, 0.1)
	same(heard, [])


func _build_gap() -> NavigationLink3D:
	level()
	slab(Vector3.ZERO, Vector3(8, 1, 10))
	slab(Vector3(12, 2, 0), Vector3(8, 3, 10))
	return add(NavigationLink3D.new(), {"start_position": ENTRY, "end_position": EXIT})
