extends "../ground_suite.gd"
## A building is put on agents in a 3D level.

const GOAL := Vector3(14, 0, 3)


func test_agents_leave_a_building_by_its_sides() -> void:
	level()
	slab(Vector3.ZERO, Vector3(80, 1, 80))
	await _build_on_agents(Vector3(3, 4, -21), Vector3(9, 4, 9), false)
	await _build_on_agents(Vector3(3, 0.7, 21), Vector3(9, 0.7, 9), false)


func test_characters_leave_a_building_by_its_sides() -> void:
	level()
	slab(Vector3.ZERO, Vector3(40, 1, 40))
	await _build_on_agents(Vector3(-2, 4, 1), Vector3(9, 4, 9), true)


func test_agents_keep_out_of_a_yard_and_a_slit_and_on_their_side_of_a_wall() -> void:
	await _build_in_a_nook(false)


func test_characters_keep_out_of_a_yard_and_a_slit_and_on_their_side_of_a_wall() -> void:
	await _build_in_a_nook(true)


func test_an_agent_is_lifted_onto_a_ramp_that_is_put_under_it() -> void:
	level()
	slab(Vector3.ZERO, Vector3(40, 1, 40))
	var unit := person(false, Vector3(2, 0, 1), Vector3(2, 0, 1))
	await ticks(10)
	ramp(Vector3(-6, 0, 1), Vector3(10, 2, 1), 8)
	await ticks(120)
	near(unit.global_position, Vector3(2, 1, 1), 0.3)


func _build_in_a_nook(has_body: bool) -> void:
	level()
	slab(Vector3.ZERO, Vector3(50, 1, 50))
	slab(Vector3(-4.2, 3, 0), Vector3(0.4, 3, 50))
	slab(Vector3(0, 3, 5.1), Vector3(8, 3, 1))
	slab(Vector3(0, 3, -8), Vector3(8, 3, 0.4))
	slab(Vector3(3.8, 3, -6), Vector3(0.4, 3, 4))
	await _build_on_agents(Vector3(0, 4, 0), Vector3(8, 4, 8), has_body)


func _build_on_agents(top: Vector3, size: Vector3, has_body: bool) -> void:
	var units: Array[SteeringAgent3D] = []
	for index in 9:
		var offset := Vector3(index % 3 - 1, 0, floori(index / 3.0) - 1) * 3.2
		var spot := Vector3(top.x, 0, top.z) + offset
		units.append(person(has_body, spot, spot))
		units[-1].behaviors = [
			SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()
		]
	await ticks(20)
	slab(top, size)
	for unit in units:
		unit.target_position = GOAL
	var highest := 0.0
	for _tick in 720:
		await ticks(1)
		for unit in units:
			highest = maxf(highest, absf(unit.global_position.y))
	below(highest, 0.2)
	for unit in units:
		near(unit.global_position, GOAL, 3.0)
		dismiss(unit)
