extends Node2D
## Gold buys tanks. Destroy the red ones.

const _PRICE := 20

var gold := 0
var selection := []

var _corner := Vector2.ZERO


func _ready() -> void:
	$Workers.get_children().map(_harvest)
	SteeringOrder.move($Blue.get_children(), Vector2(400, 170))


func _process(_delta: float) -> void:
	var left := $Red.get_child_count()
	$Hud.status = "Gold: %d. Enemies: %d" % [gold, left] if left else "You have won!"


func _unhandled_input(input: InputEvent) -> void:
	var event := make_input_local(input) as InputEventMouse
	var button: int = event.button_index if event is InputEventMouseButton else 0
	if button == MOUSE_BUTTON_LEFT:
		$Box.visible = event.pressed
		_corner = event.position if event.pressed else _corner
	if event and $Box.visible:
		_select(Rect2(_corner, event.position - _corner).abs())
	if button == MOUSE_BUTTON_RIGHT and event.pressed:
		_command(event.position, event.shift_pressed, event.is_command_or_control_pressed())


func _select(area: Rect2) -> void:
	$Box.position = area.position
	$Box.size = area.size
	var units := $Blue.get_children() + $Workers.get_children()
	selection = units.filter(
		func(unit: Node) -> bool: return area.grow(12).has_point(unit.position)
	)
	for unit in units:
		unit.get_node("Ring").visible = unit in selection


func _command(spot: Vector2, queued: bool, attacks: bool) -> void:
	SteeringOrder.move(selection, spot, queued)
	for unit: Variant in selection.filter(is_instance_valid):
		unit.set(&"attacks", attacks)
		if unit.get_parent() == $Workers and spot.distance_to($Mine.position) < 70.0:
			_harvest(unit)


func _harvest(worker: Node, goal: Node = $Mine) -> void:
	SteeringOrder.move(worker, goal).finished.connect(_on_trip_ended.bind(worker, goal))


func _on_trip_ended(result: SteeringOrder.Result, worker: Variant, goal: Variant) -> void:
	if result != SteeringOrder.Result.ARRIVED:
		return
	_harvest(worker, $Base if goal == $Mine else $Mine)
	gold += int(goal == $Base)
	if gold >= _PRICE and $Blue.get_child_count() < 30:
		gold -= _PRICE
		var tank := preload("../actors/soldier.tscn").instantiate()
		tank.position = $Base.position + Vector2(90, 0)
		$Blue.add_child(tank)
		SteeringOrder.move(tank, $Base.position + Vector2(200, -60))
