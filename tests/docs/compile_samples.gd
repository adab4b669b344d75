extends SceneTree
## Compiles the scripts named by the arguments, then lists the members of every kind of node.


func _init() -> void:
	for path in OS.get_cmdline_user_args():
		printerr("SAMPLE ", path)
		load(path)
	var members := []
	for type in ClassDB.get_inheriters_from_class("Node"):
		members += ClassDB.class_get_property_list(type, true)
		members += ClassDB.class_get_method_list(type, true)
		members += ClassDB.class_get_signal_list(type, true)
	for entry in ProjectSettings.get_global_class_list():
		var script: Script = load(entry.path)
		members += script.get_script_property_list()
		members += script.get_script_method_list()
		members += script.get_script_signal_list()
	var names := members.map(func(member: Dictionary) -> String: return member.name)
	print("RESULT ", JSON.stringify(names))
	quit()
