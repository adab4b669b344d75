@tool
extends EditorPlugin
## Chooses Run in Browser from the editor's menu, and quits when the file "played" appears.


func _ready() -> void:
	var settings := EditorInterface.get_editor_settings()
	settings.set_setting("export/web/http_host", "127.0.0.1")
	settings.set_setting("export/web/http_port", int(OS.get_environment("PAGE_PORT")))
	# A template may lack WebSocket, which the debugger needs.
	settings.set_project_metadata("debug_options", "run_deploy_remote_debug", false)
	var deploy := get_tree().root.find_children("*", "EditorRunNative", true, false)[0]
	var menu: PopupMenu = deploy.find_children("*", "MenuButton", true, false)[0].get_popup()
	while menu.item_count < 2 or EditorInterface.get_resource_filesystem().is_scanning():
		await get_tree().create_timer(0.5).timeout
	assert(menu.get_item_text(1) == "Run in Browser")
	menu.id_pressed.emit(menu.get_item_id(1))
	while not FileAccess.file_exists("res://played"):
		await get_tree().create_timer(0.1).timeout
	get_tree().quit()
