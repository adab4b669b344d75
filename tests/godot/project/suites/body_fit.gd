extends "../suite.gd"
## Which agents are said not to fit their bodies.


func complaint(holder: Node, shape: Resource, behaviors := [], properties := {}) -> String:
	var spot: Variant = Vector3(7, 8, 9) if holder is Node3D else Vector2(70, 80)
	var unit: Node = agent(spot * 0.0, behaviors, properties, body(holder, spot, shape))
	var warnings := Array(unit._get_configuration_warnings())
	holder.free()
	return "".join(warnings.filter(func(text: String) -> bool: return "Fit to Body" in text))


func test_only_the_axes_that_are_steered_count() -> void:
	var tall := box(Vector2(32, 90))
	check("needs 47.8 px" in complaint(CharacterBody2D.new(), tall))
	var low := {"position": Vector2(0, 45)}
	same(complaint(CharacterBody2D.new(), tall, [SteeringSideView.new()], low), "")
	same(complaint(RigidBody3D.new(), CapsuleShape3D.new(), [], {"position": Vector3.DOWN}), "")
	var flyer := complaint(RigidBody3D.new(), CapsuleShape3D.new(), [SteeringFlight.new()])
	check("needs 1.0 m" in flyer, flyer)


func test_a_little_room_and_agents_that_move_no_body_are_let_be() -> void:
	same(complaint(CharacterBody2D.new(), with(CircleShape2D.new(), {"radius": 12.0})), "")
	var scripted := {"control": SteeringAgent2D.ControlMode.SCRIPTED}
	same(complaint(CharacterBody2D.new(), box(Vector2(99, 99)), [], scripted), "")
	same(complaint(StaticBody2D.new(), box(Vector2(99, 99))), "")


func test_shapes_without_a_size_give_no_advice() -> void:
	for shape: Shape2D in [null, WorldBoundaryShape2D.new(), SeparationRayShape2D.new()]:
		same(complaint(CharacterBody2D.new(), shape), "")
	for shape: Shape3D in [null, ConcavePolygonShape3D.new(), SeparationRayShape3D.new()]:
		same(complaint(CharacterBody3D.new(), shape), "")
