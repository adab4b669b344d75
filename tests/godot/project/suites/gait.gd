extends "../ground_suite.gd"
## SteeringGait gives steady values that say what the agent really does.

const SCRIPTED := SteeringAgent2D.ControlMode.SCRIPTED


func gait_of(unit: Node, properties := {}) -> SteeringGait:
	return add(SteeringGait.new(), properties, unit)


## Returns a list that gains "started", "stopped" or the new direction.
func story_of(gait: SteeringGait) -> Array:
	var story := []
	gait.started.connect(story.append.bind("started"))
	gait.stopped.connect(story.append.bind("stopped"))
	gait.direction_changed.connect(story.append)
	return story


func character(spot: Vector2, properties := {}) -> CharacterBody2D:
	var floating := {"motion_mode": CharacterBody2D.MOTION_MODE_FLOATING}
	var node: Node = with(CharacterBody2D.new(), properties.merged(floating))
	return body(node, spot, with(CircleShape2D.new(), {"radius": 16.0}))


func test_a_walk_is_told_alike_at_any_scale_and_tick_rate() -> void:
	var world := manual_world()
	var ends := []
	for rate: int in [20, 60, 240]:
		for size: float in [0.01, 16.0, 900.0]:
			var settings := {"radius": size, "max_speed": 10.0 * size, "max_force": 50.0 * size}
			var unit: Node = walker(Vector2.ZERO, Vector2(0.0, 6.0 * size), settings)
			var gait := gait_of(unit)
			var story := story_of(gait)
			var time := 0.0
			while "stopped" not in story and time < 3.0:
				world.step(1.0 / rate)
				time += 1.0 / rate
			same(story, [2, "started", "stopped"])
			same(gait.local_velocity, Vector2.ZERO)
			ends.append(time)
			unit.free()
	below(ends.max() - ends.min(), 0.2)


func test_directions_count_clockwise_from_x_in_2d_and_3d() -> void:
	var world := manual_world()
	var gaits := []
	for index in 8:
		var way := Vector2.from_angle(index * TAU / 8.0 + 0.2)
		var spatial := Vector3(way.x, 0.0, way.y)
		gaits.append(gait_of(walker(way * 100.0, way * 900.0)))
		gaits.append(gait_of(walker(spatial * 4.0, spatial * 90.0)))
	step(world, 60)
	var wanted := {8: range(8), 4: [0, 1, 1, 2, 2, 3, 3, 0], 2: [0, 0, 1, 1, 1, 1, 0, 0]}
	for count: int in wanted:
		for index in gaits.size():
			gaits[index].directions = count
			same(gaits[index].direction, wanted[count][index >> 1])
	near(gaits[6].local_velocity, Vector2(200, 0), 1.0)
	near(gaits[7].local_velocity, Vector3(0, 0, -5), 0.05)


func test_it_has_its_direction_before_the_first_tick() -> void:
	var gait := gait_of(agent(Vector2.ZERO, [], {"rotation": PI}))
	var story := story_of(gait)
	same(gait.direction, 4)
	await ticks(3)
	gait.directions = 2
	same(story, [1])


func test_strafing_and_flying() -> void:
	var world := manual_world()
	var gaits := []
	for ahead: Variant in [Vector2(0, 1e5), Vector3(0, 0, 1e5)]:
		var move := SteeringMatchVelocity.new()
		move.velocity = Vector2(100, 0) if ahead is Vector2 else Vector2(3, 0)
		var settings := {"target_position": ahead, "rotate_to_facing": false}
		gaits.append(gait_of(agent(ahead * 0.0, [move, SteeringFace.new()], settings)))
	var flyer: Node = agent(Vector3(50, 0, 0), [SteeringSeek.new(), SteeringFlight.new()])
	flyer.target_position = Vector3(50, 900, 900)
	gaits.append(gait_of(flyer))
	step(world, 120)
	near(gaits[0].local_velocity, Vector2(0, -100), 1.0)
	near(gaits[1].local_velocity, Vector3(-3, 0, 0), 0.05)
	near(gaits[2].local_velocity, Vector3(0, 0, -5), 0.1)
	same(gaits.map(func(gait: SteeringGait) -> int: return gait.direction), [2, 2, 2])


func test_a_scripted_agent_looks_where_it_goes_or_where_it_is_turned() -> void:
	var world := manual_world()
	var player: Node3D = agent(Vector3.ZERO, [], {"control": SCRIPTED})
	var gaits := [gait_of(player), gait_of(player, {"use_rotation": true})]
	for _tick in 60:
		player.position.x += 0.05
		step(world, 1)
	same([gaits[0].direction, gaits[1].direction], [0, 6])
	near(gaits[0].local_velocity, Vector3(0, 0, -3), 0.05)
	near(gaits[1].local_velocity, Vector3(3, 0, 0), 0.05)


func test_trembling_and_a_course_along_a_border_do_not_show() -> void:
	var world := manual_world()
	var trembler: Node2D = agent(Vector2.ZERO, [], {"control": SCRIPTED})
	var weaver: Node2D = agent(Vector2(0, 500), [], {"control": SCRIPTED})
	var trembling := gait_of(trembler)
	var weaving := story_of(gait_of(weaver))
	for tick in 120:
		trembler.position.x = 0.5 * (tick % 2)
		weaver.position += Vector2.from_angle(PI / 8.0 + 0.1 * sin(tick / 9.0))
		step(world, 1)
		check(not trembling.is_moving)
	same(weaving, ["started"])


func test_turning_round_and_moving_in_packets_are_no_stops() -> void:
	var world := manual_world()
	var unit: Node = walker(Vector2.ZERO, Vector2(900, 0))
	var puppet: Node2D = agent(Vector2(0, 500), [], {"control": SCRIPTED})
	var stories := [story_of(gait_of(unit)), story_of(gait_of(puppet))]
	for tick in 90:
		if tick == 40:
			unit.target_position = Vector2(-900, 0)
		puppet.position.x += 15.0 * int(tick % 6 == 0)
		step(world, 1)
	same(stories, [["started", 4], ["started"]])


func test_pressing_against_a_wall_is_standing() -> void:
	body(StaticBody2D.new(), Vector2(60, 0), box(Vector2(20, 400)))
	var fence: PackedVector2Array = [Vector2(50, 300), Vector2(50, 700)]
	add(SteeringObstacle2D.new(), {"polygon": fence})
	var strong := {"max_force": 1e5}
	var units := [
		cruiser(Vector2.ZERO, Vector2(200, 0), strong, character(Vector2.ZERO)),
		cruiser(Vector2(0, 500), Vector2(200, 0), strong),
	]
	var stories := units.map(gait_of).map(story_of)
	await ticks(45)
	same(stories, [["started", "stopped"], ["started", "stopped"]])
	above(units[0].velocity.length(), 20.0)


func test_riding_a_platform_is_standing_and_walking_on_it_is_walking() -> void:
	level()
	var deck := slab(Vector3.ZERO, Vector3(30, 1, 30), AnimatableBody3D.new())
	var gaits := []
	for has_body: bool in [false, true]:
		var rider := person(has_body, Vector3(0, 0, 4 * int(has_body)), Vector3.ZERO)
		rider.clear_target()
		gaits.append(gait_of(rider))
	var player := person(true, Vector3(0, 0, -4), Vector3.ZERO, {"control": SCRIPTED})
	var player_body: CharacterBody3D = player.get_parent()
	gaits.append(gait_of(player))
	var stories := gaits.map(story_of)
	for tick in 120:
		await ticks(1)
		deck.position.x += 0.05 * int(tick > 5)
		player_body.velocity = Vector3(-3.0 * int(tick >= 60), -1.0, 0.0)
		player_body.move_and_slide()
		if tick == 59:
			same(stories, [[], [], []])
			for gait: SteeringGait in gaits:
				above(gait.get_parent().global_position.x, 2.0)
				var back: SteeringBehavior = SteeringMatchVelocity.new()
				back.velocity = Vector2(-3, 0)
				gait.get_parent().behaviors.assign([back])
	for gait: SteeringGait in gaits:
		same([gait.is_moving, gait.direction], [true, 4])
		near(gait.local_velocity, Vector3(0, 0, -3), 0.1)


func test_in_side_view_a_fall_is_no_walk() -> void:
	body(StaticBody2D.new(), Vector2(0, 100), box(Vector2(2000, 20)))
	var faller := character(Vector2.ZERO, {"motion_mode": CharacterBody2D.MOTION_MODE_GROUNDED})
	var unit: Node = agent(Vector2.ZERO, [SteeringArrive.new(), SteeringSideView.new()], {}, faller)
	var gait := gait_of(unit, {"directions": 2})
	var story := story_of(gait)
	await ticks(35)
	same([story, faller.is_on_floor()], [[], true])
	unit.target_position = Vector2(-900, 74)
	await ticks(50)
	faller.velocity.y = -400.0
	await ticks(10)
	same(story, [1, "started"])
	near(gait.local_velocity, Vector2(200, 0), 2.0)


func test_a_teleport_is_no_walk() -> void:
	var units := [
		agent(Vector2.ZERO),
		agent(Vector2.ZERO, [], {}, character(Vector2(0, 100))),
		agent(Vector2(0, 200), [], {"control": SCRIPTED}),
	]
	var stories := units.map(gait_of).map(story_of)
	await ticks(3)
	for unit: Node2D in units:
		unit.global_position.x -= 500.0
	await ticks(10)
	same(stories, [[], [], []])


func test_a_pause_keeps_the_values_and_disabling_stops() -> void:
	var unit: Node = cruiser(Vector2.ZERO, Vector2(200, 0))
	cruiser(Vector2(0, 500), Vector2(200, 0), {"process_mode": PROCESS_MODE_ALWAYS})
	var gait := gait_of(unit)
	var story := story_of(gait)
	await ticks(10)
	get_tree().paused = true
	var before: Vector2 = gait.local_velocity
	await ticks(20)
	same(gait.local_velocity, before)
	get_tree().paused = false
	await ticks(10)
	same(story, ["started"])
	unit.process_mode = PROCESS_MODE_DISABLED
	same(story, ["started", "stopped"])
	await ticks(5)
	unit.process_mode = PROCESS_MODE_INHERIT
	await ticks(20)
	same(story, ["started", "stopped", "started"])


func test_it_is_pooled_copied_and_given_another_parent() -> void:
	var unit: Node = walker(Vector2.ZERO, Vector2(900, 0))
	var gait := gait_of(unit, {"directions": 4})
	var story := story_of(gait)
	await ticks(20)
	unit.reparent(add(Node2D.new()))
	await ticks(5)
	same(story, ["started"])
	unit.get_parent().remove_child(unit)
	await ticks(3)
	var copy: Node = add(unit.duplicate(), {"position": Vector2(0, 300)})
	unit.clear_target()
	add(unit, {"velocity": Vector2.ZERO, "facing": Vector2.UP})
	await ticks(2)
	same(story, ["started", 3, "stopped"])
	await ticks(10)
	same([copy.get_child(0).directions, copy.get_child(0).is_moving], [4, true])


func test_a_handler_may_free_other_agents() -> void:
	var units := [cruiser(Vector2.ZERO, Vector2(200, 0)), cruiser(Vector2(0, 99), Vector2(200, 0))]
	var gaits := units.map(gait_of)
	var story := story_of(gaits[1])
	gaits[0].started.connect(func() -> void: units[1].free())
	await ticks(5)
	same([gaits[0].is_moving, is_instance_valid(units[1]), story], [true, false, []])


func test_mistakes_are_named() -> void:
	var gait := gait_of(self)
	one_error("Make it a child of a SteeringAgent2D")
	same(gait._get_configuration_warnings().size(), 1)
	gait.directions = 0
	one_error("directions: must be 2, 4 or 8, got 0")
	gait.is_moving = true
	one_error("is_moving: can only be read")
	same([gait.directions, gait.is_moving, gait.local_velocity], [8, false, Vector2.ZERO])
	gait.reparent(agent(Vector3.ZERO))
	same([gait._get_configuration_warnings().size(), gait.local_velocity], [0, Vector3.ZERO])
