extends SceneTree
## Plays levels with gaps and ledges, with the agent under a CharacterBody.
##
## The arguments are the ticks a second, and JSON files from tests/godot/leap_levels.py. Beside
## each, this writes what happened. Points in 3D are (x, z, height) there.

var _level: Dictionary
var _body: Node
var _agent: Node
var _to_feet: Variant
var _run: Dictionary
var _is_in_air := false


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	Engine.physics_ticks_per_second = int(arguments[0])
	await process_frame
	for path in arguments.slice(1):
		_level = JSON.parse_string(FileAccess.get_file_as_string(path))
		var scene: Node = _build_islands() if "boxes" in _level else _build_platforms()
		await _play(scene)
		FileAccess.open(path.get_basename() + ".out", FileAccess.WRITE).store_string(
			JSON.stringify(_run)
		)
		scene.queue_free()
		for _tick in 2:
			await physics_frame
	quit()


func _build_platforms() -> Node2D:
	var scene := Node2D.new()
	var limits: Dictionary = _level.limits
	if _level.cells:
		scene.add_child(_tile_layer())
	for kind: String in [] if _level.cells else ["solids", "one_ways"]:
		for corners: Array in _level[kind]:
			var outline := CollisionPolygon2D.new()
			outline.polygon = corners.map(_point)
			outline.one_way_collision = kind == "one_ways"
			scene.add_child(_with_child(StaticBody2D.new(), outline))
	var collision := CollisionShape2D.new()
	if _level.shape == "box":
		collision.shape = RectangleShape2D.new()
		collision.shape.size = Vector2(2.0 * limits.width, limits.tall)
	else:
		collision.shape = CapsuleShape2D.new()
		collision.shape.radius = limits.width
		collision.shape.height = limits.tall
	collision.position.y = -limits.tall / 2.0 if _level.origin_at_feet else 0.0
	_to_feet = Vector2(0.0, limits.tall / 2.0 + collision.position.y)
	_body = _with_child(CharacterBody2D.new(), collision)
	_agent = SteeringAgent2D.new()
	_agent.behaviors.append(SteeringSideView.new())
	root.add_child(scene)
	var space := root.world_2d.space
	PhysicsServer2D.area_set_param(space, PhysicsServer2D.AREA_PARAM_GRAVITY, limits.gravity)
	return scene


func _tile_layer() -> TileMapLayer:
	var size := Vector2i.ONE * int(_level.tile)
	var layer := TileMapLayer.new()
	layer.tile_set = TileSet.new()
	layer.tile_set.tile_size = size
	layer.tile_set.add_physics_layer()
	var atlas := TileSetAtlasSource.new()
	atlas.texture = PlaceholderTexture2D.new()
	atlas.texture.size = size * Vector2i(8, 1)
	atlas.texture_region_size = size
	atlas.use_texture_padding = false
	layer.tile_set.add_source(atlas, 0)
	for kind: String in _level.outlines:
		atlas.create_tile(Vector2i(int(kind), 0))
		var data := atlas.get_tile_data(Vector2i(int(kind), 0), 0)
		var corners := PackedVector2Array(_level.outlines[kind].map(_point))
		data.add_collision_polygon(0)
		data.set_collision_polygon_points(0, 0, Transform2D(0.0, size, 0.0, -size / 2) * corners)
		data.set_collision_polygon_one_way(0, 0, kind == "4")
	for row: int in _level.cells.size():
		for column: int in _level.cells[row].size():
			if _level.cells[row][column]:
				layer.set_cell(Vector2i(column, row), 0, Vector2i(_level.cells[row][column], 0))
	return layer


func _build_islands() -> Node3D:
	var scene: Node3D = NavigationRegion3D.new() if _level.uses_regions else Node3D.new()
	var limits: Dictionary = _level.limits
	for box: Dictionary in _level.boxes:
		var block := CollisionShape3D.new()
		block.shape = BoxShape3D.new()
		block.shape.size = Vector3(box.size[0], box.top - box.bottom, box.size[1])
		block.position = Vector3(box.center[0], (box.top + box.bottom) / 2.0, box.center[1])
		block.rotation.y = -box.angle
		scene.add_child(_with_child(StaticBody3D.new(), block))
	var collision := CollisionShape3D.new()
	collision.shape = CapsuleShape3D.new() if _level.shape == "capsule" else CylinderShape3D.new()
	collision.shape.radius = limits.width
	collision.shape.height = limits.tall
	_to_feet = Vector3.DOWN * limits.tall / 2.0
	_body = _with_child(CharacterBody3D.new(), collision)
	_agent = SteeringAgent3D.new()
	_agent.height = limits.tall
	_agent.use_navigation_regions = _level.uses_regions
	root.add_child(scene)
	if _level.uses_regions:
		_bake(scene)
	else:
		scene.add_child(SteeringObstacle3D.new())
		scene.get_child(-1).shape = SteeringObstacle3D.Shape.LEVEL
	var space := root.world_3d.space
	PhysicsServer3D.area_set_param(space, PhysicsServer3D.AREA_PARAM_GRAVITY, limits.gravity)
	return scene


func _bake(region: NavigationRegion3D) -> void:
	var mesh := NavigationMesh.new()
	mesh.geometry_parsed_geometry_type = NavigationMesh.PARSED_GEOMETRY_STATIC_COLLIDERS
	mesh.agent_radius = snappedf(_level.limits.width + 0.125, 0.25)
	mesh.agent_height = snappedf(_level.limits.tall + 0.125, 0.25)
	mesh.agent_max_climb = 0.0
	mesh.region_min_size = 0.0
	mesh.edge_max_error = 1.0
	region.navigation_mesh = mesh
	region.bake_navigation_mesh(false)


func _play(scene: Node) -> void:
	var jump := SteeringJump.new()
	jump.jump_height = _level.limits.jump_height
	jump.max_drop = _level.limits.max_drop
	jump.took_off.connect(_on_took_off)
	jump.landed.connect(_on_landed)
	_agent.behaviors.append_array([SteeringNavigate.new(), jump])
	_agent.radius = _level.limits.width
	_agent.max_speed = _level.limits.speed
	_agent.max_force = 4.0 * _level.limits.speed
	_agent.target_position = _point(_level.goal) - _to_feet
	_run = {"feet": [], "events": [], "leaps": [], "bumped": false}
	for event: String in ["arrived", "unreachable", "stuck"]:
		_agent.connect(event, _run.events.append.bind(event))
	_body.position = _point(_level.start) - 1.02 * _to_feet
	scene.add_child(_with_child(_body, _agent))
	_is_in_air = false
	var rate := Engine.physics_ticks_per_second
	var still := 0
	while _run.feet.size() < _level.seconds * rate and still <= _level.rests * rate:
		var before: Variant = _body.position
		await physics_frame
		_run.feet.append(_feet(_body.position))
		_run.bumped = _run.bumped or (_is_in_air and _body.is_on_ceiling())
		var stands: bool = before.distance_to(_body.position) < 1e-4 * _agent.radius
		still = still + 1 if stands and _run.events else 0


func _on_took_off(_who: Node, start: Variant, end: Variant) -> void:
	_is_in_air = true
	_run.leaps.append([_feet(start), _feet(end)])


func _on_landed(_who: Node) -> void:
	_is_in_air = false
	_run.leaps[-1].append(_feet(_body.position))


func _with_child(parent: Node, child: Node) -> Node:
	parent.add_child(child)
	return parent


func _point(numbers: Array) -> Variant:
	if numbers.size() == 3:
		return Vector3(numbers[0], numbers[2], numbers[1])
	return Vector2(numbers[0], numbers[1])


func _feet(origin: Variant) -> Array:
	var feet: Variant = origin + _to_feet
	return [feet.x, feet.z, feet.y] if feet is Vector3 else [feet.x, feet.y]
