extends "body.gd"
## An agent's CharacterBody or RigidBody. It keeps the body's row of body_sync.gd up to date, and
## makes the moves that are too rare for the loops over all bodies.

const Core := preload("../core_facts.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_BodyFit := preload("body_fit.gd")
const Steering_BodySync := preload("body_sync.gd")
const ROW := Messages.BodyRow
const Steering_Stairs := preload("stairs.gd")

var _sync: Steering_BodySync
var _first: int
var _offset: Variant
var _stairs: Steering_Stairs


func _init(proxy: Steering_AgentProxy, moved: Node) -> void:
	super(proxy.node, moved)
	_sync = proxy.simulation.body_sync
	_first = _sync.add(proxy.handle, _agent, self)
	_offset = _agent.position
	var kind := Messages.BodyKind.RIGID if _is_rigid() else Messages.BodyKind.CHARACTER
	_put(ROW.KIND, kind if _agent.control == Core.STEERED else Messages.BodyKind.FOLLOWED)
	for axis in 3 if _offset is Vector3 else 2:
		_put(ROW.OFFSET + axis, _offset[axis])
	_put(ROW.FEET, feet)
	_put(ROW.CHASED, Messages.NOBODY)


## Copies what the loops need to know of the agent's settings.
func review(proxy: Steering_AgentProxy, turns: bool) -> void:
	_put(ROW.HELD, proxy.hold)
	_put(ROW.RADIUS, _agent.radius)
	_put(ROW.MAX_SPEED, _agent.max_speed)
	_put(ROW.MAX_ACCELERATION, _agent.max_force / _agent.mass)
	_put(ROW.MOVES_BODY, float(_agent.moves_body))
	_put(ROW.TURNS, float(turns))
	_put(ROW.SIDE_VIEW, float(proxy.side_view != null))
	_put(ROW.FLIES, float(proxy.flies))
	_put(ROW.CLIMBS, float(proxy.footing.step_height > 0.0))
	_put(ROW.CHASED, Messages.NOBODY if proxy.flies else proxy.chased())
	_put(ROW.HAS_OWN_VELOCITY, 0.0)
	_put(ROW.HALTED, 0.0)
	var feels: bool = proxy.side_view != null and proxy.side_view.may_halt(proxy)
	if feels and _agent.control == Core.STEERED and not proxy.hold:
		_sync.feelers[proxy.handle] = true
	else:
		_sync.feelers.erase(proxy.handle)
	if _shape:
		_note_size()
	elif body.is_inside_tree():
		shape()


## Game code has set the agent's velocity, so what physics did to the last one no longer counts.
func forget_velocity() -> void:
	_put(ROW.HAS_OWN_VELOCITY, 1.0)


func get_elevation() -> float:
	return _take(ROW.ELEVATION)


func set_elevation(elevation: float) -> void:
	_put(ROW.ELEVATION, elevation)


func shape() -> Steering_BodyShape:
	super()
	_note_size()
	return _shape


## Limits the next move in one direction, even if other agents push this one. If [param room] is
## negative, the body backs off.
func bar(direction: Vector2, room: float) -> void:
	_put(ROW.BARRED, direction.x)
	_put(ROW.BARRED + 1, direction.y)
	_put(ROW.ROOM, room)
	_sync.barred.append(_agent._steering_proxy.handle)


func toss(speed: float) -> void:
	if _is_rigid():
		var up: Variant = Vector3(0.0, speed, 0.0) if body is Node3D else Vector2(0.0, speed)
		body.apply_central_impulse(up * body.mass)
	else:
		body.velocity.y += speed


## Acts on a position that game code has set: the agent's own, or one that may be out of bounds.
func catch_up() -> void:
	var wanted: Variant = _agent.global_position
	if _agent.position != _offset:
		# Setting the agent's position teleports the whole body.
		_agent.position = _offset
		if not Checks.vector(_agent, "global_position", wanted):
			return
		body.global_position += wanted - _agent.global_position
	_agent._steering_proxy.follow_node(true)


## Carries the body through anything: along its link, or out of an obstacle.
func carry() -> void:
	var proxy: Steering_AgentProxy = _agent._steering_proxy
	var height := proxy.get_elevation() + proxy.footing.lift + feet
	body.global_position += Ground.lift(proxy.get_position(), body, height) - _agent.global_position
	var velocity := Vector2.ZERO if _is_rigid() and proxy.is_on_link() else proxy.get_velocity()
	body.set(_velocity_property(), Ground.lift(velocity, body))


## Halts a body in side view at a ledge or a wall.
func feel() -> void:
	var proxy: Steering_AgentProxy = _agent._steering_proxy
	var way: float = proxy.get_position().x - _agent.global_position.x
	var is_halted := not proxy.is_on_link() and proxy.side_view.halts(proxy, self, way)
	_put(ROW.HALTED, float(is_halted))


## Makes a character's move from the edge of a step, or finishes one that may have met a step.
func take_stairs() -> void:
	_stairs = _stairs if _stairs else Steering_Stairs.new(body)
	var start: Transform3D = body.global_transform
	start.origin += _vector(ROW.POSITION) - _agent.global_position
	var motion := _vector(ROW.WANTED) * _sync.step_time
	var step: float = _agent._steering_proxy.footing.step_height
	var take := _stairs.finish
	if _take(ROW.ON_EDGE):
		take = _stairs.walk_on
		body.velocity = _vector(ROW.DRIVE)
	if take.call(start, motion, _vector(ROW.POSITION).y - feet, step):
		body.velocity = motion / _sync.frame_time
		# The step that stopped the body must not take its speed away.
		_put(ROW.HIT_COUNT, 0.0)
	_put(ROW.ON_EDGE, float(_stairs.is_on_edge()))


## Sliding along another body can turn a move toward what it had to keep off.
func keep_off() -> void:
	var barred := Vector2(_take(ROW.BARRED), _take(ROW.BARRED + 1))
	var before := _vector(ROW.POSITION)
	var start := Ground.flat(before) if body is Node3D else Vector2(before.x, before.y)
	var excess := (Ground.position_of(_agent) - start).dot(barred) - _take(ROW.ROOM)
	if excess > body.safe_margin:
		body.move_and_collide(Ground.lift(-barred * excess, body))


func _note_size() -> void:
	var apart := Ground.position_of(_agent).distance_to(Ground.position_of(body))
	_put(ROW.EXTENT, maxf(_shape.radius, _agent.radius) + apart)
	var reach := _shape.reach_from(_agent)
	if _take(ROW.FLIES):
		var height: float = _agent.global_position.y - body.global_position.y
		reach = maxf(reach, maxf(_shape.bounds.end.y - height, height - _shape.bounds.position.y))
	_put(ROW.FITS, float(_agent.solid and reach <= Steering_BodyFit.OVERHANG * _agent.radius))


func _vector(field: int) -> Vector3:
	return Vector3(_take(field), _take(field + 1), _take(field + 2))


func _put(field: int, value: float) -> void:
	_sync.put(_first + field, value)


func _take(field: int) -> float:
	return _sync.take(_first + field)
