extends CharacterBody2D
## The agent walks and jumps. This script only stretches and squashes the sprite.

@onready var _agent: SteeringAgent2D = $Agent
@onready var _sprite: Sprite2D = $Agent/Sprite2D
@onready var _size := _sprite.scale


func _ready() -> void:
	var jump: SteeringJump = _agent.behaviors[1]
	jump.took_off.connect(_spring.bind(Vector2(0.75, 1.25)).unbind(2))
	jump.landed.connect(_spring.bind(Vector2(1.25, 0.75)))


func _spring(agent: Node, stretch: Vector2) -> void:
	if agent == _agent:
		create_tween().tween_property(_sprite, "scale", _size, 0.2).from(_size * stretch)
