extends SceneTree
## Plays the core's random indoor levels with flyers under physics bodies.
##
## Each argument is a JSON file from tests/godot/levels/indoors.py. Beside it, this writes each
## flyer's x, y, z, whether it has arrived, and how often it has emitted unreachable, for each tick.

const STILL := 1e-4  # metres in a tick

var _level: Dictionary
var _agents: Array[SteeringAgent3D] = []
var _gave_up := {}


func _initialize() -> void:
	for path in OS.get_cmdline_user_args():
		await process_frame
		_level = JSON.parse_string(FileAccess.get_file_as_string(path))
		var scene := _build()
		root.add_child(scene)
		var record: PackedFloat32Array = await _play()
		FileAccess.open(path + ".bin", FileAccess.WRITE).store_buffer(record.to_byte_array())
		scene.free()
	quit()


func _build() -> Node3D:
	var scene := Node3D.new()
	var obstacle := SteeringObstacle3D.new()
	obstacle.shape = SteeringObstacle3D.Shape.LEVEL
	scene.add_child(obstacle)
	var axes := Basis(_point(_level.axes[0]), _point(_level.axes[1]), _point(_level.axes[2]))
	for entry: Array in _level.boxes:
		var box := BoxShape3D.new()
		box.size = _point(entry[1])
		scene.add_child(_body(StaticBody3D.new(), box, Transform3D(axes, _point(entry[0]))))
	if _level.faces:
		var mesh := ConcavePolygonShape3D.new()
		mesh.backface_collision = true
		mesh.set_faces(PackedVector3Array(_level.faces.map(_point)))
		scene.add_child(_body(StaticBody3D.new(), mesh, Transform3D.IDENTITY))
	_agents = []
	for index: int in _level.starts.size():
		scene.add_child(_flyer(_point(_level.starts[index]), _point(_level.goals[index])))
	return scene


func _flyer(start: Vector3, goal: Vector3) -> Node3D:
	var agent := SteeringAgent3D.new()
	var flight := SteeringFlight.new()
	for key: String in _level.properties:
		agent.set(key, _level.properties[key])
	for key: String in _level.flight:
		flight.set(key, _level.flight[key])
	for type: String in _level.behaviors:
		agent.behaviors.append(load("res://addons/steering/behaviors/%s.gd" % type).new())
	agent.behaviors.append(flight)
	agent.target_position = goal
	_agents.append(agent)
	_gave_up[agent] = 0
	agent.unreachable.connect(func() -> void: _gave_up[agent] += 1)
	var ball := SphereShape3D.new()
	ball.radius = agent.radius
	var carrier := _body(ClassDB.instantiate(_level.carrier), ball, Transform3D(Basis(), start))
	if carrier is CharacterBody3D:
		carrier.motion_mode = CharacterBody3D.MOTION_MODE_FLOATING
	carrier.add_child(agent)
	return carrier


func _body(body: Node3D, shape: Shape3D, place: Transform3D) -> Node3D:
	var collision := CollisionShape3D.new()
	collision.shape = shape
	body.add_child(collision)
	body.transform = place
	return body


func _play() -> PackedFloat32Array:
	var record := PackedFloat32Array()
	var before := {}
	var done := {}
	var rested := 0
	for _tick in ceili(_level.deadline * Engine.physics_ticks_per_second):
		await physics_frame
		var is_still := true
		for agent in _agents:
			var at := agent.global_position
			record.append_array([at.x, at.y, at.z, float(agent.has_arrived()), _gave_up[agent]])
			if agent.has_arrived() or (_level.is_shut and _gave_up[agent]):
				done[agent] = true
			is_still = is_still and at.distance_to(before.get(agent, Vector3.INF)) < STILL
			before[agent] = at
		var is_done: bool = done.size() == _agents.size() and (is_still or _level.flight.min_speed)
		rested = rested + 1 if is_done else 0
		if rested > _level.rest * Engine.physics_ticks_per_second:
			break
	return record


func _point(numbers: Array) -> Vector3:
	return Vector3(numbers[0], numbers[1], numbers[2])
