extends "../suite.gd"
## Agents that decide less often: as nodes, under physics bodies and in crowds.


func test_a_node_sees_a_threat_late_until_its_interval_is_changed() -> void:
	var threat: Node2D = add(Node2D.new(), {"position": Vector2(900, 0)})
	var flee: SteeringFlee = with(SteeringFlee.new(), {"panic_distance": 200.0})
	var rate := _rate(5.0)
	var unit: Node = agent(Vector2.ZERO, [flee, rate], {"target": threat})
	await ticks(10)
	threat.position.x = 100.0
	await ticks(10)
	same(unit.position, Vector2.ZERO)
	rate.interval = 0.0
	await ticks(3)
	below(unit.velocity.x, 0.0)


func test_a_new_target_is_answered_at_once() -> void:
	var unit: Node = agent(Vector2.ZERO, [SteeringArrive.new(), _rate(5.0)])
	await ticks(10)
	unit.target_position = Vector2(0, 300)
	await ticks(3)
	above(unit.velocity.y, 0.0)


func test_a_character_walks_round_a_wall_and_arrives_once() -> void:
	var wall: Node = body(StaticBody2D.new(), Vector2(200, 0), box(Vector2(20, 200)))
	add(SteeringObstacle2D.new(), {}, wall)
	var mover: Node = body(CharacterBody2D.new(), Vector2.ZERO, CircleShape2D.new())
	var behaviors := [SteeringNavigate.new(), _rate(0.25)]
	var unit: Node = agent(Vector2.ZERO, behaviors, {"target_position": Vector2(400, 0)}, mover)
	var arrivals := listen(unit.arrived)
	await wait_for(unit.arrived)
	await ticks(60)
	near(mover.position, Vector2(400, 0), 3.0)
	same(arrivals.size(), 1)


func test_a_rigid_body_arrives() -> void:
	var mover: Node = body(RigidBody2D.new(), Vector2.ZERO, CircleShape2D.new())
	mover.gravity_scale = 0.0
	var behaviors := [SteeringArrive.new(), _rate(0.25)]
	var unit: Node = agent(Vector2.ZERO, behaviors, {"target_position": Vector2(300, 0)}, mover)
	await wait_for(unit.arrived)
	await ticks(60)
	near(mover.position, Vector2(300, 0), 3.0)


func test_a_flyer_arrives() -> void:
	var behaviors := [SteeringArrive.new(), SteeringFlight.new(), _rate(0.25)]
	var unit: Node = agent(Vector3.ZERO, behaviors, {"target_position": Vector3(6, 4, 2)})
	await wait_for(unit.arrived)
	near(unit.position, Vector3(6, 4, 2), 0.3)


func test_all_of_a_crowd_report_their_waypoints() -> void:
	var path: Node = path_through([Vector2(300, 0), Vector2(300, 300)])
	var crowd: SteeringCrowd2D = with(SteeringCrowd2D.new(), {"path": path, "count": 4})
	crowd.behaviors = [SteeringPatrol.new(), SteeringAvoidAgents.new(), _rate(0.2)]
	add(crowd)
	var heard := listen(crowd.waypoint_reached)
	await ticks(400)
	var members := {}
	for call: Array in heard:
		for index: int in call[0]:
			members[index] = true
	same(members.size(), 4)


func _rate(interval: float) -> SteeringUpdateRate:
	return with(SteeringUpdateRate.new(), {"interval": interval})
