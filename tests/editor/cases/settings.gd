@tool
extends "inspector_case.gd"
## Reads the units and automatic values in the unfolded rows of the behaviour list.

const Catalog := preload("res://addons/steering/editor/catalog.gd")
const Edits := preload("res://addons/steering/editor/edits.gd")


func play() -> void:
	await new_scene("settings", Node.new())
	var body := {"radius": 0.37, "max_speed": 3.1, "max_force": 7.0, "mass": 1.3}
	var spatial: Node = add(SteeringAgent3D.new(), "Spatial", body)
	spatial.target = add(SteeringAgent3D.new(), "Leader", {"radius": 0.55})
	var flat: Node = add(SteeringAgent2D.new(), "Flat")
	seen["3d"] = await _read_all(spatial)
	seen["2d"] = await _read_all(flat)
	flat.behaviors = list([SteeringWander.new(), SteeringArrive.new()])
	await _unfold(flat)
	seen.wander = [_wander()]
	Edits.change(flat, "Grow", &"radius", 20.0)
	await frames()
	seen.wander.append(_wander())
	for radius: float in [10.0, 0.0]:
		first("EditorSpinSlider", field(&"radius", rows()[0])).value = radius
		await frames()
		seen.wander.append(_wander())
	# A click opens the field for typing, and the next one leaves it.
	await press(first("EditorSpinSlider", field(&"offset", rows()[0])))
	seen.typing = get_viewport().gui_get_focus_owner() is LineEdit
	await press(first("CheckBox", rows()[1]))
	seen.stored = [flat.behaviors[0].radius, flat.behaviors[0].offset]
	flat.behaviors[1].deceleration = SteeringArrive.Deceleration.CUSTOM
	await frames()
	seen.revealed = field(&"time", rows()[1]).tooltip_text
	seen.for_crowds = []
	for node: Node in [flat, add(SteeringCrowd2D.new(), "Crowd"), spatial]:
		node.behaviors = list([SteeringNavigate.new()])
		node.behaviors[0].use_navigation_regions = node == spatial
		await _unfold(node)
		for key: StringName in [&"use_navigation_regions", &"crowd_navigation_layers"]:
			seen.for_crowds.append(field(key, rows()[0]) != null)
	EditorInterface.edit_resource(SteeringWander.new())
	await frames()
	var inspector := EditorInterface.get_inspector()
	seen.alone = [_read(field(&"side_offset", inspector)), field(&"weight", inspector) != null]
	await select(root)
	save()


func _read_all(node: Node) -> Dictionary:
	var found := {}
	var types: Array = Catalog.behaviors().keys()
	for start in range(0, types.size(), 16):
		node.behaviors = list(types.slice(start, start + 16).map(Catalog.new_behavior))
		for behavior: Resource in node.behaviors:
			if behavior is SteeringSideView:
				behavior.turn_at_ledges = true
		await _unfold(node)
		for row: Node in rows():
			for setting: EditorProperty in row.find_children("*", "EditorProperty", true, false):
				if setting.find_children("*", "EditorSpinSlider", true, false):
					var key := "%s.%s" % [row.behavior._type(), setting.get_edited_property()]
					found[key] = _read(setting)
	return found


func _unfold(node: Node) -> void:
	await select(root)
	await select(node)
	for row: Node in rows():
		row.title.button_pressed = true
	await frames()


func _wander() -> Array:
	return [_read(field(&"radius", rows()[0])), _read(field(&"offset", rows()[0]))]


func _read(setting: EditorProperty) -> Array:
	var slider: EditorSpinSlider = first("EditorSpinSlider", setting)
	return [slider.label, snappedf(slider.value, 0.001), slider.suffix.strip_edges()]
