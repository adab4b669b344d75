@tool
extends "member.gd"
## Ties a SteeringAgent2D or SteeringAgent3D to its simulation.

const Body := preload("body.gd")
const CharacterDriver := preload("character_driver.gd")
const NavigationRoute := preload("navigation_route.gd")
const RigidDriver := preload("rigid_driver.gd")
const ScriptDriven := preload("script_driven.gd")
const ScriptForces := preload("script_forces.gd")

## The route from the navigation regions, while the agent uses them.
var navigation: NavigationRoute

# These two count while there is no slot or while they wait to be sent.
var _velocity := Vector2.ZERO
var _facing := Vector2.ZERO
var _force := Vector2.ZERO
var _elevation := 0.0
## Null for an agent that the stage moves.
var _body: Body
var _scripts: ScriptForces


func get_velocity() -> Vector2:
	return _velocity if slot < 0 or _marks & VELOCITY else _pose(1)


func set_velocity(value: Vector2) -> void:
	_velocity = value
	mark(VELOCITY)


## Corrects the velocity after physics has had its say, unless game code has just set one.
func learn_velocity(value: Vector2) -> void:
	if not _marks & VELOCITY:
		var spot := get_position()
		simulation.poses[slot * Simulation.POSE + 1] = value
		simulation.outbox.put("motion", slot, [spot.x, spot.y, value.x, value.y])


func get_facing() -> Vector2:
	if slot >= 0 and not _marks & FACING:
		return _pose(2)
	return Ground.facing_of(node) if not _facing and node.is_inside_tree() else _facing


func set_facing(value: Vector2) -> void:
	if value.length() > 0.0:
		_facing = value.normalized()
		mark(FACING)
	else:
		Checks.refuse(node, "facing", "must have a direction, got %s" % value)


func get_position() -> Vector2:
	return _pose(0)


func has_arrived() -> bool:
	return slot >= 0 and _may_arrive() and simulation.has_arrived(slot)


func add_force(force: Vector2) -> void:
	if _inside and not hold:
		_force += force
		mark(FORCE)


func check() -> void:
	super()
	if slot >= 0 and not _body and not _marks & PLACE and simulation.stage.is_stale(slot, node):
		mark(PLACE)


## Tells the core where something else has put the node. A node that is only carried along by its
## parent, or lifted, does not count as teleported.
func follow_node(teleport: bool) -> void:
	keep_in_bounds()
	var spot := Ground.position_of(node)
	if not _body:
		simulation.stage.note(slot, node)
	note_height()
	# Converting to the parent's frame and back leaves rounding errors of this size.
	if spot.distance_to(_pose(0)) > 1e-6 * spot.length() + 1e-4 * node.radius:
		move_to(spot, teleport)


## If the node is somewhere that the core refuses: says so, puts it back and returns false.
func keep_in_bounds() -> bool:
	if Checks.vector(node, "global_position", node.global_position):
		return true
	node.global_position = Ground.lift(_pose(0), node, _elevation + _feet())
	return false


func move_to(spot: Vector2, teleport: bool) -> void:
	simulation.poses[slot * Simulation.POSE] = spot
	simulation.outbox.put("position" if teleport else "place", slot, [spot.x, spot.y])
	if teleport:
		(_body.body if _body else node).reset_physics_interpolation()


func note_height() -> void:
	var now := Ground.height_of(node) - _feet()
	if now != _elevation:
		_elevation = now
		simulation.outbox.put("elevation", slot, [now])


func observe() -> void:
	if _body and not _marks & PLACE:
		_body.observe(self)


func plan() -> void:
	if _inside and navigation and not hold and recipe.navigator:
		navigation.plan(self)


func think(delta: float) -> void:
	if _inside and _scripts and not hold:
		_scripts.run(self, delta)


func drive(delta: float) -> void:
	if _inside and _body and not hold and delta > 0.0:
		_body.drive(self, delta)
		if node.rotate_to_facing:
			Ground.turn(node, _pose(2))


func receive(event: String, details: Variant) -> void:
	if not _inside or slot < 0:
		return
	if event == "waypoint_reached":
		if _waypoint(details) >= 0:
			node.waypoint_reached.emit(_waypoint(details))
	elif event != "arrived" or _may_arrive():
		node.emit_signal(event)


## What a snapshot holds of this link beyond the node's settings.
func save() -> Array:
	var body_state := _body.save() if _body else []
	var route := navigation.save() if navigation else []
	return [Ground.height_of(node), _velocity, _was_held, body_state, route]


func restored(state: Array) -> void:
	super(state)
	_force = Vector2.ZERO
	_velocity = state[1]
	_was_held = state[2]
	_take_place()
	if navigation and state[4]:
		navigation.load(state[4])
		mark(BEHAVIORS)
	var spot: Variant = Ground.lift(_pose(0), node, state[0])
	if _body:
		_body.load(state[3], spot)
	else:
		node.global_position = spot
		simulation.stage.note(slot, node)
		simulation.stage.show([slot], simulation.poses)
	if node.rotate_to_facing and _body and node.control == Core.STEERED:
		Ground.turn(node, _pose(2))
	(_body.body if _body else node).reset_physics_interpolation()
	_elevation = Ground.height_of(node) - _feet()


func _pose(part: int) -> Vector2:
	return simulation.poses[slot * Simulation.POSE + part]


func _feet() -> float:
	return _body.feet if _body else 0.0


## False while the core has yet to hear of a new target, or heads for a stand-in for one that cannot
## be reached.
func _may_arrive() -> bool:
	var outbox := simulation.outbox
	var unsent := _marks & TARGET or slot in outbox.points or slot in outbox.leaders
	return not (unsent or "target" in _route())


func _route() -> Dictionary:
	return navigation.settings if navigation else {}


func _can_join() -> bool:
	if not Checks.vector(node, "global_position", node.global_position):
		node.position = Ground.lift(Vector2.ZERO, node)
	return node.global_position.length() <= Core.MAX_COORDINATE


func _join() -> void:
	var spot := Ground.position_of(node)
	var facing := _facing if _facing else Ground.facing_of(node)
	if not _facing and _velocity:
		facing = _velocity.normalized()
	_elevation = Ground.height_of(node)
	var first := slot * Simulation.POSE
	simulation.poses[first] = spot
	simulation.poses[first + 1] = _velocity
	# The node is turned once Python finds that this differs.
	simulation.poses[first + 2] = Ground.facing_of(node)
	var pose: PackedFloat64Array = [
		spot.x, spot.y, _velocity.x, _velocity.y, facing.x, facing.y, _elevation
	]
	simulation.outbox.put("spawn", slot, pose + row)


func _write_more(marks: int) -> void:
	if marks & PLACE:
		_take_place()
		follow_node(true)
	if marks & VELOCITY:
		simulation.poses[slot * Simulation.POSE + 1] = _velocity
		simulation.outbox.put("velocity", slot, [_velocity.x, _velocity.y])
	if marks & FACING:
		simulation.outbox.put("facing", slot, [_facing.x, _facing.y])
	if _force:
		simulation.outbox.put("force", slot, [_force.x, _force.y])
		_force = Vector2.ZERO


func _keep_velocity(held: bool) -> void:
	if held:
		_velocity = get_velocity()
	else:
		learn_velocity(_velocity)


func _write_behaviors() -> void:
	super()
	_scripts = ScriptForces.new(recipe.scripts) if recipe.scripts else null
	_enlist(simulation.thinkers, _scripts != null)


## Decides how the node is moved, which depends on its parent and on its settings.
func _take_place() -> void:
	var parent := node.get_parent()
	var steered: bool = node.control == Core.STEERED
	var is_character := parent is CharacterBody3D if node is Node3D else parent is CharacterBody2D
	var is_rigid := parent is RigidBody3D if node is Node3D else parent is RigidBody2D
	var kind: GDScript = null
	if node.control == Core.SCRIPTED:
		kind = ScriptDriven
	elif is_character or is_rigid:
		kind = (CharacterDriver if is_character else RigidDriver) if steered else Body
	_body = kind.new(node, parent if is_character or is_rigid else node) if kind else null
	if _body:
		simulation.stage.erase(slot)
	else:
		simulation.stage.add(slot, node, node.rotate_to_facing and steered)
	if node.use_navigation_regions != (navigation != null):
		navigation = NavigationRoute.new() if node.use_navigation_regions else null
		mark(BEHAVIORS)
	_enlist(simulation.observers, _body != null)
	_enlist(simulation.planners, navigation != null)
	_enlist(simulation.drivers, _body != null and steered)
	_enlist(simulation.overlay.chosen, node.debug_draw)


func _enlist(roll: Dictionary, wanted: bool) -> void:
	if wanted:
		roll[self] = true
	else:
		roll.erase(self)


func _exit() -> void:
	if _inside and slot >= 0:
		simulation.stage.erase(slot)
		_body = null
		simulation.observers.erase(self)
		simulation.planners.erase(self)
		simulation.thinkers.erase(self)
		simulation.drivers.erase(self)
		simulation.overlay.chosen.erase(self)
	super()


func _leave() -> void:
	if slot >= 0:
		if not _was_held:
			_velocity = get_velocity()
		if not _marks & FACING:
			_facing = Vector2.ZERO
	navigation = null
	_scripts = null
	super()
