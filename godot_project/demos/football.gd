extends Node2D
## Rolls the ball, and lets whoever reaches it kick it toward the other goal.

const _PITCH := Rect2(50.0, 30.0, 980.0, 540.0)
const _GOAL_WIDTH := 150.0
const _REACH := 22.0
const _FRICTION := 0.8
const _KICK_PAUSE := 0.3
const _KICK_SPREAD := 0.4

@export var kick_speed := 560.0

var kicks := 0

var _goals := {"Blue": 0, "Red": 0}
var _velocity := Vector2.ZERO
var _pause := 0.0
var _random := RandomNumberGenerator.new()

@onready var _ball: Node2D = $Ball


func _ready() -> void:
	_random.seed = 1
	_show_score()


func _physics_process(delta: float) -> void:
	_velocity *= exp(-_FRICTION * delta)
	_ball.position += _velocity * delta
	_ball.rotation += _velocity.length() * delta * 0.05
	_keep_in_play()
	_pause -= delta
	for player: SteeringAgent2D in get_tree().get_nodes_in_group(&"agents"):
		if _pause <= 0.0 and player.global_position.distance_to(_ball.position) < _REACH:
			_kick($RightGoal if player.get_parent() == $Blue else $LeftGoal)


func _kick(goal: Node2D) -> void:
	var aim := _ball.position.direction_to(goal.position)
	_velocity = aim.rotated(_random.randf_range(-_KICK_SPREAD, _KICK_SPREAD)) * kick_speed
	_pause = _KICK_PAUSE
	kicks += 1


func _keep_in_play() -> void:
	var inside := _ball.position.clamp(_PITCH.position, _PITCH.end)
	var over := _ball.position - inside
	_ball.position = inside
	_velocity *= Vector2(-1.0 if over.x else 1.0, -1.0 if over.y else 1.0)
	if over.x and absf(inside.y - _PITCH.get_center().y) < _GOAL_WIDTH / 2.0:
		_goals["Blue" if over.x > 0.0 else "Red"] += 1
		_ball.position = _PITCH.get_center()
		_velocity = Vector2.ZERO
		_show_score()


func _show_score() -> void:
	$Hud.status = "Blue %d : %d Red" % _goals.values()
