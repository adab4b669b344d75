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


## [param ends] is a start and an end, and [param body] a radius, a mask and a height.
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
		var map := simulation.navigation.map_at(simulation, ends[0], size)
		var answer: Variant = GameApi.find_route(
			simulation.world_id,
			Ground.spatial_points(ends),
			body[0],
			body[1],
			body[2],
			map,
			_polygon
		)
		corners = _result(answer, corners)
		if _spatial and map == Messages.NO_MAP:
			corners = Ground.lift_points(Ground.flat_points(corners), ends[0].y)
	return corners if _spatial else Ground.flat_points(corners)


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


func _accepts(node: Variant, first: Variant) -> bool:
	var is_node := is_instance_valid(node) and node is Node
	var proxy := Steering_Proxy.of(node if is_node else null)
	if not proxy or (node is Node3D) != _spatial:
		var space := "3D" if _spatial else "2D"
		return _refuse("who: must be %s agents or crowds, got %s" % [space, str(node)])
	if not node.is_inside_tree() or not proxy.simulation:
		return _refuse("who: must be inside the running scene tree")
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
