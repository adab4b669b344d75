extends RefCounted
## Makes a plan and bakes its patches, on threads of its own or a step at a time. Call
## [method finish] or [method stop] before you let go of it.
##
## It keeps out of the WorkerThreadPool. Physics waits for those workers on every tick, and the
## engine cannot exit while a task of low priority is still queued there.

const Pacing := preload("pacing.gd")
const Steering_Patch := preload("patch.gd")
const Steering_Plan := preload("plan.gd")

## The share of the cores for a bake that nobody waits for.
const _SHARE := 0.3

## Null once it is complete.
var _plan: Steering_Plan
var _unbaked: Array[Steering_Patch]
var _urgent: bool
var _threads: Array[Thread] = []
var _is_stopped := false
var _lock := Mutex.new()


## An [param urgent] bake leaves only one core to the game. One [param in_steps] gets on with its
## plan only through [method advance].
func _init(plan: Steering_Plan, urgent: bool, in_steps: bool) -> void:
	_plan = plan
	_urgent = urgent
	if not in_steps:
		_complete_plan()


## Whether [method finish] would return at once, or nobody else does its work.
func is_done() -> bool:
	return not (_plan or _is_busy() or (_unbaked and not Pacing.has_threads))


## Does a step, or hands it to another thread. Returns false if there is no more to do for now.
func advance() -> bool:
	if not _plan:
		return not Pacing.has_threads and _bake_one()
	if _is_busy():
		return false
	_join()
	if _plan.is_complete():
		_complete_plan()
	elif _plan.needs_main_thread() or not _start(_plan_aside):
		_plan.advance()
	return true


## Bakes what is left, with the caller's help.
func finish() -> void:
	_is_stopped = false
	if _plan:
		_urgent = true
		_join()
		_complete_plan()
	_work()
	_join()


## Ends the threads, each after the step or the patch that it has begun.
func stop() -> void:
	_is_stopped = true
	_join()


func _complete_plan() -> void:
	while not _plan.is_complete():
		_plan.advance()
	_unbaked = _plan.unbaked
	_plan = null
	var cores := OS.get_processor_count()
	for _index in mini(_unbaked.size(), maxi(cores - 1 if _urgent else int(cores * _SHARE), 1)):
		_start(_work)


func _start(task: Callable) -> bool:
	if not Pacing.has_threads or _is_stopped:
		return false
	var thread := Thread.new()
	if thread.start(task, Thread.PRIORITY_LOW) != OK:
		return false
	_threads.append(thread)
	return true


func _is_busy() -> bool:
	return _threads.any(func(thread: Thread) -> bool: return thread.is_alive())


func _join() -> void:
	for thread in _threads:
		thread.wait_to_finish()
	_threads.clear()


func _plan_aside() -> void:
	while not (_is_stopped or _plan.is_complete() or _plan.needs_main_thread()):
		_plan.advance()


func _bake_one() -> bool:
	_lock.lock()
	var patch: Steering_Patch = _unbaked.pop_back()
	_lock.unlock()
	if patch:
		patch.bake()
	return patch != null


func _work() -> void:
	while not _is_stopped and _bake_one():
		pass
