extends "../suite.gd"
## SteeringCrowdGait.

const SPOTS: PackedVector2Array = [Vector2(130, 70), Vector2(330, 70), Vector2(530, 90)]
const STROLL := Vector2(30, 40)


## Returns the gait of a new crowd, whose agents coast from SPOTS.
func strollers(stride_length := 200.0, properties := {}) -> SteeringCrowdGait:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), properties.merged({"name": "Crowd"}))
	crowd.spawn(SPOTS, [STROLL, STROLL, STROLL])
	return add(SteeringCrowdGait.new(), {"stride_length": stride_length}, crowd)


## What the shader of an agent finds in INSTANCE_CUSTOM.
func shown(gait: Node, index := 0) -> Vector4:
	var multimesh: MultiMesh = gait.get_parent().multimesh
	var numbers := multimesh.buffer
	var at := (index + 1) * (20 if gait.get_parent() is Node3D else 16) - 4
	return Vector4(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3])


## The share of a cycle that the first agent walks in this many steps.
func cycles(gait: Node, world: SteeringWorld, steps: int) -> float:
	var before := shown(gait).y
	step(world, steps)
	return wrapf(shown(gait).y - before, -0.001, 0.999)


func test_the_phase_follows_the_distance_and_not_the_time() -> void:
	var world := manual_world()
	var gait := strollers()
	step(world, 60)
	near(shown(gait).x, 50.0, 0.01 + _lost_of(50.0))
	near(cycles(gait, world, 60), 0.25, 0.001)
	gait.get_parent().set_velocities([0], [STROLL * -3.0])
	near(cycles(gait, world, 60), 0.75, 0.001)
	near(shown(gait).x, 150.0, 0.02 + _lost_of(150.0))
	gait.stride_length = 0.0
	near(cycles(gait, world, 12), 30.0 / 64.0, 0.001)
	gait.get_parent().set_velocities([0], [Vector2.ZERO])
	same([cycles(gait, world, 40), shown(gait).x], [0.0, 0.0])


func test_3d_walkers_and_flyers_count_their_whole_way() -> void:
	var world := manual_world()
	for flies: bool in [false, true]:
		var crowd: SteeringCrowd3D = add(SteeringCrowd3D.new())
		if flies:
			crowd.behaviors = [SteeringFlight.new()]
		var gait: Node = add(SteeringCrowdGait.new(), {"stride_length": 10.0}, crowd)
		crowd.spawn([Vector3(5, 0, 9)])
		crowd.behaviors.append(SteeringSeek.new())
		crowd.target_position = Vector3(300, 400, 100)
		gait.set_custom_data([0], [Vector2(3, -7)])
		step(world, 120)
		var start := crowd.get_positions([0])[0]
		var share := cycles(gait, world, 60)
		var way := crowd.get_positions([0])[0] - start
		same(way.y > 1.0, flies)
		near(share, way.length() / 10.0, 0.001)
		near(shown(gait), Vector4(way.length(), shown(gait).y, 3, -7), 0.01)
		crowd.free()


func test_agents_do_not_march_in_step() -> void:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"count": 40})
	var gait: Node = add(SteeringCrowdGait.new(), {}, crowd)
	crowd.solid = false
	await ticks(2)
	var phases := range(40).map(func(index: int) -> float: return shown(gait, index).y)
	phases.sort()
	phases.append(phases[0] + 1.0)
	for index in 40:
		near(phases[index + 1] - phases[index], 1.0 / 40.0, 0.5 / 40.0)


func test_pressing_on_a_wall_and_a_teleport_are_no_walk() -> void:
	var world := manual_world()
	var gait := strollers()
	var crowd: SteeringCrowd2D = gait.get_parent()
	var wall: PackedVector2Array = [Vector2(-900, 120), Vector2(900, 120)]
	add(SteeringObstacle2D.new(), {"polygon": wall})
	crowd.behaviors = [SteeringSeek.new()]
	crowd.set_targets([0], [Vector2(130, 5000)])
	crowd.set_velocities([0], [Vector2.ZERO])
	step(world, 120)
	below(shown(gait).x, 0.5)
	crowd.set_positions([0], [Vector2(-400, 104)])
	below(cycles(gait, world, 1), 0.005)
	below(shown(gait).x, 0.5)


func test_trembling_is_no_speed() -> void:
	var world := manual_world()
	var gait := strollers()
	for tick in 60:
		gait.get_parent().set_velocities([0], [STROLL if tick % 2 else -STROLL])
		step(world, 1)
	below(shown(gait).x, 5.0)


func test_custom_data_stays_with_its_agent_and_a_new_agent_has_none() -> void:
	var world := manual_world()
	var gait := strollers()
	var crowd: SteeringCrowd2D = gait.get_parent()
	gait.set_custom_data([0, 1, 2], [Vector2(1, 2), Vector2(3, 4), Vector2(5, 6)])
	step(world, 60)
	crowd.remove([0, 2])
	same(crowd.spawn([Vector2(-90, 0), Vector2(-190, 0)]), PackedInt32Array([0, 2]))
	crowd.solid = false
	crowd.count = 700
	gait.set_custom_data([698, 699], [Vector2(-8, 0.5)])
	step(world, 1)
	var wanted: PackedVector2Array = [Vector2.ZERO, Vector2(3, 4), Vector2.ZERO, Vector2(-8, 0.5)]
	same(gait.get_custom_data([0, 1, 2, 699]), wanted)
	near(shown(gait, 1), Vector4(50, shown(gait, 1).y, 3, 4), 0.01 + _lost_of(50.0))
	same([shown(gait, 0).x, shown(gait, 2).x, shown(gait, 699).z], [0.0, 0.0, -8.0])
	crowd.count = 0
	step(world, 1)
	crowd.count = 2
	same(gait.get_custom_data([1])[0], Vector2.ZERO)


func test_only_a_crowd_with_a_gait_has_custom_data_and_the_rest_is_drawn_alike() -> void:
	var world := manual_world()
	var gait := strollers()
	var crowd: SteeringCrowd2D = gait.get_parent()
	crowd.set_color([1], Color.ORANGE)
	gait.set_custom_data([1], [Vector2(3, 4)])
	for behaviors: Array in [[], [SteeringSideView.new()]]:
		crowd.behaviors.assign(behaviors)
		step(world, 5)
		var with_gait := crowd.multimesh.buffer.slice(16, 28)
		crowd.remove_child(gait)
		world.step(0.0)
		same([crowd.multimesh.use_custom_data, crowd.multimesh.buffer.size()], [false, 36])
		same(crowd.multimesh.buffer.slice(12, 24), with_gait)
		crowd.add_child(gait)
	step(world, 1)
	same(shown(gait, 1).z, 3.0)


func test_a_snapshot_holds_speeds_phases_and_custom_data() -> void:
	var world := manual_world()
	var gait := strollers()
	gait.set_custom_data([2], [Vector2(5, 6)])
	step(world, 4)
	var saved := world.snapshot()
	var then := shown(gait, 2)
	step(world, 4)
	var later := shown(gait, 2)
	gait.get_parent().remove([2])
	same([world.restore(saved), shown(gait, 2)], [OK, then])
	step(world, 4)
	same(shown(gait, 2), later)


func test_a_snapshot_from_before_the_gait_starts_it_afresh() -> void:
	var world := manual_world()
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"name": "Crowd", "count": 2})
	var saved := world.snapshot()
	var gait: Node = add(SteeringCrowdGait.new(), {}, crowd)
	gait.set_custom_data([1], [Vector2(5, 6)])
	same([world.restore(saved), shown(gait, 1).z], [OK, 0.0])


func test_a_hidden_crowd_walks_on_and_a_paused_one_keeps_its_values() -> void:
	var gait := strollers()
	var crowd: SteeringCrowd2D = gait.get_parent()
	cruiser(Vector2(-900, 0), STROLL, {"process_mode": PROCESS_MODE_ALWAYS})
	await ticks(60)
	var before := shown(gait)
	get_tree().paused = true
	await ticks(30)
	same(shown(gait), before)
	get_tree().paused = false
	crowd.hide()
	await ticks(59)
	crowd.show()
	await ticks(1)
	near(fposmod(shown(gait).y - before.y, 1.0), 0.25, 0.005)


func test_a_mistake_is_named_and_changes_nothing() -> void:
	var gait := strollers()
	gait.set_custom_data([0, 7], [Vector2.ONE])
	one_error("there is no agent 7")
	same(gait.get_custom_data([-1]).size(), 0)
	one_error("there is no agent -1")
	gait.set_custom_data([0, 1, 2], [Vector2.ONE, Vector2.ONE])
	one_error("values: has 2 for 3 indices")
	for wrong: float in [NAN, -INF, 70000.0]:
		gait.set_custom_data([0, 1], [Vector2.ONE, Vector2(1, wrong)])
		one_error("values: must be from -65504 to 65504")
	gait.set_custom_data([], [])
	gait.stride_length = -1.0
	one_error("stride_length: must be at least 0")
	same([gait.stride_length, gait.get_custom_data([0])[0]], [200.0, Vector2.ZERO])


func test_a_misplaced_or_second_gait_says_so() -> void:
	var world := manual_world()
	var stray: SteeringCrowdGait = add(SteeringCrowdGait.new())
	one_error("Make it a child of a SteeringCrowd2D")
	stray.set_custom_data([0], [Vector2.ONE])
	one_error("must be the child of a crowd")
	var first := strollers()
	var second: Node = add(SteeringCrowdGait.new(), {"stride_length": 100.0}, first.get_parent())
	one_error("already has a SteeringCrowdGait")
	same(
		[first._get_configuration_warnings().size(), second._get_configuration_warnings().size()],
		[0, 1]
	)
	step(world, 1)
	near(cycles(first, world, 60), 0.25, 0.001)
	first.free()
	near(cycles(second, world, 60), 0.5, 0.001)


func test_in_side_view_a_fall_is_no_walk() -> void:
	var world := manual_world()
	var gait := strollers()
	var crowd: SteeringCrowd2D = gait.get_parent()
	crowd.behaviors = [SteeringSideView.new()]
	crowd.control = SteeringCrowd2D.ControlMode.SCRIPTED
	crowd.set_velocities([0], [STROLL])
	step(world, 60)
	near(cycles(gait, world, 60), STROLL.x / 200.0, 0.001)
	near(shown(gait).x, STROLL.x, 0.01 + _lost_of(STROLL.x))


## How much of custom data a MultiMesh may lose. OpenGL keeps it in 16 bits.
func _lost_of(value: float) -> float:
	return 0.0 if DisplayServer.get_name() == "headless" else absf(value) / 1024.0
