extends Line2D
## Shows where its parent has been.

const _TICKS_PER_POINT := 3

@export var seconds := 2.0

var _ticks := 0


func _physics_process(delta: float) -> void:
	_ticks += 1
	if _ticks % _TICKS_PER_POINT == 0:
		add_point(get_parent().global_position)
		if get_point_count() * _TICKS_PER_POINT * delta > seconds:
			remove_point(0)
