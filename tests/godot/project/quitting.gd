extends SceneTree
## Quits in the middle of a bake, and prints how far that had got. Arguments: the share of the
## patches to wait for, "first" or "again", and "pooled" to keep an agent outside the tree.

static var pool := []


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	await process_frame
	var suite: Node = load("res://ground_suite.gd").new()
	root.add_child(suite)
	suite.level()
	var ground: Node = suite.slab(Vector3.ZERO, Vector3(4, 1, 4))
	suite.body(RigidBody3D.new(), Vector3(0, 900, 0), BoxShape3D.new())
	var agent: Node = suite.person(false, Vector3.ZERO, Vector3.ONE)
	var surface: RefCounted = agent._steering_proxy.simulation.navigation.surface
	while arguments[1] == "again" and agent.position == Vector3.ZERO:
		await physics_frame
	ground.get_child(0).shape.size = Vector3(40, 1, 40)
	for index in 36:
		suite.slab(Vector3(index % 6 * 6 - 15, 2, floori(index / 6.0) * 6 - 15), Vector3.ONE * 2.0)
	while not surface._bake or surface._bake._plan:
		await physics_frame
	var patches: Array = surface._plan.patches.values()[0].values()
	if "pooled" in arguments:
		suite.remove_child(agent)
		pool.append(agent)
	var baked := func() -> int: return patches.filter(_is_baked).size()
	while baked.call() < int(float(arguments[0]) * patches.size()):
		OS.delay_usec(200)
	var report := {"running": not surface._bake.is_done()}
	print("RESULT ", JSON.stringify(report))
	quit()


func _is_baked(patch: RefCounted) -> bool:
	return patch.polygons != null
