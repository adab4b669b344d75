extends RefCounted
## Bakes some patches on threads of its own. Call [method finish] or [method stop] before you let
## go of it.
##
## It keeps out of the WorkerThreadPool. Physics waits for those workers on every tick, and the
## engine cannot exit while a task of low priority is still queued there.

const Steering_Patch := preload("patch.gd")

## The share of the cores for a bake that nobody waits for.
const _SHARE := 0.3

var _unbaked: Array[Steering_Patch]
var _threads: Array[Thread] = []
var _is_stopped := false
var _lock := Mutex.new()


## An [param urgent] bake leaves only one core to the game.
func _init(patches: Array[Steering_Patch], urgent: bool) -> void:
	_unbaked = patches
	var cores := OS.get_processor_count()
	for _index in mini(patches.size(), maxi(cores - 1 if urgent else int(cores * _SHARE), 1)):
		var thread := Thread.new()
		if thread.start(_work, Thread.PRIORITY_LOW) == OK:
			_threads.append(thread)


## Whether the threads have nothing more to do.
func is_done() -> bool:
	return not _threads.any(func(thread: Thread) -> bool: return thread.is_alive())


## Bakes what is left, with the caller's help.
func finish() -> void:
	_is_stopped = false
	_work()
	stop()


## Ends the threads, each after the patch that it has begun.
func stop() -> void:
	_is_stopped = true
	for thread in _threads:
		thread.wait_to_finish()
	_threads.clear()


func _work() -> void:
	while not _is_stopped:
		_lock.lock()
		var patch: Steering_Patch = _unbaked.pop_back()
		_lock.unlock()
		if not patch:
			return
		patch.bake()
