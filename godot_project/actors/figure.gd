extends Sprite2D
## Shows a sheet that has a row for each direction. The first column stands, and the others walk.

@export var gait: SteeringGait
## How far the figure goes in one round of its frames.
@export var stride := 60.0

var _phase := 0.0


func _process(delta: float) -> void:
	_phase = fposmod(_phase + gait.local_velocity.length() * delta / stride, 1.0)
	var column := 1 + int(_phase * (hframes - 1)) if gait.is_moving else 0
	frame_coords = Vector2i(column, gait.direction)
