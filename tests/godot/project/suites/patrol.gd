extends "../suite.gd"
## Guards under CharacterBody nodes, in levels that are made of physics bodies.

const SQUARE := [Vector2(100, 100), Vector2(500, 100), Vector2(500, 400), Vector2(100, 400)]


func test_a_guard_passes_a_crate_chases_and_resumes() -> void:
	_solid(Vector2(300, 105), Vector2(60, 60))
	_solid(Vector2(300, 480), Vector2(500, 20))
	var guard := _guard(Vector2(90, 120), path_through(SQUARE, {"closed": true}))
	var heard := listen(guard.waypoint_reached)
	var arrivals := listen(guard.arrived)
	await ticks(240)
	same([heard, arrivals], [[[0], [1]], []])
	guard.target_position = Vector2(300, 560)
	await wait_for(guard.arrived)
	guard.clear_target()
	for index: int in [2, 3, 0]:
		await wait_for(guard.waypoint_reached)
		same(heard[-1], [index])
		near(guard.global_position, SQUARE[index], 12.0)
	same(arrivals.size(), 1)


func test_only_the_points_of_a_curve_count() -> void:
	var path: Path2D = path_through(SQUARE.slice(0, 3))
	path.curve.set_point_out(0, Vector2(100, -150))
	var crowd: SteeringCrowd2D = with(SteeringCrowd2D.new(), {"path": path, "count": 1})
	crowd.behaviors = [SteeringPatrol.new()]
	add(crowd, {"position": SQUARE[0]})
	var guard := _guard(SQUARE[0] - Vector2(0, 50), path)
	guard.behaviors.push_front(with(SteeringFollowPath.new(), {"enabled": false}))
	guard.behaviors = guard.behaviors
	var heard := listen(guard.waypoint_reached)
	var of_crowd := listen(crowd.waypoint_reached)
	await ticks(800)
	same(heard.slice(0, 5), [[0], [1], [2], [1], [0]])
	above(of_crowd.size(), 4)


func test_in_3d_a_guard_walks_round_a_wall() -> void:
	_solid(Vector3(0, -0.5, 0), Vector3(30, 1, 30))
	_solid(Vector3(0, 1, 1), Vector3(1, 2, 10))
	var points := [Vector3(-6, 0, 2), Vector3(6, 0.5, 3)]
	var guard := _guard(Vector3(-5, 1, 0), path_through(points))
	var heard := listen(guard.waypoint_reached)
	var failures := listen(guard.unreachable)
	for index: int in [0, 1, 0]:
		await wait_for(guard.waypoint_reached)
		same(heard[-1], [index])
		near((guard.global_position - points[index]) * Vector3(1, 0, 1), Vector3.ZERO, 0.4)
	same(failures, [])


func _solid(spot: Variant, size: Variant) -> void:
	var spatial := spot is Vector3
	var solid: Node = body(StaticBody3D.new() if spatial else StaticBody2D.new(), spot, box(size))
	if not spatial or spot.y > 0:
		add(SteeringObstacle3D.new() if spatial else SteeringObstacle2D.new(), {}, solid)


func _guard(spot: Variant, path: Node) -> Node:
	var spatial := spot is Vector3
	var shape: Resource = CapsuleShape3D.new() if spatial else CircleShape2D.new()
	shape.radius = 0.5 if spatial else 16.0
	var mover: Node = body(CharacterBody3D.new() if spatial else CharacterBody2D.new(), spot, shape)
	var patrol: SteeringPatrol = with(SteeringPatrol.new(), {"wait_time": 0.3})
	var behaviors := [patrol, SteeringNavigate.new(), SteeringAvoidAgents.new()]
	return agent(spot * 0, behaviors, {"path": path}, mover)
