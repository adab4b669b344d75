extends RefCounted
## Bakes some patches on Godot's worker threads. Call [method finish] before you let go of it.

const Steering_Patch := preload("patch.gd")

var _patches: Array[Steering_Patch]
var _task := -1
var _cancelled := false


## An [param urgent] bake uses all threads. Another leaves most of them to the game.
func _init(patches: Array[Steering_Patch], urgent: bool) -> void:
	_patches = patches
	if patches:
		_task = WorkerThreadPool.add_group_task(_bake, patches.size(), -1, urgent, "Steering")


func is_done() -> bool:
	return _task < 0 or WorkerThreadPool.is_group_task_completed(_task)


## Waits for the threads. With [param cancel], patches that they have not begun stay unbaked.
func finish(cancel := false) -> void:
	_cancelled = cancel
	if _task >= 0:
		WorkerThreadPool.wait_for_group_task_completion(_task)
		_task = -1


func _bake(index: int) -> void:
	if not _cancelled:
		_patches[index].bake()
