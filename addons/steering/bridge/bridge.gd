@tool
extends RefCounted
## The one way from GDScript into Python. Python starts at the first call, unless
## [code]early_start.gd[/code] has started it. A call during the start waits for the rest.
##
## A name is [code]<subpackage>.<function>[/code], for a function listed in
## [code]steering_bridge.<subpackage>.api.__all__[/code]. Arguments and results are null, bool, int,
## float, String, packed arrays of bytes, numbers or vectors, and Arrays of those.

const Names := preload("names.gd")
const Runtime := preload("runtime.gd")
const Steering_Failure := preload("failure.gd")
const Web := preload("web.gd")
const NATIVE_CLASS := StringName(Names.NATIVE_CLASS)
## The project setting. It is on unless a project says otherwise.
const START_EARLY := "steering/runtime/start_early"
const MAX_REMEMBERED_ERRORS := 256
## How many threads compare checksums while the game waits.
const CHECKING_THREADS := 4

static var _is_on_web := OS.has_feature("web")
static var _running := false
static var _problem := ""
static var _abandoned := false
## Held for the whole start, which therefore must not wait for the main thread or the worker pool.
static var _start_lock := Mutex.new()
static var _reported := {}
static var _lock := Mutex.new()


## Whether Python runs. If it cannot, one error says why and how to fix it.
static func available() -> bool:
	if _running or problem().is_empty():
		return true
	report(_problem)
	return false


## Why Python cannot run, with the cure, or an empty string if it does. Prints nothing.
static func problem() -> String:
	_start_once(false)
	return _problem


## Whether Python has started. Neither starts it nor waits for it.
static func is_running() -> bool:
	return _running


## Loads only the small library that starts Python, and returns whether that worked. A failure is
## left for [method problem] to find. Call it on the main thread.
static func load_extension_quietly() -> bool:
	var folder := Runtime.own_folder()
	if _is_on_web or OS.has_feature("double") or Runtime.find_fault(folder, 1, _is_not_extension):
		return false
	var was_printing := Engine.print_error_messages
	Engine.print_error_messages = false
	var is_loaded := _load_extension(folder)
	Engine.print_error_messages = was_printing
	return is_loaded


## Starts Python on the calling thread alone, once the extension is loaded. Prints nothing.
static func start_in_background() -> void:
	_start_once(true)


## Makes [method start_in_background] return soon. Python cannot be used afterwards.
static func abandon_start() -> void:
	_abandoned = true
	ClassDB.class_call_static(NATIVE_CLASS, &"abandon")


## Calls a Python function. If that fails, reports the error once and returns null.
static func invoke(name: String, arguments: Array = []) -> Variant:
	if not _running and not available():
		return null
	var answer: Variant = _call(name, arguments)
	if answer is StringName:
		report(answer)
		return null
	return answer


## Calls a Python function. If that fails, prints nothing and returns a [constant Steering_Failure].
static func attempt(name: String, arguments: Array = []) -> Variant:
	if not _running and not problem().is_empty():
		return Steering_Failure.new(_problem)
	var answer: Variant = _call(name, arguments)
	if answer is StringName:
		return Steering_Failure.new(answer)
	return answer


## Returns what [method attempt] gave. If that failed, reports it once and returns [param fallback].
static func result(answer: Variant, fallback: Variant = null) -> Variant:
	if answer is Steering_Failure:
		report(answer.message)
		return fallback
	return answer


## Shows an error or a warning, unless the same one has been shown before.
static func report(message: String, is_warning := false) -> void:
	_lock.lock()
	var is_new := not _reported.has(message)
	if is_new and _reported.size() >= MAX_REMEMBERED_ERRORS:
		_reported.clear()
	_reported[message] = true
	_lock.unlock()
	if is_new and is_warning:
		push_warning("Steering: " + message)
	elif is_new:
		push_error("Steering: " + message)


static func _call(name: String, arguments: Array) -> Variant:
	if _is_on_web:
		return Web.invoke(name, arguments)
	return ClassDB.class_call_static(NATIVE_CLASS, &"invoke", name, arguments)


static func _start_once(in_background: bool) -> void:
	_start_lock.lock()
	if not _running and _problem.is_empty():
		_problem = _start(1 if in_background else CHECKING_THREADS)
		if in_background and _problem.is_empty():
			# If this fails, so does the first agent's call, which reports it.
			ClassDB.class_call_static(NATIVE_CLASS, &"invoke", "game.warm_up", [])
		_running = _problem.is_empty()
	_start_lock.unlock()


static func _start(threads: int) -> String:
	if _is_on_web:
		var cause := Web.start()
		return cause + ", so agents will not move." if cause else ""
	var folder := Runtime.own_folder()
	var fault := Runtime.find_fault(folder, threads, func(_file: String) -> bool: return _abandoned)
	if _abandoned:
		return "the game is quitting"
	if fault.is_empty():
		fault = _load(folder)
	if fault.is_empty():
		return ""
	var cure := Runtime.CURE if OS.has_feature("editor") else "Install the game again."
	return "%s, so agents will not move. %s" % [fault, cure]


static func _is_not_extension(file: String) -> bool:
	return file != Names.EXTENSION and not file.begins_with("steering_loader.")


# The extension is loaded here, and not found by Godot's own scan, so that a missing or damaged
# library gives one error of ours.
static func _load_extension(folder: String) -> bool:
	if not ClassDB.class_exists(NATIVE_CLASS):
		GDExtensionManager.load_extension(folder.path_join(Names.EXTENSION))
	return ClassDB.class_exists(NATIVE_CLASS)


static func _load(folder: String) -> String:
	if OS.has_feature("double"):
		return "the Python runtime needs a single-precision build of Godot"
	if not _load_extension(folder):
		return "Godot could not load the Python runtime in %s" % folder
	var manifest := Runtime.read_manifest(folder)
	var failure: Variant = ClassDB.class_call_static(
		NATIVE_CLASS,
		&"start",
		folder.path_join(manifest.python_library),
		folder.path_join(manifest.binding_library),
		folder,
		folder.get_base_dir().path_join(Names.EDITOR_PART) if OS.has_feature("editor") else ""
	)
	return "" if failure == null else "the Python runtime did not start (%s)" % failure
