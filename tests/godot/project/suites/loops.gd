extends "../ground_suite.gd"
## The loops over nodes do the same in GDScript as in C.

const TransformLoops := preload("res://addons/steering/internal/agents/transform_loops.gd")


func test_both_kinds_of_loop_move_2d_nodes_alike() -> void:
	await _compare(_fill_2d, 0.05)


func test_both_kinds_of_loop_move_3d_nodes_alike() -> void:
	await _compare(_fill_3d, 0.002)


func _compare(fill: Callable, tolerance: float) -> void:
	var were_used := TransformLoops.are_used
	var first: Array = await _play(fill)
	TransformLoops.are_used = true
	var second: Array = await _play(fill)
	TransformLoops.are_used = were_used
	for index in first.size():
		near(second[index], first[index], tolerance)


## Returns where each agent is and how it is turned, on every tenth tick.
func _play(fill: Callable) -> Array:
	await ticks(1)
	var stage: Node = add(with(SubViewport.new(), {"own_world_3d": true}))
	var units: Array = fill.call(stage)
	var starts := units.map(func(unit: Node) -> Variant: return unit.global_position)
	var record := []
	for turn in 9:
		await ticks(10)
		if turn == 3:
			units[0].position *= 0.5
		for unit: Node in units:
			var axes: Variant = unit.global_basis if unit is Node3D else unit.global_transform
			record.append_array([axes.x * unit.radius, axes.y * unit.radius, unit.global_position])
	for index in units.size():
		above(units[index].global_position.distance_to(starts[index]), units[index].radius)
	stage.free()
	return record


func _fill_2d(stage: Node) -> Array:
	var turned: Node = add(Node2D.new(), {"rotation": 0.7, "position": Vector2(9, -400)}, stage)
	var units := [walker(Vector2(30, 5), Vector2(300, -500), {}, turned)]
	body(StaticBody2D.new(), Vector2(150, 300), box(Vector2(20, 900)), stage)
	var disc: Resource = with(CircleShape2D.new(), {"radius": 16.0})
	for index in 5:
		var character: Node = body(CharacterBody2D.new(), Vector2(0, 32 * index), disc, stage)
		character.motion_mode = CharacterBody2D.MOTION_MODE_FLOATING
		var goal := Vector2(300, 60 if index else 300)
		units.append(walker(Vector2.ZERO, goal, {"moves_body": index < 4}, character))
		if index == 4:
			get_tree().physics_frame.connect(character.move_and_slide)
	var rigid: Node = body(RigidBody2D.new(), Vector2(-300, 0), disc, stage)
	rigid.gravity_scale = 0.0
	return units + [walker(Vector2.ZERO, Vector2(-500, 90), {}, rigid)]


func _fill_3d(stage: Node) -> Array:
	var turned: Node = add(Node3D.new(), {"rotation": Vector3(0, 0.7, 0)}, stage)
	var units := [walker(Vector3(30, 0, 5), Vector3(20, 0, 9), {}, turned)]
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(30, 1, 30)), stage)
	body(StaticBody3D.new(), Vector3(3, 0, 0), box(Vector3(2, 0.3, 9)), stage)
	var capsule := CapsuleShape3D.new()
	for index in 3:
		var character: Node = body(CharacterBody3D.new(), Vector3(0, 1.2, index), capsule, stage)
		units.append(walker(Vector3.ZERO, Vector3(8, 0, 1), {}, character))
	var drone: Node = body(RigidBody3D.new(), Vector3(0, 9, -9), SphereShape3D.new(), stage)
	for parent: Node in [stage, drone]:
		var spot := Vector3(0, 9, 9) if parent == stage else Vector3.ZERO
		units.append(agent(spot, [SteeringArrive.new(), SteeringFlight.new()], {}, parent))
		units[-1].target_position = Vector3(9, 14, spot.z)
	return units
