extends SteeringGate
## Swings the door open for whoever asks, and shuts it when nobody has been near for a while.

const _SWING_SPEED := 3.5
const _NEAR := 3.0
const _OPEN_SECONDS := 2.0

var _time_left := 0.0
var _angle := 0.0

@onready var _door: Node3D = get_parent()
@onready var _agents := get_tree().get_nodes_in_group(&"agents")


func _ready() -> void:
	requested.connect(func(_agent: Node) -> void: _time_left = _OPEN_SECONDS)


func _physics_process(delta: float) -> void:
	_time_left = _OPEN_SECONDS if is_open and _agents.any(_is_passing) else _time_left - delta
	is_open = _time_left > 0.0
	_angle = move_toward(_angle, PI / 2.0 if is_open else 0.0, _SWING_SPEED * delta)
	_door.rotation.y = _angle


func _is_passing(agent: SteeringAgent3D) -> bool:
	return (
		agent.global_position.distance_to(_door.global_position) < _NEAR and not agent.has_arrived()
	)
