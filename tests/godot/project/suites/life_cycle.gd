extends "../suite.gd"
## What games do to nodes.

const START := Vector2(130, 70)
const GOAL := Vector2(430, 270)
const PACE := Vector2(120, 60)
## How far an agent moves in one tick at PACE.
const STRIDE := Vector2(2, 1)


func test_the_target_of_an_agent_that_has_left_does_not_reach_its_successor() -> void:
	var first: SteeringAgent2D = walker(START, GOAL)
	var stays: SteeringAgent2D = walker(-GOAL, -GOAL)
	await ticks(2)
	remove_child(first)
	await ticks(2)
	var second: SteeringAgent2D = walker(START, START + Vector2(200, 0))
	await ticks(2)
	first.target_position = -START
	await ticks(10)
	near(second.velocity.normalized(), Vector2.RIGHT, 0.001)
	same(stays.position, -GOAL)
	second.free()
	add_child(first)
	await wait_for(first.arrived)
	near(first.position, -START, 2.0)


func test_pause_stops_all_but_those_that_always_process() -> void:
	var unit: SteeringAgent2D = cruiser(START, PACE)
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	var bird := crowd.spawn([-GOAL], [PACE])
	var menu: Node = cruiser(GOAL, PACE, {"process_mode": PROCESS_MODE_ALWAYS})
	await ticks(5)
	var bird_at := crowd.get_positions(bird)
	var bird_pace := crowd.get_velocities(bird)[0]
	get_tree().paused = true
	await ticks(20)
	near(unit.position, START + 5 * STRIDE, 0.01)
	near(menu.position, GOAL + 25 * STRIDE, 0.01)
	same(crowd.get_positions(bird), bird_at)
	get_tree().paused = false
	await ticks(1)
	near(unit.position, START + 6 * STRIDE, 0.01)
	near(crowd.get_velocities(bird)[0], bird_pace, 15.0)


func test_a_pause_of_everything_changes_nothing() -> void:
	var ends := []
	for pause: int in [0, 25]:
		var unit: SteeringAgent2D = agent(START, [SteeringWander.new()])
		await ticks(20)
		get_tree().paused = true
		await ticks(pause)
		get_tree().paused = false
		await ticks(20)
		ends.append(unit.position)
		unit.free()
	same(ends[0], ends[1])


func test_a_disabled_agent_stands_still_and_blocks_nobody() -> void:
	var sleeper: SteeringAgent2D = cruiser(GOAL, PACE, {"process_mode": PROCESS_MODE_DISABLED})
	var unit: SteeringAgent2D = walker(START, GOAL)
	await wait_for(unit.arrived)
	same(sleeper.position, GOAL)
	unit.free()
	sleeper.process_mode = PROCESS_MODE_INHERIT
	await ticks(5)
	near(sleeper.position, GOAL + 5 * STRIDE, 0.01)


func test_time_scale_slows_the_motion() -> void:
	Engine.time_scale = 0.25
	await ticks(2)
	var unit: SteeringAgent2D = cruiser(START, PACE)
	await ticks(40)
	near(unit.position, START + 10 * STRIDE, 0.01)
	Engine.time_scale = 0.0
	await ticks(2)
	var stopped := unit.position
	await ticks(10)
	same(unit.position, stopped)
	near(unit.velocity, PACE, 0.01)


func test_speed_is_per_second_at_any_tick_rate() -> void:
	var unit: SteeringAgent2D = cruiser(START, PACE)
	for rate: int in [15, 120]:
		Engine.physics_ticks_per_second = rate
		await ticks(4)
		var before := unit.position
		await ticks(rate)
		near(unit.position - before, PACE, 0.05)


func test_physics_interpolation_is_smooth_and_does_not_streak_on_a_teleport() -> void:
	get_tree().physics_interpolation = true
	Engine.physics_ticks_per_second = 15
	var keep: Resource = with(SteeringMatchVelocity.new(), {"velocity": Vector2(3, 0)})
	var unit: SteeringAgent3D = agent(Vector3(1, 0, 2), [keep], {"velocity": Vector3(3, 0, 0)})
	unit.get_global_transform_interpolated()
	await ticks(4)
	var shown := []
	for _frame in 9:
		await get_tree().process_frame
		shown.append(unit.get_global_transform_interpolated().origin.x)
	for frame in range(1, 9):
		near(shown[frame] - shown[frame - 1], 0.05, 0.01)
	await ticks(1)
	unit.global_position = Vector3(100, 0, 2)
	await ticks(1)
	await get_tree().process_frame
	above(unit.get_global_transform_interpolated().origin.x, 99.9)
	get_tree().physics_interpolation = false


func test_reparenting_keeps_motion_and_followers() -> void:
	var other: Node2D = add(Node2D.new(), {"position": GOAL, "rotation": 2.0})
	var unit: SteeringAgent2D = cruiser(START, PACE)
	var follower: SteeringAgent2D = agent(-GOAL, [SteeringSeek.new()], {"target": unit})
	await ticks(5)
	unit.reparent(other)
	await ticks(5)
	near(unit.global_position, START + 10 * STRIDE, 0.01)
	other.remove_child(unit)
	await ticks(5)
	unit.position = Vector2(-900, 900)
	add_child(unit)
	await ticks(60)
	near(unit.position, Vector2(-900, 900) + 60 * STRIDE, 0.01)
	near(follower.facing, follower.position.direction_to(unit.position), 0.1)


func test_changing_scene_leaves_nothing_behind() -> void:
	var level := Node2D.new()
	var obstacle: Node = add(SteeringObstacle2D.new(), {"position": GOAL}, level)
	var guard: Node = walker(START, -GOAL, {"name": "Guard"}, level)
	obstacle.owner = level
	guard.owner = level
	var scene := PackedScene.new()
	scene.pack(level)
	level.free()
	var visitor: SteeringAgent2D = agent(GOAL + Vector2(200, 0), [SteeringArrive.new()])
	for _round in 3:
		get_tree().change_scene_to_packed(scene)
		await ticks(30)
		same(Performance.get_custom_monitor(&"Steering/Agents"), 2)
		above(get_tree().current_scene.get_node("Guard").position.distance_to(START), 30.0)
	get_tree().unload_current_scene()
	visitor.target_position = GOAL
	await wait_for(visitor.arrived)
	near(visitor.position, GOAL, 2.0)


func test_agents_can_be_freed_inside_their_own_signal() -> void:
	var units := []
	var heard := []
	for index in 3:
		var shift := Vector2(0, 200 * index)
		units.append(walker(START + shift, START + shift + Vector2(64, 0)))
	var free_all := func(own: Node) -> void:
		heard.append(true)
		for unit: Variant in units:
			if is_instance_valid(unit) and unit != own:
				unit.free()
		own.queue_free()
		agent(GOAL)
	for unit: Node in units:
		unit.arrived.connect(free_all.bind(unit))
	await ticks(200)
	same(heard.size(), 1)
	same(get_child_count(), 1)


func test_a_freed_target_is_lost_without_an_error() -> void:
	for target: Node2D in [add(Node2D.new(), {"position": GOAL}), agent(GOAL)]:
		var unit: SteeringAgent2D = agent(START, [SteeringArrive.new()], {"target": target})
		await ticks(20)
		target.free()
		var stranger: SteeringAgent2D = agent(Vector2(-500, 900))
		await ticks(90)
		check(unit.target == null and not unit.has_target())
		same(
			unit.explain()[0].force.dot(unit.position.direction_to(stranger.position)) > 1.0, false
		)
		unit.target = stranger
		await ticks(60)
		above(unit.velocity.dot(unit.position.direction_to(stranger.position)), 150.0)
		unit.free()
		stranger.free()


func test_a_new_target_can_be_set_inside_arrived() -> void:
	var stops := [START, Vector2(300, 20)]
	var visited := []
	var unit: SteeringAgent2D = walker(START, GOAL)
	var move_on := func() -> void:
		visited.append(unit.position)
		if stops:
			unit.target_position = stops.pop_front()
	unit.arrived.connect(move_on)
	await ticks(700)
	same(visited.size(), 3)
	near(visited[1], START, 2.0)
	near(visited[2], Vector2(300, 20), 2.0)


func test_viewports_have_separate_worlds() -> void:
	var viewport: SubViewport = add(SubViewport.new(), {"own_world_3d": true})
	add(SteeringObstacle2D.new(), {"position": START + 30 * STRIDE}, viewport)
	var world: SteeringWorld = add(SteeringWorld.new(), {"manual_stepping": true}, viewport)
	var inner: SteeringAgent2D = cruiser(START, PACE, {}, viewport)
	var outer: SteeringAgent2D = cruiser(START, PACE)
	await ticks(60)
	near(outer.position, START + 60 * STRIDE, 0.01)
	same(inner.position, START)
	world.free()
	inner.reparent(self)
	await ticks(30)
	near(inner.position, START + 30 * STRIDE, 0.01)


func test_one_resource_serves_many_agents() -> void:
	var shared: Resource = with(SteeringMatchVelocity.new(), {"velocity": PACE})
	var wander := SteeringWander.new()
	var units := []
	for index in 200:
		units.append(agent(Vector2(0, 50 * index), [shared]))
	var rovers := [agent(-GOAL, [wander]), agent(-GOAL * 9, [wander])]
	await ticks(30)
	shared.velocity = -PACE
	await ticks(60)
	for unit: SteeringAgent2D in units:
		near(unit.velocity, -PACE, 0.1)
	above(rovers[0].velocity.distance_to(rovers[1].velocity), 1.0)


func test_instances_of_a_scene_have_their_own_lists() -> void:
	var model: SteeringAgent2D = walker(START, GOAL)
	var scene := PackedScene.new()
	scene.pack(model)
	var others := [add(scene.instantiate()), add(scene.instantiate()), add(model.duplicate())]
	others[0].behaviors.append(SteeringWander.new())
	others[2].behaviors.append(SteeringWander.new())
	await ticks(2)
	same(
		[model.explain().size(), others[0].explain().size(), others[1].explain().size()], [1, 2, 1]
	)


func test_a_shared_resource_names_a_node_for_each_agent() -> void:
	var shared := SteeringArrive.new()
	var units := []
	for goal: Vector2 in [GOAL, -GOAL]:
		var squad: Node = add(Node.new())
		add(Node2D.new(), {"name": "Flag", "position": goal}, squad)
		units.append(agent(goal / 2.0, [shared], {}, squad))
	await ticks(2)
	shared.target = ^"../Flag"
	await ticks(300)
	near(units[0].position, GOAL, 2.0)
	near(units[1].position, -GOAL, 2.0)


func test_a_duplicate_is_an_agent_of_its_own() -> void:
	var unit: SteeringAgent2D = walker(START, GOAL)
	await ticks(10)
	var twin: SteeringAgent2D = add(unit.duplicate(), {"position": -GOAL})
	twin.target_position = -START
	await ticks(300)
	near(unit.position, GOAL, 2.0)
	near(twin.position, -START, 2.0)
