extends SceneTree
## Uses a little of everything, while the probe records the calls in the file named by the argument.

const Bridge := preload("res://addons/steering/bridge/bridge.gd")

var _world := SteeringWorld.new()


func _initialize() -> void:
	Bridge.invoke("probe.record", [OS.get_cmdline_user_args()[0]])
	await process_frame
	_world.manual_stepping = true
	root.add_child(_world)
	var wall := SteeringObstacle2D.new()
	wall.polygon = [Vector2(90, -30), Vector2(130, -20), Vector2(110, 60)]
	var path := SteeringPath2D.new()
	path.curve = Curve2D.new()
	for point: Vector2 in [Vector2(0, 90), Vector2(200, 120), Vector2(220, 300)]:
		path.curve.add_point(point)
	root.add_child(wall)
	root.add_child(path)
	var leader := _agent(Vector2(5, 80), [SteeringFollowPath.new(), SteeringAvoidAgents.new()])
	leader.path = path
	var chaser := _agent(Vector2(20, 10), [SteeringPursue.new(), SteeringFuzzyContainment.new()])
	chaser.target = leader
	var walker := _agent(Vector2(50, 0), [SteeringNavigate.new(), SteeringQueue.new()])
	walker.target_position = Vector2(250, 10)
	var crowd := SteeringCrowd2D.new()
	crowd.behaviors = [SteeringFlocking.new(), SteeringSeek.new()]
	crowd.count = 6
	root.add_child(crowd)
	await _step()

	var saved := _world.snapshot()
	var born := crowd.spawn([Vector2(1, 2), Vector2(40, 3)], [Vector2.UP, Vector2.LEFT])
	crowd.set_targets(born, [Vector2(300, 40)])
	crowd.set_positions(born, crowd.get_positions([0, 1]))
	crowd.set_color(crowd.get_indices_within(Vector2.ZERO, 500), Color.RED)
	crowd.remove(crowd.get_indices().slice(1, 3))
	wall.position.x += 9
	walker.radius = 9
	walker.velocity = Vector2(3, 50)
	walker.add_force(Vector2(100, 7))
	chaser.global_position = Vector2(-40, 33)
	chaser.control = SteeringAgent2D.ControlMode.SCRIPTED
	await _step()

	chaser.explain()
	walker.has_arrived()
	chaser.position.x += 1
	_world.restore(saved)
	leader.free()
	wall.free()
	await _step()
	quit()


func _agent(at: Vector2, behaviors: Array[SteeringBehavior]) -> SteeringAgent2D:
	var agent := SteeringAgent2D.new()
	agent.position = at
	agent.behaviors = behaviors
	root.add_child(agent)
	return agent


func _step() -> void:
	_world.step(1.0 / 30)
	await process_frame
