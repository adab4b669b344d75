@tool
extends EditorPlugin
## Plays the cases that the command line names, and prints what each saw.


func _ready():
	await get_tree().process_frame
	while EditorInterface.get_resource_filesystem().is_scanning():
		await get_tree().process_frame
	get_window().size = Vector2i(1600, 900)
	for frame in 10:
		await get_tree().process_frame
	for title in OS.get_cmdline_user_args():
		var case = load("res://cases/%s.gd" % title).new()
		add_child(case)
		await case.play()
		print("RESULT ", JSON.stringify([title, case.seen]))
		case.queue_free()
	await get_tree().process_frame
	get_tree().quit()
