extends SceneTree
## The scene that test_scenes.py also builds in the core alone. Prints every position.


func _initialize() -> void:
	await process_frame
	var world := SteeringWorld.new()
	world.seed = 7
	root.add_child(world)
	var wall := SteeringObstacle2D.new()
	wall.polygon = [Vector2(300, 40), Vector2(380, 90), Vector2(330, 260)]
	root.add_child(wall)
	var agents: Array[SteeringAgent2D] = []
	for index in 12:
		var agent := SteeringAgent2D.new()
		agent.position = Vector2(50 + 7 * index, 40 * index)
		agent.max_speed = 150 + 5 * index
		agent.target_position = Vector2(700, 200)
		agent.behaviors = [SteeringArrive.new(), SteeringWander.new(), SteeringAvoidAgents.new()]
		agent.behaviors[1].weight = index / 32.0
		agent.behaviors.append(SteeringFuzzyContainment.new())
		agents.append(agent)
		root.add_child(agent)
	var trajectory := []
	for _tick in 300:
		await physics_frame
		trajectory.append(agents.map(func(a: Node2D) -> Array: return [a.position.x, a.position.y]))
	print("RESULT ", JSON.stringify(trajectory, "", false, true))
	quit()
