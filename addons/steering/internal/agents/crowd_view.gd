@tool
extends RefCounted
## Keeps a crowd's MultiMesh. Python writes its buffer, one instance for each index.

const Bridge := preload("../../bridge/bridge.gd")
const CrowdMesh := preload("crowd_mesh.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Ground := preload("../ground.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

## Spare room, so that a growing crowd does not reallocate on every tick.
const _GROWTH := 1.25
## The floats of an instance's custom data.
const _CUSTOM_DATA := 4

## Whether agents that face left are mirrored, and none is rotated.
var flips := false
## How far above its elevation each agent is drawn. With NAN, all are at the node's height.
var lift := NAN

var _node: Node
var _multimesh := MultiMesh.new()
var _buffer := PackedFloat32Array()
## The floats of one instance: its transform, its colour, and its gait if that is shown.
var _stride := 12
var _look := []
var _reach := 0.0
## Instances that must not be interpolated from where they were.
var _jumped := PackedInt32Array()
## The buffer as it was before a physics frame. It is kept only to interpolate gaits.
var _before := PackedFloat32Array()
var _before_frame := -1


func _init(node: Node) -> void:
	_node = node
	_multimesh.use_colors = true
	if node is Node3D:
		_multimesh.transform_format = MultiMesh.TRANSFORM_3D
		_stride = 16
	node.multimesh = _multimesh


func note_jump(indices: PackedInt32Array) -> void:
	if _node.is_physics_interpolated_and_enabled():
		_jumped.append_array(indices)


func show_gaits(shown: bool) -> void:
	if shown != _multimesh.use_custom_data:
		_multimesh.visible_instance_count = -1
		_multimesh.instance_count = 0
		_multimesh.use_custom_data = shown
		_stride += _CUSTOM_DATA if shown else -_CUSTOM_DATA
		_buffer.clear()
		_before.clear()


func draw(simulation: Steering_Simulation, handle: int) -> void:
	var frame := Ground.frame_of(_node)
	if not frame.is_finite() or not frame.determinant():
		return
	_choose_mesh()
	var local := frame.affine_inverse()
	var blends := _multimesh.use_custom_data and _node.is_physics_interpolated_and_enabled()
	if blends and _before_frame != Engine.get_physics_frames():
		_before_frame = Engine.get_physics_frames()
		_before = _buffer.duplicate()
	var drawn := _fill_buffer(simulation, handle, local)
	if not drawn:
		return
	var instances: int = drawn[Messages.Drawn.INSTANCES]
	var resized := _make_room(instances)
	if resized:
		drawn = _fill_buffer(simulation, handle, local)
	var bounds: PackedVector2Array = drawn[Messages.Drawn.BOUNDS]
	_set_bounds(bounds[0], bounds[1], bounds[2])
	_multimesh.visible_instance_count = instances
	if _buffer:
		_multimesh.buffer = _buffer
		if blends:
			_send_before()
	if resized:
		# Godot 4.5 cannot reset the interpolation of all instances in one call.
		note_jump(range(instances))
	for index in _jumped:
		if index < instances:
			_multimesh.reset_instance_physics_interpolation(index)
	_jumped.clear()


## Returns a Drawn message, or nothing if that fails.
func _fill_buffer(simulation: Steering_Simulation, handle: int, to_local: Transform2D) -> Array:
	var view := PackedVector2Array([to_local.x, to_local.y, to_local.origin, Vector2.ZERO])
	if not is_nan(lift) and _node.global_basis.y.y:
		view[3] = Vector2(1.0, lift - _node.global_position.y) / _node.global_basis.y.y
	var answer: Variant = GameApi.crowd_draw(
		simulation.world_id,
		handle,
		_buffer,
		view,
		_node is Node3D,
		_node.rotate_to_facing,
		flips,
		_multimesh.use_custom_data
	)
	return Bridge.result(answer, [])


## Godot would blend from the last buffer as it is, and so run a phase backward where it wraps.
func _send_before() -> void:
	if _before.size() != _buffer.size():
		_before = _buffer.duplicate()
	Bridge.result(GameApi.crowd_blend(_before, _buffer, _multimesh.instance_count))
	_multimesh.set_buffer_interpolated(_buffer, _before)


func _choose_mesh() -> void:
	var look := [_node.mesh, _node.radius, _node.texture if _node is Node2D else null]
	if look != _look:
		_look = look
		_multimesh.mesh = _node.mesh if _node.mesh else CrowdMesh.default_for(_node)
		var box := _multimesh.mesh.get_aabb()
		_reach = box.position.abs().max(box.end.abs()).length()


func _make_room(instances: int) -> bool:
	var room := _multimesh.instance_count
	if instances <= room and room <= 2 * instances:
		return false
	_multimesh.visible_instance_count = -1
	_multimesh.instance_count = maxi(instances, int(room * _GROWTH) if instances > room else 0)
	_buffer.resize(_multimesh.instance_count * _stride)
	return true


## Without this, Godot would go through all instances to find their bounds, and in 2D would keep
## the first that it found.
func _set_bounds(low: Vector2, high: Vector2, heights: Vector2) -> void:
	var size := high - low
	if _node is Node3D:
		var box := AABB(
			Vector3(low.x, heights.x, low.y), Vector3(size.x, heights.y - heights.x, size.y)
		)
		_multimesh.custom_aabb = box.grow(_reach)
	else:
		var box := AABB(Vector3(low.x, low.y, 0.0), Vector3(size.x, size.y, 0.0))
		_multimesh.custom_aabb = box.grow(_reach)
		var area := Rect2(low, size).grow(_reach)
		RenderingServer.canvas_item_set_custom_rect(_node.get_canvas_item(), true, area)
