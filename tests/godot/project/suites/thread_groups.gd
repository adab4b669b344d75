extends "../suite.gd"
## Game code that runs in process thread groups.

const GROUPS := 6


## Calls its job on every physics tick, in a thread group of its own.
class Worker:
	extends Node
	var job: Callable
	var off_main := 0

	func _init() -> void:
		process_thread_group = PROCESS_THREAD_GROUP_SUB_THREAD

	func _physics_process(_delta: float) -> void:
		var is_apart := OS.get_thread_caller_id() != OS.get_main_thread_id()
		off_main += int(is_apart or not OS.has_feature("threads"))
		if job:
			job.call()


func test_agents_take_every_setter_and_method() -> void:
	var shared := SteeringSeek.new()
	var workers := _workers()
	for row in GROUPS:
		var worker := workers[row]
		for column in 40:
			var spot := Vector2(column, row) * 50
			var start: Variant = Vector3(spot.x, 0, spot.y) if row % 2 else spot
			add(SteeringMixer.new(), {}, agent(start, [shared], {}, worker))
		worker.job = func() -> void:
			for unit in worker.get_children():
				_set_everything(unit, shared)
	await ticks(120)
	for worker in workers:
		above(worker.off_main, 100)
		for unit in worker.get_children():
			above(unit.velocity.x, 50.0)
			check(unit.explain()[0].type == "seek")


func test_crowds_take_every_method() -> void:
	var crowds: Array[SteeringCrowd2D] = []
	for worker in _workers():
		var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new(), {"solid": false}, worker)
		crowd.behaviors = [SteeringSeek.new()]
		crowds.append(crowd)
		var unit: SteeringAgent2D = cruiser(Vector2(0, 900), Vector2(9, 0), {}, worker)
		worker.job = func() -> void:
			unit.max_speed = randf_range(100, 200)
			crowd.max_speed = randf_range(100, 200)
			crowd.count = 2
			crowd.target_position = Vector2(-9000, randf())
			var added := crowd.spawn([Vector2(5, 5), Vector2(7, 7)])
			crowd.set_targets(crowd.get_indices(), [Vector2(9000, 0)])
			crowd.set_positions(added, crowd.get_positions(added))
			crowd.set_velocities(added, crowd.get_velocities(added))
			crowd.add_impulse(added, [Vector2.RIGHT])
			crowd.set_color(crowd.get_indices_within(Vector2.ZERO, 50.0), Color.RED)
			crowd.remove(added.slice(1))
	await ticks(60)
	for crowd in crowds:
		same(crowd.count, 3)
		above(crowd.get_velocities([0])[0].x, 90.0)


func test_obstacles_can_be_changed() -> void:
	var units: Array[SteeringAgent2D] = []
	for worker in _workers():
		var spot := Vector2(0, 300 * units.size())
		units.append(cruiser(spot, Vector2(200, 0)))
		var wall: Node = add(SteeringObstacle2D.new(), {"position": spot + Vector2(200, 0)}, worker)
		worker.job = func() -> void: wall.radius = minf(wall.radius + 2.0, 80.0)
	await ticks(60)
	for unit in units:
		near(unit.position.x, 104.0, 1.0)


func test_a_step_is_refused_with_the_cure() -> void:
	var world := manual_world()
	var unit: SteeringAgent2D = cruiser(Vector2(130, 70), Vector2(60, 0))
	var worker: Worker = add(Worker.new())
	worker.job = world.step.bind(1.0)
	while not worker.off_main:
		await ticks(1)
	worker.job = Callable()
	one_error("Use call_deferred()")
	same(unit.position, Vector2(130, 70))


func test_impulses_add_up_and_routes_are_read() -> void:
	var workers := _workers()
	var still: SteeringAgent2D = agent(Vector2(0, -300))
	var crowd: SteeringCrowd2D = add(SteeringCrowd2D.new())
	var one := crowd.spawn([Vector2(0, -600)])
	var lengths := {}
	for worker in workers:
		var spot := Vector2(0, 100 * worker.get_index())
		var unit: Node = walker(spot, spot + Vector2(500, 0), {"max_speed": 0.0}, worker)
		lengths[worker] = [0.0, []]
		worker.job = func() -> void:
			if worker.off_main == 5:
				still.add_impulse(Vector2(100, 0))
				crowd.add_impulse(one, [Vector2(100, 0)])
				lengths[worker].assign([unit.get_remaining_distance(), unit.get_route()])
	await ticks(100)
	near(still.position.x, 120.0, 2.0)
	near(crowd.get_positions(one)[0].x, 120.0, 2.0)
	for worker in workers:
		near(lengths[worker][0], 500.0, 0.01)
		same(lengths[worker][1], PackedVector2Array([worker.get_child(0).target_position]))


func test_a_question_about_the_level_is_refused_with_the_cure() -> void:
	var worker: Worker = add(Worker.new())
	worker.job = SteeringRoutes2D.can_reach.bind(agent(Vector2.ZERO), Vector2(90, 0))
	while not worker.off_main:
		await ticks(1)
	worker.job = Callable()
	one_error("Use call_deferred()")


func _workers() -> Array[Worker]:
	var workers: Array[Worker] = []
	for _group in GROUPS:
		workers.append(add(Worker.new()))
	return workers


func _set_everything(unit: Node, shared: SteeringBehavior) -> void:
	var east: Variant = Vector3.RIGHT if unit is Node3D else Vector2.RIGHT
	if randf() < 0.3:
		unit.clear_target()
		unit.behaviors = [shared] as Array[SteeringBehavior]
	unit.target_position = unit.position + east * randf_range(900, 999)
	unit.max_speed = randf_range(100, 200)
	unit.max_force = 800.0
	unit.solid = false
	unit.control = 0
	unit.rotate_to_facing = true
	unit.velocity = unit.velocity
	unit.facing = east
	unit.add_force(east)
	unit.add_impulse(east)
	unit.has_arrived()
	unit.get_route()
	unit.get_remaining_distance()
	unit.get_child(0).set_weight("seek", 1.0 + randi() % 2)
	if unit.get_index() == 0:
		shared.weight = randf_range(1, 2)
		unit.explain()
