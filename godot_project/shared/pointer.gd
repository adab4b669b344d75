extends Sprite2D
## A target that follows the mouse, and roams by itself while the mouse rests.

const _IDLE_SECONDS := 3.0
const _ROAMING_SPEED := 260.0

@export var area := Rect2(0.0, 0.0, 1080.0, 600.0)
## How fast it goes round its figure of eight, in radians a second.
@export var pace := 0.3
## Above 0, it rests at points this many radians apart.
@export var stride := 0.0

var _time := 0.0
var _idle := INF


func _physics_process(delta: float) -> void:
	_time += delta * pace
	_idle += delta
	if _idle > _IDLE_SECONDS:
		var phase := snappedf(_time, stride)
		var spot := area.get_center() + area.size * 0.36 * Vector2(sin(phase), sin(phase * 2.0))
		global_position = global_position.move_toward(spot, _ROAMING_SPEED * delta)


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion:
		var spot: Vector2 = get_canvas_transform().affine_inverse() * event.position
		if area.has_point(spot):
			global_position = spot
			_idle = 0.0
