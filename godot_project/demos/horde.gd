extends Node2D
## Survive for as long as you can. Slimes bite when they touch you, and wasps sting from afar.

const _GATES: PackedVector2Array = [
	Vector2(30, 30), Vector2(1050, 30), Vector2(30, 570), Vector2(1050, 570)
]
const _BLAST_RANGE := 95.0
const _BLAST_SECONDS := 1.1
const _DASH := 900.0
const _SLIME := Color("5fd4a0")
const _WASP := Color("f78fd0")
const _HURT := Color("ff8066")

@export var knock_back := 500.0

var health := 100.0
var kills := 0

var _seconds := 0.0
var _since_blast := 0.0
var _wounded: Dictionary[int, bool] = {}
var _stings := PackedVector2Array()
var _random := RandomNumberGenerator.new()

@onready var _hero: SteeringAgent2D = $Hero
@onready var _slimes: SteeringCrowd2D = $Slimes
@onready var _wasps: SteeringCrowd2D = $Wasps


func _ready() -> void:
	_random.seed = 1


func _physics_process(delta: float) -> void:
	_seconds += delta
	_reinforce(_slimes, _SLIME, 40.0 + 4.0 * _seconds)
	_reinforce(_wasps, _WASP, 3.0 + 0.1 * _seconds)
	_since_blast += delta
	if _since_blast > _BLAST_SECONDS:
		_blast()
	var bites := _slimes.get_indices_within(_hero.position, _hero.radius + _slimes.radius + 2.0)
	_stings = _wasps.get_positions(_wasps.get_indices_within(_hero.position, 170.0))
	health = maxf(health - (2.0 * bites.size() + 0.3 * _stings.size()) * delta, 0.0)
	$Hud.status = "Health %d   Kills %d" % [ceili(health), kills]
	if not health:
		$Hud.status = "You lasted %d seconds" % _seconds
		process_mode = PROCESS_MODE_DISABLED
	queue_redraw()


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed and event.button_index == MOUSE_BUTTON_LEFT:
		var way := _hero.position.direction_to(make_input_local(event).position)
		_hero.add_impulse(way * _DASH * _hero.mass)


func _draw() -> void:
	var fade := maxf(1.0 - 3.0 * _since_blast, 0.0)
	draw_circle(_hero.position, _BLAST_RANGE, Color(1.0, 0.8, 0.3, 0.04 + 0.3 * fade))
	for wasp in _stings:
		draw_line(wasp, _hero.position, Color(_WASP, 0.35), 1.5, true)


func _reinforce(crowd: SteeringCrowd2D, color: Color, wanted: float) -> void:
	if crowd.count < wanted and _random.randf() < 0.5:
		var scatter := Vector2.from_angle(_random.randf() * TAU) * 15.0
		crowd.set_color(crowd.spawn([_GATES[_random.randi() % _GATES.size()] + scatter]), color)


## Kills the wasps in range. A slime is knocked back the first time, and dies the second.
func _blast() -> void:
	_since_blast = 0.0
	var swatted := _wasps.get_indices_within(_hero.position, _BLAST_RANGE)
	_wasps.remove(swatted)
	kills += swatted.size()
	for slime in _slimes.get_indices_within(_hero.position, _BLAST_RANGE):
		if _wounded.erase(slime):
			_slimes.remove([slime])
			kills += 1
		else:
			_wounded[slime] = true
			_slimes.set_color([slime], _HURT)
			var away := _hero.position.direction_to(_slimes.get_positions([slime])[0])
			_slimes.add_impulse([slime], [away * knock_back])
