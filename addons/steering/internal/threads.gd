@tool
extends RefCounted
## Lets nodes in process thread groups use the addon.
##
## Godot runs such groups at the same time as each other, but never during a physics_frame signal or
## a main thread's callback. So a tick needs no lock. Only what game code calls does.

## Guards all that the nodes of a simulation share.
static var lock := Mutex.new()


static func is_main() -> bool:
	return OS.get_thread_caller_id() == OS.get_main_thread_id()


## Calls [param action] while no other thread group is in the addon. The main thread takes no lock,
## because there an action may emit signals, whose handlers may wait for threads.
static func alone(action: Callable) -> Variant:
	if is_main():
		return action.call()
	lock.lock()
	var result: Variant = action.call()
	lock.unlock()
	return result
