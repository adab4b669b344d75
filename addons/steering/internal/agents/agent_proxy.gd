@tool
extends "moving_proxy.gd"
## Stands for a SteeringAgent2D or SteeringAgent3D in its simulation.

## The fields of what [method save] returns. Snapshots store them in this order.
enum Saved { HEIGHT, VELOCITY, WAS_HELD, BODY, ROUTE, IMPULSE, CLIMB }

const Impulses := preload("impulses.gd")
const Routes := preload("routes.gd")
const Steering_Marker := preload("marker.gd")
const Steering_NavigationRoute := preload("navigation_route.gd")
const Steering_ScriptDriven := preload("script_driven.gd")
const Steering_ScriptForces := preload("script_forces.gd")
const Steering_SideView := preload("side_view.gd")

## The route from Godot's NavigationServer, while the agent uses regions that only it knows.
var navigation: Steering_NavigationRoute
## Null unless a SteeringSideView is switched on.
var side_view: Steering_SideView
## What moves or follows the parent body, if there is one.
var driver: Steering_Body:
	get:
		return _body

var _scripts: Steering_ScriptForces
## From the spawn command until the node is attached. Nothing has to be undone or sent again then.
var _is_new := false
## Whether it may be in one of the simulation's lists for special agents.
var _is_listed := false


func has_arrived() -> bool:
	_lock.lock()
	var arrived := handle >= 0 and _may_arrive() and simulation.has_arrived(handle)
	_lock.unlock()
	return arrived


func check() -> void:
	super()
	if _inside and _body:
		simulation.navigation.check_slope(self)
	if _inside:
		simulation.leapers.review(self)
	if (
		_inside
		and not _body
		and not _marks & ATTACHMENT
		and simulation.transform_sync.is_stale(handle, node)
	):
		mark(ATTACHMENT)


func is_attached() -> bool:
	return _inside and not (_is_new or _marks & ATTACHMENT)


func stand() -> void:
	if not _body:
		simulation.transform_sync.note(handle, node, _sync_lift())
		note_height()
	if footing.asks_server != (navigation != null):
		navigation = Steering_NavigationRoute.new() if footing.asks_server else null
		_set_listed(simulation.planners, footing.asks_server)
		mark(BEHAVIORS)
	_choose_turning()
	simulation.leapers.review(self)


func observe() -> void:
	if _body is Steering_ScriptDriven and not _marks & ATTACHMENT:
		_body.observe(self)


## The handle of the marker that the agent is after, or else NOBODY or SEVERAL.
func chased() -> int:
	var markers: Array = behavior_list.markers.duplicate() if behavior_list else []
	if _target is Steering_Marker:
		markers.append(_target)
	if markers.size() > 1:
		return Messages.SEVERAL
	return markers[0].handle if markers else Messages.NOBODY


func note_chase() -> void:
	if _target is Steering_Marker:
		_target.note_chaser(node, _body)
	for marker in behavior_list.markers:
		marker.note_chaser(node, _body)


func plan() -> void:
	if _inside and navigation and not hold and behavior_list.navigator:
		navigation.plan(self)


func run_scripts(delta: float) -> void:
	if _inside and _scripts and not hold:
		_scripts.run(self, delta)


func drive(delta: float) -> void:
	if _inside and not hold and delta > 0.0:
		_show_facing()


func receive(event: String, details: Variant) -> void:
	if not _inside or handle < 0:
		return
	if event == "waypoint_reached":
		if behavior_list and behavior_list.waypoint(details) >= 0:
			node.waypoint_reached.emit(behavior_list.waypoint(details))
	elif event == "link_reached":
		node.link_reached.emit.callv(_link(details))
	elif event == "took_off":
		if behavior_list.jump:
			behavior_list.jump.took_off.emit.callv([node] + _link(details).slice(1))
	elif event == "landed":
		if behavior_list.jump:
			behavior_list.jump.landed.emit(node)
	elif event != "arrived" or _may_arrive():
		node.emit_signal(event)


## What a snapshot holds of this proxy beyond the node's settings.
func save() -> Array:
	var body_state := _body.save() if _body else []
	var route := navigation.save() if navigation else []
	var impulse: Variant = simulation.impulses.waiting.get(self)
	return [Ground.height_of(node), _velocity, _was_held, body_state, route, impulse, _climb]


func restored(state: Array) -> void:
	super(state)
	_force = Vector3.ZERO
	simulation.impulses.waiting.erase(self)
	if state.size() > Saved.IMPULSE and state[Saved.IMPULSE] != null:
		simulation.impulses.waiting[self] = state[Saved.IMPULSE]
	_velocity = state[Saved.VELOCITY]
	_climb = state[Saved.CLIMB] if state.size() > Saved.CLIMB else 0.0
	_was_held = state[Saved.WAS_HELD]
	_attach()
	if state[Saved.ROUTE]:
		mark(BEHAVIORS)
		if navigation:
			navigation.load(state[Saved.ROUTE])
	var spot: Variant = Ground.lift(_pose(Messages.Pose.POSITION), node, state[Saved.HEIGHT])
	if _body:
		_body.load(state[Saved.BODY], spot)
	else:
		node.global_position = spot
		simulation.transform_sync.note(handle, node, _sync_lift())
		simulation.transform_sync.move_nodes([handle], simulation.poses)
	if _is_turned_by_core():
		_show_facing()
	(_body.body if _body else node).reset_physics_interpolation()
	_set_elevation(Ground.height_of(node) - _feet())


## Turns or mirrors a node that the transform sync does not turn.
func _show_facing() -> void:
	if side_view and side_view.flips(node):
		side_view.flip(node, _pose(Messages.Pose.FACING))
	elif _body and node.rotate_to_facing:
		if flies:
			var pitch := asin(clampf(_pose(Messages.Pose.CLIMB).y, -1.0, 1.0))
			node.global_rotation = Vector3(pitch, 0.0, -_pose(Messages.Pose.LEAN).x)
		Ground.turn(node, _pose(Messages.Pose.FACING))


## False while a new target waits to be sent. Also false while the agent heads for the end of a
## route that does not reach its target.
func _may_arrive() -> bool:
	return not (_has_unsent_target() or "target" in _route())


func _route() -> Dictionary:
	return navigation.settings if navigation else {}


func _can_join() -> bool:
	if node.global_position.length() <= Core.MAX_COORDINATE:
		return true
	if not Checks.vector(node, "global_position", node.global_position):
		node.position = Ground.lift(Vector2.ZERO, node)
	return node.global_position.length() <= Core.MAX_COORDINATE


func _join() -> void:
	var frame: Variant = node.global_transform
	var spot := Ground.flat(frame.origin)
	var shown := Ground.facing_of(node)
	var facing := Ground.flat(_facing).normalized()
	if not facing:
		facing = _velocity.normalized() if _velocity else shown
	_elevation = frame.origin.y if frame is Transform3D else 0.0
	var first := handle * Messages.POSE_SIZE
	var poses := simulation.poses
	poses[first + Messages.Pose.POSITION] = spot
	poses[first + Messages.Pose.VELOCITY] = _velocity
	poses[first + Messages.Pose.FOOTING] = Vector2(_elevation, 0.0)
	poses[first + Messages.Pose.CLIMB] = Vector2.ZERO
	# The node is turned once Python finds that this differs.
	poses[first + Messages.Pose.FACING] = shown
	simulation.commands.spawn(handle, spot, _velocity, facing, _elevation, row)
	_is_new = true


func _write_more(marks: int) -> void:
	if marks & ATTACHMENT:
		_attach()
		if _body or not _is_new:
			follow_node(true, true)
		if _is_new and flies:
			marks |= _launch()
		_is_new = false
	_write_motion(marks)
	if _body is Steering_PhysicsBody:
		_choose_turning()


func _write_behaviors() -> void:
	super()
	if _scripts or behavior_list.scripts:
		_scripts = (
			Steering_ScriptForces.new(behavior_list.scripts) if behavior_list.scripts else null
		)
		_set_listed(simulation.script_runners, _scripts != null)


func _change_space() -> void:
	super()
	if _is_new:
		return
	mark(ATTACHMENT)
	if not flies:
		footing.offered = -1
		if node.rotate_to_facing and node.control == Core.STEERED:
			node.rotation *= Vector3.UP


func _review_behaviors() -> void:
	var settings := behavior_list.side_view
	var may_aim: bool = node.control == Core.IMMOVABLE
	if behavior_list.jump and node is Node3D and not _body and is_attached():
		simulation.transform_sync.note(handle, node, _sync_lift())
	if not (settings or side_view or _body or may_aim):
		return
	if settings and not side_view:
		side_view = Steering_SideView.new()
	var had_side_view := side_view != null
	if side_view:
		side_view.settings = settings
		if not settings or not side_view.flips(node):
			side_view.unflip(node)
		side_view = side_view if settings else null
	if (had_side_view or _body or may_aim) and _inside and not _marks & ATTACHMENT:
		_choose_turning()


## Decides how the node is moved, which depends on its parent and on its settings.
func _attach() -> void:
	var parent := node.get_parent()
	var is_physics := (
		(parent is CharacterBody3D or parent is RigidBody3D)
		if node is Node3D
		else (parent is CharacterBody2D or parent is RigidBody2D)
	)
	if _body:
		_drop_body()
	if node.control == Core.SCRIPTED:
		_body = Steering_ScriptDriven.new(node, parent if is_physics else node)
	elif is_physics:
		_body = Steering_PhysicsBody.new(self, parent)
		_set_elevation(_elevation)
	if _body:
		simulation.transform_sync.erase(handle)
	else:
		simulation.transform_sync.add(handle, node, _sync_lift())
	_choose_turning()
	if _is_listed or _body or navigation or node.debug_draw:
		_set_listed(simulation.changes.observers, _body is Steering_ScriptDriven)
		_set_listed(simulation.planners, navigation != null)
		_set_listed(simulation.overlay.chosen, node.debug_draw)


func _drop_body() -> void:
	if _body is Steering_PhysicsBody:
		_elevation = _body.get_elevation()
		simulation.body_sync.erase(handle)
	_body = null


func _is_turned_by_core() -> bool:
	var aims: bool = node.control == Core.IMMOVABLE and behavior_list and behavior_list.faces
	return aims or node.control == Core.STEERED


func _choose_turning() -> void:
	var steered := _is_turned_by_core()
	var flips := side_view != null and side_view.flips(node)
	var turns: bool = steered and node.rotate_to_facing and not flips
	if _body is Steering_PhysicsBody:
		_body.review(self, turns)
	else:
		simulation.transform_sync.set_turning(handle, turns)
	if _is_listed or flips:
		_set_listed(simulation.drivers, steered and flips)


func _set_listed(proxies: Dictionary, wanted: bool) -> void:
	if wanted:
		proxies[self] = true
		_is_listed = true
	else:
		proxies.erase(self)


func _exit() -> void:
	if _body:
		_drop_body()
	elif handle >= 0:
		simulation.transform_sync.erase(handle)
	if _is_listed:
		_is_listed = false
		simulation.changes.observers.erase(self)
		simulation.planners.erase(self)
		simulation.script_runners.erase(self)
		simulation.drivers.erase(self)
		simulation.overlay.chosen.erase(self)
	super()


func _leave() -> void:
	if handle >= 0:
		if not _was_held:
			_keep_velocity(true)
		if not _marks & FACING:
			_facing = Vector3.ZERO
	simulation.impulses.waiting.erase(self)
	navigation = null
	_scripts = null
	super()
