extends SceneTree
## Times our tick while two armies mingle, with and without a sight on each unit.
## The argument names a JSON file from sight.py, in metres.

var _given: Dictionary
var _heard := 0


func _initialize() -> void:
	_given = JSON.parse_string(FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]))
	var times := {"plain": [], "seeing": []}
	var enemies := 0
	# Both levels are there together and take turns, so a busy machine slows both alike.
	var levels := {"plain": _level(false), "seeing": _level(true)}
	await process_frame
	for tick: int in _given.ticks:
		for title: String in levels:
			var began := Time.get_ticks_usec()
			levels[title].get_child(0).step(1.0 / 60.0)
			times[title].append((Time.get_ticks_usec() - began) / 1000.0)
	for sight: Node in get_nodes_in_group(&"sights"):
		enemies += int(sight.get_nearest() != null)
	print("RESULT ", JSON.stringify(times.merged({"heard": _heard, "enemies": enemies})))
	quit()


func _level(with_sights: bool) -> Node:
	var spatial: bool = _given.spatial
	var unit := 1.0 if spatial else 32.0
	var level := SubViewport.new()
	level.own_world_3d = true
	var world := SteeringWorld.new()
	world.manual_stepping = true
	level.add_child(world)
	for spot: Array in _given.crates:
		var crate: Node = SteeringObstacle3D.new() if spatial else SteeringObstacle2D.new()
		crate.shape = SteeringObstacle2D.Shape.RECTANGLE
		crate.position = _point(spot)
		level.add_child(crate)
	var behaviors: Array[SteeringBehavior] = [
		SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()
	]
	if not _given.crates:
		behaviors = [SteeringWander.new(), SteeringAvoidAgents.new()]
	for index: int in _given.positions.size():
		var agent: Node = SteeringAgent3D.new() if spatial else SteeringAgent2D.new()
		var side := index % 2
		agent.behaviors = behaviors
		agent.position = _point(_given.positions[index])
		agent.target_position = _point(_given.goals[side])
		agent.max_speed = 3.0 * unit
		agent.layer = 1 | 2 << side
		if with_sights:
			agent.add_child(_sight(4 >> side))
		level.add_child(agent)
	root.add_child(level)
	return level


func _sight(mask: int) -> Node:
	var sight: Node = SteeringSight3D.new() if _given.spatial else SteeringSight2D.new()
	sight.mask = mask
	sight.add_to_group(&"sights")
	if _given.listens:
		sight.spotted.connect(func(_node: Node) -> void: _heard += 1)
		sight.lost.connect(func(_node: Node, _where: Variant) -> void: _heard += 1)
	return sight


func _point(pair: Array) -> Variant:
	return Vector3(pair[0], 0.0, pair[1]) if _given.spatial else Vector2(pair[0], pair[1]) * 32.0
