extends SceneTree
## Times our ticks in a level that changes. The argument names a JSON file from living_scenes.py.

const WARM_UP := 60
const TICKS := 120
const CHUNK := 64

var _given: Dictionary
var _random := RandomNumberGenerator.new()


func _initialize() -> void:
	_given = JSON.parse_string(FileAccess.get_file_as_string(OS.get_cmdline_user_args()[0]))
	await process_frame
	var result: Dictionary = await call("_" + _given.scene)
	print("RESULT ", JSON.stringify(result))
	quit()


## Platforms or regions go up and down beside a floor. Every tenth has a rider.
func _lifts() -> Dictionary:
	var on_regions: bool = _given.regions
	var lifts: Array[Node3D] = []
	_slab(StaticBody3D.new(), Vector3(0, -0.25, 0), 20.0, on_regions)
	var settings := {"use_navigation_regions": on_regions}
	var riders: Array[Node3D] = []
	for index: int in int(_given.count):
		var spot := Vector3(20 + index % 10 * 6, -0.25, floori(index / 10.0) * 6)
		lifts.append(_slab(AnimatableBody3D.new(), spot, 3.0, on_regions))
		if index % 10 == 0:
			riders.append(
				_add(SteeringAgent3D.new(), settings.merged({"position": spot * Vector3(1, 0, 1)}))
			)
	if not on_regions:
		_add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	_walker(SteeringAgent3D.new(), Vector3(-8, 0, -8), Vector3(8, 0, 8), settings)
	await _ticks(2)
	var times := []
	for tick in WARM_UP + TICKS:
		for index: int in lifts.size() if _given.moves else 0:
			lifts[index].position.y = (1.0 + index % 3) * (1.0 - cos(tick * 0.02)) - 0.25
		times.append_array(await _ticks(1))
	var slip := absf(riders[0].position.y - lifts[0].position.y - 0.25)
	return {"ms": times.slice(WARM_UP), "holds": slip < 0.3}


## Three chunks of hills come beside six. Some walkers then cross to them.
func _chunks() -> Dictionary:
	_add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	for index in 6:
		_chunk(Vector2i(floori(index / 3.0) - 1, index % 3 - 1))
	var walkers: Array[Node3D] = []
	for index in 10:
		var z := index * 16.0 - 72.0
		var start := Vector3(28, _height(Vector2(28, z)), z)
		var goal := Vector3(36, _height(Vector2(36, -z)), -z)
		walkers.append(_walker(SteeringAgent3D.new(), start, goal, {"max_speed": 12.0}))
	await _ticks(2 * WARM_UP)
	for z: int in [-1, 0, 1]:
		_chunk(Vector2i(1, z))
	var times := []
	var has_crossed := func(walker: Node3D) -> bool: return walker.position.x > 34.0
	while times.size() < 30 * TICKS and not walkers.any(has_crossed):
		times.append_array(await _ticks(1))
	times.append_array(await _ticks(TICKS))
	return {"ms": times, "holds": walkers.any(has_crossed)}


## Crates stand in rows, and a walker crosses them. Later, one crate goes.
func _bodies() -> Dictionary:
	var spatial: bool = _given.spatial
	var side := ceili(sqrt(_given.count))
	var crates: Array[Node] = []
	for index: int in int(_given.count):
		var spot := Vector2(index % side, floori(float(index) / side)) * 4.0
		crates.append(_crate(spot + Vector2.ONE * _random.randf_range(1.5, 2.5), spatial))
	var walker: Node
	if spatial:
		_slab(StaticBody3D.new(), Vector3(side * 2, -0.25, side * 2), side * 4.0 + 8.0)
		_add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
		walker = _walker(SteeringAgent3D.new(), Vector3.ZERO, Vector3(80, 0, 60))
	else:
		_add(SteeringObstacle2D.new(), {"shape": SteeringObstacle2D.Shape.LEVEL})
		walker = _walker(SteeringAgent2D.new(), Vector2.ZERO, Vector2(80, 60) * 32.0)
	await _ticks(1)
	var times := await _ticks(2 * TICKS)
	crates[5].free()
	var after := await _ticks(2 * TICKS)
	return {"ms": times, "after": after, "holds": walker.position.length() > 2.0}


## Returns our milliseconds of each tick.
func _ticks(count: int) -> Array:
	var times := []
	for _tick in count:
		await physics_frame
		times.append(Performance.get_custom_monitor(&"Steering/Step time (ms)"))
	return times


func _add(node: Node, properties: Dictionary, parent: Node = root) -> Variant:
	for key: String in properties:
		node.set(key, properties[key])
	if parent:
		parent.add_child(node)
	return node


func _walker(agent: Node, start: Variant, goal: Variant, properties := {}) -> Variant:
	agent.behaviors = [SteeringNavigate.new()] as Array[SteeringBehavior]
	return _add(agent, properties.merged({"position": start, "target_position": goal}))


func _body(body: Node3D, spot: Vector3, shape: Shape3D) -> Node3D:
	_add(CollisionShape3D.new(), {"shape": shape}, body)
	return _add(body, {"position": spot})


func _box(size: Vector3) -> BoxShape3D:
	var shape := BoxShape3D.new()
	shape.size = size
	return shape


## A square that is half a metre thick, or a region in place of its top.
func _slab(body: Node3D, spot: Vector3, side: float, as_region := false) -> Node3D:
	if not as_region:
		return _body(body, spot, _box(Vector3(side, 0.5, side)))
	body.free()
	var mesh := NavigationMesh.new()
	var corners := PackedVector3Array()
	for way: Vector2 in [Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1)]:
		corners.append(Vector3(way.x * side / 2.0, 0.25, way.y * side / 2.0))
	mesh.vertices = corners
	mesh.add_polygon([0, 1, 2, 3])
	return _add(NavigationRegion3D.new(), {"navigation_mesh": mesh, "position": spot})


func _crate(spot: Vector2, spatial: bool) -> Node:
	if spatial:
		return _body(StaticBody3D.new(), Vector3(spot.x, 0.5, spot.y), _box(Vector3.ONE))
	var shape := RectangleShape2D.new()
	shape.size = Vector2(32, 32)
	var body := StaticBody2D.new()
	_add(CollisionShape2D.new(), {"shape": shape}, body)
	return _add(body, {"position": spot * 32.0})


func _height(at: Vector2) -> float:
	return 3.0 * sin(at.x * 0.05) * cos(at.y * 0.06) + 0.6 * sin(at.x * 0.17 + at.y * 0.11)


func _chunk(place: Vector2i) -> void:
	var middle := Vector2(place * CHUNK)
	var heights := PackedFloat32Array()
	for z in CHUNK + 1:
		for x in CHUNK + 1:
			heights.append(_height(middle + Vector2(x, z) - Vector2.ONE * CHUNK / 2.0))
	var shape := HeightMapShape3D.new()
	shape.map_width = CHUNK + 1
	shape.map_depth = CHUNK + 1
	shape.map_data = heights
	var ground: Shape3D = _triangles(heights) if _given.trimesh else shape
	_body(StaticBody3D.new(), Vector3(middle.x, 0, middle.y), ground)
	for _rock: int in int(_given.rocks):
		var at := middle + Vector2(_random.randf_range(-24, 24), _random.randf_range(-30, 30))
		_body(StaticBody3D.new(), Vector3(at.x, _height(at), at.y), _box(Vector3(2, 4, 2)))


func _triangles(heights: PackedFloat32Array) -> ConcavePolygonShape3D:
	var faces := PackedVector3Array()
	for cell in CHUNK * CHUNK:
		for corner: int in [0, 1, 2, 1, 3, 2]:
			var x := cell % CHUNK + (corner & 1)
			var z := floori(float(cell) / CHUNK) + (corner >> 1)
			faces.append(Vector3(x - CHUNK / 2.0, heights[z * (CHUNK + 1) + x], z - CHUNK / 2.0))
	var shape := ConcavePolygonShape3D.new()
	shape.set_faces(faces)
	return shape
