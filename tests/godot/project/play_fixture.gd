extends SceneTree
## Plays fixtures/version_1.tscn, and prints where its agents are at the start and after a second.
##
## With "restore PATH" it starts from a snapshot. With "save PATH" it writes one at the end.


func _initialize() -> void:
	await process_frame
	var scene: Node = load("res://fixtures/version_1.tscn").instantiate()
	root.add_child(scene)
	var world: SteeringWorld = scene.get_node("World")
	var arguments := Array(OS.get_cmdline_user_args())
	if arguments and arguments[0] == "restore":
		world.restore(FileAccess.get_file_as_bytes(arguments[1]))
	var start := _positions(scene)
	for _tick in 60:
		world.step(1.0 / 60.0)
	if arguments and arguments[0] == "save":
		FileAccess.open(arguments[1], FileAccess.WRITE).store_buffer(world.snapshot())
	print("RESULT ", JSON.stringify({"start": start, "end": _positions(scene)}))
	quit()


func _positions(scene: Node) -> Dictionary:
	var found := {}
	for node in scene.get_children():
		var spots := []
		if node is SteeringAgent2D or node is SteeringAgent3D:
			spots = [node.position]
		elif node is SteeringCrowd2D or node is SteeringCrowd3D:
			spots = Array(node.get_positions(node.get_indices()))
		if spots:
			found[node.name] = [spots[-1].x, spots[-1].z if node is Node3D else spots[-1].y]
	return found
