extends SceneTree
## Gives the page showDemo(name, ticks), which plays a demo on and then stops drawing.

var _callback := JavaScriptBridge.create_callback(_show.call_deferred)


func _initialize() -> void:
	RenderingServer.render_loop_enabled = false
	JavaScriptBridge.get_interface("window").showDemo = _callback
	print("READY")


func _show(arguments: Array) -> void:
	var file := "res://demos/%s.tscn" % arguments[0]
	paused = false
	if not current_scene or current_scene.scene_file_path != file:
		change_scene_to_file(file)
		await scene_changed
	for _tick in int(arguments[1]):
		await process_frame
	paused = true
	RenderingServer.render_loop_enabled = true
	await RenderingServer.frame_post_draw
	RenderingServer.render_loop_enabled = false
	print("SHOWN %s %d" % arguments)
