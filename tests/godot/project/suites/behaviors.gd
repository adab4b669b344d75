extends "../suite.gd"
## Behaviour resources, what they refer to, and their signals.

const START := Vector2(130, 70)
const GOAL := Vector2(430, 270)


func test_a_list_kept_from_earlier_is_watched() -> void:
	var unit: SteeringAgent2D = agent(START, [], {"target_position": GOAL})
	var list := unit.behaviors
	await ticks(3)
	list.append(SteeringSeek.new())
	await ticks(10)
	above(unit.velocity.length(), 50.0)


func test_each_agent_keeps_its_own_settings() -> void:
	var units := []
	for index in 6:
		units.append(cruiser(Vector2(0, 100 * index), Vector2(20 + index, 3), {"velocity": START}))
	await ticks(90)
	for index in 6:
		near(units[index].velocity, Vector2(20 + index, 3), 0.01)


func test_every_behaviour_runs_with_its_defaults() -> void:
	var path: Path2D = path_through([START, GOAL])
	var leader: SteeringAgent2D = cruiser(GOAL, Vector2(30, 10))
	var count := 0
	for entry in ProjectSettings.get_global_class_list():
		if entry.base == &"SteeringBehavior" and entry.class != &"SteeringScriptBehavior":
			var behavior: SteeringBehavior = load(entry.path).new()
			if behavior is not SteeringPythonBehavior and behavior is not SteeringFlight:
				count += 1
				var unit: Node = agent(START * count, [behavior], {"target": leader, "path": path})
				await ticks(3)
				same(unit.explain()[0].type, entry.path.get_file().get_basename())
	above(count, 25)


func test_a_path_gives_waypoints_and_an_end() -> void:
	var path: Path2D = path_through([Vector2.ZERO, Vector2(200, 40), Vector2(260, 240)])
	path.curve.set_point_out(1, Vector2(80, 20))
	path.position = START
	var unit: SteeringAgent2D = agent(START, [SteeringFollowPath.new()], {"path": path})
	var heard := listen(unit.waypoint_reached)
	await wait_for(unit.path_finished)
	await ticks(60)
	near(unit.position, START + Vector2(260, 240), 3.0)
	same(heard.slice(-2), [[1], [2]])
	path.curve.add_point(Vector2(100, 400))
	await ticks(240)
	near(unit.position, START + Vector2(100, 400), 3.0)
	path.free()
	await ticks(5)


func test_a_closed_3d_path_is_gone_round() -> void:
	var corners := [Vector3(1, 0, 1), Vector3(7, 0, 2), Vector3(4, 0, 8)]
	var path: Path3D = path_through(corners, {"closed": true})
	var unit: SteeringAgent3D = agent(corners[0], [SteeringFollowPath.new()], {"path": path})
	var heard := listen(unit.waypoint_reached)
	await ticks(700)
	above(heard.count([1]), 1)


func test_stuck_and_unreachable_are_signals() -> void:
	add(SteeringObstacle2D.new(), {"position": GOAL, "radius": 100.0})
	var planner: Node = agent(START, [SteeringNavigate.new()], {"target_position": GOAL})
	var heard := listen(planner.unreachable)
	var wall: PackedVector2Array = [Vector2(-100, -2000), Vector2(-100, 2000)]
	add(SteeringObstacle2D.new(), {"polygon": wall})
	var pusher: Node = agent(Vector2(-50, 70), [SteeringSeek.new()])
	pusher.target_position = Vector2(-400, 70)
	await wait_for(pusher.stuck)
	await ticks(120)
	same(heard.size(), 1)


func test_any_moving_node_can_be_pursued() -> void:
	var ball: Node2D = add(Node2D.new(), {"position": Vector2(600, 70)})
	var hunter: SteeringAgent2D = agent(START, [SteeringPursue.new()], {"target": ball})
	for _tick in 30:
		ball.position.y += 2.0
		await ticks(1)
	above(hunter.velocity.angle(), (ball.position - hunter.position).angle() + 0.15)
	same(hunter.target_position, ball.position)


func test_a_behaviour_can_name_targets_that_come_later() -> void:
	var between := SteeringInterpose.new()
	between.other = ^"../Goal"
	var ball: Node2D = add(Node2D.new(), {"position": GOAL})
	var keeper: SteeringAgent2D = agent(START, [between], {"target": ball})
	await ticks(10)
	same(keeper.position, START)
	agent(Vector2(30, 470), [], {"name": "Goal"})
	await ticks(300)
	near(keeper.position, Vector2(230, 370), 3.0)


func test_a_flow_field_is_followed_and_can_change() -> void:
	var grid: SteeringDirectionGrid = with(SteeringDirectionGrid.new(), {"cell_size": 4000.0})
	grid.directions = [Vector2(0.6, 0.8)]
	var unit: Node = agent(START, [with(SteeringFlowField.new(), {"field": grid})])
	await ticks(60)
	near(unit.velocity, Vector2(120, 160), 1.0)
	grid.directions = [Vector2(0.8, 0.6)]
	await ticks(60)
	near(unit.velocity, Vector2(160, 120), 1.0)
	grid.columns = 2
	await ticks(3)
	one_error("1 cells do not fill rows of 2 columns")


func test_a_fuzzy_controller_runs_on_its_stored_surface() -> void:
	var wall: PackedVector2Array = [Vector2(400, -3000), Vector2(400, 3000)]
	add(SteeringObstacle2D.new(), {"polygon": wall})
	var ends := []
	for turn: float in [10.0, 80.0]:
		var controller := SteeringFuzzyController.new()
		controller._store_surface([turn, turn, turn, turn], 2, controller._definition())
		var fuzzy: Resource = with(SteeringFuzzyContainment.new(), {"controller": controller})
		var unit: Node = agent(START, [fuzzy], {"velocity": Vector2(190, 60)})
		await ticks(90)
		ends.append(unit.position)
		unit.free()
	above(ends[0].distance_to(ends[1]), 5.0)


# Like `via[0] = point` from Godot 4.7 on, the array's own methods call no setter.
func test_a_route_edited_in_place_takes_effect_as_an_assigned_one_does() -> void:
	var world := manual_world()
	var routes := []
	var units := []
	for index in 3:
		routes.append(with(SteeringNavigate.new(), {"via": PackedVector2Array([GOAL])}))
		var properties := {"target_position": GOAL, "layer": 0, "mask": 0}
		units.append(agent(START, [routes[index]], properties, world))
	step(world, 5)
	routes[0].via = PackedVector2Array([Vector2(-200, 300)])
	routes[1].via.set(0, Vector2(-200, 300))
	step(world, 60)
	near(units[1].position, units[0].position, 0.001)
	above(units[1].position.distance_to(units[2].position), 100.0)


func test_slots_edited_in_place_move_the_members() -> void:
	var leader: Node = agent(GOAL)
	var formation: SteeringFormation = with(
		SteeringFormation.new(),
		{
			"shape": SteeringFormation.Shape.OFFSETS,
			"offsets": PackedVector2Array([Vector2(-80, 30)])
		}
	)
	var unit: Node = agent(START, [formation], {"target": leader})
	await ticks(240)
	near(unit.position.distance_to(leader.position), Vector2(80, 30).length(), 10.0)
	formation.offsets.set(0, Vector2(-200, 60))
	await ticks(240)
	near(unit.position.distance_to(leader.position), Vector2(200, 60).length(), 10.0)


func test_reading_an_array_changes_nothing_and_a_bad_edit_is_refused() -> void:
	var route: SteeringNavigate = with(SteeringNavigate.new(), {"via": PackedVector2Array([GOAL])})
	agent(START, [route], {"target_position": GOAL})
	await ticks(3)
	var changes := listen(route.changed)
	same(route.via[0], GOAL)
	await ticks(3)
	same(changes.size(), 0)
	route.via.set(0, Vector2(NAN, 3))
	await ticks(3)
	one_error("via")
	same(route.via[0], GOAL)


func test_a_wall_edited_in_place_moves() -> void:
	var points := PackedVector2Array([Vector2(300, -3000), Vector2(300, 3000)])
	var wall: SteeringObstacle2D = add(SteeringObstacle2D.new(), {"polygon": points})
	var unit: Node = agent(START, [SteeringSeek.new()], {"target_position": GOAL})
	await ticks(120)
	below(unit.position.x, 300.0)
	wall.polygon.set(1, Vector2(300, -2000))
	await ticks(120)
	above(unit.position.x, 330.0)
