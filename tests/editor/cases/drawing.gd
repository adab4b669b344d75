@tool
extends "case.gd"
## Looks at the pixels of the editor's window.

const Edits := preload("res://addons/steering/editor/edits.gd")


func play():
	await new_scene("drawing_2d", Node2D.new())
	EditorInterface.set_main_screen_editor("2D")
	var rock = add(SteeringObstacle2D.new(), "Rock", {"position": Vector2(200, 200)})
	var flat := func(radius):
		var spot = rock.get_viewport_transform() * rock.to_global(Vector2(0.6, -0.8) * radius)
		return rock.get_viewport().get_parent().global_position + spot
	seen["2d"] = await _watch(rock, 40.0, flat)
	var agent: Node = add(
		SteeringAgent2D.new(), "Agent", {"position": Vector2(450, 250), "radius": 90.0}
	)
	var top: Vector2 = agent.get_viewport_transform() * Vector2(450, 160)
	seen.label_2d = await _label(agent, agent.get_viewport().get_parent().global_position + top)

	await new_scene("drawing_3d", Node3D.new())
	EditorInterface.set_main_screen_editor("3D")
	var pillar = add(SteeringObstacle3D.new(), "Pillar", {"height": 0.01})
	var viewport := EditorInterface.get_editor_viewport_3d()
	var spatial := func(radius):
		var spot = viewport.get_camera_3d().unproject_position(Vector3(0.6, 0.02, -0.8) * radius)
		return viewport.get_parent().global_position + spot
	seen["3d"] = await _watch(pillar, 1.0, spatial)
	agent = add(SteeringAgent3D.new(), "Agent", {"radius": 3.0})
	top = Vector2.INF
	for point: Vector2 in Figures.of(agent, true)[0].points:
		var spot := viewport.get_camera_3d().unproject_position(Vector3(point.x, 0.0, point.y))
		top = spot if spot.y < top.y else top
	seen.label_3d = await _label(agent, viewport.get_parent().global_position + top)


## How many pixels above the top of an agent's ring are light blue: unselected, and selected.
func _label(agent: Node, top: Vector2) -> Array[int]:
	var counts: Array[int] = []
	for selected: Node in [root, agent]:
		await select(selected)
		RenderingServer.force_draw()
		var image := get_viewport().get_texture().get_image()
		counts.append(0)
		for y in range(-18, -4):
			for x in range(-30, 30):
				var color := image.get_pixelv(top + Vector2(x, y))
				counts[-1] += int(color.r > 0.4 and color.b > color.r + 0.15)
	return counts


func _watch(obstacle, radius, on_screen):
	obstacle.radius = radius
	await select(obstacle)
	var looks := [await _look(radius, on_screen)]
	Edits.change(obstacle, "Grow", &"radius", radius * 2.0)
	looks.append(await _look(radius, on_screen))
	await select(root)
	await undo()
	looks.append(await _look(radius, on_screen))
	return looks


func _look(radius, on_screen):
	await frames()
	RenderingServer.force_draw()
	var image := get_viewport().get_texture().get_image()
	return [radius, radius * 2.0].map(func(at): return _is_orange(image, on_screen.call(at)))


func _is_orange(image, center):
	for offset in 49:
		var color: Color = image.get_pixelv(center + Vector2(offset % 7 - 3, offset / 7 - 3))
		if color.r > 0.6 and color.r > color.g + 0.2 and color.g > color.b:
			return true
	return false
