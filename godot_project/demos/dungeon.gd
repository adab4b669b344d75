extends Node2D
## While an arrow key is held, the hero matches that velocity in place of finding its own way.

@onready var _hero: SteeringAgent2D = $Hero/Agent
@onready var _navigate: SteeringNavigate = _hero.behaviors[0]
@onready var _keys: SteeringMatchVelocity = _hero.behaviors[1]


func _physics_process(_delta: float) -> void:
	var wish := Input.get_vector(&"ui_left", &"ui_right", &"ui_up", &"ui_down") * _hero.max_speed
	if wish != _keys.velocity:
		_keys.velocity = wish
		_keys.enabled = true
		_navigate.enabled = false


func _input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed:
		_keys.enabled = false
		_navigate.enabled = true
