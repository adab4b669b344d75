extends "../suite.gd"
## Crowds of characters that should use the room they have.

const WIDTH := 32.0


func _unit(spot: Vector2, properties := {}, navigate := {}) -> SteeringAgent2D:
	var shape: Resource = with(CircleShape2D.new(), {"radius": properties.get("radius", 16.0)})
	var character: CharacterBody2D = body(CharacterBody2D.new(), spot * WIDTH, shape)
	character.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	var behaviors := [
		with(SteeringNavigate.new(), navigate), SteeringAvoidAgents.new(), SteeringSettle.new()
	]
	return agent(Vector2.ZERO, behaviors, properties, character)


func _walls(boxes: Array[Rect2]) -> void:
	var level: Node2D = add(Node2D.new())
	add(SteeringObstacle2D.new(), {"shape": SteeringObstacle2D.Shape.LEVEL}, level)
	for each in boxes:
		body(StaticBody2D.new(), each.get_center() * WIDTH, box(each.size * WIDTH), level)


func test_archers_close_up_until_all_are_in_range() -> void:
	_walls([Rect2(-30, -3, 35, 1), Rect2(-30, 2, 35, 1)])
	var archers := []
	for index in 18:
		var spot := Vector2(-15 - 1.3 * floori(index / 2.0), 1.3 * (index % 2) - 0.6)
		archers.append(_unit(spot, {"target_position": Vector2.ZERO}, {"stop_distance": 9 * WIDTH}))
	await ticks(900)
	for each: SteeringAgent2D in archers:
		below(each.global_position.length(), 9.3 * WIDTH)
		check(each.has_arrived())


func test_a_rally_crowd_leaves_the_door_free_and_ignores_more_clicks() -> void:
	_walls([Rect2(-6, -3, 6, 2), Rect2(-6, 1, 6, 2), Rect2(-6, -1, 2, 2)])
	var point := Vector2(3.5, 0) * WIDTH
	var army := []
	for _index in 36:
		army.append(_unit(Vector2(-3, 0), {"target_position": point}))
		await ticks(35)
	await ticks(600)
	var places := army.map(func(each: Node2D) -> Vector2: return each.global_position)
	for click in 20:
		for each: SteeringAgent2D in army:
			each.target_position = point + Vector2.from_angle(2.4 * click) * 3.0
		await ticks(10)
	for index in army.size():
		check(places[index].x > 0.0 or absf(places[index].y) > WIDTH, places[index])
		near(army[index].global_position, places[index], 8.0)
		check(army[index].has_arrived())


func test_a_squad_takes_the_other_door_if_one_is_rooted_in_the_first() -> void:
	_walls([Rect2(0, -20, 1, 19.25), Rect2(0, 0.75, 1, 6.5), Rect2(0, 8.75, 1, 12)])
	var goal := {"target_position": Vector2(10, 0) * WIDTH}
	_unit(Vector2(0.5, 0), goal.merged({"max_speed": 0.0}))
	var squad := []
	for index in 6:
		squad.append(_unit(Vector2(-8 + 1.2 * (index % 2), 1.2 * floori(index / 2.0)), goal))
	await ticks(480)
	for each: SteeringAgent2D in squad:
		check(each.has_arrived(), each.global_position)


func test_a_giant_gets_through_idle_units_and_carries_none_off() -> void:
	_walls([Rect2(-20, -5.5, 40, 1), Rect2(-20, 4.5, 40, 1)])
	var posts := {}
	for index in 24:
		var spot := Vector2(floori(index / 8.0), index % 8 - 3.5) * 1.1
		posts[_unit(spot, {"radius": 10.0})] = spot * WIDTH
	var large := {"radius": 90.0, "priority": 1, "target_position": Vector2(15, 0) * WIDTH}
	var giant := _unit(Vector2(-12, 0.3), large)
	await ticks(720)
	check(giant.has_arrived())
	for each: SteeringAgent2D in posts:
		near(each.global_position, posts[each], 3 * WIDTH)
