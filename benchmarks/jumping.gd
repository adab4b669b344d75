extends SceneTree
## Times our tick while agents chase a target over platforms, with and without SteeringJump.
## The argument names a JSON file from jumping.py. Lengths are in metres, with Y up.

const Simulation := preload("res://addons/steering/internal/simulation/simulation.gd")
const _PLATFORMS := 60
## The target runs along one platform for so many ticks, and is then on another.
const _STAY := 180

var _given: Dictionary
var _tops: Array[Vector3] = []
var _jumps := 0


func _initialize() -> void:
	_given = JSON.parse_string(FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]))
	seed(3)
	for index in _PLATFORMS:
		var storey := index % 3
		var spot := Vector3(7.0 * (index - storey) / 3.0 + 2.5 * storey, 1.6 * (storey + 1), 0.0)
		if _given.spatial:
			spot = Vector3(fmod(spot.x, 35.0), spot.y, 9.0 * floorf(spot.x / 35.0))
		_tops.append(spot)
	var times := {"walking": [], "jumping": []}
	# Both levels are there together and take turns, so a busy machine slows both alike.
	var levels := {"walking": _level(false), "jumping": _level(true)}
	var top := _tops[0]
	for tick: int in _given.ticks:
		await physics_frame
		top = top if tick % _STAY else _tops.pick_random()
		for title: String in levels:
			# The walkers' target keeps to the ground, or they would soon stand still.
			var spot := top * Vector3(1.0, float(title == "jumping"), 1.0)
			levels[title].get_child(0).position = _point(spot + Vector3(sin(tick / 20.0), 0.5, 0.0))
			times[title].append(
				Simulation.of(levels[title].get_child(0)).step_microseconds / 1000.0
			)
	print("RESULT ", JSON.stringify(times.merged({"jumps": _jumps})))
	quit()


func _level(jumps: bool) -> Node:
	var spatial: bool = _given.spatial
	var level := SubViewport.new()
	level.own_world_3d = true
	level.add_child(Node3D.new() if spatial else Node2D.new())
	level.add_child(
		_block(Vector3(0.0, -0.5, 0.0), Vector3(110.0 if spatial else 700.0, 1.0, 110.0))
	)
	for top in _tops:
		level.add_child(_block(top + Vector3.DOWN * 0.1, Vector3(3.0, 0.2, 4.0)))
	var behaviors: Array[SteeringBehavior] = [SteeringNavigate.new()]
	if spatial:
		level.add_child(SteeringObstacle3D.new())
		level.get_child(-1).shape = SteeringObstacle3D.Shape.LEVEL
	else:
		behaviors.append(SteeringSideView.new())
	if jumps:
		behaviors.append(SteeringJump.new())
		behaviors[-1].landed.connect(func(_agent: Node) -> void: _jumps += 1)
	for index: int in _given.count:
		var spot := Vector3(1.2 * index - 50.0, 0.5, 0.0)
		if spatial:
			spot = Vector3(2.0 * (index % 20), 0.5, 4.5 * floorf(index / 20.0))
		level.add_child(_chaser(spot, behaviors, level.get_child(0)))
	root.add_child(level)
	return level


func _chaser(spot: Vector3, behaviors: Array[SteeringBehavior], target: Node) -> Node:
	var agent: Node = SteeringAgent3D.new() if _given.spatial else SteeringAgent2D.new()
	agent.behaviors = behaviors
	agent.solid = _given.solid
	agent.target = target
	var chaser := agent
	if _given.spatial:
		agent.height = 1.0
	if _given.bodies:
		chaser = CharacterBody3D.new() if _given.spatial else CharacterBody2D.new()
		chaser.collision_layer = 2
		chaser.add_child(CollisionShape3D.new() if _given.spatial else CollisionShape2D.new())
		chaser.get_child(0).shape = SphereShape3D.new() if _given.spatial else CircleShape2D.new()
		chaser.get_child(0).shape.radius = agent.radius
		chaser.add_child(agent)
	chaser.position = _point(spot)
	return chaser


func _block(center: Vector3, size: Vector3) -> Node:
	var block: Node = StaticBody3D.new() if _given.spatial else StaticBody2D.new()
	block.add_child(CollisionShape3D.new() if _given.spatial else CollisionShape2D.new())
	block.get_child(0).shape = BoxShape3D.new() if _given.spatial else RectangleShape2D.new()
	block.get_child(0).shape.size = _point(size).abs()
	block.position = _point(center)
	return block


func _point(spot: Vector3) -> Variant:
	return spot if _given.spatial else Vector2(spot.x, -spot.y) * 32.0
