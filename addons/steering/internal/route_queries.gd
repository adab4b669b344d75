extends RefCounted
## Serves SteeringRoutes2D and SteeringRoutes3D. Each refuses bad input with one error.

const Bridge := preload("../bridge/bridge.gd")
const Core := preload("core_facts.gd")
const GameApi := preload("../bridge/game_api.gd")
const Ground := preload("ground.gd")
const Messages := preload("../bridge/messages.gd")
const Steering_Failure := preload("../bridge/failure.gd")
const Steering_Proxy := preload("agents/proxy.gd")
const Steering_Simulation := preload("simulation/simulation.gd")

var _label: String
var _spatial: bool
var _polygon := PackedVector2Array()


## [param label] names the public method in errors.
func _init(label: String, spatial: bool) -> void:
	_label = label
	_spatial = spatial


func can_reach(who: Variant, point: Variant, blocked_by: Variant) -> bool:
	var nodes: Array = who if typeof(who) == TYPE_ARRAY else [who]
	if not _is_on_main_thread() or not _read_polygon(blocked_by):
		return false
	for node: Variant in nodes:
		if not _accepts(node, nodes[0]):
			return false
	return _is_in_bounds("point", point) and (not nodes or _all_reach(nodes, point))


## [param ends] is a start and an end, and [param body] a radius, a mask, a height and
## whether it flies.
func find_route(node: Node, ends: Array, blocked_by: Variant, body: Array) -> Variant:
	var corners := PackedVector3Array()
	if not is_instance_valid(node) or not node.is_inside_tree() or Engine.is_editor_hint():
		_refuse("node: must be inside the running scene tree")
	elif (
		_is_on_main_thread()
		and _is_in_bounds("from", ends[0])
		and _is_in_bounds("to", ends[1])
		and _read_polygon(blocked_by)
	):
		var simulation := Steering_Simulation.of(node, _spatial)
		simulation.flush(true)
		var size := {"radius": body[0], "mask": body[1], "height": body[2]}
		var flies: bool = body[3]
		var map := (
			Messages.NO_MAP if flies else simulation.navigation.map_at(simulation, ends[0], size)
		)
		var answer: Variant = GameApi.find_route(
			simulation.world_id,
			Ground.spatial_points(ends),
			body[0],
			body[1],
			body[2],
			map,
			_polygon,
			flies
		)
		corners = _result(answer, corners)
		if _spatial and map == Messages.NO_MAP and not flies:
			corners = Ground.lift_points(Ground.flat_points(corners), ends[0].y)
	return corners if _spatial else Ground.flat_points(corners)


func random_point(agent: Node, distance: float) -> Variant:
	var here: Variant = Vector3.ZERO if _spatial else Vector2.ZERO
	if is_instance_valid(agent) and agent.is_inside_tree():
		here = agent.global_position
	var proxy := _ready_for(agent) if _is_length("distance", distance) else null
	if not proxy:
		return here
	var answer: Variant = GameApi.random_point(
		proxy.simulation.world_id, [proxy.handle], distance, randi()
	)
	for spot: Vector3 in _result(answer, []):
		if not _spatial:
			return Ground.flat(spot)
		if proxy.flies:
			return spot
		return Vector3(
			spot.x, spot.y + proxy.footing.lift if proxy.footing.walks() else here.y, spot.z
		)
	return here


func nearest_goal(agent: Node, goals: Array, within: float) -> int:
	var points: Variant = PackedVector3Array() if _spatial else PackedVector2Array()
	for goal: Variant in goals:
		var point: Variant = _point_of(goal)
		if point == null or not _is_in_bounds("goals", point):
			return -1
		points.append(point)
	var proxy := _ready_for(agent) if _is_length("within", within) else null
	if not proxy or not goals:
		return -1
	return _result(
		GameApi.nearest_goal(proxy.simulation.world_id, [proxy.handle], points, within), -1
	)


## Returns the proxy of an agent that the core can be asked about, or null.
func _ready_for(agent: Node) -> Steering_Proxy:
	if not _is_on_main_thread() or not _accepts(agent, agent, "agent"):
		return null
	var proxy: Steering_Proxy = agent._steering_proxy
	proxy.simulation.flush(true)
	if proxy.get(&"navigation"):
		_refuse("agent: uses navigation regions that have no node, and this does not work on those")
		return null
	return proxy if proxy.handle >= 0 else null


func _point_of(goal: Variant) -> Variant:
	if typeof(goal) == (TYPE_VECTOR3 if _spatial else TYPE_VECTOR2):
		return goal
	if is_instance_valid(goal) and (goal is Node3D if _spatial else goal is Node2D):
		if goal.is_inside_tree():
			return goal.global_position
	var space := "3D" if _spatial else "2D"
	_refuse("goals: must be %s points, or nodes in the scene tree, got %s" % [space, str(goal)])
	return null


func _is_length(key: String, value: float) -> bool:
	if value >= 0.0 and value <= Core.MAX_COORDINATE:
		return true
	return _refuse("%s: must be finite and at least 0, got %s" % [key, value])


func _all_reach(nodes: Array, point: Variant) -> bool:
	var proxies := nodes.map(func(node: Node) -> Steering_Proxy: return node._steering_proxy)
	var simulation: Steering_Simulation = proxies[0].simulation
	simulation.flush(true)
	var handles := PackedInt32Array()
	for proxy: Steering_Proxy in proxies:
		if proxy.get(&"navigation"):
			if _polygon:
				return _refuse("blocked_by: does not work on navigation regions that have no node")
			if not proxy.navigation.can_reach(proxy.node, point):
				return false
		elif proxy.handle >= 0:
			handles.append(proxy.handle)
	var goal: Variant = PackedVector3Array([point]) if _spatial else PackedVector2Array([point])
	return _result(GameApi.can_reach(simulation.world_id, handles, goal, _polygon), false)


func _is_on_main_thread() -> bool:
	var cause := "this reads the whole level, so it needs the main thread. Use call_deferred()"
	return Steering_Simulation.Threads.is_main() or _refuse(cause)


func _is_in_bounds(key: String, point: Variant) -> bool:
	if point.length() <= Core.MAX_COORDINATE:
		return true
	return _refuse("%s: must be finite, and near enough to the origin, got %s" % [key, point])


func _accepts(node: Variant, first: Variant, key := "who") -> bool:
	var is_node := is_instance_valid(node) and node is Node
	var proxy := Steering_Proxy.of(node if is_node else null)
	if not proxy or (node is Node3D) != _spatial:
		var space := "3D" if _spatial else "2D"
		var what := "agents or crowds" if key == "who" else "agents"
		return _refuse("%s: must be %s %s, got %s" % [key, space, what, str(node)])
	if not node.is_inside_tree() or not proxy.simulation:
		return _refuse("%s: must be inside the running scene tree" % key)
	if proxy.simulation != first._steering_proxy.simulation:
		return _refuse("who: must all be in the same world")
	return true


func _read_polygon(shape: Variant) -> bool:
	var kind := typeof(shape)
	if kind == TYPE_RECT2 or kind == TYPE_RECT2I:
		var area := Rect2(shape)
		if not area.size.x or not area.size.y:
			return _refuse("blocked_by: must have a width and a height, got %s" % area)
		var across := Vector2(area.size.x, 0.0)
		_polygon = [area.position, area.position + across, area.end, area.end - across]
	elif kind == TYPE_PACKED_VECTOR2_ARRAY or (kind == TYPE_ARRAY and shape.all(_is_point)):
		_polygon = shape
		if _polygon and _polygon.size() < 3:
			return _refuse("blocked_by: needs at least 3 points, got %d" % _polygon.size())
	elif kind != TYPE_NIL:
		return _refuse("blocked_by: must be a Rect2 or Vector2 points, got %s" % type_string(kind))
	return true


func _is_point(value: Variant) -> bool:
	return typeof(value) == TYPE_VECTOR2 or typeof(value) == TYPE_VECTOR2I


## Returns Python's answer. If that is a failure, shows it and returns [param fallback].
func _result(answer: Variant, fallback: Variant) -> Variant:
	if answer is not Steering_Failure:
		return answer
	# A missing runtime has been reported already.
	if Bridge.available():
		_refuse(answer.message)
	return fallback


func _refuse(cause: String) -> bool:
	push_error("%s: %s." % [_label, cause])
	return false
