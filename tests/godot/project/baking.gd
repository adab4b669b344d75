extends SceneTree
## Starts a 3D level in a window, where the game does not wait for a bake. Prints how many ticks
## passed before the agent moved, and where it ended. It quits in the middle of another bake.


func _initialize() -> void:
	await process_frame
	var suite: Node = load("res://ground_suite.gd").new()
	root.add_child(suite)
	suite.level()
	suite.slab(Vector3.ZERO, Vector3(40, 1, 40))
	for index in 36:
		if index % 6 != 4:
			suite.slab(
				Vector3(index % 6 * 6 - 15, 2, floori(index / 6.0) * 6 - 15), Vector3.ONE * 2.0
			)
	suite.ramp(Vector3(10, 0, 3), Vector3(4, 2, 3), 2.0)
	var start := Vector3(12, 0, 6)
	var agent: SteeringAgent3D = suite.person(false, start, Vector3(3, 2, 3))
	var waited := 0
	while agent.position == start:
		waited += 1
		await physics_frame
	await agent.arrived
	var end := agent.position
	print("RESULT ", JSON.stringify({"waited": waited, "end": [end.x, end.y, end.z]}))
	agent.radius = 0.3
	await suite.ticks(2)
	quit()
