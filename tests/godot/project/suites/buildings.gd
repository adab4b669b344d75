extends "../ground_suite.gd"
## A static body or an obstacle as a target is reached at its nearest free wall.

const SIZE := Vector2(256, 96)


func worker(spot: Variant, building: Node, properties := {}, parent: Node = self) -> Variant:
	var behaviors := [SteeringNavigate.new(), SteeringAvoidAgents.new(), SteeringSettle.new()]
	return agent(spot, behaviors, properties.merged({"target": building}), parent)


func block(spot: Vector2, size: Vector2) -> SteeringObstacle2D:
	var shape := SteeringObstacle2D.Shape.RECTANGLE
	return add(SteeringObstacle2D.new(), {"shape": shape, "size": size, "position": spot})


## The distance from an agent's skin to a rectangle round a node.
func gap(unit: Node, building: Node, size: Variant) -> float:
	var local: Variant = building.to_local(unit.global_position)
	return (local.abs() - size / 2.0).maxf(0.0).length() - unit.radius


func test_workers_spread_along_the_walls_and_rest() -> void:
	var mine := block(Vector2.ZERO, SIZE)
	mine.rotation = 0.4
	var workers := []
	for index in 16:
		workers.append(worker(Vector2(index % 4, 8 + floori(index / 4.0)) * 40.0, mine))
	var failures := listen(workers[-1].unreachable)
	await ticks(720)
	for each: Node in workers:
		check(each.has_arrived() and not each.velocity)
		below(gap(each, mine, SIZE), 4.0)
	same(failures, [])


func test_those_who_find_no_place_wait_behind_the_others() -> void:
	var well: Node = add(SteeringObstacle2D.new(), {"radius": 20.0})
	var workers := []
	for index in 20:
		workers.append(worker(Vector2(index % 4, 5 + floori(index / 4.0)) * 40.0, well))
	await ticks(900)
	var at_wall := workers.filter(func(each: Node) -> bool: return each.position.length() < 41.0)
	above(at_wall.size(), 4)
	for each: Node in workers:
		check(each.has_arrived() and not each.velocity, each.position)


func test_a_wall_that_is_built_over_or_shut_in_is_not_free() -> void:
	var base := block(Vector2.ZERO, SIZE)
	block(Vector2(0, 70), Vector2(400, 44))
	for x: float in [-150.0, 150.0]:
		block(Vector2(x, -20), Vector2(10, 140))
	block(Vector2(-110, -90), Vector2(90, 84))
	var unit: Node = worker(Vector2(-190, 20), base, {"radius": 8.0})
	var failures := listen(unit.unreachable)
	await wait_for(unit.arrived)
	below(gap(unit, base, SIZE), 2.0)
	same(failures, [])


func test_a_building_that_is_walled_in_is_unreachable() -> void:
	var base := block(Vector2.ZERO, SIZE)
	var corners: PackedVector2Array = [
		Vector2(-200, -200), Vector2(200, -200), Vector2(200, 200), Vector2(-200, 200)
	]
	corners.append(corners[0])
	add(SteeringObstacle2D.new(), {"shape": SteeringObstacle2D.Shape.WALL, "polygon": corners})
	var unit: Node = worker(Vector2(0, 400), null)
	var failures := listen(unit.unreachable)
	same(await SteeringOrder.move(unit, base).finished, SteeringOrder.Result.UNREACHABLE)
	await ticks(120)
	same([failures.size(), unit.has_arrived()], [1, false])
	near(unit.position, Vector2(0, 216), 3.0)


func test_a_hollow_of_a_building_is_followed_with_and_without_routes() -> void:
	var hall: StaticBody2D = add(StaticBody2D.new())
	var corners: PackedVector2Array = [
		Vector2(0, 0), Vector2(300, 0), Vector2(300, 60), Vector2(60, 60), Vector2(60, 300)
	]
	corners.append(Vector2(0, 300))
	add(CollisionPolygon2D.new(), {"polygon": corners}, hall)
	var units := [
		worker(Vector2(280, 200), hall),
		agent(Vector2(200, 280), [SteeringArrive.new()], {"target": hall})
	]
	await ticks(120)
	check(units[0].has_arrived() and units[1].has_arrived())
	near(units[0].position, Vector2(280, 76), 3.0)
	near(units[1].position, Vector2(76, 280), 3.0)


func test_bodies_reach_a_house_on_a_level() -> void:
	level()
	slab(Vector3.ZERO, Vector3(40, 1, 40))
	var size := Vector3(8, 3, 3)
	var house := slab(Vector3(0, 3, 0), size)
	house.rotation.y = 0.3
	add(
		CollisionShape3D.new(),
		{"shape": box(Vector3(11, 0.2, 6)), "position": Vector3.UP * 1.6},
		house
	)
	var workers := []
	for index in 6:
		var spot := Vector3(index % 2, 0, 6 + floori(index / 2.0)) * 1.3
		var character: Node = body(CharacterBody3D.new(), spot, CapsuleShape3D.new())
		character.get_child(0).position.y = 1.0
		workers.append(worker(Vector3.ZERO, null, {}, character))
	same(await SteeringOrder.move(workers, house).finished, SteeringOrder.Result.ARRIVED)
	await ticks(60)
	for each: Node in workers:
		below(gap(each, house, size), 0.3)


func test_a_worker_goes_to_and_fro_and_a_snapshot_keeps_its_place() -> void:
	var world := manual_world()
	var buildings := [block(Vector2.ZERO, SIZE), block(Vector2(100, 400), SIZE)]
	var unit: Node = worker(Vector2(60, 200), null)
	for trip in 4:
		var order := SteeringOrder.move(unit, buildings[trip % 2])
		step(world, 20)
		var saved := world.snapshot()
		step(world, 20)
		var spot: Vector2 = unit.position
		world.restore(saved)
		step(world, 20)
		same(unit.position, spot)
		step(world, 100)
		same(order.result, SteeringOrder.Result.ARRIVED)
		near(unit.position, Vector2(60, 336 if trip % 2 else 64), 2.0)
