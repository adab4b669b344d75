extends RefCounted
## Asks an agent's GDScript behaviours for their forces.

const Bridge := preload("../../bridge/bridge.gd")
const Core := preload("../core_facts.gd")
const Ground := preload("../ground.gd")
const Steering_AgentProxy := preload("agent_proxy.gd")

static var _shared: WeakRef

var _behaviors: Dictionary[int, SteeringScriptBehavior]
var _errors: Steering_ErrorWatch


## GDScript cannot catch an error, but a logger hears of it. This one listens while it is in use.
class Steering_ErrorWatch:
	var counter := Steering_ErrorCounter.new()
	## Scripts that have failed. They are not run again, so that each error is shown once.
	var failed: Dictionary[Script, bool] = {}

	func _init() -> void:
		OS.add_logger(counter)

	func _notification(what: int) -> void:
		if what == NOTIFICATION_PREDELETE:
			OS.remove_logger(counter)


class Steering_ErrorCounter:
	extends Logger
	var count := 0

	func _log_error(
		_function: String,
		_file: String,
		_line: int,
		_code: String,
		_rationale: String,
		_editor_notify: bool,
		error_type: int,
		_backtraces: Array[ScriptBacktrace]
	) -> void:
		if error_type == ERROR_TYPE_SCRIPT and OS.get_thread_caller_id() == OS.get_main_thread_id():
			count += 1


func _init(behaviors: Dictionary[int, SteeringScriptBehavior]) -> void:
	_behaviors = behaviors
	_errors = _shared.get_ref() if _shared else null
	if not _errors:
		_errors = Steering_ErrorWatch.new()
		_shared = weakref(_errors)


func run(proxy: Steering_AgentProxy, delta: float) -> void:
	for place in _behaviors:
		var behavior := _behaviors[place]
		var script: Script = behavior.get_script()
		if place in proxy.behavior_list.switched_off:
			continue
		if script in _errors.failed:
			proxy.simulation.commands.set_script_force(proxy.handle, place, Vector2.ZERO, 0.0)
			continue
		var errors := _errors.counter.count
		var force: Variant = behavior._steer(proxy.node, delta)
		if proxy.handle < 0:
			return
		if _errors.counter.count != errors:
			_errors.failed[script] = true
		elif (force is Vector2 or force is Vector3) and force.length() <= Core.MAX_FORCE:
			proxy.simulation.commands.set_script_force(
				proxy.handle, place, Ground.flat(force), Ground.up(force)
			)
		else:
			_errors.failed[script] = true
			var cause := "_steer() must return a finite Vector2 or Vector3, got %s" % [force]
			Bridge.report("%s%s: %s" % [script.resource_path, _line_of(script), cause])


## An exported script may have no source, and then no line is named.
static func _line_of(script: Script) -> String:
	var start := script.source_code.find("func _steer")
	return ":%d" % (script.source_code.count("\n", 0, start) + 1) if start > 0 else ""
