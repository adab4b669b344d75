extends "../suite.gd"
## Knock-back. A blow of 600 px/s carries an agent 120 px, and one of 15 m/s carries it 3 m.

const START := Vector2(130, 70)
const BLOW := Vector2(480, 360)
const SLOW := {"max_speed": 40.0}


func test_a_slow_agent_flies_as_far_with_any_parent() -> void:
	var parents := [null, CharacterBody2D.new(), with(RigidBody2D.new(), {"mass": 7.0})]
	for parent: Node in parents:
		var unit := _unit(parent)
		unit.mass = 2.0
		await ticks(3)
		unit.add_impulse(BLOW)
		unit.add_impulse(BLOW)
		await ticks(2)
		above(unit.velocity.length(), 450.0)
		await ticks(100)
		near(unit.global_position, START + BLOW * 0.2, 6.0)
		below(unit.velocity.length(), 1.0)
		(parent if parent else unit).free()


func test_in_3d_the_upward_part_goes_to_the_body() -> void:
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(60, 1, 60)))
	var ice: PhysicsMaterial = with(PhysicsMaterial.new(), {"friction": 0.0})
	var crate := {"lock_rotation": true, "mass": 3.0, "physics_material_override": ice}
	var start := Vector3(2, 1, -3)
	for parent: Node in [null, CharacterBody3D.new(), with(RigidBody3D.new(), crate)]:
		if parent:
			body(parent, start, CapsuleShape3D.new())
		var spot := Vector3.ZERO if parent else start
		var unit: Node = agent(spot, [], {"max_speed": 1.0}, parent if parent else self)
		await ticks(20)
		unit.add_impulse(Vector3(9, 4.9, -12))
		await ticks(30)
		near(unit.global_position.y, 2.22 if parent else 1.0, 0.1)
		await ticks(90)
		near(unit.global_position, start + Vector3(1.8, 0, -2.4), 0.2)
		(parent if parent else unit).free()


func test_a_wall_stops_it_and_keeps_nothing_for_later() -> void:
	var wall: Node = body(StaticBody2D.new(), START + Vector2(60, 0), box(Vector2(4, 400)))
	for parent: Node in [CharacterBody2D.new(), null]:
		if not parent:
			add(SteeringObstacle2D.new(), {}, wall)
		var unit := _unit(parent)
		unit.add_impulse(Vector2(9000, 0))
		await ticks(5)
		wall.position.y += 900.0
		await ticks(60)
		near(unit.global_position, START + Vector2(42, 0), 1.0)
		wall.position.y -= 900.0
		(parent if parent else unit).free()


func test_a_walker_is_thrown_up_and_over_its_ledge() -> void:
	body(StaticBody2D.new(), START + Vector2(-70, 26), box(Vector2(200, 20)))
	var unit := _unit(CharacterBody2D.new())
	unit.get_parent().motion_mode = CharacterBody2D.MOTION_MODE_GROUNDED
	unit.behaviors = [with(SteeringSideView.new(), {"turn_at_ledges": true})]
	await ticks(10)
	unit.add_impulse(Vector2(0, -490))
	await ticks(30)
	near(unit.global_position, START - Vector2(0, 122.5), 6.0)
	await ticks(60)
	unit.add_impulse(Vector2(600, 0))
	await ticks(60)
	near(unit.global_position.x, START.x + 120.0, 12.0)
	above(unit.global_position.y, START.y + 200.0)


func test_a_crowd_takes_one_for_all_or_one_each() -> void:
	var flat: SteeringCrowd2D = add(SteeringCrowd2D.new(), SLOW)
	var all := flat.spawn([START, START * 4, START * 8])
	flat.add_impulse(all.slice(0, 2), [BLOW])
	var spatial: SteeringCrowd3D = add(SteeringCrowd3D.new())
	var both := spatial.spawn([Vector3(1, 0, 2), Vector3(9, 0, 2)])
	spatial.add_impulse(both, [Vector3(0, 7, 15), Vector3(15, 0, 0)])
	var walkers: SteeringCrowd2D = add(SteeringCrowd2D.new())
	walkers.behaviors = [SteeringSideView.new()]
	walkers.add_impulse(walkers.spawn([-START]), [BLOW])
	await ticks(100)
	near(flat.get_positions(all)[0], START + BLOW * 0.2, 1.0)
	near(flat.get_positions(all)[1], START * 4 + BLOW * 0.2, 1.0)
	same(flat.get_positions(all)[2], START * 8)
	near(spatial.get_positions(both)[0], Vector3(1, 0, 5), 0.05)
	near(spatial.get_positions(both)[1], Vector3(12, 0, 2), 0.05)
	near(walkers.get_positions([0])[0], -START + Vector2(96, 0), 1.0)


func test_a_snapshot_holds_a_blow_that_waits_and_one_that_fades() -> void:
	var world := manual_world()
	var units := [_unit(null), _unit(CharacterBody2D.new())]
	units[0].position += Vector2(0, 400)
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	var one := crowd.spawn([-START])
	var places := func() -> Array:
		return [units[0].position, units[1].global_position, crowd.get_positions(one)[0]]
	for head_start: int in [0, 4]:
		step(world, 1)
		units[0].add_impulse(BLOW)
		units[1].add_impulse(BLOW)
		crowd.add_impulse(one, [BLOW])
		step(world, head_start)
		var saved := world.snapshot()
		var before: Array = places.call()
		step(world, 90)
		var after: Array = places.call()
		units[0].add_impulse(-BLOW)
		same(world.restore(saved), OK)
		step(world, 90)
		for index in 3:
			above(after[index].distance_to(before[index]), 80.0)
			near(places.call()[index], after[index], 0.001)


func test_a_new_velocity_ends_it_and_one_before_it_does_not() -> void:
	var stopped := _unit(null)
	var struck: SteeringAgent2D = agent(-START)
	await ticks(2)
	stopped.add_impulse(BLOW)
	stopped.velocity = Vector2.ZERO
	struck.velocity = Vector2.ZERO
	struck.add_impulse(BLOW)
	await ticks(100)
	same(stopped.position, START)
	near(struck.position, -START + BLOW * 0.2, 1.0)


func test_it_waits_for_a_pause_but_not_in_a_pool() -> void:
	var unit := _unit(null)
	await ticks(2)
	get_tree().paused = true
	add(Node2D.new()).add_child(with(SteeringAgent2D.new(), {"process_mode": PROCESS_MODE_ALWAYS}))
	unit.add_impulse(BLOW)
	await ticks(10)
	same(unit.position, START)
	get_tree().paused = false
	await ticks(100)
	near(unit.position, START + BLOW * 0.2, 1.0)
	unit.add_impulse(BLOW)
	unit.process_mode = PROCESS_MODE_DISABLED
	await ticks(2)
	unit.process_mode = PROCESS_MODE_INHERIT
	await ticks(10)
	near(unit.position, START + BLOW * 0.2, 1.0)


func test_bad_input_gets_one_error() -> void:
	var unit := _unit(null)
	unit.add_impulse(Vector2(NAN, 0))
	one_error("impulse: must be finite")
	var outside := SteeringAgent3D.new()
	outside.add_impulse(Vector3.ONE)
	one_error("must be inside the running scene tree")
	outside.free()
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	var all := crowd.spawn([-START, -START * 2, -START * 3])
	crowd.add_impulse([7], [BLOW])
	one_error("there is no agent 7")
	crowd.add_impulse(all, [BLOW, BLOW])
	one_error("impulse")
	crowd.add_impulse(all, [Vector2.INF])
	one_error("finite")
	crowd.add_impulse([], [])
	var doomed: Node = agent(START * 9)
	doomed.add_impulse(BLOW)
	doomed.free()
	agent(START * 20, [], {"mass": 0.001}).add_impulse(Vector2(9e8, 0))
	await ticks(5)
	same([unit.position, crowd.get_positions(all)[0]], [START, -START])


func _unit(parent: Node) -> SteeringAgent2D:
	if not parent:
		return agent(START, [], SLOW)
	if parent is RigidBody2D:
		parent.gravity_scale = 0.0
	else:
		parent.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	body(parent, START, with(CircleShape2D.new(), {"radius": 16.0}))
	return agent(Vector2.ZERO, [], SLOW, parent)
