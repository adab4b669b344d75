@tool
extends "case.gd"


func play():
	await new_scene("gizmos_3d", Node3D.new())
	EditorInterface.set_main_screen_editor("3D")
	var square := PackedVector2Array(
		[Vector2(-1, -1), Vector2(1, -1), Vector2(1, 1), Vector2(-1, 1)]
	)
	var values := {"position": Vector3(-0.5, 0.25, -0.5), "polygon": square}
	var wall = add(SteeringObstacle3D.new(), "Wall", values)
	await select(wall)
	await _drag(wall, Vector2(-1, 1), Vector2(-1.5, 1.25))
	seen.dragged = pairs(wall.polygon)
	await _drag(wall, Vector2(0, -1), Vector2(0, -1.75))
	seen.inserted = pairs(wall.polygon)
	await _drag(wall, wall.polygon[1], wall.polygon[0])
	seen.merged = pairs(wall.polygon)
	for step in 3:
		await undo()
	seen.undone = pairs(wall.polygon)
	var separation := SteeringSeparation.new()
	separation.radius = 3.0
	values = {"position": Vector3(4, 1, 6), "behaviors": list([separation])}
	var agent = add(SteeringAgent3D.new(), "Agent", values)
	await select(agent)
	seen.agent = figures(agent)
	seen.gizmos = agent.get_gizmos().map(func(gizmo): return gizmo.get_plugin()._get_gizmo_name())
	save()


func _drag(wall, from, to):
	var viewport := EditorInterface.get_editor_viewport_3d()
	var shown := func(point):
		var spot = wall.to_global(Vector3(point.x, 0.0, point.y))
		return viewport.get_camera_3d().unproject_position(spot)
	await drag(viewport.get_parent(), shown.call(from), shown.call(to))
