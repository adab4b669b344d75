@tool
extends "case.gd"
## Drags an agent by its sprite, and by its radius handle.

const Handles := preload("res://addons/steering/editor/gizmos/handles.gd")

var _canvas: Control


func play() -> void:
	await new_scene("agent_handles", Node2D.new())
	EditorInterface.set_main_screen_editor("2D")
	_canvas = first("CanvasItemEditorViewport", EditorInterface.get_editor_main_screen())
	var agent: Node2D = add(SteeringAgent2D.new(), "Agent", {"position": Vector2(100, 200)})
	var texture := PlaceholderTexture2D.new()
	texture.size = Vector2(80, 80)
	var sprite: Node2D = add(Sprite2D.new(), "Sprite", {"texture": texture}, agent)
	await select(root)
	await _drag(Vector2(110, 180), Vector2(210, 230))
	seen.moved = pairs([agent.global_position, sprite.global_position])
	agent.remove_meta(&"_edit_group_")
	await select(root)
	await _drag(Vector2(210, 230), Vector2(210, 130))
	seen.ungrouped = pairs([agent.global_position, sprite.global_position])
	agent.scale = Vector2(2, 2)
	await select(agent)
	await _drag(Handles.points(agent)[0], agent.position + Vector2(-30, 40))
	seen.radius = [agent.radius]
	await undo()
	seen.radius.append(agent.radius)
	seen.captions = Figures.of(agent, true).map(
		func(one: RefCounted) -> String: return one.caption(agent)
	)
	await _sight(agent)
	save()
	await _spatial()
	await open("agent_handles")
	seen.regrouped = [root.get_node("Agent").has_meta(&"_edit_group_")]
	EditorInterface.reload_scene_from_path(root.scene_file_path)
	await open("agent_handles")
	seen.regrouped.append(root.get_node("Agent").has_meta(&"_edit_group_"))


func _sight(agent: Node2D) -> void:
	var sight: Node2D = add(SteeringSight2D.new(), "Sight", {"distance": 100.0}, agent)
	await select(sight)
	await _drag(Handles.points(sight)[0], agent.position + Vector2(150, 0))
	await _drag(Handles.points(sight)[1], agent.position + Vector2(60, 60))
	seen.sight = [sight.distance, rad_to_deg(sight.angle), figures(sight)[0].box]
	await undo()
	seen.sight.append(rad_to_deg(sight.angle))


func _spatial() -> void:
	await new_scene("agent_handles_3d", Node3D.new())
	EditorInterface.set_main_screen_editor("3D")
	var agent: Node3D = add(SteeringAgent3D.new(), "Agent", {"radius": 1.5})
	await select(agent)
	var viewport := EditorInterface.get_editor_viewport_3d()
	var rim := Handles.points(agent)[0]
	var from := viewport.get_camera_3d().unproject_position(Vector3(rim.x, 0.0, rim.y))
	var to := viewport.get_camera_3d().unproject_position(Vector3(-1.2, 0.0, 1.6))
	await drag(viewport.get_parent(), from, to)
	seen.radius_3d = [agent.radius]
	await undo()
	seen.radius_3d.append(agent.radius)
	seen.caption_3d = Figures.of(agent, true)[0].caption(agent)
	save()


func _drag(from: Vector2, to: Vector2) -> void:
	var view: Transform2D = root.get_viewport_transform()
	await click(_canvas, view * from, true)
	# The editor starts a drag only once the pointer has moved a little.
	for share: float in [0.2, 0.6, 1.0]:
		await move(_canvas, view * from.lerp(to, share))
	await click(_canvas, view * to, false)
