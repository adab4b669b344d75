extends "../ground_suite.gd"
## Without threads, as in a browser, a level is baked a little in each frame.

const House := preload("../levels/house.gd")
const Pacing := preload("res://addons/steering/internal/navigation/pacing.gd")
const SIZE := {"radius": 0.3, "height": 1.8}
const START := Vector3(-3, 0, 16)
const GOAL := Vector3(4, 0, 17)

var _before := [Pacing.has_threads, Pacing.ignores_clock]


func _init() -> void:
	Pacing.has_threads = false
	Pacing.ignores_clock = false


func _exit_tree() -> void:
	Pacing.has_threads = _before[0]
	Pacing.ignores_clock = _before[1]


func test_the_game_runs_on_and_gets_the_same_ground_as_with_threads() -> void:
	_street(2)
	var walker := person(false, START, GOAL, SIZE)
	check(await _wait_for_start(walker) > 2, "the bake took no frames")
	await journey(walker)
	var sliced: Array = _surface(walker).sizes.values()[0].sent.keys()
	var size: RefCounted = _surface(walker).sizes.values()[0]
	var parts: Array = _surface(walker)._parts.keys()
	Pacing.has_threads = true
	var whole: RefCounted = size.patches_of(parts, size.refinements.get_script().new())
	while whole.advance():
		pass
	var digests: Array = whole.found.map(func(patch: RefCounted) -> Array: return patch.digest())
	check(sliced.size() > 20, "the street has only %d patches" % sliced.size())
	check(sliced.all(digests.has), "the patches differ")


func test_a_wall_that_goes_during_the_bake_is_not_walked_round() -> void:
	_street(1)
	var wall := slab(Vector3(0, 2, 16), Vector3(0.4, 2, 9))
	var walker := person(false, START, GOAL, SIZE)
	await ticks(2)
	check(_surface(walker)._bake != null, "the bake is over")
	wall.free()
	await _wait_for_start(walker)
	walker.max_speed = 0.0
	while _surface(walker)._bake:
		await ticks(1)
	walker.max_speed = 3.0
	check(span(await journey(walker), Vector3.AXIS_Z).y < 17.5, "went round the wall")


func test_agents_walk_on_while_a_change_is_baked() -> void:
	_street(0)
	var walker := person(false, START, Vector3(30, 0, 16), SIZE)
	await _wait_for_start(walker)
	slab(Vector3(20, 2, 16), Vector3(0.4, 2, 6))
	await ticks(1)
	var before := walker.position
	await ticks(1)
	check(_surface(walker)._bake != null, "the bake is over")
	check(walker.position != before, "stands still")
	await journey(walker)


func test_a_moving_platform_does_not_hurry_the_first_bake() -> void:
	_street(2)
	_drifting_raft()
	var walker := person(false, START, GOAL, SIZE)
	await ticks(1)
	while not _surface(walker)._platforms:
		await ticks(1)
	check(walker.position == START, "the game waited for the bake")
	await _wait_for_start(walker)
	await journey(walker)


func test_a_platform_that_moves_at_once_carries_its_rider() -> void:
	_street(0)
	var raft := _drifting_raft()
	var rider: SteeringAgent3D = agent(Vector3(20, 3, 24), [], SIZE)
	await ticks(120)
	check(raft.position.x > 23.0, "the raft has not moved")
	near(rider.position, raft.position + Vector3.UP * 0.25, 0.5)


func _street(houses: int) -> void:
	level()
	slab(Vector3(20, 0, 5), Vector3(90, 1, 50))
	var random := RandomNumberGenerator.new()
	random.seed = 7
	for index in houses:
		add(House.new(random, SIZE.radius), {"position": Vector3(22 * index, 0.1, -4)})


func _drifting_raft() -> Node3D:
	var raft := slab(Vector3(20, 3, 24), Vector3(3, 0.5, 3), AnimatableBody3D.new())
	var tween := create_tween().set_process_mode(Tween.TWEEN_PROCESS_PHYSICS)
	tween.tween_property(raft, "position:x", 2000.0, 1000.0).as_relative()
	return raft


## Returns how many ticks that took.
func _wait_for_start(walker: Node3D) -> int:
	var count := 0
	while walker.position == START and count < 5000:
		count += 1
		await ticks(1)
	return count


func _surface(walker: Node) -> RefCounted:
	return walker._steering_proxy.simulation.navigation.surface
