extends "../suite.gd"
## Refused values, hidden fields and configuration warnings.

const START := Vector2(130, 70)


func test_a_refused_value_is_named_and_the_old_one_stays() -> void:
	var unit: SteeringAgent2D = cruiser(START, Vector2(60, 0), {"name": "Guard"})
	var obstacle: Node = add(SteeringObstacle2D.new(), {"position": -START})
	var too_many: Array[SteeringBehavior] = []
	too_many.resize(17)
	var cases := [
		[unit, "radius", -1.0, "Guard: radius: must be at least 1e-06, got -1"],
		[unit, "velocity", Vector2(INF, 0), "velocity: must be finite"],
		[unit, "target_position", Vector2(0, NAN), "target_position: must be finite"],
		[unit, "target_position", Vector2(2e9, 0), "must be at most"],
		[unit, "target", unit, "cannot be the agent itself"],
		[unit, "facing", Vector2.ZERO, "must have a direction"],
		[unit, "behaviors", too_many, "has 17 entries; the limit is 16"],
		[obstacle, "radius", 0.0, "radius: must be at least"],
		[obstacle, "polygon", PackedVector2Array([START, Vector2.INF]), "must be finite"],
		[add(SteeringWorld.new()), "threads", 65, "must be at most 64"],
		[add(SteeringCrowd2D.new()), "count", 3_000_000, "must be at most"],
	]
	for case: Array in cases:
		var before: Variant = case[0].get(case[1])
		case[0].set(case[1], case[2])
		one_error(case[3])
		same(case[0].get(case[1]), before)
	await ticks(10)
	near(unit.position, START + Vector2(10, 0), 0.01)


func test_a_position_that_is_not_finite_is_undone() -> void:
	var unit: SteeringAgent2D = cruiser(START, Vector2(60, 0))
	var other: SteeringAgent2D = cruiser(-START, Vector2(60, 0))
	await ticks(5)
	unit.position = Vector2(NAN, 0)
	other.position = START * 3
	await ticks(5)
	one_error("global_position: must be finite")
	near(unit.position, START + Vector2(10, 0), 0.01)
	near(other.position, START * 3 + Vector2(5, 0), 0.01)


func test_fields_are_hidden_when_they_do_not_apply() -> void:
	var unit: SteeringAgent2D = agent(START)
	var obstacle: Node = add(SteeringObstacle2D.new())
	var cases := [
		[SteeringArrive.new(), "time", {"deceleration": SteeringArrive.Deceleration.CUSTOM}],
		[unit, "target_position", {"use_target_position": true}],
		[unit, "navigation_layers", {"use_navigation_regions": true}],
		[obstacle, "size", {"shape": SteeringObstacle2D.Shape.RECTANGLE}],
		[obstacle, "collision_mask", {"shape": SteeringObstacle2D.Shape.LEVEL}],
	]
	for case: Array in cases:
		check(not _is_shown(case[0], case[1]), case[1])
		check(_is_shown(with(case[0], case[2]), case[1]), case[1])
	unit.control = SteeringAgent2D.ControlMode.IMMOVABLE
	check(not _is_shown(unit, "max_force"))


func test_the_usual_mistakes_give_warnings_until_they_are_mended() -> void:
	var unit: SteeringAgent2D = agent(START)
	_warns(unit, "No behaviour")
	unit.behaviors = [null]
	_warns(unit, "is empty")
	unit.behaviors = [SteeringSeek.new()]
	_warns(unit, "Seek has no target")
	unit.behaviors[0].target = ^"../Nobody"
	_warns(unit, 'there is no node "../Nobody"')
	unit.behaviors = [SteeringFollowPath.new(), SteeringSeek.new()]
	unit.target_position = START
	_warns(unit, "Follow Path has no path")
	unit.path = path_through([START])
	_warns(unit.path, "no length")
	unit.path.curve.add_point(-START)
	_warns(walker(START, START, {}, add(Sprite2D.new())), "moves its children, but not")
	var bow_tie: PackedVector2Array = [Vector2.ZERO, START, Vector2(130, 0), Vector2(0, 70)]
	var obstacle: Node = add(SteeringObstacle2D.new(), {"polygon": bow_tie})
	_warns(obstacle, "crosses itself")
	obstacle.shape = SteeringObstacle2D.Shape.LEVEL
	_warns(obstacle, "no static collision")
	body(StaticBody2D.new(), -START, CircleShape2D.new())
	for node: Node in [unit, unit.path, obstacle]:
		same(node._get_configuration_warnings(), PackedStringArray())


func _warns(node: Node, text: String) -> void:
	var warnings: PackedStringArray = node._get_configuration_warnings()
	check(warnings.size() == 1 and text in warnings[0], warnings)


func _is_shown(object: Object, property: String) -> bool:
	for entry in object.get_property_list():
		if entry.name == property:
			return entry.usage & PROPERTY_USAGE_EDITOR
	return false
