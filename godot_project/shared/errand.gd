extends Sprite2D
## A goal that a click puts somewhere else, and that moves on by itself once it has been reached.

## The agent whose arrival counts.
@export var runner: SteeringAgent2D
## Where the goal goes next, in turn.
@export var stops := PackedVector2Array()
@export var hud: Hud

var reached := 0

var _placed_by_player := false


func _ready() -> void:
	runner.arrived.connect(_on_arrived)


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed and event.button_index == MOUSE_BUTTON_LEFT:
		global_position = get_canvas_transform().affine_inverse() * event.position
		_placed_by_player = true


func _on_arrived() -> void:
	if not _placed_by_player:
		global_position = stops[reached % stops.size()]
	reached += 1
	hud.status = "Goal reached: %d" % reached
