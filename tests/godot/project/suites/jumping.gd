extends "../jump_suite.gd"
## Routes that jump and drop.


func test_the_signals_tell_of_each_jump_and_the_body_flies_under_gravity() -> void:
	_ledge()
	var jumper := _jumper()
	var character: CharacterBody2D = jumper.get_parent()
	var took_off := listen(jumper.behaviors[1].took_off)
	var landed := listen(jumper.behaviors[1].landed)
	await wait_for(jumper.behaviors[1].took_off)
	await ticks(3)
	var climb := character.velocity.y
	await ticks(6)
	below(climb, -200.0)
	near(character.velocity.y - climb, 98.0, 0.5)
	await wait_for(jumper.behaviors[1].landed)
	check(character.is_on_floor())
	near(jumper.global_position, took_off[0][2], 1.0)
	await wait_for(jumper.arrived)
	same([took_off.size(), took_off[0][0], landed], [1, jumper, [[jumper]]])


func test_the_route_has_the_arcs() -> void:
	_ledge()
	var jumper := _jumper()
	await ticks(2)
	var route := jumper.get_route()
	near(route[-1], ON_LEDGE, 1.0)
	check(Array(route).any(func(corner: Vector2) -> bool: return corner.y < ON_LEDGE.y - 4.0))
	await wait_for(jumper.behaviors[1].took_off)
	await ticks(5)
	near(jumper.get_route()[-1], ON_LEDGE, 1.0)
	above(jumper.get_remaining_distance(), ON_LEDGE.x - jumper.global_position.x)


func test_a_script_may_move_the_body_and_apply_its_own_gravity() -> void:
	_ledge()
	var jumper := _jumper({"moves_body": false})
	var character: CharacterBody2D = jumper.get_parent()
	var took_off := listen(jumper.behaviors[1].took_off)
	for _tick in 240:
		await ticks(1)
		character.velocity.y += 980.0 / 60.0
		character.move_and_slide()
	same([jumper.has_arrived(), took_off.size()], [true, 1])


func test_the_game_can_take_a_jump_over() -> void:
	_ledge()
	var jumper := _jumper()
	var took_off := listen(jumper.behaviors[1].took_off)
	await wait_for(jumper.behaviors[1].took_off)
	jumper.control = SteeringAgent2D.ControlMode.SCRIPTED
	var spot := jumper.global_position
	await ticks(30)
	near(jumper.global_position, spot, 0.01)
	jumper.get_parent().global_position = took_off[0][2]
	jumper.control = SteeringAgent2D.ControlMode.STEERED
	await wait_for(jumper.behaviors[1].landed, 20)
	await wait_for(jumper.arrived)


func test_one_who_misses_plans_again() -> void:
	_ledge()
	var jumper := _jumper()
	var took_off := listen(jumper.behaviors[1].took_off)
	await wait_for(jumper.behaviors[1].took_off)
	await ticks(10)
	jumper.get_parent().position += Vector2(-28, 0)
	await wait_for(jumper.behaviors[1].landed)
	await wait_for(jumper.arrived)
	check(took_off.size() <= 2)


func test_a_blow_in_the_air_knocks_it_off_its_arc() -> void:
	_ledge()
	var jumper := _jumper()
	var took_off := listen(jumper.behaviors[1].took_off)
	await wait_for(jumper.behaviors[1].took_off)
	await ticks(8)
	jumper.add_impulse(Vector2(-900, 0))
	await wait_for(jumper.behaviors[1].landed)
	below(jumper.global_position.x, took_off[0][1].x)
	await wait_for(jumper.arrived)


func test_a_blow_throws_it_off_a_ledge_only_where_that_is_allowed() -> void:
	_ledge()
	for allowed: bool in [false, true]:
		var jumper := _jumper({}, Vector2(330, -96))
		jumper.behaviors[1].can_be_knocked_off = allowed
		await wait_for(jumper.arrived)
		jumper.add_impulse(Vector2(-1200, 0))
		await ticks(45)
		same(jumper.global_position.y > -50.0, allowed)
		jumper.get_parent().free()


func test_it_stands_only_on_what_its_body_collides_with() -> void:
	_ledge().collision_layer = 2
	var jumper := _jumper()
	await wait_for(jumper.unreachable)
	jumper.get_parent().collision_mask = 3
	jumper.get_parent().position.x = 0.0
	await wait_for(jumper.arrived)


func test_the_level_that_it_reads_stops_nobody_else() -> void:
	_ledge()
	_jumper()
	var ghost: SteeringAgent2D = walker(Vector2(400, -200), Vector2(400, 100), {"solid": false})
	await wait_for(ghost.arrived)


func test_a_step_that_is_added_opens_a_way() -> void:
	_ledge()
	var jumper := _jumper()
	jumper.behaviors[1].jump_height = 50.0
	await wait_for(jumper.unreachable)
	await ticks(120)
	jumper.get_parent().position.x = 0.0
	body(StaticBody2D.new(), Vector2(260, -20), box(Vector2(80, 40)))
	await wait_for(jumper.arrived)


func test_a_rigid_body_a_bare_agent_and_a_crowd_follow_the_arc() -> void:
	_ledge()
	var settings := {"target_position": ON_LEDGE, "solid": false, "max_force": 3000.0}
	var bare: SteeringAgent2D = agent(Vector2(0, -90), _behaviors(), settings)
	var rigid: RigidBody2D = body(RigidBody2D.new(), Vector2(0, -17), box(Vector2(20, 32)))
	rigid.lock_rotation = true
	rigid.collision_layer = 0
	var carried: SteeringAgent2D = agent(Vector2.ZERO, _behaviors(), settings, rigid)
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), settings.merged({"count": 0}))
	crowd.behaviors.assign(_behaviors())
	var landed := listen(crowd.behaviors[1].crowd_landed)
	var members := crowd.spawn([Vector2(0, -16), Vector2(-90, -16)])
	await ticks(300)
	for spot: Vector2 in (
		Array(crowd.get_positions(members)) + [bare.position, carried.global_position]
	):
		near(spot, ON_LEDGE, 2.0)
	same(landed.map(func(heard: Array) -> Variant: return heard[0]), [crowd, crowd])


func test_a_walker_that_cannot_jump_takes_a_link_or_says_that_there_is_no_way() -> void:
	_ledge()
	var plodder := _jumper()
	plodder.behaviors.remove_at(1)
	await wait_for(plodder.unreachable)
	var ends := {"start_position": Vector2(200, 0), "end_position": Vector2(330, -80)}
	var link: NavigationLink2D = add(NavigationLink2D.new(), ends)
	var heard := listen(plodder.link_reached)
	await wait_for(plodder.arrived)
	same(heard.map(func(arguments: Array) -> Variant: return arguments[0]), [link])


func test_a_snapshot_in_the_air_replays() -> void:
	_ledge()
	var world := manual_world()
	var bare: SteeringAgent2D = agent(Vector2(0, -16), _behaviors(), {"target_position": ON_LEDGE})
	while bare.position.y > -40.0 and checks < 300:
		step(world, 1)
		checks += 1
	var saved: Variant = world.snapshot()
	step(world, 40)
	var later := bare.position
	world.restore(saved)
	step(world, 40)
	same(bare.position, later)
	near(later.y, ON_LEDGE.y, 0.01)


func test_side_view_in_3d_with_and_without_a_body() -> void:
	_crate()
	var goal := Vector3(6, 2, 0)
	var settings := {"target_position": goal, "solid": false}
	var character: Node = body(CharacterBody3D.new(), Vector3(0, 0.5, 0), box(Vector3.ONE))
	var carried: Node = agent(Vector3.ZERO, _behaviors(2.0), settings, character)
	var bare: Node = agent(Vector3.ZERO, _behaviors(2.0), settings)
	await ticks(240)
	same([carried.has_arrived(), bare.has_arrived()], [true, true])
	near(character.position, goal, 0.1)
	near(bare.position, goal + Vector3.DOWN / 2.0, 0.1)


func test_in_3d_a_body_is_thrown_off_a_crate_and_a_crowd_jumps_onto_it() -> void:
	_crate()
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	var goal := Vector3(5, 1.5, 0)
	var list := _behaviors(2.0).slice(0, 2)
	list[1].can_be_knocked_off = true
	var character: Node = body(CharacterBody3D.new(), Vector3(0, 1, 0), CapsuleShape3D.new())
	var jumper: Node = agent(Vector3.ZERO, list, {"target_position": goal}, character)
	await wait_for(jumper.arrived)
	jumper.add_impulse(Vector3(-15, 0, 0))
	await wait_for(list[1].landed, 90)
	near(character.position.y, 1.0, 0.1)
	await wait_for(jumper.arrived)
	character.free()
	var crowd: Node = add(
		SteeringCrowd3D.new(), {"count": 0, "target_position": goal + Vector3.RIGHT}
	)
	crowd.behaviors.assign(list)
	var members: PackedInt32Array = crowd.spawn([Vector3.ZERO, Vector3(0, 0, 2)])
	await ticks(300)
	for spot: Vector3 in crowd.get_positions(members):
		near(spot.y, 1.5, 0.1)


func test_it_hops_over_a_body_that_is_no_part_of_the_level() -> void:
	_ledge()
	body(CharacterBody2D.new(), Vector2(-100, -3), box(Vector2(6, 6)))
	await wait_for(_jumper({"target_position": Vector2(-300, -16)}).arrived)


func test_an_order_ends_on_the_ledge() -> void:
	_ledge()
	var order := SteeringOrder.move(_jumper(), ON_LEDGE + Vector2(50, 0))
	await wait_for(order.finished)
	same(order.result, SteeringOrder.Result.ARRIVED)


func test_seen_from_above_in_2d_it_warns() -> void:
	agent(Vector2.ZERO, _behaviors().slice(0, 2))
	await ticks(3)
	one_error("needs SteeringSideView")
