extends RefCounted
## Moves the agents' physics bodies, and tells the core what physics has done to them.
##
## The loops over all bodies are in bridge/native/body_sync.c. They call a body's script only for
## what is rare, such as a step or a link.

const Bridge := preload("../../bridge/bridge.gd")
const Core := preload("../core_facts.gd")
const Messages := preload("../../bridge/messages.gd")
const Names := preload("../../bridge/names.gd")
const Steering_Body := preload("body.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

const _IDS := 3

## The seconds of the step that is being driven, and those that move_and_slide() takes for it.
var step_time := 0.0
var frame_time := 0.0

## A BodyRow for each handle. The loops write into this array.
var _rows := PackedFloat64Array()
## What scripts write while the loop drives waits here. A write would make Godot copy the array, and
## the loop would go on in the old one.
var _deferred: Dictionary[int, float] = {}
var _is_driving := false
var _spatial: bool
## For each handle, the instance ids of the agent, its physics body and its physics_body.gd, or 0.
var _ids := PackedInt64Array()
var _count := 0


func _init(spatial: bool) -> void:
	_spatial = spatial


func put(index: int, value: float) -> void:
	if _is_driving:
		_deferred[index] = value
		return
	if index >= _rows.size():
		_rows.resize(index - index % Messages.BODY_ROW_SIZE + Messages.BODY_ROW_SIZE)
	_rows[index] = value


func take(index: int) -> float:
	return _deferred[index] if index in _deferred else _rows[index]


## Gives a handle an empty row, and returns where that begins.
func new_row(handle: int) -> int:
	var first := _row_of(handle)
	for field in Messages.BODY_ROW_SIZE:
		put(first + field, 0.0)
	return first


## The handle must have its row.
func add(handle: int, agent: Node, body: Steering_Body) -> void:
	_count += int(not _ids[_IDS * handle])
	_ids[_IDS * handle] = agent.get_instance_id()
	_ids[_IDS * handle + 1] = body.body.get_instance_id()
	_ids[_IDS * handle + 2] = body.get_instance_id()


func erase(handle: int) -> void:
	if _IDS * handle < _ids.size() and _ids[_IDS * handle]:
		_ids[_IDS * handle] = 0
		_count -= 1


## Says where a target that is no agent is, and how far its shapes reach from there.
func note_target(handle: int, spot: Vector2, extent: float) -> void:
	if _count:
		var first := _row_of(handle)
		put(first + Messages.BodyRow.OFFSET_X, spot.x)
		put(first + Messages.BodyRow.OFFSET_Y, spot.y)
		put(first + Messages.BodyRow.EXTENT, extent)


func observe(simulation: Steering_Simulation) -> void:
	if not _count:
		return
	var seen: Variant = Bridge.invoke(
		Names.OBSERVE_BODIES, [_spatial, _ids, _rows, simulation.poses, Core.MAX_COORDINATE]
	)
	if not seen:
		return
	simulation.commands.add_observed(seen)
	var owners := simulation.handles.owners
	for handle: int in seen[Messages.Observed.STRAYED]:
		owners[handle].driver.catch_up()
	for handle: int in seen[Messages.Observed.JUMPED]:
		owners[handle].follow_node(true)
	for handle: int in seen[Messages.Observed.CHASING]:
		owners[handle].note_chase()


func drive(simulation: Steering_Simulation, delta: float) -> void:
	if not _count or delta <= 0.0:
		return
	var root := simulation.tree.root
	step_time = delta
	frame_time = root.get_process_delta_time()
	if Engine.is_in_physics_frame():
		frame_time = root.get_physics_process_delta_time()
	_is_driving = true
	Bridge.invoke(Names.DRIVE_BODIES, [_spatial, _ids, _rows, simulation.poses, delta, frame_time])
	_is_driving = false
	for index in _deferred:
		put(index, _deferred[index])
	_deferred.clear()


func _row_of(handle: int) -> int:
	if _ids.size() <= _IDS * handle:
		_ids.resize(_IDS * (handle + 1))
	return Messages.BODY_ROW_SIZE * handle
