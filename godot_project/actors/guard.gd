extends SteeringAgent2D
## Patrols until it sees someone, chases, searches where it lost them, and returns.

signal caught

const _WALK := 70.0
const _RUN := 135.0

var _search: Tween

@onready var sight: SteeringSight2D = $Sight


func _ready() -> void:
	sight.spotted.connect(_chase)
	sight.lost.connect(func(_node: Node2D, where: Vector2) -> void: target_position = where)
	arrived.connect(_on_arrived)


func _physics_process(_delta: float) -> void:
	max_speed = _RUN if has_target() else _WALK


func _chase(node: Node2D) -> void:
	if _search:
		_search.kill()
	sight.rotation = 0.0
	target = node


func _on_arrived() -> void:
	if target:
		caught.emit()
	elif has_target() and not (_search and _search.is_running()):
		_search = create_tween().set_process_mode(Tween.TWEEN_PROCESS_PHYSICS)
		for turn: float in [1.8, -1.8, 0.0]:
			_search.tween_property(sight, ^"rotation", turn, 0.9)
		# Without a target, Patrol takes over again.
		_search.tween_callback(clear_target)
