extends SceneTree
## Times whole frames of one crowd. The argument names a JSON file that frames.py has written.

var _crowd: Dictionary
var _positions: PackedVector2Array
var _velocities: PackedVector2Array
var _nodes: Array[Node2D] = []


func _initialize() -> void:
	_crowd = JSON.parse_string(FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]))
	_positions = _vectors(_crowd.positions)
	_velocities = _vectors(_crowd.velocities)
	await process_frame
	var whereabouts: Callable = call("_add_" + _crowd.nodes)
	for _frame in int(_crowd.warm_up):
		await process_frame
	var before: Array = whereabouts.call()
	var began := Time.get_ticks_usec()
	for _frame in int(_crowd.frames):
		await process_frame
	var milliseconds: float = (Time.get_ticks_usec() - began) / 1000.0 / _crowd.frames
	var after: Array = whereabouts.call()
	var moved := range(after.size()).filter(func(i: int) -> bool: return after[i] != before[i])
	print("RESULT ", JSON.stringify({"ms": milliseconds, "moved": moved.size()}))
	quit()


func _add_agents() -> Callable:
	var behaviors := _behaviors()
	for index in _positions.size():
		var agent := SteeringAgent2D.new()
		_configure(agent, _crowd.properties)
		agent.behaviors = behaviors.duplicate()
		agent.position = _positions[index]
		agent.velocity = _velocities[index]
		agent.target_position = Vector2(_crowd.targets[index][0], _crowd.targets[index][1])
		root.add_child(agent)
		_nodes.append(agent)
	return _node_positions


func _add_crowd() -> Callable:
	var crowd := SteeringCrowd2D.new()
	_configure(crowd, _crowd.properties)
	crowd.behaviors = _behaviors()
	root.add_child(crowd)
	var indices := crowd.spawn(_positions, _velocities)
	return func() -> Array: return Array(crowd.get_positions(indices))


# The least that a game can do: no path is asked for, and each velocity is wished for only once.
func _add_navigation() -> Callable:
	var settings: Dictionary = _crowd.behaviors.avoid_agents
	for index in _positions.size():
		var body := Node2D.new()
		var agent := NavigationAgent2D.new()
		agent.avoidance_enabled = true
		agent.radius = _crowd.properties.radius
		agent.max_speed = _crowd.properties.max_speed
		agent.neighbor_distance = settings.radius
		agent.max_neighbors = settings.max_neighbors
		agent.time_horizon_agents = settings.horizon
		agent.velocity_computed.connect(
			func(safe: Vector2) -> void: body.position += safe / Engine.physics_ticks_per_second
		)
		body.position = _positions[index]
		body.add_child(agent)
		root.add_child(body)
		agent.target_position = Vector2(_crowd.targets[index][0], _crowd.targets[index][1])
		agent.velocity = _velocities[index]
		_nodes.append(body)
	return _node_positions


func _node_positions() -> Array:
	return _nodes.map(func(node: Node2D) -> Vector2: return node.position)


func _behaviors() -> Array[SteeringBehavior]:
	var classes := {
		"seek": SteeringSeek, "avoid_agents": SteeringAvoidAgents, "flocking": SteeringFlocking
	}
	var behaviors: Array[SteeringBehavior] = []
	for type: String in _crowd.behaviors:
		behaviors.append(classes[type].new())
		_configure(behaviors[-1], _crowd.behaviors[type])
	return behaviors


func _configure(object: Object, settings: Dictionary) -> void:
	for key: String in settings:
		object[key] = settings[key]


func _vectors(pairs: Array) -> PackedVector2Array:
	return pairs.map(func(pair: Array) -> Vector2: return Vector2(pair[0], pair[1]))
