extends Node2D
## The left button orders the blue army, and the right button the red one.

const _FIELD := Rect2(0.0, 0.0, 1080.0, 600.0)


func _ready() -> void:
	for tank: SteeringAgent2D in get_tree().get_nodes_in_group(&"agents"):
		tank.arrived.connect(_count)
	_order($Blue, $BlueFlag, $BlueFlag.position)
	_order($Red, $RedFlag, $RedFlag.position)


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed:
		var spot: Vector2 = make_input_local(event).position
		if _FIELD.has_point(spot) and event.button_index == MOUSE_BUTTON_LEFT:
			_order($Blue, $BlueFlag, spot)
		elif _FIELD.has_point(spot) and event.button_index == MOUSE_BUTTON_RIGHT:
			_order($Red, $RedFlag, spot)


func _order(army: Node, flag: Node2D, spot: Vector2) -> void:
	flag.position = spot
	for tank: SteeringAgent2D in army.get_children():
		tank.target_position = spot
	_count()


func _count() -> void:
	var tanks := get_tree().get_nodes_in_group(&"agents")
	var there := tanks.filter(func(tank: SteeringAgent2D) -> bool: return tank.has_arrived())
	$Hud.status = "%d of %d arrived" % [there.size(), tanks.size()]
