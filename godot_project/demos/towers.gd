extends Node2D
## A tower defence in which the towers are the maze. A tower that would close the way is refused.

const _CREEP := preload("../actors/creep.tscn")
const _TOWER := preload("../actors/tower.tscn")
const _FIELD := Rect2(0.0, 0.0, 1080.0, 600.0)
const _CELL := Vector2(40.0, 40.0)
const _PRICE := 5

@export var tower_range := 110.0
@export var creeps_per_second := 1.2

var gold := 100
var lives := 20

var _sent := 0
var _due := 0.0


func _ready() -> void:
	_send_creep()
	$Route.points = PackedVector2Array([$Gate.position]) + _route()


func _physics_process(delta: float) -> void:
	_due += creeps_per_second * delta
	if _due >= 1.0:
		_due -= 1.0
		_send_creep()
	for tower: Node2D in $Towers.get_children():
		_shoot(tower, delta)
	$Hud.status = "Gold %d   Lives %d" % [gold, lives] if lives > 0 else "The creeps have won"
	if lives <= 0:
		process_mode = PROCESS_MODE_DISABLED


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed and event.button_index == MOUSE_BUTTON_LEFT:
		var cell := Rect2((make_input_local(event).position / _CELL).floor() * _CELL, _CELL)
		if gold >= _PRICE and _is_free(cell) and _leaves_a_way(cell):
			gold -= _PRICE
			var tower: Node2D = _TOWER.instantiate()
			tower.position = cell.get_center()
			$Towers.add_child(tower)
			$Route.points = PackedVector2Array([$Gate.position]) + _route()
		else:
			$Refusal.position = cell.position
			create_tween().tween_property($Refusal, ^"modulate:a", 0.0, 0.6).from(1.0)


func _is_free(cell: Rect2) -> bool:
	var things := $Towers.get_children() + $Creeps.get_children() + [$Gate, $Exit]
	var is_there := func(thing: Node2D) -> bool: return cell.grow(10.0).has_point(thing.position)
	return _FIELD.encloses(cell) and not things.any(is_there)


## New creeps need a way from the gate, and those on the field must not be shut in.
func _leaves_a_way(cell: Rect2) -> bool:
	return _route(cell) and SteeringRoutes2D.can_reach($Creeps.get_children(), $Exit.position, cell)


func _route(blocked_by: Variant = null) -> PackedVector2Array:
	return SteeringRoutes2D.find_route(self, $Gate.position, $Exit.position, 11.0, blocked_by)


func _send_creep() -> void:
	_sent += 1
	var creep: SteeringAgent2D = _CREEP.instantiate()
	creep.position = $Gate.position
	creep.target = $Exit
	creep.set_meta(&"health", 2.0 + 0.15 * _sent)
	creep.arrived.connect(func() -> void: lives -= 1)
	creep.arrived.connect(creep.queue_free)
	$Creeps.add_child(creep)


## Burns the creep in range that has the shortest way left.
func _shoot(tower: Node2D, delta: float) -> void:
	var prey: SteeringAgent2D
	for creep: SteeringAgent2D in $Creeps.get_children():
		if creep.position.distance_to(tower.position) > tower_range:
			continue
		if not prey or creep.get_remaining_distance() < prey.get_remaining_distance():
			prey = creep
	var beam: Line2D = tower.get_node("Beam")
	beam.points = [Vector2.ZERO, prey.position - tower.position] if prey else []
	if prey:
		tower.get_node("Turret").look_at(prey.global_position)
		prey.set_meta(&"health", prey.get_meta(&"health") - 0.8 * delta)
		if prey.get_meta(&"health") <= 0.0:
			gold += 2
			prey.free()
