extends CharacterBody3D
## The agent moves the body. This gives it a colour, paces its walk, and plays a leap over links.

const _COATS: Array[Color] = [
	Color("e8453c"), Color("2f7de1"), Color("ffc233"), Color("1fb58f"), Color("a45ee5")
]
const _LEAP_SECONDS := 0.8
const _LEAP_HEIGHT := 2.4
## How far one round of the walking animation goes.
const _STRIDE := 1.9

@onready var _agent: SteeringAgent3D = $Agent
@onready var _gait: SteeringGait = $Agent/Gait
@onready var _tree: AnimationTree = $Agent/AnimationTree


func _ready() -> void:
	var coat := StandardMaterial3D.new()
	coat.albedo_color = _COATS[get_index() % _COATS.size()]
	$Agent/Figure/Coat.material_override = coat
	$Agent/Figure/Cap.material_override = coat
	_agent.link_reached.connect(_leap)


func _process(_delta: float) -> void:
	_tree.set(&"parameters/move/pace/scale", _gait.local_velocity.length() / _STRIDE)


func _leap(_link: NavigationLink3D, start: Vector3, end: Vector3) -> void:
	_agent.control = SteeringAgent3D.ControlMode.SCRIPTED
	var tween := create_tween().set_process_mode(Tween.TWEEN_PROCESS_PHYSICS)
	tween.tween_method(_fly.bind(start, end), 0.0, 1.0, _LEAP_SECONDS)
	tween.tween_callback(func() -> void: _agent.control = SteeringAgent3D.ControlMode.STEERED)


func _fly(share: float, start: Vector3, end: Vector3) -> void:
	global_position = start.lerp(end, share) + Vector3.UP * _LEAP_HEIGHT * sin(share * PI)
