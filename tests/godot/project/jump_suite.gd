extends "suite.gd"
## The base of the suites for jumps. In 2D the ground's top is at y = 0, and a ledge is 80 high.

const ON_LEDGE := Vector2(400, -96)


func _behaviors(jump_height := 100.0) -> Array:
	var jump: SteeringJump = with(SteeringJump.new(), {"jump_height": jump_height})
	return [SteeringNavigate.new(), jump, SteeringSideView.new()]


func _jumper(properties := {}, spot := Vector2(0, -16)) -> SteeringAgent2D:
	var character: Node = body(CharacterBody2D.new(), spot, box(Vector2(24, 32)))
	var settings := properties.merged({"target_position": ON_LEDGE})
	return agent(Vector2.ZERO, _behaviors(), settings, character)


func _ledge() -> StaticBody2D:
	body(StaticBody2D.new(), Vector2(0, 20), box(Vector2(2000, 40)))
	return body(StaticBody2D.new(), Vector2(400, -40), box(Vector2(200, 80)))


func _crate() -> void:
	body(StaticBody3D.new(), Vector3(0, -0.5, 0), box(Vector3(30, 1, 30)))
	body(StaticBody3D.new(), Vector3(6, 0.75, 0), box(Vector3(4, 1.5, 4)))
