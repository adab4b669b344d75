extends SteeringAgent2D
## Shoots at the nearest enemy in view. On an attack-move it halts to do so.

## The layers of blue and red. All are also on the first, so that they avoid each other.
const _TEAMS := 0b110

var attacks := false
var health := 1.0

@onready var _speed := max_speed


func _ready() -> void:
	$Sight.mask = _TEAMS & ~layer


func _physics_process(delta: float) -> void:
	var enemy: Node2D = $Sight.get_nearest() if attacks or not velocity else null
	max_speed = 0.0 if enemy and attacks else _speed
	$Beam.points = [Vector2.ZERO, to_local(enemy.global_position)] if enemy else []
	if enemy:
		enemy.health -= 0.3 * delta
	if health <= 0.0:
		queue_free()
