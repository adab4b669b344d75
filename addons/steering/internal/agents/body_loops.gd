extends RefCounted
## The loops of bridge/native/body_sync.c, for where no C can reach the nodes: in a browser.
##
## That file says what each one is for.

const Messages := preload("../../bridge/messages.gd")
const Names := preload("../../bridge/names.gd")
const TransformLoops := preload("transform_loops.gd")
const KIND := Messages.BodyKind
const ORDER := Messages.BodyOrder
const ROW := Messages.BodyRow
## How many numbers each handle has among the ids.
const IDS := 4
## The part of an instance id that fits in a row. No two objects share it.
const NAME_BITS := 0xFFFFFFFF

const _VISITS := {
	Names.READ_PLACES: &"_read_place",
	Names.READ_MOTIONS: &"_read_motion",
	Names.SWAP_LAYERS: &"_swap_layers",
	Names.SLIDE_BODIES: &"_slide",
	Names.PROBE_BODIES: &"_probe",
	Names.FINISH_BODIES: &"_finish",
}

var _spatial: bool
var _ids: PackedInt64Array
var _rows: PackedFloat64Array
var _poses: PackedVector2Array
var _scale: float
# Whom the loop is at:
var _handle: int
var _first: int
var _agent: Node
var _body: Node


func _init(
	spatial: bool, ids: PackedInt64Array, rows: PackedFloat64Array, poses: PackedVector2Array
) -> void:
	_spatial = spatial
	_ids = ids
	_rows = rows
	_poses = poses


## Runs a loop over some handles, or with null over all. Returns those that it lists.
func run(name: String, handles: Variant, scale: float) -> Array:
	var visit := Callable(self, _VISITS[name])
	var listed := []
	_scale = scale
	for handle: int in range(floori(_ids.size() / float(IDS))) if handles == null else handles:
		_agent = instance_from_id(_ids[IDS * handle])
		_body = instance_from_id(_ids[IDS * handle + 1])
		_handle = handle
		_first = handle * Messages.BODY_ROW_SIZE
		if _agent and _body and visit.call():
			listed.append(handle)
	return listed


func _read_place() -> void:
	_store(ROW.OWN_POSITION, _agent.position)
	_store(ROW.POSITION, _agent.global_position)
	if _rows[_first + ROW.KIND] == KIND.RIGID:
		_store(ROW.VELOCITY, _body.linear_velocity)
	elif _rows[_first + ROW.KIND] == KIND.CHARACTER and (_spatial or _rows[_first + ROW.SIDE_VIEW]):
		_store(ROW.CARRIED, _body.get_platform_velocity())
	if _rows[_first + ROW.ORDER] == ORDER.SET_VELOCITY:
		_read_hits()


func _read_motion() -> void:
	_store(ROW.POSITION, _agent.global_position)
	if _rows[_first + ROW.KIND] == KIND.RIGID:
		_store(ROW.VELOCITY, _body.linear_velocity)
		_rows[_first + ROW.MASS] = _body.mass
		_rows[_first + ROW.DISABLED] = float(_body.freeze)
		if _rows[_first + ROW.FLIES]:
			_store(ROW.GRAVITY, _body.get_gravity())
	elif _rows[_first + ROW.KIND] == KIND.CHARACTER:
		var is_disabled := _is_disabled(_body)
		var is_grounded: bool = _body.motion_mode == CharacterBody2D.MOTION_MODE_GROUNDED
		var is_on_floor: bool = is_grounded and _body.is_on_floor()
		_store(ROW.VELOCITY, _body.velocity)
		_rows[_first + ROW.DISABLED] = float(is_disabled)
		_rows[_first + ROW.LISTENS] = float(_body.is_local_transform_notification_enabled())
		_rows[_first + ROW.GROUNDED] = float(is_grounded)
		_rows[_first + ROW.ON_FLOOR] = float(is_on_floor)
		if is_grounded and not (is_on_floor or is_disabled):
			_store(ROW.GRAVITY, _body.get_gravity())


func _swap_layers() -> void:
	var layers: int = _body.collision_layer
	_body.collision_layer = _ids[IDS * _handle + 3]
	_ids[IDS * _handle + 3] = layers


func _slide() -> bool:
	_body.velocity = _vector(ROW.DRIVE)
	_body.move_and_slide()
	_read_hits()
	if not _rows[_first + ROW.MAY_STEP]:
		return false
	return _body.is_on_wall() or _body.is_on_ceiling() or not _body.is_on_floor()


func _probe() -> void:
	var position: Variant = _body.position
	var velocity: Variant = _body.velocity
	_body.velocity = _vector(ROW.PROBE)
	_body.move_and_slide()
	_body.position = position
	_body.velocity = velocity


func _finish() -> void:
	var order := _rows[_first + ROW.ORDER]
	if order == ORDER.SET_VELOCITY:
		_body.velocity = _vector(ROW.DRIVE)
	elif order == ORDER.APPLY_FORCE:
		_body.apply_central_force(_vector(ROW.DRIVE))
	elif order == ORDER.SLIDE and _scale != 1.0:
		_body.velocity *= _scale
	if not _rows[_first + ROW.TURNS] or _rows[_first + ROW.HELD]:
		return
	var pose := _handle * Messages.POSE_SIZE
	var facing := _poses[pose + Messages.Pose.FACING]
	if _spatial:
		var ahead := Vector3(facing.x, _poses[pose + Messages.Pose.CLIMB].y, facing.y)
		var lean := _poses[pose + Messages.Pose.LEAN]
		_agent.global_rotation = TransformLoops.aimed(_agent.global_rotation, ahead, lean)
	else:
		_agent.global_rotation = facing.angle()


func _read_hits() -> void:
	var count: int = mini(_body.get_slide_collision_count(), Messages.MOST_HITS)
	_rows[_first + ROW.HIT_COUNT] = count
	if count:
		_rows[_first + ROW.FLOOR_ANGLE] = _body.floor_max_angle
	for index in count:
		var hit: RefCounted = _body.get_slide_collision(index)
		_store(ROW.NORMALS + 3 * index, hit.get_normal())
		_rows[_first + ROW.COLLIDERS + index] = hit.get_collider_id() & NAME_BITS


func _store(field: int, vector: Variant) -> void:
	_rows[_first + field] = vector.x
	_rows[_first + field + 1] = vector.y
	if _spatial:
		_rows[_first + field + 2] = vector.z


func _vector(field: int) -> Variant:
	var at := _first + field
	if _spatial:
		return Vector3(_rows[at], _rows[at + 1], _rows[at + 2])
	return Vector2(_rows[at], _rows[at + 1])


static func _is_disabled(node: Node) -> bool:
	if node.can_process():
		return false
	while node and node.process_mode == Node.PROCESS_MODE_INHERIT:
		node = node.get_parent()
	return node != null and node.process_mode == Node.PROCESS_MODE_DISABLED
