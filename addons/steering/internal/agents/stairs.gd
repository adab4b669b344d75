extends RefCounted
## Takes a CharacterBody3D up and down steps, which move_and_slide() treats as walls and cliffs.
##
## The body is lifted, moved and put down again. A round body then stands on the step's edge, where
## physics would let it slide off, so it is carried in the same way until it is on a floor.

## How far beyond a contact the top of a step is felt for, as a share of the step height.
const _FEELER := 0.05
## Shares of the full lift that are tried while the body makes less than this share of its move.
const _LOWER_LIFTS: Array[float] = [0.5, 0.2]
const _UNHINDERED := 0.7

## The height of the edge that the body stands on, or NAN.
var _edge := NAN
var _body: CharacterBody3D
var _hit := KinematicCollision3D.new()


func _init(body: CharacterBody3D) -> void:
	_body = body


func is_on_edge() -> bool:
	return not is_nan(_edge)


## Moves a body that stood on an edge, in place of move_and_slide(). Returns true if it has climbed.
## [param start] is its transform, and [param feet] the height of its lowest point.
func walk_on(start: Transform3D, motion: Vector3, feet: float, step: float) -> bool:
	var is_falling := _body.velocity.y <= 0.0
	var edge := _edge if absf(_edge - feet) <= 2.0 * step and is_falling else NAN
	var stood := (_body.is_on_floor() or not is_nan(edge)) and is_falling
	_edge = NAN
	if not is_nan(edge) and _climb(start, motion, feet, edge, step):
		return true
	_body.move_and_slide()
	return stood and finish(start, motion, feet, step)


## Follows the move_and_slide() of a body that stood at [param start], and takes a step up or down.
func finish(start: Transform3D, motion: Vector3, feet: float, step: float) -> bool:
	_edge = NAN
	if _was_stopped() and _climb(start, motion, feet, _floor(start, feet), step):
		return true
	if not _body.is_on_floor() and _land(_body.global_transform, step, INF, step):
		_body.velocity.y = 0.0
	return false


## Moves the body from [param frame] over anything that is at most a step above [param ground].
func _climb(frame: Transform3D, motion: Vector3, feet: float, ground: float, step: float) -> bool:
	var top := ground + step * (1.0 + _FEELER)
	var lift := _travel(frame, Vector3.UP * (top - feet))
	var best := lift + _glide(frame.translated(lift), motion)
	# The lift itself may have put a lintel or the edge of a ceiling in the way.
	for share in _LOWER_LIFTS:
		if best.dot(motion) >= _UNHINDERED * motion.length_squared():
			break
		var lower := lift * share + _glide(frame.translated(lift * share), motion)
		best = lower if lower.dot(motion) > best.dot(motion) else best
	return _land(frame.translated(best), best.y + step, top, step)


## How far the body gets from [param frame], if it slides along the first wall that it meets.
func _glide(frame: Transform3D, motion: Vector3) -> Vector3:
	var ahead := _travel(frame, motion)
	if ahead != motion:
		var wall := (_hit.get_normal() * Vector3(1, 0, 1)).normalized()
		if wall:
			ahead += _travel(frame.translated(ahead), (motion - ahead).slide(wall))
	return ahead


## The height at which the body touches the floor. On a slope or an edge, that is above its feet.
func _floor(frame: Transform3D, feet: float) -> float:
	var touches := _body.test_move(frame, Vector3.DOWN * 0.01, _hit)
	return maxf(feet, _hit.get_position().y) if touches and _is_floor(_hit.get_normal()) else feet


## Whether the last move_and_slide() met something steep that is no character.
func _was_stopped() -> bool:
	for slide in _body.get_slide_collision_count():
		var hit := _body.get_slide_collision(slide)
		for index in hit.get_collision_count():
			if (
				not _is_floor(hit.get_normal(index))
				and hit.get_collider(index) is not CharacterBody3D
			):
				return true
	return false


## Lowers the body from [param frame], if it then stands on something no higher than [param top].
func _land(frame: Transform3D, depth: float, top: float, step: float) -> bool:
	if not _body.test_move(frame, Vector3.DOWN * depth, _hit, _body.safe_margin):
		return false
	if _hit.get_position().y > top and not _is_floor(_hit.get_normal()):
		# It has brushed a rail or the edge of a floor beside the stairs, and must slip past that.
		var aside := _hit.get_remainder().slide(_hit.get_normal()) * Vector3(1, 0, 1)
		aside += _hit.get_normal() * Vector3(1, 0, 1) * 2.0 * _body.safe_margin
		frame.origin += _travel(frame, aside.limit_length(step * _FEELER))
		if not _body.test_move(frame, Vector3.DOWN * depth, _hit, _body.safe_margin):
			return false
	var contact := _hit.get_position()
	var other := _hit.get_collider()
	if contact.y > top or other is CharacterBody3D or other is RigidBody3D:
		return false
	var on_floor := _is_floor(_hit.get_normal())
	if not on_floor and not _has_tread(contact, _hit.get_normal(), step):
		return false
	_body.global_position = frame.origin + Vector3.UP * _hit.get_travel().y
	if on_floor:
		_body.apply_floor_snap()
	# Close to the steepest floor, physics may not agree that this is one.
	if not (on_floor and _body.is_on_floor()):
		_edge = contact.y
	return true


## Whether a contact is at the edge of something flat, and not on a steep slope.
func _has_tread(contact: Vector3, normal: Vector3, step: float) -> bool:
	var inward := (normal * Vector3(-1, 0, -1)).normalized() * step * _FEELER
	var reach := Vector3.UP * step * _FEELER * 2.0
	# At a sharp corner, as spiral stairs have, the tread may be to one side.
	for turn: float in [0.0, PI / 4.0, -PI / 4.0]:
		var beyond := contact + inward.rotated(Vector3.UP, turn)
		var ray := PhysicsRayQueryParameters3D.create(
			beyond + reach, beyond - reach, _body.collision_mask, [_body.get_rid()]
		)
		var tread := _body.get_world_3d().direct_space_state.intersect_ray(ray)
		if tread and _is_floor(tread.normal):
			return true
	return false


func _travel(frame: Transform3D, motion: Vector3) -> Vector3:
	var blocked := _body.test_move(frame, motion, _hit, _body.safe_margin)
	return _hit.get_travel() if blocked else motion


func _is_floor(normal: Vector3) -> bool:
	return normal.y >= cos(_body.floor_max_angle + 0.01)
