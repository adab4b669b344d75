extends SceneTree
## Plays a scene that was loaded from ground.toml, and prints its agent's links and where it ends.


func _initialize() -> void:
	var scene: Node = load(OS.get_cmdline_user_args()[0]).instantiate()
	root.add_child(scene)
	var agent := scene.find_child("walker")
	var links := []
	agent.link_reached.connect(func(link: Node, _start, _end) -> void: links.append(link.name))
	for _tick in 1200:
		await physics_frame
	var end: Variant = agent.position
	var axes := range(3 if end is Vector3 else 2).map(func(axis: int) -> float: return end[axis])
	print("RESULT ", JSON.stringify({"links": links, "end": axes}))
	quit()
