extends Polygon2D
## Paints the cone of the sight that is its parent, as far as the walls let it reach.

const _RAYS := 48


func _physics_process(_delta: float) -> void:
	var sight: SteeringSight2D = get_parent()
	var guard: SteeringAgent2D = sight.get_parent()
	var points := PackedVector2Array([Vector2.ZERO])
	for ray in _RAYS + 1:
		var end := Vector2.from_angle(sight.angle * (float(ray) / _RAYS - 0.5)) * sight.distance
		var query := PhysicsRayQueryParameters2D.create(global_position, to_global(end))
		var hit := get_world_2d().direct_space_state.intersect_ray(query)
		points.append(to_local(hit.position) if hit else end)
	polygon = points
	color = Color("ff5a5a" if guard.target else "ffa53c" if guard.has_target() else "fff3b0", 0.2)
