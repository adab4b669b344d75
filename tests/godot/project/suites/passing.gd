extends "../suite.gd"
## Bodies of the level that are under way.


func test_a_character_lets_a_train_of_the_level_pass() -> void:
	var level: Node2D = add(Node2D.new())
	add(SteeringObstacle2D.new(), {"shape": SteeringObstacle2D.Shape.LEVEL}, level)
	var train: Node2D = body(
		AnimatableBody2D.new(), Vector2(300, -400), box(Vector2(80, 1000)), level
	)
	await _cross(
		train, CharacterBody2D.new(), Vector2(0, 2.5), Vector2(600, 0), CircleShape2D.new()
	)


func test_a_3d_character_lets_a_train_of_the_level_pass() -> void:
	var level: Node3D = add(Node3D.new())
	add(SteeringObstacle3D.new(), {"shape": SteeringObstacle3D.Shape.LEVEL}, level)
	body(StaticBody3D.new(), Vector3(0, -1.5, 0), box(Vector3(60, 1, 100)), level)
	var shape := box(Vector3(2, 3, 25))
	var train: Node3D = body(AnimatableBody3D.new(), Vector3(7, 0.5, -10), shape, level)
	var step := Vector3(0, 0, 0.06)
	await _cross(train, CharacterBody3D.new(), step, Vector3(15, -1, 0), CapsuleShape3D.new())


## The train's tail is past after 6 seconds. To run round its head would take twice as long.
func _cross(train: Node, character: Node, step: Variant, goal: Variant, shape: Resource) -> void:
	body(character, goal * 0, shape)
	var unit: Node = agent(goal * 0, [SteeringNavigate.new()], {}, character)
	unit.target_position = goal
	var arrivals := listen(unit.arrived)
	var farthest := 0.0
	for _tick in 540:
		train.position += step
		await ticks(1)
		farthest = maxf(farthest, character.position.dot(step.normalized()))
	same(arrivals.size(), 1)
	below(farthest, 0.2 * goal.length())
