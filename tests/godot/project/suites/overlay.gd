extends "../suite.gd"
## What the debug overlay shows, and for whom.

const Report := preload("res://addons/steering/internal/debug/report.gd")
const Rings := preload("res://addons/steering/internal/debug/rings.gd")

const START := Vector2(130, 90)


func test_of_sixty_agents_only_the_hovered_and_the_clicked_have_details() -> void:
	var world := manual_world({"debug_draw": true})
	var units := _army({})
	await _show(world, 1)
	same([_reports().size(), _detailed()], [60, []])
	await _point(units[17].position)
	same(_detailed(), [units[17]])
	same(_report(units[17]).entries[0].type, "arrive")
	await _point(units[17].position, true)
	await _point(units[41].position)
	same(_detailed(), [units[17], units[41]])
	await _point(START - Vector2(60, 60), true)
	same(_detailed(), [])


func test_an_agent_with_its_own_switch_has_details_unless_many_have() -> void:
	var world := manual_world({"debug_draw": true})
	var units := _army({"debug_draw": true})
	await _show(world, 1)
	same(_detailed(), [])
	for unit: Node in units.slice(1):
		unit.debug_draw = false
	await _show(world, 1)
	same(_detailed(), [units[0]])


func test_a_3d_agent_can_be_pointed_at_while_the_game_is_paused() -> void:
	var camera: Camera3D = add(Camera3D.new(), {"position": Vector3(4, 12, 3)})
	camera.rotation.x = -PI / 2.0
	var units := []
	for index in 5:
		units.append(walker(Vector3(2 * index, 0, 2), Vector3(9, 0, 90), {"debug_draw": true}))
	await ticks(3)
	get_tree().paused = true
	await _point(camera.unproject_position(units[3].position))
	same(_detailed(), [units[3]])
	get_tree().paused = false


func test_an_agent_at_rest_has_no_opposing_arrows() -> void:
	var world := manual_world({"debug_draw": true})
	var torn := [SteeringSeek.new(), with(SteeringSeek.new(), {"target": ^"../Behind"})]
	add(Marker2D.new(), {"name": "Behind", "position": START - Vector2(400, 300)})
	var values := {"target_position": START + Vector2(400, 300), "velocity": Vector2(120, 90)}
	var unit: Node = agent(START, torn, values)
	await _show(world, 1)
	same(_report(unit).arrows().size(), 2)
	unit.velocity = Vector2.ZERO
	await _show(world, 2)
	for entry: Dictionary in _report(unit).entries:
		above(Vector2(entry.force[0], entry.force[1]).length(), 100.0)
	same(_report(unit).arrows(), {})


func test_it_says_whom_an_agent_waits_for() -> void:
	var world := manual_world({"debug_draw": true})
	for side: float in [-19.0, 19.0]:
		var wall: PackedVector2Array = [Vector2(-100, side), Vector2(600, side)]
		add(SteeringObstacle2D.new(), {"polygon": wall, "position": START})
	var values := {"count": 1, "control": SteeringCrowd2D.ControlMode.IMMOVABLE, "name": "Posts"}
	var posts: Node = add(SteeringCrowd2D.new(), values)
	var units := []
	for title: String in ["Ann", "Bob"]:
		values = {"name": title, "target_position": START + Vector2(900, 0)}
		var spot := START - Vector2(50 * units.size(), 0)
		units.append(agent(spot, [SteeringSeek.new(), SteeringQueue.new()], values))
	await _show(world, 1)
	posts.set_positions([0], [START + Vector2(200, 0)])
	same(_report(units[0]).sentence(), "Ann is moving")
	await _show(world, 300)
	same(_report(units[0]).sentence(), "Ann waits behind Posts[0]")
	check(_report(units[1]).sentence().match("Bob waits * Ann*"), _report(units[1]).sentence())
	check(_report(units[1]).arrows().size() <= 1)
	near(_report(units[1]).other_position, units[0].position, 0.01)
	units[0].free()
	await _point(units[1].position, true)
	same(_detailed(), [units[1]])


func test_it_shows_only_what_a_mixer_leaves_on() -> void:
	var world := manual_world({"debug_draw": true})
	var shared := [SteeringSeek.new(), SteeringFlee.new(), SteeringSideView.new()]
	var unit: Node = agent(START, shared, {"target_position": START + Vector2(400, 0)})
	var mixer: SteeringMixer = add(SteeringMixer.new(), {}, unit)
	for off: int in 2:
		mixer.reset()
		mixer.set_enabled(["seek", "flee"][off], false)
		unit.velocity = Vector2.ZERO
		await _show(world, 5)
		same(_report(unit).entries[2].type, "side_view")
		check(off not in _report(unit).arrows())
		above(_report(unit).arrows()[1 - off].x * (1.0 if off else -1.0), 0.5)


func test_it_shows_an_attack_range_and_an_orbit() -> void:
	var world := manual_world({"debug_draw": true})
	var values := {"name": "Archer", "target_position": START + Vector2(300, 0)}
	var archer: Node = agent(START, [with(SteeringNavigate.new(), {"stop_distance": 90.0})], values)
	values = {"name": "Wasp", "target_position": START + Vector2(0, 900)}
	var orbit: Resource = with(SteeringOrbit.new(), {"distance": 140.0})
	var wasp: Node = agent(START + Vector2(0, 600), [orbit], values)
	await _show(world, 240)
	same(_report(archer).sentence(), "Archer has arrived")
	same(_report(wasp).sentence(), "Wasp is moving")
	for case: Array in [[archer, 90.0], [wasp, 140.0]]:
		var marks: Array = _report(case[0]).entries[0].marks
		check(marks.any(func(mark: Dictionary) -> bool: return mark.radius == case[1]), marks)


func test_each_activity_has_a_sentence() -> void:
	same(Report._SENTENCES.keys(), Report.Core.Activity.values())


func test_a_ring_is_round_at_any_size() -> void:
	for radius: float in [3.0, 40.0, 900.0, 4000.0]:
		var ring := Rings.points(START, radius, radius)
		near(ring[0].lerp(ring[1], 0.5).distance_to(START), radius, 0.11)


func _army(properties: Dictionary) -> Array:
	var units := []
	for index in 60:
		var spot := START + Vector2(index % 10, floori(index / 10.0)) * 40.0
		units.append(walker(spot, spot + Vector2(500, 70), properties))
	return units


func _show(world: SteeringWorld, steps: int) -> void:
	step(world, steps)
	await ticks(2)


func _point(at: Vector2, clicks := false) -> void:
	var event: InputEventMouse = InputEventMouseMotion.new()
	if clicks:
		event = with(
			InputEventMouseButton.new(), {"button_index": MOUSE_BUTTON_LEFT, "pressed": true}
		)
	event.position = at
	get_viewport().push_input(event, true)
	await ticks(2)


func _reports() -> Array:
	return get_tree().root.get_node("SteeringOverlay").get_child(0).reports


func _report(unit: Node) -> Report:
	return _reports().filter(func(report: Report) -> bool: return report.node == unit)[0]


func _detailed() -> Array:
	var detailed := _reports().filter(func(report: Report) -> bool: return report.detailed)
	return detailed.map(func(report: Report) -> Node: return report.node)
