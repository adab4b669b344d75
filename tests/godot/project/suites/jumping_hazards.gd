extends "../jump_suite.gd"
## Jumpers meet lids, steep floors, moving platforms and solid targets.


func test_a_body_that_is_held_down_is_not_flung_after_its_arc() -> void:
	_crate()
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	var list := _behaviors(2.0).slice(0, 2)
	var character: Node = body(CharacterBody3D.new(), Vector3(0, 1, 0), CapsuleShape3D.new())
	agent(Vector3.ZERO, list, {"target_position": Vector3(6, 1.5, 0)}, character)
	var lid: Node = body(CharacterBody3D.new(), Vector3(0, 2.505, 0), box(Vector3(20, 1, 20)))
	await wait_for(list[1].took_off)
	await ticks(20)
	lid.free()
	for _tick in 30:
		await ticks(1)
		below(character.velocity.y, 7.0)


func test_it_keeps_its_speed_on_the_steepest_floor() -> void:
	_ledge()
	var hill: Node = body(StaticBody2D.new(), Vector2(-500, 0), box(Vector2(560, 560)))
	hill.rotation = PI / 4.0
	var character: Node = body(CharacterBody2D.new(), Vector2(0, -16), CapsuleShape2D.new())
	var list := [SteeringSeek.new(), SteeringSideView.new()]
	agent(Vector2.ZERO, list, {"target_position": Vector2(-500, -400)}, character)
	await ticks(180)
	below(character.position.y, -150.0)


func test_it_stays_on_a_platform_that_carries_it_over_a_pit() -> void:
	for x: float in [-200.0, 800.0]:
		body(StaticBody2D.new(), Vector2(x, 20), box(Vector2(300, 40)))
	var raft: Node = body(AnimatableBody2D.new(), Vector2(0, 8), box(Vector2(100, 16)))
	var jumper := _jumper({"target_position": Vector2(800, -16)})
	await ticks(60)
	for tick in 200:
		raft.position.x = 3.0 * (tick + 1)
		await ticks(1)
	near(jumper.global_position.y, -16.0, 1.0)
	await wait_for(jumper.arrived)
	near(jumper.global_position.x, 800.0, 20.0)


func test_it_does_not_jump_into_a_target_that_it_collides_with() -> void:
	for x: float in [-100.0, 364.0]:
		body(StaticBody2D.new(), Vector2(x, 20), box(Vector2(400, 40)))
	var player: Node = body(CharacterBody2D.new(), Vector2(176, -16), box(Vector2(24, 32)))
	var jumper := _jumper()
	jumper.target = player
	await wait_for(jumper.behaviors[1].landed)
	await ticks(60)
	near(jumper.global_position.y, -16.0, 1.0)
	above(jumper.global_position.x, player.position.x)
