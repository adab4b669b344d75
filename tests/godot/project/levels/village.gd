extends SceneTree
## Bakes a village in hills without threads. Prints each frame's ms until an agent has set off, and
## again after a wall is added. Arguments: the number of houses, and a seed.

const Hills := preload("hills.gd")
const House := preload("house.gd")
const Pacing := preload("res://addons/steering/internal/navigation/pacing.gd")


func _initialize() -> void:
	await process_frame
	Pacing.ignores_clock = false
	Pacing.has_threads = false
	var suite: Node = load("res://ground_suite.gd").new()
	root.add_child(suite)
	var arguments := OS.get_cmdline_user_args()
	var random := RandomNumberGenerator.new()
	random.seed = hash(int(arguments[1]))
	var hills := Hills.new(random)
	suite.add_child(hills)
	for index in int(arguments[0]):
		var house := House.new(random, 0.3)
		var spot := Vector3(index % 5 - 2, 0, floori(index / 5.0) % 5 - 2) * 30.0
		house.position = hills.ground_at(spot if index else hills.site) + Vector3.UP * 0.1
		suite.add_child(house)
	await physics_frame
	suite.level()
	var start := hills.ground_at(hills.site + Vector3(15, 0, 6))
	var goal := hills.ground_at(hills.site + Vector3(6, 0, 15))
	var agent: SteeringAgent3D = suite.person(false, start, goal, {"radius": 0.3, "height": 1.8})
	var first := await _frames_until(func() -> bool: return agent.position != start)
	var surface: RefCounted = agent._steering_proxy.simulation.navigation.surface
	var bakes := []
	surface.changed.connect(bakes.append.bind(true))
	suite.slab(start + Vector3(2, 2, 0), Vector3(0.3, 2, 4))
	var again := await _frames_until(func() -> bool: return not bakes.is_empty())
	print("RESULT ", JSON.stringify({"first": first, "again": again}))
	quit()


## The two frames after the end count too.
func _frames_until(is_over: Callable) -> Array[float]:
	var times: Array[float] = []
	var after := 0
	while after < 2:
		after += int(is_over.call())
		var began := Time.get_ticks_usec()
		await process_frame
		times.append((Time.get_ticks_usec() - began) / 1000.0)
	return times
