@tool
extends "inspector_case.gd"
## Works the rows of the behaviour list with the pointer.


func play() -> void:
	await new_scene("behavior_list", Node.new())
	for node: Node in [
		SteeringAgent2D.new(), SteeringAgent3D.new(), SteeringCrowd2D.new(), SteeringCrowd3D.new()
	]:
		var title: String = node.get_script().get_global_name()
		seen[title] = await _edit(add(node, title))
	await _empty_and_own()
	await _shared()
	await _stored_elsewhere()
	save()


## After each edit: the state, the state after undo, and the state after redo.
func _edit(node: Node) -> Dictionary:
	node.behaviors = list(
		[SteeringSeek.new(), SteeringObstacleAvoidance.new(), SteeringQueue.new()]
	)
	await select(node)
	var title: Button = rows()[1].title
	var steps := {"start": _state(node), "dock": EditorInterface.get_inspector().size.x}
	title.text_overrun_behavior = TextServer.OVERRUN_NO_TRIMMING
	steps.spare = title.size.x - title.get_minimum_size().x
	steps.icons = rows().map(func(row: Node) -> String: return row.title.icon.resource_path)
	await press(first("CheckBox", rows()[1]))
	steps.switched = await _and_back(node)
	first("EditorSpinSlider", rows()[0]).value = 0.25
	steps.weighed = await _and_back(node)
	await choose(first("MenuButton", rows()[0]).get_popup(), "Move Down")
	steps.moved = await _and_back(node)
	var above: Vector2 = rows()[0].title.global_position - rows()[2].title.global_position
	await drag(rows()[2].title, Vector2(60, 10), above + Vector2(60, 3))
	steps.dragged = await _and_back(node)
	await choose(first("MenuButton", rows()[1]).get_popup(), "Remove")
	steps.removed = await _and_back(node)
	await press(rows()[0].title)
	first("EditorSpinSlider", field(&"distance", rows()[0])).value = 7.0
	await frames()
	steps.setting = [node.behaviors[0].distance]
	await undo()
	steps.setting.append(node.behaviors[0].distance)
	await select(root)
	await select(node)
	steps.unfolded = rows().map(func(row: Node) -> bool: return field(&"mode", row) != null)
	return steps


func _empty_and_own() -> void:
	var values := {"behaviors": list([null, SteeringSeek.new(), null])}
	var agent: Node = add(SteeringAgent2D.new(), "Gaps", values)
	await select(agent)
	seen.empty = [titles()]
	await choose(first("MenuButton", rows()[2]).get_popup(), "Remove")
	await choose(button("Add Behavior").get_popup(), "Gust")
	seen.empty.append(titles())
	seen.own_help = field(&"strength", rows()[0]).tooltip_text
	await press(first("CheckBox", rows()[0]))
	seen.own_enabled = agent.behaviors[0].enabled
	var menu: PopupMenu = button("Add Behavior").get_popup()
	seen.last_offered = range(menu.item_count).map(menu.get_item_text).slice(-4)
	for _more in 15:
		await choose(menu, "Sidestep")
	seen.full = [agent.behaviors.size(), button("Add Behavior").disabled]


func _shared() -> void:
	var values := {"behaviors": list([SteeringWander.new()])}
	var one: Node = add(SteeringAgent2D.new(), "One", values)
	var two: Node = add(SteeringAgent2D.new(), "Two", values)
	await select(one)
	await press(rows()[0].title)
	seen.shared = [_note()]
	await press(button("Make Unique"))
	first("EditorSpinSlider", rows()[0]).value = 2.0
	await frames()
	seen.shared.append_array([_note(), one.behaviors[0].weight, two.behaviors[0].weight])


func _stored_elsewhere() -> void:
	ResourceSaver.save(SteeringFlee.new(), "res://coward.tres")
	var enemy := SteeringAgent2D.new()
	enemy.name = "Enemy"
	enemy.behaviors = list([SteeringWander.new()])
	var scene := PackedScene.new()
	scene.pack(enemy)
	enemy.free()
	ResourceSaver.save(scene, "res://enemy.tscn")
	var instance: Node = load("res://enemy.tscn").instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE)
	await select(add(instance, "Enemy"))
	await press(rows()[0].title)
	seen.foreign = [_note(), _locks()]
	await press(button("Make Unique"))
	seen.foreign.append_array([_note(), _locks()])
	var title: Button = rows()[0].title
	var files := {"type": "files", "files": ["res://coward.tres", "res://enemy.tscn"]}
	title.force_drag(files, null)
	await move(title, Vector2(60, 3))
	await click(title, Vector2(60, 3), false)
	await frames()
	await press(rows()[0].title)
	await press(first("CheckBox", rows()[0]))
	seen.file = [titles(), _note()]
	save()
	await frames()
	seen.saved = FileAccess.get_file_as_string("res://coward.tres")


func _locks() -> Array:
	var row: Node = rows()[0]
	var setting := first("EditorSpinSlider", field(&"radius", row))
	return [
		first("CheckBox", row).disabled, first("EditorSpinSlider", row).read_only, setting.read_only
	]


func _note() -> String:
	var label := first("Label", rows()[0].get_child(1))
	return label.text if label.is_visible_in_tree() else ""


func _and_back(node: Node) -> Array:
	await frames()
	var states := [_state(node)]
	await undo()
	states.append(_state(node))
	await redo()
	return states + [_state(node)]


## What the node holds, and what the rows show.
func _state(node: Node) -> Dictionary:
	var state := {"held": [], "shown": []}
	for behavior: SteeringBehavior in node.behaviors:
		state.held.append([behavior._type().capitalize(), behavior.enabled, behavior.weight])
	for row: Node in rows():
		var on: bool = first("CheckBox", row).button_pressed
		state.shown.append([row.title.text, on, first("EditorSpinSlider", row).value])
	return state
