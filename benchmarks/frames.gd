extends SceneTree
## Times whole frames of one crowd. The argument names a JSON file that frames.py has written.

var _classes := {
	"SteeringAgent2D": SteeringAgent2D,
	"SteeringAgent3D": SteeringAgent3D,
	"SteeringCrowd2D": SteeringCrowd2D,
	"SteeringCrowd3D": SteeringCrowd3D,
}
var _crowd: Dictionary
var _behaviors: Array[SteeringBehavior] = []
var _positions: Array
var _velocities: Array
var _targets: Array
## A node for each agent, or else one crowd node.
var _nodes: Array[Node] = []
var _crowd_node: Node


func _initialize() -> void:
	_crowd = JSON.parse_string(FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]))
	_positions = _vectors(_crowd.positions)
	_velocities = _vectors(_crowd.velocities)
	_targets = _vectors(_crowd.targets)
	_make_behaviors()
	await process_frame
	if "Crowd" in _crowd.nodes:
		_crowd_node = _make_ours()
		root.add_child(_crowd_node)
	else:
		_nodes.resize(_positions.size())
	_spawn(0, _positions.size())
	for _frame in int(_crowd.warm_up):
		await process_frame
	var before := _current_positions()
	var times := []
	for frame in int(_crowd.frames):
		var began := Time.get_ticks_usec()
		_change(frame)
		await process_frame
		times.append((Time.get_ticks_usec() - began) / 1000.0)
	var after := _current_positions()
	var moved := range(after.size()).filter(func(i: int) -> bool: return after[i] != before[i])
	print("RESULT ", JSON.stringify({"ms": times, "moved": moved.size()}))
	quit()


## Lets the oldest agents die and as many be born, or now and then gives some a new target each.
func _change(frame: int) -> void:
	var born := int(_crowd.born)
	var ordered := int(_crowd.ordered)
	if born:
		var first := frame * born % (_positions.size() - born + 1)
		if _crowd_node:
			_crowd_node.remove(range(first, first + born))
		for node: Node in _nodes.slice(first, first + born):
			node.queue_free()
		_spawn(first, first + born)
	if ordered and (frame + 1) % int(_crowd.order_every) == 0:
		var goals := _positions.slice(frame % ordered, frame % ordered + ordered)
		if _crowd_node:
			_crowd_node.set_targets(range(ordered), goals)
		for index in ordered if _nodes else 0:
			_nodes[index].target_position = goals[index]


func _spawn(first: int, end: int) -> void:
	if _crowd_node:
		var born: PackedInt32Array = _crowd_node.spawn(
			_positions.slice(first, end), _velocities.slice(first, end)
		)
		if _targets:
			_crowd_node.set_targets(born, _targets.slice(first, end))
		return
	for index in range(first, end):
		_nodes[index] = _add_agent(index) if _crowd.nodes in _classes else _add_navigation(index)


func _make_ours() -> Node:
	var node: Node = _classes[_crowd.nodes].new()
	_configure(node, _crowd.properties)
	node.behaviors = _behaviors.duplicate()
	return node


func _add_agent(index: int) -> Node:
	var agent := _make_ours()
	agent.position = _positions[index]
	agent.velocity = _velocities[index]
	agent.target_position = _targets[index]
	root.add_child(agent)
	return agent


# The least that a game can do: no path is asked for, and each desired velocity is set only once.
func _add_navigation(index: int) -> Node:
	var settings: Dictionary = _crowd.behaviors.avoid_agents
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
	agent.target_position = _targets[index]
	agent.velocity = _velocities[index]
	return body


func _current_positions() -> Array:
	if _crowd_node:
		return Array(_crowd_node.get_positions(_crowd_node.get_indices()))
	return _nodes.map(func(node: Node) -> Variant: return node.position)


func _make_behaviors() -> void:
	var classes := {
		"seek": SteeringSeek,
		"avoid_agents": SteeringAvoidAgents,
		"flocking": SteeringFlocking,
		"flight": SteeringFlight,
	}
	for type: String in _crowd.behaviors:
		_behaviors.append(classes[type].new())
		_configure(_behaviors[-1], _crowd.behaviors[type])


func _configure(object: Object, settings: Dictionary) -> void:
	for key: String in settings:
		object[key] = settings[key]


func _vectors(pairs: Array) -> Array:
	if _crowd.nodes.ends_with("3D"):
		return pairs.map(
			func(at: Array) -> Vector3:
				return Vector3(at[0], at[2] if at.size() > 2 else 0.0, at[1])
		)
	return pairs.map(func(pair: Array) -> Vector2: return Vector2(pair[0], pair[1]))
