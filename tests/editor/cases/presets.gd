@tool
extends "case.gd"


func play():
	await new_scene("presets", Node2D.new())
	var agent = add(SteeringAgent2D.new(), "Agent")
	await select(agent)
	var menu: PopupMenu = button("Add Behavior").get_popup()
	seen.offered = range(menu.item_count).map(menu.get_item_text)
	seen.icons = range(menu.item_count).map(func(at): return menu.get_item_icon(at).resource_path)
	seen.hints = range(menu.item_count).map(menu.get_item_tooltip)
	await choose(menu, "Arrive")
	await choose(button("Add Behavior").get_popup(), "Queue")
	seen.added = types(agent)
	await choose(button("Preset").get_popup(), "RTS Unit")
	seen.replaced = types(agent)
	await undo()
	seen.undone = types(agent)
	var summary := EditorInterface.get_inspector().find_child("BehaviorSummary", true, false)
	seen.summary = summary.get_children().map(func(entry): return entry.text)
	await redo()
	seen.redone = types(agent)
	agent.target = root
	for field in EditorInterface.get_inspector().find_children("*", "EditorProperty", true, false):
		if field.get_edited_property() == &"use_target_position":
			field.emit_changed(&"use_target_position", true)
	await frames()
	seen.targets = [[agent.target == root, agent.use_target_position]]
	await undo()
	seen.targets.append([agent.target == root, agent.use_target_position])
	var crowd = add(SteeringCrowd2D.new(), "Crowd")
	await select(crowd)
	seen.presets = {}
	for title in ["Flock", "RTS Unit", "Pedestrian", "Chaser", "Patrol"]:
		await choose(button("Preset").get_popup(), title)
		seen.presets[title] = crowd.behaviors.map(func(one): return JSON.parse_string(one._text()))
	save()


func types(node):
	return node.behaviors.map(func(behavior): return behavior._type())
