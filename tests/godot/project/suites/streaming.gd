extends "../ground_suite.gd"
## In real time, a change of the level is read, baked and sent while the game runs on.

const Pacing := preload("res://addons/steering/internal/navigation/pacing.gd")
const START := Vector3(-8, 0, 0)
const GOAL := Vector3(28, 0, 0)

var _before: Variant = Pacing.has_fixed_fps


func _init() -> void:
	Pacing.has_fixed_fps = false


func _exit_tree() -> void:
	Pacing.has_fixed_fps = _before


func test_new_ground_is_sent_ahead_and_used_all_at_once() -> void:
	var walker := await _settled_walker()
	var size: RefCounted = _surface(walker).sizes.values()[0]
	var sent: Dictionary = size.sent.duplicate()
	_chunk()
	var most_staged := 0
	while size.sent == sent:
		most_staged = maxi(most_staged, size.staged.size())
		await ticks(1)
	check(most_staged > 4, "only %d patches were sent ahead" % most_staged)
	same(size.staged.size(), 0)
	await _baked(walker)
	_check_patches(walker)
	walker.target_position = GOAL
	await journey(walker, 1500)


func test_shapes_may_go_at_any_step_of_a_bake() -> void:
	var walker := await _settled_walker()
	for crate in _chunk():
		await ticks(1)
		crate.free()
	await _baked(walker)
	_check_patches(walker)
	walker.target_position = GOAL
	check(span(await journey(walker, 1500), Vector3.AXIS_Z).y < 0.5, "went round a crate")


func test_a_question_about_a_route_waits_for_all_that_is_new() -> void:
	var walker := await _settled_walker()
	_chunk()
	await ticks(2)
	var route := SteeringRoutes3D.find_route(walker, START, GOAL, walker.radius)
	check(route.size() > 0 and route[-1].distance_to(GOAL) < 0.5, "found %s" % route)


func test_a_lift_without_a_rider_does_not_make_the_tick_wait() -> void:
	var lift := slab(Vector3(0, 1, 6), Vector3(3, 1, 3), AnimatableBody3D.new())
	var walker := await _settled_walker()
	while not _surface(walker)._platforms:
		lift.position.y += 0.01
		await ticks(1)
	check(_surface(walker)._bake != null, "the bake is over")


func _settled_walker() -> SteeringAgent3D:
	level()
	slab(Vector3.ZERO, Vector3(20, 1, 20))
	var walker := person(false, START, START, {"max_speed": 6.0})
	await ticks(3)
	return walker


## Adds a floor beside the first, and returns the crates on it.
func _chunk() -> Array[Node3D]:
	slab(Vector3(20, 0, 0), Vector3(20, 1, 20))
	var crates: Array[Node3D] = []
	for index in 25:
		var spot := Vector3(13 + index % 5 * 3, 1, floori(index / 5.0) * 3 - 6)
		crates.append(slab(spot, Vector3.ONE))
	return crates


func _baked(walker: Node) -> void:
	await ticks(2)
	while _surface(walker)._bake or _surface(walker)._stale:
		await ticks(1)


## The core must have the patches that a bake of the whole level gives, unless they are empty.
func _check_patches(walker: Node) -> void:
	var size: RefCounted = _surface(walker).sizes.values()[0]
	var whole: RefCounted = size.patches_of(_surface(walker)._parts.keys())
	while whole.advance():
		pass
	var wanted := []
	for patch: RefCounted in whole.found:
		patch.bake()
		if patch.polygons.counts:
			wanted.append(patch.digest())
	same(size.sent.size(), wanted.size())
	check(size.sent.has_all(wanted), "the patches differ")


func _surface(walker: Node) -> RefCounted:
	return walker._steering_proxy.simulation.navigation.surface
