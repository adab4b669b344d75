extends SceneTree
## Times whole frames of characters that chase a player among crates. The argument names a JSON file
## that horde.py has described. Its lengths are in metres, and 2D has 32 pixels to the metre.

const PIXELS := 32.0
const REROUTE_TICKS := 30

var _horde: Dictionary
var _spatial: bool
var _unit: float
var _level: Node
var _player: Node
var _enemies: Array[Node] = []
var _navigators: Array[Node] = []
var _behaviors: Array[SteeringBehavior] = [SteeringNavigate.new(), SteeringAvoidAgents.new()]
var _ticks := 0


func _initialize() -> void:
	_horde = JSON.parse_string(FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]))
	_spatial = _horde.spatial
	_unit = 1.0 if _spatial else PIXELS
	await process_frame
	await _add_level()
	_player = _character(Vector2(_horde.track, 0.0))
	_level.add_child(_player)
	for pair: Array in _horde.positions:
		_enemies.append(call("_" + _horde.run_by, Vector2(pair[0], pair[1])))
		_level.add_child(_enemies[-1])
	physics_frame.connect(_play)
	for _frame in int(_horde.warm_up):
		await process_frame
	var before := _mean_distance()
	var times := []
	for _frame in int(_horde.frames):
		var began := Time.get_ticks_usec()
		await process_frame
		times.append((Time.get_ticks_usec() - began) / 1000.0)
	print("RESULT ", JSON.stringify({"ms": times, "gained": before - _mean_distance()}))
	quit()


func _add_level() -> void:
	_level = _make("NavigationRegion" if _horde.run_by == "navigation" else "Node")
	root.add_child(_level)
	for pair: Array in _horde.crates:
		_add_box(Vector2(pair[0], pair[1]), _horde.crate, 0.0)
	if _spatial:
		_add_box(Vector2.ZERO, _horde.side + 4.0, -1.0)
	if _horde.run_by == "navigation":
		await _bake()
	elif _horde.run_by != "apart":
		var obstacle: Node = SteeringObstacle3D.new() if _spatial else SteeringObstacle2D.new()
		obstacle.shape = obstacle.Shape.LEVEL
		_level.add_child(obstacle)


func _add_box(center: Vector2, side: float, bottom: float) -> void:
	var shape: Resource = BoxShape3D.new() if _spatial else RectangleShape2D.new()
	shape.size = _lift(Vector2(side, side), 1.0)
	_level.add_child(_body("StaticBody", shape, _lift(center, bottom + 0.5)))


func _bake() -> void:
	if _spatial:
		_level.navigation_mesh = NavigationMesh.new()
		_level.navigation_mesh.geometry_parsed_geometry_type = (
			NavigationMesh.PARSED_GEOMETRY_STATIC_COLLIDERS
		)
		_level.bake_navigation_mesh(false)
	else:
		var corners := [Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1)]
		var half: float = (_horde.side / 2.0 + 2.0) * _unit
		_level.navigation_polygon = NavigationPolygon.new()
		_level.navigation_polygon.agent_radius = _horde.radius * _unit
		_level.navigation_polygon.add_outline(
			corners.map(func(corner: Vector2) -> Vector2: return corner * half)
		)
		_level.bake_navigation_polygon(false)
	var server: Object = NavigationServer3D if _spatial else NavigationServer2D
	var map: RID = _level.get_navigation_map()
	while (
		server.map_get_iteration_id(map) == 0
		or not server.map_get_closest_point_owner(map, _lift(Vector2.ZERO)).is_valid()
	):
		await process_frame


## Our agent in a body.
func _bodies(spot: Vector2) -> Node:
	var body := _character(spot)
	body.add_child(_nodes(Vector2.ZERO))
	return body


## Our agent alone.
func _nodes(spot: Vector2) -> Node:
	var agent: Node = SteeringAgent3D.new() if _spatial else SteeringAgent2D.new()
	agent.radius = _horde.radius * _unit
	agent.max_speed = _horde.speed * _unit
	agent.max_force = 4.0 * agent.max_speed
	agent.behaviors = _behaviors.duplicate()
	agent.target = _player
	agent.position = _lift(spot)
	return agent


## Godot's agent in a body. It looks as far as ours does.
func _navigation(spot: Vector2) -> Node:
	var body := _character(spot)
	var agent := _make("NavigationAgent")
	agent.avoidance_enabled = true
	agent.radius = _horde.radius * _unit
	agent.max_speed = _horde.speed * _unit
	agent.time_horizon_agents = _behaviors[1].horizon
	agent.neighbor_distance = 3.0 * agent.radius + 1.5 * agent.max_speed * _behaviors[1].horizon
	agent.velocity_computed.connect(_move.bind(body))
	body.add_child(agent)
	_navigators.append(agent)
	return body


## A body that keeps its distance from the others, which shows the least that physics costs.
func _apart(spot: Vector2) -> Node:
	return _character(spot)


# One loop costs less than a script on each node.
func _play() -> void:
	_ticks += 1
	var angle: float = _ticks / 60.0 * _horde.player_speed / _horde.track
	_move((_lift(Vector2.from_angle(angle) * _horde.track) - _player.position) * 60.0, _player)
	var speed: float = _horde.speed * _unit
	for index in _navigators.size():
		var agent := _navigators[index]
		if (_ticks + index) % REROUTE_TICKS == 0:
			agent.target_position = _player.position
		agent.velocity = (
			_enemies[index].position.direction_to(agent.get_next_path_position()) * speed
		)
	if _horde.run_by == "apart":
		for enemy in _enemies:
			_move(_lift(Vector2.LEFT) * _horde.speed, enemy)


func _move(velocity: Variant, body: Node) -> void:
	if _spatial:
		velocity.y = 0.0 if body.is_on_floor() else body.velocity.y + body.get_gravity().y / 60.0
	body.velocity = velocity
	body.move_and_slide()


func _character(spot: Vector2) -> Node:
	var shape: Resource = CapsuleShape3D.new() if _spatial else CircleShape2D.new()
	shape.radius = _horde.radius * _unit
	var body := _body("CharacterBody", shape, _lift(spot))
	if _spatial:
		body.get_child(0).position.y = shape.height / 2.0
	else:
		body.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	return body


func _body(kind: String, shape: Resource, spot: Variant) -> Node:
	var body := _make(kind)
	var collision := _make("CollisionShape")
	collision.shape = shape
	body.add_child(collision)
	body.position = spot
	return body


func _mean_distance() -> float:
	var total := 0.0
	for enemy in _enemies:
		total += enemy.position.length()
	return total / _enemies.size() / _unit


func _make(kind: String) -> Node:
	return ClassDB.instantiate(kind + ("3D" if _spatial else "2D"))


func _lift(point: Vector2, height := 0.0) -> Variant:
	return Vector3(point.x, height, point.y) if _spatial else point * _unit
