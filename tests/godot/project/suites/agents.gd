extends "../suite.gd"
## Motion, live settings, contacts and debugging.

const START := Vector2(130, 70)
const GOAL := Vector2(430, 270)


func test_an_agent_seeks_with_no_other_node() -> void:
	var seeker: SteeringAgent2D = agent(START, [SteeringSeek.new()], {"target_position": GOAL})
	var sprite: Node2D = add(Node2D.new(), {}, seeker)
	await ticks(60)
	near(seeker.velocity, START.direction_to(GOAL) * 200.0, 0.5)
	above(sprite.global_position.distance_to(START), 150.0)
	near(seeker.rotation, (GOAL - START).angle(), 0.001)
	near(seeker.facing, START.direction_to(GOAL), 0.001)
	check(not seeker.is_physics_processing() and not seeker.is_processing())


func test_defaults_suit_pixels_and_metres() -> void:
	var flat: SteeringAgent2D = agent(START)
	same([flat.radius, flat.max_speed, flat.max_force], [16.0, 200.0, 800.0])
	var spatial: SteeringAgent3D = walker(Vector3(3, 1.5, 2), Vector3(9, 0, -6))
	await wait_for(spatial.arrived)
	near(spatial.position, Vector3(9, 1.5, -6), 0.07)
	near(-spatial.basis.z, Vector3(0.6, 0, -0.8), 0.01)


func test_arrived_comes_once_for_each_target() -> void:
	var unit: SteeringAgent2D = walker(START, GOAL)
	var heard := listen(unit.arrived)
	check(not unit.has_arrived())
	for _tick in 300:
		unit.target_position = GOAL
		await ticks(1)
	same(heard.size(), 1)
	check(unit.has_arrived())
	near(unit.position, GOAL, 2.0)
	unit.target_position = START
	check(not unit.has_arrived())
	await ticks(300)
	same(heard.size(), 2)
	unit.clear_target()
	unit.target_position = START
	await ticks(10)
	same(heard.size(), 3)


func test_settings_change_while_the_game_runs() -> void:
	var unit: SteeringAgent2D = cruiser(START, Vector2(120, 160))
	await ticks(5)
	unit.max_speed = 50.0
	await ticks(30)
	near(unit.velocity, Vector2(30, 40), 0.1)
	unit.behaviors[0].velocity = Vector2(-20, 10)
	await ticks(60)
	near(unit.velocity, Vector2(-20, 10), 0.1)
	unit.behaviors[0].enabled = false
	unit.target_position = unit.position + Vector2(3000, -4000)
	unit.behaviors.append(SteeringSeek.new())
	await ticks(40)
	near(unit.velocity, Vector2(30, -40), 0.5)


func test_a_force_lasts_one_tick() -> void:
	var unit: SteeringAgent2D = agent(START, [], {"mass": 2.0})
	await ticks(1)
	unit.add_force(Vector2(600, 0))
	unit.add_force(Vector2(0, 240))
	await ticks(1)
	near(unit.velocity, Vector2(5, 2), 0.001)
	await ticks(3)
	below(unit.velocity.length(), Vector2(5, 2).length() + 0.001)


func test_facing_can_be_set_and_rotation_left_alone() -> void:
	var idle: SteeringAgent2D = agent(START, [], {"facing": Vector2(0, 2)})
	var upright: SteeringAgent2D = cruiser(GOAL, Vector2(30, 40), {"rotate_to_facing": false})
	upright.scale = Vector2(2, 3)
	await ticks(5)
	near(idle.rotation, PI / 2.0, 0.001)
	idle.facing = Vector2(-1, -1)
	await ticks(2)
	near(idle.rotation, -0.75 * PI, 0.001)
	same([upright.rotation, upright.scale], [0.0, Vector2(2, 3)])
	near(upright.facing, Vector2(0.6, 0.8), 0.001)


func test_layers_say_who_meets() -> void:
	var post: SteeringAgent2D = agent(Vector2(300, 70), [], {"layer": 1 << 31, "mask": 0})
	post.control = SteeringAgent2D.ControlMode.IMMOVABLE
	var ghost: SteeringAgent2D = walker(START, post.position)
	await ticks(200)
	near(ghost.position, Vector2(300, 70), 2.0)
	ghost.mask = 1 << 31
	post.mask = 1
	await ticks(90)
	above(ghost.position.distance_to(post.position), 30.0)
	same(post.position, Vector2(300, 70))


func test_lower_priority_gives_way() -> void:
	var king: SteeringAgent2D = agent(START, [], {"priority": 5})
	var page: SteeringAgent2D = agent(START + Vector2(10, 5))
	await ticks(60)
	near(king.position, START, 0.5)
	above(page.position.distance_to(king.position), 31.0)


func test_a_scripted_agent_pushes_and_is_not_pushed() -> void:
	var player: Node = agent(START, [], {"control": SteeringAgent2D.ControlMode.SCRIPTED})
	var bystander: SteeringAgent2D = agent(START + Vector2(60, 4))
	for tick in 60:
		player.position = START + Vector2(2 * tick, 0)
		await ticks(1)
		same(player.position, START + Vector2(2 * tick, 0))
		above(bystander.position.distance_to(player.position), 26.0)
	near(player.velocity, Vector2(120, 0), 0.01)
	await ticks(2)
	same(player.velocity, Vector2.ZERO)


func test_monitors_count_agents_and_time() -> void:
	walker(START, GOAL)
	walker(Vector3.ZERO, Vector3.ONE)
	add(SteeringCrowd2D.new(), {"count": 30})
	await ticks(2)
	same(Performance.get_custom_monitor(&"Steering/Agents"), 32)
	above(Performance.get_custom_monitor(&"Steering/Step time (ms)"), 0.0)


func test_the_overlay_exists_only_while_it_is_on() -> void:
	var unit: SteeringAgent2D = walker(START, GOAL)
	await ticks(3)
	var root := get_tree().root
	var children := root.get_child_count(true)
	unit.debug_draw = true
	await ticks(3)
	same(root.get_child_count(true), children + 1)
	near(unit.explain()[0].share, 1.0, 0.001)
	unit.debug_draw = false
	await ticks(3)
	same(root.get_child_count(true), children)


func test_a_unit_returns_to_its_target_after_fleeing() -> void:
	var orders := [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	var goal := START + Vector2(300, 0)
	var unit: SteeringAgent2D = agent(START, orders, {"target_position": goal})
	var first := unit.behaviors.duplicate()
	await ticks(400)
	unit.behaviors = [SteeringFlee.new()]
	await ticks(90)
	unit.behaviors = first
	await ticks(2)
	above(unit.position.distance_to(goal), 20.0)
	check(not unit.has_arrived(), "has_arrived() is true far from the target")
	await ticks(600)
	below(unit.position.distance_to(goal), 20.0)


func test_a_turret_aims_unless_it_is_paused() -> void:
	var rooted := {"control": SteeringAgent2D.ControlMode.IMMOVABLE}
	var holder: Node = body(CharacterBody2D.new(), Vector2(300, 40), CircleShape2D.new())
	var enemy: Node2D = add(Node2D.new(), {"position": Vector2(300, 900)})
	var turrets := [
		agent(Vector2(300, 140), [SteeringFace.new()], rooted),
		agent(Vector2.ZERO, [], rooted, holder),
		agent(Vector2(300, 240), [], rooted),
	]
	var plain: Node2D = agent(Vector2(300, 340), [SteeringSeek.new()], rooted)
	await ticks(2)
	plain.rotation = 1.0
	for turret: Node in turrets:
		turret.behaviors = [SteeringFace.new()] as Array[SteeringBehavior]
		turret.target = enemy
	var tall: Node3D = agent(Vector3(2, 0, 1), [SteeringFace.new()], rooted)
	tall.target_position = Vector3(9, 0, 1)
	await ticks(60)
	near(-tall.global_basis.z, Vector3.RIGHT, 0.01)
	turrets[2].process_mode = Node.PROCESS_MODE_WHEN_PAUSED
	for turret: Node in turrets:
		near(turret.global_rotation, PI / 2.0, 0.01)
	enemy.position.y = -900.0
	await ticks(60)
	near(turrets[1].global_rotation, -PI / 2.0, 0.01)
	near(turrets[2].facing, Vector2.DOWN, 0.01)
	same([turrets[0].position, holder.position], [Vector2(300, 140), Vector2(300, 40)])
	near(plain.rotation, 1.0, 0.001)
