extends Node3D
## Moves the beacon to where the player clicks, or round the markers until the first click.

const _SECONDS_AT_A_STOP := 9.0
const _SCENERY_LAYER := 1

var _time := 0.0
var _stop := 0
var _touring := true


func _physics_process(delta: float) -> void:
	_time += delta
	if _touring and _time > _SECONDS_AT_A_STOP:
		_time = 0.0
		$Beacon.position = $Stops.get_child(_stop % $Stops.get_child_count()).position
		_stop += 1


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed and event.button_index == MOUSE_BUTTON_LEFT:
		var camera: Camera3D = $Camera3D
		var from := camera.project_ray_origin(event.position)
		var to := from + camera.project_ray_normal(event.position) * camera.far
		var ray := PhysicsRayQueryParameters3D.create(from, to, _SCENERY_LAYER)
		var hit := get_world_3d().direct_space_state.intersect_ray(ray)
		if hit:
			$Beacon.position = hit.position
			_touring = false
