extends CharacterBody2D
## The agent walks and applies gravity. This script only jumps, at walls and toward a high target.

const _JUMP_SPEED := 560.0

@onready var _agent: SteeringAgent2D = $Agent


func _physics_process(_delta: float) -> void:
	var way := _agent.target_position - global_position
	var is_under_target := way.y < -60.0 and absf(way.x) < 160.0
	if is_on_floor() and (is_on_wall() or is_under_target):
		velocity.y = -_JUMP_SPEED
