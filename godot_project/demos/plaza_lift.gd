extends SteeringGate
## Takes the platform to the end at which it is wanted.

## The platform's position at the link's start, and at its end.
@export var stops: Array[Vector3]
@export var speed := 2.5


func _physics_process(delta: float) -> void:
	if wanted_end >= 0:
		platform.position = platform.position.move_toward(stops[wanted_end], speed * delta)
		is_open = platform.position.is_equal_approx(stops[wanted_end])
