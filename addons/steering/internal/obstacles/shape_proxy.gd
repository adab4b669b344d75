extends RefCounted
## Keeps the core's copy of one shape, or of one tile layer, the same as the scene's.
##
## Godot sends no signal for most changes of collision, so shape proxies are polled: often with a
## quick check, and seldom in full. A tile layer is checked on every tick. So is a shape that has
## just changed, because it is probably moving.

const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Level := preload("level.gd")
const Messages := preload("../../bridge/messages.gd")
const Outlines := preload("outlines.gd")
const Pausing := preload("../pausing.gd")
const Simulation := preload("../simulation/simulation.gd")
const Tiles := preload("tiles.gd")

## For how many ticks after a change a shape is checked on every tick.
const _ALERT_TICKS := 30

var _obstacle: Node
var _part: Node
var _simulation: Simulation
var _tiles: Tiles
var _shape: Resource
var _edits := 0
var _seen := []
var _seen_at: Variant
var _seen_off: Variant
var _sent := false
## The global transform that the core's shapes were made with.
var _described_at: Variant
var _alert := 0


func _init(obstacle: Node, part: Node, simulation: Simulation) -> void:
	_obstacle = obstacle
	_part = part
	_simulation = simulation
	if part is TileMapLayer:
		_tiles = Tiles.new(part)
		simulation.changes.observers[self] = true
	simulation.changes.shape_checks.add(self)
	simulation.changes.quick_shape_checks.add(self)
	simulation.dirty[self] = true


func prepare() -> void:
	pass


func write() -> void:
	check()


func observe() -> void:
	if _tiles:
		if _tiles.poll():
			check()
	else:
		_alert -= 1
		if _alert <= 0:
			_simulation.changes.observers.erase(self)
	quick_check()


## Looks only for the changes that games make most.
func quick_check() -> void:
	if _part.global_transform != _seen_at or _part.get(&"disabled") != _seen_off:
		check()


func check() -> void:
	_seen_at = _part.global_transform
	_seen_off = _part.get(&"disabled")
	var state := _state()
	if state == _seen:
		return
	if _seen:
		_alert = _ALERT_TICKS
		_simulation.changes.observers[self] = true
	var only_moved := _sent and state and _seen and state.slice(1) == _seen.slice(1)
	_seen = state.duplicate(true)
	if only_moved and _send_motion():
		return
	_described_at = _seen_at
	var shapes := []
	if state:
		shapes = _tiles.shapes() if _tiles else Outlines.of(_part, _obstacle)
	if shapes or _sent:
		var label := Checks.label(_part)
		var text := Ground.json(shapes)
		_simulation.commands.post(
			Messages.put_obstacle(get_instance_id(), label, _obstacle.layer, text)
		)
		_sent = true


func drop() -> void:
	_watch(null)
	_simulation.changes.shape_checks.erase(self)
	_simulation.changes.quick_shape_checks.erase(self)
	_simulation.changes.observers.erase(self)
	_simulation.dirty.erase(self)
	if _sent:
		_simulation.commands.post(Messages.put_obstacle(get_instance_id(), "", 0, "[]"))


## Turns and shifts the core's shapes. Returns false if the part has moved in some other way.
func _send_motion() -> bool:
	var before: Variant = _described_at
	if not (before.basis.determinant() if before is Transform3D else before.determinant()):
		return false
	var motion: Variant = _part.global_transform * before.affine_inverse()
	if motion is Transform3D:
		if not (motion.basis.y.is_equal_approx(Vector3.UP) and is_zero_approx(motion.origin.y)):
			return false
		motion = Ground.flat_frame(motion)
	var turn: float = motion.get_rotation()
	if not motion.is_equal_approx(Transform2D(turn, motion.origin)):
		return false
	var shift: Vector2 = motion.origin
	_simulation.commands.post(Messages.move_obstacle(get_instance_id(), shift.x, shift.y, turn))
	return true


## All that the shapes depend on, the transform first; or nothing while they do not block.
func _state() -> Array:
	if not _obstacle.enabled or (not _obstacle.can_process() and Pausing.is_disabled(_obstacle)):
		return []
	var state: Array = [_part.global_transform, _obstacle._settings()]
	if _part == _obstacle:
		return state
	return state + _collision_state() if _collides() else []


func _collides() -> bool:
	if not Level.blocks(_part, _obstacle.collision_mask):
		return false
	var body := _part.get_parent()
	if _tiles or body.can_process():
		return true
	var leaves: bool = body.disable_mode == CollisionObject2D.DISABLE_MODE_REMOVE
	return not (leaves and Pausing.is_disabled(body))


func _collision_state() -> Array:
	if _tiles:
		return [_tiles.version(_obstacle.collision_mask, _simulation.changes.thorough)]
	if _part is CollisionShape2D or _part is CollisionShape3D:
		_watch(_part.shape)
		return [_edits]
	return [_part.polygon, _part.get(&"build_mode"), _part.get(&"depth")]


func _watch(shape: Resource) -> void:
	if shape != _shape:
		if _shape:
			_shape.changed.disconnect(_on_shape_changed)
		if shape:
			shape.changed.connect(_on_shape_changed)
		_shape = shape
		_edits += 1


func _on_shape_changed() -> void:
	_edits += 1
	_simulation.mark(self)
