extends SceneTree
## Starts a 3D level in a window, where the game does not wait for a bake. Prints how many ticks
## passed before the agent moved, where it ended, and if the engine's workers were free.


func _initialize() -> void:
	await process_frame
	var suite: Node = load("res://ground_suite.gd").new()
	root.add_child(suite)
	suite.level()
	suite.slab(Vector3.ZERO, Vector3(40, 1, 40))
	for index in 36:
		if index % 6 != 4:
			suite.slab(
				Vector3(index % 6 * 6 - 15, 2, floori(index / 6.0) * 6 - 15), Vector3.ONE * 2.0
			)
	suite.ramp(Vector3(10, 0, 3), Vector3(4, 2, 3), 2.0)
	var start := Vector3(12, 0, 6)
	var agent: SteeringAgent3D = suite.person(false, start, Vector3(3, 2, 3))
	var waited := 0
	var surface: RefCounted = agent._steering_proxy.simulation.navigation.surface
	var workers_were_free := false
	while agent.position == start:
		waited += 1
		await physics_frame
		if waited == 2:
			_meet_all_workers()
			workers_were_free = surface._bake != null and not surface._bake.is_done()
	await agent.arrived
	var end := agent.position
	var report := {"waited": waited, "workers_were_free": workers_were_free}
	print("RESULT ", JSON.stringify(report.merged({"end": [end.x, end.y, end.z]})))
	quit()


## Has each of the engine's workers wait for all the others, so it returns once all are free.
func _meet_all_workers() -> void:
	var count := OS.get_processor_count()
	var come := Semaphore.new()
	var go := Semaphore.new()
	var meet := func(_index: int) -> void:
		come.post()
		go.wait()
	var task := WorkerThreadPool.add_group_task(meet, count, count, true)
	for _worker in count:
		come.wait()
	go.post(count)
	WorkerThreadPool.wait_for_group_task_completion(task)
