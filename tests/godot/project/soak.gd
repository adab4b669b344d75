extends SceneTree
## Lets agents and scenes come and go, and prints the memory in use at the end of each scene.
## Argument: the ticks of all scenes together.

const SCENES := 50

var _random := RandomNumberGenerator.new()
var _arrivals := 0


func _initialize() -> void:
	_random.seed = 1
	# It keeps one simulation alive through the first half, so that leaks within one show too.
	var world := SteeringWorld.new()
	root.add_child(world)
	var samples := []
	for scene in SCENES:
		if scene * 2 == SCENES:
			world.free()
		await _play_scene(int(OS.get_cmdline_user_args()[0]) / SCENES)
		await physics_frame
		var objects := Performance.get_monitor(Performance.OBJECT_COUNT)
		samples.append([objects, OS.get_static_memory_usage(), _resident_bytes()])
	print("RESULT ", JSON.stringify({"samples": samples, "arrivals": _arrivals}))
	quit()


func _play_scene(ticks: int) -> void:
	var scene := Node2D.new()
	var ball := Node2D.new()
	var crowd := SteeringCrowd2D.new()
	var path := SteeringPath2D.new()
	crowd.behaviors = [SteeringFlocking.new()]
	path.curve = Curve2D.new()
	for _point in 3:
		path.curve.add_point(_somewhere())
	for node: Node in [ball, crowd, path]:
		scene.add_child(node)
	root.add_child(scene)
	var passing: Array[Node] = []
	for tick in ticks:
		if tick % 10 == 0:
			ball.position = _somewhere()
			passing.append(SteeringObstacle2D.new() if tick % 70 == 0 else _agent(ball, path))
			passing[-1].position = _somewhere()
			scene.add_child(passing[-1])
			if passing.size() > 14:
				passing.pop_at(_random.randi() % 5).queue_free()
		if tick % 50 == 0:
			crowd.count = _random.randi() % 20
		await physics_frame
	scene.free()


func _agent(ball: Node2D, path: Path2D) -> SteeringAgent2D:
	var agent := SteeringAgent2D.new()
	var kinds := [SteeringNavigate, SteeringArrive, SteeringPursue, SteeringFollowPath]
	agent.behaviors = [kinds[_random.randi() % 4].new(), SteeringAvoidAgents.new()]
	agent.path = path
	agent.target_position = _somewhere()
	if agent.behaviors[0] is SteeringPursue:
		agent.target = ball
	agent.arrived.connect(func() -> void: _arrivals += 1)
	return agent


func _somewhere() -> Vector2:
	return Vector2(_random.randf(), _random.randf()) * 500.0


## This includes Python's memory, which Godot does not count. It is 0 where there is no /proc.
func _resident_bytes() -> int:
	var file := FileAccess.open("/proc/self/status", FileAccess.READ)
	while file and not file.eof_reached():
		var line := file.get_line()
		if line.begins_with("VmRSS"):
			return line.to_int() * 1024
	return 0
