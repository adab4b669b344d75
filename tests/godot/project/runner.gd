extends SceneTree
## Runs the test_ methods of one suite, and prints the faults of each. Arguments: the suite's name,
## then optionally the names of some of its tests. With SCRIPT_LOOPS in the environment, nodes are
## moved as in a browser.

const Suite := preload("suite.gd")
const TransformLoops := preload("res://addons/steering/internal/agents/transform_loops.gd")


func _initialize() -> void:
	var log := Suite.ErrorLog.new()
	OS.add_logger(log)
	TransformLoops.are_used = TransformLoops.are_used or OS.has_environment("SCRIPT_LOOPS")
	var arguments := OS.get_cmdline_user_args()
	var script: GDScript = load("res://suites/%s.gd" % arguments[0])
	var faults := {}
	for method in script.get_script_method_list() if script.can_instantiate() else []:
		var name: String = method.name
		if name.begins_with("test_") and (arguments.size() == 1 or name in arguments):
			await process_frame
			var suite: Suite = script.new()
			suite.errors = log
			root.add_child(suite)
			await suite.call(name)
			await process_frame
			var found := suite.faults if suite.checks else ["the test checked nothing"]
			suite.free()
			paused = false
			Engine.time_scale = 1.0
			Engine.physics_ticks_per_second = 60
			faults[name] = found + log.take()
	OS.remove_logger(log)
	print("RESULT ", JSON.stringify({"faults": faults, "errors": log.total}))
	quit()
