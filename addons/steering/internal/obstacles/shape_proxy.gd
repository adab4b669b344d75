extends RefCounted
## Keeps the core's copy of one shape, or of one tile layer, the same as the scene's.
##
## Godot sends no signal for most changes of collision, so shape proxies are polled: often with a
## quick check, and seldom in full. A tile layer is checked on every tick. So is a shape that has
## just changed, because it is probably moving.

const AirSolid := preload("air_solid.gd")
const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Level := preload("level.gd")
const Messages := preload("../../bridge/messages.gd")
const Outlines := preload("outlines.gd")
const Pausing := preload("../pausing.gd")
const Steering_Collider := preload("collider.gd")
const Steering_LevelPart := preload("../navigation/level_part.gd")
const Steering_Simulation := preload("../simulation/simulation.gd")
const Steering_Tiles := preload("tiles.gd")
const Steering_TileWatch := preload("tile_watch.gd")

## For how many ticks after a change a shape is checked on every tick.
const _ALERT_TICKS := 30

var _obstacle: Node
var _part: Node
var _simulation: Steering_Simulation
var _tile_watch: Steering_TileWatch
## Null unless the core has the part as a layer of tiles.
var _tiles: Steering_Tiles
var _shape: Resource
var _edits := 0
var _seen := []
var _seen_at: Variant
var _seen_off: Variant
var _sent := false
## The global transform that the core's shapes were made with.
var _described_at: Variant
var _alert := 0
## Null unless the shape is in the walkable surface of a 3D level.
var _ground: Steering_LevelPart
var _baked := false
## The mesh of a CSG tree, which is made anew at each change.
var _seen_mesh := []
var _is_csg: bool
## Whether it is a part of a 3D level. Flyers then meet its solid, and not its walls.
var _has_solid: bool
## A Messages.ShapeRole.
var _role: int
## The proxy of the gate whose door or platform it is a part of, or null.
var _gate: RefCounted


func _init(obstacle: Node, part: Node, simulation: Steering_Simulation) -> void:
	_obstacle = obstacle
	_part = part
	_simulation = simulation
	_role = obstacle._steering_proxy.role
	_is_csg = Level.is_csg(part)
	_has_solid = part is Node3D and part != obstacle
	if _has_solid:
		simulation.solids_needed.connect(_describe)
	if part is TileMapLayer:
		_tile_watch = Steering_TileWatch.new(part)
	if part.is_class("GridMap"):
		simulation.navigation.walls_needed.connect(_describe)
	simulation.dirty[self] = true


func prepare() -> void:
	pass


func write() -> void:
	var may_wait := _seen_at == null and _has_solid and not _role
	if may_wait and _simulation.navigation.surface.may_read_later():
		_simulation.changes.unread[self] = true
	else:
		check()


func observe() -> void:
	if _tile_watch:
		if _tile_watch.poll():
			check()
	else:
		_alert -= 1
		if _alert <= 0 and not _is_platform():
			_simulation.changes.observers.erase(self)
	quick_check()


## Looks only for the changes that games make most.
func quick_check() -> void:
	var frame: Variant = _part.global_transform
	if _part.get(&"disabled") != _seen_off or (_is_csg and _part.get_meshes() != _seen_mesh):
		check()
	elif frame != _seen_at and not _keeps_moving(frame):
		check()


func check() -> void:
	if _seen_at == null:
		_begin_polling()
	_seen_at = _part.global_transform
	_seen_off = _part.get(&"disabled")
	_seen_mesh = _part.get_meshes() if _is_csg else []
	_join_gate(null if _role else _simulation.gates.of_part(_part))
	var state := _state()
	if state != _seen:
		_follow(state)
	if _tile_watch:
		_send_cells(_tile_watch.take_cells())
		if _tile_watch.take_notice() and _tiles:
			_send_cells(_tiles.ask_script(_part.get_used_cells()))


func leave_gate() -> void:
	_join_gate(null)


func drop() -> void:
	leave_gate()
	_watch(null)
	_update_ground(false, false)
	_simulation.changes.shape_checks.erase(self)
	_simulation.changes.quick_shape_checks.erase(self)
	_simulation.changes.observers.erase(self)
	_simulation.changes.unread.erase(self)
	_simulation.dirty.erase(self)
	if _sent:
		_simulation.commands.post(Messages.put_obstacle(get_instance_id(), "", 0, "[]", true))
	_send_solid(null)
	_has_solid = false
	if _role and _described_at != null:
		_simulation.commands.post(Messages.set_role(get_instance_id(), Messages.ShapeRole.WALL))


func _begin_polling() -> void:
	var changes := _simulation.changes
	changes.unread.erase(self)
	changes.shape_checks.add(self)
	changes.quick_shape_checks.add(self)
	if _tile_watch or _is_platform():
		changes.observers[self] = true


func _join_gate(gate: RefCounted) -> void:
	if gate != _gate:
		if _gate:
			_gate.put_leaf(self, null)
		_gate = gate
		if gate:
			gate.put_leaf(self, _obstacle)
			_simulation.changes.observers[self] = true


## A platform that is under way skips the full check. Returns false if it needs one.
func _keeps_moving(frame: Variant) -> bool:
	if not (_ground and _ground.moving and _send_motion(frame)):
		return false
	_seen_at = frame
	_seen[0] = frame
	_alert = _ALERT_TICKS
	_simulation.navigation.surface.keep_moving(_ground)
	return true


func _follow(state: Array) -> void:
	if _seen:
		_alert = _ALERT_TICKS
		_simulation.changes.observers[self] = true
	var only_moved := state and _seen and state.slice(1) == _seen.slice(1)
	_seen = state.duplicate(true)
	if _part is Node3D and not _role:
		_update_ground(state and not _gate and Level.is_ground(_part, _obstacle), only_moved)
	if not (only_moved and (_sent or _ground or _role) and _send_motion(_seen_at)):
		_describe()


func _describe() -> void:
	if _role and _described_at == null:
		_simulation.commands.post(Messages.set_role(get_instance_id(), _role))
	_described_at = _seen_at
	_simulation.commands.obstacle_motions.erase(get_instance_id())
	_tiles = null
	if _tile_watch and _seen:
		_tiles = Steering_Tiles.new(_part, _obstacle.collision_mask, _role)
	if _tiles:
		_simulation.commands.post(_tiles.put(get_instance_id(), _obstacle.layer))
		_tile_watch.forget_cells()
		_send_cells(_part.get_used_cells())
		_sent = true
		return
	_send_solid(_part if _seen else null)
	var shapes := []
	# A GridMap has very many walls, and agents on the level's surface need none of them.
	var has_walls := _simulation.navigation.needs_walls or not _part.is_class("GridMap")
	if _seen and has_walls and not (_role and _has_solid):
		shapes = Outlines.of(_part, _obstacle)
	if shapes or _sent:
		var label := Checks.label(_part)
		var text := Ground.json(shapes)
		_simulation.commands.post(
			Messages.put_obstacle(get_instance_id(), label, _obstacle.layer, text, not _has_solid)
		)
		_sent = true


func _send_solid(part: Node) -> void:
	if _has_solid and _simulation.sends_solids:
		var layer: int = _obstacle.layer if part else 0
		_simulation.commands.post(AirSolid.new().put(get_instance_id(), part, layer))


func _send_cells(cells: Array[Vector2i]) -> void:
	if _tiles and cells:
		_tiles.ask_script(cells)
		_simulation.commands.post(_tiles.set_cells(get_instance_id(), Checks.label(_part), cells))


## Riders would slip if a platform's first moves went unnoticed.
func _is_platform() -> bool:
	return _gate or (_part != _obstacle and _part.get_parent() is AnimatableBody3D)


func _update_ground(is_ground: bool, only_moved: bool) -> void:
	var surface := _simulation.navigation.surface
	if is_ground:
		only_moved = only_moved and _ground != null
		if not _ground:
			_ground = Steering_LevelPart.new(_part, _obstacle)
			_ground.changed.connect(_send_baked)
		surface.put(_ground, only_moved)
	elif _ground:
		surface.erase(_ground)
		_ground.changed.disconnect(_send_baked)
		_ground = null
	_send_baked()


func _send_baked() -> void:
	if _baked != (_ground != null and _ground.baked):
		_baked = not _baked
		_simulation.commands.post(Messages.set_baked(get_instance_id(), _baked))


## Turns, shifts and lifts the core's shapes. Returns false if the part has moved in some other way.
func _send_motion(frame: Variant) -> bool:
	var motion := Ground.motion_between(_described_at, frame)
	if not motion:
		return false
	_simulation.commands.obstacle_motions[get_instance_id()] = motion
	return true


## All that the shapes depend on, the transform first; or nothing while they do not block.
func _state() -> Array:
	var is_idle := not (_role or _obstacle.can_process())
	if not _obstacle.enabled or (is_idle and Pausing.is_disabled(_obstacle)):
		return []
	var state: Array = [_part.global_transform, _obstacle._settings(), _gate != null]
	if _part == _obstacle:
		return state
	return state + _collision_state() if _collides() else []


func _collides() -> bool:
	var one_way := _role == Messages.ShapeRole.ONE_WAY_PLATFORM
	if not Level.blocks(_part, _obstacle.collision_mask, one_way):
		return false
	var body := _part.get_parent()
	if _tile_watch or Level.is_built(_part) or body.can_process():
		return true
	var leaves: bool = body.disable_mode == CollisionObject2D.DISABLE_MODE_REMOVE
	return not (leaves and Pausing.is_disabled(body))


func _collision_state() -> Array:
	if _tile_watch:
		return [_obstacle.collision_mask, _tile_watch.version(_simulation.changes.thorough)]
	if _part is CollisionShape2D or _part is CollisionShape3D:
		_watch(_part.shape)
		return [_edits]
	if _is_csg:
		return _seen_mesh
	if _part.is_class("GridMap"):
		_watch(_part.mesh_library)
		return [_edits, Steering_Collider.hash_grid(_part)]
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
