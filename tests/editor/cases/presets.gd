@tool
extends "inspector_case.gd"


func play():
	await new_scene("presets", Node2D.new())
	var agent = add(SteeringAgent2D.new(), "Agent")
	await select(agent)
	var menu: PopupMenu = button("Add Behavior").get_popup()
	button("Add Behavior").about_to_popup.emit()
	seen.offered_in_2d = _sections(menu)
	await choose(menu, "Arrive")
	await choose(button("Add Behavior").get_popup(), "Queue")
	seen.added = types(agent)
	await choose(button("Preset").get_popup(), "RTS Unit")
	seen.replaced = types(agent)
	await undo()
	seen.undone = types(agent)
	seen.titles = titles()
	await redo()
	seen.redone = types(agent)
	agent.target = root
	var switch := field(&"use_target_position", EditorInterface.get_inspector())
	switch.emit_changed(&"use_target_position", true)
	await frames()
	seen.targets = [[agent.target == root, agent.use_target_position]]
	await undo()
	seen.targets.append([agent.target == root, agent.use_target_position])
	var crowd = add(SteeringCrowd2D.new(), "Crowd")
	await select(crowd)
	seen.presets = {}
	for title in ["Flock", "RTS Unit", "Pedestrian", "Chaser", "Patrol", "Car", "Tank"]:
		await choose(button("Preset").get_popup(), title)
		seen.presets[title] = crowd.behaviors.map(func(one): return JSON.parse_string(one._text()))
	menu = button("Preset").get_popup()
	seen.in_2d = range(menu.item_count).map(menu.get_item_text)
	save()
	await new_scene("presets_3d", Node3D.new())
	var bird = add(SteeringAgent3D.new(), "Bird")
	await select(bird)
	menu = button("Add Behavior").get_popup()
	button("Add Behavior").about_to_popup.emit()
	seen.offered = _sections(menu)
	var end: int = range(menu.item_count).map(menu.get_item_text).find("")
	var built_in := range(end).filter(func(at): return not menu.is_item_separator(at))
	seen.icons = built_in.map(func(at): return menu.get_item_icon(at).resource_path)
	seen.hints = built_in.map(menu.get_item_tooltip)
	await choose(button("Preset").get_popup(), "Bird")
	seen.presets.Bird = bird.behaviors.map(func(one): return JSON.parse_string(one._text()))
	save()


## Each heading of the built-in behaviours, followed by its types.
func _sections(menu: PopupMenu) -> Array:
	var sections := []
	for at in range(menu.item_count).map(menu.get_item_text).find(""):
		if menu.is_item_separator(at):
			sections.append([menu.get_item_text(at)])
		else:
			sections[-1].append(menu.get_item_text(at).to_snake_case())
	return sections


func types(node):
	return node.behaviors.map(func(behavior): return behavior._type())
