extends "../suite.gd"
## Flyers as plain nodes, under physics bodies and in crowds.

const PARENTS: Array[String] = ["Node3D", "CharacterBody3D", "RigidBody3D"]


class Lift:
	extends SteeringScriptBehavior

	func _steer(_agent: Node, _delta: float) -> Variant:
		return Vector3.UP


func test_each_kind_of_body_flies_to_its_target_and_rests() -> void:
	var units := []
	for type in PARENTS:
		var start := Vector3(0, 3, 10 * units.size())
		units.append(_flyer(start, start + Vector3(6, 8, 2), _carrier(type)))
	await ticks(45)
	for unit: Node in units:
		above(unit.velocity.y, 1.0)
		near(-unit.global_basis.z, Vector3(6, 8, 2).normalized(), 0.05)
		near(unit.facing, -unit.global_basis.z, 0.01)
	await ticks(400)
	for unit: Node in units:
		check(unit.has_arrived(), unit.get_parent())
		near(unit.global_position, unit.target_position, 0.25)
		below(unit.velocity.length(), 0.02)
		near(unit.global_basis.y, Vector3.UP, 0.05)


func test_each_kind_of_body_lands_on_a_floor_a_slope_and_a_wall() -> void:
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(100, 1, 100)))
	body(StaticBody3D.new(), Vector3(21, 5, 0), box(Vector3(2, 10, 90)))
	var slope: Node3D = body(StaticBody3D.new(), Vector3(12, 2, 0), ConcavePolygonShape3D.new())
	slope.get_child(0).shape.set_faces(with(BoxMesh.new(), {"size": Vector3(6, 1, 90)}).get_faces())
	slope.rotation.z = 0.5
	var pads := {
		Vector3(3, 0, 0): Vector3.UP,
		slope.position + slope.basis.y * 0.5: slope.basis.y,
		Vector3(20, 7, 0): Vector3.LEFT,
	}
	var rests := {}
	for type in PARENTS:
		for pad: Vector3 in pads:
			var aside := Vector3.BACK * (6 * rests.size() - 24)
			var unit := _flyer(Vector3(-9, 8, 2) + aside, pad + aside, _carrier(type))
			rests[unit] = pad + aside + pads[pad] * unit.radius
	await ticks(720)
	for unit: Node in rests:
		check(unit.has_arrived(), unit.get_parent())
		near(unit.global_position, rests[unit], 0.25)
		below(unit.velocity.length(), 0.02)


func test_a_flyer_leans_into_its_turn() -> void:
	var orbit := [with(SteeringOrbit.new(), {"distance": 4.0}), SteeringFlight.new()]
	var unit: Node = agent(Vector3(4, 0, 0), orbit, {"target_position": Vector3.ZERO})
	await ticks(240)
	above(unit.global_basis.y.dot(-unit.global_position.normalized()), 0.1)


func test_a_crowd_draws_a_flyer_as_a_node_is_turned() -> void:
	var world := manual_world()
	var behaviors: Array[SteeringBehavior] = [SteeringSeek.new(), SteeringFlight.new()]
	var settings := {"target_position": Vector3(0, 30, 40), "mask": 0}
	var unit: Node = agent(
		Vector3.ZERO, behaviors, settings.merged({"velocity": Vector3.RIGHT * 4})
	)
	var crowd: Node = add(SteeringCrowd3D.new(), settings.merged({"behaviors": behaviors}))
	crowd.spawn([Vector3.ZERO], [Vector3.RIGHT * 4])
	step(world, 12)
	above(absf(unit.rotation.z), 0.1)
	var drawn: PackedFloat32Array = crowd.multimesh.buffer
	for column in 4:
		var axis := Vector3(drawn[column], drawn[column + 4], drawn[column + 8])
		near(axis, unit.basis[column] if column < 3 else unit.position, 0.001)


func test_upward_parts_count_only_for_a_flyer() -> void:
	var world := manual_world()
	for flies: bool in [true, false]:
		var behaviors := [SteeringFlight.new()] if flies else []
		var thrown: Node = agent(Vector3.ZERO, behaviors, {"velocity": Vector3(1, 2, 0)})
		var pushed: Node = agent(Vector3(0, 0, 10), behaviors)
		var hit: Node = agent(Vector3(0, 0, 20), behaviors)
		var scripted: Node = agent(Vector3(0, 0, 30), behaviors + [Lift.new()])
		same(thrown.velocity.y, 2.0 if flies else 0.0)
		pushed.add_force(Vector3.UP * 60.0)
		hit.add_impulse(Vector3.UP * 5.0)
		step(world, 60)
		near(thrown.position, Vector3(1, 2 if flies else 0, 0), 0.01)
		near(hit.position.y, 1.0 if flies else 0.0, 0.1)
		for unit: Node in [pushed, scripted]:
			same(unit.position.y > 0.01, flies)
		same(scripted.explain()[-1].force.y > 0.0, flies)
		for unit: Node in [thrown, pushed, hit, scripted]:
			unit.free()


func test_a_flyer_can_be_teleported_and_turned_straight_up() -> void:
	for type in PARENTS:
		var unit: Node = agent(Vector3.ZERO, [SteeringFlight.new()], {}, _carrier(type))
		await ticks(3)
		unit.global_position = Vector3(0, 30, 0)
		unit.facing = Vector3.UP
		same(unit.facing, Vector3.UP)
		await ticks(30)
		near(unit.global_position, Vector3(0, 30, 0), 0.05)
		unit.get_parent().free()


func test_flyers_pass_each_kind_of_collision_and_never_enter_it() -> void:
	var rock := with(SphereShape3D.new(), {"radius": 3.0}) as Shape3D
	var shapes := [
		rock,
		box(Vector3(4, 6, 6)),
		with(CapsuleShape3D.new(), {"radius": 2.0, "height": 9.0}),
		with(CylinderShape3D.new(), {"radius": 3.0, "height": 5.0}),
		with(BoxMesh.new(), {"size": Vector3(1, 7, 7)}).create_trimesh_shape(),
		with(PrismMesh.new(), {"size": Vector3(6, 6, 6)}).create_convex_shape(),
	]
	var units := []
	for shape: Shape3D in shapes:
		var center := Vector3(0, 10, 30 * units.size())
		body(StaticBody3D.new(), center, shape).rotation = Vector3(0.3, 0.2, 0.1)
		units.append(_flyer(center + Vector3.LEFT * 9, center + Vector3.RIGHT * 9))
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	same(await _touches(units, 600), 0)
	for unit: Node in units:
		check(unit.has_arrived(), unit.position)


func test_a_flyer_crosses_a_ridge_and_is_not_pulled_to_the_ground() -> void:
	var heights := PackedFloat32Array()
	for cell in 41 * 21:
		heights.append(maxf(0.0, 4.0 - absf(cell % 41 - 24.0)))
	var terrain: Shape3D = with(
		HeightMapShape3D.new(), {"map_width": 41, "map_depth": 21, "map_data": heights}
	)
	var ground: Node = body(StaticBody3D.new(), Vector3.ZERO, terrain)
	ground.scale = Vector3.ONE * 2.0
	add(SteeringObstacle3D.new(), {}, ground)
	var unit := _flyer(Vector3(-8, 1, 0), Vector3(24, 1, 0))
	same(await _touches([unit], 1100), 0)
	near(unit.position, unit.target_position, 0.25)


func test_floors_stop_a_flyer_from_above() -> void:
	var shapes := [
		WorldBoundaryShape3D.new(),
		box(Vector3(20, 0.002, 20)),
		with(PlaneMesh.new(), {"size": Vector2(20, 20)}).create_trimesh_shape(),
	]
	for shape: Shape3D in shapes:
		var ground: Node = body(StaticBody3D.new(), Vector3.ZERO, shape)
		add(SteeringObstacle3D.new(), {}, ground)
		var behaviors := [SteeringSeek.new(), SteeringFlight.new()]
		for start: Vector3 in [Vector3(0, 3, 0), Vector3(3, 0.001 * int(shape is BoxShape3D), 0)]:
			var unit: Node = agent(start, behaviors, {"target_position": Vector3.DOWN * 50})
			await ticks(90)
			near(unit.position.y, unit.radius, 0.02)
			unit.free()
		ground.free()


func test_collision_that_comes_moves_and_goes_is_followed() -> void:
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL})
	var unit: Node = agent(Vector3(0, 5, 0), [SteeringFlight.new()])
	await ticks(2)
	var paddle: Node = body(AnimatableBody3D.new(), Vector3(0, 3, 0), box(Vector3(6, 1, 6)))
	for _tick in 60:
		paddle.position.y += 0.05
		await ticks(1)
	await ticks(3)
	above(unit.position.y, 6.95)
	paddle.free()
	unit.velocity = Vector3.DOWN * 3.0
	await ticks(90)
	below(unit.position.y, 4.0)


func test_a_crowd_stays_in_a_sphere_and_in_a_box() -> void:
	for shape: int in [SteeringObstacle3D.Shape.SPHERE, SteeringObstacle3D.Shape.RECTANGLE]:
		var sizes := {"radius": 10.0, "size": Vector2(20, 20), "height": 10.0}
		var cage: Node = add(
			SteeringObstacle3D.new(), sizes.merged({"shape": shape, "keep_inside": true})
		)
		var crowd := SteeringCrowd3D.new()
		crowd.behaviors = [
			SteeringFlocking.new(),
			SteeringWander.new(),
			SteeringContainment.new(),
			SteeringFlight.new()
		]
		add(crowd, {"position": Vector3.UP, "spawn_area": Vector2(10, 10), "count": 60})
		var bounds := AABB(Vector3.UP, Vector3.ZERO)
		var farthest := 0.0
		for _look in 100:
			await ticks(6)
			for spot in crowd.get_positions(crowd.get_indices()):
				bounds = bounds.expand(spot)
				farthest = maxf(farthest, spot.length())
		above(bounds.size.y, 5.0)
		if shape == SteeringObstacle3D.Shape.SPHERE:
			below(farthest, 9.51)
		else:
			check(
				AABB(Vector3(-10, 0, -10), Vector3(20, 10, 20)).grow(-0.49).encloses(bounds), bounds
			)
		crowd.free()
		cage.free()


func test_a_crowd_takes_and_gives_heights() -> void:
	var world := manual_world()
	var crowd: SteeringCrowd3D = add(SteeringCrowd3D.new(), {"position": Vector3.UP * 50})
	crowd.behaviors = [SteeringArrive.new(), SteeringFlight.new()]
	var all := crowd.spawn([Vector3(0, 1, 0), Vector3(0, 9, 0)], [Vector3.UP, Vector3.DOWN])
	same(crowd.get_velocities(all), PackedVector3Array([Vector3.UP, Vector3.DOWN]))
	same(crowd.get_indices_within(Vector3(0, 8, 0), 2.0), all.slice(1))
	crowd.set_positions(all, [Vector3(0, 2, 0), Vector3(9, 7, 0)])
	crowd.position.y = 20.0
	var goals: PackedVector3Array = [Vector3(0, -4, 1), Vector3(9, 12, 3)]
	crowd.set_targets(all, goals)
	step(world, 300)
	for index in all:
		near(crowd.get_positions(all)[index], goals[index], 0.25)


func test_a_flyer_and_a_walker_share_a_path() -> void:
	var path: Node = path_through(
		[Vector3.ZERO, Vector3(6, 6, 0), Vector3(6, 12, 0), Vector3(12, 9, 4)]
	)
	var follow := SteeringFollowPath.new()
	var bird: Node = agent(Vector3.ZERO, [follow, SteeringFlight.new()], {"path": path})
	var dog: Node = agent(Vector3(0, -5, 0), [follow], {"path": path})
	var passed := listen(bird.waypoint_reached)
	await wait_for(bird.path_finished, 900)
	await ticks(90)
	check([2] in passed, passed)
	near(bird.position, Vector3(12, 9, 4), 0.3)
	near(dog.position, Vector3(12, -5, 4), 0.3)


func test_a_hawk_chases_a_hare_that_flees_only_when_it_is_near() -> void:
	add(
		SteeringObstacle3D.new(),
		{},
		body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(90, 1, 90)))
	)
	var flee: Resource = with(SteeringFlee.new(), {"panic_distance": 5.0})
	var hare: Node = agent(Vector3.ZERO, [flee], {"max_speed": 1.5})
	var hawk: Node = agent(Vector3(1, 20, 0), [SteeringPursue.new(), SteeringFlight.new()])
	hawk.target = hare
	hare.target = hawk
	await ticks(60)
	near(hare.position, Vector3.ZERO, 0.01)
	var nearest := INF
	for _tick in 500:
		await ticks(1)
		nearest = minf(nearest, hawk.position.distance_to(hare.position + Vector3.UP * 0.5))
	below(nearest, 1.2)
	above(hare.position.length(), 1.0)
	near(hare.position.y, 0.0, 0.05)


func test_a_walker_takes_off_and_lands() -> void:
	add(
		SteeringObstacle3D.new(),
		{},
		body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(40, 1, 40)))
	)
	var flight: Resource = with(SteeringFlight.new(), {"enabled": false})
	var carrier: Node = body(CharacterBody3D.new(), Vector3(0, 0.5, 0), SphereShape3D.new())
	var unit: Node = agent(Vector3.ZERO, [SteeringArrive.new(), flight], {}, carrier)
	unit.target_position = Vector3(8, 6, 0)
	await ticks(30)
	near(carrier.position.y, 0.5, 0.05)
	flight.enabled = true
	await ticks(60)
	above(unit.rotation.x, 0.3)
	above(carrier.position.y, 2.0)
	flight.enabled = false
	await ticks(240)
	near(carrier.position, Vector3(8, 0.5, 0), 0.3)
	same(unit.rotation * Vector3(1, 0, 1), Vector3.ZERO)


func test_a_scripted_flyer_has_the_velocity_that_it_is_moved_with() -> void:
	var world := manual_world()
	var ship: Node = agent(
		Vector3.ZERO, [SteeringFlight.new()], {"control": SteeringAgent3D.ControlMode.SCRIPTED}
	)
	for _tick in 20:
		ship.position.y += 0.05
		step(world, 1)
	near(ship.velocity, Vector3.UP * 3.0, 0.01)


func test_a_paused_flyer_goes_on_as_it_was() -> void:
	var unit: Node = agent(Vector3.ZERO, [SteeringFlight.new()], {"velocity": Vector3(1, 2, 0)})
	agent(Vector3.ONE * 50.0)
	await ticks(5)
	unit.process_mode = Node.PROCESS_MODE_DISABLED
	await ticks(5)
	unit.process_mode = Node.PROCESS_MODE_INHERIT
	await ticks(5)
	near(unit.velocity, Vector3(1, 2, 0), 0.01)


func test_a_snapshot_replays_flight_exactly() -> void:
	var world := manual_world()
	add(
		SteeringObstacle3D.new(),
		{},
		body(StaticBody3D.new(), Vector3(5, 3, 0), box(Vector3(2, 5, 5)))
	)
	var unit := _flyer(Vector3(0, 2, 0), Vector3(12, 4, 0))
	step(world, 30)
	var saved := world.snapshot()
	var then := unit.transform
	step(world, 120)
	var later := unit.transform
	world.restore(saved)
	check(unit.transform.is_equal_approx(then))
	step(world, 120)
	same(unit.transform, later)


func test_what_has_no_meaning_in_the_air_is_named_once() -> void:
	for index in 2:
		var unit: Node = agent(
			Vector3.RIGHT * 5 * index, [SteeringQueue.new(), SteeringFlight.new()]
		)
		check("Queue does nothing in the air" in "".join(unit._get_configuration_warnings()))
	await ticks(3)
	one_error("Queue does nothing in the air")
	var flat: Node = agent(Vector2.ZERO, [SteeringArrive.new(), SteeringFlight.new()])
	flat.target_position = Vector2(50, 0)
	await wait_for(flat.arrived)
	one_error("Flight needs a 3D node")


func _carrier(type: String) -> Node:
	var carrier: Node = ClassDB.instantiate(type)
	if carrier is CharacterBody3D:
		carrier.motion_mode = CharacterBody3D.MOTION_MODE_FLOATING
	return body(carrier, Vector3.ZERO, SphereShape3D.new())


func _flyer(start: Vector3, goal: Vector3, carrier: Node = null) -> Node3D:
	var behaviors := [SteeringArrive.new(), SteeringObstacleAvoidance.new(), SteeringFlight.new()]
	if carrier:
		carrier.position = start
		return agent(Vector3.ZERO, behaviors, {"target_position": goal}, carrier)
	return agent(start, behaviors, {"target_position": goal})


## Counts the ticks in which physics finds one of these in the level's collision.
func _touches(units: Array, count: int) -> int:
	var query := PhysicsShapeQueryParameters3D.new()
	query.shape = with(SphereShape3D.new(), {"radius": 0.45})
	var touches := 0
	for _tick in count:
		await ticks(1)
		for unit: Node3D in units:
			query.transform.origin = unit.global_position
			touches += unit.get_world_3d().direct_space_state.intersect_shape(query).size()
	return touches
