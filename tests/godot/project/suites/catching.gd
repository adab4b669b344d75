extends "../suite.gd"
## Targets that are physics bodies.

const PREY := Vector2(430, 270)


func test_a_body_of_any_shape_is_caught_at_touch_and_not_pushed() -> void:
	var tall := box(Vector2(20, 120))
	# The target's shape, the chaser's, where it starts, and how far apart the two are at touch.
	var cases := [
		[_disc(16), _disc(16), Vector2(-300, -200), 32.0],
		[_disc(16), _disc(40), Vector2(-300, -200), 56.0],
		[tall, _disc(16), Vector2(-300, 0), 26.0],
		[tall, box(Vector2(50, 50)), Vector2(0, 300), 85.0],
	]
	for case: Array in cases:
		var player := _character(PREY, case[0])
		var guard := _character(PREY + case[2], case[1])
		var unit := _chaser(Vector2.ZERO, player, guard)
		var heard := listen(unit.arrived)
		for _tick in 240:
			await ticks(1)
			player.move_and_slide()
		same(heard.size(), 1)
		near(player.position, PREY, 0.01)
		near(guard.position.distance_to(PREY), case[3] + 1.5, 2.0)
		guard.free()
		player.free()


func test_a_horde_does_not_push_the_player() -> void:
	var player := _character(PREY, _disc(16))
	var units := []
	for index in 12:
		var guard := _character(Vector2(index % 3, index % 4) * 40, _disc(16))
		units.append(agent(Vector2.ZERO, [SteeringPursue.new()], {"target": player}, guard))
	for _tick in 400:
		await ticks(1)
		player.move_and_slide()
	near(player.position, PREY, 1.0)
	check(units.any(func(unit: SteeringAgent2D) -> bool: return unit.has_arrived()))


func test_a_player_with_its_own_agent_is_caught() -> void:
	var player := _character(PREY, _disc(8))
	agent(Vector2.ZERO, [], {"control": SteeringAgent2D.ControlMode.SCRIPTED}, player)
	var unit := _chaser(Vector2(130, 70), player)
	await wait_for(unit.arrived)
	near(unit.position.distance_to(PREY), 33.5, 2.0)


func test_a_behaviours_own_target_is_caught_in_3d() -> void:
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(60, 1, 60)))
	var crate: RigidBody3D = body(RigidBody3D.new(), Vector3(8, 1, -4), box(Vector3(2, 2, 6)))
	var guard: Node3D = body(CharacterBody3D.new(), Vector3(1, 1, -4), CapsuleShape3D.new())
	var arrive: Resource = with(SteeringArrive.new(), {"target": crate.get_path()})
	var unit: SteeringAgent3D = agent(Vector3.ZERO, [arrive], {}, guard)
	await wait_for(unit.arrived)
	await ticks(60)
	near(guard.position.x, 6.45, 0.07)
	near(crate.position, Vector3(8, 1, -4), 0.02)


func test_a_crowd_stops_round_a_body_and_follows_its_size() -> void:
	var disc := _disc(60)
	var options := {"count": 4, "spawn_area": Vector2(200, 200), "target": _character(PREY, disc)}
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), options)
	crowd.behaviors = [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	for radius: float in [60.0, 30.0]:
		disc.radius = radius
		await ticks(400)
		var spots := Array(crowd.get_positions(crowd.get_indices()))
		var nearest: float = spots.map(PREY.distance_to).min()
		near(nearest, radius + 17.0, 4.0)


func test_the_body_is_no_obstacle_to_others_or_to_a_chaser_that_is_not_solid() -> void:
	var player := _character(PREY, _disc(60))
	var coin: SteeringAgent2D = _chaser(PREY + Vector2(200, 90), player)
	coin.solid = false
	coin.behaviors = [SteeringArrive.new()]
	var passer: SteeringAgent2D = cruiser(PREY - Vector2(200, 0), Vector2(100, 0))
	await ticks(300)
	near(coin.position, PREY, 1.0)
	near(passer.position, PREY + Vector2(300, 0), 0.1)


func _chaser(spot: Vector2, target: Node, parent: Node = self) -> SteeringAgent2D:
	var behaviors := [SteeringNavigate.new(), SteeringAvoidAgents.new()]
	return agent(spot, behaviors, {"target": target}, parent)


func _character(spot: Vector2, shape: Shape2D) -> CharacterBody2D:
	var character: CharacterBody2D = body(CharacterBody2D.new(), spot, shape)
	character.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	return character


func _disc(radius: float) -> CircleShape2D:
	return with(CircleShape2D.new(), {"radius": radius})
