extends SceneTree
## Plays each demo, and prints where its nodes went. It uses the controls as a player would.
## The starlings take as long as all the rest, so they are watched only with the argument "long".

const Demos := preload("res://shared/demos.gd")

const TICKS_PER_SAMPLE := 6
const SECONDS := {
	"room": 20,
	"crowd": 1,
	"doorway": 14,
	"armies": 22,
	"maze": 18,
	"crossing": 14,
	"plaza": 14,
	"traffic": 20,
	"murmuration": 0.5,
	"drones": 2,
	"towers": 3
}

var _agents := []


func _initialize():
	root.size = Vector2i(1280, 720)
	await process_frame
	change_scene_to_file(ProjectSettings.get_setting("application/run/main_scene"))
	await scene_changed
	for demo in Demos.TITLES:
		_button(Demos.TITLES[demo]).pressed.emit()
		await scene_changed
		var seen := {
			"file": current_scene.scene_file_path, "caption": _hud().get_node("%Caption").text
		}
		_agents = _find("SteeringAgent2D") + _find("SteeringAgent3D")
		seen.names = _agents.map(func(agent): return str(current_scene.get_path_to(agent)))
		seen.radii = _agents.map(func(agent): return agent.radius)
		seen.behaviors = []
		for member in _agents + _find("SteeringCrowd2D") + _find("SteeringCrowd3D"):
			seen.behaviors.append_array(member.behaviors.map(func(one): return one._type()))
		seen.outlines = {}
		for obstacle in _find("SteeringObstacle2D"):
			seen.outlines[obstacle.name] = _points(obstacle.global_transform * obstacle.polygon)
		seen.track = await _record(SECONDS.get(demo, 10))
		seen.menu_end = _button(Demos.TITLES.values()[-1]).get_global_rect().end.y
		seen.status = _hud().status
		if has_method("_try_" + demo):
			seen.tried = await call("_try_" + demo)
		seen.knobs = await _turn_knobs()
		print("RESULT ", JSON.stringify([demo, seen]))
	quit()


func _try_armies():
	_click(Vector2(900, 480), MOUSE_BUTTON_LEFT)
	_click(Vector2(170, 130), MOUSE_BUTTON_RIGHT)
	return (await _record(9))[-1]


func _try_crowd():
	var crowd = current_scene.get_node("Crowd")
	var indices = crowd.get_indices().slice(0, 100)
	var before := _points(crowd.get_positions(indices))
	await _record(0.5)
	var after := _points(crowd.get_positions(indices))
	_find("HSlider")[0].value = 7500
	await _record(0.1)
	return {"before": before, "after": after, "count": crowd.get_indices().size()}


func _try_doorway():
	var passed := {}
	for mode in ["Hard stop", "Brake", "Brake and stop", "Full"]:
		_button(mode).pressed.emit()
		var before = current_scene.passed
		await _record(6)
		passed[mode] = [_agents[-1].behaviors[1].mode, current_scene.passed - before]
	return passed


func _try_dungeon():
	var hero = current_scene.get_node("Hero")
	hero.position = Vector2(100, 60)
	Input.action_press(&"ui_right")
	await _record(3)
	Input.action_release(&"ui_right")
	var level = current_scene.get_node("Level")
	var walls = level.get_used_cells_by_id(0, Vector2i(2, 0)).map(level.map_to_local)
	return {"hero": _points([hero.position])[0], "walls": _points(walls)}


func _try_football():
	return current_scene.kicks


func _try_drones():
	var corner := Vector3(-11, 1.5, 0)
	_click(root.get_camera_3d().unproject_position(corner), MOUSE_BUTTON_LEFT)
	var nearest := INF
	for tick in 540:
		await physics_frame
		nearest = minf(nearest, _agents[0].position.distance_to(corner))
	var crowd = current_scene.get_node("Drones")
	var drones := _points(crowd.get_positions(crowd.get_indices()))
	return {"nearest": nearest, "drones": drones, "stings": current_scene.stings}


func _try_murmuration():
	if "long" not in OS.get_cmdline_user_args():
		return null
	await _record(3.5)
	var crowd = current_scene.get_node("Starlings")
	var looks := []
	for look in 12:
		await _record(0.5)
		var birds := _points(crowd.get_positions(crowd.get_indices()))
		looks.append({"birds": birds, "hawk": _points([_agents[0].position])[0]})
	return looks


func _try_paths():
	var eight = current_scene.get_node("Eight")
	return _points(eight.global_transform * eight.curve.get_baked_points())


## Clicks on the roof that only jump pads lead to, and then beyond the pond.
func _try_plaza():
	var camera := root.get_camera_3d()
	var tried := []
	for spot in [Vector3(15, 6.1, -10), Vector3(9.5, 0, 10.3)]:
		_click(camera.unproject_position(spot), MOUSE_BUTTON_LEFT)
		var track = await _record(0.5)
		while track.size() < 300 and not _hud().status.begins_with("30 of"):
			track += await _record(0.5)
		tried.append({"track": track, "status": _hud().status})
	return tried


## Sets each control to a new value. Returns that with the values of the setting before and after.
func _turn_knobs():
	var turned := []
	var knobs := _find("Knob")
	for index in knobs.size():
		var control = _hud().get_node("%Knobs").get_child(index).get_child(1)
		var before = knobs[index].get_value()
		var wanted = int(before + 1) % maxi(knobs[index].options.size(), 1)
		if control is HSlider:
			control.value += control.step
			wanted = control.value
		else:
			control.get_child(wanted).pressed.emit()
		turned.append([before, wanted, knobs[index].get_value()])
	_hud().get_node("%Forces").button_pressed = true
	# Neither end of a slider may cause an error.
	for end in ["max_value", "min_value"]:
		for slider in _find("HSlider"):
			slider.value = slider.get(end)
		await _record(0.1)
	return turned


func _record(seconds):
	var track := []
	for sample in roundi(seconds * 60 / TICKS_PER_SAMPLE):
		track.append(_points(_agents.map(func(agent): return agent.global_position)))
		for tick in TICKS_PER_SAMPLE:
			await physics_frame
	return track


func _click(spot, which):
	var event := InputEventMouseButton.new()
	event.position = root.canvas_transform * spot
	event.button_index = which
	for pressed in [true, false]:
		event.pressed = pressed
		root.push_input(event, true)


func _points(points) -> Array:
	var listed := func(at): return [at.x, at.z, at.y] if at is Vector3 else [at.x, at.y]
	return Array(points).map(listed)


func _find(type) -> Array:
	return Array(current_scene.find_children("*", type, true, false), TYPE_NIL, &"", null)


func _hud():
	return current_scene.get_node("Hud")


func _button(text):
	return _find("Button").filter(func(button): return button.text == text)[0]
