extends Node
## An autoload that does what --script does in the editor. Export templates ignore that option.

const Pacing := preload("res://addons/steering/internal/navigation/pacing.gd")


func _ready() -> void:
	# A page has no --headless, which would make bakes take the same ticks in each run.
	Pacing.ignores_clock = not RenderingServer.render_loop_enabled
	for argument in OS.get_cmdline_args():
		if argument.begins_with("--launch="):
			_launch.call_deferred(get_tree(), load(argument.get_slice("=", 1)))


func _launch(tree: SceneTree, script: GDScript) -> void:
	tree.unload_current_scene()
	queue_free()
	tree.set_script(script)
	if tree.has_method("_initialize"):
		tree.call("_initialize")
