extends "../ground_suite.gd"
## Every SteeringOrder ends, once, with the right result.

const RUNNING := SteeringOrder.Result.RUNNING
const ARRIVED := SteeringOrder.Result.ARRIVED
const UNREACHABLE := SteeringOrder.Result.UNREACHABLE
const CANCELLED := SteeringOrder.Result.CANCELLED
const FAR := Vector2(4000, 0)


func unit_at(spot: Variant, properties := {}, parent: Node = self) -> Variant:
	var behaviors := [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	return agent(spot, behaviors, properties, parent)


## Checks that an order ends with this result, and says so once.
func ends(order: SteeringOrder, result: int, limit := 600) -> void:
	var heard := listen(order.finished)
	await wait_for(order.finished, limit)
	await ticks(3)
	same([heard, order.result], [[[result]], result])


func test_it_can_be_awaited_with_no_reference_kept() -> void:
	for goal: Variant in [Vector2(200, 50), Vector3(4, 0, 1)]:
		var unit: Node = unit_at(goal * 0.0)
		same(await SteeringOrder.move(unit, goal).finished, ARRIVED)
		near(unit.position, goal, 0.1 * unit.radius)
		check(unit.has_arrived())
		await ends(SteeringOrder.move(unit, goal), ARRIVED, 5)
		await ends(SteeringOrder.move(unit, unit.position), ARRIVED, 5)


func test_the_same_impossible_order_fails_each_time() -> void:
	add(SteeringObstacle2D.new(), {"position": Vector2(300, 0), "radius": 100.0})
	var unit: Node = unit_at(Vector2.ZERO)
	for _attempt in 3:
		await ends(SteeringOrder.move(unit, Vector2(300, 0)), UNREACHABLE, 5)
		await ticks(40)
	await ends(SteeringOrder.move(unit, Vector2(215, 0)), UNREACHABLE, 60)
	await ends(SteeringOrder.move(unit, Vector2(190, 0)), ARRIVED)


func test_whatever_replaces_it_cancels_it() -> void:
	var flag: Node2D = add(Node2D.new(), {"position": FAR})
	var changes: Array[Callable] = [
		func(unit: Node) -> void: SteeringOrder.move(unit, FAR),
		func(unit: Node) -> void: unit.target_position = -FAR,
		func(unit: Node) -> void: unit.target = flag,
		func(unit: Node) -> void: unit.clear_target(),
		func(unit: Node) -> void: unit.free(),
		func(unit: Node) -> void: unit.queue_free(),
	]
	for change in changes:
		for wait: int in [0, 5]:
			var unit: Node = unit_at(Vector2.ZERO)
			var order := SteeringOrder.move(unit, FAR)
			var next := SteeringOrder.move(unit, Vector2.ZERO, true)
			await ticks(wait)
			same(order.result, RUNNING)
			change.call(unit)
			await ends(order, CANCELLED, 2)
			same(next.result, CANCELLED)
			if is_instance_valid(unit):
				unit.free()


func test_it_ends_when_its_agent_or_its_target_leaves() -> void:
	var unit: Node = unit_at(Vector2.ZERO)
	var flag: Node2D = add(Node2D.new(), {"position": FAR})
	var order := SteeringOrder.move(unit, flag)
	var second := SteeringOrder.move(unit, flag, true)
	var third := SteeringOrder.move(unit, FAR, true)
	await ticks(3)
	flag.free()
	await ends(order, CANCELLED, 3)
	same([second.result, third.result], [CANCELLED, RUNNING])
	unit.reparent(add(Node2D.new()))
	await ticks(3)
	same(third.result, RUNNING)
	unit.get_parent().remove_child(unit)
	await ends(third, CANCELLED, 2)
	order = SteeringOrder.move(unit, Vector2(100, 0))
	await ticks(3)
	add_child(unit)
	await ends(order, ARRIVED)


func test_cancel_stops_the_agent_or_starts_the_next() -> void:
	var unit: Node = unit_at(Vector2.ZERO)
	var order := SteeringOrder.move(unit, FAR)
	var next := SteeringOrder.move(unit, -FAR, true)
	order.cancel()
	order.cancel()
	await ends(order, CANCELLED, 2)
	below(unit.velocity.x, 0.0)
	next.cancel()
	await ticks(40)
	same([unit.velocity, unit.has_target(), next.result], [Vector2.ZERO, false, CANCELLED])


func test_one_who_cannot_move_gives_up_but_a_pause_does_not_count() -> void:
	var world := manual_world()
	var units := [
		agent(Vector2(0, 0)),
		unit_at(Vector2(0, 100), {"max_speed": 0.0}),
		unit_at(Vector2(0, 200), {"control": SteeringAgent2D.ControlMode.IMMOVABLE}),
		unit_at(Vector2(0, 300), {"process_mode": PROCESS_MODE_DISABLED}),
		unit_at(Vector2(0, 400), {"max_speed": 1.0}),
	]
	var orders := units.map(SteeringOrder.move.bind(Vector2(100, 0)))
	var results := func() -> Array: return orders.map(func(each: Object) -> int: return each.result)
	step(world, 500)
	same(results.call(), [RUNNING, RUNNING, RUNNING, RUNNING, RUNNING])
	step(world, 200)
	same(results.call(), [UNREACHABLE, UNREACHABLE, UNREACHABLE, RUNNING, RUNNING])
	units[3].process_mode = PROCESS_MODE_INHERIT
	step(world, 200)
	same(orders[3].result, ARRIVED)


func test_queued_orders_run_on_without_a_stop() -> void:
	for count: int in [1, 6]:
		var units := []
		for index in count:
			units.append(unit_at(Vector2(index % 3, floori(index / 3.0)) * 45.0))
		var lead: Node2D = units[0]
		var start := Vector2.ZERO if count == 1 else Vector2(45, 22.5)
		var points := [Vector2(300, 0), Vector2(600, 100), Vector2(900, 100), Vector2(1100, 300)]
		var orders := [SteeringOrder.move(units, points[0])]
		await ticks(30)
		for point: Vector2 in points.slice(1):
			orders.append(SteeringOrder.move(units, point, true))
		var arrivals := listen(lead.arrived)
		var slowest := INF
		var misses := []
		for index in 3:
			while orders[index].result == RUNNING:
				slowest = minf(slowest, lead.velocity.length())
				await ticks(1)
			misses.append((lead.position + start).distance_to(points[index]))
		await ends(orders[3], ARRIVED)
		above(slowest, 150.0)
		below(misses.max(), 1.5 * lead.radius)
		same([arrivals.size(), orders[0].result], [1, ARRIVED])
		near(lead.position + start, points[3], 2.0)
		units.map(dismiss)


func test_a_group_of_bodies_keeps_its_layout_over_a_bridge() -> void:
	level()
	slab(Vector3(-10, 0, 0), Vector3(14, 1, 14))
	slab(Vector3(10, 1, 0), Vector3(14, 1, 14))
	ramp(Vector3(-3, 0, 3), Vector3(3, 1, 3), 2.5)
	var bodies := []
	var offsets := [Vector3(-1, 0, -1), Vector3(1, 0, -1), Vector3(-1, 0, 1), Vector3(1, 0, 1)]
	for offset: Vector3 in offsets:
		var character: Node = body(
			CharacterBody3D.new(), Vector3(-11, 0, 0) + offset, CapsuleShape3D.new()
		)
		character.get_child(0).position.y = 1.0
		unit_at(Vector3.ZERO, {"max_speed": 4.0 + offset.x}, character)
		bodies.append(character)
	await ends(SteeringOrder.move(bodies, Vector3(12, 1, -2)), ARRIVED, 900)
	for index in 4:
		near(bodies[index].position, Vector3(12, 1, -2) + offsets[index], 0.2)


func test_a_group_goes_on_without_those_that_leave_it() -> void:
	var units := range(4).map(func(index: int) -> Node: return unit_at(Vector2(0, 50 * index)))
	var order := SteeringOrder.move(units, Vector2(300, 75))
	await ticks(10)
	units[0].free()
	await ends(SteeringOrder.move(units[3], Vector2(0, 250)), ARRIVED)
	await ends(order, ARRIVED)
	near(units[1].position, Vector2(300, 50), 2.0)
	await ends(SteeringOrder.move(units, units[1]), ARRIVED)


func test_a_crowd_and_flyers_move_together() -> void:
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"count": 0})
	crowd.behaviors = [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	await ends(SteeringOrder.move(crowd, FAR), CANCELLED, 3)
	var spots: PackedVector2Array = [Vector2(-50, 0), Vector2(0, 0), Vector2(50, 0)]
	var indices := crowd.spawn(spots)
	await ends(SteeringOrder.move(crowd, Vector2(0, 200)), ARRIVED)
	for index in indices:
		near(crowd.get_positions(indices)[index], spots[index] + Vector2(0, 200), 2.0)
	var drones := []
	for spot: Vector3 in [Vector3(-1, 3, 0), Vector3(1, 4, 0)]:
		drones.append(agent(spot, [SteeringArrive.new(), SteeringFlight.new()]))
	await ends(SteeringOrder.move(drones, Vector3(0, 6, 8)), ARRIVED)
	near(drones[0].position, Vector3(-1, 6, 8), 0.1)
	near(drones[1].position, Vector3(1, 7, 8), 0.1)


func test_a_snapshot_has_the_queues() -> void:
	var world := manual_world()
	var units := [unit_at(Vector2.ZERO), unit_at(Vector2(0, 50), {"max_speed": 120.0})]
	var first := SteeringOrder.move(units, Vector2(100, 25))
	var second := SteeringOrder.move(units, Vector2(200, 200), true)
	step(world, 20)
	var saved := world.snapshot()
	step(world, 100)
	var spots := [units[0].position, units[1].position]
	var later := SteeringOrder.move(units[0], FAR, true)
	world.restore(saved)
	same([first.result, second.result, later.result], [ARRIVED, RUNNING, CANCELLED])
	step(world, 100)
	same([units[0].position, units[1].position], spots)
	step(world, 100)
	same(second.result, ARRIVED)
	near(units[0].position, Vector2(200, 175), 2.0)


func test_mistakes_are_named_and_end_the_order() -> void:
	var unit: Node = unit_at(Vector2.ZERO)
	var mistakes := {
		"who must be": [self, FAR],
		"got <null>": [null, FAR],
		"where must be a": [unit, "home"],
		"must be finite": [unit, Vector2(NAN, 0)],
		"is 2D": [unit, Vector3.ONE],
		"to itself": [unit, unit],
	}
	var kept := SteeringOrder.move(unit, Vector2i(4000, 0))
	for text: String in mistakes:
		var order := SteeringOrder.move(mistakes[text][0], mistakes[text][1])
		one_error(text)
		await ends(order, CANCELLED, 2)
	await ends(SteeringOrder.move([], FAR), CANCELLED, 2)
	kept.result = ARRIVED
	one_error("cannot be set")
	same(kept.result, RUNNING)
