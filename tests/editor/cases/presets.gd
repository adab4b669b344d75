@tool
extends "inspector_case.gd"


func play():
	await new_scene("presets", Node2D.new())
	var agent = add(SteeringAgent2D.new(), "Agent")
	await select(agent)
	var menu: PopupMenu = button("Add Behavior").get_popup()
	button("Add Behavior").about_to_popup.emit()
	var offered: Array = range(menu.item_count).map(menu.get_item_text)
	var built_in := range(offered.find(""))
	seen.offered = offered.slice(0, built_in.size())
	seen.icons = built_in.map(func(at): return menu.get_item_icon(at).resource_path)
	seen.hints = built_in.map(menu.get_item_tooltip)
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
	await choose(button("Preset").get_popup(), "Bird")
	seen.presets.Bird = bird.behaviors.map(func(one): return JSON.parse_string(one._text()))
	save()


func types(node):
	return node.behaviors.map(func(behavior): return behavior._type())
