extends SceneTree
## Plays the core's random levels with doors and lifts. Each agent is under a CharacterBody.
##
## Each argument is a JSON file from tests/godot/levels/gates.py. Beside it, this writes what the
## judge needs. Points are (x, elevation, y) in body widths, in 2D too.

const _STOREY := 4.0
const _FRAME_TIME := 0.1

var _level: Dictionary
var _spatial: bool
var _unit: float
var _stage: Node
var _time: float
var _events: Array
var _agents: Array[Node]
var _gates: Array[SteeringGate]
## For each gate: its table, with the nodes and the state of its door or platform.
var _works: Array[Dictionary]


func _initialize() -> void:
	for path in OS.get_cmdline_user_args():
		await physics_frame
		_level = JSON.parse_string(FileAccess.get_file_as_string(path))
		Engine.physics_ticks_per_second = _level.rate
		_build()
		var recording := await _play()
		FileAccess.open(path + ".out", FileAccess.WRITE).store_string(JSON.stringify(recording))
		_stage.free()
	quit()


func _build() -> void:
	_spatial = _level.spatial
	_unit = _level.unit
	_stage = _new("Node", Vector3(_level.shift[0], 0, _level.shift[1]), null)
	_turn(_stage, _level.turn)
	_events = []
	_gates = []
	_works = []
	for wall: Dictionary in _level.walls:
		_block("StaticBody", _middle(wall, _STOREY), wall.size, _STOREY)
	for ground: Dictionary in _level.floors if _spatial else []:
		_block("StaticBody", _middle(ground, 1.0), ground.size, 1.0)
	if _level.on_regions:
		_add_regions()
	else:
		var obstacle: Node = SteeringObstacle3D.new() if _spatial else SteeringObstacle2D.new()
		obstacle.shape = SteeringObstacle2D.Shape.LEVEL
		_stage.add_child(obstacle)
	_level.doors.map(_add_door)
	_level.lifts.map(_add_lift)
	root.add_child(_stage)
	_agents = []
	_level.agents.map(_add_agent)


func _play() -> Dictionary:
	var frames := []
	var delta: float = 1.0 / _level.rate
	_time = 0.0
	while _time < _level.deadline and not range(_agents.size()).all(_is_done):
		await physics_frame
		_time += delta
		if _time >= frames.size() * _FRAME_TIME:
			var opened := _works.slice(0, _level.doors.size()).map(_share_of)
			var platforms := _gates.slice(_level.doors.size()).map(_top_of)
			frames.append([_time, _agents.map(_spot_of), opened, platforms])
		for index in _gates.size():
			var was_open := _gates[index].is_open
			(_work_lift if "stops" in _works[index] else _work_door).call(index, delta)
			if _gates[index].is_open and not was_open:
				_events.append([_time, "opened", -1, index])
	return {"frames": frames, "events": _events}


func _is_done(index: int) -> bool:
	if _level.agents[index].reaches:
		return _agents[index].has_arrived()
	return _events.any(func(each: Array) -> bool: return each.slice(1, 3) == ["unreachable", index])


func _add_regions() -> void:
	for ground: Dictionary in _level.floors:
		var source := NavigationMeshSourceGeometryData2D.new()
		source.add_traversable_outline(_outline(ground))
		for wall: Dictionary in _level.walls:
			source.add_obstruction_outline(_outline(wall))
		var region := _new("NavigationRegion", Vector3.ZERO, _stage)
		region.navigation_polygon = NavigationPolygon.new()
		region.navigation_polygon.agent_radius = _unit / 2.0
		NavigationServer2D.bake_from_source_geometry_data(region.navigation_polygon, source)


func _add_door(door: Dictionary) -> void:
	var along := Vector3(cos(door.angle), 0, sin(door.angle)) * float(door.size[0])
	var hinge := Vector3(door.center[0], 0, door.center[1]) - along / 2.0
	var kind := "StaticBody" if door.style == "vanish" or door.early else "AnimatableBody"
	var leaf := _block(kind, hinge, door.size, _STOREY)
	leaf.get_child(0).position = _vector(Vector3(door.size[0], _STOREY, 0) / 2.0)
	_turn(leaf, door.angle)
	var gate := _add_gate(leaf, door.merged({"leaf": leaf, "hinge": hinge, "along": along}))
	gate.cost = door.cost * _unit
	gate.navigation_layers = door.layers


func _add_lift(lift: Dictionary) -> void:
	var link := _new("NavigationLink", Vector3.ZERO, _stage)
	link.start_position = _vector(_point(lift.ends[0]))
	link.end_position = _vector(_point(lift.ends[1]))
	var gate := _add_gate(link, lift.merged({"share": lift.begins}))
	var stop := _point(lift.stops[lift.begins])
	gate.capacity = lift.capacity
	if _spatial:
		gate.platform = _block("AnimatableBody", stop, [lift.size, lift.size], 0.5)
		gate.platform.get_child(0).position.y = -0.25 * _unit
	else:
		gate.platform = _new("Marker", stop, _stage)


func _add_gate(parent: Node, work: Dictionary) -> SteeringGate:
	var gate := SteeringGate.new()
	gate.requested.connect(_on_requested.bind(_gates.size()))
	parent.add_child(gate)
	_gates.append(gate)
	_works.append(work.merged({"share": 0.0, "opens_at": INF, "shuts_at": INF}))
	return gate


func _add_agent(given: Dictionary) -> void:
	var body := _new("CharacterBody", _point(given.start), null)
	var collision := _new("CollisionShape", Vector3.UP * 0.9, body)
	collision.shape = CapsuleShape3D.new() if _spatial else CircleShape2D.new()
	collision.shape.radius = _unit / 2.0
	var agent: Node = SteeringAgent3D.new() if _spatial else SteeringAgent2D.new()
	if _spatial:
		collision.shape.height = 1.8 * _unit
		agent.height = 1.8 * _unit
	else:
		body.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	agent.behaviors.assign(
		[SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	)
	agent.radius = _unit / 2.0
	agent.max_speed = _level.speed
	agent.max_force = _level.force
	agent.navigation_layers = given.layers
	agent.use_navigation_regions = _level.on_regions
	agent.target_position = _stage.transform * _vector(_point(given.goal))
	for event: String in ["arrived", "stuck", "unreachable"]:
		agent.connect(event, _note.bind(event, _agents.size(), -1))
	_agents.append(agent)
	body.add_child(agent)
	_stage.add_child(body)


func _note(event: String, agent: int, gate: int) -> void:
	_events.append([_time, event, agent, gate])


func _on_requested(agent: Node, index: int) -> void:
	_note("requested", _agents.find(agent), index)
	var door := _works[index]
	if "leaf" in door and not door.locked and door.opens_at == INF:
		door.opens_at = _time + door.delay
		door.shuts_at = door.opens_at + door.time + door.shuts_after


func _work_door(index: int, delta: float) -> void:
	var door := _works[index]
	if _time > door.shuts_at:
		door.opens_at = INF
		door.shuts_at = INF
	var opens: bool = _time >= door.opens_at
	door.share = move_toward(door.share, float(opens), delta / door.time)
	# In 2D, a door that rises has its shape disabled.
	var vanishes: bool = door.style == "vanish" or (door.style == "rise" and not _spatial)
	if vanishes:
		door.leaf.get_child(0).disabled = door.share == 1.0
	elif door.style == "swing":
		_turn(door.leaf, door.angle + door.side * door.share * PI / 2.0)
	else:
		var way: Vector3 = -door.along if door.style == "slide" else Vector3.UP * _STOREY
		door.leaf.position = _vector(door.hinge + way * door.share)
	_gates[index].is_open = opens and (door.share == 1.0 or (door.early and not vanishes))


func _work_lift(index: int, delta: float) -> void:
	var lift := _works[index]
	var gate := _gates[index]
	if gate.wanted_end >= 0:
		lift.share = move_toward(lift.share, gate.wanted_end, delta / lift.time)
		var spot := _point(lift.stops[0]).lerp(_point(lift.stops[1]), lift.share)
		gate.platform.position = _vector(spot)
		gate.is_open = lift.share == gate.wanted_end


func _new(kind: String, spot: Vector3, parent: Node) -> Node:
	var node: Node = ClassDB.instantiate(kind + ("3D" if _spatial else "2D"))
	node.position = _vector(spot)
	if parent:
		parent.add_child(node)
	return node


func _block(kind: String, spot: Vector3, size: Array, height: float) -> Node:
	var body := _new(kind, spot, _stage)
	var collision := _new("CollisionShape", Vector3.ZERO, body)
	collision.shape = BoxShape3D.new() if _spatial else RectangleShape2D.new()
	collision.shape.size = _vector(Vector3(size[0], height, size[1]))
	return body


func _turn(node: Node, angle: float) -> void:
	node.rotation = Vector3(0, -angle, 0) if _spatial else angle


func _middle(box: Dictionary, height: float) -> Vector3:
	return Vector3(box.center[0], box.top - height / 2.0, box.center[1])


func _outline(box: Dictionary) -> PackedVector2Array:
	var half := Vector2(box.size[0], box.size[1]) * _unit / 2.0
	var corners: PackedVector2Array = [-half, half * Vector2(1, -1), half, half * Vector2(-1, 1)]
	return Transform2D(0.0, _vector(_middle(box, 0.0))) * corners


func _point(values: Array) -> Vector3:
	return Vector3(values[0], values[2], values[1])


func _vector(point: Vector3) -> Variant:
	return point * _unit if _spatial else Vector2(point.x, point.z) * _unit


func _spot_of(node: Node) -> Array:
	var spot: Variant = _stage.to_local(node.global_position) / _unit
	return [spot.x, spot.z, spot.y] if _spatial else [spot.x, spot.y, 0.0]


func _top_of(gate: SteeringGate) -> Array:
	return _spot_of(gate.platform)


func _share_of(work: Dictionary) -> float:
	return work.share
