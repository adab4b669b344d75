extends "../suite.gd"
## Manual stepping, snapshots and seeds.

const START := Vector2(130, 70)
const GOAL := Vector2(630, 270)


func test_manual_stepping_moves_nodes_and_emits_signals_at_once() -> void:
	var world := manual_world()
	var unit: SteeringAgent2D = walker(START, GOAL)
	var heard := listen(unit.arrived)
	await ticks(5)
	same(unit.position, START)
	step(world, 400)
	same(heard.size(), 1)
	near(unit.position, GOAL, 2.0)


func test_the_seed_decides_the_motion_and_threads_do_not() -> void:
	var ends := []
	for options: Dictionary in [{"seed": 4}, {"seed": 4, "threads": 2}, {"seed": 5}]:
		var world := manual_world(options)
		var unit: SteeringAgent2D = agent(START, [SteeringWander.new()])
		step(world, 90)
		ends.append(unit.position)
		unit.free()
		world.free()
	same(ends[0], ends[1])
	check(ends[0] != ends[2])


func test_a_rerun_gives_the_same_bits() -> void:
	var world := manual_world()
	var level := _level()
	_play(world, level, 70)
	var data := world.snapshot()
	var then := _state(level)
	var moved := _moved_by_script(level)
	var first := _play(world, level, 150)
	for _round in 2:
		level.get_node("Unit0").max_speed = 10.0
		level.get_node("Unit1").target_position = -GOAL
		level.get_node("Crowd").count = 3
		_play(world, level, 7)
		_put_back(level, moved)
		same(world.restore(data), OK)
		same(_state(level), then)
		check(_play(world, level, 150) == first, "the rerun differs")


func test_a_snapshot_fits_the_scene_when_it_is_loaded_again() -> void:
	var world := manual_world()
	var level := _level()
	_play(world, level, 70)
	var data := world.snapshot()
	var moved := _moved_by_script(level)
	var first := _play(world, level, 90)
	level.free()
	world.free()
	world = manual_world()
	var stranger: Node = agent(-GOAL)
	step(world, 1)
	level = _level()
	stranger.free()
	_put_back(level, moved)
	same(world.restore(data), OK)
	var second := _play(world, level, 90)
	for index: int in first.size():
		near(second[index], first[index], 0.01)


func test_freed_nodes_stay_gone_and_newcomers_stay() -> void:
	var world := manual_world()
	var gone: SteeringAgent2D = agent(GOAL, [], {"name": "Gone", "priority": 9})
	var unit: SteeringAgent2D = walker(START, GOAL)
	step(world, 5)
	var data := world.snapshot()
	gone.free()
	var newcomer: SteeringAgent2D = walker(-START, -GOAL)
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	crowd.spawn([Vector2(0, 900), Vector2(0, 990)])
	crowd.remove([0])
	step(world, 30)
	var spot := newcomer.position
	same(world.restore(data), OK)
	same([newcomer.position, crowd.get_positions([1])[0]], [spot, Vector2(0, 990)])
	step(world, 400)
	near(unit.position, GOAL, 2.0)
	near(newcomer.position, -GOAL, 2.0)


func test_bodies_and_3d_agents_are_put_back() -> void:
	var world := manual_world()
	var character: Node = body(CharacterBody2D.new(), START, CircleShape2D.new())
	character.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	walker(Vector2.ZERO, GOAL, {}, character)
	var spatial: SteeringAgent3D = walker(Vector3(1, 2, 3), Vector3(30, 0, 9))
	await ticks(1)
	step(world, 20)
	var data := world.snapshot()
	step(world, 40)
	var ends := [character.position, spatial.position]
	spatial.position.y = 9.0
	same(world.restore(data), OK)
	step(world, 40)
	same([character.position, spatial.position], ends)


func test_a_damaged_snapshot_is_refused_and_changes_nothing() -> void:
	var world := manual_world()
	var unit: SteeringAgent2D = walker(START, GOAL)
	var data := world.snapshot()
	step(world, 30)
	var spot := unit.position
	var random := RandomNumberGenerator.new()
	random.seed = 1
	for attempt in 40:
		var bad := data.slice(0, random.randi() % data.size()) if attempt % 2 else data.duplicate()
		if bad:
			bad[random.randi() % bad.size()] ^= 1 << random.randi() % 8
		same(world.restore(bad), ERR_INVALID_DATA)
		one_error("cannot restore")
	data.encode_u32(8, 2)
	world.restore(data)
	one_error("has format 2, and this release reads up to 1")
	same(unit.position, spot)


## A scene with every kind of state: timers, routes, random streams, moving targets and walls.
func _level() -> Node2D:
	var level: Node2D = add(Node2D.new(), {"name": "Level"})
	var ball: Node2D = add(Node2D.new(), {"name": "Ball", "position": GOAL}, level)
	add(SteeringObstacle2D.new(), {"position": Vector2(380, 170), "radius": 60.0}, level)
	add(SteeringObstacle2D.new(), {"name": "Gate", "position": Vector2(100, 500)}, level)
	var path: Path2D = path_through([START, GOAL, Vector2(100, 600)], {"closed": true})
	path.reparent(level)
	var lists := [
		[SteeringWander.new(), SteeringFuzzyContainment.new()],
		[SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()],
		[SteeringFollowPath.new(), SteeringQueue.new()],
		[SteeringPursue.new(), SteeringObstacleAvoidance.new(), SteeringSidestep.new()],
		[SteeringFormation.new(), SteeringFollowLeader.new()],
	]
	for index in 15:
		var options := {"name": "Unit%d" % index, "path": path}
		options.merge({"target": ball} if index % 5 > 2 else {"target_position": GOAL})
		agent(START + Vector2(index % 3, index) * 37.0, lists[index % 5], options, level)
	var crowd := SteeringCrowd2D.new()
	crowd.behaviors = [SteeringFlocking.new(), SteeringWander.new()]
	add(crowd, {"name": "Crowd", "count": 30, "position": Vector2(1500, 0)}, level)
	return level


func _play(world: SteeringWorld, level: Node, count: int) -> PackedVector2Array:
	for _tick in count:
		level.get_node("Ball").position += Vector2(-1, 0.5)
		level.get_node("Gate").position += Vector2(1, 0)
		step(world, 1)
	return _state(level)


func _state(level: Node) -> PackedVector2Array:
	var crowd: SteeringCrowd2D = level.get_node("Crowd")
	var state := crowd.get_positions(crowd.get_indices())
	for unit in level.find_children("Unit*", "", false, false):
		state.append_array([unit.position, unit.velocity, unit.facing])
	return state


func _moved_by_script(level: Node) -> Array:
	return [level.get_node("Ball").position, level.get_node("Gate").position]


func _put_back(level: Node, positions: Array) -> void:
	level.get_node("Ball").position = positions[0]
	level.get_node("Gate").position = positions[1]
