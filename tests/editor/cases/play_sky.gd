extends SceneTree
## Plays the scene that was loaded from sky.toml, and prints where its agents end.


func _initialize():
	var scene: Node = load("res://sky.tscn").instantiate()
	root.add_child(scene)
	for _tick in 361:
		await physics_frame
	var ends := []
	for agent in scene.find_children("*", "SteeringAgent3D"):
		ends.append([agent.position.x, agent.position.z, agent.position.y])
	print("RESULT ", JSON.stringify(ends))
	quit()
