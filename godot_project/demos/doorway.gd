extends Node2D
## Sends each person who has left on the right back to the left, and counts them.

const _EXIT_X := 980.0
const _ENTRY_X := 30.0

var passed := 0

var _random := RandomNumberGenerator.new()


func _ready() -> void:
	_random.seed = 1


func _physics_process(_delta: float) -> void:
	for person: SteeringAgent2D in $People.get_children():
		if person.global_position.x > _EXIT_X:
			person.global_position = Vector2(_ENTRY_X, _random.randf_range(40.0, 560.0))
			passed += 1
			$Hud.status = "%d through" % passed
