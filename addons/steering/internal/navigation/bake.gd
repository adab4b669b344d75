extends RefCounted
## Bakes some patches on threads of its own, or else a step at a time. Call [method finish] or
## [method stop] before you let go of it.
##
## It keeps out of the WorkerThreadPool. Physics waits for those workers on every tick, and the
## engine cannot exit while a task of low priority is still queued there.

const Pacing := preload("pacing.gd")
const Steering_Patch := preload("patch.gd")

## The share of the cores for a bake that nobody waits for.
const _SHARE := 0.3

var _plan: Callable
var _unbaked: Array[Steering_Patch]
var _threads: Array[Thread] = []
var _is_stopped := false
var _lock := Mutex.new()


## The main thread calls [param plan] until it returns the patches, and not null. An [param urgent]
## bake leaves only one core to the game.
func _init(plan: Callable, urgent: bool) -> void:
	_plan = plan
	if not Pacing.has_threads:
		return
	while _plan:
		advance()
	var cores := OS.get_processor_count()
	for _index in mini(_unbaked.size(), maxi(cores - 1 if urgent else int(cores * _SHARE), 1)):
		var thread := Thread.new()
		if thread.start(_work, Thread.PRIORITY_LOW) == OK:
			_threads.append(thread)


## Whether [method finish] would return at once, or nobody else does its work.
func is_done() -> bool:
	if not Pacing.has_threads:
		return not (_plan or _unbaked)
	return not _threads.any(func(thread: Thread) -> bool: return thread.is_alive())


## Does one step of the plan, or bakes one patch. Returns false if nothing was left.
func advance() -> bool:
	if _plan:
		var patches: Variant = _plan.call()
		if patches != null:
			_unbaked = patches
			_plan = Callable()
		return true
	_lock.lock()
	var patch: Steering_Patch = _unbaked.pop_back()
	_lock.unlock()
	if patch:
		patch.bake()
	return patch != null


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
	while not _is_stopped and advance():
		pass
