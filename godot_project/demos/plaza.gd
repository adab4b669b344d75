extends Node3D
## Sends the crowd to where the player clicks, or round the markers until the first click.

const _SCENERY_LAYER := 1
const _TURN_PER_PIXEL := 0.005

var _stop := 0

@onready var _agents := get_tree().get_nodes_in_group(&"agents")


func _ready() -> void:
	_send_to($Beacon.position)
	$Tour.timeout.connect(_go_to_next_stop)


func _physics_process(_delta: float) -> void:
	var there := _agents.filter(func(agent: SteeringAgent3D) -> bool: return agent.has_arrived())
	$Hud.status = "%d of %d arrived" % [there.size(), _agents.size()]


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and event.button_mask & MOUSE_BUTTON_MASK_RIGHT:
		$Pivot.rotate_y(-event.relative.x * _TURN_PER_PIXEL)
	if event is InputEventMouseButton and event.pressed and event.button_index == MOUSE_BUTTON_LEFT:
		var camera: Camera3D = $Pivot/Camera3D
		var from := camera.project_ray_origin(event.position)
		var hit := _cast(from, camera.project_ray_normal(event.position))
		if hit:
			# A click on a wall means the floor in front of it.
			hit = _cast(hit.position + hit.normal * 0.2, Vector3.DOWN)
		if hit:
			_send_to(hit.position)
			$Tour.stop()


func _cast(from: Vector3, direction: Vector3) -> Dictionary:
	var ray := PhysicsRayQueryParameters3D.create(from, from + direction * 200.0, _SCENERY_LAYER)
	return get_world_3d().direct_space_state.intersect_ray(ray)


func _send_to(spot: Vector3) -> void:
	$Beacon.position = spot
	for agent: SteeringAgent3D in _agents:
		agent.target_position = spot


func _go_to_next_stop() -> void:
	_send_to($Stops.get_child(_stop % $Stops.get_child_count()).position)
	_stop += 1
