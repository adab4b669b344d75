extends SceneTree
## Plays the core's random levels on Godot's physics ticks, among StaticBody2D walls.
##
## Each argument is a JSON file from tests/godot/body_levels.py. Beside it, this writes a row of
## floats for each tick and agent: see `_observe`.

const REMOVED: PackedFloat32Array = [NAN, NAN, NAN, NAN, 0.0, 0.0]

var _level: Dictionary
var _agents: Array[SteeringAgent2D] = []
var _gave_up: Dictionary[SteeringAgent2D, bool] = {}


func _initialize() -> void:
	await process_frame
	for path in OS.get_cmdline_user_args():
		_level = JSON.parse_string(FileAccess.get_file_as_string(path))
		var scene := _build()
		root.add_child(scene)
		var record := await _play()
		FileAccess.open(path + ".bin", FileAccess.WRITE).store_buffer(record.to_byte_array())
		scene.queue_free()
		# Each level gets a new simulation, so that it plays the same alone as after others.
		for _tick in 2:
			await physics_frame
	quit()


func _build() -> Node2D:
	var scene := Node2D.new()
	for corners: Array in _level.walls:
		var outline := CollisionPolygon2D.new()
		outline.polygon = corners.map(_point)
		var wall := StaticBody2D.new()
		wall.add_child(outline)
		scene.add_child(wall)
	var obstacle := SteeringObstacle2D.new()
	obstacle.shape = SteeringObstacle2D.Shape.LEVEL
	scene.add_child(obstacle)
	_agents.clear()
	_gave_up.clear()
	for entry: Dictionary in _level.agents:
		_agents.append(_make_agent(entry))
		var character := _put_under_body(_agents[-1]) if _level.bodies else _agents[-1]
		character.position = _point(entry.position)
		scene.add_child(character)
	return scene


func _make_agent(entry: Dictionary) -> SteeringAgent2D:
	var agent := SteeringAgent2D.new()
	for key: String in entry.properties:
		agent.set(key, entry.properties[key])
	for type: String in entry.behaviors:
		agent.behaviors.append(load("res://addons/steering/behaviors/%s.gd" % type).new())
	if entry.target:
		agent.target_position = _point(entry.target)
	agent.unreachable.connect(func() -> void: _gave_up[agent] = true)
	return agent


func _put_under_body(agent: SteeringAgent2D) -> Node2D:
	var collision := CollisionShape2D.new()
	collision.shape = CircleShape2D.new()
	collision.shape.radius = agent.radius
	var body := CharacterBody2D.new()
	body.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	body.add_child(collision)
	body.add_child(agent)
	return body


func _play() -> PackedFloat32Array:
	var record := PackedFloat32Array()
	var ticks_at_rest := 0
	for _tick in int(_level.deadline / _level.dt):
		await physics_frame
		ticks_at_rest += 1
		for index in _agents.size():
			_remove_at_exit(index)
			var agent := _agents[index]
			record.append_array(_observe(agent) if agent else REMOVED)
			if agent and _level.agents[index].target and not _is_at_rest(agent):
				ticks_at_rest = 0
		if ticks_at_rest > _level.rest / _level.dt:
			break
	return record


func _remove_at_exit(index: int) -> void:
	var agent := _agents[index]
	if not agent or not _level.agents[index].leaves:
		return
	if agent.global_position.distance_to(agent.target_position) < _level.exit_range:
		(agent.get_parent() if _level.bodies else agent).queue_free()
		_agents[index] = null


func _observe(agent: SteeringAgent2D) -> PackedFloat32Array:
	return [
		agent.global_position.x,
		agent.global_position.y,
		agent.velocity.length() / agent.max_speed,
		agent.facing.angle(),
		float(agent.has_arrived()),
		float(agent in _gave_up),
	]


func _is_at_rest(agent: SteeringAgent2D) -> bool:
	return agent.has_arrived() and agent.velocity == Vector2.ZERO


func _point(pair: Array) -> Vector2:
	return Vector2(pair[0], pair[1])
