extends "../ground_suite.gd"

const ENEMY := {"layer": 2}
const PLAYER := {"layer": 2, "control": SteeringAgent2D.ControlMode.SCRIPTED}


func test_a_guard_spots_a_player_and_knows_where_it_lost_it() -> void:
	for spatial: bool in [false, true]:
		var sight := _guard(_at(0, 0, spatial))
		var player: Node = agent(_at(-3, 0, spatial), [], PLAYER)
		var wall := _crate(_at(4, 3, spatial))
		var spotted := listen(sight.spotted)
		var lost := listen(sight.lost)
		await ticks(3)
		check(not spotted and not sight.can_see(player) and not sight.get_nearest())
		player.position = _at(8, 0, spatial)
		await ticks(2)
		same(spotted, [[player]])
		check(sight.can_see(player) and sight.get_nearest() == player)
		for step in 60:
			player.position = _at(8, step / 10.0, spatial)
			await ticks(1)
		same([spotted.size(), lost.size(), lost[0][0]], [1, 1, player])
		near(lost[0][1], _at(8, 3.15, spatial), _unit(spatial) * 0.1)
		check(not sight.can_see(player) and not sight.get_nearest())
		wall.free()
		await ticks(2)
		same(spotted.size(), 2)
		_clear()


func test_a_watched_body_needs_no_agent() -> void:
	for spatial: bool in [false, true]:
		var sight := _guard(_at(0, 0, spatial))
		var player: Node = (
			body(CharacterBody3D.new(), _at(6, 1, true) + Vector3.UP, CapsuleShape3D.new())
			if spatial
			else body(CharacterBody2D.new(), _at(6, 1, false), CircleShape2D.new())
		)
		var spotted := listen(sight.spotted)
		var lost := listen(sight.lost)
		check(sight.can_see(player))
		await ticks(2)
		same(spotted, [])
		sight.watched.append(player)
		same(sight.get_nearest(), player)
		await ticks(2)
		same(spotted, [[player]])
		var last: Variant = player.position
		player.position = _at(-6, 1, spatial)
		await ticks(2)
		same(lost.size(), 1)
		near(lost[0][1], last, 0.001)
		check(not sight.can_see(player))
		player.position = last
		await ticks(2)
		player.free()
		await ticks(2)
		same([spotted.size(), lost.size(), lost[-1][0]], [2, 2, null])
		_clear()


func test_the_nearest_enemy_is_never_a_friend_or_a_dead_one() -> void:
	var sight := _guard(_at(0, 0, false))
	var friend: Node = agent(_at(2, 0, false))
	var enemies := [3, 5, 7].map(func(x: int) -> Node: return agent(_at(x, 2, false), [], ENEMY))
	same(sight.get_nearest(), enemies[0])
	check(not sight.can_see(friend))
	await ticks(2)
	var lost := listen(sight.lost)
	enemies[0].queue_free()
	same(sight.get_nearest(), enemies[1])
	remove_child(enemies[1])
	same(sight.get_nearest(), enemies[2])
	var newcomer: Node = agent(_at(-5, 0, false), [], ENEMY)
	await ticks(3)
	same(lost.map(func(heard: Array) -> Variant: return heard[0]), [null, enemies[1]])
	enemies[1].free()
	sight.rotation = PI
	await ticks(1)
	same(sight.get_nearest(), newcomer)
	sight.rotation = 0.0
	sight.mask = 1
	same(sight.get_nearest(), friend)


func test_the_cone_follows_the_facing_and_the_nodes_own_turn() -> void:
	for spatial: bool in [false, true]:
		var sight := _guard(_at(0, 0, spatial), {"angle": 0.5})
		var other: Node = agent(_at(0, 5, spatial), [], ENEMY)
		check(not sight.can_see(other))
		sight.rotation = Vector3(0.0, -PI / 2.0, 0.0) if spatial else PI / 2.0
		check(sight.can_see(other))
		sight.get_parent().facing *= -1.0
		check(not sight.can_see(other))
		sight.angle = TAU
		check(sight.can_see(other))
		sight.distance = 4.9 * _unit(spatial)
		check(not sight.can_see(other))
		_clear()


func test_a_level_hides_with_its_floors_but_not_with_a_pit_or_a_low_wall() -> void:
	level()
	slab(Vector3(0, 0, 0), Vector3(8, 1, 8))
	slab(Vector3(12, 0, 0), Vector3(8, 1, 8))
	slab(Vector3(12, 4, 0), Vector3(8, 0.2, 8))
	slab(Vector3(9, 1, 0), Vector3(0.4, 1, 8))
	for has_body: bool in [false, true]:
		var guard := person(has_body, Vector3.ZERO, Vector3.ZERO)
		var sight: Node = add(
			SteeringSight3D.new(), {"mask": 2, "angle": TAU, "distance": 20}, guard
		)
		var across := person(has_body, Vector3(10, 0, 1), Vector3(10, 0, 1), ENEMY)
		var upstairs := person(has_body, Vector3(15, 4, -2), Vector3(15, 4, -2), ENEMY)
		var bird: Node = agent(Vector3(3, 7, 1), [SteeringFlight.new()], ENEMY)
		await ticks(5)
		check(sight.can_see(across) and sight.can_see(bird) and not sight.can_see(upstairs))
		check(not has_body or sight.can_see(across.get_parent()))
		same(sight.get_nearest(), bird)
		across.height = 0.6
		check(not sight.can_see(across))
		for unit: Node in [guard, across, upstairs, bird]:
			dismiss(unit)


func test_the_border_of_a_region_hides() -> void:
	region([Rect2(0, 0, 200, 100), Rect2(200, 0, 100, 100), Rect2(200, 100, 100, 200)])
	var guard: Node = navigator(Vector2(20, 50), Vector2(20, 50), ON_REGIONS)
	var sight: Node = add(SteeringSight2D.new(), {"distance": 500}, guard)
	var player: Node2D = add(Node2D.new(), {"position": Vector2(250, 250)})
	await ticks(5)
	check(not sight.can_see(player))
	player.position = Vector2(250, -10)
	check(sight.can_see(player))


func test_each_of_many_looks_within_a_fifth_of_a_second() -> void:
	var world := manual_world()
	var heard := []
	for index in 600:
		var spot := Vector2.from_angle(index) * (900.0 + index)
		var guard: Node = agent(spot, [], {"solid": false})
		guard.facing = -spot
		var sight: Node = add(SteeringSight2D.new(), {"mask": 2, "distance": 2000}, guard)
		sight.spotted.connect(heard.append)
	step(world, 2)
	agent(Vector2.ZERO, [], ENEMY)
	step(world, 6)
	check(0 < heard.size() and heard.size() < 600, heard.size())
	step(world, 6)
	same(heard.size(), 600)


func test_a_snapshot_brings_back_what_was_in_view() -> void:
	var world := manual_world()
	var sight := _guard(_at(0, 0, false))
	cruiser(_at(4, -4, false), Vector2(0, 200), ENEMY)
	var player: Node2D = add(Node2D.new(), {"position": _at(8, 0, false)})
	sight.watched = [player] as Array[Node2D]
	var spotted := listen(sight.spotted)
	var lost := listen(sight.lost)
	step(world, 20)
	var saved := world.snapshot()
	var nearest: Node = sight.get_nearest()
	step(world, 160)
	same([spotted.size(), lost.size(), sight.get_nearest()], [2, 1, player])
	world.restore(saved)
	same(sight.get_nearest(), nearest)
	step(world, 160)
	same([spotted.size(), lost.size(), lost[0]], [2, 2, lost[-1]])


func test_a_disabled_sight_is_blind_and_a_pooled_one_starts_anew() -> void:
	var sight := _guard(_at(0, 0, false))
	var guard := sight.get_parent()
	var enemy: Node = agent(_at(4, 0, false), [], ENEMY)
	var spotted := listen(sight.spotted)
	var lost := listen(sight.lost)
	await ticks(2)
	sight.process_mode = Node.PROCESS_MODE_DISABLED
	await ticks(2)
	check(lost.size() == 1 and not sight.can_see(enemy) and not sight.get_nearest())
	sight.process_mode = Node.PROCESS_MODE_INHERIT
	await ticks(2)
	remove_child(guard)
	await ticks(2)
	check(not sight.can_see(enemy) and not sight.get_nearest())
	add_child(guard)
	await ticks(2)
	same([spotted.size(), lost.size()], [3, 1])


func test_a_handler_may_free_anything() -> void:
	var sights := [0, 2].map(func(y: int) -> Node: return _guard(_at(0, y, false)))
	var enemies := [0, 2].map(func(y: int) -> Node: return agent(_at(5, y, false), [], ENEMY))
	var heard := listen(sights[0].spotted)
	var late := listen(sights[1].spotted)
	sights[0].spotted.connect(
		func(_node: Node) -> void:
			enemies[1].free()
			sights[1].get_parent().free()
	)
	await ticks(3)
	same([heard, late], [[[enemies[0]]], []])


func test_bad_settings_and_a_wrong_parent_are_reported() -> void:
	var sight := _guard(_at(0, 0, false))
	sight.angle = 120.0
	one_error("angle: must be at most 6.28")
	sight.distance = NAN
	one_error("distance: must be finite")
	check(not sight.can_see(null) and not sight.can_see(sight.get_parent()))
	check(not sight.can_see(add(SteeringCrowd2D.new(), {"count": 3})))
	one_error("crowd")
	var stray: Node = add(SteeringSight3D.new(), {}, sight.get_parent())
	one_error("Make it a child of a SteeringAgent3D")
	check(not stray.get_nearest())
	await ticks(2)


func _unit(spatial: bool) -> float:
	return 1.0 if spatial else 32.0


func _at(x: float, y: float, spatial: bool) -> Variant:
	return Vector3(x + 7.0, 0.0, y - 3.0) if spatial else Vector2(x + 7.0, y - 3.0) * 32.0


## Adds an agent that faces +X, and returns its sight.
func _guard(spot: Variant, properties := {}) -> Node:
	var spatial := spot is Vector3
	var guard: Node = agent(spot)
	guard.facing = Vector3.RIGHT if spatial else Vector2.RIGHT
	var sight: Node = SteeringSight3D.new() if spatial else SteeringSight2D.new()
	return add(sight, properties.merged({"mask": 2}), guard)


func _crate(spot: Variant) -> Node:
	var spatial := spot is Vector3
	var settings := {"position": spot, "shape": SteeringObstacle2D.Shape.RECTANGLE}
	settings.size = Vector2(2, 2) * _unit(spatial)
	return add(SteeringObstacle3D.new() if spatial else SteeringObstacle2D.new(), settings)


func _clear() -> void:
	for child in get_children():
		child.free()
