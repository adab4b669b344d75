extends RefCounted
## The walkable surface of a body that is being moved. The core moves it with those who stand on it.

const Checks := preload("../checks.gd")
const Ground := preload("../ground.gd")
const Steering_BodySize := preload("body_size.gd")
const Steering_CommandBuffer := preload("../simulation/command_buffer.gd")
const Steering_LevelPart := preload("level_part.gd")
const Steering_Polygons := preload("polygons.gd")
const Steering_Refinements := preload("refinements.gd")

## A body that tilts or changes is baked again at most this often.
const _TICKS_BETWEEN_BAKES := 15

var parts: Array[Steering_LevelPart] = []

## One region for each size that has room on it.
var _keys := PackedInt64Array()
var _content := []
## Where the parts were when they were baked, and how they have moved since.
var _frames: Array[Transform3D] = []
var _motion: PackedFloat64Array = [0.0, 0.0, 0.0, 0.0]
var _baked_at := 0


## Passes on a move of the same parts as before. Returns false if it needs [method update].
func follow(commands: Steering_CommandBuffer) -> bool:
	var motion := _common_motion()
	if motion and motion != _motion:
		_motion = motion
		for key in _keys:
			commands.region_motions[key] = motion
	return not motion.is_empty()


## Brings the core up to date. Returns true if the platform has just become something to stand on.
func update(
	sizes: Array[Steering_BodySize], commands: Steering_CommandBuffer, new_key: Callable, tick: int
) -> bool:
	var content := [
		sizes, parts.map(func(part: Steering_LevelPart) -> Array: return [part, part.edits])
	]
	if content == _content and (follow(commands) or tick < _baked_at + _TICKS_BETWEEN_BAKES):
		return false
	var was_empty := _keys.is_empty()
	drop(commands)
	_baked_at = tick
	_content = content
	_frames.assign(
		parts.map(func(part: Steering_LevelPart) -> Variant: return part.node.global_transform)
	)
	_motion = [0.0, 0.0, 0.0, 0.0]
	for size in sizes:
		var polygons := _bake(size)
		if polygons.counts:
			_keys.append(new_key.call())
			commands.post(polygons.put(_keys[-1], Checks.label(parts[0].body()), size.options()))
	return was_empty and not _keys.is_empty()


## Whether one of these points is over it, or under it.
func covers(points: PackedVector3Array) -> bool:
	for part in parts:
		for solid in part.solids():
			for point in points:
				if solid.area.has_point(Ground.flat(point)):
					return true
	return false


func drop(commands: Steering_CommandBuffer) -> void:
	for key in _keys:
		commands.post(Steering_Polygons.removal(key))
	_keys.clear()


## How all parts have moved since their bake. Empty unless the core can move a region like that.
func _common_motion() -> PackedFloat64Array:
	var now := parts[0].node.global_transform
	for index in range(1, parts.size()):
		var expected := now * _frames[0].affine_inverse() * _frames[index]
		var actual := parts[index].node.global_transform
		if expected.origin.distance_to(actual.origin) > 1e-3:
			return []
	return Ground.motion_between(_frames[0], now)


func _bake(size: Steering_BodySize) -> Steering_Polygons:
	var corner := Vector2.INF
	for part in parts:
		for solid in part.solids():
			corner = corner.min(solid.area.position)
	var polygons := Steering_Polygons.new()
	corner -= Vector2.ONE * 4.0 * size.radius
	var patches := size.patches_of(parts, Steering_Refinements.new(), corner)
	while patches.advance():
		pass
	for patch in patches.found:
		patch.bake()
		polygons.add_all(patch.polygons)
	return polygons
