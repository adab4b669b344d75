extends "../ground_suite.gd"
## Doors and lifts. A wall at x = 5 m has a doorway at z = 1 m. In 2D, a metre has 32 pixels.

const START := Vector3(-3, 0, 3)
const GOAL := Vector3(11, 0, -1)
const UPSTAIRS := Vector3(12, 3, 2)

var _spatial := false


func test_a_door_in_a_wall_of_tiles_opens_for_one_who_asks() -> void:
	var layer := tile_layer()
	for y in range(-30, 30):
		layer.set_cell(Vector2i(2, y), 0 if y else -1, Vector2i.ZERO)
	add(SteeringTileWalls.new(), {}, layer)
	add(SteeringObstacle2D.new(), {"shape": SteeringObstacle2D.Shape.LEVEL})
	var door: Node = body(StaticBody2D.new(), Vector2(160, 32), box(Vector2(64, 64)))
	var gate: SteeringGate = add(SteeringGate.new(), {}, door)
	var unit := _unit(true)
	await _waits(unit, gate)
	door.collision_layer = 0
	gate.is_open = true
	await journey(unit)


func test_an_obstacle_is_a_door_that_need_only_be_opened() -> void:
	for spatial: bool in [false, true]:
		var gate := _house(spatial, true)
		var unit := _unit(false)
		await _waits(unit, gate)
		gate.get_parent().hide()
		gate.is_open = true
		await journey(unit)
		_clear()


func test_a_door_on_baked_regions_needs_no_obstacle() -> void:
	var gate := _house(true)
	var door := gate.get_parent()
	get_child(0).free()
	remove_child(door)
	baked_region()
	add_child(door)
	var unit := _unit(false, ON_REGIONS)
	await _waits(unit, gate)
	door.position.y += 3.0
	gate.is_open = true
	await journey(unit)


func test_a_door_that_stays_shut_is_reported() -> void:
	var gate := _house(false)
	gate.patience = 1.0
	var unit := _unit(true)
	var requests := listen(gate.requested)
	var complaints := listen(unit.stuck)
	await wait_for(unit.unreachable, 200)
	same([requests, complaints], [[[unit]], []])


func test_layers_decide_for_agents_crowds_and_queries() -> void:
	for spatial: bool in [false, true]:
		var gate := _house(spatial)
		var routes: Script = SteeringRoutes3D if spatial else SteeringRoutes2D
		var unit := _unit(false)
		var crowd: Node = add(SteeringCrowd3D.new() if spatial else SteeringCrowd2D.new())
		crowd.behaviors.append(with(SteeringNavigate.new(), {"crowd_navigation_layers": 6}))
		crowd.spawn([_at(Vector3(-3, 0, -2))])
		crowd.target_position = _at(GOAL)
		check(routes.can_reach(unit, _at(GOAL)))
		gate.navigation_layers = 4
		check(not routes.can_reach(unit, _at(GOAL)))
		var requests := listen(gate.requested)
		await wait_for(unit.unreachable, 30)
		await ticks(120)
		same(requests, [[crowd]])
		unit.navigation_layers = 5
		await wait_for(gate.requested, 60)
		_clear()


func test_an_order_waits_at_a_door_for_longer_than_in_a_jam() -> void:
	var gate := _house(false)
	gate.patience = 20.0
	var units := [_unit(false), _unit(false, {"position": _at(Vector3(-3, 0, 1))})]
	var order := SteeringOrder.move(units, _at(GOAL))
	await ticks(800)
	same(order.result, SteeringOrder.Result.RUNNING)
	gate.is_open = true
	await wait_for(order.finished)
	same(order.result, SteeringOrder.Result.ARRIVED)


func test_a_gate_may_be_freed_alone_or_with_its_door_and_added_later() -> void:
	for spatial: bool in [false, true]:
		var gate := _house(spatial)
		var door := gate.get_parent()
		var unit := _unit(true)
		await _waits(unit, gate)
		gate.free()
		await wait_for(unit.unreachable, 120)
		gate = add(SteeringGate.new(), {}, door)
		gate.requested.connect(func(_agent: Node) -> void: door.queue_free())
		await journey(unit)
		_clear()


func test_a_door_that_begins_open_works_once_it_has_shut() -> void:
	var gate := _house(false)
	var door := gate.get_parent()
	gate.is_open = true
	door.position.y -= 64.0
	var unit := _unit(true)
	await journey(unit)
	gate.is_open = false
	await create_tween().tween_property(door, "position:y", door.position.y + 64.0, 0.5).finished
	await ticks(40)
	unit.target_position = _at(START)
	await wait_for(gate.requested, 120)
	near(unit.global_position.x / 32.0, 8.2, 0.6)


func test_a_gate_in_the_wrong_place_says_so() -> void:
	var gate: SteeringGate = add(SteeringGate.new())
	one_error("does nothing here")
	check("navigation link" in gate._get_configuration_warnings()[0])
	var first := _house(true)
	same(first._get_configuration_warnings(), PackedStringArray())
	add(SteeringGate.new(), {}, first.get_parent())
	one_error("already has a gate")
	var mesh := {"navigation_mesh": NavigationMesh.new()}
	first.get_parent().reparent(add(NavigationRegion3D.new(), mesh))
	one_error("already has a gate")
	check("walls up the doorway" in first._get_configuration_warnings()[0])
	for key: String in ["cost", "patience", "wait_distance", "capacity", "wanted_end"]:
		first.set(key, -2)
		one_error(key)
	first.platform = gate
	one_error("must be a Node2D or a Node3D")


func test_a_lift_carries_a_node_and_a_crowd_and_a_snapshot_repeats_the_ride() -> void:
	var world := manual_world()
	var gate := _lift()
	var unit := person(false, START, UPSTAIRS)
	var crowd: SteeringCrowd3D = add(SteeringCrowd3D.new(), {"target_position": UPSTAIRS})
	crowd.behaviors = [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	var all := crowd.spawn([Vector3(0, 0, -2), Vector3(-2, 0, -1), Vector3(-1, 0, 1)])
	var complaints := [listen(unit.unreachable), listen(crowd.unreachable), listen(crowd.stuck)]
	for _tick in 600:
		if gate.platform.position.y < 1.0:
			_run_lift(world, gate, 1)
	var saved := [world.snapshot(), gate.platform.position, gate.is_open]
	same(span(crowd.get_positions(all), 1).y > 0.5, true)
	_run_lift(world, gate, 700)
	var ends := [unit.position, crowd.get_positions(all)]
	near(span(Array(ends[1]) + [unit.position], 1), Vector2(3, 3), 0.1)
	same(complaints, [[], [], []])
	gate.platform.position = saved[1]
	gate.is_open = saved[2]
	world.restore(saved[0])
	_run_lift(world, gate, 700)
	same([unit.position, crowd.get_positions(all)], ends)


func test_riders_go_on_when_their_platform_is_freed() -> void:
	var world := manual_world()
	var gate := _lift()
	var unit := person(false, START, UPSTAIRS)
	for _tick in 600:
		if unit.position.y < 1.0:
			_run_lift(world, gate, 1)
	gate.platform.free()
	step(world, 240)
	check(unit.has_arrived())


func _at(point: Vector3) -> Variant:
	return point if _spatial else Vector2(point.x, point.z) * 32.0


## Returns the gate. Its door is an obstacle, or else a body.
func _house(spatial: bool, is_obstacle := false) -> SteeringGate:
	_spatial = spatial
	var obstacles: Script = SteeringObstacle3D if spatial else SteeringObstacle2D
	add(obstacles.new(), {"shape": SteeringObstacle2D.Shape.LEVEL})
	if spatial:
		slab(Vector3(5, 0, 1), Vector3(22, 1, 14))
	for side: int in [-1, 1]:
		_block(Vector3(5, 1.5, 1 + side * 6), Vector3(0.4, 3, 10))
	for side: int in [] if spatial else [-1, 1]:
		_block(Vector3(5, 0, 1 + side * 8), Vector3(30, 0, 1))
		_block(Vector3(5 + side * 12, 0, 1), Vector3(1, 0, 20))
	if not is_obstacle:
		return add(SteeringGate.new(), {}, _block(Vector3(5, 1.5, 1), Vector3(0.2, 3, 2)))
	var shape := {"shape": SteeringObstacle2D.Shape.RECTANGLE, "position": _at(Vector3(5, 0, 1))}
	shape.size = Vector2(0.2, 2) * (1.0 if spatial else 32.0)
	return add(SteeringGate.new(), {}, add(obstacles.new(), shape))


func _block(center: Vector3, size: Vector3) -> Node:
	return body(StaticBody3D.new() if _spatial else StaticBody2D.new(), _at(center), box(_at(size)))


func _unit(has_body: bool, properties := {}) -> Node:
	if _spatial:
		return person(has_body, START, GOAL, properties)
	if not has_body:
		return navigator(_at(START), _at(GOAL), properties)
	var character: Node = body(CharacterBody2D.new(), _at(START), CircleShape2D.new())
	character.get_child(0).shape.radius = 16.0
	character.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	return navigator(Vector2.ZERO, _at(GOAL), properties, character)


## Checks that an agent asks once, and stands a door's width before it without complaint.
func _waits(unit: Node, gate: SteeringGate) -> void:
	var heard := [listen(gate.requested), listen(unit.stuck), listen(unit.unreachable)]
	await ticks(300)
	same(heard, [[[unit]], [], []])
	near(unit.global_position.x / (1.0 if _spatial else 32.0), 1.5, 1.0)
	same(unit.velocity.length(), 0.0)


func _clear() -> void:
	get_children().map(func(child: Node) -> void: child.free())


func _lift() -> SteeringGate:
	level()
	slab(Vector3(0, 0, 1), Vector3(10, 1, 10))
	slab(Vector3(12, 3, 1), Vector3(8, 1, 10))
	var ends := {"start_position": Vector3(4.4, 0, 1), "end_position": Vector3(8.6, 3, 1)}
	var platform := slab(Vector3(6.5, 0, 1), Vector3(3, 0.2, 3))
	var values := {"platform": platform, "capacity": 2}
	return add(SteeringGate.new(), values, add(NavigationLink3D.new(), ends))


func _run_lift(world: SteeringWorld, gate: SteeringGate, count: int) -> void:
	for _tick in count:
		world.step(1.0 / 60.0)
		if gate.wanted_end >= 0:
			var stop := 3.0 * gate.wanted_end - 0.1
			gate.platform.position.y = move_toward(gate.platform.position.y, stop, 0.05)
			gate.is_open = is_equal_approx(gate.platform.position.y, stop)
