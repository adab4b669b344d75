extends "../suite.gd"
## SteeringCrowd2D and SteeringCrowd3D.

const SPOTS: PackedVector2Array = [Vector2(130, 70), Vector2(330, 70), Vector2(530, 90)]


func test_count_scatters_agents_and_can_change() -> void:
	var crowd: SteeringCrowd2D = add(
		SteeringCrowd2D.new(), {"count": 300, "position": Vector2(900, 400), "spawn_speed": 50.0}
	)
	var area := Rect2(400, -100, 1000, 1000)
	var all := crowd.get_indices()
	same(all, PackedInt32Array(range(300)))
	check(Array(crowd.get_positions(all)).all(area.has_point))
	near(crowd.get_velocities([7])[0].length(), 50.0, 0.01)
	for count: int in [320, 1000, 40, 0, 5]:
		crowd.count = count
		await ticks(1)
		same([crowd.count, crowd.multimesh.visible_instance_count], [count, count])


func test_the_2d_buffer_holds_local_transforms_and_colours() -> void:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"position": Vector2(40, 10)})
	crowd.rotation = 0.5
	var all := crowd.spawn(SPOTS, [Vector2(30, 40), Vector2(30, 40), Vector2(30, 40)])
	crowd.set_color([2], Color.ORANGE)
	crowd.remove([1])
	await ticks(5)
	var numbers := crowd.multimesh.buffer.slice(24, 36)
	var origin := crowd.to_global(Vector2(numbers[3], numbers[7]))
	near(origin, crowd.get_positions([all[2]])[0], 0.001)
	near(Vector2(numbers[0], numbers[4]).rotated(0.5), Vector2(0.6, 0.8), 0.001)
	near(Vector2(numbers[1], numbers[5]).rotated(0.5), Vector2(-0.8, 0.6), 0.001)
	# OpenGL keeps a colour in 16 bits.
	var lost := 0.0 if DisplayServer.get_name() == "headless" else 1.0 / 1024.0
	for part in 4:
		near(numbers[8 + part], Color.ORANGE[part], lost)
	same(crowd.multimesh.buffer.slice(12, 20).count(0.0), 8)


func test_the_3d_buffer_looks_along_minus_z() -> void:
	var crowd: SteeringCrowd3D = add(SteeringCrowd3D.new(), {"position": Vector3(1, 2, 3)})
	crowd.spawn([Vector3(5, 0, 9)], [Vector3(3, 0, 4)])
	await ticks(5)
	var numbers := crowd.multimesh.buffer
	var spot := crowd.get_positions([0])[0]
	same(spot.y, 2.0)
	near(crowd.to_global(Vector3(numbers[3], numbers[7], numbers[11])), spot, 0.001)
	var basis := Basis.looking_at(Vector3(3, 0, 4))
	for axis in 3:
		near(Vector3(numbers[axis], numbers[axis + 4], numbers[axis + 8]), basis[axis], 0.001)
	check(crowd.multimesh.custom_aabb.has_point(crowd.to_local(spot)))


func test_an_index_keeps_its_agent_and_is_used_again() -> void:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	crowd.spawn(SPOTS)
	crowd.remove([0, 0])
	same([crowd.count, crowd.get_positions([2])[0]], [2, SPOTS[2]])
	same(crowd.spawn([Vector2(500, 150)]), PackedInt32Array([0]))
	agent(Vector2(520, 20))
	same(crowd.get_indices_within(Vector2(520, 100), 90.0), PackedInt32Array([0, 2]))
	crowd.set_positions([2], [Vector2(-5, -5)])
	same(crowd.get_indices_within(Vector2(520, 100), 90.0), PackedInt32Array([0]))
	crowd.set_velocities([1], [Vector2(8, 9)])
	same(crowd.get_velocities([1])[0], Vector2(8, 9))


func test_agents_are_sent_by_index_and_say_when_they_arrive() -> void:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	crowd.behaviors.append(SteeringArrive.new())
	crowd.spawn(SPOTS)
	var heard := listen(crowd.arrived)
	crowd.set_targets([2, 0], [Vector2(500, 500), Vector2(100, 200)])
	await ticks(300)
	same(heard, [[PackedInt32Array([0])], [PackedInt32Array([2])]])
	near(crowd.get_positions([2])[0], Vector2(500, 500), 2.0)
	same(crowd.get_positions([1])[0], SPOTS[1])


func test_the_crowds_settings_reach_old_and_new_agents() -> void:
	var beacon: Node2D = add(Node2D.new(), {"position": Vector2(30000, 40000)})
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	crowd.spawn(SPOTS.slice(0, 1))
	await ticks(2)
	with(crowd, {"max_speed": 50.0, "target": beacon})
	crowd.behaviors.append(SteeringSeek.new())
	crowd.spawn(SPOTS.slice(1))
	await ticks(40)
	for velocity in crowd.get_velocities(crowd.get_indices()):
		near(velocity, Vector2(30, 40), 1.0)
	crowd.target_position = Vector2(-30000, 40000)
	crowd.spawn([Vector2(0, 900)])
	await ticks(40)
	for velocity in crowd.get_velocities(crowd.get_indices()):
		near(velocity, Vector2(-30, 40), 1.0)


func test_a_crowd_meets_agents_until_it_is_freed() -> void:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	crowd.control = SteeringCrowd2D.ControlMode.IMMOVABLE
	crowd.spawn(SPOTS)
	var unit: SteeringAgent2D = walker(Vector2(300, 200), SPOTS[1])
	await ticks(120)
	above(unit.position.distance_to(SPOTS[1]), 30.0)
	crowd.free()
	await ticks(120)
	near(unit.position, SPOTS[1], 2.0)


func test_a_mistake_is_named_and_changes_nothing() -> void:
	var crowd := SteeringCrowd2D.new()
	crowd.spawn(SPOTS)
	one_error("must be inside the running scene tree")
	add(crowd, {"name": "Birds"}).spawn(SPOTS)
	crowd.remove([1, 7])
	one_error("Birds: indices: there is no agent 7")
	crowd.get_positions([-1])
	one_error("there is no agent -1")
	crowd.spawn([Vector2.ONE, Vector2(NAN, 0)])
	one_error("must be finite")
	crowd.spawn(SPOTS, [Vector2.ONE])
	one_error("velocities: has 1 for 3 positions")
	crowd.set_targets([0, 1, 2], SPOTS.slice(1))
	one_error("2 values for 3 agents")
	same(crowd.spawn([]), PackedInt32Array())
	same(crowd.get_positions([]), PackedVector2Array())
	same(crowd.get_positions(crowd.get_indices()), SPOTS)


func test_threads_draw_every_agent_of_a_large_crowd_within_its_bounds() -> void:
	var world := manual_world({"threads": 3})
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"solid": false, "radius": 1.0})
	crowd.count = 5000
	var corners := PackedVector2Array([Vector2(-3000, 10), Vector2(20, 4000)])
	crowd.set_positions([1300, 4999], corners)
	step(world, 1)
	var spots := crowd.get_positions(crowd.get_indices())
	var numbers := crowd.multimesh.buffer
	var drawn := range(5000).map(
		func(index: int) -> Vector2:
			return Vector2(numbers[12 * index + 3], numbers[12 * index + 7])
	)
	check(PackedVector2Array(drawn) == spots)
	var bounds := crowd.multimesh.custom_aabb
	near(Vector2(bounds.position.x, bounds.position.y), Vector2(-3000, -500), 4.0)
	near(Vector2(bounds.end.x, bounds.end.y), Vector2(500, 4000), 4.0)


func test_newborn_agents_head_for_the_point_that_the_target_has_moved_to() -> void:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"target_position": Vector2(900, 0)})
	crowd.behaviors = [SteeringSeek.new()]
	await ticks(2)
	crowd.target_position = Vector2(0, 900)
	var born := crowd.spawn([Vector2.ZERO])
	await ticks(5)
	near(crowd.get_velocities(born)[0].normalized(), Vector2.DOWN, 0.001)
