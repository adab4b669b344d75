@tool
extends "case.gd"

var _panel: Control
var _controller := SteeringFuzzyController.new()


func play():
	await new_scene("fuzzy", Node2D.new())
	var behavior := SteeringFuzzyContainment.new()
	behavior.controller = _controller
	add(SteeringAgent2D.new(), "Agent", {"behaviors": list([behavior])})
	save()
	EditorInterface.edit_resource(_controller)
	await frames()
	_panel = EditorInterface.get_inspector().find_child("FuzzyPanel", true, false)
	await _baked()
	seen.default = _state()

	await choose(_cells()[8].get_popup(), "PM")
	seen.baking = _state()
	seen.frames_while_baking = await _baked()
	seen.edited = _state()
	await undo()
	await _baked()
	seen.undone = _state()
	await redo()
	await _baked()
	seen.redone = _state()

	var view: Control = _panel._views.distance_sets
	var corners: PackedVector2Array = view.corners_of("PM")
	await drag(view, corners[1], corners[1].lerp(corners[0], 0.2))
	seen.dragged = _controller.distance_sets.duplicate(true)
	# This saves in the middle of the bake.
	seen.baked_before_saving = _controller._is_baked()
	save()
	seen.definition = JSON.parse_string(_controller._definition())

	seen.refusals = []
	for sets in [{"PS": [0, 0, 0.4]}, {"PS": "near", 3: [1]}]:
		_controller.distance_sets = sets
		await _baked()
		seen.refusals.append(_panel._status.text)
	EditorInterface.close_scene()


func _cells():
	return _panel.find_children("*", "MenuButton", true, false)


func _baked():
	var count := 0
	await frames()
	while _panel._status.text.begins_with("Baking"):
		count += 1
		await frames(1)
	return count


func _state():
	var picture: Image = _panel._surface.texture.get_image()
	return {
		"cells": _cells().map(func(cell): return cell.text.get_slice("\n", 0)),
		"status": _panel._status.text,
		"stored": _controller._surface.size(),
		"reading": _panel._surface.get_tooltip(_panel._surface.size * Vector2(0.65, 0.5)),
		"picture": hash(picture.get_data()) if picture else 0,
	}
