extends SceneTree
## Times whole frames of agents that follow routes over one NavigationRegion3D. The argument names
## a JSON file that meshes.py has described.

var _crowd: Dictionary
var _bodies: Array[Node3D] = []
var _agents: Array[Node] = []


func _initialize() -> void:
	_crowd = JSON.parse_string(FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]))
	var is_ours: bool = _crowd.nodes == "SteeringAgent3D"
	await process_frame
	await _add_region()
	var behaviors := _behaviors()
	for spot: Vector3 in _vectors(_crowd.positions):
		var body: Node3D = _ours(behaviors) if is_ours else _theirs()
		body.position = spot
		root.add_child(body)
		_bodies.append(body)
	for _frame in int(_crowd.warm_up):
		await process_frame
	var targets := _vectors(_crowd.targets)
	var times := []
	for frame in int(_crowd.ticks):
		var began := Time.get_ticks_usec()
		for index in _agents.size() if frame == 0 else 0:
			_agents[index].target_position = targets[index]
		if frame == 0 and not is_ours:
			physics_frame.connect(_follow_paths)
		await process_frame
		times.append((Time.get_ticks_usec() - began) / 1000.0)
	var ends := _bodies.map(func(body: Node3D) -> Array: return [body.position.x, body.position.z])
	var result := {"ms": times, "ends": ends, "polygons": _crowd.polygons.size()}
	print("RESULT ", JSON.stringify(result))
	quit()


## Returns once the server, which builds its map on other threads, has the region.
func _add_region() -> void:
	var mesh := NavigationMesh.new()
	mesh.vertices = _vectors(_crowd.vertices)
	for polygon: Array in _crowd.polygons:
		mesh.add_polygon(polygon)
	var region := NavigationRegion3D.new()
	region.navigation_mesh = mesh
	root.add_child(region)
	var map := region.get_navigation_map()
	while (
		NavigationServer3D.map_get_iteration_id(map) == 0
		or not NavigationServer3D.map_get_closest_point_owner(map, Vector3.ZERO).is_valid()
	):
		await process_frame


func _behaviors() -> Array[SteeringBehavior]:
	var avoid := SteeringAvoidAgents.new()
	for key: String in _crowd.avoidance:
		avoid[key] = _crowd.avoidance[key]
	return [SteeringNavigate.new(), avoid]


func _ours(behaviors: Array[SteeringBehavior]) -> Node3D:
	var agent := SteeringAgent3D.new()
	for key: String in _crowd.properties:
		agent[key] = _crowd.properties[key]
	agent.behaviors = behaviors.duplicate()
	agent.use_navigation_regions = true
	_agents.append(agent)
	return agent


func _theirs() -> Node3D:
	var body := Node3D.new()
	var agent := NavigationAgent3D.new()
	agent.avoidance_enabled = true
	agent.radius = _crowd.properties.radius
	agent.max_speed = _crowd.properties.max_speed
	agent.neighbor_distance = _crowd.avoidance.radius
	agent.max_neighbors = _crowd.avoidance.max_neighbors
	agent.time_horizon_agents = _crowd.avoidance.horizon
	# By default it turns a metre before each corner, which is through the box.
	agent.path_desired_distance = agent.radius
	var dt: float = _crowd.dt
	agent.velocity_computed.connect(func(safe: Vector3) -> void: body.position += safe * dt)
	body.add_child(agent)
	_agents.append(agent)
	return body


# The steps of Godot's manual, but in one loop, which costs less than a script on each node.
func _follow_paths() -> void:
	var speed: float = _crowd.properties.max_speed
	for index in _agents.size():
		var agent: NavigationAgent3D = _agents[index]
		if not agent.is_navigation_finished():
			var next := agent.get_next_path_position()
			agent.velocity = _bodies[index].position.direction_to(next) * speed


func _vectors(pairs: Array) -> PackedVector3Array:
	return pairs.map(func(pair: Array) -> Vector3: return Vector3(pair[0], 0.0, pair[1]))
