extends Node2D
## Take the three jewels and get back to the door, without being caught.

const _REACH := 24.0

@onready var _thief: SteeringAgent2D = $Thief


func _ready() -> void:
	for guard in $Guards.get_children():
		guard.caught.connect(_end.bind("Caught!"))


func _physics_process(_delta: float) -> void:
	for jewel: Node2D in $Jewels.get_children():
		if jewel.position.distance_to(_thief.position) < _REACH:
			jewel.free()
	var left := $Jewels.get_child_count()
	$Hud.status = "Jewels left: %d" % left if left else "Now get out!"
	if not left and $Door.position.distance_to(_thief.position) < _REACH:
		_end("You got away!")


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed and event.button_index == MOUSE_BUTTON_LEFT:
		_thief.target_position = make_input_local(event).position


func _end(words: String) -> void:
	$Hud.status = words
	process_mode = PROCESS_MODE_DISABLED
