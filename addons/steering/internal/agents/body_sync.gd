extends RefCounted
## Moves the agents' physics bodies, and tells the core what physics has done to them.
##
## The loops in bridge/native/body_sync.c read and write the nodes, and the core's _hosting.py
## decides. A body's own script is called only for what is rare, such as a step or a link.

const Bridge := preload("../../bridge/bridge.gd")
const GameApi := preload("../../bridge/game_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Names := preload("../../bridge/names.gd")
const TransformLoops := preload("transform_loops.gd")
const Steering_BodyLoops := preload("body_loops.gd")
const Steering_PhysicsBody := preload("physics_body.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")

const _IDS := Steering_BodyLoops.IDS

## The seconds of the step that is being driven, and those that move_and_slide() takes for it.
var step_time := 0.0
var frame_time := 0.0
## The handles of the bodies that feel for ledges and walls.
var feelers: Dictionary[int, bool] = {}
## The handles of the bodies whose next move is limited.
var barred := PackedInt32Array()

## A BodyRow for each handle. The loops and the core write into this array.
var _rows := PackedFloat64Array()
var _spatial: bool
## For each handle, the instance ids of the agent, its physics body and its physics_body.gd, or 0.
## The fourth number holds the body's collision layers while it is hidden.
var _ids := PackedInt64Array()
var _count := 0
var _next_measured := 0


func _init(spatial: bool) -> void:
	_spatial = spatial


func put(index: int, value: float) -> void:
	_rows[index] = value


func take(index: int) -> float:
	return _rows[index]


## Gives a handle an empty row, and returns where that begins.
func add(handle: int, agent: Node, body: Steering_PhysicsBody) -> int:
	var first := _row_of(handle)
	for field in Messages.BODY_ROW_SIZE:
		_rows[first + field] = 0.0
	_count += int(not _ids[_IDS * handle])
	_ids[_IDS * handle] = agent.get_instance_id()
	_ids[_IDS * handle + 1] = body.body.get_instance_id()
	_ids[_IDS * handle + 2] = body.get_instance_id()
	_rows[first + Messages.BodyRow.NAME] = (
		body.body.get_instance_id() & Steering_BodyLoops.NAME_BITS
	)
	return first


func erase(handle: int) -> void:
	if _IDS * handle < _ids.size() and _ids[_IDS * handle]:
		_ids[_IDS * handle] = 0
		_rows[_row_of(handle) + Messages.BodyRow.KIND] = Messages.BodyKind.NONE
		_count -= 1
		feelers.erase(handle)


## Says where a target that is no agent is, and how far its shapes reach from there.
func note_target(handle: int, spot: Vector2, extent: float) -> void:
	if _count:
		var first := _row_of(handle)
		_rows[first + Messages.BodyRow.SPOT] = spot.x
		_rows[first + Messages.BodyRow.SPOT + 1] = spot.y
		_rows[first + Messages.BodyRow.EXTENT] = extent


func observe(simulation: Steering_Simulation) -> void:
	if not _count or simulation.world_id < 0:
		return
	_loop(Names.READ_PLACES, simulation)
	var seen: Variant = Bridge.result(
		GameApi.observe_bodies(simulation.world_id, _rows, simulation.poses, _spatial)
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
	if not _count or delta <= 0.0 or simulation.world_id < 0:
		return
	var root := simulation.tree.root
	step_time = delta
	frame_time = root.get_process_delta_time()
	if Engine.is_in_physics_frame():
		frame_time = root.get_physics_process_delta_time()
	_measure_one()
	for handle in feelers:
		_helper(handle).feel()
	_loop(Names.READ_MOTIONS, simulation)
	var spaces: Variant = GameApi.order_bodies(
		simulation.world_id, _rows, simulation.poses, _spatial, delta, frame_time
	)
	var listening := []
	var carried := PackedInt32Array()
	for moves: Array in Bridge.result(spaces, []):
		for handle: int in moves[Messages.Moves.LISTENING]:
			listening.append(_helper(handle).body)
			listening[-1].set_notify_local_transform(false)
		for each: Array in moves[Messages.Moves.ROUNDS]:
			_move_round(simulation, each)
		_loop(Names.PROBE_BODIES, simulation, moves[Messages.Moves.PROBING])
		carried += moves[Messages.Moves.CARRIED]
	for handle in barred:
		_rows[_row_of(handle) + Messages.BodyRow.BARRED] = 0.0
		_rows[_row_of(handle) + Messages.BodyRow.BARRED + 1] = 0.0
	barred.clear()
	_finish(simulation, listening, carried)


## No game code may run while fellows are hidden.
func _move_round(simulation: Steering_Simulation, handles: Array) -> void:
	_loop(Names.SWAP_LAYERS, simulation, handles[Messages.Round.HIDDEN])
	for handle: int in _loop(Names.SLIDE_BODIES, simulation, handles[Messages.Round.SLIDING]):
		_helper(handle).take_stairs()
	for handle: int in handles[Messages.Round.ON_EDGE]:
		_helper(handle).take_stairs()
	for handle: int in handles[Messages.Round.BARRED]:
		_helper(handle).keep_off()
	_loop(Names.SWAP_LAYERS, simulation, handles[Messages.Round.HIDDEN])


## From here on game code may run, and remove any body. move_and_slide() does not expect that, so a
## script that listens is told once, when all moves are over.
func _finish(simulation: Steering_Simulation, listening: Array, carried: PackedInt32Array) -> void:
	var moved := (
		Node3D.NOTIFICATION_LOCAL_TRANSFORM_CHANGED
		if _spatial
		else CanvasItem.NOTIFICATION_LOCAL_TRANSFORM_CHANGED
	)
	for body: Node in listening:
		body.set_notify_local_transform(true)
	_loop(Names.FINISH_BODIES, simulation, null, frame_time / step_time)
	for handle in carried:
		if _helper(handle):
			_helper(handle).carry()
	for body: Variant in listening:
		if is_instance_valid(body) and body.is_inside_tree():
			body.notification(moved)


## Godot has no signal for most changes of a shape, so each tick looks at one more body.
func _measure_one() -> void:
	_next_measured = (_next_measured + _IDS) % _ids.size()
	if _ids[_next_measured]:
		instance_from_id(_ids[_next_measured + 2]).shape()


func _loop(
	name: String, simulation: Steering_Simulation, handles: Variant = null, scale := 1.0
) -> Array:
	if handles != null and handles.is_empty():
		return []
	if TransformLoops.are_used:
		var loops := Steering_BodyLoops.new(_spatial, _ids, _rows, simulation.poses)
		return loops.run(name, handles, scale)
	var listed: Variant = Bridge.invoke(
		name, [_spatial, _ids, _rows, simulation.poses, handles, scale]
	)
	return listed if listed else []


func _helper(handle: int) -> Steering_PhysicsBody:
	return instance_from_id(_ids[_IDS * handle + 2]) if _ids[_IDS * handle] else null


func _row_of(handle: int) -> int:
	if _ids.size() <= _IDS * handle:
		_ids.resize(_IDS * (handle + 1))
		_rows.resize(Messages.BODY_ROW_SIZE * (handle + 1))
	return Messages.BODY_ROW_SIZE * handle
