extends "../ground_suite.gd"
## Bodies that the core keeps apart do not fight it, and the game still sees them.

const GOAL := Vector2(500, 40)
const RADIUS := 16.0


class Listener:
	extends CharacterBody2D

	## For each notification, whether all of its siblings had their collision layers.
	var heard: Array[bool] = []

	func _notification(what: int) -> void:
		if what == NOTIFICATION_LOCAL_TRANSFORM_CHANGED and is_inside_tree():
			var has_layers := func(node: Node) -> bool:
				return node is not CharacterBody2D or node.collision_layer != 0
			heard.append(get_parent().get_children().all(has_layers))


func test_a_group_under_bodies_walks_as_one_without() -> void:
	var apart := Vector2(0, 1024)
	var bodies := _squad(Vector2.ZERO)
	var bare := _squad(apart, false)
	await ticks(150)
	for index in bodies.size():
		near(bodies[index].global_position + apart, bare[index].global_position, 3.0)


func test_a_heap_rests_and_keeps_its_layers_and_areas() -> void:
	var area: Area2D = body(Area2D.new(), GOAL, box(Vector2(4000, 4000)))
	var entered := listen(area.body_entered)
	var left := listen(area.body_exited)
	var squad := _squad(Vector2.ZERO)
	squad[0].get_parent().collision_layer = 0b1001
	await ticks(600)
	var spots := squad.map(func(unit: Node) -> Vector2: return unit.global_position)
	await ticks(30)
	same(squad.map(func(unit: Node) -> Vector2: return unit.global_position), spots)
	same([entered.size(), left], [squad.size(), []])
	same([squad[0].get_parent().collision_layer, squad[1].get_parent().collision_layer], [9, 1])


func test_a_3d_heap_rests_and_keeps_its_areas() -> void:
	slab(Vector3.ZERO, Vector3(40, 1, 40))
	var area: Area3D = body(Area3D.new(), Vector3(0, 2, 0), box(Vector3(40, 2, 40)))
	var left := listen(area.body_exited)
	var squad: Array[Node] = []
	for index in 9:
		var spot := Vector3(index % 3, 0, floori(index / 3.0)) * 1.3 - Vector3(6, 0, 0)
		squad.append(person(true, spot, Vector3(2, 0, 1)))
		squad[-1].behaviors.append_array([SteeringAvoidAgents.new(), SteeringSettle.new()])
		squad[-1].behaviors = squad[-1].behaviors.duplicate()
	await ticks(420)
	same([area.get_overlapping_bodies().size(), left], [9, []])
	for unit in squad:
		check(unit.has_arrived() and unit.get_parent().is_on_floor())
		same(unit.velocity, Vector3.ZERO)


func test_the_game_hears_when_one_walks_into_another() -> void:
	var first := _character(Vector2.ZERO)
	var second := _character(Vector2(200, 0))
	walker(Vector2.ZERO, Vector2(400, 0), {}, first)
	walker(Vector2.ZERO, Vector2(-200, 0), {}, second)
	var met := {}
	for _tick in 60:
		await ticks(1)
		for character: CharacterBody2D in [first, second]:
			for index in character.get_slide_collision_count():
				met[character] = character.get_slide_collision(index).get_collider()
	same(met, {first: second, second: first})


func test_bodies_that_the_core_does_not_keep_apart_still_collide() -> void:
	for properties: Dictionary in [{"solid": false}, {"mask": 2}, {"radius": RADIUS / 2.0}]:
		var first := _character(Vector2.ZERO)
		var second := _character(Vector2(200, 0))
		walker(Vector2.ZERO, Vector2(400, 0), properties, first)
		walker(Vector2.ZERO, Vector2(-200, 0), properties, second)
		var least := INF
		for _tick in 90:
			await ticks(1)
			least = minf(least, first.position.distance_to(second.position))
		above(least, 1.7 * RADIUS)
		first.free()
		second.free()


func test_a_listener_hears_once_a_tick_while_nobody_is_hidden() -> void:
	_squad(Vector2.ZERO)
	var listener: Listener = _character(GOAL, Listener.new())
	walker(Vector2.ZERO, GOAL, {}, listener)
	await ticks(150)
	listener.set_notify_local_transform(true)
	await ticks(40)
	same(listener.heard.count(true), 40)
	same(listener.heard.count(false), 0)


func test_a_body_leaves_a_building_that_is_put_on_it_beside_another() -> void:
	var unit: Node = navigator(Vector2.ZERO, Vector2(15, 0), {}, _character(Vector2(15, 0)))
	await ticks(5)
	for x: float in [-80.0, 80.0]:
		var building: Node = body(StaticBody2D.new(), Vector2(x, 0), box(Vector2(160, 120)))
		add(SteeringObstacle2D.new(), {}, building)
	unit.target_position = GOAL
	await wait_for(unit.arrived)
	near(unit.global_position, GOAL, 2.0)


func test_a_fellow_takes_no_speed_from_a_body_that_the_game_moves() -> void:
	var file: Array[Node] = []
	for index in 3:
		var character := _character(Vector2(2.0 * RADIUS * index, 0))
		file.append(cruiser(Vector2.ZERO, Vector2(150, 0), {"moves_body": false}, character))
	var hits := 0
	for _tick in 30:
		await ticks(1)
		for unit in file:
			hits += int(unit.get_parent().move_and_slide())
			above(unit.velocity.x, 120.0)
	above(hits, 0)


func test_a_rigid_body_does_not_rub_along_a_wall() -> void:
	var wall: Node = body(StaticBody2D.new(), Vector2(0, RADIUS + 50.0), box(Vector2(2000, 100)))
	add(SteeringObstacle2D.new(), {}, wall)
	var disc: Resource = with(CircleShape2D.new(), {"radius": RADIUS})
	var rigid: Node = body(with(RigidBody2D.new(), {"gravity_scale": 0.0}), Vector2.ZERO, disc)
	cruiser(Vector2.ZERO, Vector2(100, 0), {}, rigid)
	await ticks(60)
	near(rigid.position.y, -0.02 * RADIUS, 0.01 * RADIUS)
	above(rigid.position.x, 80.0)


func _squad(origin: Vector2, has_bodies := true) -> Array[Node]:
	var squad: Array[Node] = []
	for index in 9:
		var spot := origin + Vector2(index % 3, floori(index / 3.0)) * 2.0 * RADIUS
		var parent: Node = _character(spot) if has_bodies else add(Node2D.new(), {"position": spot})
		var behaviors := [SteeringArrive.new(), SteeringSettle.new()]
		squad.append(agent(Vector2.ZERO, behaviors, {"target_position": origin + GOAL}, parent))
	return squad


func _character(spot: Vector2, node := CharacterBody2D.new()) -> CharacterBody2D:
	node.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
	return body(node, spot, with(CircleShape2D.new(), {"radius": RADIUS}))
