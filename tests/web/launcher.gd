extends Node
## An autoload that does what --script does in the editor. Export templates ignore that option.


func _ready() -> void:
	for argument in OS.get_cmdline_args():
		if argument.begins_with("--launch="):
			_launch.call_deferred(get_tree(), load(argument.get_slice("=", 1)))


func _launch(tree: SceneTree, script: GDScript) -> void:
	tree.unload_current_scene()
	queue_free()
	tree.set_script(script)
	if tree.has_method("_initialize"):
		tree.call("_initialize")
