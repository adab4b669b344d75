extends "res://suite.gd"
## Plays the games with the mouse.

var _game: Node2D


func test_the_hero_follows_the_mouse_and_dashes_at_a_click() -> void:
	await _open("horde")
	var hero: SteeringAgent2D = _game.get_node("Hero")
	_point(Vector2(540, 220))
	await ticks(90)
	near(hero.position, Vector2(540, 220), 3.0)
	_click(Vector2(900, 220))
	await ticks(12)
	above(hero.position.x, 625.0)


func test_the_horde_is_thrown_back_and_dies_but_wins_against_a_hero_who_stands() -> void:
	await _open("horde")
	var hero: SteeringAgent2D = _game.get_node("Hero")
	var slimes: SteeringCrowd2D = _game.get_node("Slimes")
	var wasps: SteeringCrowd2D = _game.get_node("Wasps")
	var fastest := 0.0
	for tick in 600:
		_point(Vector2(540, 300))
		await ticks(1)
		for velocity in slimes.get_velocities(slimes.get_indices()):
			fastest = maxf(fastest, velocity.length())
	above(fastest, 3.0 * slimes.max_speed)
	above(_game.kills, 10)
	above(wasps.get_indices_within(hero.position, 170.0).size(), 2)
	same(wasps.get_indices_within(hero.position, 110.0).size(), 0)
	for _second in 120:
		_point(Vector2(540, 300))
		await ticks(60 if _game.health else 0)
	check(_status().begins_with("You lasted"), _status())


func test_the_tower_that_would_close_the_way_is_refused() -> void:
	await _open("towers")
	for row in 15:
		_click(Vector2(540, 20 + 40 * row))
	same([_game.get_node("Towers").get_child_count(), _game.gold], [14, 50])
	var line := Array(_game.get_node("Route").points)
	same([line[0], line[-1]], [Vector2(20, 300), Vector2(1060, 300)])
	check(line.any(func(corner: Vector2) -> bool: return corner.y > 560.0), line)
	await ticks(2)
	above(_game.get_node("Refusal").modulate.a, 0.5)
	_game.tower_range = 0.0
	await ticks(900)
	below(_game.lives, 20)
	await ticks(1500)
	same(_status(), "The creeps have won")


func test_a_creep_is_never_shut_in_or_built_on() -> void:
	await _open("towers")
	var creep: SteeringAgent2D = _game.get_node("Creeps").get_child(0)
	creep.position = Vector2(1060, 20)
	for spot: Vector2 in [creep.position, Vector2(1020, 20), Vector2(1060, 60), Vector2(1060, 300)]:
		_click(spot)
	same(_game.gold, 95)
	same(_game.get_node("Towers").get_child(-1).position, Vector2(1020, 20))


func test_towers_burn_the_foremost_creep_and_earn_gold() -> void:
	await _open("towers")
	var tower: Node2D = _game.get_node("Towers/Tower1")
	var choices := 0
	for _tick in 900:
		var gold: int = _game.gold
		await get_tree().process_frame
		var creeps := _game.get_node("Creeps").get_children().filter(
			func(creep: Node2D) -> bool: return creep.position.distance_to(tower.position) < 110.0
		)
		# After a kill, the beam still shows where that creep was.
		if creeps.size() > 1 and _game.gold == gold:
			choices += 1
			var beam: Line2D = tower.get_node("Beam")
			# They walk in single file, so the oldest is the foremost.
			near(tower.position + beam.points[1], creeps[0].position, 0.01)
	above(choices, 60)
	above(_game.gold, 100)


func test_tanks_are_boxed_sent_through_the_gate_and_fight_while_workers_earn() -> void:
	await _open("skirmish")
	await ticks(240)
	var left := {"button_index": MOUSE_BUTTON_LEFT, "pressed": true}
	_send(with(InputEventMouseButton.new(), left), Vector2(480, 250))
	_point(Vector2(320, 90))
	_send(with(InputEventMouseButton.new(), left.merged({"pressed": false}, true)), Vector2.ZERO)
	same(_game.selection, _game.get_node("Blue").get_children())
	var right := {"button_index": MOUSE_BUTTON_RIGHT, "pressed": true, "shift_pressed": true}
	right["meta_pressed" if OS.has_feature("macos") else "ctrl_pressed"] = true
	for spot: Vector2 in [Vector2(680, 290), Vector2(800, 120), Vector2(680, 200)]:
		_send(with(InputEventMouseButton.new(), right), spot)
	await ticks(900)
	same(_game.get_node("Red").get_child_count(), 8)
	var survivors: Array = _game.selection.filter(is_instance_valid)
	above(survivors.size(), 4)
	for tank: SteeringAgent2D in survivors:
		check(tank.has_arrived() and tank.position.distance_to(Vector2(680, 200)) < 80.0)
	above(_game.gold + 20 * (_game.get_node("Blue").get_child_count() - survivors.size()), 10)


func test_a_guard_chases_searches_and_returns_and_catches_a_thief_who_stands() -> void:
	await _open("stealth")
	var thief: SteeringAgent2D = _game.get_node("Thief")
	var guard: SteeringAgent2D = _game.get_node("Guards/Lobby")
	_click(Vector2(240, 400))
	await wait_for(guard.sight.spotted, 900)
	_click(Vector2(40, 480))
	await wait_for(guard.sight.lost)
	var last_seen := guard.target_position
	near(last_seen, thief.position, 10.0)
	thief.position = Vector2(1040, 30)
	thief.clear_target()
	thief.layer = 1
	await wait_for(guard.arrived)
	near(guard.position, last_seen, 15.0)
	await ticks(50)
	above(guard.sight.rotation, 1.0)
	await wait_for(guard.waypoint_reached, 900)
	check(not guard.has_target())
	thief.layer = 3
	thief.position = Vector2(280, 310)
	await wait_for(guard.caught, 1500)
	await ticks(2)
	same(_status(), "Caught!")


func test_a_thief_who_is_not_seen_gets_away_with_the_jewels() -> void:
	await _open("stealth")
	var thief: SteeringAgent2D = _game.get_node("Thief")
	thief.layer = 1
	for goal: Node2D in _game.get_node("Jewels").get_children() + [_game.get_node("Door")]:
		check(_status() != "You got away!")
		_click(goal.position)
		for _tick in 900:
			await ticks(int(_game.can_process() and not thief.has_arrived()))
	same(_status(), "You got away!")


func test_the_last_entry_of_the_menu_is_on_the_screen() -> void:
	await _open("towers")
	below(_game.get_node("Hud").get_node("%Menu").get_child(-1).get_global_rect().end.y, 720.0)


func _open(demo: String) -> void:
	get_window().size = Vector2i(1280, 720)
	_game = add(load("res://demos/%s.tscn" % demo).instantiate())
	await ticks(2)


func _status() -> String:
	return _game.get_node("Hud").status


func _point(spot: Vector2) -> void:
	_send(InputEventMouseMotion.new(), spot)


func _click(spot: Vector2) -> void:
	for pressed: bool in [true, false]:
		var values := {"button_index": MOUSE_BUTTON_LEFT, "pressed": pressed}
		_send(with(InputEventMouseButton.new(), values), spot)


func _send(event: InputEventMouse, spot: Vector2) -> void:
	event.position = get_viewport().canvas_transform * spot
	get_viewport().push_input(event, true)
