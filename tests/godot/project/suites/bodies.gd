extends "../suite.gd"
## Agents under physics bodies, and floors in 3D.

const START := Vector2(130, 70)
const GOAL := Vector2(430, 270)


func test_a_character_body_is_driven_to_the_target() -> void:
	var character := _character()
	var unit: SteeringAgent2D = walker(Vector2.ZERO, GOAL, {}, character)
	await ticks(40)
	near(character.velocity, START.direction_to(GOAL) * 200.0, 1.0)
	await wait_for(unit.arrived)
	await ticks(10)
	near(character.position, GOAL, 2.0)
	same([unit.position, character.rotation], [Vector2.ZERO, 0.0])


func test_the_agent_learns_that_physics_stopped_its_body() -> void:
	body(StaticBody2D.new(), Vector2(300, 0), box(Vector2(20, 4000)))
	var character := _character()
	var unit: SteeringAgent2D = walker(Vector2.ZERO, GOAL, {}, character)
	var heard := listen(unit.arrived)
	await ticks(400)
	near(character.position, Vector2(274, GOAL.y), 6.0)
	below(unit.velocity.length(), 30.0)
	same(heard, [])


func test_a_body_can_be_teleported_by_either_node() -> void:
	add(SteeringObstacle2D.new(), {"position": Vector2(600, 70), "radius": 200.0})
	var character := _character()
	var unit: SteeringAgent2D = cruiser(Vector2.ZERO, Vector2(0, 60), {}, character)
	await ticks(5)
	character.global_position = Vector2(1000, 70)
	await ticks(2)
	near(character.position, Vector2(1000, 72), 0.1)
	unit.global_position = START
	await ticks(2)
	near(character.position, START + Vector2(0, 2), 0.1)
	same(unit.position, Vector2.ZERO)


func test_a_script_can_call_move_and_slide_itself() -> void:
	var character := _character()
	walker(Vector2.ZERO, GOAL, {"moves_body": false}, character)
	await ticks(20)
	same(character.position, START)
	for _tick in 240:
		await ticks(1)
		character.move_and_slide()
	near(character.position, GOAL, 2.0)


func test_a_disabled_body_is_left_alone() -> void:
	var character: Node = with(_character(), {"process_mode": PROCESS_MODE_DISABLED})
	walker(Vector2.ZERO, GOAL, {"process_mode": PROCESS_MODE_ALWAYS}, character)
	await ticks(10)
	same(character.position, START)


func test_a_scripted_agent_reports_its_body() -> void:
	var player := _character()
	var options := {"control": SteeringAgent2D.ControlMode.SCRIPTED}
	var unit: SteeringAgent2D = agent(Vector2.ZERO, [], options, player)
	for _tick in 10:
		await ticks(1)
		player.velocity = Vector2(300, -90)
		player.move_and_slide()
	near(unit.velocity, Vector2(300, -90), 0.1)


func test_a_rigid_body_is_driven_by_forces_and_recovers_from_a_blow() -> void:
	var disc: Shape2D = with(CircleShape2D.new(), {"radius": 16.0})
	var puck: RigidBody2D = body(RigidBody2D.new(), START, disc)
	with(puck, {"gravity_scale": 0.0, "mass": 7.0})
	var unit: SteeringAgent2D = walker(Vector2.ZERO, GOAL, {}, puck)
	await ticks(40)
	near(puck.linear_velocity, START.direction_to(GOAL) * 200.0, 5.0)
	await wait_for(unit.arrived)
	await ticks(30)
	near(puck.position, GOAL, 2.0)
	below(puck.linear_velocity.length(), 1.0)
	puck.apply_central_impulse(Vector2(0, 7 * 600))
	await ticks(30)
	above(puck.position.y, GOAL.y + 150.0)
	await ticks(400)
	near(puck.position, GOAL, 2.0)


func test_a_3d_rigid_body_slides_to_the_target_against_friction() -> void:
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(60, 1, 60)))
	var crate: RigidBody3D = body(RigidBody3D.new(), Vector3(1, 1, 2), box(Vector3.ONE))
	crate.lock_rotation = true
	walker(Vector3.ZERO, Vector3(8, 0, -4), {}, crate)
	await ticks(400)
	near(crate.position, Vector3(8, 0.5, -4), 0.15)


func test_a_3d_body_climbs_a_ramp_and_falls_after_arrival() -> void:
	var level: Node3D = add(Node3D.new())
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(60, 1, 60)), level)
	var ramp: Node3D = body(
		StaticBody3D.new(), Vector3(5, 0.9, 0), box(Vector3(6.4, 0.2, 6)), level
	)
	ramp.rotation.z = atan2(2.0, 6.0)
	var deck: Node3D = body(StaticBody3D.new(), Vector3(11, 1, 0), box(Vector3(6, 2, 6)), level)
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL}, level)
	var character: Node3D = body(CharacterBody3D.new(), Vector3(-2, 2, 1), CapsuleShape3D.new())
	var unit: SteeringAgent3D = walker(Vector3.ZERO, Vector3(11, 0, -1), {}, character)
	await wait_for(unit.arrived)
	await ticks(30)
	near(character.position, Vector3(11, 3, -1), 0.1)
	deck.free()
	await ticks(90)
	near(character.position, Vector3(11, 1, -1), 0.1)


func test_a_3d_body_rests_on_a_slope() -> void:
	var slope: Node3D = body(StaticBody3D.new(), Vector3.ZERO, box(Vector3(40, 0.2, 40)))
	slope.rotation.z = 0.4
	var character: Node3D = body(CharacterBody3D.new(), Vector3(5, 3.5, 1), CapsuleShape3D.new())
	var unit: SteeringAgent3D = walker(Vector3.ZERO, Vector3(-4, 0, 3), {}, character)
	await wait_for(unit.arrived)
	await ticks(30)
	var rest := character.position
	await ticks(90)
	near(character.position, rest, 0.01)
	check(character.is_on_floor())


func test_floors_do_not_meet() -> void:
	add(SteeringObstacle3D.new(), {"position": Vector3(4, 0, 2)})
	var downstairs: SteeringAgent3D = agent(Vector3(7, 0, 2))
	var upstairs: SteeringAgent3D = walker(Vector3(0, 4, 2), Vector3(7, 4, 2))
	await wait_for(upstairs.arrived)
	same(downstairs.position, Vector3(7, 0, 2))
	upstairs.position.y = 0.0
	await ticks(60)
	above(upstairs.position.distance_to(downstairs.position), 0.9)


func _character() -> CharacterBody2D:
	var disc: Shape2D = with(CircleShape2D.new(), {"radius": 16.0})
	var character: CharacterBody2D = body(CharacterBody2D.new(), START, disc)
	character.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	return character
