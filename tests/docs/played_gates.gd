extends "res://suite.gd"
## Plays the recipes for a door and a lift.


func test_door() -> void:
	add(SteeringObstacle2D.new(), {"shape": SteeringObstacle2D.Shape.LEVEL})
	for y: float in [-1948.0, 2148.0]:
		body(StaticBody2D.new(), Vector2(300, y), box(Vector2(20, 4000)))
	var door: Node = body(AnimatableBody2D.new(), Vector2(300, 100), box(Vector2(12, 96)))
	var gate: SteeringGate = add(load("res://sliding_door.gd").new(), {}, door)
	var requests := listen(gate.requested)
	var character: Node = body(CharacterBody2D.new(), Vector2(20, 170), CircleShape2D.new())
	var guest: Node = agent(Vector2.ZERO, [SteeringNavigate.new()], {}, character)
	guest.target_position = Vector2(470, 110)
	await wait_for(guest.arrived)
	while gate.is_open:
		await ticks(1)
	guest.target_position = Vector2(20, 170)
	await wait_for(guest.arrived, 300)
	same(requests, [[guest], [guest]])
	await ticks(240)
	near(door.position, Vector2(300, 100), 0.01)


func test_lift() -> void:
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	body(StaticBody3D.new(), Vector3(3, -0.5, 1), box(Vector3(16, 1, 10)))
	body(StaticBody3D.new(), Vector3(12, 2, 1), box(Vector3(8, 4, 10)))
	var stops: Array[Vector3] = [Vector3(6.7, -0.05, 1), Vector3(6.7, 3.9, 1)]
	var platform: Node = body(AnimatableBody3D.new(), stops[1], box(Vector3(2.5, 0.2, 2.5)))
	var ends := {"start_position": Vector3(4.8, 0, 1), "end_position": Vector3(8.6, 4, 1)}
	var values := {"platform": platform, "capacity": 2, "stops": stops}
	add(load("res://lift.gd").new(), values, add(NavigationLink3D.new(), ends))
	var riders := []
	for z: float in [-2.0, 1.0, 4.0]:
		var character: Node = body(CharacterBody3D.new(), Vector3(-2, 0, z), CapsuleShape3D.new())
		character.get_child(0).position.y = 1.0
		var behaviors := [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
		riders.append(agent(Vector3.ZERO, behaviors, {}, character))
	var complaints := riders.map(func(each: Node) -> Array: return listen(each.unreachable))
	for goal: Vector3 in [Vector3(14, 4, 3), Vector3(-2, 0, 0)]:
		for rider: Node in riders:
			rider.target_position = goal
		for _tick in 1200:
			await ticks(1)
			for rider: Node in riders:
				if absf(rider.global_position.y - 2.0) < 1.7:
					near(rider.global_position, platform.position + Vector3.UP * 0.1, 0.6)
					near(rider.global_position.y, platform.position.y + 0.1, 0.12)
			if riders.all(func(each: Node) -> bool: return each.has_arrived()):
				break
		for rider: Node in riders:
			near(rider.global_position, goal, 2.0)
	same(complaints, [[], [], []])
