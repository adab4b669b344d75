@tool
extends Node
## Keeps the surfaces of fuzzy controllers in step with their rules. Baking runs on a thread.

## Emitted when a bake has ended, with a surface or with a refusal.
signal baked

const Catalog := preload("../catalog.gd")
const EditorApi := preload("../editor_api.gd")
const Messages := preload("../../bridge/messages.gd")
const Steering_Failure := preload("../../bridge/failure.gd")

## Undo and redo find this many earlier surfaces ready.
const _REMEMBERED := 32


class Steering_Result:
	extends RefCounted

	var surface := PackedFloat32Array()
	var columns := 0
	## Why the rules could not be baked, if so.
	var problem := ""


var _default := SteeringFuzzyController.new()._definition()
var _results: Dictionary[String, Steering_Result] = {}
var _waiting: Array[SteeringFuzzyController] = []
var _thread: Thread
var _baking := ""


func _ready() -> void:
	set_process(false)


func _process(_delta: float) -> void:
	if not _thread or not _thread.is_alive():
		_advance()


func _exit_tree() -> void:
	if _thread:
		_thread.wait_to_finish()
		_thread = null


## Bakes the controller now if need be, and again after each change.
func watch(controller: SteeringFuzzyController) -> void:
	var on_changed := _on_changed.bind(controller.get_instance_id())
	if not controller.changed.is_connected(on_changed):
		controller.changed.connect(on_changed)
	on_changed.call()


## What came of the controller's present rules, or null while that is being worked out.
func result_of(controller: SteeringFuzzyController) -> Steering_Result:
	if not controller._is_baked():
		return _results.get(controller._definition())
	var stored := Steering_Result.new()
	stored.surface = controller._surface
	stored.columns = controller._surface_columns
	return stored


## Waits until all controllers are baked, those in [param scene] included, so that none is saved
## without its surface.
func finish(scene: Node) -> void:
	for node in Catalog.nodes_of(scene).filter(Catalog.has_behaviors):
		for behavior: SteeringBehavior in node._behaviors:
			if behavior is SteeringFuzzyContainment and behavior.controller:
				watch(behavior.controller)
	while _thread or _waiting:
		_advance()


func _on_changed(id: int) -> void:
	var controller: SteeringFuzzyController = instance_from_id(id)
	if controller not in _waiting and not controller._is_baked():
		_waiting.append(controller)
		set_process(true)


## Takes the thread's result, stores the surfaces that are ready, and starts the next bake.
func _advance() -> void:
	if _thread:
		if _results.size() >= _REMEMBERED:
			_results.erase(_results.keys()[0])
		_results[_baking] = _thread.wait_to_finish()
		_thread = null
	for controller: SteeringFuzzyController in _waiting.duplicate():
		var definition := controller._definition()
		if definition in _results:
			_store(controller, definition)
		if definition in _results or controller._is_baked():
			_waiting.erase(controller)
	if _waiting:
		_baking = _waiting[0]._definition()
		_thread = Thread.new()
		_thread.start(_bake.bind(_baking))
	set_process(_thread != null)
	baked.emit()


func _store(controller: SteeringFuzzyController, definition: String) -> void:
	var result := _results[definition]
	# The default surface ships with the core, so a copy would only swell the scene's file.
	if definition == _default:
		if controller._surface:
			controller._store_surface([], 0, "")
	elif not result.problem:
		controller._store_surface(result.surface, result.columns, definition)
		# Object.set() marks a resource as unsaved. Godot 4.5 has no other way for a script to do so.
		controller.set(&"_surface", controller._surface)


static func _bake(definition: String) -> Steering_Result:
	var result := Steering_Result.new()
	var answer: Variant = EditorApi.bake(definition)
	if answer is Steering_Failure:
		result.problem = answer.message
	else:
		result.surface = answer[Messages.Baked.SURFACE]
		result.columns = answer[Messages.Baked.COLUMNS]
	return result
