extends Node3D
## Sends the hawk after one starling, and soon after another.

const _TURN_PER_PIXEL := 0.005

var _prey := PackedInt32Array([0])
var _random := RandomNumberGenerator.new()


func _ready() -> void:
	_random.seed = 1
	$NextPrey.timeout.connect(_choose_prey)


func _physics_process(_delta: float) -> void:
	if _prey[0] >= $Starlings.count:
		_choose_prey()
	$Prey.position = $Starlings.get_positions(_prey)[0]
	$Hud.status = "%d starlings" % $Starlings.count


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and event.button_mask:
		$Pivot.rotate_y(-event.relative.x * _TURN_PER_PIXEL)


func _choose_prey() -> void:
	_prey[0] = _random.randi_range(0, $Starlings.count - 1)
