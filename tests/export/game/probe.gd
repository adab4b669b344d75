extends Node
## An autoload that plays scenes, reports where everyone went, and quits while they still move.
## Arguments: the ticks for each scene, then the scenes.

var _mapped_before := _mapped_files()


func _ready() -> void:
	var arguments := OS.get_cmdline_user_args()
	var report := {"scenes": {}}
	for scene in arguments.slice(1):
		get_tree().change_scene_to_file.call_deferred(scene)
		await get_tree().scene_changed
		var track: Array[PackedVector3Array] = []
		for _tick in int(arguments[0]):
			await get_tree().process_frame
			track.append(_positions())
		report.scenes[scene] = {
			"digest": var_to_bytes(track).hex_encode().sha256_text(),
			"moved": track[1] != track[-1],
		}
	report.mapped = _mapped_files().filter(
		func(file: String) -> bool: return file not in _mapped_before
	)
	report.files = _files_below("res://")
	# A release build holds its standard output back, and other text could land in this line.
	printerr("RESULT ", JSON.stringify(report))
	get_tree().quit()


func _positions() -> PackedVector3Array:
	var points := []
	for node in get_tree().root.find_children("*", "", true, false):
		if node is SteeringAgent2D or node is SteeringAgent3D:
			points.append(node.global_position)
		elif node is SteeringCrowd2D or node is SteeringCrowd3D:
			points.append_array(node.get_positions(node.get_indices().slice(0, 20)))
	return points.map(
		func(at: Variant) -> Vector3: return at if at is Vector3 else Vector3(at.x, at.y, 0)
	)


static func _mapped_files() -> Array:
	var files := {}
	var maps := FileAccess.open("/proc/self/maps", FileAccess.READ)
	while maps and not maps.eof_reached():
		var line := maps.get_line()
		if "/" in line:
			files[line.substr(line.find("/"))] = true
	return files.keys()


static func _files_below(folder: String) -> Array:
	var files := Array(DirAccess.get_files_at(folder)).map(folder.path_join)
	for name in [] if OS.has_feature("editor") else Array(DirAccess.get_directories_at(folder)):
		files += _files_below(folder.path_join(name))
	return files
