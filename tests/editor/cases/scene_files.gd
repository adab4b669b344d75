@tool
extends "case.gd"

var _menu: Node


func play():
	_menu = get_tree().root.find_child("SceneFiles", true, false)
	await new_scene("loaded_2d", Node2D.new())
	seen.empty = await _use("Save", "empty.toml")
	seen.mistake = await _use("Load", "cases/mistake.toml")
	seen.after_mistake = root.get_child_count()
	await _use("Load", "cases/yard.toml")
	seen.nodes = _nodes()
	await undo()
	seen.after_undo = root.get_child_count()
	await redo()
	await _use("Save", "yard_2d.toml")
	save()

	await new_scene("loaded_3d", Node3D.new())
	await _use("Load", "cases/yard.toml")
	await _use("Save", "yard_3d.xml")
	save()

	for kind: String in ["Node2D", "Node3D"]:
		await new_scene("ground_" + kind, ClassDB.instantiate(kind))
		await _use("Load", "cases/ground.toml")
		await _use("Save", "ground_%s.toml" % kind)
		save()

	for kind: String in ["Node2D", "Node3D"]:
		await new_scene("gates_" + kind, ClassDB.instantiate(kind))
		await _use("Load", "cases/gates.toml")
		seen["gates_" + kind] = root.find_children("*", "SteeringGate").map(_gate)
		seen["gate_notes_" + kind] = await _use("Save", "gates_%s.toml" % kind)
		save()

	await new_scene("sky_2d", Node2D.new())
	seen.sky_in_2d = await _use("Load", "cases/sky.toml")
	save()
	await new_scene("sky", Node3D.new())
	await _use("Load", "cases/sky.toml")
	await _use("Save", "sky.toml")
	save()

	await new_scene("level", Node2D.new())
	_build_level()
	seen.notes = await _use("Save", "level.toml")
	save()


func _gate(gate):
	var platform = var_to_str(gate.platform.global_position) if gate.platform else ""
	var warnings = gate._get_configuration_warnings()
	return [
		gate.get_parent().name, gate.cost, gate.capacity, platform, warnings, gate.owner == root
	]


func _build_level():
	var source := TileSetAtlasSource.new()
	source.texture = ImageTexture.create_from_image(Image.create_empty(16, 16, false, 0))
	source.create_tile(Vector2i.ZERO)
	var tiles := TileSet.new()
	tiles.add_physics_layer()
	tiles.add_source(source)
	var data := source.get_tile_data(Vector2i.ZERO, 0)
	var square := [Vector2(-8, -8), Vector2(8, -8), Vector2(8, 8), Vector2(-8, 8)]
	data.add_collision_polygon(0)
	data.set_collision_polygon_points(0, 0, square)
	var layer = add(TileMapLayer.new(), "Tiles", {"tile_set": tiles, "position": Vector2(200, 0)})
	for row in 10:
		layer.set_cell(Vector2i(0, row), 0, Vector2i.ZERO)
	add(SteeringObstacle2D.new(), "Walls", {}, layer)
	var goal = add(Marker2D.new(), "Goal", {"position": Vector2(400, 70)})
	var body = add(CharacterBody2D.new(), "Body", {"position": Vector2(30, 90)})
	var behaviors := list(
		[SteeringNavigate.new(), SteeringPythonBehavior.new(), SteeringFollowPath.new()]
	)
	add(SteeringAgent2D.new(), "Agent", {"target": goal, "behaviors": behaviors}, body)
	add(SteeringCrowd2D.new(), "Crowd", {"count": 7, "position": Vector2(0, 2000)})


## Picks the menu item, then the file. Returns what the editor said, if anything.
func _use(verb, file):
	for menu in EditorInterface.get_base_control().find_children("*", "PopupMenu", true, false):
		for index in menu.item_count:
			if menu.get_item_text(index) == verb + " Steering Scene File...":
				menu.index_pressed.emit(index)
	await frames()
	var dialog: Window = _menu.get_node(verb + "Dialog")
	if not dialog.visible:
		push_error("the menu item opened no dialog")
	dialog.hide()
	dialog.file_selected.emit(ProjectSettings.globalize_path("res://" + file))
	await frames()
	var notice: AcceptDialog = _menu.get_node("Notice")
	var said := notice.dialog_text if notice.visible else ""
	notice.hide()
	return said


func _nodes():
	var found := {}
	for node in root.get_child(0).get_children():
		var script: Script = node.get_script()
		found[node.name] = script.get_global_name() if script else node.get_class()
		if node.owner != root:
			push_error("%s would not be saved" % node.name)
	return found
