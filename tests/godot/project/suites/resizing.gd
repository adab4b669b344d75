extends "../ground_suite.gd"
## In a 3D level each size of agent has its own ground, which a snapshot must bring back.


func test_a_replay_is_exact_after_a_change_of_size() -> void:
	var world := manual_world()
	slab(Vector3(0, 1, 0), Vector3(10, 1, 10))
	slab(Vector3(14, 1, 0), Vector3(10, 1, 10))
	slab(Vector3(2, 2, 2), Vector3.ONE)
	add(
		NavigationLink3D.new(),
		{"start_position": Vector3(4, 1, 0), "end_position": Vector3(10, 1, 0)}
	)
	level()
	var units := []
	for index in 6:
		var z := 1.5 * index - 4.0
		units.append(person(false, Vector3(-1, 1, z), Vector3(17, 1, z)))
		units[index].behaviors.append(SteeringAvoidAgents.new())
	units[0].radius = 0.35
	step(world, 70)
	var saved := world.snapshot()
	var first := _track(world, units)
	for change: Array in [
		[0, "radius", 0.7], [0, "radius", 0.5], [3, "height", 1.0], [1, "mask", 3]
	]:
		units[change[0]].set(change[1], change[2])
		step(world, 5)
		same(world.restore(saved), OK)
		check(_track(world, units) == first, change)


func test_a_replay_is_exact_after_an_agent_of_another_size_has_gone() -> void:
	var world := manual_world()
	slab(Vector3(0, 1, 0), Vector3(20, 1, 20))
	slab(Vector3(1, 2, 0), Vector3(1, 1, 9))
	level()
	var unit := person(false, Vector3(-6, 1, 1), Vector3(8, 1, 0))
	step(world, 30)
	var saved := world.snapshot()
	var first := _track(world, [unit])
	person(false, Vector3(-8, 1, -8), Vector3(8, 1, -8), {"radius": 0.9}).get_route()
	get_child(-1).free()
	same(world.restore(saved), OK)
	check(_track(world, [unit]) == first)


func _track(world: SteeringWorld, units: Array) -> Array:
	var track := []
	for _tick in 150:
		step(world, 1)
		track.append(units.map(func(unit: Node) -> Vector3: return unit.position))
	return track
